"""What calculus says of unknown functions, and of the sums and integrals with no closed form.

Each method adds facts for z3. A fact may hold a new symbol, for a point whose existence the
theorem asserts. Every sum and integral here is known to converge, or taken to.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import is_unreal, needs_of, substituted
from stepcheck.formulas.functions import Abstract, OfLaw, may_jump
from stepcheck.formulas.operators import finite, within
from stepcheck.formulas.terms import Formula, Term, operands, ordered, relation
from stepcheck.prove.universals import Universal

_RANGED = (sp.Integral, sp.Sum, sp.Product)
_X, _K = sp.Dummy("x", real=True), sp.Dummy("k", integer=True)
_MOST_OPERATORS, _MOST_PAIRS = 12, 6


def with_theorems(
    goal: Formula, context: Context, universals: Sequence[Universal]
) -> tuple[Context, list[str]]:
    """Return the context with facts on its terms and the goal's, and the theorems used."""
    formulas = [goal, *context.conditions]
    nodes = [node for formula in formulas for node in _outermost(formula, _RANGED)]
    if not nodes and not universals:
        return context, []
    known = _Facts(context, universals)
    for node in list(dict.fromkeys([*nodes, *_merged(goal)]))[:_MOST_OPERATORS]:
        known.operator(node)
    known.neighbors()
    known.functions(formulas)
    return Context(context.conditions, [*context.facts, *known.found]), list(known.theorems)


def _outermost(node: Any, kinds: Any) -> Iterator[Term]:
    if isinstance(node, kinds):
        yield node
    if not isinstance(node, _RANGED):
        for argument in node.args:
            yield from _outermost(argument, kinds)


def _merged(goal: Formula) -> Iterator[Term]:
    """Yield as one the goal's integrals, or sums, that share a range."""
    ranges: dict[Any, list[Term]] = {}
    gap = goal.lhs - goal.rhs if goal.is_Relational else sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(gap, deep=False)):
        factor, node = term.as_independent(sp.Integral, sp.Sum, as_Add=False)
        if isinstance(node, sp.Integral | sp.Sum) and Context().defines(factor):
            ranges.setdefault((node.func, node.limits[-1]), []).append(factor * operands(node)[0])
    for (kind, limits), bodies in ranges.items():
        if bodies[1:] and isinstance(node := kind(sp.Add(*bodies), limits), kind):
            yield node


