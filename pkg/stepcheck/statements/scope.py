"""What a part of a whole statement may assume, and the work that all its parts share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, product
from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.decide.goals import attempted
from stepcheck.formulas.claims import (
    FALSE,
    TRUE,
    Claim,
    ForAll,
    Implies,
    Range,
    Relation,
    conjuncts,
    every,
    from_sympy,
)
from stepcheck.formulas.clock import CLOCK
from stepcheck.formulas.functions import Unknown
from stepcheck.formulas.proofs import Decision, Proof, Witness
from stepcheck.formulas.substitution import fresh, put
from stepcheck.formulas.terms import Formula, Term, Unsupported
from stepcheck.prove.problem import Problem, worked

_MOST_INSTANCES = 30


@dataclass(frozen=True)
class Resolved:
    """A term or a claim in which each optimum, solution and expectation has been worked out."""

    value: Any
    #: What is known of the new symbols that stand for names with no closed form.
    facts: tuple[Claim, ...] = ()
    #: Why the values are right.
    proofs: tuple[Proof, ...] = ()


@dataclass
class Work:
    """One attempt at a statement. The rules call each other through its three functions."""

    prove: Callable[[Claim, Scope], Proof | None]
    assume: Callable[[Claim, Scope], Scope]
    resolve: Callable[[Term, Scope], Resolved]
    #: The solver's allowance for each question, in about seconds.
    effort: float
    #: While a witness is tried: a ``Lambda`` for each function, and a law for each random name.
    examples: dict[Any, Any] = field(default_factory=dict)
    #: Claims that hold wherever the text's conditions do, and those conditions.
    lemmas: tuple[Claim, ...] = ()
    standing: tuple[Claim, ...] = ()
    #: Points at which some hypothesis seemed to fail.
    suspects: list[Witness] = field(default_factory=list)
    #: The decisions on the hypotheses that were tried, in order.
    tried: dict[tuple[Claim, tuple[Claim, ...], bool], Decision] = field(default_factory=dict)
    #: The parts that were left open, the innermost first, each with a reason.
    open: list[tuple[Claim, str]] = field(default_factory=list)
    #: For each optimum and solution, what was found at each place where it was met.
    chosen: dict[Any, list[Any]] = field(default_factory=dict)
    #: The symbols for each point that has no closed form, and the name that each stands for.
    points: dict[Any, tuple[sp.Symbol, ...]] = field(default_factory=dict)
    implicit: dict[sp.Symbol, Any] = field(default_factory=dict)
    #: The means that were worked out, each under some conditions.
    means: dict[tuple[Term, tuple[Claim, ...]], Term] = field(default_factory=dict)
    #: For each sequence that is solved: the proved formula, and the index from which it holds.
    sequences: dict[Any, tuple[sp.Lambda, Term]] = field(default_factory=dict)
    converging: bool = False


@dataclass(frozen=True)
class Scope:
    """Conditions with no optimum or expectation in them. Some may say "for all"."""

    work: Work
    given: tuple[Claim, ...] = ()
    #: The terms at which the universal conditions are applied.
    points: tuple[Term, ...] = ()
    #: The claims that were assumed, as they were written.
    assumed: tuple[Claim, ...] = ()

    def where(self, *conditions: Claim | Formula) -> Scope:
        """Add conditions that need no working out."""
        more = conjuncts(*map(from_sympy, conditions))
        return replace(self, given=tuple(dict.fromkeys((*self.given, *more))))

    def assuming(self, *claims: Claim) -> Scope:
        """Add any claims. What can't be used of them is left out."""
        scope = self
        for claim in conjuncts(*claims):
            scope = self.work.assume(claim, replace(scope, assumed=(*scope.assumed, claim)))
        return scope

    def at(self, *points: Term) -> Scope:
        """Apply the universal conditions at these terms too."""
        return replace(self, points=tuple(dict.fromkeys((*self.points, *points))))

    def entering(self, over: Range) -> tuple[Scope, dict[sp.Symbol, sp.Symbol]]:
        """Return the scope of an arbitrary point of a range, and the new name of each variable."""
        new = fresh(over)
        inner = self.at(*new.variables).assuming(*new.conditions)
        for y in new.variables:
            inner = inner.assuming(*self.lemmas_at(y))
        return inner, dict(zip(over.variables, new.variables, strict=True))

    def lemmas_at(self, y: sp.Symbol) -> Iterator[Claim]:
        """Apply each lemma on y's namesake, which holds wherever the conditions on that do."""
        for lemma in self.work.lemmas:
            for x in lemma.free_symbols:
                if x.name == y.name.rstrip("'") and (y.is_integer or not x.is_integer):
                    about = [each for each in self.work.standing if x in each.free_symbols]
                    yield put(Implies(every(*about), lemma), {x: y})

    def prove(self, claim: Claim | Formula) -> Proof | None:
        """Prove any claim."""
        CLOCK.left()
        return self.work.prove(from_sympy(claim), self)

    def resolve(self, term: Term) -> Resolved:
        return self.work.resolve(term, self)

    def shows(self, claim: Claim | Formula) -> Proof | None:
        """Prove a claim that needs no working out, and has no binder."""
        return self.decision(from_sympy(claim)).proof

    def decision(self, claim: Claim, *, total: bool = True) -> Decision:
        CLOCK.left()
        key = claim, (*self.given, *self._instances), total
        if key not in self.work.tried:
            found = self.work.tried[key] = attempted(*key[:2], self.work.effort, total=total)
            self.work.suspects += [found.witness] if found.witness else []
            self.work.converging |= found.converging
        return self.work.tried[key]

    @cached_property
    def _instances(self) -> list[Claim]:
        """Apply the universal conditions. Those on unknown functions apply themselves as needed."""
        found: list[Claim] = []
        points = [each for each in self.points if self.context.defines(each)]
        for each in (each for each in self.given if isinstance(each, ForAll)):
            over = each.over
            places = [
                [p for p in points if p.is_integer or x not in over.whole] for x in over.variables
            ]
            distinct = (values for values in product(*places) if len({*values}) == len(values))
            for values in islice(distinct, _MOST_INSTANCES * (not applies_itself(each))):
                at = dict(zip(over.variables, values, strict=True))
                found.append(put(Implies(every(*over.conditions), each.body), at))
        return found

    @cached_property
    def context(self) -> Context:
        """The conditions at one point, in working form."""
        return Problem(TRUE, [each for each in self.given if not isinstance(each, ForAll)]).context

    @cached_property
    def sampled(self) -> Context:
        """The same, with what the universal conditions say at the points."""
        plain = [each for each in self.given if not isinstance(each, ForAll)]
        return Problem(TRUE, plain + self._instances).context

    def implies(self, condition: Formula) -> bool:
        """Say whether a condition follows with little effort, wherever it is defined."""
        if self.context.implies(condition):
            return True
        return condition.has(Unknown) and bool(self.shows(condition))

    def is_impossible(self) -> bool:
        return self.context.implies(sp.false) or (
            any(isinstance(each, ForAll) for each in self.given) and bool(self.shows(FALSE))
        )

    def value(self, term: Term) -> Resolved:
        """Return a term in working form if it is proved defined, or raise `Unsupported`."""
        found = self.resolve(term)
        scope = self.where(*found.facts)
        problem = Problem(Relation(found.value, ">="), scope.given)
        *needs, goal = problem.goals
        if problem.closed.doubts or not goal.is_Relational:
            raise Unsupported((problem.closed.doubts or ["a term is infinite or undefined"])[0])
        if not all(problem.region.implies(need) or scope.shows(need) for need in needs):
            raise Unsupported("a term may be undefined somewhere in its range")
        self.work.converging |= problem.closed.converging
        values = {each.claim: each for each in problem.closed.proofs}.values()
        return Resolved(problem.region.resolved(goal.lhs), found.facts, (*found.proofs, *values))


def applies_itself(claim: ForAll) -> bool:
    """Say whether a universal condition is applied wherever its functions are called."""
    body = worked(claim.body).formula
    arguments = [u for call in body.atoms(Unknown) for u in call.args]
    return all(
        x in arguments or any(u.is_Add and x in u.args for u in arguments)
        for x in claim.over.variables
    )
