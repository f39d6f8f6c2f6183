"""The conditions of a claim, and what follows from them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import islice

import sympy as sp

from stepcheck.context.laws import assumptions, bounds_near, laws
from stepcheck.context.sampling import Walk
from stepcheck.context.solver import Model, NoModel, z3_context
from stepcheck.context.translation import Translation
from stepcheck.formulas.evaluation import needs_of, substituted
from stepcheck.formulas.functions import KINKS, SIGNS, Unknown, cases, may_jump
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.terms import Formula, Term, Unsupported, linear_root, ordered, relation
from stepcheck.formulas.values import Point

#: The solver's allowance for a side question, such as the sign of a factor.
BRIEF = 0.15
_MARGIN = sp.Rational(1, 100)


class Context:
    """Conditions that hold, besides the symbols' own assumptions."""

    def __init__(
        self,
        conditions: Iterable[Formula] = (),
        facts: Iterable[Formula] = (),
        *,
        plain: bool = False,
    ) -> None:
        parts = (part for each in conditions for part in sp.And.make_args(each))
        self.conditions = [part for part in dict.fromkeys(parts) if part is not sp.true]
        #: What holds for some values of further symbols, such as the point of a mean value.
        self.facts = list(facts)
        self._is_plain = plain
        self._implied: dict[Formula, bool] = {}
        self._walks: dict[frozenset[sp.Symbol], Walk] = {}

    def assuming(self, *more: Formula) -> "Context":
        conditions = (*self.conditions, *more)
        return Context(conditions, self.facts) if self.facts else shared(conditions)

    @cached_property
    def symbols(self) -> set[sp.Symbol]:
        return {x for condition in self.conditions for x in condition.free_symbols}

    @cached_property
    def _plain(self) -> "Context":
        """The conditions that can be translated with no questions asked."""
        rational = (c for c in self.conditions if not c.atoms(sp.Function, sp.Max, sp.Min))
        kept = (c for c in rational if all(power.exp.is_Integer for power in c.atoms(sp.Pow)))
        return self if self._is_plain else shared(tuple(kept), plain=True)

    def translation(self) -> Translation:
        return Translation(self._plain.implies)

    def implies(self, goal: Formula) -> bool:
        """Say whether a condition follows with little effort, wherever it is defined."""
        if goal not in self._implied:
            self._implied[goal] = False  # translating the goal may ask for it again
            with suppress(Unsupported):
                self._implied[goal] = (
                    _evident(goal)
                    or goal in self.conditions
                    or self.solve(~goal, BRIEF, depth=0) is NoModel.IMPOSSIBLE
                )
        return self._implied[goal]

    def defines(self, term: Term | Formula, at: dict[sp.Symbol, Term] | None = None) -> bool:
        """Say whether a term is surely defined, perhaps with values for some of its symbols."""
        return all(map(self.implies, needs_of(term, at)))

    def sign(self, expression: Term) -> int:
        """Return 1 or -1 if the expression always has that sign, and otherwise 0."""
        if self.implies(relation(expression, ">")):
            return 1
        return -1 if self.implies(relation(expression, "<")) else 0

    def solve(self, formula: Formula, effort: float, *, depth: int = 1) -> Model | NoModel:
        """Return values that may meet the conditions and the formula."""
        return next(self.solutions(formula, effort, depth=depth))

    def solutions(
        self, formula: Formula, effort: float, *, depth: int = 1
    ) -> Iterator[Model | NoModel]:
        """Solve again and again, each time with bounds that rule out the last near miss."""
        t = self.translation()
        formulas = [t.formula(formula)]
        for condition in self.conditions + self.facts:
            with suppress(Unsupported):  # a proof without a condition is still a proof
                formulas.append(t.formula(condition))
        formulas += laws(t, depth)
        for turn in range(100):
            model = t.solve(formulas, effort)
            if isinstance(model, NoModel):
                yield model
                return
            atoms = {a.meaning: model[a.symbol] for a in t.atoms.values() if a.symbol in model}
            yield model | atoms
            if not (more := bounds_near(t, model, 1 + turn // 2)):
                return
            formulas += more

    def models(self, formula: Formula, effort: float, count: int) -> Iterator[Model]:
        """Yield up to ``count`` of the solver's suggestions."""
        with suppress(Unsupported):
            found = islice(self.solutions(formula, effort), count)
            yield from (model for model in found if not isinstance(model, NoModel))

    def walk(self, *formulas: Term | Formula) -> Walk:
        """Return the points that meet the conditions, with values for the formulas' symbols too."""
        symbols = frozenset(self.symbols.union(*(formula.free_symbols for formula in formulas)))
        if symbols not in self._walks:
            concrete = [each for each in self.conditions if is_concrete(each)]
            self._walks[symbols] = Walk(
                concrete, ordered(symbols), lambda: self.models(sp.true, 4 * BRIEF, 8)
            )
        return self._walks[symbols]

    def fails(self, goal: Formula, count: int = 12) -> Point | None:
        """Return one of the first few points at which the goal is false."""
        if not all(map(is_concrete, (goal, *self.conditions))):
            return None
        return next((p for p in self.walk(goal).first(count) if p.shows(~goal)), None)

    def resolved(self, expression: Term) -> Term:
        """Pick each case, maximum and absolute value that the conditions settle."""

        def pick(node: Term) -> Term:
            pairs = [pair for pair in cases(node) if not self.implies(~pair[1])]
            return pairs[0][0] if pairs and (len(pairs) == 1 or self.implies(pairs[0][1])) else node

        return expression.replace(lambda node: isinstance(node, KINKS), pick)

    def signed(self, *expressions: Term) -> tuple[dict[Term, Term], dict[Term, Term]]:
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

    def limits(self, x: sp.Symbol) -> list[Term]:
        """Return the values of ``x`` at which a condition that is linear in it is tight."""
        found = []
        for condition in [*assumptions(x), *self.conditions]:
            if condition.is_Relational and (root := linear_root(condition, x)) is not None:
                found.append(root)
        return list(dict.fromkeys(found))

    def around(self, point: Term, y: sp.Symbol) -> list[Formula]:
        """Return conditions on a new variable y that hold in some open interval around a point.

        A strict inequality between continuous terms that holds at the point holds near it.
        """
        if not point.is_Symbol:
            near = [relation(point - _MARGIN, "<", y), relation(y, "<", point + _MARGIN)]
            sign = self.sign(point)
            return [*near[: 2 * (not point.free_symbols)], *[relation(sign * y, ">")] * abs(sign)]
        found = []
        for each in [*assumptions(point), *self.conditions]:
            if not each.is_Relational or each.rel_op == "==" or not each.has(point):
                continue
            moved = substituted(each, {point: y})
            edges = [need for need in needs_of(moved) if need.has(y)]
            is_open = all(n.is_Relational and n.rel_op in ("<", ">", "!=") for n in edges)
            if is_open and not may_jump(each, point) and not each.has(*OPERATORS):
                slack = {"<=": ("<", _MARGIN), ">=": (">", -_MARGIN)}
                sign, margin = slack.get(each.rel_op, (each.rel_op, 0))
                found += [*edges, relation(moved.lhs, sign, moved.rhs + margin)]
        return found + [relation(sign * y, ">") for sign in [self.sign(point)] if sign]


@lru_cache(maxsize=256)
def shared(conditions: tuple[Formula, ...], *, plain: bool = False) -> Context:
    """Return one context for all who have these conditions, so that no question is asked twice."""
    return Context(conditions, plain=plain)


def start_afresh() -> None:
    """Forget the work on earlier claims, which the clock may have cut short."""
    shared.cache_clear()
    z3_context.cache_clear()


def is_concrete(formula: Term | Formula) -> bool:
    """Say whether a formula has a value at a point that is quick to find."""
    return not formula.has(Unknown, sp.Integral)


def _evident(goal: Formula) -> bool:
    """Say whether the symbols' own signs settle a comparison of polynomials."""
    if not goal.is_Relational:
        return goal is sp.true
    gap = goal.lhs - goal.rhs
    if not gap.is_polynomial() or gap.atoms(sp.Function, *OPERATORS):
        return False
    possible = {1: gap.is_positive, 0: gap.is_zero, -1: gap.is_negative}
    return {sign for sign, so in possible.items() if so is not False} <= SIGNS[goal.rel_op]
