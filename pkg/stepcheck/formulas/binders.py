"""Terms that bind a variable: an optimum, the solution of equations, and an expectation.

sympy only carries them. The folder `statements` gives them their values.
"""

from typing import Any, Self

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.formulas.claims import Range, as_sympy, from_sympy
from stepcheck.formulas.terms import Term


class Opaque(sp.Expr):
    """A term that sympy must neither evaluate nor differentiate."""

    is_commutative = True

    @property
    def is_number(self) -> bool:
        return False

    def _eval_derivative(self, x: sp.Symbol) -> None:
        return None


class Chosen(Opaque):
    """A value that a range determines. Make one with `of`.

    Its kind is "max", "min", "sup" or "inf" for an objective's best value; "argmax" or "argmin"
    for the only point that attains it; and "solution" for the only point of the range itself.
    """

    @classmethod
    def of(cls, kind: str, over: Range, objective: Term = sp.S.Zero, index: int = 0) -> Self:
        """``index`` picks one of the variables, if the value is a point."""
        conditions = sp.Tuple(*map(as_sympy, over.conditions))
        variables, whole = sp.Tuple(*over.variables), sp.Tuple(*over.whole)
        return cls(Str(kind), objective, variables, conditions, whole, sp.Integer(index))

    @property
    def kind(self) -> str:
        return str(self.args[0])

    @property
    def objective(self) -> Term:
        return self.args[1]

    @property
    def over(self) -> Range:
        variables, conditions, whole = self.args[2:5]
        return Range(tuple(variables), tuple(map(from_sympy, conditions)), tuple(whole))

    @property
    def index(self) -> int:
        return int(self.args[5])

    @property
    def free_symbols(self) -> set[Any]:
        return self.over.free_in(self.objective)


class Random(Opaque):
    """A random name, with its law. Make one with `of`. Different names are independent.

    The laws and their parameters are "U" (the two ends), "N" (the mean and the variance), "Exp"
    (the rate), "Poisson" (the mean), "Bernoulli" (the chance of 1), and "any" (the two ends of the
    support). For "any", the names of the distribution function and the density are kept too.
    """

    @classmethod
    def of(cls, name: str, law: str, *parameters: Term, functions: tuple[str, ...] = ()) -> Self:
        return cls(Str(name), Str(law), sp.Tuple(*parameters), sp.Tuple(*map(Str, functions)))

    @property
    def name(self) -> str:
        return str(self.args[0])

    @property
    def law(self) -> str:
        return str(self.args[1])

    @property
    def parameters(self) -> tuple[Term, ...]:
        return tuple(self.args[2])

    @property
    def functions(self) -> tuple[str, ...]:
        return tuple(map(str, self.args[3]))


class Expectation(Opaque):
    """The mean of its one argument, over all the random names in it."""
