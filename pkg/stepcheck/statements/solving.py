"""A closed form for an optimum or a solution, by cases if need be. Each case is proved."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import sympy as sp

from stepcheck.formulas.claims import Exists, Implies, from_sympy
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import is_unreal
from stepcheck.formulas.functions import Unknown, algebraic
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, ordered, relation
from stepcheck.prove.limits import limit
from stepcheck.statements.candidates import Place, optima, solutions, zeros
from stepcheck.statements.optima import is_best
from stepcheck.statements.regions import Graph
from stepcheck.statements.roots import at_most_one, equation_of

_DEEPEST, _MOST_CANDIDATES = 6, 14


@dataclass(frozen=True)
class Solution:
    """A point of a range, the graph's value there, and the proofs of their cases."""

    point: Place
    value: Term
    proofs: tuple[Proof, ...]


def maximizer(graph: Graph, only: bool) -> Solution | None:
    """Return a maximizer, which with ``only`` is the only one."""
    return _by_cases(graph, optima(graph), lambda g, point: is_best(g, point, only), True)


def only_point(graph: Graph) -> Solution | None:
    """Return the only point of a range."""
    gaps = [each.lhs - each.rhs for each in graph.conditions if isinstance(each, sp.Eq)]
    if len(graph.variables) == 1 == len(gaps):
        found = [(root,) for root in zeros(gaps[0], graph)]
    else:
        found = solutions(gaps, graph.variables, graph)
    return _by_cases(graph, found, _is_only, False)


def _is_only(graph: Graph, point: Place) -> Proof | None:
    same = sp.And(*(relation(y, "==", x) for y, x in zip(graph.variables, point, strict=True)))
    if not (feasible := graph.outer.shows(sp.And(*graph.membership(*point)))):
        return None
    curve = None if all(map(algebraic, graph.conditions)) else equation_of(graph)
    unique = (curve and at_most_one(curve)) or graph.inner.shows(same)
    return unique and by("solving", Exists(graph.over, from_sympy(same), True), feasible, unique)


def _by_cases(
    graph: Graph,
    candidates: Sequence[Place],
    prove: Callable[[Graph, Place], Proof | None],
    competing: bool,
    cases: tuple[Formula, ...] = (),
) -> Solution | None:
    """Find a candidate that is proved right, splitting on whether each is feasible, and better."""
    scope = graph.outer
    live = [c for c in candidates if not _is_ruled_out(graph, c)][:_MOST_CANDIDATES]
    sure = [c for c in live if all(map(scope.implies, _tests(graph, c)))]
    for point in sure:
        if not (competing and _is_beaten(graph, point, live)) and (proof := prove(graph, point)):
            value = scope.context.resolved(graph.at(*point))
            claim = Implies(from_sympy(sp.And(*cases)), proof.claim) if cases else proof.claim
            return Solution(point, value, (replace(proof, claim=claim),))
    questions = _questions(graph, live, sure if competing and not graph.term.has(Unknown) else [])
    if len(cases) == _DEEPEST or (question := next(questions, None)) is None:
        return None
    yes = _by_cases(graph.where(question), live, prove, competing, (*cases, question))
    no = yes and _by_cases(graph.where(~question), live, prove, competing, (*cases, ~question))
    if not (yes and no):
        return None
    pairs = zip((*yes.point, yes.value), (*no.point, no.value), strict=True)
    *place, value = (sp.Piecewise((a, question), (b, True)) for a, b in pairs)
    return Solution(tuple(place), value, yes.proofs + no.proofs)


def _tests(graph: Graph, point: Place) -> list[Formula]:
    """Return the inequalities that make a candidate feasible. Its equations are proved later."""
    return [each for each in graph.membership(*point) if not isinstance(each, sp.Eq)]


def _is_ruled_out(graph: Graph, point: Place) -> bool:
    with or_give_up():
        return is_unreal(graph.at(*point)) or graph.outer.context.implies(
            ~sp.And(*_tests(graph, point))
        )
    return True


def _is_beaten(graph: Graph, point: Place, rivals: list[Place]) -> bool:
    """Say whether some sampled values show a feasible rival to be better."""
    context = graph.outer.context
    for rival in (each for each in rivals if each != point):
        infeasible = ~sp.And(*graph.membership(*rival))
        if context.fails(infeasible | relation(graph.at(*rival), "<=", graph.at(*point))):
            return True
    return False


def _questions(graph: Graph, live: list[Place], sure: list[Place]) -> Iterator[Formula]:
    """Yield conditions that are defined, and that the scope leaves open."""
    scope = graph.outer
    tests = (
        r for point in live for each in _tests(graph, point) for r in ordered(each.atoms(sp.Rel))
    )
    contests = (relation(graph.at(*a), ">=", graph.at(*b)) for a, b in permutations(sure, 2))
    for each in (*tests, *contests):
        if each.free_symbols and not isinstance(each, sp.Eq) and scope.context.defines(each):
            if not scope.implies(each) and not scope.implies(~each):
                yield each


def supremum(graph: Graph) -> tuple[Term, Proof] | None:
    """Return a least upper bound that is only approached.

    If g tends to L at an end of an interval that has more than one point, and g ≤ L throughout,
    then L is the supremum. That holds for L = ∞ too.
    """
    if graph.variables[1:]:
        return None
    low, high = ends = graph.ends()
    if not graph.outer.implies(
        sp.true if sp.oo in (high.place, -low.place) else relation(low.place, "<", high.place)
    ):
        return None
    for end in (each for each in ends if not each.closed):
        with or_give_up():
            value = limit(graph.term, graph.y, end.place, end.inward, graph.outer.context)
            side = "+" if end.inward > 0 else "-"
            tends = relation(sp.Limit(graph.term, graph.y, end.place, side), "==", value)
            approach = by("comparing leading terms", tends)
            if value is sp.oo:
                return value, approach
            if value is not -sp.oo and (
                bound := graph.inner.shows(relation(graph.term, "<=", value))
            ):
                return value, by("a bound that is approached", tends, approach, bound)
    return None
