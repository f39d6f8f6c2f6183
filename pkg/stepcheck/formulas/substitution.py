"""Giving values to the free symbols of a claim, without evaluating it or capturing a variable."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from stepcheck.formulas.claims import (
    And,
    Claim,
    Exists,
    ForAll,
    Iff,
    Implies,
    Optimal,
    Or,
    Range,
    Shape,
)
from stepcheck.formulas.terms import At, Named, Term

Values = Mapping[sp.Symbol, Term]


def at(term: Term, values: Values) -> Term:
    """Return a term with values for some symbols. It stays as written, and prints with them."""
    if term in values:
        return values[term]
    free = term.free_symbols
    used = {x: value for x, value in values.items() if x in free and x != value}
    return Named(term, At(term, sp.Tuple(*used), sp.Tuple(*used.values()))) if used else term


def fresh(over: Range, values: Values | None = None) -> Range:
    """Return a range in new variables, with values for its other symbols."""
    kinds = {x: "integer" if x in over.whole else "real" for x in over.variables}
    new = tuple(sp.Dummy(x.name.replace("^*", ""), **{kind: True}) for x, kind in kinds.items())
    inside = {**(values or {}), **dict(zip(over.variables, new, strict=True))}
    conditions = tuple(put(each, inside) for each in over.conditions)
    return Range(new, conditions, tuple(x for x in new if x.is_integer))


def put(claim: Claim, values: Values) -> Claim:
    """Return a claim with values for some of its free symbols."""
    if not claim.free_symbols & values.keys():
        return claim
    match claim:
        case And(parts) | Or(parts):
            return replace(claim, parts=tuple(put(part, values) for part in parts))
        case Implies(left, right) | Iff(left, right):
            return type(claim)(put(left, values), put(right, values))
        case ForAll(over) | Exists(over) | Optimal(over=over) | Shape(over=Range() as over):
            new = fresh(over, values)
            inside = {**values, **dict(zip(over.variables, new.variables, strict=True))}
            if isinstance(claim, Optimal):
                point = tuple(at(each, values) for each in claim.point)
                return replace(claim, point=point, objective=at(claim.objective, inside), over=new)
            if isinstance(claim, Shape):
                term = at(claim.term, inside)
                return replace(claim, term=term, variable=new.variables[0], over=new)
            return replace(claim, over=new, body=put(claim.body, inside))
    return claim.mapped(lambda term: at(term, values))
