"""The conditions of a claim, and what follows from them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

import sympy as sp

from stepcheck.context.laws import against, assumptions, laws
from stepcheck.context.sampling import Walk
from stepcheck.context.translation import Translation, cases
from stepcheck.formulas.evaluation import KINKS, Abstract
from stepcheck.formulas.terms import Unsupported, linear_root, relation
from stepcheck.formulas.values import SIGNS, Point

#: The solver's allowance for a side question, such as the sign of a factor.
BRIEF = 0.15


def algebraic(formula: Any) -> bool:
    """Say whether a formula needs only arithmetic, roots and cases."""
    smooth = (f for f in formula.atoms(sp.Function) if not isinstance(f, KINKS))
    return not any(smooth) and all(power.exp.is_Rational for power in formula.atoms(sp.Pow))


def ordered(things: Iterable[Any]) -> list[Any]:
    """Sort sympy objects, so that the work done doesn't depend on their hashes."""
    return sorted(things, key=sp.default_sort_key)


class Context:
    """Conditions that hold, besides the symbols' own assumptions."""

    def __init__(
        self, conditions: Iterable[Any] = (), facts: Iterable[Any] = (), *, plain: bool = False
    ) -> None:
        parts = (part for each in conditions for part in sp.And.make_args(each))
        self.conditions = [part for part in dict.fromkeys(parts) if part is not sp.true]
        #: What holds for some values of further symbols, such as the point of a mean value.
        self.facts = list(facts)
        self._is_plain = plain
        self._implied: dict[Any, bool] = {}
        self._walks: dict[frozenset[Any], Walk] = {}

    def assuming(self, *more: Any) -> "Context":
        return Context([*self.conditions, *more], self.facts)

    @cached_property
    def symbols(self) -> set[Any]:
        return {x for condition in self.conditions for x in condition.free_symbols}

    @cached_property
    def _plain(self) -> "Context":
        """The conditions that can be translated with no questions asked."""
        rational = (c for c in self.conditions if not c.atoms(sp.Function, sp.Max, sp.Min))
        kept = (c for c in rational if all(power.exp.is_Integer for power in c.atoms(sp.Pow)))
        return self if self._is_plain else Context(kept, plain=True)

    def translation(self) -> Translation:
        return Translation(self._plain.implies)

    def implies(self, goal: Any) -> bool:
        """Say whether a condition follows with little effort, wherever it is defined."""
        if goal not in self._implied:
            self._implied[goal] = False  # translating the goal may ask for it again
            with suppress(Unsupported):
                self._implied[goal] = _evident(goal) or (self.solve(~goal, BRIEF, depth=0) is False)
        return self._implied[goal]

    def sign(self, expression: Any) -> int:
        """Return 1 or -1 if the expression always has that sign, and otherwise 0."""
        if self.implies(relation(expression, ">")):
            return 1
        return -1 if self.implies(relation(expression, "<")) else 0

    def solve(self, formula: Any, effort: float, *, depth: int = 1) -> Any:
        """Return False if the formula can't hold, None if unknown, and else values that may do."""
        return next(self.solutions(formula, effort, depth=depth))

    def solutions(self, formula: Any, effort: float, *, depth: int = 1) -> Iterator[Any]:
        """Solve again and again, each time with bounds that rule out the last near miss."""
        t = self.translation()
        formulas = [t.formula(formula)]
        for condition in self.conditions + self.facts:
            with suppress(Unsupported):  # a proof without a condition is still a proof
                formulas.append(t.formula(condition))
        formulas += laws(t, depth)
        for turn in range(100):
            model = t.solve(formulas, effort)
            if not isinstance(model, dict):
                yield model
                return
            yield {
                **model,
                **{a.meaning: model[a.symbol] for a in t.atoms.values() if a.symbol in model},
            }
            if not (more := against(t, model, 1 + turn // 2)):
                return
            formulas += more

    def walk(self, *formulas: Any) -> Walk:
        """Return the points that meet the conditions, with values for the formulas' symbols too."""
        symbols = frozenset(self.symbols.union(*(formula.free_symbols for formula in formulas)))
        if symbols not in self._walks:
            concrete = [each for each in self.conditions if not each.has(Abstract, sp.Integral)]
            self._walks[symbols] = Walk(concrete, ordered(symbols), self._start)
        return self._walks[symbols]

    def _start(self) -> Iterator[Any]:
        with suppress(Unsupported):
            for model, _ in zip(self.solutions(sp.true, BRIEF * 4), range(8), strict=False):
                if isinstance(model, dict):
                    yield model

    def fails(self, goal: Any, count: int = 12) -> Point | None:
        """Return one of the first few points at which the goal is false."""
        if any(each.has(Abstract, sp.Integral) for each in (goal, *self.conditions)):
            return None
        return next((p for p in self.walk(goal).first(count) if p.shows(~goal)), None)

    def resolved(self, expression: Any) -> Any:
        """Pick each case, maximum and absolute value that the conditions settle."""

        def pick(node: Any) -> Any:
            pairs = [pair for pair in cases(node) if not self.implies(~pair[1])]
            return pairs[0][0] if pairs and (len(pairs) == 1 or self.implies(pairs[0][1])) else node

        return expression.replace(lambda node: isinstance(node, KINKS), pick)

    def signed(self, *expressions: Any) -> tuple[dict[Any, Any], dict[Any, Any]]:
        """Return symbols that tell sympy the signs which the conditions imply, and the way back."""
        forth = {}
        for x in ordered(set().union(*(each.free_symbols for each in expressions)) & self.symbols):
            for name, sign in (("positive", ">"), ("negative", "<"), ("nonnegative", ">=")):
                if getattr(x, f"is_{name}"):
                    break
                if self.implies(relation(x, sign)):
                    forth[x] = sp.Dummy(x.name, **x.assumptions0, **{name: True})
                    break
        return forth, {new: old for old, new in forth.items()}

    def limits(self, x: Any) -> list[Any]:
        """Return the values of ``x`` at which a condition that is linear in it is tight."""
        found = []
        for condition in [*assumptions(x), *self.conditions]:
            if condition.is_Relational and (root := linear_root(condition, x)) is not None:
                found.append(root)
        return list(dict.fromkeys(found))


def _evident(goal: Any) -> bool:
    """Say whether the symbols' own signs settle a comparison of polynomials."""
    if not goal.is_Relational:
        return goal is sp.true
    gap = goal.lhs - goal.rhs
    if not gap.is_polynomial() or gap.atoms(sp.Function):
        return False
    possible = {1: gap.is_positive, 0: gap.is_zero, -1: gap.is_negative}
    return {sign for sign, so in possible.items() if so is not False} <= SIGNS[goal.rel_op]
