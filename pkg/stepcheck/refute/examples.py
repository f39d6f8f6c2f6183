"""Concrete functions to put in for unknown ones."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import sympy as sp

from stepcheck.context.solver import Model
from stepcheck.formulas.functions import Abstract
from stepcheck.formulas.proofs import Witness
from stepcheck.formulas.terms import ordered

T = sp.Symbol("t", real=True)
#: Each is smooth everywhere, as an unknown function is taken to be.
SHAPES = [sp.S.One, T, 1 - sp.exp(-T), sp.exp(-T), sp.S.Zero, -sp.S.One, T**2, 1 - T, sp.S.Half]
SHAPES += [1 / (1 + T**2), sp.exp(T), 1 - T**2, sp.Integer(10), 1 / (1 + sp.exp(-T)), sp.atan(T)]
SHAPES += [
    T + T**2,
    T + T**3,
    T - T**3,
    -T,
    T / 2,
    2 * T,
    T + sp.atan(T),
    T - sp.exp(-T),
    -sp.exp(T),
]
SHAPES += [sp.Rational(1, 4), 2**T, 2**-T, T**3, -(T**4), T**4, sp.sqrt(1 + T**2)]


def familiar(functions: Mapping[Any, int]) -> Iterator[Witness]:
    """Yield familiar functions for some unknown ones, each of which has a number of arguments."""
    choices = [(shape,) * len(functions) for shape in SHAPES]
    if len(functions) == 2:
        pairs = [(shape, shape.diff(T)) for shape in (*SHAPES[1:4], SHAPES[13])]
        choices = [*pairs, *(pair[::-1] for pair in pairs), *choices[:15]]
        choices += product(SHAPES[:8], repeat=2)
    elif len(functions) > 2:
        choices = [*choices[:15], *list(product(SHAPES[:5], repeat=len(functions)))[:125]]
    for shapes in dict.fromkeys(choices):
        found = {}
        for (function, arity), shape in zip(functions.items(), shapes, strict=True):
            variables = _variables(arity)
            found[function] = sp.Lambda(variables, shape.xreplace({T: sp.Add(*variables)}))
        yield found


def _variables(arity: int) -> tuple[sp.Symbol, ...]:
    return (T,) if arity == 1 else sp.symbols(f"t1:{arity + 1}", real=True)


def interpolated(function: Any, arity: int, model: Model) -> sp.Lambda | None:
    """Return a polynomial with the values and derivatives that the solver gave to a function."""
    variables, wanted = _variables(arity), []
    for call in ordered(call for call in model if isinstance(call, Abstract)):
        if call.source == function:
            place = [argument.xreplace(model) for argument in call.args]
            if not all(value.is_number for value in place):
                return None
            wanted.append((call.orders, dict(zip(variables, place, strict=True)), model[call]))
    for degree in range(9 if arity == 1 else 5):
        monomials = ordered(sp.itermonomials(list(variables), degree))
        weights = sp.symbols(f"c:{len(monomials)}", cls=sp.Dummy)
        body = sp.Add(*(w * m for w, m in zip(weights, monomials, strict=True)))
        equations = [
            sp.diff(body, *zip(variables, orders, strict=True)).xreplace(place) - value
            for orders, place, value in wanted
        ]
        for solution in sp.linsolve(equations or [weights[0]], weights):
            body = body.xreplace(dict(zip(weights, solution, strict=True)))
            return sp.Lambda(variables, body.xreplace(dict.fromkeys(weights, sp.S.Zero)))
    return None
