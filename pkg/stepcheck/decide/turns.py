"""Deciding a claim: look for a witness and for a proof by turns, a little harder each time."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import sympy as sp

from stepcheck.context.conditions import BRIEF, Context
from stepcheck.formulas.claims import as_sympy, from_sympy, related
from stepcheck.formulas.clock import FAILURES
from stepcheck.formulas.evaluation import OPERATORS
from stepcheck.formulas.proofs import Decision, by
from stepcheck.formulas.terms import TooLarge, Unsupported
from stepcheck.prove.closed_forms import Closing
from stepcheck.prove.problem import Problem
from stepcheck.prove.prover import Prover
from stepcheck.refute.instances import FAILS, HOLDS, UNDEFINED, broken_condition, judged
from stepcheck.refute.search import Search, Witness

_ADVICE = "state more conditions, or split the step"
_NO_POINT = "found no point that meets the conditions; they may contradict each other"


class Contradiction(ValueError):
    """No point meets the conditions."""


def decided(claim: Any, given: Sequence[Any], *, hastily: bool = False) -> Decision:
    """Decide a claim in this process. Only the solver and the search heed the clock."""
    try:
        inhabited, found = _consistent(tuple(given)), []
        for part, premises in parts(claim):
            near = [
                as_sympy(c)
                for c in related([*map(from_sympy, (part, *premises))], [*map(from_sympy, given)])
            ]
            found.append(_one(Problem(part, [*near, *premises]), bool(premises), hastily))
            if (values := found[-1].witness) is not None:
                rest = _completed([each for each in given if each not in near], {})
                if rest is None:
                    return Decision(None, _NO_POINT)
                return replace(found[-1], witness=_defaults(claim) | rest | values)
    except (Unsupported, TooLarge) as error:
        return Decision(None, str(error))
    if undecided := [each for each in found if each.truth is None]:
        return undecided[0]
    if not inhabited:
        return Decision(None, _NO_POINT)
    return Decision.of_all(found)


@lru_cache(maxsize=64)
def _consistent(given: tuple[Any, ...]) -> bool:
    """Say whether some point is known to meet the conditions, or raise if none can."""
    whole = Problem(sp.true, given)
    if (inhabited := whole.is_inhabited(whole.context)) is False:
        raise Contradiction("the conditions contradict each other")
    return bool(inhabited)


def parts(claim: Any, premises: tuple[Any, ...] = ()) -> Iterator[tuple[Any, tuple[Any, ...]]]:
    """Yield the relations that a claim asserts, each with the premises that it may use."""
    if isinstance(claim, sp.And):
        for part in claim.args:
            yield from parts(part, premises)
    elif isinstance(claim, sp.Implies):
        yield from parts(claim.args[1], (*premises, claim.args[0]))
    elif isinstance(claim, sp.Equivalent):
        for a, b in zip(claim.args, (*claim.args[1:], claim.args[0]), strict=True):
            yield from parts(b, (*premises, a))
    else:
        yield claim, premises


def at_point(claim: Any, given: Sequence[Any], values: Mapping[Any, Any]) -> Decision:
    """Judge a claim at one point. The truth is None if it can't be judged there."""
    problem = Problem(claim, given)
    if missing := [x for x in (*problem.real, *problem.functions) if x not in values]:
        wanted = claim.free_symbols | Problem(claim, []).functions.keys()
        if wanted & {*missing}:
            return Decision(None, f"{next(x for x in missing if x in wanted)} has no value")
        if (whole := _completed(given, values)) is None:
            raise ValueError("found no way to meet all the conditions at this point")
        values = whole
    if (broken := broken_condition(problem, values)) is not None:
        if isinstance(broken, sp.Symbol):
            raise ValueError(f"{broken} = {values[broken]} breaks the assumptions on {broken}")
        raise ValueError(f"the point does not meet the condition {broken}")
    outcomes = set()
    for part, premises in parts(claim):
        met = judged(sp.And(*premises), values).outcome
        instance = judged(part, values)
        if met == HOLDS and instance.outcome == FAILS:
            return _refuted(Witness(dict(values), instance))
        outcomes.add(instance.outcome if met == HOLDS else HOLDS if met == FAILS else met)
    if outcomes == {HOLDS}:
        return Decision(True, "the claim holds there")
    return Decision(None, "it is undefined there" if UNDEFINED in outcomes else "it has no value")


