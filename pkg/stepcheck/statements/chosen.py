"""The value of one optimum or solution: a closed form if one is found, and else a new symbol."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from stepcheck.formulas.binders import Chosen
from stepcheck.formulas.claims import Claim, ForAll, Relation
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.functions import Abstract
from stepcheck.formulas.proofs import by
from stepcheck.formulas.substitution import Values, at, fresh, put
from stepcheck.formulas.terms import Term, Unsupported, ordered
from stepcheck.statements.implicit import Implicit, implicit_maximizer, implicit_solution
from stepcheck.statements.optima import WAYS
from stepcheck.statements.regions import Graph
from stepcheck.statements.scope import Resolved, Scope
from stepcheck.statements.solving import maximizer, only_point, supremum

FAILURES = {
    "solution": "could not show that the equations have exactly one solution",
    "argmax": "could not show that there is exactly one maximizer",
    "argmin": "could not show that there is exactly one minimizer",
    "max": "could not show that the maximum is attained",
    "min": "could not show that the minimum is attained",
}


@dataclass(frozen=True)
class ImplicitName:
    """A symbol that stands for a name with no closed form, at some values of its arguments."""

    symbol: sp.Symbol
    node: Chosen
    place: Values
    implicit: Implicit

    @property
    def depends_on(self) -> set[sp.Symbol]:
        return set().union(*(fact.free_symbols for fact in self.implicit.facts)) - {self.symbol}


@dataclass(frozen=True)
class _Known:
    """The point, or else the value, that was found for some arguments under some conditions."""

    place: Values
    given: tuple[Claim, ...]
    found: Resolved | str


def chosen(node: Chosen, place: Values, scope: Scope) -> Resolved:
    """Return the value of a term for values of its symbols, or raise `Unsupported`."""
    place = {x: place.get(x, x) for x in ordered(node.free_symbols)}
    known = scope.work.chosen.setdefault(node.args[:-1], [])
    if (found := next(_recalled(known, place, scope), None)) is None:
        try:
            found = _found(node, place, scope)
        except Unsupported as error:
            found = str(error)
        known.append(_Known(place, scope.given, found))
    if isinstance(found, str):
        raise Unsupported(found)
    return Resolved(found.value[node.index], found.facts, found.proofs)


def _recalled(known: list[_Known], place: Values, scope: Scope) -> Iterator[Resolved | str]:
    """Yield what was found under conditions that hold here too, perhaps for arbitrary arguments."""
    for each in known:
        if isinstance(each.found, str) or each.found.facts:
            usable = {*each.given} == {*scope.given} or (
                not isinstance(each.found, str) and {*each.given} <= {*scope.given}
            )
            yield from [each.found] * (each.place == place and usable)
            continue
        change = {each.place[x]: value for x, value in place.items() if each.place[x] != value}
        same = all(substituted(each.place[x], change) == value for x, value in place.items())
        if same and all(
            old.is_Dummy and (new.is_integer or not old.is_integer) for old, new in change.items()
        ):
            wanted = [moved for c in each.given if (moved := put(c, change)) not in scope.given]
            if all(not isinstance(c, ForAll) and scope.shows(c) for c in wanted):
                values = (scope.context.resolved(substituted(v, change)) for v in each.found.value)
                yield Resolved(tuple(values), (), each.found.proofs)


def _found(node: Chosen, place: Values, scope: Scope) -> Resolved:
    over = fresh(node.over, place)
    inside = {**place, **dict(zip(node.over.variables, over.variables, strict=True))}
    graph = Graph.of(at(node.objective, inside), over, scope).times(_way(node))
    inherited = tuple(fact for fact in graph.outer.given if fact not in scope.given)
    ways = [_closed_form, _approached, _implicit]
    for way in ways[::-1] if graph.term.has(Abstract) else ways:
        with or_give_up():
            if found := way(node, place, graph):
                claim = Relation(at(node, place), "==", found.value[node.index])
                step = by("its definition", claim, *graph.proofs, *found.proofs)
                return Resolved(found.value, (*inherited, *found.facts), (step,))
    raise Unsupported(FAILURES.get(node.kind, "found no least upper bound"))


def _way(node: Chosen) -> int:
    """Return the factor that makes an optimum a maximum."""
    return WAYS.get(node.kind[-3:], 1)


def _closed_form(node: Chosen, place: Values, graph: Graph) -> Resolved | None:
    is_point = node.kind not in WAYS
    if not (found := only_point(graph) if node.kind == "solution" else maximizer(graph, is_point)):
        return None
    return Resolved(found.point if is_point else (_way(node) * found.value,), (), found.proofs)


def _approached(node: Chosen, place: Values, graph: Graph) -> Resolved | None:
    found = supremum(graph) if node.kind in ("sup", "inf") else None
    return Resolved((_way(node) * found[0],), (), found[1:]) if found else None


def _implicit(node: Chosen, place: Values, graph: Graph) -> Resolved | None:
    """Give the point new symbols: the same ones, whenever the same point is meant."""
    work, is_point = graph.outer.work, node.kind not in WAYS
    kind = "solution" if node.kind == "solution" else "argmax" if _way(node) > 0 else "argmin"
    new = tuple(sp.Dummy(f"{y.name}^*", **y.assumptions0) for y in graph.variables)
    point = work.points.setdefault((kind, node.args[1:-1], tuple(place.values())), new)
    if kind == "solution":
        found = implicit_solution(graph, point)
    else:
        found = implicit_maximizer(graph, point, is_point)
    if not found:
        return None
    for index, symbol in enumerate(point):
        own = Chosen.of(kind, node.over, node.objective, index)
        work.implicit[symbol] = ImplicitName(symbol, own, place, found)
    values = point if is_point else (_way(node) * graph.at(*point),)
    return Resolved(values, found.facts, (found.proof,))


def implicit_names(term: Term, scope: Scope) -> list[ImplicitName]:
    """Return the names with no closed form that a term holds."""
    return [scope.work.implicit[x] for x in ordered(term.free_symbols & scope.work.implicit.keys())]
