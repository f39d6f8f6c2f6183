"""Sequences that a recursion defines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.formulas.claims import Claim, ForAll, Range, Relation, has_binder, unnamed
from stepcheck.formulas.clock import attempt, or_give_up
from stepcheck.formulas.evaluation import is_unreal, needs_of, substituted
from stepcheck.formulas.functions import Abstract, restored
from stepcheck.formulas.substitution import fresh, put
from stepcheck.formulas.terms import Term, linear_root, ordered, relation
from stepcheck.prove.problem import worked
from stepcheck.statements.meanings import is_whole
from stepcheck.statements.scope import Scope


@dataclass(frozen=True)
class Recursion:
    """For each whole t ≥ start, the value of a sequence at t + order is a term in earlier ones."""

    sequence: Any
    t: sp.Symbol
    start: Term
    order: int
    following: Term

    @classmethod
    def of(cls, claim: Claim) -> "Recursion | None":
        """Return the recursion that a condition states, if it is one."""
        if (
            not isinstance(claim, ForAll)
            or not isinstance(claim.body, Relation)
            or claim.body.sign != "=="
        ):
            return None
        over = fresh(claim.over)
        if (
            over.whole != over.variables
            or over.variables[1:]
            or len(over.conditions) != 1
            or has_binder(over.conditions[0])
        ):
            return None
        (t,) = over.variables
        with or_give_up():
            bound = worked(over.conditions[0]).holds
            law = worked(put(claim.body, {claim.over.variables[0]: t})).formula
            if (
                not bound.is_Relational
                or bound.gts != t
                or not bound.lts.is_Integer
                or not law.is_Relational
            ):
                return None
            calls = [call for call in ordered(law.atoms(Abstract)) if call.has(t)]
            if not calls or not all(len(c.args) == 1 and (c.args[0] - t).is_Integer for c in calls):
                return None
            last = max(calls, key=lambda call: (call.args[0] - t, call == law.lhs))
            first = min(call.args[0] - t for call in calls if call.func == last.func)
            u = sp.Dummy(real=True)
            following = linear_root((law.lhs - law.rhs).xreplace({last: u}), u)
            if following is None or any(
                c != last and c.args == last.args and c.func == last.func for c in calls
            ):
                return None
            start = bound.lts + int("=" not in bound.rel_op) + first
            return cls(
                last.func,
                t,
                start,
                last.args[0] - t - first,
                substituted(following, {t: t - first}),
            )
        return None

    def goes_on(self, scope: Scope) -> bool:
        """Say whether each value is defined: by a term that always is, or as all stay positive."""
        calls = (call for call in self.following.atoms(Abstract) if call.has(self.t))
        if any(call.args[0] - self.t >= self.order for call in calls):
            return False  # two sequences might each be waiting for the other
        if not (needs := needs_of(self.following)):
            return True
        plain = Scope(scope.work, tuple(c for c in scope.work.standing if not is_whole(c)))
        firsts = (relation(self.sequence(self.start + i), ">") for i in range(self.order))
        earlier = (relation(self.sequence(self.t + i), ">") for i in range(self.order))
        step = plain.where(relation(self.t, ">=", self.start))
        if step.shows(sp.And(*needs)):
            return True
        return bool(
            plain.shows(sp.And(*firsts))
            and step.where(*earlier).shows(relation(self.following, ">"))
        )

    def solution(self) -> Term | None:
        """Return sympy's guess at the value at t, in terms of the first values."""
        y, t = sp.Function("y"), self.t
        law = (self.sequence(t + self.order) - self.following).replace(self.sequence, y)
        if law.has(Abstract) or not self.order:
            return None if law.has(Abstract) else self.following
        firsts = {y(self.start + i): sp.Dummy(real=True) for i in range(self.order)}
        found = attempt(sp.rsolve, law, y(t), firsts)
        if found is None or is_unreal(found) or found == 0:
            return None
        return found.xreplace({value: self.sequence(*call.args) for call, value in firsts.items()})

    def closed_form(self) -> ForAll | None:
        """Return a claim, yet to be proved, that gives each value from the start on."""
        if not self.order or (found := self.solution()) is None:
            return None
        over = Range((self.t,), (Relation(self.t, ">=", self.start),), (self.t,))
        return ForAll(over, Relation(restored(self.sequence(self.t)), "==", restored(found)))


def solved_sequences(given: Sequence[Claim]) -> dict[Any, sp.Lambda]:
    """Return a guess at each sequence that a recursion defines, with new symbols for its start."""
    found = {}
    for each in filter(None, map(Recursion.of, given)):
        if (solution := each.solution()) is not None:
            firsts = {
                call: sp.Dummy("first", real=True) for call in ordered(solution.atoms(Abstract))
            }
            found[each.sequence.source] = sp.Lambda(each.t, solution.xreplace(firsts))
    return found


def with_solved_sequences(given: Sequence[Claim], scope: Scope) -> Scope:
    """Return the scope with each recursion's closed form that induction proves."""
    for recursion in filter(None, map(Recursion.of, given)):
        if (form := recursion.closed_form()) and scope.prove(form):
            scope = scope.assuming(form)
            formula = sp.Lambda(recursion.t, list(form.terms())[-1])
            scope.work.sequences[recursion.sequence.source] = formula, recursion.start
    return scope


def by_recursion_theorem(given: Sequence[Claim], scope: Scope) -> bool:
    """Say whether some sequences meet the conditions.

    They do if each has one recursion, which never fails to give a next value, and the other
    conditions speak only of the first values.
    """
    general = [each for each in given if is_whole(each)]
    recursions = list(filter(None, map(Recursion.of, general)))
    others = unnamed(*(each for each in given if each not in general))
    firsts = {r.sequence.source(r.start + i) for r in recursions for i in range(r.order)}
    return (
        len({each.sequence for each in recursions}) == len(general)
        and {node for node in others if isinstance(node, AppliedUndef)} <= firsts
        and all(each.goes_on(scope) for each in recursions)
    )
