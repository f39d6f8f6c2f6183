"""Sums that don't telescope, but have a standard value."""

from dataclasses import dataclass

import sympy as sp
from sympy.functions.combinatorial.numbers import stirling

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import attempt
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, operands, relation
from stepcheck.prove.cases import require_defined, sign_of


@dataclass(frozen=True)
class _Factors:
    """A term as polynomial(k) × the powers base^(step k + start) × the rest."""

    polynomial: Term
    powers: list[tuple[Term, Term, Term]]
    rest: Term

    @classmethod
    def of(cls, term: Term, k: sp.Symbol, context: Context) -> "_Factors":
        polynomial, powers, rest = sp.S.One, [], sp.S.One
        for factor in sp.Mul.make_args(term):
            base, exponent = factor.as_base_exp()
            step, start = exponent.diff(k), exponent.xreplace({k: sp.S.Zero})
            splits = (step.is_Integer and start.is_integer) or context.sign(base) > 0
            if factor.is_polynomial(k) and not factor.has(sp.Function) or not factor.has(k):
                polynomial *= factor
            elif not base.has(k) and exponent.is_polynomial(k) and not step.has(k) and splits:
                powers.append((base, step, start))
            else:
                rest *= factor
        return cls(polynomial, powers, rest)

    def geometric(self, context: Context) -> tuple[Term, Term]:
        """Return c and z such that the powers make c z^k."""
        for base, step, start in self.powers:
            require_defined(sp.Tuple(base**step, base**start), context)
        return sp.prod(b**s for b, _, s in self.powers), sp.prod(b**s for b, s, _ in self.powers)

    def falling(self, k: sp.Symbol) -> list[tuple[int, Term]]:
        """Return the polynomial's coefficient on each k (k - 1) ... (k - r + 1)."""
        terms = sp.Poly(self.polynomial, k).terms()
        return [(r, c * stirling(n, r)) for (n,), c in terms for r in range(n + 1)]


def by_exponential_series(node: sp.Sum, context: Context) -> Proof | None:
    """Prove the sum of a polynomial times z^k / k!, from some k ≥ 0 on.

    From k = 0, the sum of k (k - 1) ... (k - r + 1) z^k / k! is z^r exp(z), for every real z.

    >>> k, z = sp.Symbol("k", integer=True), sp.Symbol("z", real=True)
    >>> mean = sp.Sum(k * z**k / sp.factorial(k), (k, 0, sp.oo))
    >>> by_exponential_series(mean, Context()).claim.right
    z*exp(z)
    """
    body, k, low, high = operands(node)
    shifts = [call.args[0] - k for call in body.atoms(sp.factorial) if call.has(k)]
    if high is not sp.oo or len(shifts) != 1 or shifts[0].has(k) or not shifts[0].is_integer:
        return None
    term, start = substituted(body, {k: k - shifts[0]}), low + shifts[0]
    factors = _Factors.of(term, k, context)
    if factors.rest != 1 / sp.factorial(k) or not context.implies(relation(start, ">=")):
        return None
    c, z = factors.geometric(context)
    whole = c * sp.exp(z) * sp.Add(*(a * z**r for r, a in factors.falling(k)))
    head = sp.Sum(c * factors.polynomial * z**k / sp.factorial(k), (k, 0, start - 1))
    return by("the exponential series", relation(node, "==", whole - substituted(head, {})))


def by_binomial_theorem(node: sp.Sum, context: Context) -> Proof | None:
    """Prove the sum of a polynomial times C(n, k) x^k y^(n-k), for k up to a whole n ≥ 0.

    From k = 0, with the polynomial k (k - 1) ... (k - r + 1), it is
    n (n - 1) ... (n - r + 1) x^r (x + y)^(n-r).

    >>> k, n = sp.Symbol("k", integer=True), sp.Symbol("n", integer=True, positive=True)
    >>> by_binomial_theorem(sp.Sum(sp.binomial(n, k), (k, 0, n)), Context()).claim.right
    2**n
    """
    body, k, low, n = operands(node)
    factors = _Factors.of(body, k, context)
    forms = sp.binomial(n, k), 1 / (sp.factorial(k) * sp.factorial(n - k))
    if factors.rest not in forms or low not in (0, 1) or not context.implies(relation(n, ">=")):
        return None
    c, x, y = sp.S.One if factors.rest == forms[0] else 1 / sp.factorial(n), sp.S.One, sp.S.One
    for base, step, start in factors.powers:
        if step.is_negative:
            c, y = c * base ** sp.expand(start + step * n), y * base**-step
        else:
            c, x = c * base**start, x * base**step
    terms = (a * sp.ff(n, r) * x**r * (x + y) ** (n - r) for r, a in factors.falling(k))
    value = c * (sp.Add(*terms) - low * factors.polynomial.xreplace({k: sp.S.Zero}) * y**n)
    require_defined(sp.Tuple(c, x, y, value), context)
    return by("the binomial theorem", relation(node, "==", value))


