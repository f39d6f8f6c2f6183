"""Sums, integrals and limits in floating point: a second opinion on sympy's closed forms."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from mpmath import mp
from mpmath.libmp import NoConvergence

from stepcheck.formulas.evaluation import switches
from stepcheck.formulas.values import SIGNS, Point, Unsure

_FUNCTIONS = {sp.Abs: abs, sp.Max: max, sp.Min: min, sp.ceiling: mp.ceil, sp.Mod: mp.fmod}
_FUNCTIONS |= {sp.LambertW: mp.lambertw, sp.Heaviside: lambda x, at: at if x == 0 else int(x > 0)}
_TOLERANCE, _TERMS = 1e-8, 400

Floats = Mapping[Any, Any]


def agrees(operator: Any, closed: Any, point: Point) -> bool | None:
    """Say whether a closed form is the operator's value at a point, or None if unsure."""
    try:
        with mp.workdps(300 if isinstance(operator, sp.Limit) else 20):
            values = {x: mp.mpmathify(point.values[x].n(mp.dps)) for x in operator.free_symbols}
            found = _estimate(operator, values)
            if closed.is_infinite or mp.isinf(found):
                return bool(closed.is_infinite and found == _estimate(closed, {}))
            expected = point.roughly(closed)
            return bool(abs(found - expected) <= _TOLERANCE * abs(expected) + 1e-15)
    except (ArithmeticError, ValueError, TypeError, KeyError, NoConvergence):
        return None


def _estimate(node: Any, values: Floats) -> Any:
    if node.is_Symbol:
        return values[node]
    if node.is_Rational:
        return mp.mpf(node.p) / node.q
    if not node.args:
        return mp.mpmathify(node.n(mp.dps)) if node.is_finite else mp.inf * int(sp.sign(node))
    if isinstance(node, sp.Piecewise):
        for branch, condition in node.args:
            if _holds(condition, values):
                return _estimate(branch, values)
        raise Unsure
    if isinstance(node, sp.Limit):
        return _limit(node, values)
    if isinstance(node, sp.Integral | sp.Sum | sp.Product):
        *inner, (x, low, high) = node.limits
        body = node.func(node.function, *inner) if inner else node.function
        method = _integral if isinstance(node, sp.Integral) else _series
        return method(node, body, x, _estimate(low, values), _estimate(high, values), values)
    arguments = [_estimate(argument, values) for argument in node.args]
    if node.is_Add or node.is_Mul:
        return (mp.fsum if node.is_Add else mp.fprod)(arguments)
    if (node.is_Pow or node.func is sp.exp) and mp.mag(arguments[-1]) > 500:
        raise Unsure
    function = mp.power if node.is_Pow else _FUNCTIONS.get(node.func)
    function = function or getattr(mp, node.func.__name__, None)
    value = function(*arguments) if function else node.func(*arguments).n(mp.dps)
    return mp.mpf(value)  # a complex value raises


def _holds(condition: Any, values: Floats) -> bool:
    if condition.is_Relational:
        gap = _estimate(condition.lhs, values) - _estimate(condition.rhs, values)
        return mp.sign(gap) in SIGNS[condition.rel_op]
    if not condition.args:
        return bool(condition)
    return bool(condition.func(*(_holds(part, values) for part in condition.args)))


def _integral(node: Any, body: Any, x: Any, low: Any, high: Any, values: Floats) -> Any:
    """Use quadrature, between the integrand's kinks and peaks."""
    if low >= high:
        return -_integral(node, body, x, high, low, values) if low > high else mp.zero
    cuts = set()
    for mark in switches(body) + [power.exp.diff(x) for power in body.atoms(sp.exp)]:
        numbers = sp.numer(sp.together(mark)).xreplace({s: sp.Float(v) for s, v in values.items()})
        if numbers.free_symbols == {x} and numbers.is_polynomial(x):
            cuts |= {mp.mpf(root) for root in sp.Poly(numbers, x).nroots(mp.dps) if root.is_real}
        elif numbers.has(sp.sin, sp.cos) and high - low < 100:
            cuts |= {mp.pi * k / 2 for k in range(int(low) - 1, int(high) + 2)}
    if mp.isinf(high - low):
        centers = {cut for cut in (low, high, *cuts) if mp.isfinite(cut)} or {mp.zero}
        cuts |= {center + step for center in centers for step in (-8, 0, 8)}
    marks = [low, *sorted(cut for cut in cuts if low < cut < high), high]

    def height(t: Any) -> Any:
        try:
            return _estimate(body, {**values, x: t})
        except ZeroDivisionError:  # a node can round onto an end
            return mp.zero

    total, error = mp.quad(height, marks, error=True, maxdegree=6)
    if not error <= _TOLERANCE * abs(total) / 10 + 1e-16:
        raise Unsure
    return total


def _series(node: Any, body: Any, k: Any, low: Any, high: Any, values: Floats) -> Any:
    """Add up the terms, and extrapolate only if they shrink, but slowly."""

    def term(index: Any) -> Any:
        return _estimate(body, {**values, k: mp.mpf(index)})

    adding = isinstance(node, sp.Sum)
    if mp.isfinite(high - low) and -1 <= high - low < 10 * _TERMS:
        return (mp.fsum if adding else mp.fprod)(map(term, range(int(low), int(high) + 1)))
    if not (adding and mp.isfinite(low) and high == mp.inf):
        raise Unsure
    terms = [term(low + i) for i in range(_TERMS)]
    late, later = (max(abs(term(low + far + i)) for i in range(3)) for far in (_TERMS, 9 * _TERMS))
    if late + later <= 1e-18 * max(map(abs, terms)):
        return mp.fsum(terms)
    if later > late / 2:
        return mp.inf * mp.sign(terms[-1])
    return mp.nsum(term, [low, mp.inf])


def _limit(node: Any, values: Floats) -> Any:
    """Go very near to the point, twice."""
    body, x, target, side = node.args
    point = _estimate(target, values)
    steps = [mp.mpf(10) ** -digits for digits in (30, 60)]
    if mp.isinf(point):
        places = [mp.sign(point) / step for step in steps]
    else:
        places = [point + step * (-1 if str(side) == "-" else 1) for step in steps]
    near, nearer = (_estimate(body, {**values, x: place}) for place in places)
    if abs(nearer) > 1.2 * abs(near) > 1e-3:
        return mp.inf * mp.sign(nearer)
    if abs(near - nearer) > _TOLERANCE * (1 + abs(nearer)):
        raise Unsure
    return nearer
