"""Deciding any claim: a plain one as it is, and a whole statement by proof and denial in turns."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.context.conditions import BRIEF, start_afresh
from stepcheck.context.laws import assumptions
from stepcheck.decide import turns
from stepcheck.decide.missing import exact_condition
from stepcheck.decide.points import at_point
from stepcheck.formulas.binders import Chosen, Expectation, Random
from stepcheck.formulas.claims import (
    FALSE,
    And,
    Claim,
    ForAll,
    Iff,
    Implies,
    Relation,
    Shape,
    conjuncts,
    every,
    from_sympy,
    has_binder,
    related,
    unnamed,
)
from stepcheck.formulas.clock import OutOfTime, or_give_up
from stepcheck.formulas.presenting import presentable, tidy
from stepcheck.formulas.proofs import FOR_ALL, Decision, Witness, by
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import Formula, TooLarge, Unsupported, ordered, unheld
from stepcheck.prove.problem import read_for_all, real
from stepcheck.statements.chosen import FAILURES
from stepcheck.statements.meanings import as_bound, denial, with_ranges
from stepcheck.statements.missing import condition_of_whole
from stepcheck.statements.rules import worked_out
from stepcheck.statements.scope import Scope, Work
from stepcheck.statements.sequences import Recursion
from stepcheck.statements.shapes import definition
from stepcheck.statements.witnesses import Instance, counterexample, example, new_scope, unknowns

_EFFORTS = (2 * BRIEF, 1.5)


def is_whole(claim: Claim) -> bool:
    """Say whether a claim has any of the forms of a whole statement."""
    return has_binder(claim) or any(
        isinstance(n, Chosen | Expectation | Random) for n in unnamed(claim)
    )


def decided_whole(claim: Claim, given: Sequence[Claim], lemmas: Sequence[Claim] = ()) -> Decision:
    """Decide a claim in this process. The lemmas are used only if it can't be decided without."""
    start_afresh()
    given = conjuncts(*given)
    near = related([claim], [*given, *lemmas])
    lemmas = [each for each in lemmas if each in near]
    try:
        if any(map(is_whole, [claim, *related([claim], given)])):
            found = _Statement(claim, given, lemmas).decided()
        else:
            found = _plain(claim, given, lemmas)
    except (Unsupported, TooLarge) as error:
        found = Decision(None, str(error))
    witness = found.witness and {x: unheld(value) for x, value in found.witness.items()}
    proof = found.proof and replace(tidy(found.proof), claim=claim)
    part = found.part and found.part.mapped(presentable)
    return replace(found, witness=witness, proof=proof, part=part)


def _plain(claim: Claim, given: list[Claim], lemmas: list[Claim]) -> Decision:
    far = [each for each in given if is_whole(each)]
    plain = [each for each in given if each not in far]
    found = turns.decided(claim, plain, hastily=bool(lemmas))
    if found.truth is None and lemmas:
        if found.method not in (turns.NO_POINT, turns.NO_FUNCTION):
            statement = _Statement(claim, given, lemmas)
            found = statement.proved(_EFFORTS[0], lemmas) or turns.decided(claim, plain)
            found = (
                found if found.truth is not None else statement.proved(_EFFORTS[1], lemmas) or found
            )
    if found.truth is False and far:
        if not (rest := example([with_ranges(c, given) for c in related(far, given)], _EFFORTS[0])):
            return Decision(None, turns.NO_POINT)
        return replace(found, witness=(found.witness or {}) | rest.values)
    return found


