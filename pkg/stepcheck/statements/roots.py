"""That an equation in one real variable has a root, and that it has no second one."""

from collections.abc import Iterator

import sympy as sp

from stepcheck.formulas.claims import Exists, Relation, from_sympy
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import differentiated, needs_of, substituted
from stepcheck.formulas.functions import Abstract, may_kink
from stepcheck.formulas.operators import finite, is_routine
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, relation
from stepcheck.prove.cases import Undetermined
from stepcheck.prove.limits import sign_near
from stepcheck.statements.candidates import optima
from stepcheck.statements.pieces import is_continuous
from stepcheck.statements.regions import End, Graph
from stepcheck.statements.scope import Scope
from stepcheck.statements.shapes import concave, rising


def equation_of(graph: Graph) -> Graph | None:
    """Return the gap in a range's only equation, as a graph on the rest of the range."""
    equations = [each for each in graph.conditions if isinstance(each, sp.Eq)]
    if not graph.is_line or len(equations) != 1:
        return None
    rest = tuple(each for each in graph.conditions if each != equations[0])
    curve = Graph(equations[0].lhs - equations[0].rhs, graph.variables, rest, graph.outer)
    return curve if curve.inner.shows(sp.And(*needs_of(curve.term))) else None


def by_intermediate_value(graph: Graph) -> Proof | None:
    """Prove that a function has a root.

    If g is continuous on an interval, and is at least 0 at some point of it and at most 0 at some
    point of it, then it has a root there.
    """
    if not graph.is_interval() or not is_continuous(graph.term, graph.y, graph.inner):
        return None
    above = somewhere_positive(graph, strict=False)
    below = above and somewhere_positive(graph.times(-1), strict=False)
    root = Exists(graph.over, Relation(graph.term, "=="))
    return above and below and by("the intermediate value theorem", root, above, below)


def somewhere_positive(graph: Graph, *, strict: bool) -> Proof | None:
    """Prove that a function is positive, or not negative, near an end or at a chosen point."""
    sign = ">" if strict else ">="
    claim = Exists(graph.over, from_sympy(relation(graph.term, sign)))
    with or_give_up():
        for end in graph.ends() if has_width(graph) else ():
            if is_positive_near(graph, end):
                return by("its sign near an end of the range", claim)
    for point in _trial_points(graph):
        with or_give_up():
            if proof := graph.outer.shows(
                sp.And(*graph.membership(point), relation(graph.at(point), sign))
            ):
                return by("an example", claim, by("take", Relation(graph.y, "==", point)), proof)
    return None


def _trial_points(graph: Graph) -> Iterator[Term]:
    yield from (place[0] for place in optima(graph))
    yield from (each for each in graph.outer.points if not each.has(graph.y))
    called = (
        u for each in graph.outer.context.conditions for f in each.atoms(Abstract) for u in f.args
    )
    yield from dict.fromkeys(called)


def has_width(graph: Graph) -> bool:
    """Say whether an interval has more than one point."""
    low, high = graph.ends()
    return graph.outer.implies(finite(relation(low.place, "<", high.place)))


def is_positive_near(graph: Graph, end: End, depth: int = 3) -> bool:
    """Say whether a function is positive at all points inside its range that are near an end."""
    scope: Scope = graph.outer
    if graph.term.has(Abstract):
        at = {graph.y: end.place}
        if end.place.is_infinite or may_kink(graph.term, graph.y):
            return False
        if not is_routine(graph.term, graph.y):
            return False
        bases = (p.base for p in graph.term.atoms(sp.Pow) if p.exp.has(graph.y))
        positive = (relation(substituted(base, at), ">") for base in bases)
        edge: Formula = sp.And(
            *needs_of(graph.term, at), *positive, relation(graph.at(end.place), ">")
        )
        return bool(scope.shows(edge))  # and by continuity nearby
    with or_give_up():
        try:
            return sign_near(graph.term, graph.y, end.place, end.inward, scope.context) > 0
        except Undetermined as split:
            options = [relation(split.term, sign) for sign in split.signs]
        possible = [each for each in options if not scope.implies(~each)]
        return bool(depth) and all(
            is_positive_near(graph.where(c), end, depth - 1) for c in possible
        )
    return False


def at_most_one(graph: Graph) -> Proof | None:
    """Prove that a function on an interval has at most one root.

    That is so if it is strictly monotone; or differentiable, with a slope of one strict sign at
    every root; or strictly concave, and positive at or just inside an end where it is not negative.
    """
    y, g = graph.y, graph.term
    z = sp.Dummy(y.name + "'", real=True)
    both = [*graph.membership(z), relation(g, "=="), relation(graph.at(z), "==")]
    claim = sp.Implies(sp.And(*both), relation(y, "==", z), evaluate=False)
    for way in (1, -1):
        with or_give_up():
            if proof := rising(graph.times(way), True):
                return by("strict monotonicity", claim, proof)
    if not graph.is_interval():
        return None
    with or_give_up():
        if not may_kink(g, y) and is_routine(g, y):
            slope = differentiated(g, y)
            at_root = graph.inner.where(relation(g, "=="))
            for sign in "><" if graph.inner.shows(sp.And(*needs_of(slope))) else "":
                if proof := at_root.shows(relation(slope, sign)):
                    return by("a slope of one sign at every root", claim, proof)
    for way in (1, -1):
        with or_give_up():
            curve = graph.times(way)
            if any(_starts_above(curve, end) for end in graph.ends()) and (
                proof := concave(curve, True)
            ):
                return by("strict concavity", claim, proof)
    return None


def _starts_above(graph: Graph, end: End) -> bool:
    """A concave function that is positive from one end on can come down through 0 only once."""
    if end.closed:
        return bool(graph.outer.shows(relation(graph.at(end.place), ">")))
    return is_positive_near(graph, end)
