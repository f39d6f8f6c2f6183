"""Trying the rules in turn, the cheapest first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp

from stepcheck.context.conditions import Context, is_concrete
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.functions import Unknown, algebraic
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula
from stepcheck.formulas.values import Point
from stepcheck.prove.algebra import by_algebra, by_rewriting
from stepcheck.prove.arithmetic import by_real_arithmetic
from stepcheck.prove.elimination import eliminated
from stepcheck.prove.induction import by_induction
from stepcheck.prove.monotonicity import by_monotonicity
from stepcheck.prove.universals import Universal


@dataclass(frozen=True)
class Prover:
    """Proves that a goal holds wherever it is defined and the conditions hold."""

    #: The solver's allowance for each question, in about seconds.
    effort: float
    universals: Sequence[Universal] = ()
    #: How many more times a goal may be traded for a derivative or an inductive step.
    depth: int = 3

    def __call__(self, goal: Formula, context: Context) -> Proof | None:
        if not goal.free_symbols and is_concrete(goal) and Point({}).shows(goal):
            return by("exact evaluation", goal)
        if isinstance(goal, sp.And):
            parts = []
            for part in goal.args:
                if not (proof := self(part, context)):
                    return None
                parts.append(proof)
            return by("each part in turn", goal, *parts)
        if goal in context.conditions:
            return by("assumption", goal)
        if not goal.is_Relational and context.implies(goal):
            return by("real arithmetic", goal)
        with or_give_up():
            simpler, context = eliminated(goal, context)
            for rule in self._rules(simpler):
                with or_give_up():
                    if proof := rule(simpler, context):
                        return proof if simpler is goal else by("substitution", goal, proof)
        return None

    def _rules(self, goal: Formula) -> Iterator[partial[Proof | None]]:
        thorough, first = self.effort >= 1, self.depth == 3
        rounds = [1, 12 if thorough and first else 1] + [1] * (thorough or self.depth in (1, 2))
        yield partial(by_algebra)
        yield partial(
            by_real_arithmetic, universals=self.universals, effort=self.effort, rounds=rounds
        )
        if first:
            yield partial(by_rewriting)
        if self.depth and goal.is_Relational and not algebraic(goal):
            if not goal.has(Unknown, *OPERATORS):
                yield partial(by_monotonicity, prove=replace(self, depth=self.depth - 1))
        if first and (goal.has(*OPERATORS) or not algebraic(goal)):
            yield partial(by_induction, prove=replace(self, depth=1), universals=self.universals)