def _completed(given: Sequence[Any], values: Mapping[Any, Any]) -> dict[Any, Any] | None:
    """Find values for what is only in the conditions."""
    fixed = [sp.Eq(x, v, evaluate=False) for x, v in values.items() if isinstance(x, sp.Symbol)]
    functions = {f: v for f, v in values.items() if not isinstance(f, sp.Symbol)}
    problem = Problem(sp.false, [*given, *fixed], functions)
    search = Search(problem)
    found = search.at_first_sight() or search.by_solver(1) or search.by_wandering()
    return found.values if found else None


def _defaults(claim: Any) -> dict[Any, Any]:
    """Return a value for each symbol, since a witness may come from one part of a claim."""
    point = next(Context().walk(*claim.free_symbols).first(1), None)
    return point.values if point else {}


def _refuted(witness: Witness) -> Decision:
    undefined = witness.instance.outcome == UNDEFINED
    return Decision(False, "a witness", witness.values, witness.instance.sides, undefined)


def _one(problem: Problem, supposing: bool, hastily: bool) -> Decision:
    search, reason = Search(problem), _ADVICE
    if problem.claim is sp.true:
        return Decision(True, "sympy, which decided the relation as it was built")
    with suppress(*FAILURES):
        if witness := search.at_first_sight():
            return _refuted(witness)
    if supposing and problem.is_inhabited(problem.context) is False:
        return Decision(True, "its premise never holds", vacuous=True)
    if problem.domain and not (defined := problem.is_inhabited(problem.region)):
        where = "nowhere" if defined is False else "perhaps nowhere"
        return Decision(None, f"the two sides are {where} both defined")
    steps: list[Any] = [
        partial(_proved, problem, 2 * BRIEF, 0),
        partial(search.by_solver, 2 * BRIEF),
    ]
    steps += [partial(_proved, problem, 2 * BRIEF, 3), search.by_wandering]
    for effort in () if hastily else (1.5, 8):
        steps += [partial(_proved, problem, effort, 3), partial(search.by_solver, effort)]
    for step in steps:
        with suppress(*FAILURES):
            try:
                found = step()
            except (Unsupported, TooLarge) as error:
                reason, found = str(error), None
            if found:
                return _refuted(found) if isinstance(found, Witness) else found
    return Decision(None, (problem.closing.doubts or [reason])[0])


def _proved(problem: Problem, effort: float, depth: int) -> Decision | None:
    prove, goals = Prover(effort, problem.universals, depth), problem.goals
    if problem.closing.doubts and not (problem.identity and depth):
        return None
    closing, region = problem.closing, problem.region
    way = "" if closing.doubts else _all(prove, goals, region)
    if not way and depth and problem.identity and goals[-1].has(*OPERATORS):
        closing = Closing(special=True)
        goals = [*goals[:-1], closing(problem.goal, region)]
        if not closing.doubts and not any(each.has(*OPERATORS) for each in problem.domain):
            way = _all(prove, goals, region)
    if not way:
        return None
    way += ", on closed forms that were confirmed numerically" * closing.used
    domain = sp.And(*map(problem.theirs, problem.domain))
    return Decision(
        True, way, proof=by(way, problem.claim), domain=domain, converging=closing.trusted
    )


def _all(prove: Prover, goals: list[Any], region: Context) -> str:
    if not all(region.implies(need) or prove(need, region) for need in goals[:-1]):
        return ""
    return prove(goals[-1], region)
