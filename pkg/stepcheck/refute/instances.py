"""Judging a claim at one point, from the terms as they were written."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

import sympy as sp
from mpmath import mp

from stepcheck.context.conditions import BRIEF, Context
from stepcheck.context.sampling import admits
from stepcheck.formulas.claims import And, Claim, ForAll, Iff, Implies, Or, Relation
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import is_unreal
from stepcheck.formulas.intervals import Unsure
from stepcheck.formulas.operators import OPERATORS, HasValue, Slope, finite
from stepcheck.formulas.proofs import Witness
from stepcheck.formulas.substitution import fresh, put
from stepcheck.formulas.terms import Formula
from stepcheck.formulas.values import Point
from stepcheck.prove.closed_forms import ClosedForms
from stepcheck.prove.problem import Problem, worked
from stepcheck.prove.prover import Prover

#: What a function may be declared to be, beyond real.
_SIGNS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer")


class Outcome(Enum):
    HOLDS = "holds"
    FAILS = "fails"
    UNDEFINED = "undefined"
    UNKNOWN = "unknown"


HOLDS, FAILS, UNDEFINED, UNKNOWN = Outcome


@dataclass(frozen=True)
class Instance:
    """What became of a claim at a point."""

    outcome: Outcome
    #: A relation's two sides there, with enough digits to tell them apart.
    sides: tuple[str, ...] = ()


def judged(claim: Claim, values: Witness) -> Instance:
    """Evaluate a claim, given an exact value for each symbol and a `Lambda` for each function."""
    if isinstance(claim, Iff):
        claim = And((Implies(claim.left, claim.right), Implies(claim.right, claim.left)))
    if isinstance(claim, Implies):
        premise = judged(claim.premise, values).outcome
        if premise in (FAILS, UNDEFINED):
            return Instance(HOLDS)
        conclusion = judged(claim.conclusion, values)
        return conclusion if HOLDS in (premise, conclusion.outcome) else Instance(UNKNOWN)
    if isinstance(claim, And | Or):
        found = {
            each.outcome: each for each in (judged(part, values) for part in claim.parts[::-1])
        }
        if isinstance(claim, And):
            return next(
                (found[o] for o in (FAILS, UNDEFINED, UNKNOWN) if o in found), Instance(HOLDS)
            )
        return Instance(next((o for o in (HOLDS, UNKNOWN, FAILS, UNDEFINED) if o in found), FAILS))
    with or_give_up():
        if isinstance(claim, ForAll):
            return Instance(HOLDS if _holds_throughout(claim, values) else UNKNOWN)
        if isinstance(claim, Relation):
            return (
                _relation(claim, values, at_kinks=False)
                or _relation(claim, values, at_kinks=True)
                or Instance(UNKNOWN)
            )
    return Instance(UNKNOWN)


def _relation(claim: Relation, values: Witness, *, at_kinks: bool) -> Instance | None:
    """Return None if the point lies on a kink of some derivative."""
    point, closed = Point({}), ClosedForms()

    def plain(condition: Formula) -> Formula:
        endless = condition.has(sp.Integral, sp.Limit, Slope, HasValue, sp.oo, -sp.oo)
        return closed(condition, Context()) if endless else finite(condition)

    found = worked(claim, tuple(values.items()), at_kinks)
    needs = [plain(need) for need in found.needs]
    if any(not is_unreal(need) and point.shows(~need) for need in needs):
        return Instance(UNDEFINED)
    if not all(point.shows(plain(kink)) for kink in found.kinks if not kink.free_symbols):
        return None
    cautions = [plain(each) for each in found.cautions]
    value = plain(found.formula)
    if closed.kinks:  # under no condition, or only at some places inside an operator
        there = any(all(map(point.shows, conditions)) for conditions in closed.kinks)
        return Instance(UNDEFINED if there else UNKNOWN)
    ranging = [each for each in cautions if each.free_symbols]  # on an operator's whole range
    if not all(point.shows(each) for each in needs + cautions if each not in ranging):
        return Instance(UNKNOWN)
    if not all(map(Context().implies, ranging)):
        return Instance(UNKNOWN)
    if closed.doubts and not all(map(value.has, sp.Tuple(*found.cautions).atoms(*OPERATORS))):
        return Instance(UNKNOWN)
    if point.shows(~value):
        return Instance(FAILS, _sides(value) if value.is_Relational else ())
    return Instance(HOLDS if point.shows(value) else UNKNOWN)


def _holds_throughout(claim: ForAll, values: Witness) -> bool:
    """Prove a universal condition, for given functions and numbers."""
    over = fresh(claim.over)
    body = put(claim.body, dict(zip(claim.over.variables, over.variables, strict=True)))
    numbers = {x: value for x, value in values.items() if isinstance(x, sp.Symbol)}
    functions = {f: value for f, value in values.items() if f not in numbers}
    conditions = [put(each, numbers) for each in over.conditions]
    problem = Problem(put(body, numbers), conditions, functions, total=True)
    goals, context = problem.goals, problem.context
    if problem.closed.doubts or any(context.fails(goal) for goal in goals):
        return False
    return all(Prover(2 * BRIEF)(goal, context) for goal in goals)


def broken_condition(problem: Problem, values: Witness) -> Any:
    """Return a symbol, function or condition that the values are not shown to satisfy, or None."""
    for x in problem.real:
        if not admits(x, values[x]):
            return x
    for f in problem.functions:
        declared = ((name, so) for name, so in f.default_assumptions.items() if name in _SIGNS)
        if any(getattr(values[f].expr, f"is_{name}") != so for name, so in declared):
            return f
    given = sorted(problem.given, key=lambda condition: isinstance(condition, ForAll))
    return next((each for each in given if judged(each, values).outcome is not HOLDS), None)


def _sides(comparison: Formula) -> tuple[str, ...]:
    if all(side.is_Rational and max(abs(side.p), side.q) < 10**6 for side in comparison.args):
        return tuple(map(str, comparison.args))
    if comparison.has(sp.Integral):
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
