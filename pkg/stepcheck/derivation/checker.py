"""The checker's public face: it vets the arguments, and holds the work to a time limit."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from stepcheck.derivation.worker import Exhausted, limited
from stepcheck.formulas.claims import TRUE, Claim, from_sympy, unnamed
from stepcheck.formulas.proofs import Decision
from stepcheck.formulas.terms import Formula, exact
from stepcheck.statements.deciding import decided_at, decided_whole, missing_condition


class Unreal(ValueError):
    """A claim holds something other than real numbers."""


def decide(
    claim: Any, given: Any = (), *, time_limit: float = 20, lemmas: Sequence[Claim] = ()
) -> Decision:
    """Prove a claim, or find a witness against it, or say that it is undecided.

    ``claim`` and ``given`` are sympy relations, which may be joined by ``&``, ``|``, ``Implies``
    and ``Equivalent``. All values are real, and the symbols' own assumptions count. An identity is
    judged where both sides are defined. An inequality must be defined wherever the conditions hold.

    Raises ``ValueError`` if the conditions contradict each other. ``time_limit`` is in seconds.
    ``lemmas`` are claims that were proved under these conditions, and may be used.

    >>> a, c = sp.symbols("a c", positive=True)
    >>> decide(7 * c**2 < 3 * a**2, [5 * c < 3 * a]).truth
    True
    >>> decide(a**2 >= a).witness
    {a: 1/2}
    """
    try:
        return limited(
            decided_whole, *_vetted(claim, given), list(lemmas), seconds=seconds(time_limit)
        )
    except Exhausted as error:
        return Decision(None, str(error))


def decide_at(claim: Any, given: Any, at: Mapping[Any, Any], *, time_limit: float = 20) -> Decision:
    """Judge a claim at one point. Raises ``ValueError`` if the point breaks a condition."""
    claim, given = _vetted(claim, given)
    values = {key: v if isinstance(v, sp.Lambda) else exact(v) for key, v in at.items()}
    refuse_namesakes([claim, *given, *(key for key in values if isinstance(key, sp.Symbol))])
    for key, value in values.items():
        if value.free_symbols:
            raise ValueError(f"the value of {key} must be a number, got {value}")
    try:
        return limited(decided_at, claim, given, values, seconds=seconds(time_limit))
    except Exhausted as error:
        return Decision(None, str(error))


def condition(claim: Any, given: Any = (), *, time_limit: float = 20) -> Formula | None:
    """Return the condition under which a claim holds, or None if none was found.

    Wherever ``given`` holds, the claim holds exactly when the condition does.

    >>> b, h = sp.symbols("b h", positive=True)
    >>> condition(b / (b + h) > sp.Rational(1, 2))
    b > h
    """
    try:
        return limited(missing_condition, *_vetted(claim, given), seconds=seconds(time_limit))
    except Exhausted:
        return None


def seconds(time_limit: Any) -> float:
    """Return a time limit, or refuse it."""
    if not isinstance(time_limit, Real) or math.isnan(time_limit) or time_limit <= 0:
        raise ValueError(f"the time limit must be a positive number of seconds, got {time_limit!r}")
    return float(time_limit)


def _vetted(claim: Any, given: Any) -> tuple[Claim, list[Claim]]:
    single = isinstance(given, sp.Basic | str | Claim) or not isinstance(given, Iterable)
    listed = given if isinstance(given, sp.Tuple) or not single else [given]
    claim, *conditions = formulas = [_claim(each) for each in (claim, *listed)]
    refuse_namesakes(formulas)
    return claim, conditions


def _claim(formula: Any) -> Claim:
    if formula is False:
        raise ValueError("got Python's False, which a == b gives; write sp.Eq(a, b)")
    if formula is True:
        return TRUE
    if not isinstance(formula, Boolean | Claim) or isinstance(formula, sp.Symbol):
        advice = "; read TeX with read_tex" if isinstance(formula, str) else ""
        raise TypeError(f"expected a sympy relation, got {formula!r}{advice}")
    claim = from_sympy(formula)
    if claim.has(sp.Indexed):
        entries = {e for term in claim.terms() for e in term.atoms(sp.Indexed)}
        calls = {e: sp.Function(e.base.name)(*e.indices) for e in entries}
        claim = claim.mapped(lambda term: term.xreplace(calls))
    for node in unnamed(claim):
        if getattr(node, "is_Matrix", False):
            raise Unreal(f"{node} is not a number; state the claim entry by entry")
        unreal = node.is_Symbol and (node.is_real is False or not node.is_commutative)
        if unreal or node in (sp.I, sp.nan, sp.zoo):
            raise Unreal(f"all values are real, and {node} is not")
    return claim


def refuse_namesakes(formulas: list[Any]) -> None:
    """Raise if two symbols print alike, since they were surely meant to be one."""
    seen: dict[str, Any] = {}
    for symbol in set().union(*(formula.free_symbols for formula in formulas)):
        if not symbol.is_Dummy and seen.setdefault(symbol.name, symbol) != symbol:
            raise ValueError(f"two symbols with different assumptions are both named {symbol}")
