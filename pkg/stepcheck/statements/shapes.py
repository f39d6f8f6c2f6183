"""Increasing, decreasing, concave and convex functions."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from stepcheck.formulas.claims import Claim, ForAll, Implies, Range, Relation, Shape, from_sympy
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import differentiated, needs_of, substituted
from stepcheck.formulas.functions import Abstract, may_kink, switches
from stepcheck.formulas.operators import is_routine
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.substitution import at, put
from stepcheck.formulas.terms import Formula, relation
from stepcheck.statements.pieces import almost_everywhere, has_few_zeros, is_continuous, pieces
from stepcheck.statements.regions import Graph
from stepcheck.statements.scope import Scope

#: The factor that makes a function of each kind increasing, or concave.
_FACTORS = {"increasing": 1, "decreasing": -1, "concave": 1, "convex": -1}


def by_shape(claim: Shape, scope: Scope) -> Proof | None:
    """Prove a shape from the derivatives if that can be done, and else from its definition."""
    assert claim.over
    explicit = None
    with or_give_up():
        explicit = Graph.of(claim.term, claim.over, scope)
        graph, rule = (
            explicit.times(_FACTORS[claim.kind]),
            concave if _is_curvature(claim) else rising,
        )
        if _seems_false(graph, 1 + _is_curvature(claim)):
            return None
        if proof := rule(graph, claim.strict):
            return Proof(proof.rule, claim, (*graph.proofs, *proof.parts))
    if explicit is None and (proof := _by_implicit_slope(claim, scope)):
        return proof
    if explicit is not None:
        plain = replace(claim, term=explicit.term, variable=explicit.y, over=explicit.over)
        proof = explicit.outer.prove(definition(plain))
        return proof and by("the definition", claim, *explicit.proofs, proof)
    proof = scope.prove(definition(claim))
    return proof and by("the definition", claim, proof)


def _seems_false(graph: Graph, order: int) -> bool:
    """Say whether the first or second derivative has the wrong sign at a sampled point."""
    with or_give_up():
        if graph.is_line and is_routine(graph.term, graph.y):
            slope = differentiated(graph.term, graph.y)
            slope = slope if order == 1 else -differentiated(slope, graph.y)
            off = [relation(switch, "==") for switch in switches(graph.term) if switch.has(graph.y)]
            if point := interior(graph).inner.context.fails(sp.Or(relation(slope, ">="), *off), 16):
                graph.outer.work.suspects.append(point.values)
                return True
    return False


def _is_curvature(claim: Shape) -> bool:
    return claim.kind in ("concave", "convex")


def definition(claim: Shape) -> ForAll:
    """Return what a shape means.

    An increasing g has g(a) ≤ g(b) for all a < b of the range. A concave g lies above its chords:
    (c - a) g(b) ≥ (c - b) g(a) + (b - a) g(c) for all a < b < c. "Strictly" makes these strict.
    """
    over, points = copies(claim, 2 + _is_curvature(claim))
    values = [at(claim.term, {claim.variable: point}) for point in points]
    sign = (">" if _FACTORS[claim.kind] > 0 else "<") + "=" * (not claim.strict)
    if not _is_curvature(claim):
        return ForAll(over, Relation(values[1], sign, values[0]))
    a, b, c = points
    weighted = [
        sp.Mul(w, g, evaluate=False) for w, g in zip((c - b, c - a, b - a), values, strict=True)
    ]
    chord = sp.Add(weighted[0], weighted[2], evaluate=False)
    return ForAll(over, Relation(weighted[1], sign, chord))


def copies(claim: Shape, count: int) -> tuple[Range, list[sp.Symbol]]:
    """Return the range of several points of a shape's range, in rising order."""
    assert claim.over
    x, kind = claim.variable, "integer" if claim.over.whole else "real"
    points = [sp.Dummy(x.name + "'" * n, **{kind: True}) for n in range(count)]
    conditions = [put(each, {x: point}) for point in points for each in claim.over.conditions]
    conditions += [Relation(a, "<", b) for a, b in zip(points, points[1:], strict=False)]
    return Range(tuple(points), tuple(conditions), tuple(points) * bool(claim.over.whole)), points


def rising(graph: Graph, strict: bool) -> Proof | None:
    """Prove that a function increases, by the mean value theorem.

    If g is continuous on an interval, and g' ≥ 0 at all but finitely many points, then g increases.
    It does so strictly if g' > 0 at all but finitely many. On an interval of integers it is enough
    that each step g(n + 1) - g(n) has that sign.
    """
    y, sign = graph.y, ">" if strict else ">="
    claim = Shape(graph.term, "increasing", strict, y, graph.over)
    if not graph.is_interval():
        return None
    if y.is_integer:
        step = relation(graph.at(y + 1), sign, graph.term)
        proof = graph.inner.where(*graph.membership(y + 1)).shows(step)
        return proof and by("the sign of each step", claim, proof)
    parts = []
    for piece in pieces(graph.term, (y,), graph.inner):
        slope = differentiated(piece.value, y)
        here = graph.inner.where(*piece.conditions)
        here = almost_everywhere(y, here, piece.value, *piece.conditions, *graph.conditions)
        smooth = [relation(switch, "!=") for switch in switches(piece.value) if switch.has(y)]
        proof = here.shows(relation(slope, sign))
        if strict and not proof and has_few_zeros(slope, y, here):
            proof = here.shows(relation(slope, ">="))
        if not proof or not all(map(here.implies, smooth)):
            return None
        parts.append(_on(piece.conditions, proof))
    if not is_continuous(graph.term, y, graph.inner):
        return None
    return by("the sign of the derivative", claim, *parts)


