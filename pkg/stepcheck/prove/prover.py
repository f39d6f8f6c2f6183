"""Proofs: by algebra, by the solver, by the sign of a derivative, and by induction."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context, algebraic, ordered
from stepcheck.context.laws import assumptions
from stepcheck.context.solver import fraction
from stepcheck.formulas.clock import FAILURES, briefly
from stepcheck.formulas.evaluation import KINKS, OPERATORS, Abstract, needs_of, substituted
from stepcheck.formulas.terms import TooLarge, Unsupported, linear_root, relation
from stepcheck.formulas.values import Point
from stepcheck.prove.closed_forms import Closing
from stepcheck.prove.facts import Universal, informed
from stepcheck.prove.monotonicity import by_slope

_CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


@dataclass(frozen=True)
class Prover:
    """Each method names the way in which it proved the goal, or returns an empty string.

    A goal is proved wherever it is defined.
    """

    #: The solver's allowance for each question, in about seconds.
    effort: float
    universals: Sequence[Universal] = ()
    #: How many more times a goal may be traded for a derivative or an inductive step.
    depth: int = 3

    def __call__(self, goal: Any, context: Context) -> str:
        if not goal.free_symbols and not goal.has(sp.Integral) and Point({}).shows(goal):
            return "exact evaluation"
        if isinstance(goal, sp.And):
            ways = []
            for part in goal.args:
                if not (way := self(part, context)):
                    return ""
                ways.append(way)
            return ways[-1]
        if context.implies(goal) if not goal.is_Relational else goal in context.conditions:
            return "z3"
        goal, context = _eliminated(goal, context)
        for method in (self.algebra, self.solver, self.simplifying, self.slope, self.induction):
            with suppress(Unsupported, TooLarge):
                if way := method(goal, context):
                    return way
        return ""

    def algebra(self, goal: Any, context: Context) -> str:
        """Bring an identity over one denominator, and reduce it by r² = x and sin² + cos² = 1."""
        if not isinstance(goal, sp.Eq):
            return ""
        if goal.lhs - goal.rhs == 0:
            return "algebra"
        t = context.translation()
        top = fraction(t.term(goal.lhs) - t.term(goal.rhs))[0].as_expr()
        for atom in reversed(list(t.atoms.values())):
            if atom.function in (sp.root, sp.sin) and top.has(y := atom.symbol):
                root = atom.function is sp.root
                other = None if root else t.term(sp.cos(*atom.meaning.args))
                value, degree = atom.arguments if root else (1 - other**2, 2)  # type: ignore[operator]
                terms = sp.Poly(top, y).terms()
                reduced = (c * y ** (n % degree) * value ** (n // degree) for (n,), c in terms)
                top = fraction(sp.Add(*reduced))[0].as_expr()
        return "algebra" if top == 0 else ""

    def solver(self, goal: Any, context: Context) -> str:
        """Show that the goal's negation has no solution."""
        context = informed(goal, context, self.universals)
        if all(map(algebraic, (goal, *context.conditions))):
            return "z3" if context.solve(~goal, self.effort) is False else ""
        for depth in range(2 if self.effort < 1 and self.depth in (0, 3) else 3):
            rounds = 12 if depth == 1 and self.effort >= 1 and self.depth == 3 else 1
            found = islice(context.solutions(~goal, self.effort / 2, depth=depth), rounds)
            if any(answer is False for answer in found):
                return "z3"
        return ""

    def simplifying(self, goal: Any, context: Context) -> str:
        """Let sympy simplify an identity, if the numbers agree with it."""
        if not isinstance(goal, sp.Eq) or self.depth < 3 or goal.has(*OPERATORS):
            return ""
        gap = context.resolved(goal.lhs - goal.rhs)
        if gap.is_rational_function() or context.fails(goal, 20):
            return ""
        gap = gap.xreplace(context.signed(gap)[0])
        with suppress(*FAILURES):
            if gap.has(*_CIRCULAR) and sp.numer(sp.together(gap.rewrite(sp.exp))).expand() == 0:
                return "sympy"
            if any(
                briefly(sp.simplify, form) == 0
                for form in (sp.factor(gap, deep=True), gap.expand())
            ):
                return "sympy"
        return ""

    def slope(self, goal: Any, context: Context) -> str:
        """Start from a point where the goal holds, and follow the derivative."""
        usable = goal.is_Relational and not algebraic(goal) and not goal.has(Abstract, *OPERATORS)
        inner = replace(self, depth=self.depth - 1)
        return "monotonicity" if self.depth and usable and by_slope(goal, context, inner) else ""

    def induction(self, goal: Any, context: Context) -> str:
        """Prove the first case and the step, for an integer that is bounded below."""
        if self.depth < 3 or algebraic(goal) and not goal.has(*OPERATORS):
            return ""
        inner = replace(self, depth=1)
        for n in (x for x in ordered(goal.free_symbols) if x.is_integer):
            if any(each.guard.has(n) or each.condition.has(n) for each in self.universals):
                continue
            others = Context(each for each in context.conditions if not each.has(n))
            for start in _starts(n, context):
                onward, closing = others.assuming(relation(n, ">=", start)), Closing()
                first, this, following = (
                    closing(sp.And(substituted(goal, at), *needs_of(goal, at)), where)
                    for at, where in (({n: start}, others), ({n: n}, onward), ({n: n + 1}, onward))
                )
                if not closing.doubts and inner(first, others):
                    if inner(following, onward.assuming(this)):
                        return "induction"
        return ""


def _starts(n: Any, context: Context) -> list[Any]:
    """Return integers that n is at least: any in other symbols, then the greatest number."""
    limits = [e for e in context.limits(n) if e.is_Rational or (e.is_integer and not e.has(n))]
    edges = ordered({sp.floor(e) + more for e in limits for more in (0, 1)})
    starts = [edge for edge in edges if context.implies(relation(n, ">=", edge))]
    numbers = sorted(edge for edge in starts if edge.is_number)
    return [edge for edge in starts if not edge.is_number][-1:] + numbers[-1:]


def _eliminated(goal: Any, context: Context) -> tuple[Any, Context]:
    """Use each condition that is an equation to write one symbol by the others."""
    kept: list[Any] = []
    conditions = list(context.conditions)
    while found := next(_solved(conditions, Context(conditions + kept)), None):
        equation, x, value = found
        conditions.remove(equation)
        kept.append(equation)
        goal = substituted(goal, {x: value})
        conditions = [substituted(each, {x: value}) for each in [*conditions, *assumptions(x)]]
    return (goal, Context(conditions + kept, context.facts)) if kept else (goal, context)


def _solved(conditions: list[Any], context: Context) -> Iterator[tuple[Any, Any, Any]]:
    for equation in (each for each in conditions if isinstance(each, sp.Eq)):
        for x in sorted(ordered(equation.free_symbols), key=lambda x: x not in equation.args):
            root = linear_root(equation, x)
            if (
                root is None
                or root.has(*KINKS, *OPERATORS)
                or (x.is_integer and not root.is_integer)
            ):
                continue
            slope = sp.numer(sp.together(equation.lhs - equation.rhs)).diff(x)
            if context.implies(relation(slope, "!=")):
                yield equation, x, root
