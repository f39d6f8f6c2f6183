"""Asking z3 about polynomials. Formulas are SMT-LIB text, which is quicker to build than terms."""

from collections.abc import Iterable, Sequence
from enum import Enum
from functools import cache, lru_cache
from typing import Any

import sympy as sp
import z3

from stepcheck.formulas.clock import CLOCK
from stepcheck.formulas.terms import Term, Unsupported

_HIGHEST_POWER = 200
#: z3's units of work in a second, roughly. A count of work, unlike a time, repeats exactly.
_WORK = 1_000_000


class NoModel(Enum):
    """Why z3 gives no values."""

    IMPOSSIBLE = "the formulas have no solution"
    UNKNOWN = "z3 can't tell"


#: A value for each symbol and atom. They meet the polynomials, but perhaps not the formulas.
Model = dict[Term, Term]


@lru_cache(maxsize=4096)
def fraction(expression: Term) -> tuple[Any, Any]:
    """Return a rational function's numerator and denominator, as polynomials in lowest terms."""
    if any(abs(power.exp) > _HIGHEST_POWER for power in expression.atoms(sp.Pow)):
        raise Unsupported("a power is too high to multiply out")
    symbols = sorted(expression.free_symbols, key=sp.default_sort_key)
    field = sp.field(symbols or [sp.Dummy()], sp.ZZ)[0]
    try:
        value = field.from_expr(expression)
    except (ZeroDivisionError, ValueError):
        raise Unsupported("a part of the claim is undefined everywhere, or infinite") from None
    return value.numer, value.denom


@cache
def z3_context() -> z3.Context:
    """Return z3's workspace. Making one costs more than most questions, so each claim has one."""
    return z3.Context()


def both(*parts: str) -> str:
    """Join formulas by "and"."""
    return f"(and true {' '.join(parts)})"


def either(*parts: str) -> str:
    """Join formulas by "or"."""
    return f"(or false {' '.join(parts)})"


def when(condition: str, *parts: str) -> str:
    """Say that the parts hold if the condition does."""
    return f"(=> {condition} {both(*parts)})"


def same(left: str, right: str) -> str:
    """Say that two formulas are equivalent."""
    return f"(= {left} {right})"


class Polynomials:
    """Writes signs of rational functions, and solves what was written."""

    def __init__(self) -> None:
        self.names: dict[sp.Symbol, str] = {}

    def sign(self, expression: Term, sign: str) -> str:
        """Compare with zero. The result means nothing where a denominator is zero."""
        top, bottom = fraction(sp.S(expression))
        above = self._written(top)
        if sign in ("==", "!="):
            return f"(= {above} 0)" if sign == "==" else f"(not (= {above} 0))"
        if bottom.is_ground:
            return f"({sign} {above} 0)" if bottom.LC > 0 else f"({sign} 0 {above})"
        return f"(ite (> {self._written(bottom)} 0) ({sign} {above} 0) ({sign} 0 {above}))"

    def name(self, symbol: sp.Symbol) -> str:
        return self.names.setdefault(symbol, f"v{len(self.names)}")

    def _written(self, polynomial: Any) -> str:
        terms = []
        for powers, coefficient in polynomial.terms():
            number = str(coefficient) if coefficient > 0 else f"(- {-coefficient})"
            pairs = zip(polynomial.ring.symbols, powers, strict=True)
            factors = " ".join(self.name(x) for x, power in pairs for _ in range(power))
            terms.append(f"(* {number} {factors})" if factors else number)
        return f"(+ 0 {' '.join(terms)})" if terms else "0"

    def solve(self, formulas: Iterable[str], effort: float) -> Model | NoModel:
        """Return values that meet the formulas, if z3 finds any."""
        text = "".join(f"(declare-const {name} Real)" for name in self.names.values())
        text += "".join(f"(assert {formula})" for formula in formulas)
        whole = "".join(f"(assert (is_int {n}))" for x, n in self.names.items() if x.is_integer)
        found: Model | NoModel = NoModel.UNKNOWN
        # The order of the variables matters more than the time, so try several, each briefly.
        for seed in range(2 if effort < 1 else 5):
            found = self._run(text, effort, seed)
            if found is not NoModel.UNKNOWN:
                break
        if whole and isinstance(found, dict):
            if any(x.is_integer and not value.is_Integer for x, value in found.items()):
                better = self._run(text + whole, effort, 1)
                return found if better is NoModel.UNKNOWN else better
        return found

    def solve_quantified(self, formulas: Iterable[str], effort: float) -> Model | NoModel:
        """Solve formulas that hold quantifiers. All the variables are taken to be real."""
        text = "".join(f"(declare-const {name} Real)" for name in self.names.values())
        return self._run(text + "".join(f"(assert {each})" for each in formulas), effort, None)

    def _run(self, text: str, effort: float, seed: int | None) -> Model | NoModel:
        context = z3_context()
        if seed is None:
            solver = z3.Then("simplify", "nlqsat", ctx=context).solver()
        elif seed == 1:
            solver = z3.SimpleSolver(ctx=context)
        else:
            tactic = z3.Tactic("qfnra-nlsat", ctx=context)
            solver = z3.With(tactic, seed=seed, shuffle_vars=seed > 0, reorder=seed < 3).solver()
        solver.set(
            rlimit=int(_WORK * effort), timeout=int(1000 * min(4 * effort, CLOCK.left())) + 1
        )
        solver.from_string(text)
        try:
            answer = solver.check()
        except z3.Z3Exception:
            return NoModel.UNKNOWN
        if answer != z3.sat:
            return NoModel.IMPOSSIBLE if answer == z3.unsat else NoModel.UNKNOWN
        model = solver.model()
        return {
            symbol: _number(model.eval(z3.Real(name, context), model_completion=True))
            for symbol, name in self.names.items()
        }


def _number(value: Any) -> Term:
    if z3.is_rational_value(value):
        return sp.Rational(value.numerator_as_long(), value.denominator_as_long())
    coefficients: Sequence[Any] = [_number(each) for each in reversed(value.poly())]
    near = _number(value.approx(30))
    if len(coefficients) > 9:
        return near
    roots = sp.Poly(coefficients, sp.Symbol("x")).real_roots()
    return min(roots, key=lambda root: abs(root.n(30) - near))
