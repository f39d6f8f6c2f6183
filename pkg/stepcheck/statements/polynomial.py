"""Claims whose quantifiers range over the real numbers, and whose terms are rational in them."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from stepcheck.context.laws import laws
from stepcheck.context.solver import NoModel, both, either, same, when
from stepcheck.context.translation import Translation
from stepcheck.formulas.claims import (
    And,
    Claim,
    Exists,
    ForAll,
    Iff,
    Implies,
    Or,
    every,
    has_binder,
)
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.functions import KINKS, cases
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.substitution import fresh, put
from stepcheck.formulas.terms import Formula, Unsupported, ordered, relation
from stepcheck.prove.problem import worked
from stepcheck.statements.meanings import expanded
from stepcheck.statements.scope import Scope

_CONNECTIVES: dict[type, Callable[..., str]] = {And: both, Or: either, Implies: when, Iff: same}


def by_quantifier_elimination(claim: Claim, scope: Scope) -> Proof | None:
    """Prove a claim by z3's decision procedure for the real numbers (Tarski's theorem).

    Other functions may stand in the claim, as atoms, if no bound variable is in their arguments.
    """
    with or_give_up():
        writer = _Writer(scope.context.translation(), scope)
        formulas = [f"(not {writer(claim, ())})"]
        for each in [*scope.given, *filter(has_binder, scope.assumed)]:
            with or_give_up():  # a proof without a condition is still a proof
                formulas.append(writer(each, ()))
        t = writer.t
        for atom in [key for key, atom in t.atoms.items() if atom.meaning.has(*writer.bound)]:
            del t.atoms[atom]  # it came from a condition that was left out
        if (
            t.solve_quantified([*dict.fromkeys(formulas), *laws(t, 0)], 2 * scope.work.effort)
            is NoModel.IMPOSSIBLE
        ):
            return by("quantifier elimination", claim)
    return None


@dataclass
class _Writer:
    t: Translation
    scope: Scope
    bound: tuple[sp.Symbol, ...] = ()

    def __call__(self, claim: Claim, inside: tuple[sp.Symbol, ...]) -> str:
        if not has_binder(claim):
            return self._plain(claim, inside)
        claim = expanded(claim)
        if isinstance(claim, ForAll | Exists):
            if claim.over.whole:
                raise Unsupported("a variable is an integer")
            over = fresh(claim.over)
            self.bound += over.variables
            body = put(claim.body, dict(zip(claim.over.variables, over.variables, strict=True)))
            sides = [
                self(each, (*inside, *over.variables)) for each in (every(*over.conditions), body)
            ]
            names = " ".join(f"({self.t.name(y)} Real)" for y in over.variables)
            if isinstance(claim, ForAll):
                return f"(forall ({names}) {when(*sides)})"
            return f"(exists ({names}) {both(*sides)})"
        parts = (self(part, inside) for part in claim.children() if isinstance(part, Claim))
        return _CONNECTIVES[type(claim)](*parts)

    def _plain(self, claim: Claim, inside: tuple[sp.Symbol, ...]) -> str:
        values = {term: self.scope.resolve(term) for term in claim.terms()}
        found = worked(claim.mapped(lambda term: values[term].value))
        if (
            found.cautions
            or found.kinks
            or found.holds.has(*OPERATORS)
            or any(v.facts for v in values.values())
        ):
            raise Unsupported("a term is not a rational function")
        return self.t.formula(_without_kinks(found.holds, inside))


def _without_kinks(formula: Formula, inside: tuple[sp.Symbol, ...]) -> Formula:
    """Write each kink that a bound variable moves by its cases."""
    if not inside or not formula.has(*inside):
        return formula
    if not formula.is_Relational:
        formula = formula.to_nnf(simplify=False)
        return formula.func(*(_without_kinks(part, inside) for part in formula.args))
    moving = [
        n for n in ordered(formula.atoms(sp.Function, sp.Max, sp.Min, sp.Pow)) if n.has(*inside)
    ]
    curved = [n for n in moving if not (n.is_Pow and n.exp.is_Integer)]
    if not curved:
        return formula
    if not all(isinstance(n, KINKS) and cases(n)[0][0] != n for n in curved):
        raise Unsupported("a term is not a rational function")
    options, earlier = [], sp.true
    for value, case in cases(curved[0]):
        sides = (side.xreplace({curved[0]: value}) for side in formula.args)
        options.append(earlier & case & relation(next(sides), formula.rel_op, next(sides)))
        earlier &= ~case
    return _without_kinks(sp.Or(*options), inside)
