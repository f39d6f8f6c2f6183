"""Proving that a point is a maximizer. A minimizer of g is a maximizer of -g."""

from dataclasses import replace
from itertools import combinations

import sympy as sp

from stepcheck.formulas.claims import Claim, ForAll, Implies, Optimal, Shape, from_sympy
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import differentiated, needs_of, substituted
from stepcheck.formulas.functions import KINKS, may_jump, may_kink
from stepcheck.formulas.operators import is_routine
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, linear_root, relation
from stepcheck.statements.candidates import Place
from stepcheck.statements.pieces import pieces
from stepcheck.statements.regions import Graph, is_linear
from stepcheck.statements.scope import Scope
from stepcheck.statements.shapes import rising

WAYS = {"max": 1, "min": -1, "sup": 1, "inf": -1}


def by_optimality(claim: Optimal, scope: Scope) -> Proof | None:
    """Prove that a point lies in the range, and that no other does better, or as well."""
    point = [scope.value(each) for each in claim.point]
    scope = scope.where(*(fact for each in point for fact in each.facts))
    graph = Graph.of(claim.objective, claim.over, scope).times(WAYS[claim.sense])
    proof = is_best(graph, tuple(each.value for each in point), claim.only)
    steps = [*(step for each in point for step in each.proofs), *graph.proofs]
    return proof and Proof(proof.rule, claim, (*steps, *proof.parts))


def is_best(graph: Graph, point: Place, only: bool) -> Proof | None:
    """Prove that a point maximizes a graph, by whichever rule succeeds."""
    claim, scope = Optimal(point, "max", graph.term, graph.over, only), graph.outer.at(*point)
    graph = replace(graph, outer=scope)
    if not (feasible := scope.shows(sp.And(*graph.membership(*point)))):
        return None
    by_cases = [
        k for k in sp.Tuple(*point).atoms(*KINKS) if not isinstance(k, sp.floor | sp.ceiling)
    ]
    if by_cases and not sp.Tuple(*point).has(sp.floor, sp.ceiling):
        symbols, proofs = tuple(sp.Tuple(*point).free_symbols), []
        for piece in pieces(sp.Tuple(*point), symbols, scope) if symbols else []:
            if not (proof := is_best(graph.where(*piece.conditions), tuple(piece.value), only)):
                return None
            proofs.append(
                replace(proof, claim=Implies(from_sympy(sp.And(*piece.conditions)), proof.claim))
            )
        if proofs:
            return by("cases", claim, *proofs)
    if suspect := graph.inner.context.fails(comparison(graph, point, only), 20):
        scope.work.suspects.append(suspect.values)
        return None
    rules = [_by_substitution, _by_tangent_plane, _by_slopes, _by_logarithm, _by_comparison]
    for rule in rules:
        with or_give_up():
            if proof := rule(graph, point, only):
                return Proof(
                    proof.rule,
                    claim,
                    (feasible, *proof.parts) if graph.over.conditions else proof.parts,
                )
    return None


def comparison(graph: Graph, point: Place, only: bool) -> Formula:
    """Say that the range's arbitrary point does no better; or worse, unless it is the same."""
    same = sp.And(*(relation(y, "==", x) for y, x in zip(graph.variables, point, strict=True)))
    gap = relation(graph.term, "<" if only else "<=", graph.at(*point))
    return same | gap if only else gap


def _claim(graph: Graph, point: Place, only: bool) -> Claim:
    return Optimal(point, "max", graph.term, graph.over, only)


def _by_comparison(graph: Graph, point: Place, only: bool) -> Proof | None:
    """The definition: compare the point with every other."""
    others = [relation(y, "!=", x) for y, x in zip(graph.variables, point, strict=True)]
    scope = graph.inner.where(sp.Or(*others)) if only else graph.inner
    proof = scope.shows(relation(graph.term, "<" if only else "<=", graph.at(*point)))
    whole = ForAll(graph.over, from_sympy(comparison(graph, point, only)))
    return proof and by(
        "comparison with every other point", _claim(graph, point, only), replace(proof, claim=whole)
    )


def _by_slopes(graph: Graph, point: Place, only: bool) -> Proof | None:
    """If g increases up to x and decreases after it, x is a maximizer; the only one if strictly."""
    if graph.variables[1:]:
        return None
    y, (x,) = graph.y, point
    before = rising(graph.within(relation(y, "<=", x)), only)
    after = before and rising(graph.within(relation(y, ">=", x)).times(-1), only)
    if not (before and after):
        return None
    falling = Shape(graph.term, "decreasing", only, y, graph.within(relation(y, ">=", x)).over)
    after = replace(after, claim=falling)
    sides = [
        side
        for side, s in ((before, "<"), (after, ">"))
        if not graph.inner.implies(~relation(y, s, x))
    ]
    return by("a single change of sign in the slope", _claim(graph, point, only), *sides)


