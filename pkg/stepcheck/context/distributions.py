"""The axioms that z3 is told about an unknown law, whose support runs from a to b.

F is its distribution function, f its density, m its mean, and L(x) the mean of max(x - D, 0).
"""

from collections.abc import Iterator
from itertools import permutations

import sympy as sp

from stepcheck.context.solver import both, either, same, when
from stepcheck.context.translation import Translation
from stepcheck.formulas.binders import Random
from stepcheck.formulas.functions import Density, Distribution, Leftover, Mean, OfLaw, Quantile
from stepcheck.formulas.operators import finite
from stepcheck.formulas.terms import Term, relation


def laws_of_distributions(t: Translation) -> Iterator[str]:
    """Yield the laws for each random name that the translation holds."""
    calls = [atom.meaning for atom in t.atoms.values() if isinstance(atom.meaning, OfLaw | Mean)]
    for name in dict.fromkeys(call.args[-1] for call in calls):
        law = _Law(t, name)
        yield when(law.is_proper, *law.all([call for call in calls if call.args[-1] == name]))


class _Law:
    def __init__(self, t: Translation, name: Random) -> None:
        self.t, self.name = t, name
        self.a, self.b = name.parameters
        ends = [t.term(end) for end in name.parameters if not end.is_infinite]
        self.is_proper = both(t.defined(*ends), self._is(self.a, "<", self.b))

    def _is(self, left: Term, sign: str, right: Term | int = 0) -> str:
        return self.t.formula(finite(relation(left, sign, right)))

    def _defined(self, *points: Term) -> str:
        return self.t.defined(*map(self.t.term, points))

    def all(self, calls: list[Term]) -> Iterator[str]:
        points: dict[Term, None] = {}
        for call in calls:
            if isinstance(call, Quantile):
                yield when(self._defined(call.args[0]), self._quantile(call))
            if isinstance(call, Density):
                yield when(self._defined(call.args[0]), *self._density(call))
            if isinstance(call, Quantile | Distribution | Leftover):
                points[call if isinstance(call, Quantile) else call.args[0]] = None
        for x in points:
            yield when(self._defined(x), *self._distribution(x))
        for x, y in permutations(points, 2):
            yield when(self._defined(x, y), *self._order(x, y))
        if any(isinstance(call, Leftover | Mean) for call in calls):
            yield from self._leftovers([c.args[0] for c in calls if isinstance(c, Leftover)])

    def _quantile(self, call: Quantile) -> str:
        """F(F⁻¹(p)) = p for 0 < p < 1."""
        p, undone = call.args[0], Distribution(call, self.name)
        return when(both(self._is(p, ">"), self._is(p, "<", 1)), self._is(undone, "==", p))

    def _density(self, call: Density) -> Iterator[str]:
        """f is never negative. It is positive inside the support, and zero outside."""
        x = call.args[0]
        yield self._is(call, ">=")
        yield when(both(self._is(x, ">", self.a), self._is(x, "<", self.b)), self._is(call, ">"))
        yield when(either(self._is(x, "<", self.a), self._is(x, ">", self.b)), self._is(call, "=="))

    def _distribution(self, x: Term) -> Iterator[str]:
        """0 ≤ F ≤ 1. F(x) = 0 just when x ≤ a, and F(x) = 1 just when x ≥ b."""
        value = Distribution(x, self.name)
        yield both(self._is(value, ">="), self._is(value, "<=", 1))
        yield same(self._is(value, "=="), self._is(x, "<=", self.a))
        yield same(self._is(value, "==", 1), self._is(x, ">=", self.b))

    def _order(self, x: Term, y: Term) -> Iterator[str]:
        """If x < y, then F(x) ≤ F(y), and strictly so if (x, y) meets the support."""
        values = Distribution(x, self.name), Distribution(y, self.name)
        meets = both(self._is(x, "<", y), self._is(x, "<", self.b), self._is(y, ">", self.a))
        yield when(self._is(x, "<=", y), self._is(values[0], "<=", values[1]))
        yield when(meets, self._is(values[0], "<", values[1]))

    def _leftovers(self, points: list[Term]) -> Iterator[str]:
        """a < m < b. L(x) ≥ 0, with equality just when x ≤ a; L(x) ≥ x - m, just when x ≥ b.

        L is convex with slope F: L(y) ≥ L(x) + F(x) (y - x), and strictly so if F(x) ≠ F(y).
        Since F rises, L(x) ≤ F(x) (x - a), and m - x + L(x) ≤ (1 - F(x)) (b - x). As the
        lower part of the law has a lower mean, x F(x) - L(x) ≤ m F(x).
        """
        mean = Mean(self.name)
        yield both(self._is(mean, ">", self.a), self._is(mean, "<", self.b))
        for x in points:
            left, share = Leftover(x, self.name), Distribution(x, self.name)
            facts = [self._is(left, ">="), self._is(left, ">=", x - mean)]
            facts.append(same(self._is(left, "=="), self._is(x, "<=", self.a)))
            facts.append(same(self._is(left, "==", x - mean), self._is(x, ">=", self.b)))
            facts.append(self._is(x * share - left, "<=", mean * share))
            if self.a is not -sp.oo:
                facts.append(self._is(left, "<=", share * (x - self.a)))
            if self.b is not sp.oo:
                facts.append(self._is(mean - x + left, "<=", (1 - share) * (self.b - x)))
            yield when(self._defined(x), *facts)
        for x, y in permutations(points, 2):
            shares = Distribution(x, self.name), Distribution(y, self.name)
            gap = Leftover(y, self.name) - Leftover(x, self.name) - shares[0] * (y - x)
            strict = same(self._is(gap, ">"), self._is(shares[0], "!=", shares[1]))
            yield when(self._defined(x, y), self._is(gap, ">="), strict)
