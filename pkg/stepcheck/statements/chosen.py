"""The value of one optimum or solution: a closed form if one is found, and else a new symbol."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from stepcheck.formulas.binders import Chosen
from stepcheck.formulas.claims import Claim, ForAll, Relation
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.substitution import Values, at, fresh, put
from stepcheck.formulas.terms import Term, Unsupported, ordered
from stepcheck.statements.implicit import Implicit, implicit_maximizer, implicit_solution
from stepcheck.statements.optima import WAYS
from stepcheck.statements.regions import Graph
from stepcheck.statements.scope import Resolved, Scope
from stepcheck.statements.solving import maximizer, only_point, supremum

_FAILURES = {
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
    graph = Graph.of(at(node.objective, inside), over, scope)
    inherited = tuple(fact for fact in graph.outer.given if fact not in scope.given)
    way, is_point = WAYS.get(node.kind[-3:], 1), node.kind not in WAYS
    graph, shown = graph.times(way), at(node, place)

    def done(values: tuple[Term, ...], facts: tuple[Claim, ...], *proofs: Proof) -> Resolved:
        step = by(
            "its definition", Relation(shown, "==", values[node.index]), *graph.proofs, *proofs
        )
        return Resolved(values, (*inherited, *facts), (step,))

    with or_give_up():
        if solved := only_point(graph) if node.kind == "solution" else maximizer(graph, is_point):
            return done(solved.point if is_point else (way * solved.value,), (), *solved.proofs)
    with or_give_up():
        if node.kind in ("sup", "inf") and (bound := supremum(graph)):
            return done((way * bound[0],), (), bound[1])
    point = _symbols(node, place, graph)
    with or_give_up():
        found = (
            implicit_solution(graph, point)
            if node.kind == "solution"
            else implicit_maximizer(graph, point, is_point)
        )
        if found:
            for index, symbol in enumerate(point):
                own = Chosen.of(
                    "arg" * (not is_point) + {"sup": "max", "inf": "min"}.get(node.kind, node.kind),
                    node.over,
                    node.objective,
                    index,
                )
                scope.work.chosen[symbol] = ImplicitName(symbol, own, place, found)
            values = point if is_point else (way * graph.at(*point),)
            return done(values, found.facts, found.proof)
    raise Unsupported(_FAILURES.get(node.kind, "found no least upper bound"))


def _symbols(node: Chosen, place: Values, graph: Graph) -> tuple[sp.Symbol, ...]:
    """Return the same new symbols whenever the same point is meant."""
    problem = node.args[1:-1], WAYS.get(node.kind[-3:]), tuple(place.values())
    new = tuple(sp.Dummy(f"{y.name}^*", **y.assumptions0) for y in graph.variables)
    return graph.outer.work.chosen.setdefault(problem, new)


def implicit_names(term: Term, scope: Scope) -> list[ImplicitName]:
    """Return the names with no closed form that a term holds."""
    return [scope.work.chosen[x] for x in ordered(term.free_symbols) if x in scope.work.chosen]
