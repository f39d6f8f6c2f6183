"""A value by cases, split wherever a coefficient, a base or an exponent can vanish."""

from collections.abc import Callable

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.evaluation import is_unreal, needs_of, substituted
from stepcheck.formulas.functions import KINKS, Unknown
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, Unsupported, linear_root, ordered, relation
from stepcheck.formulas.values import Point

_DEEPEST = 5
#: Proves "node = value" under some conditions, or gives None.
Rule = Callable[[Term, Context], Proof | None]


class Undetermined(Unsupported):
    """A rule can't go on until it knows the sign of a term that is free of bound variables."""

    def __init__(self, term: Term, signs: tuple[str, ...] = (">", "<", "==")) -> None:
        super().__init__(f"state the sign of {term}")
        self.term, self.signs = term, signs


def value_of(proof: Proof) -> Term:
    """Return the right side of a proved equation."""
    return list(proof.claim.terms())[-1]


def sign_of(term: Term, context: Context) -> int:
    """Return the sign, 1, 0 or -1, that a term has throughout, or raise `Undetermined`."""
    if not term.free_symbols and not term.has(Unknown):
        if (sign := Point({}).sign(term)) is None:
            raise Unsupported("a constant is too near to zero to tell its sign")
        return sign
    if (sign := context.sign(term)) or context.implies(relation(term, "==")):
        return sign
    terms = [each.as_coeff_Mul(rational=True) for each in sp.Add.make_args(term)]
    if all(isinstance(call, sp.log) for _, call in terms):  # Σ c ln u = ln Π u^c
        return sign_of(sp.Mul(*(call.args[0] ** c for c, call in terms)) - 1, context)
    raise Undetermined(term)


def require_defined(term: Term, context: Context, x: sp.Symbol | None = None) -> None:
    """Raise `Undetermined` if a term may be undefined for some values of its symbols, x aside."""
    for need in needs_of(term):
        if x not in need.free_symbols and not context.implies(need):
            gap = next(r.lhs - r.rhs for r in ordered(need.atoms(sp.Rel)))
            if context.sign(gap) or context.implies(relation(gap, "==")):
                raise Unsupported("a closed form is undefined")
            raise Undetermined(gap, ("!=", "==") if isinstance(need, sp.Ne) else (">", "<", "=="))


def by_cases(rule: Rule, node: Term, context: Context, depth: int = 0) -> Proof | None:
    """Find a value under each sign that a rule asks for.

    If some conditions cover all cases, and the node has a value under each, then it is the term
    that takes those values by cases.

    >>> x = sp.Symbol("x", real=True)
    >>> def size(node, context):
    ...     return by("its sign", relation(node, "==", sign_of(x, context) * x))
    >>> value_of(by_cases(size, abs(x), Context()))
    Piecewise((x, x > 0), (-x, x < 0), (0, True))
    """
    try:
        return rule(node, context)
    except Undetermined as split:
        options = [relation(split.term, sign) for sign in split.signs]
    if depth == _DEEPEST:
        return None
    proofs, rows = [], []
    for case in (each for each in options if not context.implies(~each)):
        here = context.assuming(case)
        if not (proof := by_cases(rule, _specialized(node, case, here), here, depth + 1)):
            return None
        rows.append((value_of(proof), case))
        proofs.append(by("one case", sp.Implies(case, relation(node, "==", rows[-1][0])), proof))
    if not rows or (len({value for value, _ in rows}) > 1 and any(v.is_infinite for v, _ in rows)):
        return None
    value = sp.Piecewise(*rows[:-1], (rows[-1][0], True))
    return by("cases", relation(node, "==", value), *proofs)


def _specialized(node: Term, case: sp.Rel, context: Context) -> Term:
    """Use the equation of a case, if it is one, to write one symbol by the others."""
    gap = case.lhs
    for x in ordered(gap.free_symbols) if isinstance(case, sp.Eq) else []:
        factors = sp.Mul.make_args(gap)
        for root in (linear_root(each, x) for each in (gap, *factors)):
            if root is None or root.has(*KINKS, *OPERATORS) or not context.defines(root):
                continue
            fits = root.is_integer or not x.is_integer
            if fits and context.implies(relation(x, "==", root)):
                if not is_unreal(special := substituted(node, {x: root})):
                    return special
    return node
