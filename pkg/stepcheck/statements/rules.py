"""The rules of logic, which take a claim apart and hand each form to its own rule."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.decide.turns import ADVICE
from stepcheck.formulas.claims import (
    FALSE,
    And,
    Claim,
    Exists,
    ForAll,
    Iff,
    Implies,
    Optimal,
    Or,
    Relation,
    Shape,
    conjuncts,
    every,
    has_binder,
)
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.substitution import fresh, put
from stepcheck.formulas.terms import TooLarge, Unsupported
from stepcheck.statements.candidates import optima
from stepcheck.statements.existence import by_existence
from stepcheck.statements.meanings import as_bound, denial, expanded
from stepcheck.statements.optima import by_optimality
from stepcheck.statements.polynomial import by_quantifier_elimination
from stepcheck.statements.regions import Graph
from stepcheck.statements.scope import Resolved, Scope, applies_itself
from stepcheck.statements.shapes import by_shape, consequences


def prove(claim: Claim, scope: Scope) -> Proof | None:
    """Prove a claim, or note what was left open."""
    if claim in scope.assumed:
        return by("an earlier check" if claim in scope.work.lemmas else "assumption", claim)
    proof, reason = None, ADVICE
    with or_give_up():
        try:
            proof = _by_form(claim, scope)
        except (Unsupported, TooLarge) as error:
            reason = str(error)
    general = any(isinstance(each, ForAll) and not applies_itself(each) for each in scope.given)
    if not proof and (isinstance(claim, Exists) or (general and not has_binder(claim))):
        proof = by_quantifier_elimination(claim, scope)
    if not proof:
        scope.work.open.append((claim, reason))
    return proof


def _by_form(claim: Claim, scope: Scope) -> Proof | None:
    match claim:
        case Relation():
            return _relation(claim, scope)
        case And(parts):
            return _each("each part in turn", claim, [(part, scope) for part in parts])
        case Iff(left, right):
            both = [(Implies(left, right), scope), (Implies(right, left), scope)]
            return _each("each direction in turn", claim, both)
        case Or(parts):
            return _one_of(claim, scope)
        case Implies(premise, conclusion):
            if conclusion == FALSE and not has_binder(premise):
                return plainly(claim, scope)
            if proof := scope.assuming(premise).prove(conclusion):
                return (
                    by("assuming the premise", claim, proof)
                    if has_binder(claim)
                    else replace(proof, claim=claim)
                )
            if not has_binder(premise) or has_binder(conclusion):
                return None
            proof = scope.assuming(Implies(conclusion, FALSE)).prove(denial(premise))
            return proof and by("contraposition", claim, proof)
        case ForAll(over, body):
            inner, names = scope.entering(over)
            proof = inner.prove(put(body, names))
            return proof and by("an arbitrary point of the range", claim, proof)
        case Exists():
            return by_existence(claim, scope)
        case Shape():
            return by_shape(claim, scope)
        case Optimal():
            return by_optimality(claim, scope)
    raise TypeError(f"expected a claim, got {claim!r}")


def _each(rule: str, claim: Claim, parts: Sequence[tuple[Claim, Scope]]) -> Proof | None:
    proofs = []
    for part, scope in parts:
        if not (proof := scope.prove(part)):
            return None
        proofs.append(proof)
    return by(rule, claim, *proofs)


def _one_of(claim: Or, scope: Scope) -> Proof | None:
    """Prove one alternative, where the plain ones fail."""
    plain = [part for part in claim.parts if not has_binder(part)]
    if len(plain) == len(claim.parts):
        with or_give_up():
            return plainly(claim, scope)
    elif plain and claim.free_symbols:
        scope = scope.assuming(*(Implies(part, FALSE) for part in plain))
    for part in claim.parts:
        if proof := scope.prove(part):
            return by("one of the alternatives", claim, proof)
    return by_quantifier_elimination(claim, scope) if has_binder(claim) else None


def worked_out(claim: Claim, scope: Scope) -> Resolved:
    """Resolve each term of a claim that has no binder."""
    found = {term: scope.resolve(term) for term in claim.terms()}
    facts = (fact for each in found.values() for fact in each.facts)
    proofs = (proof for each in found.values() for proof in each.proofs)
    plain = claim.mapped(lambda term: found[term].value)
    return Resolved(plain, tuple(dict.fromkeys(facts)), tuple(dict.fromkeys(proofs)))


def knowing(found: Resolved, scope: Scope) -> Scope:
    """Return the scope with the facts on the names that have no closed form."""
    symbols = (
        x for fact in found.facts for x in sorted(fact.free_symbols, key=sp.default_sort_key)
    )
    return scope.where(*found.facts).at(*(x for x in symbols if x in scope.work.implicit))


def plainly(claim: Claim, scope: Scope) -> Proof | None:
    """Prove a claim that has no binder, once its terms are worked out."""
    found = worked_out(claim, scope)
    proof = knowing(found, scope).shows(found.value)
    if proof and found.proofs:
        return by("putting in these values", claim, *found.proofs, proof)
    return proof and replace(proof, claim=claim)


def _relation(claim: Relation, scope: Scope) -> Proof | None:
    """The maximum of g is t if g ≤ t throughout the range, and g = t somewhere in it."""
    if not (bound := as_bound(claim)):
        return plainly(claim, scope)
    sense, over, value, sign, other = bound
    if sign == "==":
        limit = ForAll(over, Relation(value, "<=" if sense == "max" else ">=", other))
        with or_give_up():
            if proof := plainly(claim, scope):
                return proof
        return _each(
            "a bound that is attained",
            claim,
            [(limit, scope), (Exists(over, Relation(value, "==", other)), scope)],
        )
    return plainly(claim, scope)


def assume(claim: Claim, scope: Scope) -> Scope:
    """Return a scope with what can be used of a claim."""
    with or_give_up():
        return _assumed(claim, scope)
    return scope


def _assumed(claim: Claim, scope: Scope) -> Scope:
    if not has_binder(claim):
        found = worked_out(claim, scope)
        return knowing(found, scope).where(found.value)
    match claim:
        case Shape():
            return scope.assuming(*consequences(claim, scope))
        case Optimal(point, _, objective, over):
            near = [x + step for x in point if x.is_integer and over.whole for step in (0, 1, -1)]
            with or_give_up():
                near += [
                    place[0] for place in optima(Graph.of(objective, over, scope)) if not place[1:]
                ]
            return scope.at(*near).assuming(expanded(claim))
        case Exists(over, body, unique):
            inner, names = scope.entering(over)
            only = conjuncts(expanded(claim))[1:] if unique else []
            return inner.assuming(put(body, names), *only)
        case ForAll(over, body):
            return _assumed_for_all(claim, scope)
        case Implies(premise, conclusion) if scope.prove(premise):
            return scope.assuming(conclusion)
        case Iff(left, right):
            return scope.assuming(Implies(left, right), Implies(right, left))
    return scope


def _assumed_for_all(claim: ForAll, scope: Scope) -> Scope:
    over = fresh(claim.over)
    body = put(claim.body, dict(zip(claim.over.variables, over.variables, strict=True)))
    for part in map(expanded, conjuncts(body)):
        if isinstance(part, Implies) and has_binder(part) and not has_binder(part.premise):
            wider = replace(over, conditions=(*over.conditions, part.premise))
            scope = scope.assuming(ForAll(wider, part.conclusion))
        elif isinstance(part, ForAll):
            inner = part.over
            both = type(over)(
                over.variables + inner.variables,
                over.conditions + inner.conditions,
                over.whole + inner.whole,
            )
            scope = scope.assuming(ForAll(both, part.body))
        elif not has_binder(every(part, *over.conditions)):
            with or_give_up():
                guard = worked_out(every(*over.conditions), scope)
                found = worked_out(part, scope.where(guard.value))
                facts = guard.facts + found.facts
                if not any(fact.free_symbols & {*over.variables} for fact in facts):
                    known = worked_out(part, scope) if found.facts else found
                    scope = knowing(known, knowing(guard, scope))
                    scope = scope.where(
                        ForAll(replace(over, conditions=tuple(conjuncts(guard.value))), known.value)
                    )
    return scope
