"""One whole statement, decided by trying a proof and its denial by turns."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.context.conditions import BRIEF
from stepcheck.context.laws import assumptions
from stepcheck.decide import turns
from stepcheck.formulas.claims import (
    FALSE,
    And,
    Claim,
    ForAll,
    Iff,
    Implies,
    Relation,
    Shape,
    every,
    from_sympy,
    related,
)
from stepcheck.formulas.clock import OutOfTime, or_give_up
from stepcheck.formulas.proofs import FOR_ALL, Decision, Witness, by
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import ordered
from stepcheck.prove.problem import read_for_all, real
from stepcheck.statements.chosen import FAILURES
from stepcheck.statements.meanings import as_bound, is_whole, leans_on_a_range, with_ranges
from stepcheck.statements.rules import worked_out
from stepcheck.statements.scope import Scope, Work
from stepcheck.statements.sequences import by_recursion_theorem, with_solved_sequences
from stepcheck.statements.shapes import definition
from stepcheck.statements.witnesses import Instance, counterexample, example, new_scope, unknowns

#: The solver's allowance for each question, in the first round and in the second.
LIGHT, THOROUGH = 2 * BRIEF, 1.5
_LEMMAS = "Earlier checks were at hand as lemmas."


class Statement:
    """A claim, with the conditions that bear on it, all in real symbols."""

    def __init__(self, claim: Claim, given: list[Claim], lemmas: Sequence[Claim] = ()) -> None:
        self.names = {x: real(x) for x in ordered(every(claim, *given, *lemmas).free_symbols)}
        near = related([claim, *lemmas], given)
        self.general = read_for_all(claim, near)
        near += self.general
        self.claim = put(with_ranges(claim, near), self.names)
        self.given = [put(with_ranges(each, near), self.names) for each in near]
        self.far = [put(with_ranges(each, given), self.names) for each in given if each not in near]
        self.lemmas: tuple[Claim, ...] = ()
        for each in (each for each in lemmas if not leans_on_a_range(each)):
            with or_give_up():
                self.lemmas += (put(with_ranges(each, given), self.names),)
        self.suspects: list[Witness] = []
        #: The answer if nothing more is found.
        self.undecided = Decision(None, turns.ADVICE)

    def decided(self) -> Decision:
        try:
            for effort in (LIGHT, THOROUGH):
                if found := self.proved(effort) or (
                    self.lemmas and self.proved(effort, self.lemmas)
                ):
                    return found
                if effort == THOROUGH and self.undecided.method in FAILURES.values():
                    break  # a name that may not exist is a poor ground for a long search
                if instance := counterexample(self.claim, self.given, self.suspects, effort):
                    return self.refuted(instance)
        except OutOfTime:
            if self.undecided.method == turns.ADVICE:
                return replace(self.undecided, method="no answer within the time limit")
        return self.undecided

    def scope(self, effort: float, lemmas: tuple[Claim, ...] = ()) -> Scope:
        """Return the scope of the conditions, or raise if they contradict each other."""
        scope = new_scope(effort)
        signs = (from_sympy(sign) for x in self.names.values() for sign in assumptions(x))
        scope.work.standing = (*self.given, *signs)
        scope = scope.assuming(*sorted(self.given, key=is_whole))
        if scope.is_impossible():
            raise turns.Contradiction("the conditions contradict each other")
        scope = with_solved_sequences(self.given, scope)
        scope.work.lemmas = lemmas
        return scope.assuming(*lemmas)

    def proved(self, effort: float, lemmas: tuple[Claim, ...] = ()) -> Decision | None:
        """Return None if no proof is found. One from conditions that may clash is undecided."""
        scope = self.scope(effort, lemmas)
        scope.work.open.clear()
        found = self._identity(scope)
        if not found and (proof := scope.prove(self.claim)):
            found = Decision(True, proof.rule, proof=proof)
        if not found:
            self.suspects += scope.work.suspects
            self.undecided = _left_open(self.claim, scope.work, self.undecided.method)
            return None
        functions = unknowns(self.claim, *self.given)[0]
        if any(map(is_whole, self.given)):
            if not by_recursion_theorem(self.given, scope) and not example(self.given, LIGHT):
                return Decision(None, turns.NO_FUNCTION if functions else turns.NO_POINT)
        smooth = any(not getattr(each, "subscripted", False) for each in functions)
        notes = {turns.SMOOTH: smooth, _LEMMAS: lemmas, FOR_ALL: self.general}
        return replace(
            found,
            converging=scope.work.converging,
            vacuous=_is_vacuous(self.claim, scope),
            notes=(*found.notes, *(note for note, so in notes.items() if so)),
        )

    def _identity(self, scope: Scope) -> Decision | None:
        """An identity is judged where both sides are defined, if its names have closed forms."""
        if not isinstance(self.claim, Relation) or self.claim.sign != "==":
            return None
        with or_give_up():
            values = worked_out(self.claim, scope)
            found = None if values.facts else scope.decision(values.value, total=False)
            if found and found.proof and values.proofs:
                steps = (*values.proofs, found.proof)
                return replace(found, proof=by("putting in these values", self.claim, *steps))
            return found if found and found.proof else None
        return None

    def refuted(self, instance: Instance) -> Decision:
        """Return the decision that a counterexample gives, with a value for every name."""
        if not (rest := example(self.far, LIGHT)):
            return Decision(None, turns.NO_POINT)
        back = {new: old for old, new in self.names.items()}
        found = (rest.values | instance.values).items()
        witness = {back.get(x, x): v for x, v in found if x in back or not isinstance(x, sp.Symbol)}
        for name, value in instance.choices():
            while any(getattr(x, "name", None) == name for x in witness):
                name += "'"
            witness[sp.Symbol(name, real=True)] = value
        failure = replace(instance.failure(), witness=witness)
        is_own = isinstance(self.claim, Relation) and not as_bound(self.claim)
        if is_own and (failure.sides or failure.undefined):  # the sides are those of the claim
            return replace(failure, part=None)
        return replace(failure, sides=())


def _left_open(claim: Claim, work: Work, otherwise: str) -> Decision:
    """Name the first of a claim's parts that was not proved, or else the last goal tried."""
    parts = list(claim.parts) if isinstance(claim, And) else []
    if isinstance(claim, Iff):
        parts = [Implies(claim.left, claim.right), Implies(claim.right, claim.left)]
    failed = [each for each, _ in work.open]
    goals = {goal: each for (goal, *_), each in work.tried.items() if not each.truth}
    explained = [goal for goal, each in goals.items() if each.method != turns.ADVICE]
    tried = explained or [goal for goal in goals if goal.free_symbols]
    part = next((each for each in parts if each in failed), tried[-1] if tried else FALSE)
    reasons = [reason for _, reason in work.open if reason != turns.ADVICE]
    reason = reasons[-1] if reasons else otherwise
    return Decision(None, reason, part=None if part in (claim, FALSE) else part)


def _is_vacuous(claim: Claim, scope: Scope) -> bool:
    """Say whether a part of a claim is true only because a premise or a range is never met."""
    match claim:
        case And(parts):
            return any(_is_vacuous(part, scope) for part in parts)
        case Iff(left, right):
            return _is_vacuous(Implies(left, right), scope)
        case Implies(premise, conclusion):
            inner = scope.assuming(premise)
            return inner.is_impossible() or _is_vacuous(conclusion, inner)
        case ForAll(over, body):
            inner, names = scope.entering(over)
            return inner.is_impossible() or _is_vacuous(put(body, names), inner)
        case Shape():
            return _is_vacuous(definition(claim), scope)
    return False
