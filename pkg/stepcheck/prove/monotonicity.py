"""Proof by monotonicity: g is not negative at some anchor, and rises on the way from there to x."""

from collections.abc import Callable, Iterator

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import attempt, or_give_up
from stepcheck.formulas.evaluation import differentiated, is_unreal, needs_of, substituted
from stepcheck.formulas.functions import may_kink
from stepcheck.formulas.operators import finite
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, linear_root, ordered, relation
from stepcheck.prove.closed_forms import ClosedForms

Prove = Callable[[Formula, Context], Proof | None]
_MOST_TRIES = 4


def by_monotonicity(goal: Formula, context: Context, prove: Prove) -> Proof | None:
    """Prove g(x) ≥ 0 from an anchor a, where g is a positive multiple of the gap in the goal.

    If g is continuous at a, or has a limit there, which is not negative, and g is differentiable
    between a and x with a slope that points up on the way to x, then g(x) ≥ 0. It is positive if
    the start is, or if the slope is and x ≠ a. With a start and a slope of 0, it is 0.

    >>> from stepcheck.prove.prover import Prover
    >>> x = sp.Symbol("x", positive=True)
    >>> by_monotonicity(sp.atan(x) < x, Context(), Prover(1)).rule
    'the sign of the derivative in x'
    """
    if goal.rel_op == "!=":
        sides = (by_monotonicity(relation(goal.lhs, s, goal.rhs), context, prove) for s in "><")
        return next((by("a strict inequality", goal, side) for side in sides if side), None)
    if context.fails(goal):
        return None
    gap = context.resolved(goal.rhs - goal.lhs if "<" in goal.rel_op else goal.lhs - goal.rhs)
    sign, tries = goal.rel_op.replace("<", ">"), 0
    weak = "==" if sign == "==" else ">="
    # An anchor at which the formula has a value is quicker than one that needs a limit.
    starts = sorted(_starts(gap, weak, context), key=lambda start: start[3] is None)
    for form, x, anchor, value in starts:
        with or_give_up():
            start = _limit(form, x, anchor, context) if value is None else value
            if start is None or context.fails(relation(start, weak)):
                continue
            if parts := _hypotheses(form, x, anchor, start, sign, context, prove):
                return by(f"the sign of the derivative in {x.name}", goal, *parts)
        if (tries := tries + 1) == _MOST_TRIES:
            break
    return None


def _starts(
    gap: Term, sign: str, context: Context
) -> Iterator[tuple[Term, sp.Symbol, Term, Term | None]]:
    """Yield each form, variable and anchor that the numbers allow, and the value there if any."""
    for form in dict.fromkeys(_forms(gap, context)):
        for x in ordered(form.free_symbols):
            curved = [node for node in form.atoms(sp.Function, sp.Pow) if _curved(node, x)]
            if not curved or may_kink(form, x):
                continue
            slope = form.diff(x)
            for anchor in dict.fromkeys(_anchors(slope, curved, x, context)):
                with or_give_up():
                    if _plausible(slope, x, anchor, sign, context):
                        yield form, x, anchor, _value(form, x, anchor, context)


def _curved(node: Term, x: sp.Symbol) -> bool:
    return bool(node.has(x) and not (node.is_Pow and node.exp.is_Rational))


def _forms(gap: Term, context: Context) -> Iterator[Term]:
    """Yield multiples of the gap by positive factors. Those with a bare logarithm come first."""
    top, bottom = sp.fraction(sp.together(gap))
    if way := context.sign(bottom):
        common, rest = sp.factor_terms(top).as_independent(sp.Add, as_Add=False)
        top = way * top if not (s := context.sign(common)) or rest == 1 else way * s * rest
        for call in ordered(top.atoms(sp.log, sp.erf, sp.erfc, sp.atan)):
            y = sp.Dummy(real=True)
            factor = (line := top.xreplace({call: y})).diff(y)
            if not (factor.has(y) or may_kink(line, y)) and (s := context.sign(factor)):
                yield s * (call + top.xreplace({call: sp.S.Zero}) / factor)
        yield top
    yield gap


