"""Comparing a student's formula with another: what it uses, and whether the two are equal."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.derivation.checker import decide
from stepcheck.derivation.notation import Notation
from stepcheck.formulas.binders import Opaque
from stepcheck.formulas.claims import Claim, unnamed
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.proofs import Decision
from stepcheck.formulas.terms import Named, Term, relation
from stepcheck.tex.names import Name, starts_name, take_name
from stepcheck.tex.pieces import Piece, TexError, pieces

_UNFINISHED = (*OPERATORS, sp.Derivative, Opaque)
_OPENING, _CLOSING = ("{", "(", "[", r"\begin cases"), ("}", ")", "]", r"\end cases")


def equal(theirs: Term, ours: Term, given: Sequence[Claim], time_limit: float) -> Decision:
    """Decide whether a formula equals ours, and is defined wherever ours is, save at poles.

    An identity is proved where both sides are defined, which by itself could be nowhere.
    """
    decision = decide(relation(theirs, "==", ours), given, time_limit=time_limit)
    ranges = sp.And.make_args(decision.domain)
    if decision.truth and not all(isinstance(r, sp.Ne) or r is sp.true for r in ranges):
        defined = [*given, relation(ours, ">=", ours), *(r for r in ranges if r.func is sp.Ne)]
        decision = decide(relation(theirs, ">=", theirs), defined, time_limit=time_limit)
    return Decision(None, "it holds only for lack of cases") if decision.vacuous else decision


def operations(formula: Term, *, primed_only: bool = False) -> set[type]:
    """Return the kinds of work that are left to do in a formula, such as an integral.

    With ``primed_only``, a defined name counts as worked out unless it has a prime.
    """
    nodes = _shown(formula) if primed_only else unnamed(formula)
    return {type(node) for node in nodes if isinstance(node, _UNFINISHED)}


def _shown(formula: Term) -> list[Term]:
    if isinstance(formula, Named):
        primed = "'" in str(formula.args[0].func) if formula.args[0].is_Function else False
        return unnamed(formula) if primed else []
    return [formula, *(node for argument in formula.args for node in _shown(argument))]


def names_in(tex: str, notation: Notation) -> set[Name]:
    """Return the declared names in some TeX, however they are spelled."""
    waiting, names = pieces(tex), set()
    while waiting:
        rest, end = list[Piece](), 1
        if starts_name(waiting[0].text):
            try:
                name, rest, end = take_name(waiting, 0, tex, notation.names)
            except TexError:  # the reader says what is wrong
                break
            names |= {name, replace(name, primes=0)} & notation.names.keys()
        waiting = rest + waiting[end:]
    return names


def signs(tex: str) -> list[Piece]:
    """Return the signs of equality and inequality that stand outside all brackets."""
    depth, found = 0, []
    for piece in pieces(tex):
        depth += (piece.text in _OPENING) - (piece.text in _CLOSING)
        if not depth and piece.text in ("=", "<", ">", "<=", ">=", "!="):
            found.append(piece)
    return found
