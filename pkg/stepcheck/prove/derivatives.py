"""Derivatives that take more than a formula: at a kink, or under an integral."""

from collections.abc import Callable

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import differentiated, needs_of, substituted
from stepcheck.formulas.functions import may_jump, may_kink, switches
from stepcheck.formulas.operators import OPERATORS, Slope, is_routine
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, Unsupported, operands, relation
from stepcheck.prove.cases import Undetermined, sign_of
from stepcheck.prove.limits import limit


class NoDerivative(Unsupported):
    """The slopes on the two sides differ, or are infinite."""


def by_formula(node: Slope, context: Context) -> Proof | None:
    """Prove a derivative by the usual rules, which hold where no kink lies and all is defined.

    >>> x = sp.Symbol("x", real=True)
    >>> by_formula(Slope(abs(x), x, sp.S(-2)), Context()).claim.right
    -1
    """
    body, x, point = node.args
    if not is_routine(body, x):
        return None
    for switch in (s for s in switches(body) if s.has(x) and s.free_symbols <= body.free_symbols):
        gap = substituted(switch, {x: point})
        if not context.defines(switch, {x: point}) or context.implies(relation(gap, "==")):
            return None
        if not context.implies(relation(gap, "!=")):
            raise Undetermined(gap, ("!=", "=="))
    slope = differentiated(body, x)
    if not context.defines(slope, {x: point}):
        return None
    return by("differentiation", relation(node, "==", substituted(slope, {x: point})))


def by_difference_quotient(node: Slope, context: Context) -> Proof | None:
    """Prove a derivative from its definition, or raise `NoDerivative` if there is none.

    >>> x = sp.Symbol("x", real=True)
    >>> by_difference_quotient(Slope(x * abs(x), x, sp.S.Zero), Context()).claim.right
    0
    """
    body, x, point = node.args
    if body.has(*OPERATORS) or not context.defines(body, {x: point}):
        return None
    quotient = (body - substituted(body, {x: point})) / (x - point)
    left, right = (limit(quotient, x, point, side, context) for side in (-1, 1))
    if left.is_infinite or right.is_infinite or sign_of(right - left, context):
        raise NoDerivative("the derivative may not exist; keep away from the kink")
    return by("the definition of the derivative", relation(node, "==", right))


def by_leibniz(node: Slope, context: Context) -> Proof | None:
    """Differentiate under integrals, by Leibniz's rule.

    That is allowed if the range is bounded, and the integrand and its derivative are continuous on
    an open set that holds the closed range, with x at its point. Ends that don't move with x need
    no room beyond them.

    >>> t, x = sp.symbols("t x", real=True)
    >>> by_leibniz(Slope(sp.Integral(1 / t, (t, 1, x)), x, sp.S(2)), Context()).claim.right
    1/2
    """
    body, x, point = node.args
    moving = [each for each in body.atoms(*OPERATORS) if x in each.free_symbols]
    if may_kink(body, x) or not all(isinstance(each, sp.Integral) for each in moving):
        return None
    if not all(_is_regular(each, x, point, context) for each in moving):
        return None
    slope = differentiated(body, x)
    if not context.defines(slope, {x: point}):
        return None
    return by("Leibniz's rule", relation(node, "==", substituted(slope, {x: point})))


def _is_regular(integral: sp.Integral, x: sp.Symbol, point: Term, context: Context) -> bool:
    body, t, *ends = operands(integral)
    if any(end.is_infinite for end in ends) or body.has(*OPERATORS):
        return False
    low, high = (substituted(end, {x: point}) for end in ends)
    closed = context.assuming(relation((t - low) * (high - t), ">="))
    for end, value in zip(ends, (low, high), strict=True):
        if end.has(x) and not _is_open(body, {t: value, x: point}, context, lambda need: True):
            return False
    if not body.has(x):
        return True
    whole = sp.Tuple(body, differentiated(body, x))
    return not may_jump(body, t) and _is_open(whole, {x: point}, closed, lambda need: need.has(x))


def _is_open(
    term: Term, at: dict[sp.Symbol, Term], context: Context, moves: Callable[[sp.Rel], bool]
) -> bool:
    """Say whether a term is defined and continuous, with room to spare in the needs that move."""
    wanted = needs_of(term)
    wanted += [relation(switch, "!=") for switch in switches(term) if may_jump(term, *at)]
    for need in wanted:
        if moves(need):
            if not need.is_Relational:
                need = need.xreplace(dict.fromkeys(need.atoms(sp.Eq), sp.false))
            strict = {r: relation(r.lhs, r.rel_op[0], r.rhs) for r in need.atoms(sp.Ge, sp.Le)}
            need = need.xreplace(strict)
        if not context.implies(substituted(need, at)):
            return False
    return True
