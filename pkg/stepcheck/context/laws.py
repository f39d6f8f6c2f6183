"""What the solver is told about the symbols and the atoms. Each law is true wherever it applies."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any

import sympy as sp

from stepcheck.context.solver import both, either, same, when
from stepcheck.context.translation import Atom, Translation
from stepcheck.formulas.terms import relation
from stepcheck.formulas.values import Unsure, bounds

_ASSUMED = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
_RISING = (sp.erf, sp.atan, sp.asin, sp.LambertW, sp.erfinv)


def assumptions(symbol: Any) -> list[Any]:
    """Return the sign that a symbol was declared with, as relations."""
    signs = [sign for name, sign in _ASSUMED.items() if getattr(symbol, f"is_{name}")]
    return [relation(symbol, sign) for sign in signs or ["!="] * bool(symbol.is_nonzero)][:1]


def laws(t: Translation, depth: int) -> list[str]:
    """Return the laws. A greater depth, up to 2, has more of them, and costs the solver more."""
    if any(atom.function in (sp.sin, sp.cos, sp.atan, sp.asin) for atom in t.atoms.values()):
        t.term(sp.pi)
    for atom in list(t.atoms.values()):
        if atom.function in (sp.sin, sp.cos):
            t.term((sp.cos if atom.function is sp.sin else sp.sin)(*atom.meaning.args))
    found = []
    for atom in list(t.atoms.values()):
        domain = t.domain(atom)
        if atom.function is sp.root and t.known(relation(atom.meaning.base, ">=")):
            domain = t.defined(*atom.arguments)
        found.append(when(domain, *_own(t, atom), *_constant(t, atom)))
    for a, b in combinations(t.atoms.values(), 2):
        if a.function == b.function and a.function not in (sp.exp, sp.log, sp.root):
            found.append(when(both(t.domain(a), t.domain(b)), _paired(t, a, b)))
    pairs = list(t.exponentials)
    found += [when(t.defined(*pair), _tangents(t, *pair, depth)) for pair in pairs]
    for (s, u), (r, v) in combinations(pairs[: 8 if depth else 3], 2):
        real = both(t.defined(s, u, r, v), t.sign(u, ">"), t.sign(v, ">"))
        found.append(
            when(real, *(_tangents(t, s - k * r, u / v**k, max(depth - 1, 0)) for k in (1, -1)))
        )
    found += t.definitions
    for symbol in list(t.names):
        found += [t.sign(symbol, each.rel_op) for each in assumptions(symbol)]
    for gap in [*t.whole, *(symbol for symbol in t.names if symbol.is_integer)]:
        found.append(either(t.sign(gap - 1, ">="), t.sign(gap, "=="), t.sign(gap + 1, "<=")))
    return found


def _tangents(t: Translation, x: Any, value: Any, depth: int) -> str:
    """Bound ``value``, which is exp(x), around x = 0."""
    parts = [same(t.sign(x, sign), t.sign(value - 1, sign)) for sign in "><"]
    if depth:
        bounded = both(t.sign(value - 1 - x, ">"), t.sign(value * (1 - x) - 1, "<"))
        parts.append(when(t.sign(x, "!="), bounded))
    if depth > 1:
        parts += [same(t.sign(x, s), t.sign(value - 1 - x - x**2 / 2, s)) for s in "><"]
    return both(*parts)


def _own(t: Translation, atom: Atom) -> Iterator[str]:
    y, function, sign = atom.symbol, atom.function, t.sign
    x: Any = atom.arguments[0] if atom.arguments else None
    if function is sp.root:
        yield sign(y ** atom.arguments[1] - x, "==")
    elif function is sp.floor:
        yield both(sign(x - y, ">="), sign(x - y - 1, "<"))
    elif function is sp.Pow:
        power = atom.arguments[1]
        yield when(sign(x, ">"), sign(y, ">"))
        yield when(sign(x, ">"), *(same(sign(y - 1, s), sign((x - 1) * power, s)) for s in "><"))
        yield when(both(sign(x, "=="), sign(power, ">")), sign(y, "=="))
        yield when(sign(power, "=="), sign(y - 1, "=="))
        if power.is_integer:
            yield when(both(sign(x**2 - 1, "<="), sign(power, ">=")), sign(y**2 - 1, "<="))
            yield when(sign(x, "!="), sign(y, ">" if power.is_even else "!="))
            yield when(sign(x**2 - 1, "=="), sign(y**2 - 1, "=="))
    elif function is sp.factorial:
        yield when(sign(x + 1, ">"), sign(y, ">"))
        if x.is_integer:
            yield when(sign(x, ">="), sign(y - 1, ">="), sign(y - x, ">="))
    elif function is sp.sin:
        pi, cosine = t.term(sp.pi), t.term(sp.cos(*atom.meaning.args))
        yield sign(y**2 + cosine**2 - 1, "==")
        yield when(sign(x, "=="), sign(cosine - 1, "=="))
        yield when(sign(x, "!="), sign(y**2 - x**2, "<"))
        yield when(sign(x**2 - pi**2, "<"), *(same(sign(y, s), sign(x, s)) for s in "><"))
        yield when(sign(4 * x**2 - pi**2, "<"), sign(cosine, ">"))
    elif function in _RISING and len(atom.arguments) == 1:
        yield both(*(same(sign(y, s), sign(x, s)) for s in "><"))
        if function in (sp.erf, sp.atan, sp.asin):
            edge = 1 if function is sp.erf else t.term(sp.pi) / 2
            strict = "=" * (function is sp.asin)
            yield both(sign(y - edge, "<" + strict), sign(y + edge, ">" + strict))


def _constant(t: Translation, atom: Atom) -> Iterator[str]:
    if not atom.meaning.free_symbols and atom.function is not sp.root:
        with suppress(Unsure):
            low, high = bounds(atom.meaning)
            yield both(t.sign(atom.symbol - low, ">="), t.sign(atom.symbol - high, "<="))


def _paired(t: Translation, a: Atom, b: Atom) -> str:
    gaps = [x - y for x, y in zip(a.arguments, b.arguments, strict=False)]
    if a.function in _RISING and len(a.arguments) == len(b.arguments) == 1:
        return both(*(same(t.sign(gaps[0], s), t.sign(a.symbol - b.symbol, s)) for s in "><"))
    if len(a.arguments) != len(b.arguments):
        return "true"
    return when(both(*(t.sign(gap, "==") for gap in gaps)), t.sign(a.symbol - b.symbol, "=="))


def against(t: Translation, model: Mapping[Any, Any], digits: int) -> list[str]:
    """Return true bounds near a solution in which the atoms have the wrong values."""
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
                low, high = bounds(function(at), 4 + digits // 2)
                parts = [
                    when(t.sign(x - at, ">="), t.sign(y - low, ">=")),
                    when(t.sign(x - at, "<="), t.sign(y - high, "<=")),
                ]
                if function is sp.exp and at == place:
                    parts.append(t.sign(y - low * (1 + x - at), ">="))
                    parts.append(t.sign(y * (1 - x + at) - high, "<="))
                found.append(when(t.defined(x, y), *parts))
    return found
