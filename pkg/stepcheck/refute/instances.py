"""Judging a claim at one point, from the formulas as they were written."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp
from mpmath import mp

from stepcheck.context.conditions import BRIEF, Context
from stepcheck.context.sampling import admits
from stepcheck.formulas.evaluation import OPERATORS, Evaluation, finite
from stepcheck.formulas.terms import TooLarge, Unsupported
from stepcheck.formulas.values import Point, Unsure
from stepcheck.prove.closed_forms import Closing
from stepcheck.prove.problem import Problem
from stepcheck.prove.prover import Prover

HOLDS, FAILS, UNDEFINED, UNKNOWN = "holds", "fails", "undefined", "unknown"
#: What a function may be declared to be, beyond real.
_SIGNS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer")


@dataclass(frozen=True)
class Instance:
    """What became of a formula at a point."""

    outcome: str
    #: A relation's two sides there, with enough digits to tell them apart.
    sides: tuple[str, ...] = ()


def judged(formula: Any, values: Mapping[Any, Any]) -> Instance:
    """Evaluate a formula, given an exact value for each symbol and a `Lambda` for each function."""
    if isinstance(formula, sp.And | sp.Or):
        outcomes = {judged(part, values).outcome for part in formula.args}
        order = (FAILS, UNDEFINED, UNKNOWN, HOLDS)
        order = order if isinstance(formula, sp.And) else (HOLDS, UNKNOWN, FAILS, UNDEFINED)
        return Instance(next(outcome for outcome in order if outcome in outcomes))
    evaluation, point, closing = Evaluation(), Point({}), Closing(special=True)

    def worked(condition: Any) -> Any:
        direct = not condition.has(sp.Integral, sp.Limit, sp.oo)
        return finite(condition) if direct else closing(condition, Context())

    try:
        symbols = {x: value for x, value in values.items() if isinstance(x, sp.Symbol)}
        value = evaluation(formula, values)
        needs = [worked(need) for need in evaluation.needs]
        if any(not need.has(sp.nan, sp.zoo, sp.I) and point.shows(~need) for need in needs):
            return Instance(UNDEFINED)
        cautions = [c for c in evaluation.cautions if c.free_symbols <= symbols.keys()]
        if value.has(sp.nan) or not all(map(point.shows, [*needs, *map(worked, cautions)])):
            return Instance(UNKNOWN)
        value = worked(value)
        if point.shows(~value):
            return Instance(FAILS, _sides(value) if value.is_Relational else ())
        return Instance(HOLDS if point.shows(value) else UNKNOWN)
    except (Unsupported, TooLarge):
        return Instance(UNKNOWN)


def broken_condition(problem: Problem, values: Mapping[Any, Any]) -> Any:
    """Return a symbol, function or condition that the values are not shown to satisfy, or None."""
    for x in problem.real:
        if not admits(x, values[x]):
            return x
    for f in problem.functions:
        declared = f.default_assumptions.items()
        if any(
            getattr(values[f].expr, f"is_{name}") != truth
            for name, truth in declared
            if name in _SIGNS
        ):
            return f
    for condition in problem.given:
        if judged(condition, values).outcome != HOLDS:
            return condition
    functions = {f: value for f, value in values.items() if f not in problem.real}
    for x in {each.x for each in problem.universals}:
        others = {s: values[s] for s, real in problem.real.items() if real != x}
        whole = Problem(problem.claim, problem.given, functions)
        (name,) = problem.real.keys() - others.keys()
        at = {whole.real[s]: value for s, value in others.items()}
        for each in (u for u in whole.universals if u.x == whole.real[name]):
            guard, condition = (Evaluation()(part, at) for part in (each.guard, each.condition))
            if condition.has(*OPERATORS) or not Prover(BRIEF)(condition, Context([guard])):
                return whole.theirs(each.condition)
    return None


def _sides(comparison: Any) -> tuple[str, ...]:
    if all(side.is_Rational and max(abs(side.p), side.q) < 10**6 for side in comparison.args):
        return tuple(map(str, comparison.args))
    if any(side.has(*OPERATORS) and side.has(sp.Integral) for side in comparison.args):
        return ()  # strips give a bound, and no digits
    try:
        with mp.workdps(60):
            numbers = [Point({}, 60).roughly(side) for side in comparison.args]
    except Unsure:
        return ()
    for digits in (6, 12, 24, 40):
        if len({mp.nstr(number, digits) for number in numbers}) == 2:
            break
    else:
        digits = 6
    return tuple(mp.nstr(number, digits).removesuffix(".0") for number in numbers)
