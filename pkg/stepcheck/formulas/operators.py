"""Sums, products, integrals and limits: terms that have a value only if something converges."""

from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from stepcheck.formulas.functions import Abstract, may_kink
from stepcheck.formulas.terms import At, Formula, Term, operands, relation

_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.erf, sp.erfc, Abstract)


class Slope(sp.Expr):
    """A derivative that takes more than a formula: a term, its variable, and the point."""

    is_commutative = True

    @property
    def free_symbols(self) -> set[Any]:
        body, x, point = self.args
        return (body.free_symbols - {x}) | point.free_symbols

    def _eval_derivative(self, x: sp.Symbol) -> None:
        return None

    def _sympystr(self, printer: Any) -> str:
        body, x, point = self.args
        return printer._print(At(sp.Derivative(body, x), sp.Tuple(x), sp.Tuple(point)))

    _latex = _sympystr


class HasValue(Boolean):
    """The condition that a sum, product, integral or limit converges."""


OPERATORS = (sp.Integral, sp.Sum, sp.Product, sp.Limit, Slope)


def within(x: sp.Symbol, low: Term, high: Term, *, counting: bool = False) -> Formula:
    """Say that x is an index of a sum, or lies strictly between the ends of an integral."""
    if counting:
        return finite(relation(low, "<=", x) & relation(x, "<=", high))
    rising, falling = (relation(low, sign, x) & relation(x, sign, high) for sign in "<>")
    return finite(rising) | finite(falling)


def finite(condition: Formula) -> Formula:
    """Decide each comparison with infinity."""
    decided = {}
    for each in condition.atoms(sp.Rel):
        if {*each.args} & {sp.oo, -sp.oo} and not each.has(*OPERATORS):
            decided[each] = each.func(*(side if side.is_infinite else 0 for side in each.args))
    return condition.xreplace(decided)


def is_routine(term: Term, x: sp.Symbol) -> bool:
    """Say whether a term may be differentiated under its operators, with no more ado.

    A finite sum of smooth terms may. So may an integral over a bounded range whose integrand is
    smooth for all values of its variable (Leibniz's rule). An endless one of an unknown function is
    taken to converge, and may if it is a combination of such that are free of x.
    """
    for node in term.atoms(*OPERATORS):
        if x not in node.free_symbols:
            continue
        if isinstance(node, sp.Limit | Slope):
            return False
        body, t, low, high = operands(node)
        counting = not isinstance(node, sp.Integral)
        if may_kink(body, x) or not (counting or _is_entire(body, t)):
            return False
        if (low.is_infinite or high.is_infinite) and not _separates(node, x):
            return False
    return True


def _is_entire(body: Term, t: sp.Symbol) -> bool:
    powers = (power for power in body.atoms(sp.Pow) if power.has(t))
    plain = all(p.base.is_positive or (p.exp.is_Integer and p.exp > 0) for p in powers)
    return plain and all(isinstance(f, _ENTIRE) for f in body.atoms(sp.Function) if f.has(t))


def _separates(node: Term, x: sp.Symbol) -> bool:
    body, t = operands(node)[:2]
    terms = sp.Add.make_args(sp.expand(body))
    apart = not any(term.as_independent(t, as_Add=False)[1].has(x) for term in terms)
    return apart and body.has(Abstract) and not isinstance(node, sp.Product)
