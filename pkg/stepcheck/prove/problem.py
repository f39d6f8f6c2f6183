"""One claim and its conditions, in the working form that the rules and the search share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.context.conditions import BRIEF, Context, is_concrete, shared
from stepcheck.context.laws import assumptions
from stepcheck.context.solver import NoModel
from stepcheck.formulas.claims import (
    And,
    Claim,
    ForAll,
    Iff,
    Implies,
    Or,
    Range,
    Relation,
    conjuncts,
    every,
    from_sympy,
    unnamed,
)
from stepcheck.formulas.evaluation import Evaluation, is_unreal, needs_of
from stepcheck.formulas.functions import algebraic, restored
from stepcheck.formulas.operators import OPERATORS, HasValue, finite
from stepcheck.formulas.substitution import fresh, put
from stepcheck.formulas.terms import Formula, Term, Unsupported, ordered, relation
from stepcheck.prove.closed_forms import ClosedForms
from stepcheck.prove.prover import Prover
from stepcheck.prove.theorems import with_theorems
from stepcheck.prove.universals import Universal


@dataclass(frozen=True)
class Worked:
    """A claim in sympy. It holds where the needs and the formula do, if the rest are met."""

    formula: Formula
    needs: tuple[Formula, ...] = ()
    cautions: tuple[Formula, ...] = ()
    kinks: tuple[Formula, ...] = ()

    @property
    def holds(self) -> Formula:
        return sp.And(self.formula, *self.needs)


@cache
def real(x: sp.Symbol) -> sp.Symbol:
    """Return the working symbol for one of the user's."""
    return x if x.is_real else sp.Dummy(x.name, **{**x.assumptions0, "real": True})


@lru_cache(maxsize=4096)
def worked(
    claim: Claim, fixed: tuple[tuple[Any, Term], ...] = (), at_kinks: bool = False
) -> Worked:
    """Evaluate a claim with no binder. ``fixed`` gives values to some symbols and functions."""
    if isinstance(claim, Relation):
        evaluation = Evaluation(at_kinks=at_kinks)
        values = {x: real(x) for x in claim.free_symbols} | dict(fixed)
        value = finite(evaluation(relation(claim.left, claim.sign, claim.right), values))
        cautions = [c for c in evaluation.cautions if not _is_still_in(value, c)]
        needs, cautions, kinks = (
            [each for each in dict.fromkeys(map(finite, found)) if each is not sp.true]
            for found in (evaluation.needs, cautions, evaluation.kinks)
        )
        if any(map(is_unreal, (value, *needs))):
            return Worked(sp.false, (sp.false,))
        return Worked(value, tuple(needs), tuple(cautions), tuple(kinks))
    if not isinstance(claim, And | Or | Implies | Iff):
        raise Unsupported("a quantifier can't stand here")
    parts = [worked(part, fixed, at_kinks) for part in claim.children()]
    holds = [part.holds for part in parts]
    if isinstance(claim, And | Or):
        formula = (sp.And if isinstance(claim, And) else sp.Or)(*holds)
    else:
        formula = (~holds[0] | holds[1]) & (isinstance(claim, Implies) or holds[0] | ~holds[1])
    cautions, kinks = [c for p in parts for c in p.cautions], [k for p in parts for k in p.kinks]
    return Worked(formula, (), tuple(cautions), tuple(kinks))


def _is_still_in(value: Formula, caution: Formula) -> bool:
    """Say whether a caution is about an operator that will be closed in any case."""
    operators = [each.args[0] for each in caution.atoms(HasValue)]
    return bool(operators) and all(not op.has(*OPERATORS) or value.has(op) for op in operators)