def _anchors(slope: Term, curved: list[Term], x: sp.Symbol, context: Context) -> Iterator[Term]:
    """Yield the edges of x's range, and the places where the slope or an exponent may be zero."""
    found = [*context.limits(x)]
    top, y = sp.numer(sp.together(slope)), sp.Dummy(real=True)
    found += [linear_root(factor, x) for factor in sp.Mul.make_args(attempt(sp.factor, top) or top)]
    for node in ordered({*curved, *(n for n in top.atoms(sp.exp, sp.log) if n.has(x))}):
        inner, level = node.args[-1], linear_root(top.xreplace({node: y}), y)
        found.append(linear_root(inner - int(isinstance(node, sp.log)), x))
        if level is not None and not level.has(x) and isinstance(node, sp.exp | sp.log):
            found.append(linear_root(inner - node.inverse()(level), x))
    for anchor in (*found, sp.S.Zero, sp.S.One):
        if anchor is not None and not is_unreal(anchor) and context.defines(anchor):
            yield anchor
    yield from (sp.oo, -sp.oo)


def _plausible(slope: Term, x: sp.Symbol, anchor: Term, sign: str, context: Context) -> bool:
    away = -sp.sign(anchor) if anchor.is_infinite else x - anchor
    claim = relation(slope * away, sign)
    halfway = claim if anchor.is_infinite else substituted(claim, {x: (x + 3 * anchor) / 4})
    return not context.fails(claim) and not context.fails(halfway)


def _value(form: Term, x: sp.Symbol, anchor: Term, context: Context) -> Term | None:
    """Return the value at the anchor, or None unless the form is continuous there."""
    if anchor.is_infinite:
        return None
    bases = [p.base for p in form.atoms(sp.Pow) if p.has(x) and not p.exp.is_Rational]
    positive = [relation(substituted(base, {x: anchor}), ">") for base in bases]
    defined = all(map(context.implies, [*needs_of(form, {x: anchor}), *positive]))
    return substituted(form, {x: anchor}) if defined else None


def _limit(form: Term, x: sp.Symbol, anchor: Term, context: Context) -> Term | None:
    """Return the limit at the anchor, from the side on which x lies."""
    side = 1 if anchor.is_infinite else context.sign(x - anchor)
    if not side:
        return None
    closed, y = ClosedForms(), sp.Dummy("y", real=True)
    limit = sp.Limit(substituted(form, {x: y}), y, anchor, "+" if side > 0 else "-")
    value = closed(limit, context)
    return None if closed.doubts or closed.kinks else value


def _hypotheses(
    form: Term, x: sp.Symbol, anchor: Term, start: Term, sign: str, context: Context, prove: Prove
) -> list[Proof] | None:
    y = sp.Dummy(x.name + "'", real=True)
    moved = substituted(form, {x: y})
    slope, weak = differentiated(moved, y), "==" if sign == "==" else ">="
    found = [prove(relation(start, ">"), context) if sign == ">" else None]
    strict = sign == ">" and not found[0]
    found = [found[0] or prove(relation(start, weak), context)]
    if strict and found[0] and not context.implies(finite(relation(x, "!=", anchor))):
        found.append(prove(relation(start, ">"), context.assuming(relation(x, "==", anchor))))
    bases = [p.base for p in moved.atoms(sp.Pow) if p.has(y) and not p.exp.is_Rational]
    if not all(found) or not all(context.sign(substituted(base, {y: x})) > 0 for base in bases):
        return None
    smooth = [*needs_of(form, {x: y}), *needs_of(slope), *(relation(base, ">") for base in bases)]
    for way, order in ((1, "<"), (-1, ">")):
        path = finite(relation(anchor, order, y)) & relation(y, order, x)
        if path is sp.false or context.implies(finite(~relation(anchor, order, x))):
            continue
        between = context.assuming(path)
        if not all(between.implies(need) or prove(need, between) for need in dict.fromkeys(smooth)):
            return None
        rising = relation(way * slope, ">" if strict else weak)
        if not (proof := prove(rising, between)):
            return None
        found.append(by(proof.rule, sp.Implies(path, rising, evaluate=False), *proof.parts))
    return [proof for proof in found if proof]
