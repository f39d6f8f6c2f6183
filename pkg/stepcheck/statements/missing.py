"""The condition that a whole statement lacks. It is guessed, and then proved to be exact."""

from collections.abc import Iterator
from itertools import islice

import sympy as sp

from stepcheck.decide.missing import exact_condition
from stepcheck.formulas.claims import Claim, ForAll, Optimal, has_binder
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.functions import Unknown
from stepcheck.formulas.terms import Formula, ordered, relation
from stepcheck.statements.meanings import denial, feasible
from stepcheck.statements.rules import worked_out
from stepcheck.statements.scope import Scope


def condition_of_whole(claim: Claim, scope: Scope) -> Formula | None:
    """Return a condition under which a claim is proved, and without which its denial is."""
    if any(isinstance(each, ForAll) for each in scope.given):
        return None
    if not has_binder(claim):
        found = worked_out(claim, scope)
        unknown = found.facts or found.value.has(Unknown)
        return None if unknown else exact_condition(found.value, scope.given)
    for guess in islice(_guesses(claim, scope), 12):
        if scope.where(guess).prove(claim) and scope.where(~guess).prove(denial(claim)):
            return guess
    return None


def _guesses(claim: Claim, scope: Scope) -> Iterator[Formula]:
    """Yield the condition for a claimed optimum to be feasible, and each closed end opened."""
    if isinstance(claim, Optimal):
        with or_give_up():
            inside = worked_out(feasible(claim.over, claim.point), scope).value
            if (found := exact_condition(inside, scope.given)) not in (None, sp.true):
                yield found
    for each in scope.context.conditions:
        if isinstance(each, sp.Ge | sp.Le) and not each.has(Unknown):
            yield relation(each.lhs, each.rel_op[0], each.rhs)
    for x in ordered(claim.free_symbols):
        yield from (relation(x, s) for s in (">", ">=", "<", "<=") if not scope.context.sign(x))