class _Statement:
    """A claim, with the conditions that bear on it, all in real symbols."""

    def __init__(self, claim: Claim, given: list[Claim], lemmas: list[Claim]) -> None:
        self.written, near = claim, related([claim, *lemmas], given)
        symbols = ordered(every(claim, *given, *lemmas).free_symbols)
        self.names = {x: real(x) for x in symbols}
        self.general = read_for_all(claim, near)
        near += self.general
        self.far = [with_ranges(each, given) for each in given if each not in near]
        self.given = [put(with_ranges(each, near), self.names) for each in near]
        self.claim = put(with_ranges(claim, near), self.names)
        self.suspects: list[Witness] = []
        self.open: tuple[Claim, str] = claim, turns.ADVICE
        self.lemmas, self.all = lemmas, given

    def decided(self) -> Decision:
        if not turns.is_consistent(tuple(each for each in self.all if not is_whole(each))):
            return Decision(None, turns.NO_POINT)
        try:
            return self._by_turns()
        except OutOfTime:
            return self._undecided("no answer within the time limit")

    def _undecided(self, otherwise: str) -> Decision:
        part, reason = self.open
        reason = otherwise if reason == turns.ADVICE else reason
        return Decision(None, reason, part=None if part == self.claim else part)

    def _by_turns(self) -> Decision:
        for effort in _EFFORTS:
            if found := self.proved(effort, []):
                return found
            if (
                effort == _EFFORTS[0]
                and self.lemmas
                and (found := self.proved(effort, self.lemmas))
            ):
                return found
            if effort != _EFFORTS[0] and self.open[1] in FAILURES.values():
                break  # a name that may not exist is a poor ground for a long search
            if instance := counterexample(self.claim, self.given, self.suspects, effort):
                return self.refuted(instance)
        if self.lemmas and (found := self.proved(_EFFORTS[-1], self.lemmas)):
            return found
        return self._undecided(turns.ADVICE)

    def scope(self, effort: float, lemmas: Sequence[Claim] = ()) -> Scope:
        scope = new_scope(effort)
        signs = (from_sympy(sign) for x in self.names.values() for sign in assumptions(x))
        scope.work.standing = (*self.given, *signs)
        scope = scope.assuming(*sorted(self.given, key=is_whole))
        if scope.is_impossible():
            raise turns.Contradiction("the conditions contradict each other")
        # A lemma with no range of its own was proved on the one that the conditions allowed then.
        scope.work.lemmas = tuple(put(with_ranges(each, self.all), self.names) for each in lemmas)
        for recursion in filter(None, map(Recursion.of, self.given)):
            if (form := recursion.closed_form()) and scope.prove(form):
                scope = scope.assuming(form)
                formula = sp.Lambda(recursion.t, list(form.terms())[-1])
                scope.work.sequences[recursion.sequence.source] = formula, recursion.start
        return scope.assuming(*scope.work.lemmas)

    def proved(self, effort: float, lemmas: Sequence[Claim]) -> Decision | None:
        scope = self.scope(effort, lemmas)
        scope.work.open.clear()
        found = self._identity(scope)
        if not found and (proof := scope.prove(self.claim)):
            found = Decision(True, proof.rule, proof=proof)
        self.suspects += scope.work.suspects
        if not found or not found.proof:
            explained = [each for each in scope.work.open if each[1] != turns.ADVICE]
            self.open = _open_part(self.claim, scope.work), (explained or [self.open])[-1][1]
            return None
        if any(map(is_whole, self.given)) and not self._is_inhabited():
            return Decision(None, turns.NO_FUNCTION if unknowns(*self.given)[0] else turns.NO_POINT)
        notes = [turns.SMOOTH] * any(
            not getattr(f, "subscripted", False) for f in unknowns(self.claim, *self.given)[0]
        )
        notes += ["It uses earlier checks as lemmas."] * bool(lemmas) + [FOR_ALL] * bool(
            self.general
        )
        return replace(
            found,
            proof=replace(found.proof, claim=self.written),
            converging=scope.work.converging,
            vacuous=_is_vacuous(self.claim, scope),
            notes=(*found.notes, *notes),
        )

    def _identity(self, scope: Scope) -> Decision | None:
        """An identity is judged where both sides are defined, if its names have closed forms."""
        if isinstance(self.claim, Relation) and self.claim.sign == "==":
            with or_give_up():
                values = worked_out(self.claim, scope)
                if not values.facts and (found := scope.decision(values.value, total=False)).proof:
                    steps = (*values.proofs, found.proof)
                    whole = (
                        by("putting in these values", self.claim, *steps)
                        if values.proofs
                        else found.proof
                    )
                    return replace(found, proof=whole)
        return None

    def _is_inhabited(self) -> bool:
        """Say whether the conditions can all hold: by an example, or by the recursion theorem."""
        general = [each for each in self.given if is_whole(each)]
        recursions = [Recursion.of(each) for each in general]
        calls = {
            n
            for n in unnamed(*(c for c in self.given if c not in general))
            if isinstance(n, AppliedUndef)
        }
        firsts = {r.sequence.source(r.start + i) for r in recursions if r for i in range(r.order)}
        if (
            all(recursions)
            and len({r.sequence for r in recursions if r}) == len(general)
            and calls <= firsts
        ):
            scope = self.scope(_EFFORTS[0])
            if all(r and r.goes_on(scope) for r in recursions):
                return True
        return example(self.given, _EFFORTS[0]) is not None

    def refuted(self, instance: Instance) -> Decision:
        if not (rest := example([put(each, self.names) for each in self.far], _EFFORTS[0])):
            return Decision(None, turns.NO_POINT)
        back = {new: old for old, new in self.names.items()}
        found = (rest.values | instance.values).items()
        witness = {back.get(x, x): v for x, v in found if x in back or not isinstance(x, sp.Symbol)}
        for name, value in instance.choices():
            while any(getattr(x, "name", None) == name for x in witness):
                name += "'"
            witness[sp.Symbol(name, real=True)] = value
        failure = instance.failure()
        if (
            isinstance(self.claim, Relation)
            and (failure.sides or failure.undefined)
            and not as_bound(self.claim)
        ):
            return replace(failure, witness=witness, part=None)
        return replace(failure, witness=witness, sides=())


