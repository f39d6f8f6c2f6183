"""A term on a range, both in working form."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.claims import Range, every, from_sympy, has_binder
from stepcheck.formulas.evaluation import is_unreal, needs_of, substituted
from stepcheck.formulas.proofs import Proof
from stepcheck.formulas.substitution import at, fresh
from stepcheck.formulas.terms import Formula, Term, Unsupported, linear_root, relation
from stepcheck.prove.problem import Problem
from stepcheck.statements.scope import Resolved, Scope


@dataclass(frozen=True)
class End:
    """One end of an interval. It may be infinite."""

    place: Term
    #: 1 for the lower end and -1 for the upper: the way into the interval.
    inward: int
    closed: bool


@dataclass(frozen=True)
class Graph:
    """A term that is defined at each point of a range, whatever values the scope allows."""

    term: Term
    variables: tuple[sp.Symbol, ...]
    conditions: tuple[Formula, ...]
    outer: Scope
    #: Why the term has this form.
    proofs: tuple[Proof, ...] = ()

    @classmethod
    def of(cls, term: Term, over: Range, scope: Scope) -> Graph:
        """Work out a term on a range, or raise `Unsupported`."""
        new, conditions, proofs = fresh(over), [], []
        for condition in new.conditions:
            if has_binder(condition):
                raise Unsupported("a range can't hold a quantifier")
            found = {t: _apart(t, new, scope) for t in condition.terms()}
            scope = scope.where(*(fact for each in found.values() for fact in each.facts))
            proofs += [proof for each in found.values() for proof in each.proofs]
            conditions.append(
                condition.mapped({t: each.value for t, each in found.items()}.__getitem__)
            )
        problem = Problem(every(*conditions), scope.given, total=True)
        if problem.open_kinks or problem.worked.cautions:
            raise Unsupported("the range may be undefined")
        whole = problem.closed(problem.worked.holds, scope.context)
        if problem.closed.doubts or problem.closed.kinks:
            raise Unsupported("the range may be undefined")
        bare = cls(sp.S.Zero, new.variables, tuple(Context([whole]).conditions), scope)
        term = at(term, dict(zip(over.variables, new.variables, strict=True)))
        value = bare.inner.value(term)
        if value.facts:  # they must not rest on the range having a point
            scope = scope.where(*_apart(term, new, scope).facts)
        return replace(bare, term=value.value, outer=scope, proofs=(*proofs, *value.proofs))

    @property
    def y(self) -> sp.Symbol:
        """The only variable."""
        (y,) = self.variables
        return y

    @property
    def is_line(self) -> bool:
        """Whether there is just one variable, and it is real."""
        return len(self.variables) == 1 and not self.y.is_integer

    @property
    def over(self) -> Range:
        whole = tuple(y for y in self.variables if y.is_integer)
        return Range(self.variables, tuple(from_sympy(c) for c in self.conditions if c.args), whole)

    @cached_property
    def inner(self) -> Scope:
        """The scope of an arbitrary point of the range."""
        inner = self.outer.at(*self.variables).where(*self.conditions)
        return inner.assuming(*(lemma for y in self.variables for lemma in inner.lemmas_at(y)))

    def within(self, *conditions: Formula) -> Graph:
        """Return the graph on a part of its range."""
        return replace(self, conditions=(*self.conditions, *conditions))

    def where(self, *conditions: Formula) -> Graph:
        """Return the graph under more conditions on the other symbols."""
        return replace(self, outer=self.outer.where(*conditions))

    def times(self, factor: int) -> Graph:
        return replace(self, term=factor * self.term)

    def at(self, *point: Term) -> Term:
        return substituted(self.term, dict(zip(self.variables, point, strict=True)))

    def membership(self, *point: Term) -> list[Formula]:
        """Return the conditions for a point to be defined and in the range, innermost first."""
        place = dict(zip(self.variables, point, strict=True))
        found = needs_of(sp.Tuple(*point))
        for y, value in place.items():
            if y.is_integer and not value.is_integer:
                found.append(relation(value, "==", sp.floor(value, evaluate=False)))
        for each in self.conditions:
            if each.is_Relational:
                found += needs_of(each, place)
            found.append(substituted(each, place))
        return [sp.false if is_unreal(each) else each for each in found]

    def is_interval(self) -> bool:
        """Say whether each number between two of the range is in it too; or each integer."""
        y = self.y
        if all(is_linear(each, y) for each in self.conditions):
            return True
        a, b = (sp.Dummy(y.name, **y.assumptions0) for _ in "ab")
        between = self.outer.where(
            *self.membership(a), *self.membership(b), relation(a, "<", y), relation(y, "<", b)
        )
        return bool(between.shows(sp.And(*self.conditions)))

    def ends(self) -> tuple[End, End]:
        """Return the two ends of a range of one variable, or raise `Unsupported`."""
        y, scope = self.y, self.outer
        bounds: dict[int, list[End]] = {1: [], -1: []}
        linear = [c for c in self.conditions if c.has(y) and is_linear(c, y) and c.rel_op != "=="]
        for each in self.conditions:
            if each not in linear:
                if not scope.where(*linear).shows(each):
                    raise Unsupported("write the range as an interval")
                continue
            gap = (each.lhs - each.rhs) * (1 if ">" in each.rel_op else -1)
            if not (way := scope.context.sign(gap.diff(y))):
                raise Unsupported("write the range as an interval")
            bounds[way].append(End(linear_root(gap, y), way, "=" in each.rel_op))
        return _tightest(bounds[1], 1, scope), _tightest(bounds[-1], -1, scope)


def is_linear(condition: Formula, *variables: sp.Symbol) -> bool:
    """Say whether a condition is a linear equation or inequality, which marks off a convex set."""
    if not condition.has(*variables):
        return True
    if not condition.is_Relational or condition.rel_op == "!=":
        return False
    gap = condition.lhs - condition.rhs
    plain = not any(call.has(*variables) for call in gap.atoms(sp.Function, sp.Max, sp.Min))
    return (
        plain
        and gap.is_polynomial(*variables)
        and not any(gap.diff(y).has(*variables) for y in variables)
    )


def _tightest(ends: list[End], inward: int, scope: Scope) -> End:
    for end in sorted(ends, key=lambda each: each.closed):
        sides = ((o, ">" if end.closed and not o.closed else ">=") for o in ends if o is not end)
        if all(scope.implies(relation(inward * (end.place - o.place), sign)) for o, sign in sides):
            return end
    if len({end.closed for end in ends}) > 1:
        raise Unsupported("state which bound of the range is the tighter one")
    if not ends:
        return End(-inward * sp.oo, inward, False)
    return End((sp.Max if inward > 0 else sp.Min)(*(e.place for e in ends)), inward, ends[0].closed)


def _apart(term: Term, over: Range, scope: Scope) -> Resolved:
    """Resolve a term, in which no name without a closed form may depend on the variables."""
    found = scope.resolve(term)
    if any(fact.free_symbols & {*over.variables} for fact in found.facts):
        raise Unsupported("found no closed form for a name that depends on the variable")
    return found