def by_power_series(node: sp.Sum, context: Context) -> Proof | None:
    """Prove the logarithmic series, or the binomial series.

    From k = 1, the sum of z^k / k is -ln(1 - z) for -1 ≤ z < 1. From k = 0, that of
    C(k + s, k) z^k is (1 - z)^-(s+1) for |z| < 1 and s > -1.

    >>> k = sp.Symbol("k", integer=True)
    >>> by_power_series(sp.Sum((-1) ** k / k, (k, 1, sp.oo)), Context()).claim.right
    -log(2)
    """
    body, k, low, high = operands(node)
    factors = _Factors.of(body, k, context)
    if high is not sp.oo or factors.polynomial.has(k):
        return None
    c, z = factors.geometric(context)
    c, rest = c * factors.polynomial, factors.rest
    if (shift := 1 / rest - k).is_Integer and low + shift == 1:
        if context.implies(relation(z, ">=", -1) & relation(z, "<", 1)):
            require_defined(z**-shift, context)
            return by("the logarithmic series", relation(node, "==", -c * sp.log(1 - z) / z**shift))
    if isinstance(rest, sp.binomial) and low == 0 and not (s := rest.args[0] - k).has(k):
        fits = rest.args[1] == k or (rest.args[1] == s and s.is_integer)
        if fits and context.implies(relation(z**2, "<", 1) & relation(s, ">", -1)):
            return by("the binomial series", relation(node, "==", c * (1 - z) ** (-s - 1)))
    return None


def by_partial_fractions(node: sp.Sum, context: Context) -> Proof | None:
    """Prove an endless sum of a rational function of k, perhaps with alternating signs.

    From k = 0, the sum of 1/(k + a)^m is Hurwitz's ζ(m, a) for m > 1. That of Σ c/(k + a), with
    Σ c = 0, is -Σ c ψ(a), where ψ is the digamma function. Terms of order 1/k or more, and of one
    sign, diverge. Alternating terms that tend to 0 may be taken in pairs.

    >>> k = sp.Symbol("k", integer=True)
    >>> by_partial_fractions(sp.Sum(1 / k**2, (k, 1, sp.oo)), Context()).claim.right
    pi**2/6
    """
    body, k, low, high = operands(node)
    factor, term = sp.factor(substituted(body, {k: k + low})).as_independent(k, as_Add=False)
    size = sp.powsimp(term * (-1) ** k).xreplace({(-1) ** (2 * k): sp.S.One})
    alternating = size.is_rational_function(k)
    term = size if alternating else term
    if high is not sp.oo or term.free_symbols != {k} or not term.is_rational_function(k):
        return None
    top, bottom = (sp.Poly(side, k) for side in sp.fraction(sp.cancel(term)))
    if alternating:
        if top.degree() >= bottom.degree():
            return None
        term = term.xreplace({k: 2 * k}) - term.xreplace({k: 2 * k + 1})
    elif top.degree() >= bottom.degree() - 1:
        sign = sign_of(factor * top.LC() / bottom.LC(), context)
        return by("the harmonic series", relation(node, "==", sign * sp.oo if sign else 0))
    value = attempt(_rational_series, term, k)
    if value is None or not all(isinstance(f, sp.log) for f in value.atoms(sp.Function)):
        return None
    return by("partial fractions", relation(node, "==", factor * value))


def _rational_series(term: Term, k: sp.Symbol) -> Term | None:
    total = sp.S.Zero
    for part in sp.Add.make_args(sp.apart(term, k)):
        top, bottom = sp.fraction(sp.together(part))
        scale, roots = sp.Poly(bottom, k).LC(), sp.roots(bottom, k)
        if top.has(k) or len(roots) != 1 or not next(iter(roots)).is_Rational:
            return None
        ((root, order),) = roots.items()
        steps, a = divmod(-root, 1) if root.q > 1 else (-root - 1, sp.S.One)
        if abs(steps) > 200:
            return None
        if order > 1 and a.q > 2:
            return None
        whole = -sp.digamma(a) if order == 1 else sp.zeta(order) * (a.q**order - a.q + 1)
        head = sum(sp.sign(steps) / (j + a) ** order for j in range(min(steps, 0), max(steps, 0)))
        total += top / scale * (sp.expand_func(whole) - head)
    return sp.expand(total)
