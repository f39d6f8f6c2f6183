"""Arithmetic on exact fractions, and on intervals that are rounded outward.

mpmath rounds its sums, products, whole powers and square roots outward. Its other functions are
only accurate to about the last bit, so each of their results is widened. An interval of no width
is therefore an exact value.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from mpmath import iv, mp

#: A `Fraction`, or an mpmath interval at the precision ``iv.dps``.
Enclosure: TypeAlias = Any
_MOST_BITS, _LARGEST = 200_000, 1e15


class Unsure(ArithmeticError):
    """A value is undefined, out of reach, or too near an edge for this precision."""


def ends(value: Enclosure) -> tuple[Any, Any]:
    """Return the least and the greatest number that a value may be."""
    if isinstance(value, Fraction):
        return value, value
    low, high = value._mpi_
    return mp.make_mpf(low), mp.make_mpf(high)


def exact_ends(value: Enclosure) -> tuple[Fraction, Fraction]:
    """Return the two ends as fractions."""
    low, high = map(_fraction, ends(value))
    return low, high


def _fraction(number: Any) -> Fraction:
    if isinstance(number, Fraction):
        return number
    negative, mantissa, exponent, _ = number._mpf_
    if abs(exponent) > _MOST_BITS or not mp.isfinite(number):
        raise Unsure
    return Fraction(int(mantissa) * (-1) ** negative) * Fraction(2) ** exponent


def interval(value: Enclosure) -> Enclosure:
    """Return a value as an interval, even if it is exact."""
    return iv.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value


def widened(value: Enclosure) -> Enclosure:
    """Allow for an error in the last eight bits."""
    return value * (1 + iv.mpf([-1, 1]) / 2 ** (iv.prec - 8))


def total(*terms: Enclosure) -> Enclosure:
    """Add."""
    exact = sum((term for term in terms if isinstance(term, Fraction)), Fraction(0))
    others = [term for term in terms if not isinstance(term, Fraction)]
    return sum(others, interval(exact)) if others else exact


def product(*factors: Enclosure) -> Enclosure:
    """Multiply."""
    exact = math.prod((f for f in factors if isinstance(f, Fraction)), start=Fraction(1))
    others = [factor for factor in factors if not isinstance(factor, Fraction)]
    return math.prod(others, start=interval(exact)) if others and exact else exact


def power(base: Enclosure, exponent: Enclosure) -> Enclosure:
    """Raise to a power. A negative base needs a whole exponent."""
    low, high = ends(base)
    if low <= 0 <= high and ends(exponent)[0] < 0:
        raise Unsure
    if isinstance(exponent, Fraction):
        if isinstance(base, Fraction) and (base >= 0 or exponent.denominator == 1):
            size = max(abs(base.numerator), base.denominator).bit_length()
            if size * abs(exponent) < _MOST_BITS and exponent.denominator < 100:
                parts = (abs(base.numerator), base.denominator)
                top, bottom = (sp.integer_nthroot(part, exponent.denominator) for part in parts)
                if top[1] and bottom[1]:
                    root = Fraction(int(top[0]), int(bottom[0]))
                    return (root if base > 0 else -root) ** exponent.numerator
        if exponent.denominator == 1 and abs(exponent) < _LARGEST:
            return interval(base) ** exponent.numerator
        if exponent == Fraction(1, 2):
            return _sqrt(interval(base))
    if low == high == 0 and ends(exponent)[0] > 0:
        return Fraction(0)
    return _exp(interval(exponent) * _log(interval(base)))


def _sqrt(x: Enclosure) -> Enclosure:
    if ends(x)[0] < 0:
        raise Unsure
    return iv.sqrt(x)


def _log(x: Enclosure) -> Enclosure:
    if ends(x)[0] <= 0:
        raise Unsure
    return widened(iv.log(x))


def _moderate(x: Enclosure) -> Enclosure:
    if ends(abs(x))[1] > _LARGEST:
        raise Unsure
    return x


def _exp(x: Enclosure) -> Enclosure:
    return widened(iv.exp(_moderate(x)))


def _monotone(function: Callable[[Any], Any]) -> Callable[[Enclosure], Enclosure]:
    """Enclose a monotone function by its values at the ends, which are exact binary numbers."""

    def enclosed(x: Enclosure) -> Enclosure:
        with mp.workprec(2 * iv.prec):
            values = sorted(function(end) for end in ends(_moderate(x)))
        return widened(iv.mpf(values))

    return enclosed


def _inverse(guess: Callable[[Any], Any], rising: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Enclose the inverse of a rising function, and confirm both ends by that function."""

    def enclosed(y: Enclosure) -> Enclosure:
        with mp.workprec(2 * iv.prec):
            guesses = [guess(end) for end in ends(y)]
        if not all(isinstance(each, mp.mpf) and mp.isfinite(each) for each in guesses):
            raise Unsure
        x = iv.mpf(sorted(guesses)) * (1 + iv.mpf([-1, 1]) / 2 ** (iv.prec * 2 // 3))
        if not ends(rising(x.a))[1] <= ends(y)[0] <= ends(y)[1] <= ends(rising(x.b))[0]:
            raise Unsure
        return x

    return enclosed


def _asin(x: Enclosure) -> Enclosure:
    return 2 * _monotone(mp.atan)(x / (1 + _sqrt(1 - x**2)))


#: The functions of one argument, on intervals.
FUNCTIONS: dict[Any, Callable[[Enclosure], Enclosure]] = {
    sp.exp: _exp,
    sp.log: _log,
    sp.sin: lambda x: widened(iv.sin(_moderate(x))),
    sp.cos: lambda x: widened(iv.cos(_moderate(x))),
    sp.atan: _monotone(mp.atan),
    sp.asin: _asin,
    sp.erf: _monotone(mp.erf),
    sp.erfc: _monotone(mp.erfc),
    sp.erfinv: _inverse(mp.erfinv, _monotone(mp.erf)),
    sp.LambertW: _inverse(mp.lambertw, lambda x: x * _exp(x)),
}
