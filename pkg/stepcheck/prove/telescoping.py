"""Sums and products by telescoping. sympy only suggests the running total."""

from collections.abc import Iterator

import sympy as sp
from sympy.concrete.gosper import gosper_term

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import attempt, or_give_up
from stepcheck.formulas.evaluation import is_unreal, substituted
from stepcheck.formulas.functions import KINKS
from stepcheck.formulas.operators import OPERATORS, within
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, operands, relation
from stepcheck.prove.algebra import identity
from stepcheck.prove.antiderivatives import generic
from stepcheck.prove.cases import require_defined
from stepcheck.prove.limits import limit

_PLAIN = (sp.exp, sp.log, sp.factorial, sp.gamma, sp.binomial, sp.sin, sp.cos)


def by_telescoping(node: sp.Sum | sp.Product, context: Context) -> Proof | None:
    """Prove the value of a sum or a product whose index runs from a to b, with b ≥ a - 1.

    If T(k + 1) - T(k) is the k-th term, for each k, then the sum is T(b + 1) - T(a). If T(a) = 1
    and T(k + 1) is T(k) times the k-th term, then the product is T(b + 1). For b = ∞ it is the
    limit of that.

    >>> k, n = sp.Symbol("k", integer=True), sp.Symbol("n", integer=True, positive=True)
    >>> by_telescoping(sp.Sum(2 * k - 1, (k, 1, n)), Context()).claim.right.expand()
    n**2
    """
    body, k, low, high = operands(node)
    inside = context.assuming(within(k, low, high, counting=True))
    for total in _suggested(node, context):
        if is_unreal(total) or total.has(*OPERATORS):
            continue
        calls = [call for call in total.atoms(sp.Function, *KINKS) if call.has(k)]
        if not all(isinstance(call, _PLAIN) for call in calls):
            continue
        require_defined(total, context, k)
        following, first = substituted(total, {k: k + 1}), substituted(total, {k: low})
        if not (inside.defines(total, {k: k + 1}) and context.defines(total, {k: low})):
            require_defined(first, context)
            continue
        if isinstance(node, sp.Sum):
            steps = [identity(following - total, body, inside)]
        else:
            steps = [identity(first, sp.S.One, context), identity(following, total * body, inside)]
        if all(steps):
            if high is sp.oo:
                last = limit(total, k, high, 1, context)
            else:
                last = substituted(total, {k: high + 1})
            value = last - first if isinstance(node, sp.Sum) else last
            return by("telescoping", relation(node, "==", value), *filter(None, steps))
    return None


def _suggested(node: sp.Sum | sp.Product, context: Context) -> Iterator[Term]:
    """Yield guesses at the total of the terms before the k-th."""
    body, k, low, _ = operands(node)
    forth, back = context.signed(body)
    plain, n = body.xreplace(forth), sp.Dummy("n", integer=True)
    if isinstance(node, sp.Sum) and not plain.is_polynomial(k):
        terms = sp.Add.make_args(sp.expand_mul(plain))
        for parts in dict.fromkeys([(plain,), terms]):
            totals = [attempt(_antidifference, part, k) for part in parts]
            if None not in totals:
                yield sp.Add(*totals).xreplace(back)
        if any(call.has(k) for call in plain.atoms(sp.factorial, sp.binomial)):
            return  # Gosper's method finds a total if there is one
    if (total := attempt(node.func(plain, (k, low, n - 1)).doit)) is not None:
        with or_give_up():
            total = generic(total).rewrite(sp.RisingFactorial, sp.gamma, piecewise=False)
            yield total.xreplace({n: k}).xreplace(back)


def _antidifference(term: Term, k: sp.Symbol) -> Term | None:
    factor, term = sp.factor(sp.expand_power_exp(term)).as_independent(k, as_Add=False)
    if term.is_polynomial(k):
        return factor * sp.summation(term, (k, 0, k - 1))
    ratio = gosper_term(term, k)
    return None if ratio is None else factor * sp.factor(ratio * term)
