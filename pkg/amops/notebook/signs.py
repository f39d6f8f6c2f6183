"""Deciding the sign of an expression over a region, and finding points that break a claim.

A range ``low < x < high`` is removed by writing ``x = (low + high*t)/(1 + t)`` with ``t > 0``.
The sign is then read from the factors. The method is sound but incomplete: it may fail to
decide a true claim.
"""

import random
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import sympy as sp

Ranges = Mapping[sp.Symbol, tuple[Any, Any]]
Point = dict[sp.Symbol, sp.Expr]

ANY_SIGN = frozenset({-1, 0, 1})
_SAMPLES = [sp.Rational(v) for v in (1, 2, "1/2", 3, "1/3", 10, "1/10", "47/13", 1000, "1/1000")]
_SAMPLES += [-value for value in _SAMPLES] + [sp.Integer(0)]


def exact(value: Any) -> Any:
    """Return ``value`` as a sympy object, with each float read as the decimal that it prints as."""
    expression = sp.sympify(value, strict=True)
    if expression.has(sp.nan, sp.zoo):
        raise ValueError(f"the expression is undefined: {expression}")
    return expression.xreplace({f: sp.Rational(repr(float(f))) for f in expression.atoms(sp.Float)})


def parametrize(where: Ranges) -> Point:
    """Write each symbol of ``where`` in free positive symbols that sweep its open range."""
    mapping: Point = {}
    for position, (symbol, bounds) in enumerate(where.items()):
        low, high = (exact(bound) for bound in bounds)
        if not isinstance(symbol, sp.Symbol):
            raise ValueError(f"the keys of `where` must be symbols, got {symbol}")
        if (low.free_symbols | high.free_symbols) & set(list(where)[position:]):
            raise ValueError(f"the range of {symbol} may use only symbols listed before it")
        low, high = low.xreplace(mapping), high.xreplace(mapping)
        t = sp.Dummy(f"t{position}", positive=True)
        if low == -sp.oo and high == sp.oo:
            mapping[symbol] = sp.Dummy(f"t{position}", real=True)
        elif high == sp.oo:
            mapping[symbol] = low + t
        elif low == -sp.oo:
            mapping[symbol] = high - t
        elif possible_signs(high - low) == {1}:
            mapping[symbol] = (low + high * t) / (1 + t)
        else:
            raise ValueError(f"cannot show that the range {bounds} of {symbol} is not empty")
    return mapping


def possible_signs(expression: sp.Expr) -> frozenset[int] | None:
    """Return signs that cover the expression's values; None if it may be undefined or complex."""
    signs = _structural_signs(expression)
    if signs is not None and len(signs) == 1:
        return signs
    factored = _structural_signs(sp.factor(sp.together(_factor_inside(expression))))
    if signs is None or factored is None:
        return factored or signs
    return signs & factored


def _factor_inside(expression: sp.Expr) -> sp.Expr:
    """Factor under roots and logarithms, so that sympy sees which of them are real."""
    return expression.replace(
        lambda e: isinstance(e, sp.log) or (e.is_Pow and not e.exp.is_integer),
        lambda e: e.func(sp.factor(e.args[0]), *e.args[1:]),
    )


def _structural_signs(expression: sp.Expr) -> frozenset[int] | None:
    if expression.is_Pow:
        return _power_signs(expression)
    if expression.is_Mul or expression.is_Add:
        parts = [_structural_signs(argument) for argument in expression.args]
        known = [part for part in parts if part is not None]
        if len(known) < len(parts):
            return None
        if expression.is_Add:
            return _sum_signs(known) & _assumed_signs(expression) & _polynomial_signs(expression)
        signs = frozenset({1})
        for part in known:
            signs = frozenset(a * b for a in signs for b in part)
        return signs
    if isinstance(expression, sp.log):
        argument = expression.args[0]
        return possible_signs(argument - 1) if possible_signs(argument) == {1} else None
    if isinstance(expression, sp.exp):
        return None if possible_signs(expression.args[0]) is None else frozenset({1})
    return _assumed_signs(expression) if expression.is_real else None


def _power_signs(power: sp.Pow) -> frozenset[int] | None:
    base = _structural_signs(power.base)
    if base is None or _structural_signs(power.exp) is None:
        return None
    if base == {1}:
        return base
    if 0 in base and not power.exp.is_positive:
        return None
    if power.exp.is_even:
        return frozenset(abs(s) for s in base)
    if power.exp.is_odd or -1 not in base:
        return base
    return ANY_SIGN if power.exp.is_integer else None


def _sum_signs(terms: list[frozenset[int]]) -> frozenset[int]:
    for side in (1, -1):
        if all(term <= {0, side} for term in terms):
            return frozenset({side} if {side} in terms else {0, side})
    return ANY_SIGN


def _assumed_signs(expression: sp.Expr) -> frozenset[int]:
    answers = {-1: expression.is_negative, 0: expression.is_zero, 1: expression.is_positive}
    return frozenset(s for s, answer in answers.items() if answer is not False)


def _polynomial_signs(expression: sp.Expr) -> frozenset[int]:
    """A polynomial in one variable with no root in range keeps one sign (Sturm's theorem)."""
    if len(expression.free_symbols) != 1:
        return ANY_SIGN
    (x,) = expression.free_symbols
    polynomial = expression.as_poly(x)
    if polynomial is None or polynomial.domain not in (sp.ZZ, sp.QQ):
        return ANY_SIGN
    roots = polynomial.count_roots(0 if x.is_nonnegative else None)
    if x.is_positive and polynomial.eval(0) == 0:
        roots -= 1
    return ANY_SIGN if roots else frozenset({int(sp.sign(polynomial.eval(1)))})


def admits(symbol: sp.Symbol, value: sp.Expr) -> bool:
    """Say whether a value meets the assumptions that a symbol was made with."""
    return all(
        getattr(value, f"is_{name}") is not False
        for name, assumed in symbol.assumptions0.items()
        if assumed
    )


def witness(expression: sp.Expr, mapping: Point, breaks: Callable[[Any], bool]) -> str:
    """Describe a point at which the expression's value ``breaks`` a claim; empty if none found."""
    inside = expression.xreplace(mapping)
    if inside.atoms(sp.core.function.AppliedUndef, sp.Derivative, sp.Integral, sp.Sum):
        return ""
    for point in _points(sorted(inside.free_symbols, key=str)):
        value = inside.xreplace(point).evalf(30, chop=True)
        if value.is_number and breaks(value):
            at = ", ".join(
                f"{s} = {mapping.get(s, s).xreplace(point)}"
                for s in sorted(expression.free_symbols, key=str)
            )
            return f" At {at or 'every point'} it is {value.evalf(6)}."
    return ""


def _points(symbols: list[sp.Symbol]) -> Iterator[Point]:
    rng = random.Random(0)
    options = {s: [value for value in _SAMPLES if admits(s, value)] for s in symbols}
    if all(options.values()):
        for _ in range(100):
            yield {s: rng.choice(values) for s, values in options.items()}
