"""Cutting the range of an integral or a sum at a kink of its body."""

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.functions import Density, Distribution, switches
from stepcheck.formulas.operators import OPERATORS, finite, within
from stepcheck.formulas.terms import Term, linear_root, operands, ordered, ranged, relation
from stepcheck.formulas.values import Point
from stepcheck.prove.cases import Undetermined

_MOST_PARTS = 40


def split(node: Term, context: Context) -> Term | None:
    """Return a node as the sum of those over the parts of its range, if it has a kink to cut at.

    The integral from a to b is that from a to c plus that from c to b, for any c between them; and
    likewise for a sum, with a whole c.

    >>> x = sp.Symbol("x", real=True)
    >>> split(sp.Integral(abs(x), (x, -1, 2)), Context())
    Integral(Abs(x), (x, -1, 0)) + Integral(Abs(x), (x, 0, 2))
    """
    body, x, low, high = operands(node)
    counting = isinstance(node, sp.Sum)
    inside = context.assuming(within(x, low, high, counting=counting))
    kinked = body.xreplace({call: call.args[0] for call in body.atoms(Density, Distribution)})
    for switch in (each for each in switches(kinked) if each.has(x)):
        root = linear_root(switch, x)
        if root is None or root.has(*OPERATORS) or not root.free_symbols <= node.free_symbols:
            continue
        if any(inside.implies(relation(switch, sign)) for sign in (">", "<", "==")):
            continue
        if not context.defines(root):
            raise Undetermined(sp.numer(sp.together(switch)).diff(x))
        if counting:
            return _split_sum(node, root, context)
        if not context.implies(finite(relation(low, "<=", high))):
            if context.implies(finite(relation(low, ">=", high))):
                return -ranged(sp.Integral, body, x, high, low)
            raise Undetermined(high - low, (">=", "<"))
        cut = context.resolved(
            substituted(sp.Min(sp.Max(root, low, evaluate=False), high, evaluate=False), {})
        )
        if cut not in (low, high) and not any(inside.implies(relation(x, s, root)) for s in "<>"):
            return ranged(sp.Integral, body, x, low, cut) + ranged(sp.Integral, body, x, cut, high)
    return None if counting or node.free_symbols else _split_at_zeros(node)


def _split_sum(node: sp.Sum, root: Term, context: Context) -> Term | None:
    body, k, low, high = operands(node)
    cut = substituted(sp.floor(root, evaluate=False), {})
    if not context.implies(finite(relation(low, "<=", cut) & relation(cut, "<=", high))):
        return None
    parts = ranged(sp.Sum, body, k, low, cut - 1) + ranged(sp.Sum, body, k, cut + 1, high)
    return substituted(parts, {}) + substituted(body, {k: cut})


def _split_at_zeros(node: sp.Integral) -> Term | None:
    """Cut at the zeros of a sine or a cosine in bars. Between two of them it keeps one sign."""
    body, x, low, high = operands(node)
    for bars in ordered(body.atoms(sp.Abs)):
        wave = bars.args[0]
        if not isinstance(wave, sp.sin | sp.cos) or low.is_infinite or high.is_infinite:
            continue
        turns = wave.args[0] / sp.pi - sp.Rational(wave.func is sp.cos, 2)  # whole at each zero
        if not turns.is_polynomial(x) or sp.degree(turns, x) != 1 or Point({}).sign(high, low) != 1:
            continue
        ends = [substituted(sp.floor(turns, evaluate=False), {x: end}) for end in (low, high)]
        if not all(end.is_Integer for end in ends) or abs(ends[0] - ends[1]) > _MOST_PARTS:
            continue
        whole = range(min(ends) + 1, max(ends) + 1)[:: 1 if ends[0] < ends[1] else -1]
        cuts = list(
            dict.fromkeys([low, *(sp.expand(linear_root(turns - n, x)) for n in whole), high])
        )
        parts = []
        for a, b in zip(cuts, cuts[1:], strict=False):
            if (sign := Point({x: (a + b) / 2}).sign(wave)) is None:
                return None
            parts.append(sp.Integral(body.xreplace({bars: sign * wave}), (x, a, b)))
        return sp.Add(*parts)
    return None
