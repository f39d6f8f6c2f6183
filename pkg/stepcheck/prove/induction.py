"""Mathematical induction."""

from collections.abc import Callable, Sequence

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import needs_of, substituted
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, ordered, relation
from stepcheck.prove.closed_forms import ClosedForms
from stepcheck.prove.universals import Universal


def by_induction(
    goal: Formula,
    context: Context,
    prove: Callable[[Formula, Context], Proof | None],
    universals: Sequence[Universal] = (),
) -> Proof | None:
    """Prove a goal in an integer n that is at least some integer a.

    If the goal holds at a, and holds at n + 1 whenever it holds at some n ≥ a, then it holds for
    all n ≥ a. No other condition on n is used.

    >>> from stepcheck.prove.prover import Prover
    >>> n = sp.Symbol("n", integer=True, positive=True)
    >>> by_induction(2**n > n, Context(), Prover(1, depth=1)).rule
    'induction on n'
    """
    for n in (x for x in ordered(goal.free_symbols) if x.is_integer):
        if any(n in (u.guard & u.condition).free_symbols - {*u.variables} for u in universals):
            continue
        others = Context(each for each in context.conditions if not each.has(n))
        for start in _starts(n, context):
            m = sp.Dummy(n.name, integer=True)  # n itself may be known to be past the start
            onward, closed = others.assuming(relation(m, ">=", start)), ClosedForms()
            first, this, following = (
                closed(sp.And(substituted(goal, at), *needs_of(goal, at)), where)
                for at, where in (({n: start}, others), ({n: m}, onward), ({n: m + 1}, onward))
            )
            if not (closed.doubts or closed.kinks) and (base := prove(first, others)):
                if step := prove(following, onward.assuming(this)):
                    step = by(
                        "the inductive step", sp.Implies(this, following, evaluate=False), step
                    )
                    return by(f"induction on {n.name}", goal, base, step)
    return None


def _starts(n: sp.Symbol, context: Context) -> list[Term]:
    """Return integers that n is at least: any in other symbols, then the greatest number."""
    limits = [e for e in context.limits(n) if e.is_Rational or (e.is_integer and not e.has(n))]
    edges = ordered({sp.floor(e) + more for e in limits for more in (0, 1)})
    starts = [edge for edge in edges if context.implies(relation(n, ">=", edge))]
    numbers = sorted(edge for edge in starts if edge.is_number)
    return [edge for edge in starts if not edge.is_number][-1:] + numbers[-1:]
