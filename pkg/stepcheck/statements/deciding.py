"""What is asked of any claim: its verdict, that at one point, and the condition that it lacks."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.context.conditions import start_afresh
from stepcheck.context.laws import assumptions
from stepcheck.decide import turns
from stepcheck.decide.missing import exact_condition
from stepcheck.decide.points import at_point
from stepcheck.formulas.claims import Claim, conjuncts, every, from_sympy, related
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.presenting import presentable, tidy
from stepcheck.formulas.proofs import Decision, Witness
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import Formula, TooLarge, Unsupported, ordered, unheld
from stepcheck.prove.problem import real
from stepcheck.statements.meanings import denial, is_whole, with_ranges
from stepcheck.statements.missing import condition_of_whole
from stepcheck.statements.statement import LIGHT, THOROUGH, Statement
from stepcheck.statements.witnesses import Instance, example, new_scope


def decided_whole(claim: Claim, given: Sequence[Claim], lemmas: Sequence[Claim] = ()) -> Decision:
    """Decide a claim in this process. The lemmas are used only if it can't be decided without."""
    start_afresh()
    given = conjuncts(*given)
    near = related([claim], [*given, *lemmas])
    lemmas = [each for each in lemmas if each in near]
    try:
        if _is_plain(claim, given):
            found = _decided_plainly(claim, given, lemmas)
        elif turns.is_consistent(tuple(_plain(given))):
            found = Statement(claim, given, lemmas).decided()
        else:
            found = Decision(None, turns.NO_POINT)
    except (Unsupported, TooLarge) as error:
        found = Decision(None, str(error))
    return _presented(found, claim)


def _is_plain(claim: Claim, given: Sequence[Claim]) -> bool:
    return not any(map(is_whole, [claim, *related([claim], given)]))


def _plain(given: Sequence[Claim]) -> list[Claim]:
    return [each for each in given if not is_whole(each)]


def _presented(found: Decision, claim: Claim) -> Decision:
    witness = found.witness and {x: unheld(value) for x, value in found.witness.items()}
    proof = found.proof and replace(tidy(found.proof), claim=claim)
    return replace(
        found, witness=witness, proof=proof, part=found.part and found.part.mapped(presentable)
    )


def _decided_plainly(claim: Claim, given: list[Claim], lemmas: list[Claim]) -> Decision:
    found = turns.decided(claim, _plain(given), hastily=bool(lemmas))
    if found.truth is None and lemmas and found.method not in (turns.NO_POINT, turns.NO_FUNCTION):
        statement = Statement(claim, given, lemmas)
        found = statement.proved(LIGHT, statement.lemmas) or turns.decided(claim, _plain(given))
        if found.truth is None:
            found = statement.proved(THOROUGH, statement.lemmas) or found
    far = related([each for each in given if is_whole(each)], given)
    if found.witness is None or not far:
        return found
    if not (rest := example([with_ranges(each, given) for each in far], LIGHT)):
        return Decision(None, turns.NO_POINT)
    return replace(found, witness=found.witness | rest.values)


def decided_at(claim: Claim, given: Sequence[Claim], values: Witness) -> Decision:
    """Judge a claim at one point. The truth is None if it can't be judged there."""
    start_afresh()
    if _is_plain(claim, given):
        return at_point(claim, _plain(given), values)
    near = related([claim], given)
    if missing := ordered(every(claim, *near).free_symbols - values.keys()):
        return Decision(None, f"{missing[0]} has no value")
    numbers = {real(x): value for x, value in values.items() if isinstance(x, sp.Symbol)}
    functions = {f: value for f, value in values.items() if not isinstance(f, sp.Symbol)}
    statement, scope = Statement(claim, near), new_scope(THOROUGH, functions)
    for condition in statement.given + [from_sympy(s) for x in numbers for s in assumptions(x)]:
        if not scope.prove(put(condition, numbers)):
            raise ValueError(f"the point is not shown to meet the condition {condition}")
    if proof := scope.prove(put(denial(statement.claim), numbers)):
        return _presented(statement.refuted(Instance(numbers | functions, proof, scope)), claim)
    if proof := scope.prove(put(statement.claim, numbers)):
        return _presented(Decision(True, "the claim holds there", proof=proof), claim)
    return Decision(None, "it could not be judged there")


def missing_condition(claim: Claim, given: Sequence[Claim]) -> Formula | None:
    """Return a condition that, with the given ones, is equivalent to the claim; or None."""
    start_afresh()
    if _is_plain(claim, given):
        return exact_condition(claim, _plain(given))
    with or_give_up():
        statement = Statement(claim, conjuncts(*given))
        if (found := condition_of_whole(statement.claim, statement.scope(LIGHT))) is not None:
            return found.xreplace({new: old for old, new in statement.names.items()})
    return None