def concave(graph: Graph, strict: bool) -> Proof | None:
    """Prove that a function is concave, from its slope.

    If g is continuous on an interval, and its slope, which it has at all but finitely many points,
    decreases, then g is concave; and strictly so if the slope decreases strictly. On integers the
    steps g(n + 1) - g(n) take the place of the slope.
    """
    y = graph.y
    claim = Shape(graph.term, "concave", strict, y, graph.over)
    if not graph.is_interval():
        return None
    if y.is_integer:
        steps = replace(graph.within(*graph.membership(y + 1)), term=graph.term - graph.at(y + 1))
        proof = rising(steps, strict)
        return proof and by("the sign of the second difference", claim, *proof.parts)
    if not is_continuous(graph.term, y, graph.inner):
        return None
    found = pieces(graph.term, (y,), graph.inner)
    inside = interior(graph)
    if len(found) == 1:
        slope = replace(inside, term=-differentiated(found[0].value, y))
        if inside.inner.shows(sp.And(*needs_of(slope.term))) and (proof := rising(slope, strict)):
            return by("the sign of the second derivative", claim, *proof.parts)
    z, parts = sp.Dummy(y.name + "'", real=True), []
    for left in found:
        for right in found:
            both = inside.inner.at(z).where(*left.conditions, relation(y, "<", z))
            moved = [substituted(each, {y: z}) for each in (*right.conditions, *inside.conditions)]
            slopes = (
                differentiated(left.value, y),
                substituted(differentiated(right.value, y), {y: z}),
            )
            both = almost_everywhere(
                z, almost_everywhere(y, both.where(*moved), *left.conditions), *moved
            )
            if not (proof := both.shows(relation(slopes[0], ">" if strict else ">=", slopes[1]))):
                return None
            parts.append(proof)
    return by("a slope that keeps falling", claim, *parts)


def interior(graph: Graph) -> Graph:
    """Return a graph on an interval without the ends that its conditions plainly include."""

    def opened(each: Formula) -> Formula:
        weak = each.is_Relational and each.rel_op in ("<=", ">=")
        linear = weak and not (slope := (each.lhs - each.rhs).diff(graph.y)).has(graph.y)
        return (
            relation(each.lhs, each.rel_op[0], each.rhs)
            if linear and graph.outer.context.sign(slope)
            else each
        )

    return replace(graph, conditions=tuple(map(opened, graph.conditions)))


def _on(conditions: tuple[Formula, ...], proof: Proof) -> Proof:
    if (case := sp.And(*conditions)) is sp.true:
        return proof
    return replace(proof, claim=Implies(from_sympy(case), proof.claim))


def _by_implicit_slope(claim: Shape, scope: Scope) -> Proof | None:
    """The same two rules, for a term with a derivative at every point but with no closed form."""
    assert claim.over
    x, order = claim.variable, 1 + _is_curvature(claim)
    with or_give_up():
        if not claim.over.whole and Graph.of(sp.S.Zero, claim.over, scope).is_interval():
            rises = (_FACTORS[claim.kind] > 0) == (order == 1)
            sign = (">" if rises else "<") + "=" * (not claim.strict)
            slope = Relation(sp.Derivative(claim.term, (x, order)), sign)
            if proof := scope.prove(ForAll(claim.over, slope)):
                return by(f"the sign of the {'second ' * (order - 1)}derivative", claim, proof)
    return None


def consequences(claim: Shape, scope: Scope) -> Iterator[Claim]:
    """Yield what may be used of a shape that is assumed.

    A smooth g that increases on an interval has g' ≥ 0 inside it. One that is concave has g'' ≤ 0
    and a falling slope there, and lies below each tangent; the last two strictly if it is strict.
    """
    yield definition(claim)
    assert claim.over
    with or_give_up():
        graph = Graph.of(claim.term, claim.over, scope).times(_FACTORS[claim.kind])
        if not graph.is_line or may_kink(graph.term, graph.y) or graph.outer != scope:
            return
        pieces(graph.term, graph.variables, graph.inner)
        y, (low, high) = graph.y, graph.ends()
        slope = differentiated(graph.term, y)
        wide = (
            []
            if low.place.is_infinite or high.place.is_infinite
            else [relation(low.place, "<", high.place)]
        )
        smooth = graph.within(*wide, *needs_of(slope))
        if not _is_curvature(claim):
            yield ForAll(smooth.over, Relation(slope, ">="))
            return
        if graph.term.has(Abstract):
            bend = differentiated(slope, y)
            yield ForAll(smooth.within(*needs_of(bend)).over, Relation(bend, "<="))
        z, weak = sp.Dummy(y.name + "'", real=True), "=" * (not claim.strict)
        others = (*graph.membership(z), relation(z, "!=", y))
        pair = replace(smooth.within(*others), variables=(y, z))
        tangent = graph.term + slope * (z - y)
        yield ForAll(pair.over, from_sympy(relation(graph.at(z), "<" + weak, tangent)))
        later = substituted(slope, {y: z})
        falling = from_sympy(relation(slope, ">" + weak, later))
        yield ForAll(pair.within(relation(y, "<", z), *needs_of(slope, {y: z})).over, falling)
