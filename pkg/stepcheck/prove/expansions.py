"""The expansion of a term as t grows, by Taylor's theorem and a few standard asymptotic laws."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import differentiated, needs_of, substituted
from stepcheck.formulas.functions import (
    KINKS,
    SIGNS,
    Abstract,
    Distribution,
    Leftover,
    Mean,
    cases,
    through_others,
)
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.terms import Formula, Held, Term, Unsupported, applied
from stepcheck.prove.asymptotics import (
    LOG,
    LOG_LOG,
    ONE,
    SLOW,
    Expansion,
    Order,
    Scale,
    TooShort,
    big_o,
    single,
)
from stepcheck.prove.cases import require_defined

_SMOOTH = (sp.sin, sp.cos, sp.atan, sp.asin, sp.erf, sp.erfinv, sp.factorial, Abstract)
_VANISHING = big_o(Scale.of({SLOW: -1}))


class Expander(Order):
    """Expands terms in t, with ``length`` terms of each series.

    An expansion is returned only if the term is defined for all large t.
    """

    def __init__(self, context: Context, t: sp.Symbol, length: int) -> None:
        super().__init__(context)
        self.t, self.length = t, length
        self._known: dict[Term, Expansion] = {t: single(1, Scale.of({LOG: 1}))}

    def __call__(self, term: Term) -> Expansion:
        if term not in self._known:
            self._known[term] = self._expanded(term)
        return self._known[term]

    def holds(self, condition: Formula) -> bool:
        """Return the truth that a condition has for all large t."""
        if condition.is_Relational:
            coefficient = self.leading(self(condition.lhs - condition.rhs))[0]
            return self.sign(coefficient) in SIGNS[condition.rel_op]
        if isinstance(condition, sp.And | sp.Or):
            return (all if condition.func is sp.And else any)(map(self.holds, condition.args))
        return self.holds(condition.to_nnf(simplify=False)) if condition.args else bool(condition)

    def _expanded(self, node: Term) -> Expansion:
        if self.t not in node.free_symbols:
            return single(node)
        if node.is_Add or node.is_Mul:
            return reduce(add if node.is_Add else mul, map(self, node.args))
        if node.is_Pow:
            return self._power(*node.args)
        if isinstance(node, Held):
            return self(node.args[0])
        if (other := through_others(node)) is not None:
            return self(other)
        if isinstance(node, sp.exp | sp.log):
            return (self._exp if node.func is sp.exp else self._log)(self(node.args[0]))
        if isinstance(node, sp.floor):
            return self._floor(node.args[0])
        if isinstance(node, KINKS):
            for value, condition in cases(node):
                if self.holds(condition):
                    return self(value)
        if isinstance(node, sp.binomial):
            n, k = node.args
            if all(self.holds(sp.Ge(each, 0, evaluate=False)) for each in (k, n - k)):
                return self(sp.factorial(n) / sp.factorial(k) / sp.factorial(n - k))
        if isinstance(node, (*_SMOOTH, Distribution, Leftover)) and not node.has(*OPERATORS):
            if not any(other.has(self.t) for other in node.args[1:]):
                return self._call(node)
        raise Unsupported(f"no expansion of {node.func} is known")

    def _series(self, coefficient: Callable[[int], Term], small: Expansion) -> Expansion:
        """Taylor: f(ε) = a₀ + a₁ ε + ... + O(εⁿ) as ε tends to 0, if f is smooth near 0."""
        total, power = big_o(*(scale**self.length for scale in small.scales)), single(1)
        for n in range(self.length):
            total, power = total + single(coefficient(n)) * power, power * small
        return total

    def _power(self, base: Term, exponent: Term) -> Expansion:
        """(c m (1 + ε))^p = c^p m^p (1 + ε)^p, and b^u = exp(u ln b) for b > 0."""
        if exponent.is_Integer and 0 < exponent <= 8:
            return reduce(mul, [self(base)] * exponent)
        coefficient, scale, small = self.leading(self(base))
        sign = self.sign(coefficient)
        if not sign and self.holds(sp.Ge(exponent, 0, evaluate=False)):
            return single(int(not self.holds(sp.Gt(exponent, 0, evaluate=False))))
        if not sign or (sign < 0 and not exponent.is_integer):
            raise Unsupported("a power is undefined near the limit")
        if exponent.has(self.t):
            size = self._exp(self(exponent) * self._log(self(sign * base)))
            return size if sign > 0 else big_o(*size.scales)
        binomial = self._series(lambda n: sp.ff(exponent, n) / sp.factorial(n), small)
        return single(applied(sp.Pow, [coefficient, exponent]), scale**exponent) * binomial

    def _exp(self, u: Expansion) -> Expansion:
        """exp(large + c + ε) = exp(large) e^c exp(ε), where the first factor is a scale."""
        large, constant, small = self.parts(u)
        rates: dict[tuple[Term, Term], Term] = {}
        for scale, coefficient in large.terms.items():
            if (growth := _as_growth(scale)) is not None:
                rates[growth] = coefficient
        if large.errors or len(rates) < len(large.terms):
            return self._exp_bound(large)
        series = self._series(lambda n: 1 / sp.factorial(n), small)
        return single(applied(sp.exp, [constant]), Scale.of(rates)) * series

    def _exp_bound(self, large: Expansion) -> Expansion:
        """If u ~ -c m with c > 0, then exp(u) = O(exp(-c m / 2)). If m is past t², so is -u."""
        coefficient, scale, _ = self.leading(large)
        if self.sign(coefficient) < 0:
            if (growth := _as_growth(scale)) is not None:
                return big_o(Scale.of({growth: coefficient / 2}))
            if self.compare(scale, Scale.of({LOG: 2})) > 0:
                return big_o(Scale.of({(sp.S(2), sp.S.Zero): -1}))
        raise TooShort

    def _log(self, u: Expansion) -> Expansion:
        """ln(c m (1 + ε)) = ln c + ln m + ln(1 + ε), for c > 0. And ln ln t = O(√(ln t))."""
        coefficient, scale, small = self.leading(u)
        if self.sign(coefficient) <= 0 or SLOW in dict(scale.rates):
            raise Unsupported("a logarithm is undefined near the limit")
        total = self._series(lambda n: sp.Rational((-1) ** (n + 1), n) if n else sp.S.Zero, small)
        for growth, rate in sorted(scale.rates, key=sp.default_sort_key):
            if growth == LOG_LOG:
                total += big_o(Scale.of({LOG_LOG: sp.S.Half}))
            else:
                total += single(rate, Scale.of({LOG: growth[0], LOG_LOG: growth[1]}))
        return total + single(applied(sp.log, [coefficient]))

    def _floor(self, u: Term) -> Expansion:
        """⌊u⌋ = u + O(1). If u has a limit, then ⌊u⌋ is constant in the end."""
        if (limit := self.limit(self(u))).is_infinite:
            return self(u) + big_o(ONE)
        below = substituted(sp.floor(limit, evaluate=False), {})
        return single(below - int(not self.holds(sp.Ge(u, below, evaluate=False))))

    def _call(self, node: Term) -> Expansion:
        u = self(node.args[0])
        try:
            limit = self.limit(u)
        except TooShort:
            if not isinstance(node, sp.sin | sp.cos) or self.length < 4:
                raise
            return big_o(ONE)
        if limit.is_infinite:
            return self._far(node, 1 if limit is sp.oo else -1)
        if isinstance(node, Distribution | Leftover):  # continuous, but perhaps not smooth
            return single(node.func(limit, node.args[1])) + _VANISHING
        x = sp.Dummy("x", real=True)
        forms = [node.func(x, *node.args[1:])]
        for _ in range(self.length):
            forms.append(differentiated(forms[-1], x))
        if node.func is sp.factorial:
            if self.sign(limit + 1) <= 0:
                raise Unsupported("a factorial is undefined near the limit")
            return single(applied(sp.factorial, [limit])) + big_o(*self.parts(u)[2].scales)
        for need in (need for form in forms for need in needs_of(form, {x: limit})):
            if not self.holds(need):
                raise Unsupported("a function is not smooth at the limit")
        values = [substituted(form, {x: limit}) for form in forms]
        require_defined(sp.Tuple(*values), self.context)
        return self._series(lambda n: values[n] / sp.factorial(n), self.parts(u)[2])

    def _far(self, node: Term, way: int) -> Expansion:
        """The standard laws for an argument u that tends to way × ∞."""
        u = node.args[0]
        if isinstance(node, sp.sin | sp.cos):
            return big_o(ONE)
        if isinstance(node, sp.atan):  # arctan u + arctan(1/u) = ±π/2
            return self(way * sp.pi / 2 - sp.atan(1 / u))
        if isinstance(node, Distribution):
            return single(int(way > 0)) + _VANISHING
        if isinstance(node, Leftover):  # the mean is finite
            return self(int(way > 0) * (u - Mean(node.args[1]))) + _VANISHING
        cubed = big_o(*self(u**-3).scales)
        if isinstance(node, sp.erf):  # erf u = ±1 - exp(-u²) (1/u + O(1/u³)) / √π
            return single(way) + self(-sp.exp(-(u**2)) / sp.sqrt(sp.pi)) * (self(1 / u) + cubed)
        if isinstance(node, sp.factorial) and way > 0:  # Stirling's series
            main = (u + sp.S.Half) * sp.log(u) - u + sp.log(2 * sp.pi) / 2 + 1 / (12 * u)
            return self._exp(self(main) + cubed)
        raise Unsupported(f"no law for {node.func} at infinity is known")


def _as_growth(scale: Scale) -> tuple[Term, Term] | None:
    """Return (a, b) if a scale is t^a (ln t)^b."""
    rates = dict(scale.rates)
    if not rates.keys() <= {LOG, LOG_LOG}:
        return None
    return rates.get(LOG, sp.S.Zero), rates.get(LOG_LOG, sp.S.Zero)
