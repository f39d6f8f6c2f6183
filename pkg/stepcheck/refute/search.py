"""The search for a witness. It only suggests points; `instances` has the last word on each."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import sympy as sp

from stepcheck.context.conditions import BRIEF, Context, ordered
from stepcheck.formulas.evaluation import OPERATORS, Abstract, substituted
from stepcheck.formulas.terms import TooLarge, Unsupported
from stepcheck.formulas.values import Point, Unsure
from stepcheck.prove.facts import informed
from stepcheck.prove.problem import Problem
from stepcheck.refute.instances import FAILS, UNDEFINED, Instance, broken_condition, judged

_T = sp.Symbol("t", real=True)
#: Functions to try where the solver can't suggest one. Each is smooth everywhere.
_SHAPES = [sp.S.One, _T, 1 - sp.exp(-_T), sp.exp(-_T), sp.S.Zero, -sp.S.One, _T**2, 1 - _T]
_SHAPES += [
    sp.S.Half,
    1 / (1 + _T**2),
    sp.exp(_T),
    1 - _T**2,
    sp.Integer(10),
    1 / (1 + sp.exp(-_T)),
]


@dataclass(frozen=True)
class Witness:
    """Values that meet the conditions and break the claim."""

    values: dict[Any, Any]
    instance: Instance


class Search:
    """Each public method is one way to look, and returns a witness or None."""

    def __init__(self, problem: Problem, whole: Problem | None = None) -> None:
        #: With its functions fixed, a problem is part of the whole one.
        self.problem, self.whole = problem, whole or problem
        self._refused = 0

    def _confirmed(
        self, point: Point, functions: Mapping[Any, Any] | None = None
    ) -> Witness | None:
        values = {x: point.values.get(real, sp.S.One) for x, real in self.problem.real.items()}
        values |= {**self.problem.fixed, **(functions or {})}
        instance = judged(self.whole.claim, values)
        broken = instance.outcome in ((FAILS,) if self.whole.identity else (FAILS, UNDEFINED))
        if broken and broken_condition(self.whole, values) is None:
            return Witness(values, instance)
        self._refused += 1
        return None

    def _among(self, points: Iterator[Point], goals: list[Any]) -> Witness | None:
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

    def _walk(self, context: Context) -> Any:
        return context.walk(*self.problem.real.values())

    def at_first_sight(self) -> Witness | None:
        """Try simple points, before any sum or integral is worked out."""
        problem = self.problem
        if problem.functions:
            return None
        count = 3 if problem.goal.has(sp.Integral) else 8 if problem.identity else 24
        needs = [] if problem.identity else problem.needs
        return self._among(self._walk(problem.context).first(count), [*needs, problem.goal])

    def by_solver(self, effort: float) -> Witness | None:
        """Round the solver's solutions of the negated claim, and of each negated need."""
        problem = self.problem
        goals = [goal for goal in problem.goals if problem.is_pointwise(goal)]
        for goal in reversed(goals):
            context = informed(goal, problem.region, problem.universals)
            defined = context.assuming(*goals[:-1]) if goal is goals[-1] else context
            with suppress(Unsupported):
                for model in islice(defined.solutions(~goal, effort), 3 if effort < 1 else 12):
                    if isinstance(model, dict) and (witness := self._from(model, goal)):
                        return witness
        return None

    def _from(self, model: Mapping[Any, Any], goal: Any) -> Witness | None:
        if not self.problem.functions:
            points = self._walk(self.problem.region).near(model)
            return self._among(points, [goal])
        with suppress(TooLarge):
            functions = {f: _through(f, n, model) for f, n in self.problem.functions.items()}
            if None not in functions.values():
                return self._confirmed(Point(model), functions)
        return None

    def by_wandering(self) -> Witness | None:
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

    def _descent(self, walk: Any, points: list[Point]) -> Iterator[Point]:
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

    def _by_cases(self, points: list[Point]) -> Witness | None:
        """Fix the integers, which often leaves a problem that the solver decides."""
        problem = self.problem
        whole = [x for x in ordered(problem.goal.free_symbols) if x.is_integer]
        choices = {tuple(point.values[x] for x in whole) for point in points} if whole else set()
        for choice in sorted(choices, key=lambda values: (sum(map(abs, values)), values))[:6]:
            at = dict(zip(whole, choice, strict=True))
            with suppress(Unsupported, TooLarge):
                context = Context(substituted(each, at) for each in problem.region.conditions)
                model = context.solve(~substituted(problem.goal, at), BRIEF)
                if isinstance(model, dict) and (witness := self._from(model | at, problem.goal)):
                    return witness
        return None

    def _by_shapes(self) -> Witness | None:
        """Put familiar functions in for the unknown ones."""
        problem = self.problem
        count = len(problem.functions)
        choices = [(shape,) * count for shape in _SHAPES]
        if count == 2:
            pairs = [(shape, shape.diff(_T)) for shape in _SHAPES[1:4]]
            choices = [*pairs, *(pair[::-1] for pair in pairs), *choices]
            choices += product(_SHAPES[:5], repeat=2)
        for shapes in dict.fromkeys(choices):
            fixed = {}
            for (function, arity), shape in zip(problem.functions.items(), shapes, strict=True):
                variables = _variables(arity)
                fixed[function] = sp.Lambda(variables, shape.xreplace({_T: sp.Add(*variables)}))
            with suppress(Unsupported, TooLarge):
                part = Problem(problem.claim, problem.given, fixed)
                alone = [u for u in part.universals if u.condition.free_symbols <= {u.x}]
                if any(Context([each.guard]).fails(each.condition) for each in alone):
                    continue
                search = Search(part, problem)
                points = search._walk(part.region).first(8)
                if witness := search._among(points, part.goals) or search.by_solver(BRIEF):
                    return witness
        return None


def _variables(arity: int) -> tuple[Any, ...]:
    return (_T,) if arity == 1 else sp.symbols(f"t1:{arity + 1}", real=True)


def _through(function: Any, arity: int, model: Mapping[Any, Any]) -> Any:
    """Return a polynomial with the values and derivatives that the solver gave to a function."""
    variables, wanted = _variables(arity), []
    calls = ordered(call for call in model if isinstance(call, Abstract))
    for call in calls:
        if call.source == function:
            place = [argument.xreplace(model) for argument in call.args]
            if not all(value.is_number for value in place):
                return None
            wanted.append((call.orders, dict(zip(variables, place, strict=True)), model[call]))
    for degree in range(9 if arity == 1 else 5):
        monomials = ordered(sp.itermonomials(list(variables), degree))
        weights = sp.symbols(f"c:{len(monomials)}", cls=sp.Dummy)
        body = sp.Add(*(w * m for w, m in zip(weights, monomials, strict=True)))
        equations = [
            sp.diff(body, *zip(variables, orders, strict=True)).xreplace(place) - value
            for orders, place, value in wanted
        ]
        for solution in sp.linsolve(equations or [weights[0]], weights):
            body = body.xreplace(dict(zip(weights, solution, strict=True)))
            return sp.Lambda(variables, body.xreplace(dict.fromkeys(weights, sp.S.Zero)))
    return None
