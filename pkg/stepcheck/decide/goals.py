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
    exact = problem.through_kinks()
    if found := proved(exact, min(effort, 2 * BRIEF), 0):
        return found
    goals, suspect = exact.goals[::-1], None
    for goal in goals:
        if point := exact.region.fails(goal, 12 if effort < 1 else 80):
            return Decision(None, ADVICE, point.values)
    for goal in goals:
        guess, sure = _suspect(exact, goal, effort)
        if sure:
            return Decision(None, ADVICE, guess)
        suspect = suspect or guess
    return proved(exact, effort, 3) or Decision(None, (exact.closed.doubts or [ADVICE])[0], suspect)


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
