"""Proof by monotonicity: g is not negative at some anchor, and rises on the way from there to x."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context, ordered
from stepcheck.formulas.evaluation import KINKS, finite, needs_of, substituted
from stepcheck.formulas.terms import TooLarge, Unsupported, linear_root, relation
from stepcheck.prove.closed_forms import Closing

Prove = Callable[[Any, Context], str]
_MOST_TRIES = 4


def by_slope(goal: Any, context: Context, prove: Prove) -> bool:
    """Say whether the goal was proved so. ``prove`` takes the goals that this leaves."""
    if goal.rel_op == "!=":
        sides = (relation(goal.lhs, sign, goal.rhs) for sign in "><")
        return any(by_slope(side, context, prove) for side in sides)
    if context.fails(goal):
        return False
    gap = context.resolved(goal.rhs - goal.lhs if "<" in goal.rel_op else goal.lhs - goal.rhs)
    sign, tries = goal.rel_op.replace("<", ">"), 0
    weak = "==" if sign == "==" else ">="
    # An anchor at which the formula has a value is quicker and surer than one that needs a limit.
    starts = sorted(_starts(gap, weak, context), key=lambda start: start[3] is None)
    for form, x, anchor, value in starts:
        with suppress(Unsupported, TooLarge):
            start = _limit(form, x, anchor, context) if value is None else value
            if start is None or context.fails(relation(start, weak)):
                continue
            if _follows(form, x, anchor, start, sign, context, prove):
                return True
        if (tries := tries + 1) == _MOST_TRIES:
            break
    return False


def _starts(gap: Any, sign: str, context: Context) -> Iterator[tuple[Any, Any, Any, Any]]:
    """Yield each form, variable and anchor that the numbers allow, and the value there if any."""
    for form in dict.fromkeys(_forms(gap, context)):
        for x in ordered(form.free_symbols):
            curved = [node for node in form.atoms(sp.Function, sp.Pow) if _curved(node, x)]
            if not curved or any(kink.has(x) for kink in form.atoms(*KINKS)):
                continue
            slope = form.diff(x)
            for anchor in dict.fromkeys(_anchors(slope, curved, x, context)):
                with suppress(Unsupported, TooLarge):
                    if _plausible(slope, x, anchor, sign, context):
                        yield form, x, anchor, _value(form, x, anchor, context)


def _curved(node: Any, x: Any) -> bool:
    return bool(node.has(x) and not (node.is_Pow and node.exp.is_Rational))


def _forms(gap: Any, context: Context) -> Iterator[Any]:
    """Yield multiples of the gap by positive factors. Those with a bare logarithm come first."""
    top, bottom = sp.fraction(sp.together(gap))
    if way := context.sign(bottom):
        common, rest = sp.factor_terms(top).as_independent(sp.Add, as_Add=False)
        top = way * top if not (s := context.sign(common)) or rest == 1 else way * s * rest
        for call in ordered(top.atoms(sp.log, sp.erf, sp.erfc, sp.atan)):
            y = sp.Dummy(real=True)
            factor = top.xreplace({call: y}).diff(y)
            if not factor.has(y) and (s := context.sign(factor)):
                yield s * (call + top.xreplace({call: sp.S.Zero}) / factor)
        yield top
    yield gap


def _anchors(slope: Any, curved: list[Any], x: Any, context: Context) -> Iterator[Any]:
    """Yield the edges of x's range, and the places where the slope or an exponent may be zero."""
    found = [*context.limits(x)]
    top, y = sp.numer(sp.together(slope)), sp.Dummy(real=True)
    with suppress(sp.PolynomialError):
        found += [linear_root(factor, x) for factor in sp.Mul.make_args(sp.factor(top))]
    for node in ordered({*curved, *(n for n in top.atoms(sp.exp, sp.log) if n.has(x))}):
        inner, level = node.args[-1], linear_root(top.xreplace({node: y}), y)
        found.append(linear_root(inner - int(isinstance(node, sp.log)), x))
        if level is not None and not level.has(x) and isinstance(node, sp.exp | sp.log):
            found.append(linear_root(inner - node.inverse()(level), x))
    for anchor in (*found, sp.S.Zero, sp.S.One):
        if anchor is not None and not anchor.has(sp.I, sp.zoo, sp.nan):
            if all(map(context.implies, needs_of(anchor))):
                yield anchor
    yield from (sp.oo, -sp.oo)


def _plausible(slope: Any, x: Any, anchor: Any, sign: str, context: Context) -> bool:
    away = -sp.sign(anchor) if anchor.is_infinite else x - anchor
    claim = relation(slope * away, sign)
    halfway = claim if anchor.is_infinite else substituted(claim, {x: (x + 3 * anchor) / 4})
    return not context.fails(claim) and not context.fails(halfway)


def _value(form: Any, x: Any, anchor: Any, context: Context) -> Any:
    """Return the value at the anchor, or None unless the form is continuous there."""
    if anchor.is_infinite:
        return None
    bases = [p.base for p in form.atoms(sp.Pow) if p.has(x) and not p.exp.is_Rational]
    positive = [relation(substituted(base, {x: anchor}), ">") for base in bases]
    defined = all(map(context.implies, [*needs_of(form, {x: anchor}), *positive]))
    return substituted(form, {x: anchor}) if defined else None


def _limit(form: Any, x: Any, anchor: Any, context: Context) -> Any:
    """Return the limit at the anchor, from the side on which x lies."""
    side = 1 if anchor.is_infinite else context.sign(x - anchor)
    if not side:
        return None
    closing, y = Closing(), sp.Dummy("y", real=True)
    limit = sp.Limit(substituted(form, {x: y}), y, anchor, "+" if side > 0 else "-")
    value = closing(limit, context)
    return None if closing.doubts else value


def _follows(
    form: Any, x: Any, anchor: Any, start: Any, sign: str, context: Context, prove: Prove
) -> bool:
    y = sp.Dummy(x.name, real=True)
    moved = substituted(form, {x: y})
    slope = moved.diff(y)
    if slope.has(sp.Derivative, sp.Subs):
        return False
    weak = "==" if sign == "==" else ">="
    if not prove(relation(start, weak), context):
        return False
    strict = sign == ">" and not prove(relation(start, ">"), context)
    if strict and not context.implies(finite(relation(x, "!=", anchor))):
        if not prove(relation(start, ">"), context.assuming(relation(x, "==", anchor))):
            return False
    bases = [p.base for p in moved.atoms(sp.Pow) if p.has(y) and not p.exp.is_Rational]
    if not all(context.sign(substituted(base, {y: x})) > 0 for base in bases):
        return False
    smooth = [*needs_of(moved), *needs_of(slope), *(relation(base, ">") for base in bases)]
    for way, order in ((1, "<"), (-1, ">")):
        path = finite(relation(anchor, order, y)) & relation(y, order, x)
        if path is sp.false or context.implies(finite(~relation(anchor, order, x))):
            continue
        between = context.assuming(path)
        goals = [*dict.fromkeys(smooth), relation(way * slope, ">" if strict else weak)]
        if not all(between.implies(goal) or prove(goal, between) for goal in goals):
            return False
    return True
