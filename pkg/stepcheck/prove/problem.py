"""One relation and its conditions, in the working form that the provers and the search share."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.context.conditions import BRIEF, Context, algebraic, ordered
from stepcheck.context.laws import assumptions
from stepcheck.formulas.evaluation import (
    OPERATORS,
    Abstract,
    Evaluation,
    finite,
    needs_of,
    restored,
)
from stepcheck.formulas.terms import Named, Unsupported
from stepcheck.prove.closed_forms import Closing
from stepcheck.prove.facts import Universal, informed
from stepcheck.prove.prover import Prover


def unnamed(formula: Any) -> list[Any]:
    """Return every node of a formula as written, but not the labels of its defined names."""
    found, waiting = {}, [formula]
    while waiting:
        if id(node := waiting.pop()) not in found:
            found[id(node)] = node
            waiting += node.args[1:] if isinstance(node, Named) else node.args
    return list(found.values())


def related(claim: Any, given: Sequence[Any]) -> list[Any]:
    """Return the conditions that are tied to the claim by a chain of shared names."""

    def names(formula: Any) -> set[Any]:
        found = (n.func if isinstance(n, AppliedUndef) else n for n in unnamed(formula))
        return {name for name in found if isinstance(name, sp.Symbol | sp.FunctionClass)}

    reached, own = names(claim), [names(each) for each in given]
    while more := set().union(*(each for each in own if each & reached)) - reached:
        reached |= more
    return [each for each, its in zip(given, own, strict=True) if its & reached]


class Problem:
    """``claim`` is one relation, or alternatives. ``fixed`` gives some of the functions."""

    def __init__(
        self, claim: Any, given: Sequence[Any], fixed: Mapping[Any, Any] | None = None
    ) -> None:
        self.claim, self.given, self.fixed = claim, list(given), dict(fixed or {})
        nodes = [node for formula in (claim, *given) for node in unnamed(formula)]
        symbols = ordered(set().union(*(formula.free_symbols for formula in (claim, *given))))
        #: The working symbol for each of the user's.
        self.real = {x: sp.Dummy(x.name, **{**x.assumptions0, "real": True}) for x in symbols}
        calls = ordered(node for node in nodes if isinstance(node, AppliedUndef))
        #: The unknown functions, each with its number of arguments.
        self.functions = {c.func: len(c.args) for c in calls if c.func not in self.fixed}
        self.conditions = [part for each in given for part in self._condition(each)]
        for call in calls:
            if call.func in self.functions and call.free_symbols <= self.real.keys():
                signs = [part for each in assumptions(call) for part in self._condition(each)]
                self.conditions += signs
        self.identity = isinstance(claim, sp.Eq)
        self.goal, self.needs, self.cautions = self._evaluated(claim)
        ranging = {x for node in nodes if isinstance(node, OPERATORS[:3]) for x in node.variables}
        self.universals = [u for x in symbols if x in ranging for u in self._universals(x)]
        self.closing = Closing()

    def _evaluated(self, formula: Any) -> tuple[Any, list[Any], list[Any]]:
        evaluation = Evaluation()
        if isinstance(formula, sp.Or | sp.And):  # an alternative counts only where it is defined
            parts = [self._evaluated(part) for part in formula.args]
            value = formula.func(*(sp.And(part, *needs) for part, needs, _ in parts))
            return value, [], [caution for *_, cautions in parts for caution in cautions]
        value = finite(evaluation(formula, self.real | self.fixed))
        needs, cautions = (
            [need for need in dict.fromkeys(map(finite, found)) if need is not sp.true]
            for found in (evaluation.needs, evaluation.cautions)
        )
        if any(each.has(sp.nan, sp.zoo, sp.I) for each in (value, *needs)):
            return sp.false, [sp.false], []
        return value, needs, cautions

    def _condition(self, formula: Any) -> list[Any]:
        """Return what a condition says for sure: less than its formula, if that has a kink."""
        if isinstance(formula, sp.And):
            return [each for part in formula.args for each in self._condition(part)]
        value, needs, cautions = self._evaluated(formula)
        doubtful = [c for c in cautions if self.is_pointwise(c)]
        return [*needs, value | ~sp.And(*doubtful)]

    def is_pointwise(self, condition: Any) -> bool:
        """Say whether a condition is free of bound variables."""
        return bool(condition.free_symbols <= {*self.real.values()})

    def _universals(self, x: Any) -> list[Universal]:
        """A condition on a function at a variable of integration holds for all of its values."""
        about = [each for each in self.given if x in each.free_symbols]
        calling = [e for e in about if any(isinstance(n, AppliedUndef) for n in unnamed(e))]
        guards = [part for each in about if each not in calling for part in self._condition(each)]
        guard = sp.And(*assumptions(self.real[x]), *guards)
        return [Universal(self.real[x], guard, p) for e in calling for p in self._condition(e)]

    @cached_property
    def context(self) -> Context:
        """The conditions, with their operators in closed form where they have one."""
        plain = Context(each for each in self.conditions if not each.has(*OPERATORS))
        closing = Closing()
        others = [closing(each, plain) for each in self.conditions if each.has(*OPERATORS)]
        if closing.doubts:
            raise Unsupported(f"in the conditions, {closing.doubts[0]}")
        return plain.assuming(*others) if others else plain

    @cached_property
    def domain(self) -> list[Any]:
        """What an identity needs in order to be defined, beyond the conditions."""
        found: list[Any] = []
        for need in [*self.needs, *filter(self.is_pointwise, self.cautions)] * self.identity:
            context = self.context.assuming(*found) if found else self.context
            need = self.closing(need, context)
            if not informed(need, context, self.universals).implies(need):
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
    def goals(self) -> list[Any]:
        """What must be proved throughout the region, with the claim itself last."""
        first = [c for c in self.cautions if not (self.identity and self.is_pointwise(c))]
        first = first if self.identity else [*self.needs, *first]
        return [self.closing(goal, self.region) for goal in (*first, self.goal)]

    def is_inhabited(self, context: Context) -> bool | None:
        """Say whether some point meets the context. None: we found neither a point nor a proof."""
        unknown = any(each.has(Abstract, sp.Integral) for each in context.conditions)
        if not unknown and any(context.walk().first(1)):
            return True
        full = informed(sp.true, context, self.universals)
        answers = list(islice(full.solutions(sp.true, 10 * BRIEF, depth=2), 12))
        if answers[-1] is False:
            return False
        for each in [] if unknown else [c for c in context.conditions if not algebraic(c)]:
            if Prover(BRIEF)(~each, Context(c for c in context.conditions if c != each)):
                return False
        # Exact values that meet an equation, or a whole function, are often past writing down.
        loose = unknown or any(isinstance(each, sp.Eq) for each in context.conditions)
        return True if loose and isinstance(answers[-1], dict) else None

    def theirs(self, formula: Any) -> Any:
        """Write a working formula in the user's symbols and functions."""
        back = {new: old for old, new in self.real.items()}
        return restored(Evaluation(working=False)(formula, back))
