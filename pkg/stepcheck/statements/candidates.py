"""Guesses at roots and at optimal points. Nothing here is trusted: a rule must prove each."""

from collections.abc import Iterator
from itertools import combinations, islice, product

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import attempt, or_give_up
from stepcheck.formulas.evaluation import is_unreal, substituted
from stepcheck.formulas.functions import Distribution, Quantile, Unknown
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.terms import Term, linear_root, ordered, unheld
from stepcheck.statements.pieces import pieces
from stepcheck.statements.regions import Graph

Place = tuple[Term, ...]
_INVERSES = {sp.exp: sp.log, sp.log: sp.exp, sp.erf: sp.erfinv, sp.erfinv: sp.erf, sp.atan: sp.tan}
_MOST_FACES, _LARGEST = 30, 400


def roots(term: Term, y: sp.Symbol, context: Context, depth: int = 3) -> list[Term]:
    """Return closed forms at which a term with no kink may be zero."""
    found: list[Term] = []
    with or_give_up():
        term = unheld(term).replace(sp.erfc, lambda u: 1 - sp.erf(u))
        forth, back = context.signed(term)
        x = forth.get(y, y)
        top = sp.numer(sp.together(sp.expand_power_base(term.xreplace(forth))))
        if top.has(x) and sp.count_ops(top) < 5 * _LARGEST:
            for factor in sp.Mul.make_args(attempt(sp.factor, top) or top):
                base = factor.base if factor.is_Pow and not factor.exp.has(x) else factor
                own = [
                    r for r in _of_factor(base, x, depth) if not (x.is_positive and r.is_negative)
                ]
                found += [root.xreplace(back) for root in own]
    return _usable(found)


def _usable(found: list[Term]) -> list[Term]:
    kept = []
    for root in found:
        with or_give_up():
            if not is_unreal(root) and not root.has(sp.oo, -sp.oo, sp.LambertW, *OPERATORS):
                kept += [substituted(root, {})] * (sp.count_ops(root) < _LARGEST)
    return [root for root in dict.fromkeys(kept) if not is_unreal(root)]


def _of_factor(term: Term, y: sp.Symbol, depth: int) -> list[Term]:
    if not term.has(y):
        return []
    calls = [f for f in ordered(term.atoms(sp.Function, sp.Pow)) if f.has(y)]
    curved = [f for f in calls if not (f.is_Pow and f.exp.is_Integer)]
    if not curved:
        polynomial = sp.Poly(term, y)
        if polynomial.degree() > 2 and len(polynomial.terms()) > 2:
            return []
        return [sp.factor_terms(root) for root in sp.roots(polynomial)]
    u = sp.Dummy(real=True)
    for call in curved if depth else []:
        level = linear_root(term.xreplace({call: u}), u)
        if level is None or level.has(y):
            continue
        level = sp.factor(level)
        if call.is_Pow and call.exp.has(y):
            inner = call.exp * sp.log(call.base) - sp.log(level)
        elif call.is_Pow:
            inner = call.base - level ** (1 / call.exp)
        elif isinstance(call, Distribution):
            inner = call.args[0] - Quantile(level, call.args[1])
        elif call.func in _INVERSES:
            inner = call.args[0] - _INVERSES[call.func](level)
        else:
            continue
        return _of_factor(sp.numer(sp.together(inner)), y, depth - 1)
    bare = term.xreplace(dict.fromkeys(curved, u)).has(y)
    if any(call.has(Unknown) for call in curved) or (bare and not all(c.is_Pow for c in curved)):
        return []
    return attempt(sp.solve, term, y, check=False, simplify=False) or []


def edges(graph: Graph) -> list[Term]:
    """Return the places at which a condition of a range of one variable may be tight."""
    gaps = (r.lhs - r.rhs for each in graph.conditions for r in ordered(each.atoms(sp.Rel)))
    return list(dict.fromkeys(root for gap in gaps for root in zeros(gap, graph)))


def zeros(term: Term, graph: Graph) -> list[Term]:
    """Return the places at which any piece of a term may be zero."""
    found: list[Term] = []
    with or_give_up():
        for piece in pieces(term, graph.variables, graph.outer):
            found += roots(piece.value, graph.y, graph.inner.context)
    return found


