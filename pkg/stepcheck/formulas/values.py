"""Values at a point, in exact fractions or in intervals that surely hold them.

Every witness is confirmed here, and nothing here asks the solver.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

import sympy as sp
from mpmath import iv, mp

from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.terms import TooLarge, Unsupported

#: The signs of left minus right for which each relation holds.
SIGNS = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}}
_MONOTONE: tuple[Any, ...] = (
    sp.erf,
    sp.erfc,
    sp.atan,
    sp.asin,
    sp.acos,
    sp.sinh,
    sp.tanh,
    sp.asinh,
    sp.acosh,
)
_MONOTONE += (sp.atanh, sp.LambertW, sp.erfinv)
_THROUGH_OTHERS: dict[Any, Any] = {
    sp.cosh: lambda x: (sp.exp(x) + sp.exp(-x)) / 2,
    sp.sech: lambda x: 1 / sp.cosh(x),
    sp.csch: lambda x: 1 / sp.sinh(x),
    sp.coth: lambda x: 1 / sp.tanh(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.Mod: lambda x, y: x - y * sp.floor(x / y),
}
_MOST_TERMS, _MOST_BITS, _STRIPS = 2000, 200_000, 128


class Unsure(ArithmeticError):
    """A value is undefined, out of reach, or too near an edge for this precision."""


def through_others(node: Any) -> Any:
    """Write a function by the more basic ones, or return None if it is basic itself."""
    rule = _THROUGH_OTHERS.get(node.func)
    return rule(*node.args) if rule else None


class Point:
    """An exact value for each symbol."""

    def __init__(self, values: Mapping[Any, Any], digits: int = 30) -> None:
        self.values, self.digits = dict(values), digits
        self._known: dict[Any, Any] = {}

    def shows(self, condition: Any) -> bool:
        """Say whether a condition is certainly true here."""
        if isinstance(condition, sp.And):
            return all(map(self.shows, condition.args))
        if isinstance(condition, sp.Or):
            return any(map(self.shows, condition.args))
        if condition.is_Relational:
            wanted = SIGNS[condition.rel_op]
            return self.sign(condition.lhs, condition.rhs, ties=0 in wanted) in wanted
        if condition.args:
            return self.shows(condition.to_nnf(simplify=False))
        return condition is sp.true

    def sign(self, left: Any, right: Any = sp.S.Zero, *, ties: bool = True) -> int | None:
        """Return the sign of ``left - right``, or None if it can't be told."""
        for point in (self, Point(self.values, 300))[: 1 + ties]:
            try:
                low, high = ends(_add(point.value(left), -point.value(right)))
            except Unsure:
                low, high = -math.inf, math.inf
            if low > 0 or high < 0 or low == high:
                return (low > 0) - (high < 0)
        if ties and high - low < 1e-200:
            with suppress(Unsupported, TooLarge):
                if _vanishes(self.exactly(left) - self.exactly(right)):
                    return 0
        return None

    def exactly(self, expression: Any) -> Any:
        """Return the value as a sympy number."""
        return Evaluation()(expression, self.values)

    def roughly(self, expression: Any) -> Any:
        """Return the value as an mpmath float."""
        return mp.mpf(_interval(self.value(expression)).mid)

    def value(self, node: Any) -> Any:
        """Return a `Fraction` or an mpmath interval, or raise `Unsure`."""
        if node.is_Rational:
            return Fraction(node.p, node.q)
        if node not in self._known:
            iv.dps = self.digits
            try:
                value = self._computed(node)
            except (ValueError, ZeroDivisionError, OverflowError, TypeError) as error:
                raise Unsure from error
            if not isinstance(value, Fraction):
                if not (isinstance(value, iv.mpf) and all(map(mp.isfinite, ends(value)))):
                    raise Unsure
            self._known[node] = value
        return self._known[node]

    def _computed(self, node: Any) -> Any:
        if node.is_Symbol and node in self.values:
            value = self.values[node]
            return self.value(value) if isinstance(value, sp.Basic) else value
        if node.is_number and (not node.args or isinstance(node, sp.CRootOf)):
            return self._around(node.evalf(self.digits + 10))
        if isinstance(node, sp.Piecewise):
            for branch, condition in node.args:
                if self.shows(condition):
                    return self.value(branch)
                if not self.shows(~condition):
                    break
            raise Unsure
        if isinstance(node, sp.Sum | sp.Product | sp.Integral):
            return self._operator(node)
        if (other := through_others(node)) is not None:
            return self.value(other)
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.is_Function):
            raise Unsure
        arguments = [self.value(argument) for argument in node.args]
        if node.is_Add or node.is_Mul:
            return (_add if node.is_Add else _multiply)(*arguments)
        return _power(*arguments) if node.is_Pow else self._function(node.func, arguments)

    def _function(self, function: Any, arguments: list[Any]) -> Any:
        plain = all(isinstance(argument, Fraction) for argument in arguments)
        if function in (sp.Max, sp.Min):
            pick = max if function is sp.Max else min
            if plain:
                return pick(arguments)
            lows, highs = zip(*(ends(_interval(each)) for each in arguments), strict=True)
            return iv.mpf([pick(lows), pick(highs)])
        x = arguments[0]
        low, high = ends(x)
        if function is sp.Abs:
            return abs(x)
        if function in (sp.floor, sp.ceiling, sp.sign, sp.Heaviside):
            steps = {function(sp.Rational(*_ratio(end)), *arguments[1:]) for end in (low, high)}
            if len(steps) > 1:
                raise Unsure
            return self.value(steps.pop())
        counting = function in (sp.factorial, sp.gamma, sp.binomial, sp.harmonic)
        if function is not sp.log and max(high, -low) > (_MOST_TERMS if counting else 1e15):
            raise Unsure
        if plain and (counting or x in (0, 1)):
            if (exact := function(*map(sp.Rational, arguments))).is_Rational:
                return self.value(exact)
        if function in (sp.exp, sp.log, sp.sin, sp.cos, sp.tan):
            return getattr(iv, function.__name__)(_interval(x))
        if not plain and not (function in _MONOTONE and len(arguments) == 1):
            raise Unsure
        rest = map(sp.Rational, arguments[1:])
        calls = [function(sp.Rational(*_ratio(end)), *rest, evaluate=False) for end in {low, high}]
        return self._around(*(call.evalf(self.digits + 10) for call in calls))

    def _around(self, *floats: Any) -> Any:
        """Enclose values that were computed with ten digits to spare."""
        if not all(each.is_Float or each.is_zero for each in floats):
            raise Unsure
        slack = 1 + iv.mpf([-1, 1]) / 10**self.digits
        return iv.mpf([mp.make_mpf(sp.Float(f(floats))._mpf_) for f in (min, max)]) * slack

    def _operator(self, node: Any) -> Any:
        """Add up a finite sum, or bound an integral by strips."""
        *inner, (x, low, high) = node.limits
        body = node.func(node.function, *inner) if inner else node.function
        low, high = self.value(low), self.value(high)

        def at(value: Any) -> Any:
            return Point({**self.values, x: value}, self.digits).value(body)

        if isinstance(node, sp.Integral):
            if self.digits > 30 or body.has(sp.Integral):
                raise Unsure
            start, width = _interval(low), _interval(_add(high, -low)) / _STRIPS
            strips = (at(start + width * iv.mpf([i, i + 1])) for i in range(_STRIPS))
            return _multiply(width, _add(*strips))
        whole = all(isinstance(end, Fraction) and end.denominator == 1 for end in (low, high))
        if not whole or not -1 <= high - low < _MOST_TERMS:
            raise Unsure
        terms = [at(Fraction(k)) for k in range(int(low), int(high) + 1)]
        return (_add if isinstance(node, sp.Sum) else _multiply)(*terms)