def _by_substitution(graph: Graph, point: Place, only: bool) -> Proof | None:
    """A linear equation of the range fixes one variable, so it is enough to choose the others."""
    for each in (c for c in graph.conditions if isinstance(c, sp.Eq) and graph.variables[1:]):
        for y in reversed(graph.variables):
            slope = (each.lhs - each.rhs).diff(y)
            if y.is_integer or not is_linear(each, y) or not graph.inner.context.sign(slope):
                continue
            root = linear_root(each, y)
            conditions = [substituted(c, {y: root}) for c in graph.conditions if c != each]
            kept = [pair for pair in zip(graph.variables, point, strict=True) if pair[0] != y]
            variables, rest = zip(*kept, strict=True)
            term = substituted(graph.term, {y: root})
            smaller = Graph(term, variables, (*needs_of(root), *conditions), graph.outer)
            if smaller.inner.shows(sp.And(*needs_of(graph.term, {y: root}))):
                proof = is_best(smaller, rest, only)
                return proof and by(
                    "substituting the constraint", _claim(graph, point, only), proof
                )
    return None


def _by_tangent_plane(graph: Graph, point: Place, only: bool) -> Proof | None:
    """A concave function lies below its tangent plane, so a first-order condition is enough.

    By Taylor's theorem, g(y) - g(x) = ∇g(x)·d + d'H(z)d/2, where d = y - x and z lies between x
    and y. So x is a maximizer if the Hessian H is negative semidefinite on a convex set that holds
    the range, and ∇g(x)·d ≤ 0 for each y of the range. It is the only one if either is strict.
    """
    g, ys = graph.term, graph.variables
    if len(ys) == 1 and ys[0].is_integer:
        return None
    if may_kink(g, *ys) or may_jump(g, *ys) or not all(is_routine(g, y) for y in ys) or ys[4:]:
        return None
    at_x, zs = dict(zip(ys, point, strict=True)), [sp.Dummy(y.name + "'", real=True) for y in ys]
    at_z, convex = dict(zip(ys, zs, strict=True)), []
    for each in (c for c in graph.conditions if c.has(*ys) and is_linear(c, *ys)):
        strict = relation(each.lhs, each.rel_op[0], each.rhs) if each.rel_op != "==" else each
        convex.append(strict if graph.outer.implies(substituted(strict, at_x)) else each)
    between = graph.outer.at(*zs).where(*(substituted(each, at_z) for each in convex))
    gradient = [differentiated(g, y) for y in ys]
    hessian = sp.Matrix([[differentiated(slope, y) for y in ys] for slope in gradient])
    smooth = needs_of(sp.Tuple(g, *gradient, *hessian), at_z)
    if not between.shows(sp.And(*smooth)):
        return None
    hessian, steps = (
        hessian.applyfunc(lambda h: substituted(h, at_z)),
        [y - x for y, x in at_x.items()],
    )
    gain = sp.Add(*(substituted(s, at_x) * d for s, d in zip(gradient, steps, strict=True)))
    if not (first := graph.inner.shows(relation(gain, "<="))):
        return None
    first = by("the first-order condition", first.claim, first)
    if second := _is_negative(hessian, between, only):
        return by("concavity", _claim(graph, point, only), first, second)
    if only and (second := _is_negative(hessian, between, False)):
        bend = (sp.Matrix([steps]) * hessian * sp.Matrix(steps))[0]
        elsewhere = between.where(*graph.conditions, sp.Or(*(relation(d, "!=") for d in steps)))
        if strictly := elsewhere.shows(relation(gain, "<") | relation(bend, "<")):
            return by("concavity", _claim(graph, point, only), first, second, strictly)
    return None


def _is_negative(hessian: sp.Matrix, scope: Scope, definite: bool) -> Proof | None:
    """Sylvester: -H is definite if its leading minors are positive, and semidefinite if no
    principal minor is negative."""
    n = hessian.rows
    subsets = [list(range(k + 1)) for k in range(n)]
    if not definite:
        subsets = [list(each) for k in range(n) for each in combinations(range(n), k + 1)]
    minors = [(-hessian).extract(rows, rows).det(method="berkowitz") for rows in subsets]
    proof = scope.shows(sp.And(*(relation(m, ">" if definite else ">=") for m in minors)))
    return proof and by("the second-order condition", proof.claim, proof)


def _by_logarithm(graph: Graph, point: Place, only: bool) -> Proof | None:
    """A product of powers has the maximizers of its logarithm, if it is positive at the point.

    Where some base is not positive, the product must not be either.
    """
    factor, product = graph.term.as_independent(*graph.variables, as_Add=False)
    powers: list[tuple[Term, Term]] = [each.as_base_exp() for each in sp.Mul.make_args(product)]
    if not graph.variables[1:] or not powers[1:] or graph.outer.context.sign(factor) != 1:
        return None
    positive = [relation(base, ">") for base, _ in powers]
    logarithm = sp.Add(*(power * sp.log(base) for base, power in powers))
    if not graph.inner.where(~sp.And(*positive)).shows(relation(graph.term, "<=")):
        return None
    proof = is_best(replace(graph.within(*positive), term=logarithm), point, only)
    return proof and by("taking logarithms", _claim(graph, point, only), proof)