def optima(graph: Graph) -> list[Place]:
    """Return stationary points, kinks and corners; for integers, their neighbors."""
    if graph.variables[1:]:
        return list(dict.fromkeys(_on_faces(graph)))
    y, found, context = graph.y, [], graph.inner.context
    with or_give_up():
        for piece in pieces(graph.term, (y,), graph.inner):
            found += roots(piece.value.diff(y), y, context)
            for each in (r for case in piece.conditions for r in ordered(case.atoms(sp.Rel))):
                found += roots(each.lhs - each.rhs, y, context)
    found += edges(graph)
    if y.is_integer:
        below = [substituted(sp.floor(each, evaluate=False), {}) for each in found]
        found = [substituted(sp.ceiling(each, evaluate=False), {}) for each in edges(graph)]
        found += [n + step for n in below for step in (0, 1)]
        found += [each - 1 for each in edges(graph) if each.is_integer]
    return [(each,) for each in dict.fromkeys(found or [sp.S.Zero])]


def _on_faces(graph: Graph) -> Iterator[Place]:
    """Yield the stationary points of each face of a range of several variables."""
    gaps = {
        sign: [c.lhs - c.rhs for c in graph.conditions if c.is_Relational and c.rel_op in signs]
        for sign, signs in (("=", ["=="]), ("≤", ["<=", ">="]))
    }
    sizes = range(len(graph.variables) - len(gaps["="]) + 1)
    faces = (face for size in sizes for face in combinations(gaps["≤"], size))
    for face in islice(faces, _MOST_FACES):
        with or_give_up():
            for piece in pieces(graph.term, graph.variables, graph.inner):
                if len(tight := [*gaps["="], *face]) == 1 and (
                    found := _by_multiplier(piece.value, tight[0], graph)
                ):
                    yield from found
                    continue
                for values, free in _solved(tight, graph.variables, graph):
                    slopes = [piece.value.xreplace(values).diff(y) for y in free]
                    for more in solutions(slopes, free, graph):
                        rest = dict(zip(free, more, strict=True))
                        yield from _places(
                            [values.get(y, y).xreplace(rest) for y in graph.variables]
                        )


def _by_multiplier(objective: Term, gap: Term, graph: Graph) -> list[Place]:
    """Solve Lagrange's conditions on one constraint, if each of them holds just one variable."""
    ys, price, found = graph.variables, sp.Dummy("price", positive=True), []
    for way in (1, -1):
        slopes = [(objective - way * price * gap).diff(y) for y in ys]
        if any(s.free_symbols & {*ys} != {y} for s, y in zip(slopes, ys, strict=True)):
            return []
        context = graph.inner.context
        for point in product(*(roots(s, y, context) for s, y in zip(slopes, ys, strict=True))):
            for root in roots(gap.xreplace(dict(zip(ys, point, strict=True))), price, context):
                forth, back = context.signed(root, *point)
                values = (each.xreplace({price: root}).xreplace(forth) for each in point)
                found += _places([sp.powdenest(each).xreplace(back) for each in values])
    return found


def solutions(gaps: list[Term], variables: tuple[sp.Symbol, ...], graph: Graph) -> list[Place]:
    """Return points at which several terms may all be zero."""
    found = [
        place
        for values, free in _solved(gaps, variables, graph)
        if not free
        for place in _places([values[y] for y in variables])
    ]
    if found or len(variables) < 2 or sp.Tuple(*gaps).has(Unknown):
        return found
    forth, back = graph.inner.context.signed(*gaps)
    unknowns = [forth.get(y, y) for y in variables]
    for each in attempt(sp.solve, [g.xreplace(forth) for g in gaps], unknowns, dict=True) or []:
        if len(each) == len(unknowns):
            found += _places([each[y].xreplace(back) for y in unknowns])
    return found


def _places(values: list[Term]) -> list[Place]:
    usable = [
        _usable([sp.factor(value) if value.is_rational_function() else value]) for value in values
    ]
    return [tuple(each[0] for each in usable)] if all(usable) else []


def _solved(
    gaps: list[Term], variables: tuple[sp.Symbol, ...], graph: Graph
) -> Iterator[tuple[dict[sp.Symbol, Term], tuple[sp.Symbol, ...]]]:
    """Solve one equation at a time. Yield the values found, and the variables that stay free."""
    if not gaps:
        yield {}, variables
        return
    pairs = [(gap, y) for gap in gaps for y in variables if gap.has(y)]
    for gap, y in sorted(pairs, key=lambda pair: linear_root(*pair) is None):
        found = roots(gap, y, graph.inner.context)
        rest = tuple(each for each in variables if each != y)
        for root in found:
            others = [each.xreplace({y: root}) for each in gaps if each is not gap]
            for values, free in _solved(others, rest, graph):
                yield {**values, y: root.xreplace(values)}, free
        if found:
            return
