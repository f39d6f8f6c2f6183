"""Numbers, functions and laws for which some claims are proved, one example at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.context.sampling import Walk
from stepcheck.formulas.binders import Random
from stepcheck.formulas.claims import FALSE, Claim, Implies, Relation, every, has_binder, unnamed
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.functions import Density, Distribution
from stepcheck.formulas.presenting import presentable
from stepcheck.formulas.proofs import Decision, Proof, Witness
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import Term, ordered
from stepcheck.formulas.values import Point
from stepcheck.refute.examples import T, familiar
from stepcheck.refute.instances import UNDEFINED, judged
from stepcheck.statements import laws
from stepcheck.statements.existence import TAKE
from stepcheck.statements.meanings import denial, opposite
from stepcheck.statements.names import resolve
from stepcheck.statements.rules import assume, prove, worked_out
from stepcheck.statements.scope import Scope, Work
from stepcheck.statements.sequences import solved_sequences

Examples = dict[Any, Any]
#: The rules that only lead to the step at which a claim fails.
_FRAMES = ("an example", "each part in turn", "one of the alternatives")


@dataclass(frozen=True)
class Instance:
    """Values that meet the conditions, and the proof of the claim that was wanted there."""

    values: Witness
    proof: Proof
    scope: Scope

    def choices(self, proof: Proof | None = None) -> Iterator[tuple[str, Term]]:
        """Yield the values that the proof chose for its bound variables, such as a better point."""
        proof = proof or self.proof
        if proof.rule == TAKE:
            variable, value = proof.claim.terms()
            yield from [(variable.name, value)] * (not value.free_symbols)
        for part in proof.parts if proof.rule in _FRAMES else ():
            yield from self.choices(part)

    def failure(self) -> Decision:
        """Say what the proof of a denial comes down to: a relation that fails, if it is one."""
        proof = self.proof
        while proof.rule in _FRAMES and proof.parts:
            proof = proof.parts[-1]
        claim, found = proof.claim, Decision(False, "a witness", part=proof.claim)
        failed = opposite(claim) if isinstance(claim, Relation) else None
        if isinstance(claim, Implies) and claim.conclusion == FALSE:
            failed = claim.premise if isinstance(claim.premise, Relation) else None
        if failed:
            with or_give_up():
                outcome = judged(worked_out(failed, self.scope).value, {})
                if outcome.outcome is UNDEFINED:
                    return replace(found, undefined=True, part=None)
                plain = all(presentable(side).is_Atom for side in failed.terms())
                return replace(found, sides=outcome.sides, part=None if plain else opposite(failed))
        return found


def new_scope(effort: float, examples: Examples | None = None) -> Scope:
    """Return a scope with no conditions."""
    return Scope(Work(prove, assume, resolve, effort, examples or {}))


def unknowns(*claims: Claim) -> tuple[dict[Any, int], list[Random]]:
    """Return the unknown functions, each with its number of arguments, and the unknown laws."""
    nodes = unnamed(*claims)
    calls = ordered(node for node in nodes if isinstance(node, AppliedUndef))
    names = {
        n.name: n for n in ordered(n for n in nodes if isinstance(n, Random)) if n.law == "any"
    }
    return {call.func: len(call.args) for call in calls}, list(names.values())


def example(given: Sequence[Claim], effort: float) -> Instance | None:
    """Find values that meet the conditions."""
    for scope in _concrete(every(), given, effort):
        if found := _first(every(), given, scope, _points(scope, every(*given), [], 4)):
            return found
    return None


def counterexample(
    claim: Claim, given: Sequence[Claim], suspects: list[Witness], effort: float
) -> Instance | None:
    """Find values that meet the conditions, and for which the claim's denial is proved."""
    whole, count = every(claim, *given), 6 if effort < 1 else 40
    for scope in _concrete(claim, given, effort):
        if scope.work.examples:  # the claim is now a concrete one, with suspects of its own
            if scope.prove(claim):
                continue
            count = 4 if effort < 1 else 10
        points = _points(scope, whole, [*scope.work.suspects, *suspects], count)
        if found := _first(denial(claim), given, scope, points):
            return found
    return None


def _concrete(claim: Claim, given: Sequence[Claim], effort: float) -> Iterator[Scope]:
    """Yield the scope of the conditions, for each choice of functions and laws that may do."""
    functions, names = unknowns(claim, *given)
    solved = solved_sequences(given)
    others = {f: arity for f, arity in functions.items() if f not in solved}
    choices = product(familiar(others) if others else [{}], *map(laws.examples, names))
    for chosen, *examples in choices:
        laws_chosen = dict(zip((name.name for name in names), examples, strict=True))
        scope = new_scope(effort, chosen | solved | laws_chosen)
        fixed = [
            each
            for each in given
            if not each.free_symbols and not unknowns(each)[0].keys() & solved.keys()
        ]
        if all(map(scope.prove, fixed)):
            scope = scope.assuming(*(each for each in given if each not in fixed))
            if not scope.at(sp.S.Zero, sp.S.One, sp.S(50)).is_impossible():
                scope.work.suspects.clear()
                yield scope


def _points(scope: Scope, whole: Claim, suspects: list[Witness], count: int) -> Iterator[Witness]:
    """Yield values for the symbols: near each suspect, the latest first, and then plain ones."""
    constants = (f.free_symbols for f in scope.work.examples.values() if isinstance(f, sp.Lambda))
    symbols = whole.free_symbols.union(*constants)
    seen = []
    with or_give_up():
        walk = scope.at(sp.S.Zero, sp.S.One, sp.S(50)).sampled.walk(*symbols)
        near = (point for each in suspects[::-1] for point in _near(walk, each))
        for points in (near, walk.first(count)):
            for point in points:
                if (values := {x: point.values[x] for x in ordered(symbols)}) not in seen:
                    seen.append(values)
                    yield values
                if points is near and len(seen) >= count:
                    break


def _near(walk: Walk, suspect: Witness) -> list[Point]:
    """Return a suspect itself if it is simple, and else its simplest and its closest rounding."""
    found = list(walk.near(suspect))
    is_simple = found and all(v.is_Rational and v.q <= 100 for v in found[-1].values.values())
    return found[-1:] if is_simple else found[:1] + found[1:][-1:]


def _first(
    wanted: Claim, given: Sequence[Claim], scope: Scope, points: Iterator[Witness]
) -> Instance | None:
    for values in points:
        examples = {
            name: sp.Lambda(each.variables, each.expr.xreplace(values))
            if isinstance(each, sp.Lambda)
            else each
            for name, each in scope.work.examples.items()
        }
        here = new_scope(scope.work.effort, examples)
        plain_first = sorted(given, key=has_binder)
        if all(here.prove(put(each, values)) for each in plain_first):
            if proof := here.prove(put(wanted, values)):
                return Instance(
                    values | _shown(examples, values, every(wanted, *given)), proof, here
                )
    return None


def _shown(examples: Examples, values: Witness, whole: Claim) -> Witness:
    """Return the functions as a witness gives them. A law is given by its two functions."""
    found = {name: each for name, each in examples.items() if isinstance(each, sp.Lambda)}
    for name in unknowns(whole)[1]:
        ends = [substituted(end, values) for end in name.parameters]
        for label, function in zip(name.functions, (Distribution, Density), strict=False):
            found[sp.Function(label)] = sp.Lambda(
                T, examples[name.name].formula(function, T, *ends)
            )
    return found