def _open_part(claim: Claim, work: Work) -> Claim:
    """Return the first of a claim's parts that was not proved, or else the last goal tried."""
    parts = list(claim.parts) if isinstance(claim, And) else []
    if isinstance(claim, Iff):
        parts = [Implies(claim.left, claim.right), Implies(claim.right, claim.left)]
    failed = [each for each, _ in work.open]
    unproved = {
        goal: each for (goal, *_), each in work.tried.items() if not each.truth and goal != FALSE
    }
    tried = [goal for goal, each in unproved.items() if each.method != turns.ADVICE]
    tried = tried or [goal for goal in unproved if goal.free_symbols]
    return next((part for part in parts if part in failed), tried[-1] if tried else claim)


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


def decided_at(claim: Claim, given: Sequence[Claim], values: Witness) -> Decision:
    """Judge a claim at one point. The truth is None if it can't be judged there."""
    start_afresh()
    near = related([claim], given)
    if not any(map(is_whole, [claim, *near])):
        return at_point(claim, [each for each in given if not is_whole(each)], values)
    if missing := ordered(every(claim, *near).free_symbols - values.keys()):
        return Decision(None, f"{missing[0]} has no value")
    numbers = {x: value for x, value in values.items() if isinstance(x, sp.Symbol)}
    statement = _Statement(claim, near, [])
    scope = new_scope(_EFFORTS[-1], {f: value for f, value in values.items() if f not in numbers})
    numbers = {real(x): value for x, value in numbers.items()}
    for condition in statement.given + [from_sympy(s) for x in numbers for s in assumptions(x)]:
        if not scope.prove(put(condition, numbers)):
            raise ValueError(f"the point is not shown to meet the condition {condition}")
    if proof := scope.prove(put(denial(statement.claim), numbers)):
        return statement.refuted(Instance(numbers | scope.work.examples, proof, scope))
    if proof := scope.prove(put(statement.claim, numbers)):
        return Decision(True, "the claim holds there", proof=tidy(proof))
    return Decision(None, "it could not be judged there")


def missing_condition(claim: Claim, given: Sequence[Claim]) -> Formula | None:
    """Return a condition that, with the given ones, is equivalent to the claim; or None."""
    start_afresh()
    if not any(map(is_whole, [claim, *related([claim], given)])):
        return exact_condition(claim, [each for each in given if not is_whole(each)])
    with or_give_up():
        statement = _Statement(claim, conjuncts(*given), [])
        if (found := condition_of_whole(statement.claim, statement.scope(_EFFORTS[0]))) is not None:
            return found.xreplace({new: old for old, new in statement.names.items()})
    return None
