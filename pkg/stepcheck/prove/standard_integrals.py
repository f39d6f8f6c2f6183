"""Integrals that have no elementary antiderivative, but a standard value."""

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.operators import within
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, applied, operands, relation
from stepcheck.prove.algebra import identity
from stepcheck.prove.cases import sign_of

_NAMES = {
    "gamma": "the gamma integral",
    "beta": "the beta integral",
    "sine": "Dirichlet's integral",
}


def by_standard_integral(node: sp.Integral, context: Context) -> Proof | None:
    """Prove an integral that is a sum of multiples of these.

    From 0 to ∞, x^(a-1) exp(-b x^c) gives Γ(a/c) / (c b^(a/c)) if a, b and c are positive, and
    sin(b x) / x gives π/2 times the sign of b. From 0 to 1, x^(a-1) (1 - x)^(b-1) gives
    Γ(a) Γ(b) / Γ(a + b) if a and b are positive.

    >>> x, a = sp.Symbol("x", real=True), sp.Symbol("a", positive=True)
    >>> by_standard_integral(sp.Integral(x**a * sp.exp(-x), (x, 0, sp.oo)), Context()).claim.right
    gamma(a + 1)
    """
    body, x, low, high = operands(node)
    if low != 0 or high not in (sp.oo, 1):
        return None
    y = sp.Dummy("x", positive=True)
    forth, back = context.signed(body)
    terms = sp.Add.make_args(body.xreplace(forth | {x: y}))
    if high is sp.oo:
        terms = sp.Add.make_args(sp.expand_mul(sp.expand_power_base(sp.Add(*terms))))
    total, rebuilt = sp.S.Zero, sp.S.Zero
    names: dict[str, None] = {}
    for term in terms:
        factor, rest = sp.expand_power_exp(term).as_independent(y, as_Add=False)
        if not (found := _matched(rest.xreplace(back), y, high, context)):
            return None
        name, integrand, value = found
        total += factor.xreplace(back) * value
        rebuilt += factor.xreplace(back) * integrand.xreplace({y: x})
        names[_NAMES[name]] = None
    if not context.defines(total):
        return None
    same = identity(body, rebuilt, context.assuming(within(x, low, high)))
    return same and by(" and ".join(names), relation(node, "==", total), same)


def _matched(
    term: Term, x: sp.Symbol, high: Term, context: Context
) -> tuple[str, Term, Term] | None:
    """Return the standard integrand that a term seems to be, and its integral."""
    a, b, rest = sp.S.One, sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        if base == x and not exponent.has(x):
            a += exponent
        elif base == 1 - x and high == 1 and not exponent.has(x):
            b += exponent
        else:
            rest *= factor
    rest = sp.powsimp(rest)
    if high == 1:
        if rest != 1 or min(sign_of(a, context), sign_of(b, context)) <= 0:
            return None
        return "beta", x ** (a - 1) * (1 - x) ** (b - 1), _gamma(a) * _gamma(b) / _gamma(a + b)
    if not isinstance(rest, sp.exp | sp.sin):
        return None
    rate, power = sp.factor_terms(rest.args[0]).as_independent(x, as_Add=False)
    base, c = power.as_base_exp()
    if base != x or c.has(x):
        return None
    if isinstance(rest, sp.sin):
        return ("sine", rest / x, sign_of(rate, context) * sp.pi / 2) if (a, c) == (0, 1) else None
    if any(sign_of(each, context) <= 0 for each in (a, -rate, c)):
        return None
    return "gamma", x ** (a - 1) * rest, _gamma(a / c) / (c * (-rate) ** (a / c))


def _gamma(a: Term) -> Term:
    return applied(sp.gamma, [a])
