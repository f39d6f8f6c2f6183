"""Proving that something exists, and that only one does."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

import sympy as sp

from stepcheck.formulas.claims import (
    And,
    Claim,
    Exists,
    ForAll,
    Implies,
    Node,
    Relation,
    conjuncts,
    either,
    has_binder,
)
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import Term, ordered
from stepcheck.statements.candidates import Place, edges, optima, roots, solutions, zeros
from stepcheck.statements.meanings import feasible, two_solutions
from stepcheck.statements.regions import Graph
from stepcheck.statements.roots import at_most_one, by_intermediate_value, somewhere_positive
from stepcheck.statements.scope import Scope

#: The rule of the step that names an example.
TAKE = "take"
_MOST_EXAMPLES = 16


def by_existence(claim: Exists, scope: Scope) -> Proof | None:
    """Prove that a solution exists, and if it is claimed, that there is no second one."""
    exists = _exists(replace(claim, unique=False), scope)
    if not exists or not claim.unique:
        return exists
    unique = None
    with or_give_up():
        curve = _curve(claim, scope, ("==",))
        unique = curve and at_most_one(curve)
    if not unique:
        (both, solved), same = two_solutions(claim)
        unique = scope.prove(ForAll(both, Implies(solved, same)))
    return unique and by("existence and uniqueness", claim, exists, unique)


def _exists(claim: Exists, scope: Scope) -> Proof | None:
    numeric = not claim.free_symbols
    if numeric and (proof := _by_example(claim, scope, _numbers(claim, scope))):
        return proof
    if numeric and claim.over.variables[1:] and not has_binder(claim.body):
        return None  # the solver has had its say
    with or_give_up():
        if (curve := _curve(claim, scope, ("==",))) and (proof := by_intermediate_value(curve)):
            return Proof(proof.rule, claim, (*curve.proofs, *proof.parts))
    with or_give_up():
        if curve := _curve(claim, scope, ("<", "<=", ">", ">=")):
            if proof := somewhere_positive(
                curve, strict="=" not in getattr(claim.body, "sign", "")
            ):
                return Proof(proof.rule, claim, (*curve.proofs, *proof.parts))
    return _by_example(claim, scope, _formulas(claim, scope))


def _curve(claim: Exists, scope: Scope, signs: tuple[str, ...]) -> Graph | None:
    """Return the gap in a claim's one relation, on the range that the rest of it leaves."""
    parts = conjuncts(claim.body)
    main = [each for each in parts if isinstance(each, Relation) and each.sign in signs]
    if len(main) != 1 or claim.over.variables[1:] or claim.over.whole or has_binder(claim.body):
        return None
    if parts[1:] and signs != ("==",):
        return None
    over = replace(
        claim.over, conditions=(*claim.over.conditions, *(p for p in parts if p != main[0]))
    )
    return Graph.of(_gap(main[0]), over, scope).times(-1 if "<" in main[0].sign else 1)


def _gap(each: Relation) -> Term:
    return sp.Add(each.left, sp.Mul(-1, each.right, evaluate=False), evaluate=False)


def _by_example(claim: Exists, scope: Scope, places: Iterator[Place]) -> Proof | None:
    """Prove the claim of one point; or, if it has no further binder, of one of several."""
    tried: dict[Place, Claim] = {}
    with or_give_up():
        for place in places:
            if place in tried or any(
                x in claim.over.whole and not v.is_integer
                for x, v in zip(claim.over.variables, place, strict=True)
            ):
                continue
            values = dict(zip(claim.over.variables, place, strict=True))
            tried[place] = And(
                tuple(conjuncts(feasible(claim.over, place), put(claim.body, values)))
            )
            if proof := scope.prove(tried[place]):
                taken = (by(TAKE, Relation(x, "==", value)) for x, value in values.items())
                return by("an example", claim, *taken, proof)
            if len(tried) == _MOST_EXAMPLES:
                break
    if claim.free_symbols and len(tried) > 1 and not has_binder(claim.body):
        proof = scope.prove(either(*islice(tried.values(), 6)))
        return proof and by("one of several examples", claim, proof)
    return None


def _numbers(claim: Exists, scope: Scope) -> Iterator[Place]:
    """Yield numbers to try: the solver's, the suspects of an earlier attempt, and plain ones."""
    over = claim.over
    plain = tuple(each for each in conjuncts(claim.body) if not has_binder(each))
    for conditions in dict.fromkeys([over.conditions + plain, over.conditions]):
        with or_give_up():
            inner, names = scope.entering(replace(over, conditions=conditions))
            ys, context = tuple(names.values()), inner.context
            if context.implies(sp.false):
                return
            walk = context.walk(*ys)
            for point in walk.first(3 if conditions != over.conditions else 10):
                yield tuple(point.values[y] for y in ys)
            for model in context.models(sp.true, scope.work.effort, 4):
                points = [point.values for point in islice(walk.near(model), 1)]
                for values in points or [model]:
                    yield tuple(values.get(y, sp.S.One) for y in ys)


def _formulas(claim: Exists, scope: Scope) -> Iterator[Place]:
    """Yield formulas to try: roots, extremes and ends, and points beside and between them."""
    bare = Graph.of(sp.S.Zero, claim.over, scope)
    body = put(claim.body, dict(zip(claim.over.variables, bare.variables, strict=True)))
    gaps: list[tuple[str, Term]] = []
    inner: list[tuple[str, Term]] = []
    for each in _relations(body):
        with or_give_up():
            gap = substituted(scope.resolve(_gap(each)).value, {})
            (gaps if each.free_symbols <= body.free_symbols else inner).append((each.sign, gap))
    if bare.variables[1:]:
        equations = [gap for sign, gap in gaps if sign == "=="]
        equations += [c.lhs - c.rhs for c in bare.conditions if isinstance(c, sp.Eq)]
        yield from solutions(equations, bare.variables, bare)
        for _, gap in gaps or [("", sp.S.Zero)]:
            yield from optima(replace(bare, term=gap))
        return
    y = bare.y
    found = [root for _, gap in gaps for root in zeros(gap, bare)]
    for _, gap in inner:  # a threshold is where a relation in an inner variable is tight
        for z in ordered(gap.free_symbols - body.free_symbols):
            found += [root for root in roots(gap, z, scope.context) if not root.has(y)]
            found += [root for slope in [gap.diff(z)] for root in roots(slope, z, scope.context)]
    found += [place[0] for _, gap in gaps for place in optima(replace(bare, term=gap))]
    known = claim.free_symbols | scope.context.symbols
    found = [
        each
        for each in dict.fromkeys([*found, *edges(bare), *scope.points])
        if each.free_symbols <= known
    ]
    near = [(a + b) / 2 for a, b in combinations(found[:4], 2)] + [
        x + s for x in found[:3] for s in (1, -1)
    ]
    for each in [*found, *near, sp.S.Zero, sp.S.One]:
        whole = substituted(sp.floor(each, evaluate=False), {})
        yield from [(whole,), (whole + 1,)] if y.is_integer else [(each,)]


def _relations(claim: Node) -> Iterator[Relation]:
    if isinstance(claim, Relation):
        yield claim
    for child in claim.children():
        if isinstance(child, Node):
            yield from _relations(child)
