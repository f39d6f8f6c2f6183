"""What is known of unknown functions, and of the sums and integrals that have no closed form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context, ordered
from stepcheck.formulas.evaluation import JUMPS, Abstract, finite, needs_of, substituted, within
from stepcheck.formulas.terms import relation
from stepcheck.prove.closed_forms import parts

_OPEN = (sp.Integral, sp.Sum, sp.Product)
_X, _K = sp.Dummy("x", real=True), sp.Dummy("k", integer=True)


@dataclass(frozen=True)
class Universal:
    """A condition on a function that holds for each value of ``x`` that meets the guard."""

    x: Any
    guard: Any
    condition: Any

    def at(self, value: Any) -> Any:
        if self.x.is_integer and not value.is_integer:
            return sp.true
        return finite(substituted(~self.guard | self.condition, {self.x: value}))


def informed(goal: Any, context: Context, universals: Sequence[Universal]) -> Context:
    """Return the context, with facts about the operators and functions in it and in the goal."""
    formulas = [goal, *context.conditions]
    nodes = [node for formula in formulas for node in _outermost(formula)]
    if not nodes and not universals:
        return context
    known = _Facts(context, universals)
    for node in list(dict.fromkeys([*nodes, *_merged(goal)]))[:12]:
        known.operator(node)
    known.steps()
    known.functions(formulas)
    return Context(context.conditions, [*context.facts, *known.found])


def _outermost(node: Any, kinds: Any = _OPEN) -> Iterator[Any]:
    if isinstance(node, kinds):
        yield node
    if not isinstance(node, _OPEN):
        for argument in node.args:
            yield from _outermost(argument, kinds)


def _merged(goal: Any) -> Iterator[Any]:
    """Yield as one the goal's integrals, or sums, that share a range."""
    ranges: dict[Any, list[Any]] = {}
    gap = goal.lhs - goal.rhs if goal.is_Relational else sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(gap, deep=False)):
        factor, node = term.as_independent(sp.Integral, sp.Sum, as_Add=False)
        if isinstance(node, sp.Integral | sp.Sum) and all(_plain(n) for n in needs_of(factor)):
            ranges.setdefault((node.func, node.limits[-1]), []).append(factor * parts(node)[0])
    for (kind, limits), bodies in ranges.items():
        if bodies[1:] and isinstance(node := kind(sp.Add(*bodies), limits), kind):
            yield node


def _plain(need: Any) -> bool:
    return bool(need.is_Relational and (need.lhs - need.rhs).is_positive)


