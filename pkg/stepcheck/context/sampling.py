"""Exact points that meet some conditions: simple ones first, then a seeded random walk."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from stepcheck.formulas.clock import CLOCK
from stepcheck.formulas.evaluation import is_unreal, substituted
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.terms import Formula, Term, TooLarge, Unsupported, linear_root
from stepcheck.formulas.values import Point

_PLAIN = [sp.Rational(text) for text in "1 2 1/2 3 1/3 3/2 5 3/4 0 -1 -2 -1/2".split()]
_WILD = [
    sp.Rational(text) for text in "4 7 10 20 100 1000 1/5 1/10 1/100 9/10 47/13 22/7 101/97".split()
]
_WILD += [-value for value in _WILD]
_NUDGES = [sp.Rational(text) for text in "0 1/1000 1/100 1/10 1/2 1 2".split()]


@lru_cache(maxsize=4096)
def admits(symbol: sp.Symbol, value: Term) -> bool:
    """Say whether a value is real, and meets the assumptions that a symbol was made with."""
    assumed = {"real": True, **symbol.assumptions0}
    certain = not symbol.is_integer or value.is_integer
    return bool(certain) and all(
        getattr(value, f"is_{name}") in (so, None) for name, so in assumed.items()
    )


class Walk:
    """Points for ``symbols``. Where chance finds none, ``start`` gives the solver's suggestions."""

    def __init__(
        self,
        conditions: Sequence[Formula],
        symbols: Sequence[sp.Symbol],
        start: Callable[[], Iterator[Mapping[Term, Term]]],
    ) -> None:
        self.conditions, self.symbols, self.start = conditions, symbols, start
        self.found: list[Point] = []
        self._random = random.Random(0)
        self._seen: set[tuple[Term, ...]] = set()
        self._stream = self._points()
        #: The symbols that an equation fixes, in terms of the others.
        self._solved: dict[sp.Symbol, Term] = {}
        for equation in (each for each in conditions if isinstance(each, sp.Eq)):
            gap = (equation.lhs - equation.rhs).xreplace(self._solved)
            for x in sorted(symbols, key=lambda x: (bool(x.is_integer), x not in equation.args)):
                if (root := linear_root(gap, x)) is not None and not root.has(*OPERATORS):
                    self._solved = {y: v.xreplace({x: root}) for y, v in self._solved.items()}
                    self._solved[x] = root
                    break
        self.free = [x for x in symbols if x not in self._solved]
        self._pools = {x: _pool(x, _PLAIN) + _pool(x, _WILD) or [sp.S.One] for x in symbols}

    def first(self, count: int) -> Iterator[Point]:
        """Yield up to ``count`` points, the same ones each time."""
        for index in range(count):
            if index == len(self.found) and next(self._stream, None) is None:
                return
            yield self.found[index]

    def point(self, values: Mapping[Term, Term]) -> Point | None:
        """Return the point with these values for the free symbols, if it meets the conditions."""
        CLOCK.left()
        values = {x: values.get(x, self._pools[x][0]) for x in self.free}
        with suppress(TooLarge, Unsupported):
            values |= {x: substituted(root, values) for x, root in self._solved.items()}
            if all(not is_unreal(v) and admits(x, v) for x, v in values.items()):
                point = Point(values)
                return point if all(map(point.shows, self.conditions)) else None
        return None

    def near(self, model: Mapping[Term, Term]) -> Iterator[Point]:
        """Yield the points that a solver's values round to, simplest first."""
        values = {x: model[x] for x in self.free if x in model}
        tried = []
        for largest in (1, 4, 10, 100, 10**4, 10**9, None):
            rounded = {x: _rounded(x, value, largest) for x, value in values.items()}
            if rounded not in tried and (point := self.point(rounded)):
                yield point
            tried.append(rounded)

    def step(self, point: Point) -> Point | None:
        """Move one or two symbols: to a plain value, another's value, nearby, or near an edge."""
        values, pick = dict(point.values), self._random.choice
        for x in self._random.sample(self.free, min(pick((1, 1, 2)), len(self.free))):
            nudge = pick((1, -1)) * pick([n for n in _NUDGES if n.is_Integer or not x.is_integer])
            options = [pick(self._pools[x]), values[pick(self.symbols)], values[x] * (1 + nudge)]
            options.append(values[x] + nudge)
            if edges := self._edges(x):
                with suppress(TooLarge, Unsupported):
                    options += [substituted(pick(edges), values) + nudge] * 2
            if (value := pick(options)).is_Rational and max(abs(value.p), value.q) < 10**9:
                values[x] = sp.floor(value) if x.is_integer else value
        return self.point(values)

    def _edges(self, x: sp.Symbol) -> list[Term]:
        relations = [each for each in self.conditions if each.is_Relational]
        return [root for each in relations if (root := linear_root(each, x)) is not None]

    def _points(self) -> Iterator[Point]:
        for point in self._candidates():
            if point and (key := tuple(point.values.values())) not in self._seen:
                self._seen.add(key)
                self.found.append(point)
                yield point

    def _candidates(self) -> Iterator[Point | None]:
        for turn in range(40 if self.free else 1):
            yield self.point(
                {x: self._random.choice(self._pools[x][: 3 + turn]) for x in self.free}
            )
        for model in () if self.found else self.start():
            yield from self.near(model)
            if self.found:
                break
        idle = 0
        while self.found and self.free and idle < 100:
            before = len(self.found)
            yield self.step(self._random.choice(self.found))
            idle = idle + 1 if len(self.found) == before else 0


def _pool(symbol: sp.Symbol, values: list[Term]) -> list[Term]:
    return [v for v in values if admits(symbol, v) and not (symbol.is_integer and abs(v) > 100)]


def _rounded(symbol: sp.Symbol, value: Term, largest: int | None) -> Term:
    if largest is None and not symbol.is_integer:
        return value
    near = value if value.is_Rational else sp.Rational(value.n(30))
    return near.limit_denominator(1 if symbol.is_integer else largest)
