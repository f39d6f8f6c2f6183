"""Limits, and signs near a point, from an expansion with a proved remainder."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import is_unreal, substituted
from stepcheck.formulas.functions import Abstract
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, Unsupported, relation
from stepcheck.prove.asymptotics import TooShort
from stepcheck.prove.cases import sign_of
from stepcheck.prove.expansions import Expander

T = TypeVar("T")


def by_leading_terms(node: sp.Limit, context: Context) -> Proof | None:
    """Prove the value of a limit.

    If f = c m (1 + o(1)) with c ≠ 0, then f tends to 0, c or ±∞ as m tends to 0, 1 or ∞. A
    two-sided limit exists if the two one-sided ones do, and agree.

    >>> x = sp.Symbol("x", real=True)
    >>> by_leading_terms(sp.Limit(sp.sin(3 * x) / x, x, 0, "+-"), Context()).claim.right
    3
    """
    body, x, point, way = node.args
    sides = [1] if point.is_infinite else [int(each + "1") for each in str(way)]
    if len(sides) == 1 and any(call.has(x) for call in body.atoms(Abstract)):
        return None  # at the edge of its domain it may not be smooth
    first, *other = (limit(body, x, point, side, context) for side in sides)
    for value in other:
        if value != first and (
            sp.oo in map(abs, (value, first)) or sign_of(value - first, context)
        ):
            return None
    return by("comparing leading terms", relation(node, "==", first))


def limit(body: Term, x: sp.Symbol, point: Term, side: int, context: Context) -> Term:
    """Return the limit from the right (``side`` 1) or the left (-1), or raise `Unsupported`."""
    return _near(body, x, point, side, context, lambda expand, f: expand.limit(expand(f)))


def sign_near(body: Term, x: sp.Symbol, point: Term, side: int, context: Context) -> int:
    """Return the sign that a term has at all points close enough, or raise `Unsupported`."""

    def sign(expand: Expander, f: Term) -> int:
        return expand.sign(expand.leading(expand(f))[0])

    return _near(body, x, point, side, context, sign)


def _near(
    body: Term,
    x: sp.Symbol,
    point: Term,
    side: int,
    context: Context,
    read: Callable[[Expander, Term], T],
) -> T:
    t = sp.Dummy("t", positive=True, **{"integer": True} if x.is_integer else {})
    moved = substituted(body, {x: sp.sign(point) * t if point.is_infinite else point + side / t})
    if is_unreal(moved) or (x.is_integer and not point.is_infinite):
        raise Unsupported("the term is undefined near the limit")
    for length in (2, 4, 7):
        with suppress(TooShort):
            return read(Expander(context, t, length), moved)
    raise Unsupported("the leading terms cancel")