class _Facts:
    def __init__(self, context: Context, universals: Sequence[Universal]) -> None:
        self.context, self.universals = context, universals
        self.found: list[Any] = []
        #: For each term and end, its antiderivative or running sum there.
        self.totals: dict[tuple[Any, Any], Any] = {}
        self.points: list[Any] = []

    def operator(self, node: Any) -> None:
        body, x, low, high = parts(node)
        if isinstance(node, sp.Integral):
            self.found.append(relation(node, "==", self._linear(body, x, low, high)))
            self._mean_value(node)
            self._vanishing(x, low, high)
            return
        if isinstance(node, sp.Sum):
            self.found.append(relation(node, "==", self._linear(body, x, low, high + 1)))
        self._termwise(node)

    def _linear(self, body: Any, x: Any, low: Any, high: Any) -> Any:
        """Write an integral or sum by the totals of its terms, with constants taken out."""
        top, bottom = sp.fraction(sp.together(body.xreplace({x: _K if x.is_integer else _X})))
        x, total = _K if x.is_integer else _X, sp.S.Zero
        for term in sp.Add.make_args(sp.expand(top, power_base=False, log=False)):
            factor, term = (term / bottom).as_independent(x, as_Add=False)
            total += factor * (self._total(term, x, high) - self._total(term, x, low))
        return total

    def _total(self, term: Any, x: Any, end: Any) -> Any:
        if end.is_finite and term.is_polynomial(x) and not term.has(Abstract):
            return (
                sp.summation(term, (x, 0, end - 1)) if x is _K else sp.integrate(term, (x, 0, end))
            )
        weight, call = term.as_independent(Abstract, as_Add=False)
        by_parts = x is _X and isinstance(call, Abstract) and call.args == (x,) and call.orders[0]
        if by_parts and end.is_finite and weight.is_polynomial(x):
            lower = call.integrated()
            factor, rest = weight.diff(x).as_independent(x, as_Add=False)
            more = factor * self._total(rest * lower, x, end) if factor else 0
            return (weight * lower).xreplace({x: end}) - more
        if (term, end) not in self.totals:
            running = sp.Function(f"total of {sp.srepr(term)}", real=True)
            self.totals[term, end] = running(end) if end.is_finite else sp.Dummy("end", real=True)
        return self.totals[term, end]

    def _mean_value(self, node: Any) -> None:
        """The integral of a continuous function is its value somewhere inside, times the width."""
        body, x, low, high = parts(node)
        if any(jump.has(x) for jump in body.atoms(*JUMPS)) or body.has(*_OPEN):
            return
        point, width = sp.Dummy("m", real=True), high - low
        if low.is_infinite or high.is_infinite:
            width = sp.Dummy("w", positive=True) * (1 if high is sp.oo or low is -sp.oo else -1)
        mean = relation(node, "==", width * substituted(body, {x: point}))
        empty = finite(relation(low, "==", high)) & relation(node, "==")
        self.found.append(empty | (within(point, low, high) & mean))
        self.points.append(point)

    def _vanishing(self, x: Any, low: Any, high: Any) -> None:
        """Integrate each equation that holds throughout the range, such as f = F'."""
        inside = self.context.assuming(within(x, low, high))
        for each in self.universals:
            guard = finite(substituted(each.guard, {each.x: x}))
            if (
                isinstance(each.condition, sp.Eq)
                and not each.x.is_integer
                and inside.implies(guard)
            ):
                gap = substituted(each.condition.lhs - each.condition.rhs, {each.x: x})
                self.found += [
                    relation(self._linear(x**n * gap, x, low, high), "==") for n in range(3)
                ]

    def _termwise(self, node: Any) -> None:
        """If the terms have one sign, a sum is past each of them, and a product is signed too."""
        body, k, low, high = parts(node)
        instances = [each.at(k) for each in self.universals]
        inside = self.context.assuming(within(k, low, high, counting=True), *instances)
        if isinstance(node, sp.Product):
            signs = [sign for sign in (">", ">=") if inside.implies(relation(body, sign))]
            self.found += [relation(node, sign) for sign in signs]
            return
        empty = finite(relation(high, "<", low))
        self.found.append(~empty | relation(node, "=="))
        for sign in (">=", "<="):
            if inside.implies(relation(body, sign)):
                terms = [substituted(body, {k: end}) for end in (low, high) if end.is_finite]
                self.found += [empty | relation(node, sign, term) for term in [0, *terms]]
                if inside.implies(relation(body, sign[0])):
                    self.found.append(empty | relation(node, sign[0]))

    def steps(self) -> None:
        """Two running sums that end a few terms apart differ by those terms."""
        for (term, a), (other, b) in combinations(self.totals, 2):
            if term == other and term.has(_K) and (b - a).is_Integer and abs(b - a) <= 3:
                a, b = (a, b) if b - a > 0 else (b, a)
                places = [{_K: a + i} for i in range(b - a)]
                needs = sp.And(*(need for at in places for need in needs_of(term, at)))
                between = sp.Add(*(substituted(term, at) for at in places))
                gap = self.totals[term, b] - self.totals[term, a]
                if not between.has(sp.nan, sp.zoo):
                    self.found.append(~needs | relation(gap, "==", between))

    def functions(self, formulas: list[Any]) -> None:
        """Apply the universal conditions at each point in use, and between pairs of them."""
        calls = ordered({c for f in formulas + self.found for c in _outermost(f, Abstract)})
        limited = {c for each in self.universals for c in each.condition.atoms(Abstract)}
        pairs = [
            (a, b)
            for a, b in combinations(calls, 2)
            if a.func == b.func and len(a.args) == 1
            if any(c.source == a.source and c.orders > a.orders for c in limited)
        ]
        for a, b in pairs[:4]:
            point, u, v = sp.Dummy("m", real=True), a.args[0], b.args[0]
            slope = relation(a - b, "==", (u - v) * a.func(point).diff(point))
            self.found.append(relation(u, "==", v) | (within(point, u, v) & slope))
            self.points.append(point)
        places = dict.fromkeys([*self.points, *(u for call in calls for u in call.args)])
        self.found += [each.at(place) for each in self.universals for place in places]
