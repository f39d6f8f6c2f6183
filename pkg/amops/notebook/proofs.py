"""The three checks that close a step of a derivation."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp

from amops.core.validation import check_choice
from amops.notebook.evidence import CheckFailed, Evidence, established
from amops.notebook.signs import Ranges, admits, exact, parametrize, possible_signs, witness

_RELATIONS = {"> 0": {1}, ">= 0": {0, 1}, "< 0": {-1}, "<= 0": {-1, 0}}
#: Longer formulas than this many characters of TeX are left out of a check's output.
_LONGEST_TEX = 260


def equal(
    derived: Any, claimed: Any, says: str = "", *, where: Ranges | None = None, name: str = ""
) -> Evidence:
    """Prove that two expressions, or two lists of them, are equal wherever both are defined.

    The proof uses the symbols' own assumptions and the open ranges in ``where``.
    With ``name`` (TeX), the output typesets ``name = claimed``.

    >>> x = sp.Symbol("x", real=True)
    >>> _ = equal(sp.sqrt((1 - x) ** 2), 1 - x, "The root undoes the square.", where={x: (0, 1)})
    ✓ The root undoes the square.
    """
    lefts, rights = _expressions(derived), _expressions(claimed)
    if len(lefts) != len(rights):
        raise ValueError(f"cannot compare {len(lefts)} expressions with {len(rights)}")
    mapping = parametrize(where or {})
    for left, right in zip(lefts, rights, strict=True):
        if left != right and not _vanishes((left - right).xreplace(mapping)):
            residual = sp.simplify(left - right)
            point = witness(residual, mapping, lambda value: value.is_finite and value != 0)
            raise CheckFailed(_failure(says, f"The difference is {residual}.", point))
    shown = ",\\quad ".join(sp.latex(right) for right in rights)
    tex = f"{name} = {shown}" if name else ""
    if not says and not name:
        tex = _if_short(",\\quad ".join(sp.latex(left) for left in lefts) + f" = {shown}")
    return established(says or "The two are equal.", symbolic=True, tex=tex)


def sign(
    expression: Any, relation: str, says: str = "", *, where: Ranges | None = None, name: str = ""
) -> Evidence:
    """Prove that an expression, or each of a list, is "> 0", ">= 0", "< 0" or "<= 0".

    ``where`` gives open ranges, whose ends may use symbols listed earlier. Other symbols range
    over what their assumptions allow. With ``name`` (TeX), the output typesets the claim.

    >>> load = sp.Symbol("rho")
    >>> _ = sign(load / (1 - load), "> 0", "A queue forms.", where={load: (0, 1)})
    ✓ A queue forms.
    """
    check_choice("relation", relation, _RELATIONS)
    allowed = _RELATIONS[relation]
    mapping = parametrize(where or {})
    expressions = _expressions(expression)
    for each in expressions:
        signs = possible_signs(each.xreplace(mapping))
        if signs is None or not signs <= allowed:
            point = witness(each, mapping, lambda v: not v.is_real or sp.sign(v) not in allowed)
            raise CheckFailed(_failure(says, f"The claim is {each} {relation}.", point))
    tex = ""
    if name or not says:
        shown = _if_short(sp.latex(expressions[0])) if len(expressions) == 1 else ""
        sides = " = ".join(side for side in (name, shown) if side)
        tex = sides and f"{sides} {relation.replace('>=', '≥').replace('<=', '≤')}"
    return established(says or "The sign holds.", symbolic=True, tex=tex)


def counterexample(claim: Any, says: str, *, at: Mapping[Any, Any] | None = None) -> Evidence:
    """Show that a claim is false in one instance.

    ``claim`` is a sympy relation, evaluated exactly ``at`` a point that its symbols' assumptions
    allow, or a truth value that the page computed.

    >>> x = sp.Symbol("x", positive=True)
    >>> _ = counterexample(x**2 >= x, "A square can be smaller.", at={x: 0.5})
    ✗ A square can be smaller.
    """
    if isinstance(claim, bool | np.bool_):
        if at is not None:
            raise TypeError("`at` needs a sympy relation: write sp.Eq(a, b), not a == b")
        if claim:
            raise CheckFailed(f"No counterexample: the claim holds here. {says}")
        return established(says, symbolic=False, against=True)
    if claim is sp.false:
        return established(says, symbolic=True, against=True)
    if not isinstance(claim, sp.Rel):
        raise CheckFailed(f"No counterexample: {claim!r} is not a false relation. {says}")
    point = {symbol: exact(value) for symbol, value in (at or {}).items()}
    for symbol, value in point.items():
        if not admits(symbol, value):
            raise ValueError(f"{symbol} = {value} breaks the assumptions on {symbol}")
    left, right = (exact(side).subs(point, simultaneous=True).doit() for side in claim.args)
    gap = sp.simplify(left - right)
    if not (gap.is_number and gap.is_real):
        raise CheckFailed(f"No counterexample: the sides are {left} and {right} there. {says}")
    if claim.func(gap, 0) is not sp.false:
        raise CheckFailed(f"No counterexample: {left} {claim.rel_op} {right} holds. {says}")
    instance = ",\\ ".join(f"{sp.latex(s)} = {sp.latex(value)}" for s, value in point.items())
    outcome = claim.negated.func(*(sp.Symbol(f"{float(v):.6g}") for v in (left, right)))
    tex = sp.latex(outcome)
    if instance:
        tex = rf"\begin{{gathered}} {instance}: \\ {tex} \end{{gathered}}"
    return established(says, symbolic=True, against=True, tex=tex)


def _expressions(value: Any) -> list[Any]:
    items = list(value) if isinstance(value, list | tuple | sp.MatrixBase) else [value]
    if not items:
        raise ValueError("there is nothing to check: the list is empty")
    expressions = [exact(item) for item in items]
    if not all(isinstance(expression, sp.Expr) for expression in expressions):
        raise TypeError(f"expected expressions, got {value!r}")
    return expressions


def _vanishes(difference: sp.Expr) -> bool:
    """Try rewritings that keep the value, cheapest first."""
    if sp.expand(sp.numer(sp.together(difference))) == 0:
        return True
    factored = sp.factor(difference.doit(), deep=True)
    return bool(sp.simplify(factored) == 0 or sp.simplify(sp.expand(difference)) == 0)


def _if_short(tex: str) -> str:
    return tex if len(tex) <= _LONGEST_TEX else ""


def _failure(says: str, detail: str, point: str) -> str:
    if point:
        return f"False: {says} {detail}{point}".replace("  ", " ")
    advice = "State more assumptions, or split the step."
    return f"Not proved: {says} {detail} {advice}".replace("  ", " ")
