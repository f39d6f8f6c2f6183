"""Identities that algebra alone proves."""

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.context.solver import fraction
from stepcheck.formulas.clock import attempt, or_give_up
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, relation

_CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


def by_algebra(goal: Formula, context: Context) -> Proof | None:
    """Prove an identity by bringing it over one denominator.

    If the numerator is the zero polynomial, once (ⁿ√x)ⁿ = x and sin² = 1 - cos² have been used,
    the two sides are equal wherever both are defined.

    >>> x = sp.Symbol("x", positive=True)
    >>> by_algebra(relation((x - 1) / (sp.sqrt(x) + 1), "==", sp.sqrt(x) - 1), Context()).rule
    'algebra'
    """
    if not isinstance(goal, sp.Eq):
        return None
    if goal.lhs - goal.rhs == 0:
        return by("algebra", goal)
    t = context.translation()
    top = fraction(t.term(goal.lhs) - t.term(goal.rhs))[0].as_expr()
    for atom in reversed(list(t.atoms.values())):
        if atom.function in (sp.root, sp.sin) and top.has(y := atom.symbol):
            if atom.function is sp.root:
                value, degree = atom.arguments
            else:
                value, degree = 1 - t.term(sp.cos(*atom.meaning.args)) ** 2, 2
            terms = sp.Poly(top, y).terms()
            reduced = (c * y ** (n % degree) * value ** (n // degree) for (n,), c in terms)
            top = fraction(sp.Add(*reduced))[0].as_expr()
    return by("algebra", goal) if top == 0 else None


def by_rewriting(goal: Formula, context: Context) -> Proof | None:
    """Prove an identity by sympy's rules for powers, factorials and trigonometric functions.

    Each rule is an identity of complex functions, given the signs that the conditions imply. So if
    they reduce the difference of the sides to 0, the sides are equal wherever both are defined.

    >>> x = sp.Symbol("x", real=True)
    >>> by_rewriting(relation(sp.cos(20 * x), "==", 2 * sp.cos(10 * x) ** 2 - 1), Context()).rule
    'standard identities'
    """
    if not isinstance(goal, sp.Eq) or goal.has(*OPERATORS):
        return None
    gap = context.resolved(goal.lhs - goal.rhs)
    if gap.is_rational_function() or context.fails(goal, 20):
        return None
    gap = gap.xreplace(context.signed(gap)[0])
    return by("standard identities", goal) if attempt(_vanishes, gap) else None


def _vanishes(gap: Term) -> bool:
    if gap.has(*_CIRCULAR) and sp.numer(sp.together(gap.rewrite(sp.exp))).expand() == 0:
        return True
    return sp.simplify(sp.factor(gap, deep=True)) == 0 or sp.simplify(gap.expand()) == 0


def identity(left: Term, right: Term, context: Context) -> Proof | None:
    """Prove that two terms are equal wherever both are defined, as the hypothesis of a rule."""
    goal = relation(left, "==", right)
    with or_give_up():
        if proof := by_algebra(goal, context):
            return proof
        return by("real arithmetic", goal) if context.implies(goal) else by_rewriting(goal, context)
    return None