class _Facts:
    def __init__(self, context: Context, universals: Sequence[Universal]) -> None:
        self.context, self.universals = context, universals
        self.found: list[Formula] = []
        self.theorems: dict[str, None] = {}
        #: For each term and end, its antiderivative or running sum there.
        self.totals: dict[tuple[Term, Term], Term] = {}

    def add(self, theorem: str, fact: Formula, *terms: Term) -> None:
        """Record a fact that holds wherever some terms are defined."""
        if not is_unreal(fact):
            self.theorems[theorem] = None
            self.found.append(~sp.And(*needs_of(sp.Tuple(*terms))) | fact)

    def operator(self, node: Term) -> None:
        """Add the facts on an operator. In a branch not taken, its ends may be out of order."""
        body, x, low, high = operands(node)
        known = len(self.found)
        if not isinstance(node, sp.Product):
            end = high if isinstance(node, sp.Integral) else high + 1
            self.add(
                "linearity", relation(node, "==", total := self._linear(body, x, low, end)), total
            )
        if isinstance(node, sp.Integral):
            self._mean_value(node)
            self._integrated_equations(x, low, high)
        else:
            self._termwise(node)
            unordered = finite(relation(high, "<", low - 1))
            self.found[known:] = [unordered | fact for fact in self.found[known:]]

    def _linear(self, body: Term, x: sp.Symbol, low: Term, high: Term) -> Term:
        """An integral or a sum is linear in its body, and is a difference of running totals."""
        top, bottom = sp.fraction(sp.together(body.xreplace({x: _K if x.is_integer else _X})))
        x, total = _K if x.is_integer else _X, sp.S.Zero
        for term in sp.Add.make_args(sp.expand(top, power_base=False, log=False)):
            factor, term = (term / bottom).as_independent(x, as_Add=False)
            total += factor * (self._total(term, x, high) - self._total(term, x, low))
        return total

    def _total(self, term: Term, x: sp.Symbol, end: Term) -> Term:
        """A polynomial has its known total. By parts, ∫ p f' = p f - ∫ p' f."""
        if not end.is_infinite and term.is_polynomial(x) and not term.has(Abstract):
            return (
                sp.summation(term, (x, 0, end - 1)) if x is _K else sp.integrate(term, (x, 0, end))
            )
        weight, call = term.as_independent(Abstract, as_Add=False)
        by_parts = x is _X and isinstance(call, Abstract) and call.args == (x,) and call.orders[0]
        if by_parts and not end.is_infinite and weight.is_polynomial(x):
            lower = call.integrated()
            factor, rest = weight.diff(x).as_independent(x, as_Add=False)
            more = factor * self._total(rest * lower, x, end) if factor else 0
            return (weight * lower).xreplace({x: end}) - more
        if (term, end) not in self.totals:
            running = sp.Function(f"total of {sp.srepr(term)}", real=True)
            self.totals[term, end] = sp.Dummy("end", real=True) if end.is_infinite else running(end)
        return self.totals[term, end]

    def _mean_value(self, node: sp.Integral) -> None:
        """The integral of a continuous function is its value somewhere inside, times the width.

        Over an endless range it has the sign of its value somewhere.
        """
        body, x, low, high = operands(node)
        if may_jump(body, x) or body.has(*_RANGED):
            return
        point, width = sp.Dummy("m", real=True), high - low
        if low.is_infinite or high.is_infinite:
            width = sp.Dummy("w", positive=True) * (1 if high is sp.oo or low is -sp.oo else -1)
        mean = relation(node, "==", width * substituted(body, {x: point}))
        empty = finite(relation(low, "==", high)) & relation(node, "==")
        self.add("the mean value theorem", empty | (within(point, low, high) & mean))

    def _integrated_equations(self, x: sp.Symbol, low: Term, high: Term) -> None:
        """An equation that holds throughout a range, such as f = F', may be integrated over it."""
        inside = self.context.assuming(within(x, low, high))
        for each in self.universals:
            (y, *others), equation = each.variables, each.condition
            if isinstance(equation, sp.Eq) and not y.is_integer and not others:
                if inside.implies(finite(substituted(each.guard, {y: x}))):
                    gap = substituted(equation.lhs - equation.rhs, {y: x})
                    for total in (self._linear(x**n * gap, x, low, high) for n in range(3)):
                        self.add("linearity", relation(total, "=="), total)

    def _termwise(self, node: sp.Sum | sp.Product) -> None:
        """If the terms have one sign, a sum is past each of them, and a finite product has it."""
        body, k, low, high = operands(node)
        calls = ordered(body.atoms(Abstract))
        instances = [fact for each in self.universals for fact in each.instances(calls)]
        inside = self.context.assuming(within(k, low, high, counting=True), *instances)
        if isinstance(node, sp.Product):
            for sign in () if low.is_infinite or high.is_infinite else (">", ">="):
                if inside.implies(relation(body, sign)):
                    self.add("the signs of the terms", relation(node, sign))
            return
        empty = finite(relation(high, "<", low))
        self.found.append(~empty | relation(node, "=="))
        for sign in (sign for sign in (">=", "<=") if inside.implies(relation(body, sign))):
            terms = [substituted(body, {k: end}) for end in (low, high) if not end.is_infinite]
            for term in [sp.S.Zero, *terms]:
                self.add("the signs of the terms", empty | relation(node, sign, term), term)
            if inside.implies(relation(body, sign[0])):
                self.found.append(empty | relation(node, sign[0]))

    def neighbors(self) -> None:
        """Two running sums that end a few terms apart differ by those terms."""
        for (term, a), (other, b) in combinations(self.totals, 2):
            if term == other and term.has(_K) and (b - a).is_Integer and abs(b - a) <= 3:
                a, b = (a, b) if b - a > 0 else (b, a)
                places = [{_K: a + i} for i in range(b - a)]
                needs = sp.And(*(need for at in places for need in needs_of(term, at)))
                between = sp.Add(*(substituted(term, at) for at in places))
                gap = self.totals[term, b] - self.totals[term, a]
                self.add("linearity", ~needs | relation(gap, "==", between))

    def functions(self, formulas: list[Formula]) -> None:
        """Compare a function's values by its derivatives, and apply the universal conditions."""
        pairs = [
            (a, b)
            for a, b in permutations(self._calls(formulas), 2)
            if isinstance(a, Abstract) and a.func == b.func and len(a.args) == 1
        ]
        for a, b in pairs[: 2 * _MOST_PAIRS]:
            own = (c for each in self.universals for c in each.condition.atoms(Abstract))
            gaps = {c.orders[0] - a.orders[0] for c in own if c.source == a.source}
            if 1 in gaps and ordered([a, b])[0] == a:
                self._taylor(a, b, 1)
            if 2 in gaps:
                self._taylor(a, b, 2)
        calls = self._calls(formulas)
        self.found += [fact for each in self.universals for fact in each.instances(calls)]

    def _calls(self, formulas: list[Formula]) -> list[Term]:
        kinds = (Abstract, OfLaw)
        return ordered({call for each in formulas + self.found for call in _outermost(each, kinds)})

    def _taylor(self, a: Abstract, b: Abstract, order: int) -> None:
        """If u ≠ v, then f(v) - f(u) is f'(m) (v - u), and also f'(u) (v - u) + f''(n) (v - u)²/2.

        Here m and n lie strictly between u and v.
        """
        point, (u,), (v,) = sp.Dummy("m", real=True), a.args, b.args
        slope = a.func(point).diff(point)
        if order == 1:
            rise, name = slope * (v - u), "the mean value theorem"
        else:
            rise = slope.func(u) * (v - u) + slope.diff(point) * (v - u) ** 2 / 2
            name = "Taylor's theorem"
        fact = relation(u, "==", v) | (within(point, u, v) & relation(b - a, "==", rise))
        self.add(name, fact, u, v)
