"""The search for a witness. It only suggests points; `instances` has the last word on each."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp

from stepcheck.context.conditions import BRIEF, Context
from stepcheck.context.sampling import Walk
from stepcheck.context.solver import Model
from stepcheck.formulas.claims import ForAll
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.intervals import Unsure
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.proofs import Witness
from stepcheck.formulas.terms import Formula, ordered
from stepcheck.formulas.values import Point
from stepcheck.prove.problem import Problem
from stepcheck.prove.theorems import with_theorems
from stepcheck.refute.examples import familiar, interpolated
from stepcheck.refute.instances import FAILS, HOLDS, UNDEFINED, Instance, broken_condition, judged


@dataclass(frozen=True)
class Counterexample:
    """Values that meet the conditions and break the claim."""

    values: Witness
    instance: Instance


class Search:
    """Each public method is one way to look, and returns a witness or None."""

    def __init__(self, problem: Problem, whole: Problem | None = None) -> None:
        #: With its functions fixed, a problem is part of the whole one.
        self.problem, self.whole = problem, whole or problem
        self._refused = 0

    def _confirmed(self, point: Point, functions: Witness | None = None) -> Counterexample | None:
        values = {x: point.values.get(real, sp.S.One) for x, real in self.problem.real.items()}
        values |= {**self.problem.fixed, **(functions or {})}
        instance = judged(self.whole.claim, values)
        broken = instance.outcome in ((FAILS,) if self.whole.identity else (FAILS, UNDEFINED))
        if broken and broken_condition(self.whole, values) is None:
            return Counterexample(values, instance)
        self._refused += 1
        return None

    def _among(self, points: Iterator[Point], goals: list[Formula]) -> Counterexample | None:
        """Prefer a point where the claim is false to one where it is undefined."""
        self._refused, undefined = 0, None
        for point in points:
            if point.shows(~goals[-1]):
                if witness := self._confirmed(point):
                    return witness
            elif not undefined and any(point.shows(~goal) for goal in goals[:-1]):
                undefined = self._confirmed(point)
            if self._refused > 12:
                break
        return undefined

    def _walk(self, context: Context) -> Walk:
        return context.walk(*self.problem.real.values())

    def at_first_sight(self) -> Counterexample | None:
        """Try simple points, before any sum or integral is worked out."""
        problem = self.problem
        if problem.functions:
            return None
        count = 3 if problem.goal.has(sp.Integral) else 8 if problem.identity else 24
        needs = [] if problem.identity else problem.worked.needs
        return self._among(self._walk(problem.context).first(count), [*needs, problem.goal])

    def by_solver(self, effort: float) -> Counterexample | None:
        """Round the solver's solutions of the negated claim, and of each negated need."""
        problem = self.problem
        goals = [goal for goal in problem.goals if problem.is_pointwise(goal)]
        for goal in reversed(goals):
            context = with_theorems(goal, problem.region, problem.universals)[0]
            defined = context.assuming(*goals[:-1]) if goal is goals[-1] else context
            for model in defined.models(~goal, effort, 3 if effort < 1 else 12):
                if witness := self._from(model, goal):
                    return witness
        return None

    def at_kinks(self) -> Counterexample | None:
        """Try the points at which a derivative's formula may not hold."""
        problem = self.problem
        for kink in [] if problem.functions else problem.open_kinks:
            points = self._walk(problem.context.assuming(~kink)).first(4)
            if witness := next(filter(None, map(self._confirmed, points)), None):
                return witness
        return None

    def _from(self, model: Model, goal: Formula) -> Counterexample | None:
        if not self.problem.functions:
            points = self._walk(self.problem.region).near(model)
            return self._among(points, [goal])
        with or_give_up():
            functions = {f: interpolated(f, n, model) for f, n in self.problem.functions.items()}
            if None not in functions.values():
                return self._confirmed(Point(model), functions)
        return None

    def by_wandering(self) -> Counterexample | None:
        """Try many points, and then walk on from the one at which the claim is tightest."""
        problem = self.problem
        if problem.functions:
            return self._by_shapes()
        walk, goal = self._walk(problem.region), problem.goals[-1]
        if goal.has(sp.Integral, sp.Limit) or any(op.has(sp.oo) for op in goal.atoms(*OPERATORS)):
            return next(filter(None, map(self._confirmed, walk.first(10))), None)
        points = list(walk.first(150))
        if (witness := self._among(iter(points), problem.goals)) or not points:
            return witness
        return self._among(self._descent(walk, points), [goal]) or self._by_cases(points)

    def _descent(self, walk: Walk, points: list[Point]) -> Iterator[Point]:
        goal = self.problem.goals[-1]

        def margin(point: Point) -> float:
            with suppress(Unsure, ZeroDivisionError):
                left, right = map(point.roughly, goal.args)
                return float(abs(left - right) / (abs(left) + abs(right))) or 2.0
            return 2.0

        inequality = goal.is_Relational and not self.problem.identity and walk.free
        for best in sorted(points, key=margin)[:3] if inequality else []:
            for _ in range(100):
                if point := walk.step(best):
                    yield point
                    best = min(best, point, key=margin)

    def _by_cases(self, points: list[Point]) -> Counterexample | None:
        """Fix the integers, which often leaves a problem that the solver decides."""
        problem = self.problem
        whole = [x for x in ordered(problem.goal.free_symbols) if x.is_integer]
        choices = {tuple(point.values[x] for x in whole) for point in points} if whole else set()
        for choice in sorted(choices, key=lambda values: (sum(map(abs, values)), values))[:6]:
            at = dict(zip(whole, choice, strict=True))
            with or_give_up():
                context = Context(substituted(each, at) for each in problem.region.conditions)
                for model in context.models(~substituted(problem.goal, at), BRIEF, 1):
                    if witness := self._from(model | at, problem.goal):
                        return witness
        return None

    def _by_shapes(self) -> Counterexample | None:
        """Put familiar functions in for the unknown ones."""
        problem = self.problem
        alone = [c for c in problem.given if isinstance(c, ForAll) and not c.free_symbols]
        for fixed in familiar(problem.functions):
            with or_give_up():
                if any(judged(each, fixed).outcome is not HOLDS for each in alone):
                    continue
                part = Problem(problem.claim, problem.given, fixed)
                search = Search(part, problem)
                # The numbers must suit the universal conditions too, at a few places at least.
                part.region = part.region.assuming(*part.at_some_places())
                points = search._walk(part.region).first(8)
                if witness := search._among(points, part.goals) or search.by_solver(BRIEF):
                    return witness
        return None
