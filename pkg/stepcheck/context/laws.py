"""The axioms that z3 is told about the atoms. Each function states the laws that it yields.

A law is told only where its atoms are defined, and holds there for all real values.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

import sympy as sp

from stepcheck.context.distributions import laws_of_distributions
from stepcheck.context.solver import Model, both, either, same, when
from stepcheck.context.translation import Atom, Translation
from stepcheck.formulas.intervals import Unsure
from stepcheck.formulas.terms import Formula, Term, relation
from stepcheck.formulas.values import bounds

_ASSUMED = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
#: Strictly increasing functions that are 0 at 0.
_RISING = (sp.erf, sp.atan, sp.asin, sp.LambertW, sp.erfinv)


def assumptions(symbol: Term) -> list[Formula]:
    """Return the sign that a symbol was declared with, as relations."""
    signs = [sign for name, sign in _ASSUMED.items() if getattr(symbol, f"is_{name}")]
    return [relation(symbol, sign) for sign in signs or ["!="] * bool(symbol.is_nonzero)][:1]


def laws(t: Translation, depth: int) -> list[str]:
    """Return the laws. A greater depth, up to 2, has more of them, and costs the solver more."""
    found = list(laws_of_distributions(t))
    for atom in list(t.atoms.values()):
        if atom.function in (sp.sin, sp.cos, sp.atan, sp.asin):
            t.term(sp.pi)
        if atom.function in (sp.sin, sp.cos):
            t.term((sp.cos if atom.function is sp.sin else sp.sin)(*atom.meaning.args))
        if atom.function is sp.erfinv:  # erf(erf⁻¹(x)) = x
            undone = t.term(sp.erf(atom.meaning, evaluate=False))
            found.append(when(t.domain(atom), t.sign(undone - atom.arguments[0], "==")))
    for atom in list(t.atoms.values()):
        domain = t.domain(atom)
        if atom.function is sp.root and t.known(relation(atom.meaning.base, ">=")):
            domain = t.defined(*atom.arguments)
        found.append(when(domain, *_of_one_call(t, atom), *_enclosure(t, atom)))
    for a, b in combinations(t.atoms.values(), 2):
        if a.function == b.function and a.function not in (sp.exp, sp.log, sp.root):
            found.append(when(both(t.domain(a), t.domain(b)), *_of_two_calls(t, a, b)))
    found += [*_of_exponentials(t, depth), *t.definitions]
    for symbol in list(t.names):
        found += [t.sign(symbol, each.rel_op) for each in assumptions(symbol)]
    return [*found, *_of_integers(t)]


def _of_integers(t: Translation) -> Iterator[str]:
    """An integer is 0, or at least 1 in size. So is a floor plus or minus another integer."""
    whole = [symbol for symbol in t.names if symbol.is_integer]
    floors = [atom.symbol for atom in t.atoms.values() if atom.function is sp.floor]
    pairs = [pair for pair in combinations(whole[:5], 2) if {*pair} & {*floors}]
    for gap in [*t.whole, *whole, *(a + way * b for a, b in pairs for way in (1, -1))]:
        yield either(t.sign(gap - 1, ">="), t.sign(gap, "=="), t.sign(gap + 1, "<="))


def _of_exponentials(t: Translation, depth: int) -> Iterator[str]:
    """Bound each exponential, and those of sums and differences: exp(s ± r) = exp(s) exp(r)^±1."""
    pairs = list(t.exponentials)
    yield from (when(t.defined(*pair), *_taylor_bounds(t, *pair, depth)) for pair in pairs)
    for (s, u), (r, v) in combinations(pairs[: 8 if depth else 3], 2):
        real = both(t.defined(s, u, r, v), t.sign(u, ">"), t.sign(v, ">"))
        for k in (1, -1):
            yield when(real, *_taylor_bounds(t, s - k * r, u / v**k, max(depth - 1, 0)))


def _taylor_bounds(t: Translation, x: Term, value: Term, depth: int) -> Iterator[str]:
    """With y = exp(x): y - 1 and y - 1 - x - x²/2 have the sign of x.

    If x ≠ 0, then y > 1 + x and y (1 - x) < 1, which is the same bound at -x.
    """
    yield from (same(t.sign(x, sign), t.sign(value - 1, sign)) for sign in "><")
    if depth:
        yield when(t.sign(x, "!="), t.sign(value - 1 - x, ">"), t.sign(value * (1 - x) - 1, "<"))
    if depth > 1:
        yield from (same(t.sign(x, s), t.sign(value - 1 - x - x**2 / 2, s)) for s in "><")


def _of_one_call(t: Translation, atom: Atom) -> Iterator[str]:
    """The n-th root y of x has yⁿ = x, and the floor y of x has y ≤ x < y + 1.

    x! is positive for x > -1, and for a whole x ≥ 0 it is at least 1 and at least x.
    """
    y, function, arguments = atom.symbol, atom.function, atom.arguments
    if function is sp.root:
        yield t.sign(y ** arguments[1] - arguments[0], "==")
    elif function is sp.floor:
        yield both(t.sign(arguments[0] - y, ">="), t.sign(arguments[0] - y - 1, "<"))
    elif function is sp.factorial:
        (x,) = arguments
        yield when(t.sign(x + 1, ">"), t.sign(y, ">"))
        if x.is_integer:
            yield when(t.sign(x, ">="), t.sign(y - 1, ">="), t.sign(y - x, ">="))
    elif function is sp.Pow:
        yield from _of_power(t, y, *arguments)
    elif function is sp.sin:
        yield from _of_sine(t, y, t.term(sp.cos(*atom.meaning.args)), *arguments)
    elif function in _RISING and len(arguments) == 1:
        yield from _of_rising(t, function, y, *arguments)


def _of_power(t: Translation, y: Term, x: Term, p: Term) -> Iterator[str]:
    """With y = x^p: if x > 0, then y > 0, and y - 1 has the sign of (x - 1) p.

    0^p = 0 for p > 0, and x⁰ = 1. For a whole p: |y| ≤ 1 if |x| ≤ 1 and p ≥ 0; |y| = 1 if
    |x| = 1; and if x ≠ 0, then y ≠ 0, and y > 0 for an even p.
    """
    sign = t.sign
    yield when(sign(x, ">"), sign(y, ">"))
    yield when(sign(x, ">"), *(same(sign(y - 1, s), sign((x - 1) * p, s)) for s in "><"))
    yield when(both(sign(x, "=="), sign(p, ">")), sign(y, "=="))
    yield when(sign(p, "=="), sign(y - 1, "=="))
    if p.is_integer:
        yield when(both(sign(x**2 - 1, "<="), sign(p, ">=")), sign(y**2 - 1, "<="))
        yield when(sign(x, "!="), sign(y, ">" if p.is_even else "!="))
        yield when(sign(x**2 - 1, "=="), sign(y**2 - 1, "=="))


def _of_sine(t: Translation, sine: Term, cosine: Term, x: Term) -> Iterator[str]:
    """sin² + cos² = 1, cos 0 = 1, and |sin x| < |x| for x ≠ 0.

    sin x has the sign of x on (-π, π), and cos x > 0 on (-π/2, π/2).
    """
    sign, pi = t.sign, t.term(sp.pi)
    yield sign(sine**2 + cosine**2 - 1, "==")
    yield when(sign(x, "=="), sign(cosine - 1, "=="))
    yield when(sign(x, "!="), sign(sine**2 - x**2, "<"))
    yield when(sign(x**2 - pi**2, "<"), *(same(sign(sine, s), sign(x, s)) for s in "><"))
    yield when(sign(4 * x**2 - pi**2, "<"), sign(cosine, ">"))


def _of_rising(t: Translation, function: sp.FunctionClass, y: Term, x: Term) -> Iterator[str]:
    """Each has the sign of its argument. |erf| < 1, |arctan| < π/2, and |arcsin| ≤ π/2."""
    yield both(*(same(t.sign(y, s), t.sign(x, s)) for s in "><"))
    if function in (sp.erf, sp.atan, sp.asin):
        edge = 1 if function is sp.erf else t.term(sp.pi) / 2
        closed = "=" * (function is sp.asin)
        yield both(t.sign(y - edge, "<" + closed), t.sign(y + edge, ">" + closed))


def _enclosure(t: Translation, atom: Atom) -> Iterator[str]:
    """A constant lies within its interval, which is rounded outward."""
    if not atom.meaning.free_symbols and atom.function is not sp.root:
        with suppress(Unsure):
            low, high = bounds(atom.meaning)
            yield both(t.sign(atom.symbol - low, ">="), t.sign(atom.symbol - high, "<="))


def _of_two_calls(t: Translation, a: Atom, b: Atom) -> Iterator[str]:
    """Equal arguments give equal values, and a rising function keeps their order.

    The rising functions other than Lambert's W are odd.
    """
    if len(a.arguments) != len(b.arguments):
        return
    gaps = [x - y for x, y in zip(a.arguments, b.arguments, strict=True)]
    if a.function in _RISING and len(gaps) == 1:
        yield from (same(t.sign(gaps[0], s), t.sign(a.symbol - b.symbol, s)) for s in "><")
        if a.function is not sp.LambertW:
            both_ways = a.arguments[0] + b.arguments[0]
            yield from (same(t.sign(both_ways, s), t.sign(a.symbol + b.symbol, s)) for s in "><")
    else:
        yield when(both(*(t.sign(gap, "==") for gap in gaps)), t.sign(a.symbol - b.symbol, "=="))


def bounds_near(t: Translation, model: Model, digits: int) -> list[str]:
    """Return true bounds near a solution in which the atoms have the wrong values.

    A rising function is past its value at a point on that point's far side. The exponential lies
    above its tangents, and so does its reciprocal.
    """
    found = []
    curves = [(a.function, a.arguments[0], a.symbol) for a in t.atoms.values() if a.arguments]
    for function, x, y in curves:
        if function is sp.log:
            function, x, y = sp.exp, y, x
        place = x.xreplace(model)
        if function not in (sp.exp, *_RISING) or not place.is_comparable or abs(place) > 30:
            continue
        place = sp.Rational(round(float(place) * 2**digits), 2**digits)
        for at in (place, place + sp.Rational(1, 2**digits), place - sp.Rational(1, 2**digits)):
            with suppress(Unsure):
                low, high = bounds(function(at, evaluate=False), 4 + digits // 2)
                parts = [
                    when(t.sign(x - at, ">="), t.sign(y - low, ">=")),
                    when(t.sign(x - at, "<="), t.sign(y - high, "<=")),
                ]
                if function is sp.exp and at == place:
                    parts.append(t.sign(y - low * (1 + x - at), ">="))
                    parts.append(t.sign(y * (1 - x + at) - high, "<="))
                found.append(when(t.defined(x, y), *parts))
    return found
