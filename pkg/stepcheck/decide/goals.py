"""Trying to prove one hypothesis of a rule, and noting a suspect point if that fails."""

from collections.abc import Sequence
from dataclasses import replace

from stepcheck.context.conditions import BRIEF, is_concrete
from stepcheck.decide.turns import ADVICE, parts, proved, restated
from stepcheck.formulas.claims import Claim
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.proofs import Decision, Witness, by
from stepcheck.formulas.terms import Formula, Unsupported
from stepcheck.prove.problem import Problem
from stepcheck.refute.instances import FAILS, HOLDS, UNDEFINED, judged


def attempted(
    claim: Claim, given: Sequence[Claim], effort: float, *, total: bool = True
) -> Decision:
    """Prove a claim with no binder, or leave it undecided, perhaps with a suspect as ``witness``.

    The conditions may contradict each other. For ``total``, see `Problem`.
    """
    if not claim.free_symbols and not Problem(claim, []).functions:
        outcome = judged(claim, {}).outcome
        if outcome is HOLDS:
            return Decision(True, "exact evaluation", proof=by("exact evaluation", claim))
        if outcome in (FAILS, UNDEFINED) and not given:
            return Decision(None, ADVICE, {})
    found = []
    for part, premises in parts(claim):
        found.append(Decision(None, ADVICE))
        with or_give_up():
            try:
                found[-1] = _attempted(Problem(part, [*given, *premises], total=total), effort)
            except Unsupported as error:
                found[-1] = Decision(None, str(error))
        if not found[-1].truth:
            return found[-1]
    whole = Decision.of_all(found)
    return replace(whole, proof=restated(whole.proof or by("nothing is claimed", claim), claim))


def _attempted(problem: Problem, effort: float) -> Decision:
    variants = [problem]
    if problem.open_kinks:
        exact = Problem(problem.claim, problem.given, total=not problem.identity, at_kinks=True)
        variants = [exact, problem][: 1 + problem.identity]
    goals, region = problem.goals, problem.region
    if not problem.open_kinks and (found := proved(problem, min(effort, 2 * BRIEF), 0)):
        return found
    for goal in goals[-1:] if problem.open_kinks else goals[::-1]:
        if point := region.fails(goal, 8 if effort < 1 else 80):
            return Decision(None, ADVICE, point.values)
    suspect = None
    for goal in [] if problem.open_kinks else goals[::-1]:
        guess, sure = _suspect(problem, goal, effort)
        if sure:
            return Decision(None, ADVICE, guess)
        suspect = suspect or guess
    for each in variants:
        if found := proved(each, effort, 3):
            return found
    for goal in goals[::-1] if problem.open_kinks else []:
        suspect = suspect or _suspect(problem, goal, effort)[0]
    return Decision(None, (problem.closed.doubts or [ADVICE])[0], suspect)


def _suspect(problem: Problem, goal: Formula, effort: float) -> tuple[Witness | None, bool]:
    """Return the solver's idea of where a goal fails, and whether the numbers bear it out."""
    region, guess = problem.region, None
    concrete = all(map(is_concrete, (goal, *region.conditions))) and not problem.universals
    for model in region.models(~goal, min(effort, 4 * BRIEF), 3 if concrete else 1):
        guess = guess or {x: value for x, value in model.items() if x.is_Symbol}
        for point in region.walk(goal).near(model) if concrete else ():
            if point.shows(~goal):
                return point.values, True
    return guess, False
