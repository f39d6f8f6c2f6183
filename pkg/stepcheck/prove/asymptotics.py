"""Expansions as t grows without bound: a few terms, and a proved bound on what is left."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cmp_to_key

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.terms import Term, Unsupported
from stepcheck.prove.cases import sign_of

#: (a, b) stands for t^a (ln t)^b, which grows without bound. A greater pair grows faster.
Growth = tuple[Term, Term]
LOG: Growth = (sp.S.Zero, sp.S.One)
#: Two pairs have other meanings: ln ln t, and some function that grows more slowly than any other.
LOG_LOG: Growth = (sp.S.Zero, sp.S.Zero)
SLOW: Growth = (sp.S.NegativeOne, sp.S.Zero)


class TooShort(Unsupported):
    """The terms that are known cancel, or are no larger than the remainder."""


@dataclass(frozen=True)
class Scale:
    """The positive function exp(r₁ g₁ + r₂ g₂ + ...), with a constant rate r for each growth g."""

    rates: frozenset[tuple[Growth, Term]] = frozenset()

    @classmethod
    def of(cls, rates: Mapping[Growth, Term | int]) -> Scale:
        expanded = ((growth, sp.expand_mul(rate)) for growth, rate in rates.items())
        return cls(frozenset((growth, rate) for growth, rate in expanded if rate != 0))

    def __mul__(self, other: Scale) -> Scale:
        ours, theirs = dict(self.rates), dict(other.rates)
        return Scale.of({g: ours.get(g, 0) + theirs.get(g, 0) for g in ours | theirs})

    def __pow__(self, power: Term | int) -> Scale:
        return Scale.of({growth: rate * power for growth, rate in self.rates})


ONE = Scale()


@dataclass(frozen=True)
class Expansion:
    """Σ c m + O(e₁) + O(e₂) + ..., for all large t. A coefficient c may turn out to be zero."""

    terms: Mapping[Scale, Term] = field(default_factory=dict)
    errors: tuple[Scale, ...] = ()

    @classmethod
    def of(cls, terms: Iterable[tuple[Scale, Term]], errors: Iterable[Scale] = ()) -> Expansion:
        """Gather like terms, and drop those that a remainder plainly covers."""
        bounds = list(dict.fromkeys(errors))
        bounds = [e for e in bounds if not any(e != f and _is_within(e, f) for f in bounds)]
        total: dict[Scale, Term] = {}
        for scale, coefficient in terms:
            total[scale] = total.get(scale, 0) + coefficient
        kept = {
            m: c for m, c in total.items() if c != 0 and not any(_is_within(m, e) for e in bounds)
        }
        if len(kept) + len(bounds) > 200:
            raise Unsupported("the expansion has too many terms")
        return cls(kept, tuple(bounds))

    @property
    def scales(self) -> list[Scale]:
        return [*self.terms, *self.errors]

    def __add__(self, other: Expansion) -> Expansion:
        return Expansion.of([*self.terms.items(), *other.terms.items()], self.errors + other.errors)

    def __mul__(self, other: Expansion) -> Expansion:
        terms = ((m * n, c * d) for m, c in self.terms.items() for n, d in other.terms.items())
        errors = [e * m for e in self.errors for m in other.scales]
        return Expansion.of(terms, errors + [e * m for e in other.errors for m in self.terms])


def single(coefficient: Term | int, scale: Scale = ONE) -> Expansion:
    """Return c m, exactly."""
    return Expansion.of([(scale, sp.S(coefficient))])


def big_o(*scales: Scale) -> Expansion:
    """Return something that is at most a constant times these scales."""
    return Expansion.of([], scales)


def _is_within(scale: Scale, bound: Scale) -> bool:
    """Say whether plain numbers show that a scale is at most another."""
    rates = (scale * bound**-1).rates
    if not all(number.is_Rational for growth, _ in rates for number in growth):
        return False
    top = max(rates, default=(LOG, sp.S.NegativeOne))[1]
    return bool(top.is_Rational and top < 0)


class Order:
    """Compares scales under some conditions. Where they don't settle a sign, it asks for cases."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def sign(self, constant: Term) -> int:
        return sign_of(sp.S(constant), self.context)

    def _faster(self, one: Growth, other: Growth) -> int:
        return self.sign(one[0] - other[0]) or self.sign(one[1] - other[1])

    def leading_rate(self, scale: Scale) -> tuple[Growth, int]:
        """Return the fastest growth whose rate is not zero, and the sign of that rate."""
        rates = sorted(scale.rates, key=sp.default_sort_key)
        while rates:
            top = max((growth for growth, _ in rates), key=cmp_to_key(self._faster))
            tied = [pair for pair in rates if not self._faster(pair[0], top)]
            if sign := self.sign(sp.Add(*(rate for _, rate in tied))):
                return top, sign
            rates = [pair for pair in rates if pair not in tied]
        return SLOW, 0

    def compare(self, one: Scale, other: Scale = ONE) -> int:
        """Return 1 if one / other grows without bound, -1 if it tends to 0, and 0 if it is 1."""
        return self.leading_rate(one * other**-1)[1]

    def leading(self, e: Expansion) -> tuple[Term, Scale, Expansion]:
        """Write e as c m (1 + ε), where c ≠ 0 and ε tends to 0. If e is exactly 0, so is c."""
        terms = dict(e.terms)
        while terms:
            top = max(terms, key=cmp_to_key(self.compare))
            if any(self.compare(error, top) >= 0 for error in e.errors):
                break
            tied = [scale for scale in terms if not self.compare(scale, top)]
            coefficient = sp.factor_terms(sp.Add(*(terms.pop(scale) for scale in tied)))
            if self.sign(coefficient):
                return (
                    coefficient,
                    top,
                    Expansion(terms, e.errors) * single(1 / coefficient, top**-1),
                )
        if e.errors:
            raise TooShort
        return sp.S.Zero, ONE, Expansion()

    def parts(self, e: Expansion) -> tuple[Expansion, Term, Expansion]:
        """Write e as what may be large, a constant, and what tends to 0."""
        sizes = {scale: self.compare(scale) for scale in e.scales}
        constant = sp.Add(*(c for m, c in e.terms.items() if not sizes[m]))
        large = {m: c for m, c in e.terms.items() if sizes[m] > 0}
        small = {m: c for m, c in e.terms.items() if sizes[m] < 0}
        unknown = tuple(m for m in e.errors if sizes[m] >= 0)
        vanishing = tuple(m for m in e.errors if sizes[m] < 0)
        return Expansion(large, unknown), constant, Expansion(small, vanishing)

    def limit(self, e: Expansion) -> Term:
        """Return the limit of e, which may be infinite."""
        large, constant, _ = self.parts(e)
        sign = self.sign(self.leading(large)[0])
        return sign * sp.oo if sign else constant
