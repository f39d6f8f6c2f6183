"""Names with no closed form: that they exist, what is known of them, and their derivatives."""

from dataclasses import dataclass, replace

import sympy as sp

from stepcheck.formulas.claims import Claim, Exists, ForAll, Optimal, Relation, from_sympy
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import differentiated, needs_of, substituted
from stepcheck.formulas.functions import may_jump, may_kink, switches
from stepcheck.formulas.operators import finite, is_routine
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, Unsupported, relation
from stepcheck.statements.candidates import Place, optima
from stepcheck.statements.optima import comparison
from stepcheck.statements.pieces import has_positive_bases, is_continuous
from stepcheck.statements.regions import Graph, is_linear
from stepcheck.statements.roots import (
    at_most_one,
    by_intermediate_value,
    equation_of,
    has_width,
    is_positive_near,
    somewhere_positive,
)
from stepcheck.statements.scope import Resolved, Scope
from stepcheck.statements.shapes import concave, interior


@dataclass(frozen=True)
class Implicit:
    """New symbols for a point that is known to exist."""

    point: Place
    facts: tuple[Claim, ...]
    proof: Proof
    #: A function that is zero at the point if that lies inside the range, and nowhere else.
    equation: Graph | None = None


def implicit_solution(graph: Graph, point: Place) -> Implicit | None:
    """Name the only point of a range."""
    claim = Exists(graph.over, from_sympy(sp.true), unique=True)
    facts = tuple(map(from_sympy, graph.membership(*point)))
    if curve := equation_of(graph):
        exists = by_intermediate_value(curve)
        if exists and (unique := at_most_one(curve)):
            return Implicit(
                point, facts, by("existence and uniqueness", claim, exists, unique), curve
            )
    proof = graph.outer.prove(claim)
    return Implicit(point, facts, proof, curve) if proof else None


def implicit_maximizer(graph: Graph, point: Place, only: bool) -> Implicit | None:
    """Name a maximizer, which with ``only`` must be the only one.

    It is the only one if the function is strictly concave on an interval, or if its slope has at
    most one root and is positive before it: that is, negative in its second derivative there.
    """
    if not (exists := _attained(graph)):
        return None
    slope, unique = _slope(graph), None
    if graph.is_line:
        with or_give_up():
            unique = concave(graph, True)
        if slope and not unique:
            with or_give_up():
                bend = differentiated(slope.term, graph.y)
                if not may_kink(slope.term, graph.y) and slope.inner.shows(sp.And(*needs_of(bend))):
                    proof = slope.inner.where(relation(slope.term, "==")).shows(relation(bend, "<"))
                    unique = proof and by("a single peak", proof.claim, proof)
    if only and not unique:
        return None
    best = comparison(graph, point, bool(unique))
    facts = [*map(from_sympy, graph.membership(*point)), ForAll(graph.over, from_sympy(best))]
    for rival in optima(graph):
        place = dict(zip(graph.variables, rival, strict=True))
        with or_give_up():
            if all(map(graph.outer.context.implies, graph.membership(*rival))):
                facts.append(from_sympy(substituted(best, place)))
    if slope:
        facts += map(from_sympy, _first_order(graph, slope, point[0]))
    claim = Optimal(point, "max", graph.term, graph.over, only)
    proof = by(
        "existence and uniqueness" if only else "existence", claim, *filter(None, [exists, unique])
    )
    return Implicit(point, tuple(facts), proof, slope if unique else None)


def _slope(graph: Graph) -> Graph | None:
    """Return the derivative on the inside of an interval, if there is one throughout."""
    with or_give_up():
        if graph.is_line and is_routine(graph.term, graph.y) and not may_jump(graph.term, graph.y):
            inside, _ = interior(graph), graph.ends()
            slope = replace(inside, term=differentiated(graph.term, graph.y))
            smooth = [relation(s, "!=") for s in switches(graph.term) if s.has(graph.y)]
            if inside.inner.shows(sp.And(*needs_of(slope.term), *smooth)):
                return slope
    return None


def _first_order(graph: Graph, slope: Graph, x: Term) -> list[Formula]:
    """Fermat: the slope is 0 at an inner maximizer. One at an end has no gain just inside it."""
    found = [~sp.And(*slope.membership(x)) | relation(slope.at(x), "==")]
    for end in graph.ends() if has_width(graph) else ():
        if not end.closed:
            continue
        inward, elsewhere = slope.times(end.inward), relation(x, "!=", end.place)
        if is_positive_near(inward, end):
            found.append(elsewhere)
        elif not may_kink(graph.term, graph.y) and graph.outer.context.defines(
            slope.term, {graph.y: end.place}
        ):
            found.append(elsewhere | relation(inward.at(end.place), "<="))
    return found


