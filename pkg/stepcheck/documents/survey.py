"""Trying an equation at many points. This never proves it: it only holds back an alarm."""

import random
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.formulas.claims import Relation
from stepcheck.formulas.clock import attempt
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.terms import Term, TooLarge, Unsupported
from stepcheck.tex import is_opaque

_POINTS = 24
Point = dict[sp.Symbol, Term]


@dataclass(frozen=True)
class Survey:
    """At how many points both sides had values, and at how many they agreed."""

    tried: int = 0
    held: int = 0
    #: The largest relative gap between the sides.
    worst: float = 0
    #: The symbols on which the value of only one side depends.
    lopsided: frozenset[sp.Symbol] = frozenset()


def survey(claim: Relation, equations: list[Relation], unknowns: list[sp.Symbol]) -> Survey:
    """Compare the sides at positive points, at every solution of the equations."""
    gaps = [_plain(each.left - each.right) for each in equations]
    left, right = _plain(claim.left), _plain(claim.right)
    if left is None or right is None or None in gaps:
        return Survey()
    gaps = [gap for gap in gaps if attempt(sp.cancel, gap) != 0]
    unknowns = [x for x in unknowns if any(gap.has(x) for gap in gaps)]
    cases = [(left, right)]
    if gaps:
        solutions = attempt(sp.solve, gaps, unknowns, dict=True) if unknowns else None
        if not solutions or any(len(each) < len(unknowns) for each in solutions):
            return Survey()
        cases = [(left.xreplace(each), right.xreplace(each)) for each in solutions]
    symbols = sorted(sp.Tuple(*cases).free_symbols, key=str)
    chance, tried, held, worst, lopsided = random.Random(0), 0, 0, 0.0, None
    for count in range(_POINTS):
        top = 990 if count % 2 else 4000
        point = {
            x: sp.Integer(chance.randint(5, 12))
            if x.is_integer
            else sp.Float(chance.randint(30, top), 30) / 1009
            for x in symbols
        }
        values = [(_value(a, point), _value(b, point), a, b) for a, b in cases]
        values = [each for each in values if None not in each[:2]]
        tried += bool(values)
        held += any(_close(*each[:2]) for each in values)
        gaps_here = (abs(a - b) / max(abs(a), abs(b), 1e-40) for a, b, *_ in values)
        worst = max(worst, float(min(gaps_here, default=0)))
        if values and lopsided is None:
            lopsided = _matter(values[-1][2], point) ^ _matter(values[-1][3], point)
    return Survey(tried, held, worst, frozenset(lopsided or ()))


def nearly(claim: Relation, earlier: Relation) -> bool:
    """Say whether a long equation, multiplied out, is an earlier one but for a term or two."""
    gaps = [_plain(each.left - each.right) for each in (claim, earlier)]
    if None in gaps or gaps[0].free_symbols != gaps[1].free_symbols:
        return False
    ours, theirs = (sp.expand(sp.numer(sp.together(gap))) for gap in gaps)
    differences = [sp.expand(ours - sign * theirs) for sign in (1, -1)]
    size = len(sp.Add.make_args(theirs))
    return 0 not in differences and any(5 * len(sp.Add.make_args(d)) <= size for d in differences)


def _plain(term: Term) -> Term:
    """Return a term in plain sympy, with a symbol for each value of an unknown function."""
    try:
        value = None if is_opaque(term) else attempt(Evaluation(working=False), term, {})
    except (Unsupported, TooLarge):
        return None
    if value is None or (value := attempt(value.doit, integrals=False, sums=False)) is None:
        return None
    if any(each.has(AppliedUndef) for each in value.atoms(sp.Integral, sp.Sum, sp.Product)):
        return None
    calls = value.atoms(AppliedUndef, sp.Derivative, sp.Subs)
    return value.xreplace({each: sp.Symbol(f"({each})") for each in calls})


def _value(term: Term, point: Point) -> Term:
    term = attempt(term.xreplace, point)
    endless = [each for each in term.atoms(sp.Sum) if each.has(sp.oo)] if term is not None else []
    if endless and not all(attempt(each.is_convergent) for each in endless):
        return None
    value = None if term is None else attempt(term.evalf, 20)
    return value if value is not None and value.is_Number and value.is_finite else None


def _close(a: Term, b: Term) -> bool:
    return bool(abs(a - b) <= 1e-11 * max(abs(a), abs(b)) + 1e-40)


def _matter(term: Term, point: Point) -> set[sp.Symbol]:
    """Return the symbols on which a term's value depends at a point."""
    here = _value(term, point)
    moves = {x: point[x] + 1 if x.is_integer else point[x] * 1.001 for x in term.free_symbols}
    moved = {x: _value(term, point | {x: value}) for x, value in moves.items()}
    return {x for x, value in moved.items() if value is None or not _close(here, value)}
