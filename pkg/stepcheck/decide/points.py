"""Deciding a claim at one point that the user gives."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.decide.turns import example, parts, refuted
from stepcheck.formulas.claims import Claim, Relation, every
from stepcheck.formulas.proofs import Decision, Witness, by
from stepcheck.prove.problem import Problem, read_for_all
from stepcheck.refute.instances import FAILS, HOLDS, UNDEFINED, broken_condition, judged
from stepcheck.refute.search import Counterexample


def at_point(claim: Claim, given: Sequence[Claim], values: Witness) -> Decision:
    """Judge a claim with no binder at one point. The truth is None if it can't be judged there."""
    problem = Problem(claim, [*given, *read_for_all(claim, given)])
    if missing := [x for x in (*problem.real, *problem.functions) if x not in values]:
        wanted = claim.free_symbols | Problem(claim, []).functions.keys()
        if wanted & {*missing}:
            return Decision(None, f"{next(x for x in missing if x in wanted)} has no value")
        numbers = [Relation(x, "==", v) for x, v in values.items() if isinstance(x, sp.Symbol)]
        functions = {f: v for f, v in values.items() if not isinstance(f, sp.Symbol)}
        if (whole := example([*problem.given, *numbers], functions)) is None:
            raise ValueError("found no way to meet all the conditions at this point")
        values = whole
    if (broken := broken_condition(problem, values)) is not None:
        if isinstance(broken, sp.Symbol):
            raise ValueError(f"{broken} = {values[broken]} breaks the assumptions on {broken}")
        raise ValueError(f"the point does not meet the condition {broken}")
    outcomes = set()
    for part, premises in parts(claim):
        met, instance = judged(every(*premises), values).outcome, judged(part, values)
        if met is HOLDS and instance.outcome is FAILS:
            return refuted(Counterexample(dict(values), instance))
        outcomes.add(instance.outcome if met is HOLDS else HOLDS if met is FAILS else met)
    if outcomes == {HOLDS}:
        return Decision(True, "the claim holds there", proof=by("exact evaluation", claim))
    return Decision(None, "it is undefined there" if UNDEFINED in outcomes else "it has no value")
