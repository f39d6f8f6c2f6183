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

from stepcheck.formulas import intervals
from stepcheck.formulas.clock import attempt, or_give_up
from stepcheck.formulas.functions import KINKS, SIGNS, Unknown, cases, through_others
from stepcheck.formulas.intervals import Enclosure, Unsure, ends, exact_ends, interval
from stepcheck.formulas.terms import Formula, Held, Term, applied, operands

_MOST_TERMS, _STRIPS = 2000, 128
_COUNTING = (sp.factorial, sp.gamma, sp.binomial, sp.harmonic)


class Point:
    """An exact value for each symbol."""

    def __init__(self, values: Mapping[Any, Any], digits: int = 30) -> None:
        self.values, self.digits = dict(values), digits
        self._known: dict[Term, Enclosure] = {}

    def shows(self, condition: Formula) -> bool:
        """Say whether a condition is certainly true here."""
        if isinstance(condition, sp.And):
            return all(map(self.shows, condition.args))
        if isinstance(condition, sp.Or):
            return any(map(self.shows, condition.args))
        if condition.is_Relational:
            wanted = SIGNS[condition.rel_op]
            return self.sign(condition.lhs, condition.rhs, ties=0 in wanted) in wanted
        if condition.args and (plainer := condition.to_nnf(simplify=False)) != condition:
            return self.shows(plainer)
        return condition is sp.true

    def sign(self, left: Term, right: Term = sp.S.Zero, *, ties: bool = True) -> int | None:
        """Return the sign of ``left - right``, or None if it can't be told.

        A tie is never read from digits: exact algebra must show it.
        """
        for point in (self, Point(self.values, 400))[: 1 + (ties or not self.values)]:
            try:
                low, high = ends(intervals.total(point.value(left), -point.value(right)))
            except Unsure:
                low, high = -math.inf, math.inf
            if low > 0 or high < 0 or low == high:
                return (low > 0) - (high < 0)
        if ties and high - low < 1e-200:
            with or_give_up(), suppress(Unsure):
                if _is_zero(self.exactly(left) - self.exactly(right)):
                    return 0
        return None

    def exactly(self, node: Term) -> Term:
        """Return the value as a sympy number. It must have been enclosed before."""
        if isinstance(value := self.value(node), Fraction):
            return sp.Rational(value)
        if node.is_Symbol:
            if not isinstance(self.values[node], sp.Basic):  # a strip of an integral
                raise Unsure
            return self.exactly(self.values[node])
        if isinstance(node, sp.NumberSymbol | sp.CRootOf):
            return node
        if isinstance(node, Held):
            return self.exactly(node.args[0])
        if isinstance(node, sp.Sum | sp.Product):
            body = operands(node)[0]
            terms = [point.exactly(body) for point in self._indices(node)]
            return sp.Add(*terms) if isinstance(node, sp.Sum) else sp.Mul(*terms)
        if isinstance(node, KINKS) and not isinstance(node, sp.Mod):
            return self.exactly(self._branch(node))
        return applied(node.func, [self.exactly(argument) for argument in node.args])

    def roughly(self, expression: Term) -> Any:
        """Return the value as an mpmath float."""
        return mp.mpf(interval(self.value(expression)).mid)

    def value(self, node: Term) -> Enclosure:
        """Return a `Fraction` or an mpmath interval, or raise `Unsure`."""
        if node.is_Rational:
            return Fraction(node.p, node.q)
        if node not in self._known:
            iv.dps = self.digits
            value = self._computed(node)
            if not isinstance(value, Fraction) and not all(map(mp.isfinite, ends(value))):
                raise Unsure
            self._known[node] = value
        iv.dps = self.digits
        return self._known[node]

    def _computed(self, node: Term) -> Enclosure:
        if node.is_Symbol and node in self.values:
            value = self.values[node]
            return self.value(value) if isinstance(value, sp.Basic) else value
        if isinstance(node, sp.NumberSymbol | sp.CRootOf):
            return self._evaluated(node)
        if isinstance(node, Held):
            return self.value(node.args[0])
        if isinstance(node, sp.Piecewise | sp.sign | sp.Heaviside):
            return self.value(self._branch(node))
        if isinstance(node, sp.floor):
            return self._floor(node.args[0])
        if isinstance(node, sp.Integral):
            return self._integral(node)
        if isinstance(node, sp.Sum | sp.Product):
            terms = [point.value(operands(node)[0]) for point in self._indices(node)]
            return (intervals.total if isinstance(node, sp.Sum) else intervals.product)(*terms)
        if node.func not in intervals.FUNCTIONS and (other := through_others(node)) is not None:
            return self.value(other)
        arithmetic = node.is_Add or node.is_Mul or node.is_Pow
        if isinstance(node, Unknown) or not (arithmetic or node.is_Function):
            raise Unsure
        arguments = [self.value(argument) for argument in node.args]
        if node.is_Add or node.is_Mul:
            return (intervals.total if node.is_Add else intervals.product)(*arguments)
        return intervals.power(*arguments) if node.is_Pow else self._call(node.func, arguments)

    def _branch(self, node: Term) -> Term:
        for value, condition in cases(node):
            if self.shows(condition):
                return value
            if not self.shows(~condition):
                break
        raise Unsure

    def _floor(self, argument: Term) -> Fraction:
        low, high = map(math.floor, exact_ends(self.value(argument)))
        if low == high:
            return Fraction(low)
        if high - low > 1 and self.digits < 400:
            return Point(self.values, 400)._floor(argument)
        if high - low > 1 or (side := self.sign(argument, sp.Integer(high))) is None:
            raise Unsure
        return Fraction(low if side < 0 else high)

    def _call(self, function: Any, arguments: list[Enclosure]) -> Enclosure:
        plain = all(isinstance(argument, Fraction) for argument in arguments)
        if function in (sp.Max, sp.Min):
            pick = max if function is sp.Max else min
            if plain:
                return pick(arguments)
            lows, highs = zip(*(ends(interval(each)) for each in arguments), strict=True)
            return iv.mpf([pick(lows), pick(highs)])
        if function is sp.Abs:
            return abs(arguments[0])
        if function in _COUNTING and max(map(abs, ends(arguments[0]))) > _MOST_TERMS:
            raise Unsure
        numbers = [sp.Rational(argument) for argument in arguments] if plain else []
        if plain and (function in _COUNTING or arguments[0] in (0, 1)):
            if (exact := function(*numbers)).is_Rational:
                return self.value(exact)
        if function in intervals.FUNCTIONS and len(arguments) == 1:
            return intervals.FUNCTIONS[function](interval(arguments[0]))
        if not plain:
            raise Unsure
        return self._evaluated(function(*numbers, evaluate=False))

    def _evaluated(self, number: Term) -> Enclosure:
        """Enclose a constant, or a rare function of fractions, with digits to spare."""
        size = sum(len(str(n)) for n in number.atoms(sp.Rational))
        with or_give_up():
            if (near := number.evalf(2 * (self.digits + size))).is_Float and near:
                return intervals.widened(iv.mpf(mp.make_mpf(near._mpf_)))
        raise Unsure

    def _indices(self, node: Term) -> list["Point"]:
        """Return the point with each value of a finite sum's index."""
        _, k, *limits = operands(node)
        low, high = map(self.value, limits)
        whole = all(isinstance(end, Fraction) and end.denominator == 1 for end in (low, high))
        if not whole or not -1 <= high - low < _MOST_TERMS:
            raise Unsure
        indices = range(int(low), int(high) + 1)
        return [Point({**self.values, k: Fraction(i)}, self.digits) for i in indices]

    def _integral(self, node: Term) -> Enclosure:
        """Bound an integral by strips."""
        body, x, *limits = operands(node)
        if self.digits > 30 or body.has(sp.Integral):
            raise Unsure
        low, high = map(self.value, limits)
        start, width = interval(low), interval(intervals.total(high, -low)) / _STRIPS
        places = (start + width * iv.mpf([i, i + 1]) for i in range(_STRIPS))
        heights = (Point({**self.values, x: place}).value(body) for place in places)
        return intervals.product(width, intervals.total(*heights))


def _is_zero(number: Term) -> bool:
    """Say whether exact algebra shows that a number is zero."""
    if sp.expand(number) == 0:
        return True
    if not number.atoms(sp.Function, sp.NumberSymbol, Held):
        polynomial = attempt(sp.minimal_polynomial, number)
        return polynomial is not None and bool(polynomial.is_Symbol)
    return attempt(sp.simplify, number) == 0


def bounds(constant: Term, digits: int = 12) -> tuple[sp.Rational, sp.Rational]:
    """Return two short fractions between which a constant lies."""
    low, high = exact_ends(Point({}).value(constant))
    scale = 10**digits
    return sp.Rational(math.floor(low * scale), scale), sp.Rational(math.ceil(high * scale), scale)