def read_for_all(claim: Claim, given: Sequence[Claim]) -> list[Claim]:
    """Return each condition on a function at a variable of the claim's sums and integrals.

    Such a condition holds for all the values of that variable that the other conditions allow.
    """
    nodes = unnamed(claim, *given)
    ranging = {x for node in nodes if isinstance(node, OPERATORS[:3]) for x in node.variables}
    found: list[Claim] = []
    for x in ordered(ranging):
        about = [each for each in conjuncts(*given) if x in each.free_symbols]
        calling = [e for e in about if any(isinstance(n, AppliedUndef) for n in unnamed(e))]
        guards = [*map(from_sympy, assumptions(x)), *(e for e in about if e not in calling)]
        over = fresh(Range((x,), tuple(guards), (x,) * bool(x.is_integer)))
        found += [ForAll(over, put(each, {x: over.variables[0]})) for each in calling]
    return found


class Problem:
    """A claim with no binder, and conditions that may also say "for all".

    ``fixed`` gives some of the functions. With ``total``, even an identity must be defined
    wherever the conditions hold. For ``at_kinks``, see `Evaluation`.
    """

    def __init__(
        self,
        claim: Claim,
        given: Iterable[Claim],
        fixed: Mapping[Any, Term] | None = None,
        *,
        total: bool = False,
        at_kinks: bool = False,
    ) -> None:
        self.claim, self.given, self.fixed = claim, conjuncts(*given), dict(fixed or {})
        symbols = ordered(claim.free_symbols.union(*(each.free_symbols for each in self.given)))
        #: The working symbol for each of the user's.
        self.real = {x: real(x) for x in symbols}
        calls = ordered(n for n in unnamed(claim, *self.given) if isinstance(n, AppliedUndef))
        #: The unknown functions, each with its number of arguments.
        self.functions = {c.func: len(c.args) for c in calls if c.func not in self.fixed}
        signs = [
            from_sympy(sign)
            for call in calls
            if call.func in self.functions and call.free_symbols <= self.real.keys()
            for sign in assumptions(call)
        ]
        plain = [each for each in self.given if not isinstance(each, ForAll)]
        self.conditions = [part for each in plain + signs for part in self._condition(each)]
        general = (each for each in self.given if isinstance(each, ForAll))
        self.universals = [part for each in general for part in self._universals(each)]
        self.identity = isinstance(claim, Relation) and claim.sign == "==" and not total
        self.worked = worked(claim, tuple(self.fixed.items()), at_kinks)
        self.goal, self.closed = self.worked.formula, ClosedForms()

    def _condition(self, claim: Claim, bound: Sequence[sp.Symbol] = ()) -> list[Formula]:
        """Return what a condition says for sure: less than its formula, if that has a kink."""
        found = worked(claim, tuple(self.fixed.items()))
        doubtful = [c for c in found.cautions + found.kinks if self.is_pointwise(c, bound)]
        return [*found.needs, found.formula | ~sp.And(*doubtful)]

    def is_pointwise(self, condition: Formula, bound: Sequence[sp.Symbol] = ()) -> bool:
        """Say whether a condition is about one point, and not about an operator's whole range."""
        return condition.free_symbols <= {*self.real.values(), *bound} and not condition.has(
            HasValue
        )

    def _universals(self, claim: ForAll) -> list[Universal]:
        over = fresh(claim.over)
        body = put(claim.body, dict(zip(claim.over.variables, over.variables, strict=True)))
        found = worked(every(*over.conditions), tuple(self.fixed.items()))
        guard = sp.And(found.holds, *found.kinks, *found.cautions)
        parts = (part for each in conjuncts(body) for part in self._condition(each, over.variables))
        return [Universal(over.variables, guard, part) for part in parts]

    @cached_property
    def context(self) -> Context:
        """The conditions, with their operators in closed form where they have one."""
        plain = shared(tuple(each for each in self.conditions if not each.has(*OPERATORS)))
        closed = ClosedForms()
        others = [closed(each, plain) for each in self.conditions if each.has(*OPERATORS)]
        if doubts := closed.doubts + ["a derivative may not exist"] * bool(closed.kinks):
            raise Unsupported(f"in the conditions, {doubts[0]}")
        return plain.assuming(*others) if others else plain

    def at_some_places(self) -> list[Formula]:
        """Return what the universal conditions say at a few numbers and at the symbols."""
        places = [*map(sp.S, (0, 1, -1, 50, -50)), *self.real.values()]
        single = (each for each in self.universals if not each.variables[1:])
        return [each.at(place) for each in single for place in places]

    def implies(self, context: Context, need: Formula) -> bool:
        """Say whether a need follows with little effort, from the universal conditions too."""
        return with_theorems(need, context, self.universals)[0].implies(need)

    @cached_property
    def domain(self) -> list[Formula]:
        """What an identity needs in order to be defined, beyond the conditions."""
        found: list[Formula] = []
        doubtful = filter(self.is_pointwise, self.worked.cautions + self.worked.kinks)
        for need in [*self.worked.needs, *doubtful] * self.identity:
            context = self.context.assuming(*found) if found else self.context
            if not self.implies(context, need := self.closed(need, context)):
                found.append(need)
        for need in found[:] if found[1:] else []:
            others = [each for each in found if each != need]
            # A need proves nothing where it is undefined, so only a polynomial one may go.
            if not needs_of(need) and self.context.assuming(*others).implies(need):
                found = others
        return found

    @cached_property
    def region(self) -> Context:
        """Where the claim is judged."""
        return self.context.assuming(*self.domain) if self.domain else self.context

    @cached_property
    def open_kinks(self) -> list[Formula]:
        """Where a derivative's formula holds, if the conditions allow other points too."""
        plain = (each for each in self.worked.kinks if each not in self.worked.needs)
        kinks = (each for each in plain if self.is_pointwise(each) and not each.has(*OPERATORS))
        defined = self.context.assuming(*(n for n in self.worked.needs if not n.has(*OPERATORS)))
        return [each for each in kinks if not self.implies(defined, each)]

    def through_kinks(self) -> "Problem":
        """Return the problem with its derivatives found by limits, if it may meet their kinks."""
        if not self.open_kinks:
            return self
        return Problem(self.claim, self.given, self.fixed, total=not self.identity, at_kinks=True)

    @cached_property
    def goals(self) -> list[Formula]:
        """What must be proved throughout the region, with the claim itself last."""
        doubtful = self.worked.cautions + self.worked.kinks
        first = [c for c in doubtful if not (self.identity and self.is_pointwise(c))]
        first = first if self.identity else [*self.worked.needs, *first]
        *needs, goal = (self.closed(goal, self.region) for goal in (*first, self.goal))
        if self.identity:
            return [*needs, sp.Or(goal, *self.no_derivative)]
        return [*needs, *(~place for place in self.no_derivative), goal]

    @property
    def no_derivative(self) -> list[Formula]:
        """Where a derivative in the claim does not exist, as far as it has been worked out."""
        known = self.region.conditions
        found = [sp.And(*(c for c in each if c not in known)) for each in self.closed.kinks]
        if not all(map(self.is_pointwise, found)):
            raise Unsupported("a derivative inside a sum, an integral or a limit may not exist")
        return list(dict.fromkeys(found))

    def is_inhabited(self, context: Context) -> bool | None:
        """Say whether some point meets the context. None: we found neither a point nor a proof."""
        unknown = not all(map(is_concrete, context.conditions))
        if not unknown and any(context.walk().first(1)):
            return True
        full = with_theorems(sp.true, context, self.universals)[0]
        answers = list(islice(full.solutions(sp.true, 10 * BRIEF, depth=2), 12))
        if answers[-1] is NoModel.IMPOSSIBLE:
            return False
        for each in [] if unknown else [c for c in context.conditions if not algebraic(c)]:
            if Prover(BRIEF)(~each, Context(c for c in context.conditions if c != each)):
                return False
        # Exact values that meet an equation, or a whole function, are often past writing down.
        loose = unknown or any(isinstance(each, sp.Eq) for each in context.conditions)
        return True if loose and not isinstance(answers[-1], NoModel) else None

    def theirs(self, formula: Formula) -> Formula:
        """Write a working formula in the user's symbols and functions."""
        back = {new: old for old, new in self.real.items()}
        return restored(Evaluation(working=False)(formula, back))