def _attained(graph: Graph) -> Proof | None:
    """Prove that a function has a maximum.

    By Weierstrass, a continuous function has one on a closed and bounded set that is not empty.
    An interval may be cut off at an open end near which the function falls toward that end.
    """
    claim = Exists(graph.over, from_sympy(sp.true))
    if not graph.is_line:
        jumps = may_jump(graph.term, *graph.variables)
        jumps = jumps or not all(is_routine(graph.term, y) for y in graph.variables)
        if (
            jumps
            or not has_positive_bases(graph.term, graph.variables, graph.inner)
            or not _is_compact(graph)
        ):
            return None
        filled = graph.outer.prove(claim)
        return filled and by("the extreme value theorem", claim, filled)
    low, high = ends = graph.ends()
    if not is_continuous(graph.term, graph.y, graph.inner):
        return None
    if low.closed and high.closed:
        filled = graph.outer.shows(finite(relation(low.place, "<=", high.place)))
        return filled and by("the extreme value theorem", claim, filled)
    if not has_width(graph):
        return None
    slope = replace(interior(graph), term=differentiated(graph.term, graph.y))
    for end in (each for each in ends if not each.closed):
        inward = slope.times(end.inward)
        if not is_positive_near(inward, end):  # for a concave function, one such point is enough
            if not (
                _slope(graph) and concave(graph, False) and somewhere_positive(inward, strict=True)
            ):
                return None
    return by("the extreme value theorem, as it falls toward each open end", claim)


def _is_compact(graph: Graph) -> bool:
    """A set of weak linear inequalities is closed, and is bounded if it holds no endless ray."""
    ys = graph.variables
    bounds = [each for each in graph.conditions if each.has(*ys)]
    if not all(is_linear(each, *ys) and each.rel_op in ("==", "<=", ">=") for each in bounds):
        return False
    steps = [sp.Dummy("d", real=True) for _ in ys]
    rays = []
    for each in bounds:
        gap = each.lhs - each.rhs
        rays.append(
            relation(
                sp.Add(*(gap.diff(y) * d for y, d in zip(ys, steps, strict=True))), each.rel_op
            )
        )
    return bool(graph.outer.where(*rays).shows(sp.And(*(relation(d, "==") for d in steps))))


def implicit_slope(name: Implicit, x: sp.Symbol, scope: Scope) -> Resolved:
    """Return the derivative of a name, by the implicit function theorem. Or raise `Unsupported`.

    Let z(x) be the only root of G(z, x) inside an interval, for all x near some point. If G is
    continuously differentiable there, and ∂G/∂z ≠ 0, then z' = -(∂G/∂x) / (∂G/∂z).
    """
    if not (curve := name.equation):
        raise Unsupported("found no equation from which to differentiate a name")
    y, (z,), g = curve.y, name.point, curve.term
    if not (is_routine(g, x) and is_routine(g, y)) or may_jump(sp.Tuple(*curve.conditions), x, y):
        raise Unsupported("the equation of a name may not be smooth")
    if not all(each.is_Relational or not each.has(x, y) for each in curve.conditions):
        raise Unsupported("write the range of a name as an interval")
    by_z, by_x = (substituted(differentiated(g, each), {y: z}) for each in (y, x))
    inside = [*curve.membership(z), *needs_of(sp.Tuple(by_z, by_x), {})]
    inside = [
        relation(c.lhs, c.rel_op[0], c.rhs) if isinstance(c, sp.Ge | sp.Le) and c.has(x, z) else c
        for c in inside
    ]
    inside += [relation(substituted(s, {y: z}), "!=") for s in switches(g) if s.has(x, y)]
    if not (inner := scope.shows(sp.And(*inside))):
        raise Unsupported("could not show that a name lies inside its range, where it is smooth")
    for sign in ("<", ">", "!="):
        if regular := scope.shows(relation(by_z, sign)):
            slope = relation(sp.Derivative(z, x), "==", -by_x / by_z)
            steps, facts = [inner, regular], [regular.claim]
            if sign != "!=" and (way := scope.context.sign(by_x)):
                steps.append(by("real arithmetic", relation(way * by_x, ">")))
                facts.append(Relation(way * slope.rhs, ">" if sign == "<" else "<"))
            proof = by("the implicit function theorem", slope, *steps)
            return Resolved(slope.rhs, tuple(facts), (proof,))
    raise Unsupported("could not show that the equation of a name has a slope other than 0")
