"""Checks on sympy expressions. `Derivation` does the same for TeX, and shows what it checks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp

from amops.core.validation import check_choice
from amops.notebook.evidence import PATIENCE, CheckFailed, Evidence, established
from stepcheck import (
    Unreal,
    assumptions,
    decide,
    decide_at,
    exact,
    failure,
    plain,
    refuse_namesakes,
    relation,
)

Ranges = Mapping[sp.Symbol, tuple[Any, Any]]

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
    shapes = {side.shape for side in (derived, claimed) if isinstance(side, sp.MatrixBase)}
    if len(shapes) > 1 and not all(1 in shape for shape in shapes):
        raise ValueError(f"cannot compare matrices of shapes {derived.shape} and {claimed.shape}")
    given, notes = _conditions(where or {}, [*lefts, *rights])
    for left, right in zip(lefts, rights, strict=True):
        try:
            claim = relation(left, "==", right)
            domain = _proved(claim, given, says, f"The difference is {_short(left - right)}.")
        except Unreal:
            if sp.simplify((left - right).rewrite(sp.exp).expand()) != 0:
                raise CheckFailed(f"Not proved: {says} The difference is {left - right}.") from None
        else:
            needs = [need for need in sp.And.make_args(domain) if need.args]
            if any(need.func is not sp.Ne for need in needs):  # a reader sees the poles
                notes.append(f"where {plain(domain)}")
    shown = ",\\quad ".join(sp.latex(right) for right in rights)
    tex = f"{name} = {shown}" if name else ""
    if not says and not name:
        tex = _if_short(",\\quad ".join(sp.latex(left) for left in lefts) + f" = {shown}")
    return established(says or "The two are equal.", symbolic=True, tex=tex, notes=notes)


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
    check_choice("relation", relation, ("> 0", ">= 0", "< 0", "<= 0"))
    expressions = _expressions(expression)
    given, notes = _conditions(where or {}, expressions)
    notes += ["entry by entry"] * isinstance(expression, sp.MatrixBase)
    for each in expressions:
        detail = f"The claim is {_short(each)} {relation}."
        loose = sorted((x for x in each.free_symbols - {*(where or ())} if not x.is_real), key=str)
        if loose and not each.is_real and not each.has(sp.core.function.AppliedUndef):
            raise CheckFailed(f"Not proved: {says} {detail} Declare {loose[0]} as real.")
        _proved(sp.Rel(each, 0, relation.split()[0], evaluate=False), given, says, detail)
    tex = ""
    if name or not says:
        shown = _if_short(sp.latex(expressions[0])) if len(expressions) == 1 else ""
        sides = " = ".join(side for side in (name, shown) if side)
        tex = sides and f"{sides} {relation.replace('>=', '≥').replace('<=', '≤')}"
    return established(says or "The sign holds.", symbolic=True, tex=tex, notes=notes)


def counterexample(claim: Any, says: str, *, at: Mapping[Any, Any] | None = None) -> Evidence:
    """Show that a claim is false in one instance.

    ``claim`` is a sympy relation, evaluated exactly ``at`` a point that its symbols' assumptions
    allow, or a truth value that the page computed. A numpy truth value comes from comparing
    numbers. A plain ``False`` may come from ``a == b`` on formulas, so the output says so.

    >>> x = sp.Symbol("x", positive=True)
    >>> _ = counterexample(x**2 >= x, "A square can be smaller.", at={x: 0.5})
    ✗ A square can be smaller.
    """
    if isinstance(claim, bool | np.bool_):
        if at is not None:
            raise TypeError("`at` needs a sympy relation: write sp.Eq(a, b), not a == b")
        if claim:
            raise CheckFailed(f"No counterexample: the claim holds here. {says}")
        notes = ["assumed from Python's False, and not checked here"] * isinstance(claim, bool)
        return established(says, symbolic=False, against=True, notes=notes)
    if claim is sp.false:
        return established(says, symbolic=True, against=True)
    if not isinstance(claim, sp.Rel):
        raise CheckFailed(f"No counterexample: {claim!r} is not a false relation. {says}")
    point = {key: exact(value) for key, value in (at or {}).items()}
    symbols = {key: value for key, value in point.items() if _is_value(key, value)}
    sides = (
        exact(side).subs({k: v for k, v in point.items() if k not in symbols})
        for side in claim.args
    )
    ranges = [sp.Eq(key, value, evaluate=False) for key, value in symbols.items()]
    found = decide_at(claim.func(*sides, evaluate=False), ranges, symbols, time_limit=PATIENCE)
    if found.truth is not False:
        raise CheckFailed(f"No counterexample: {found.method}. {says}")
    instance = ",\\ ".join(f"{sp.latex(s)} = {sp.latex(value)}" for s, value in point.items())
    tex = sp.latex(claim.negated.func(*map(sp.Symbol, found.sides))) if found.sides else ""
    if instance:
        tex = rf"\begin{{gathered}} {instance}: \\ {tex} \end{{gathered}}"
    return established(says, symbolic=True, against=True, tex=tex)


def _is_value(key: Any, value: Any) -> bool:
    return isinstance(key, sp.Symbol) and value.is_number


def _expressions(value: Any) -> list[Any]:
    items = list(value) if isinstance(value, list | tuple | sp.MatrixBase) else [value]
    if not items:
        raise ValueError("there is nothing to check: the list is empty")
    expressions = [exact(item) for item in items]
    if not all(isinstance(expression, sp.Expr) for expression in expressions):
        raise TypeError(f"expected expressions, got {value!r}")
    return expressions


def _conditions(where: Ranges, expressions: list[Any]) -> tuple[list[Any], list[str]]:
    """Return the ranges as conditions, with a note on each that a reader could misread."""
    given: list[Any] = []
    notes = []
    for position, (x, bounds) in enumerate(where.items()):
        low, high = ends = [exact(bound) for bound in bounds]
        if not isinstance(x, sp.Symbol):
            raise ValueError(f"the keys of `where` must be symbols, got {x}")
        if (low.free_symbols | high.free_symbols) & set(list(where)[position:]):
            raise ValueError(f"the range of {x} may use only symbols listed before it")
        refuse_namesakes([x, *ends, *expressions])
        if not decide(relation(low, "<", high), given, time_limit=PATIENCE).truth:
            raise ValueError(f"cannot show that the range {bounds} of {x} is not empty")
        for own in assumptions(x):
            # sympy has already used the symbol's own sign, so a wider range would mislead.
            end, side = (low, ">=") if ">" in own.rel_op else (high, "<=")
            if end.is_finite is not False and not decide(relation(end, side), given).truth:
                if decide(~relation(end, side), given).truth:
                    raise ValueError(f"the range {bounds} goes past the assumption that {own}")
                notes.append(f"with {plain(own)}, as declared")
        if isinstance(bounds, list):
            notes.append(f"on the open range {low} < {x} < {high}")
        given += [relation(low, "<", x), relation(x, "<", high)]
    return given, notes


def _proved(claim: Any, given: list[Any], says: str, detail: str) -> Any:
    """Return where the claim is defined, or raise `CheckFailed`."""
    found = decide(claim, given, time_limit=PATIENCE)
    if found.truth:
        return found.domain
    if found.truth is None:
        message = f"Not proved: {says} {detail} {found.method[0].upper()}{found.method[1:]}."
    else:
        message = f"False: {says} {detail} {failure(found)}"
        if len(found.sides) == 2 and len(found.sides[0]) > 14:
            message += " If a float was rounded, write it with sp.Rational."
    raise CheckFailed(message.replace("  ", " "))


def _short(expression: Any) -> Any:
    """Tidy an expression for a message, if that is sure to be quick."""
    small = sp.count_ops(expression) < 30 and expression.is_polynomial()
    low = all(power.exp.is_Integer and power.exp < 5 for power in expression.atoms(sp.Pow))
    return sp.expand(expression) if small and low else expression


def _if_short(tex: str) -> str:
    return tex if len(tex) <= _LONGEST_TEX else ""
