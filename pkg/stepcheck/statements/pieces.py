"""A function of one variable as finitely many smooth pieces."""

from dataclasses import dataclass

import sympy as sp

from stepcheck.formulas.functions import KINKS, Density, cases, switches
from stepcheck.formulas.operators import OPERATORS, is_routine
from stepcheck.formulas.terms import Formula, Term, Unsupported, ordered, relation
from stepcheck.statements.scope import Scope

_MOST_PIECES = 16


@dataclass(frozen=True)
class Piece:
    """A formula with no kink, and the conditions under which a function equals it."""

    value: Term
    conditions: tuple[Formula, ...] = ()


def pieces(term: Term, variables: tuple[sp.Symbol, ...], scope: Scope) -> list[Piece]:
    """Return pieces that cover the scope. An unknown distribution function counts as no kink."""
    if not all(is_routine(term, y) for y in variables):
        raise Unsupported("a sum or an integral here may have no derivative")
    waiting = [Piece(term)]
    found: list[Piece] = []
    while waiting:
        if len(waiting) + len(found) > _MOST_PIECES:
            raise Unsupported("the function has too many pieces")
        piece = waiting.pop(0)
        if (kink := _first_kink(piece.value, variables)) is None:
            found.append(piece)
            continue
        if isinstance(kink, sp.floor | sp.ceiling | sp.Mod) or any(
            op.has(kink) for op in term.atoms(*OPERATORS)
        ):
            raise Unsupported("the function has endlessly many pieces")
        earlier: tuple[Formula, ...] = ()
        for value, case in cases(kink):
            conditions = (*piece.conditions, *earlier, case)
            if not scope.where(*conditions).context.implies(sp.false):
                waiting.append(Piece(piece.value.xreplace({kink: value}), conditions))
            earlier += (~case,)
    return found


def _first_kink(term: Term, variables: tuple[sp.Symbol, ...]) -> Term | None:
    """Return a kink whose conditions hold no other, and that is not in a branch of another."""
    if not term.has(*variables):
        return None
    if isinstance(term, sp.Piecewise):
        inner = sp.Tuple(
            *(side for _, when in term.args for r in ordered(when.atoms(sp.Rel)) for side in r.args)
        )
        if (kink := _first_kink(inner, variables)) is not None:
            return kink
        return term
    for argument in term.args:
        if (kink := _first_kink(argument, variables)) is not None:
            return kink
    return term if isinstance(term, KINKS) else None


def is_continuous(term: Term, y: sp.Symbol, scope: Scope) -> bool:
    """Say whether a term is continuous in y, within the range that the scope gives it.

    It is if all its parts are. A term by cases is if any two pieces agree wherever the closures of
    their conditions meet.
    """
    if not is_routine(term, y):
        return False
    for density in (each for each in term.atoms(Density) if each.has(y)):
        if not all(scope.implies(relation(switch, "!=")) for switch in switches(density)):
            return False
    if not has_positive_bases(term, (y,), scope):
        return False
    jumps = term.atoms(sp.Piecewise, sp.sign, sp.Heaviside, sp.floor, sp.ceiling, sp.Mod)
    if not any(switch.has(y) for jump in jumps for switch in switches(jump)):
        return True
    found = pieces(term, (y,), scope)
    for i, one in enumerate(found):
        for other in found[:i]:
            closure = [_closure(each, y, scope) for each in (*one.conditions, *other.conditions)]
            if not scope.where(*closure).shows(relation(one.value, "==", other.value)):
                return False
    return True


def has_positive_bases(term: Term, variables: tuple[sp.Symbol, ...], scope: Scope) -> bool:
    """Say whether each power with a moving exponent is safe, for x^y jumps at (0, 0)."""
    powers = [power for power in term.atoms(sp.Pow) if power.exp.has(*variables)]
    return all(scope.implies(relation(power.base, ">")) for power in powers)


def _closure(condition: Formula, y: sp.Symbol, scope: Scope) -> Formula:
    """Return a condition that holds at every limit of points y that meet the given one."""
    if not condition.has(y):
        return condition
    if not condition.is_Relational:
        condition = condition.to_nnf(simplify=False)
        return condition.func(*(_closure(part, y, scope) for part in condition.args))
    if condition.rel_op == "!=" or not scope.context.defines(condition):
        return sp.true
    return relation(condition.lhs, condition.rel_op[0] + "=", condition.rhs)


def has_few_zeros(term: Term, y: sp.Symbol, scope: Scope) -> bool:
    """Say whether a term vanishes at only finitely many y, as a nonzero polynomial does."""
    top = sp.numer(sp.together(term))
    if not top.has(y) or not top.is_polynomial(y) or any(f.has(y) for f in top.atoms(sp.Function)):
        return False
    coefficients = sp.Poly(top, y).coeffs()
    return scope.context.implies(sp.Or(*(relation(each, "!=") for each in coefficients)))


def almost_everywhere(y: sp.Symbol, scope: Scope, *things: Term | Formula) -> Scope:
    """Leave out the finitely many y at which a term has a kink, or a condition is tight."""
    edges = [s for each in things for s in switches(each)]
    edges += [r.lhs - r.rhs for each in things for r in ordered(each.atoms(sp.Rel))]
    few = (edge for edge in dict.fromkeys(edges) if has_few_zeros(edge, y, scope))
    return scope.where(*(relation(edge, "!=") for edge in few))
