"""Limits by sympy, which is first told the signs that the conditions imply."""

from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import FAILURES, briefly
from stepcheck.formulas.evaluation import KINKS, OPERATORS, Abstract, needs_of, substituted
from stepcheck.formulas.terms import relation


def told(body: Any, x: Any, context: Context) -> tuple[Any, dict[Any, Any]]:
    """Write each rate, base and exponent of known sign as a signed symbol. Return the way back."""
    names: dict[Any, Any] = {}

    def named(constant: Any) -> Any:
        plain = constant.is_number or constant.is_positive or constant.is_negative
        if plain or not (sign := context.sign(constant)):
            return constant
        return sign * names.setdefault(sign * constant, sp.Dummy("c", positive=True))

    def rewritten(node: Any) -> Any:
        base, exponent = node.as_base_exp()
        if not exponent.has(x):
            return base ** named(exponent) if base.has(x) else node
        if not base.has(x) and exponent.is_polynomial(x) and context.sign(base) > 0:
            terms = sp.Poly(exponent, x).terms()
            rates = (
                x**n * (named(c * sp.log(base)) if n else c * sp.log(base)) for (n,), c in terms
            )
            return sp.exp(sp.Add(*rates))
        return node

    body = sp.powsimp(body).replace(lambda node: node.is_Pow or node.func is sp.exp, rewritten)
    forth, back = context.signed(body)
    return body.xreplace(forth), back | {symbol: value for value, symbol in names.items()}


def limit(body: Any, x: Any, point: Any, side: int, context: Context) -> Any:
    """Return the limit from the right (``side`` 1) or the left (-1), or None. It's unconfirmed."""
    t = sp.Dummy("t", positive=True)
    far = bool(point.is_infinite)
    body = substituted(body, {x: sp.sign(point) * t if far else point + side * t})
    near = context.assuming(relation(t, ">", 10**6) if far else relation(10**6 * t, "<", 1))
    body = near.resolved(body)
    if body.has(Abstract, *OPERATORS) or any(kink.has(t) for kink in body.atoms(*KINKS)):
        return None
    try:
        if not all(_eventually(need, t, far, near) for need in needs_of(body)):
            return None
        if not far and all(map(context.implies, needs_of(body, {t: sp.S.Zero}))):
            if not any(p.base.has(t) and p.exp.has(t) for p in body.atoms(sp.Pow)):
                return substituted(body, {t: sp.S.Zero})
        body, back = told(sp.expand_mul(body) if body.is_Add else body, t, context)
        value = briefly(sp.limit, body, t, sp.oo if far else 0).xreplace(back)
    except FAILURES:
        return None
    if value.has(sp.Limit, sp.AccumBounds, sp.nan, sp.zoo, sp.I):
        return None
    value = context.resolved(value)
    return value if value in (sp.oo, -sp.oo) or not value.has(sp.oo, -sp.oo) else None


def _eventually(need: Any, t: Any, far: bool, near: Context) -> bool:
    """Say whether a need holds near the limit, and in the same way for all the parameters."""
    if need.is_Relational and need.has(t):
        gap = need.lhs - need.rhs
        if gap.is_polynomial(t):
            leading = sp.Poly(gap, t).coeffs()[0 if far else -1]
            return near.implies(relation(leading, "!=" if need.rel_op == "!=" else need.rel_op[0]))
    if near.implies(need):
        return True
    if not need.is_Relational or any(f.has(t) for f in need.atoms(sp.exp) if far):
        return False
    leading = (need.lhs - need.rhs).subs(t, 1 / t if far else t).leadterm(t)[0]
    sign = "!=" if need.rel_op == "!=" else need.rel_op[0]
    return not leading.has(t) and near.implies(relation(leading, sign))