def _vanishes(number: Any) -> bool:
    if sp.expand(number) == 0:
        return True
    if number.is_algebraic or not number.atoms(sp.Function, sp.NumberSymbol):
        with suppress(NotImplementedError, sp.polys.polyerrors.NotAlgebraic):
            return bool(sp.minimal_polynomial(number).is_Symbol)
    tail = any(abs(call.args[0]) > 15 for call in number.atoms(sp.exp, sp.erf, sp.erfc))
    return not tail and sp.simplify(number) == 0


def ends(value: Any) -> tuple[Any, Any]:
    """Return the least and the greatest number that a value may be."""
    if isinstance(value, Fraction):
        return value, value
    low, high = value._mpi_
    return mp.make_mpf(low), mp.make_mpf(high)


def bounds(constant: Any, digits: int = 12) -> tuple[Any, Any]:
    """Return two short fractions between which a constant lies."""
    low, high = (Fraction(*_ratio(end)) for end in ends(Point({}).value(constant)))
    scale = 10**digits
    return sp.Rational(math.floor(low * scale), scale), sp.Rational(math.ceil(high * scale), scale)


def _ratio(number: Any) -> tuple[int, int]:
    if isinstance(number, Fraction):
        return number.as_integer_ratio()
    negative, mantissa, exponent, _ = number._mpf_
    if abs(exponent) > _MOST_BITS:
        raise Unsure
    return (Fraction(int(mantissa) * (-1) ** negative) * Fraction(2) ** exponent).as_integer_ratio()


def _interval(value: Any) -> Any:
    return iv.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value


def _add(*terms: Any) -> Any:
    exact = sum((term for term in terms if isinstance(term, Fraction)), Fraction(0))
    others = [term for term in terms if not isinstance(term, Fraction)]
    return sum(others, _interval(exact)) if others else exact


def _multiply(*factors: Any) -> Any:
    exact = math.prod((f for f in factors if isinstance(f, Fraction)), start=Fraction(1))
    others = [factor for factor in factors if not isinstance(factor, Fraction)]
    return math.prod(others, start=_interval(exact)) if others and exact else exact


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, Fraction):
        if isinstance(base, Fraction) and (base >= 0 or exponent.denominator == 1):
            size = max(abs(base.numerator), base.denominator).bit_length()
            if size * abs(exponent) < _MOST_BITS and exponent.denominator < 100:
                parts = (abs(base.numerator), base.denominator)
                top, bottom = (sp.integer_nthroot(part, exponent.denominator) for part in parts)
                if top[1] and bottom[1]:
                    root = Fraction(int(top[0]), int(bottom[0]))
                    return (root if base > 0 else -root) ** exponent.numerator
        if exponent.denominator == 1 and abs(exponent) < 1e15:
            return _interval(base) ** exponent.numerator
        if exponent == Fraction(1, 2):
            return iv.sqrt(_interval(base))
    if ends(base) == (0, 0) and ends(exponent)[0] > 0:
        return Fraction(0)
    logarithm = _interval(exponent) * iv.log(_interval(base))
    if ends(abs(logarithm))[1] > 1e15:
        raise Unsure
    return iv.exp(logarithm)
