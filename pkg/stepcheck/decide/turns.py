"""Deciding a claim: look for a witness and for a proof by turns, a little harder each time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import sympy as sp

from stepcheck.context.conditions import BRIEF, Context
from stepcheck.formulas.claims import (
    FALSE,
    TRUE,
    And,
    Claim,
    Iff,
    Implies,
    conjuncts,
    related,
)
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.proofs import FOR_ALL, Decision, Proof, Witness, by
from stepcheck.formulas.terms import TooLarge, Unsupported
from stepcheck.prove.problem import Problem, read_for_all
from stepcheck.prove.prover import Prover
from stepcheck.refute.instances import UNDEFINED
from stepcheck.refute.search import Counterexample, Search

ADVICE = "state more conditions, or split the step"
NO_POINT = "found no point that meets the conditions; they may contradict each other"
NO_FUNCTION = (
    "found no function that meets the conditions everywhere; they may contradict each other"
)
SMOOTH = "An unknown function is taken to be smooth."
_AWAY = "A derivative is taken only where its formula is defined."
_PERHAPS_EMPTY = "No point was found at which the premise holds."


class Contradiction(ValueError):
    """No point meets the conditions."""


def decided(claim: Claim, given: Sequence[Claim], *, hastily: bool = False) -> Decision:
    """Decide a claim with no binder. Raise `Contradiction` if no point meets the conditions."""
    try:
        inhabited, found, given = is_consistent(tuple(given)), [], conjuncts(*given)
        for part, premises in parts(claim):
            near = related([part, *premises], given)
            found.append(_one(part, near, premises, hastily))
            if (values := found[-1].witness) is not None:
                if (rest := example([each for each in given if each not in near])) is None:
                    return Decision(None, NO_POINT)
                return replace(found[-1], witness=_defaults(claim) | rest | values)
    except (Unsupported, TooLarge) as error:
        return Decision(None, str(error))
    if undecided := [each for each in found if each.truth is None]:
        return undecided[0]
    if not inhabited:
        return Decision(None, NO_POINT)
    whole = Decision.of_all(found) if found else Decision(True, "nothing is claimed")
    return replace(whole, proof=restated(whole.proof or by(whole.method, claim), claim))


def restated(proof: Proof, claim: Claim) -> Proof:
    """Return a proof under the claim as its author wrote it."""
    rule = "each direction in turn" if isinstance(claim, Iff) and proof.parts[1:] else proof.rule
    return Proof(rule, claim, proof.parts)


@lru_cache(maxsize=64)
def is_consistent(given: tuple[Claim, ...]) -> bool:
    """Say whether some point is known to meet the conditions, or raise if none can."""
    whole = Problem(TRUE, [*given, *read_for_all(TRUE, given)])
    if (inhabited := whole.is_inhabited(whole.context)) is False:
        raise Contradiction("the conditions contradict each other")
    return bool(inhabited)


def parts(
    claim: Claim, premises: tuple[Claim, ...] = ()
) -> Iterator[tuple[Claim, tuple[Claim, ...]]]:
    """Yield what a claim asserts, piece by piece, each with the premises that it may use."""
    if isinstance(claim, And):
        for part in claim.parts:
            yield from parts(part, premises)
    elif isinstance(claim, Implies):
        yield from parts(claim.conclusion, (*premises, claim.premise))
    elif isinstance(claim, Iff):
        yield from parts(claim.right, (*premises, claim.left))
        yield from parts(claim.left, (*premises, claim.right))
    else:
        yield claim, premises


def example(given: Sequence[Claim], functions: Witness | None = None) -> Witness | None:
    """Find numbers and functions that meet some conditions."""
    search = Search(Problem(FALSE, given, functions))
    for way in (search.at_first_sight, partial(search.by_solver, 1), search.by_wandering):
        with or_give_up():
            if found := way():
                return found.values
    return None


def _defaults(claim: Claim) -> Witness:
    """Return a value for each symbol, since a witness may come from one part of a claim."""
    point = next(Context().walk(*claim.free_symbols).first(1), None)
    return point.values if point else {}


def refuted(found: Counterexample) -> Decision:
    """Return the decision that a counterexample gives."""
    undefined = found.instance.outcome is UNDEFINED
    return Decision(False, "a witness", found.values, found.instance.sides, undefined)


def _one(claim: Claim, given: list[Claim], premises: tuple[Claim, ...], hastily: bool) -> Decision:
    known = [*given, *premises]
    general = read_for_all(claim, known)
    problem = Problem(claim, [*known, *general])
    whole = Implies(And(premises) if premises[1:] else premises[0], claim) if premises else claim
    with or_give_up():
        if witness := Search(problem).at_first_sight():
            return refuted(witness)
    inhabited = problem.is_inhabited(problem.context) if premises else True
    if inhabited is False and not general:
        rule = "its premise never holds"
        return Decision(True, rule, proof=by(rule, whole), vacuous=True)
    if problem.domain and not (defined := problem.is_inhabited(problem.region)):
        if not problem.open_kinks:
            where = "nowhere" if defined is False else "perhaps nowhere"
            return Decision(None, f"the two sides are {where} both defined")
    found = _by_turns(problem, hastily)
    if found.truth and general and example(problem.given) is None:
        return Decision(None, NO_FUNCTION)
    notes = {SMOOTH: problem.functions, FOR_ALL: general, _PERHAPS_EMPTY: not inhabited}
    said = (*found.notes, *(note for note, so in notes.items() if so and found.truth))
    return replace(
        found, notes=said, proof=found.proof and Proof(found.proof.rule, whole, found.proof.parts)
    )


def _by_turns(problem: Problem, hastily: bool) -> Decision:
    search, reason = Search(problem), ADVICE
    turns: list[Callable[[], Decision | Counterexample | None]] = []
    if problem.open_kinks:
        turns.append(search.at_kinks)
    problem = problem.through_kinks()
    turns += [partial(proved, problem, 2 * BRIEF, 0), partial(search.by_solver, 2 * BRIEF)]
    turns += [partial(proved, problem, 2 * BRIEF, 3), search.by_wandering]
    for effort in () if hastily else (1.5, 8):
        turns += [partial(proved, problem, effort, 3), partial(search.by_solver, effort)]
    for turn in turns:
        with or_give_up():
            try:
                found = turn()
            except (Unsupported, TooLarge) as error:
                reason, found = str(error), None
            if found:
                return refuted(found) if isinstance(found, Counterexample) else found
    return Decision(None, (problem.closed.doubts or [reason])[0])


def proved(problem: Problem, effort: float, depth: int) -> Decision | None:
    """Prove that a claim is defined, and that it holds. For ``depth``, see `Prover`."""
    prove, (*needs, goal) = Prover(effort, problem.universals, depth), problem.goals
    closed, region = problem.closed, problem.region
    if closed.doubts or (problem.domain and not problem.is_inhabited(region)):
        return None
    if not all(region.implies(need) or prove(need, region) for need in needs):
        return None
    if not (proof := prove(goal, region)):
        return None
    smooth = [~place for place in problem.no_derivative] * problem.identity
    if smooth and not problem.is_inhabited(region.assuming(*smooth)):
        return None
    values = {each.claim: each for each in closed.proofs}.values()
    whole = by("putting in these values", problem.claim, *values, proof) if values else proof
    return Decision(
        True,
        proof.rule,
        domain=sp.And(*map(problem.theirs, problem.domain + smooth)),
        converging=closed.converging,
        proof=Proof(whole.rule, problem.claim, whole.parts),
        notes=(_AWAY,) * bool(problem.identity and problem.open_kinks),
    )
