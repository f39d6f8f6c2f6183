"""Formulas as they were written, before sympy cancels or expands anything in them."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.relational import Relational
from sympy.printing.precedence import PRECEDENCE

#: A sympy expression with a real value, and a sympy relation or Boolean combination of them.
Term: TypeAlias = sp.Expr
Formula: TypeAlias = sp.logic.boolalg.Boolean

#: The largest exponent or factorial of a number, and the most bits in a power's result.
LARGEST, _MOST_BITS = 10_000, 100_000
#: The most nodes in a formula, with its definitions written out, and its greatest height.
_MOST_NODES, _TALLEST = 50_000, 150


class TooLarge(ValueError):
    """A formula or a number is past the limits."""


class Unsupported(Exception):
    """The checker has no method for a part of the claim. The message says what would help."""


class Named(sp.Expr):
    """A defined name or call. It prints as its first argument, and means its second."""

    is_commutative = True

    @property
    def free_symbols(self) -> set[Any]:
        return self.args[1].free_symbols

    def _latex(self, printer: Any) -> str:
        return self._shown(printer, r"\left({}\right)")

    def _sympystr(self, printer: Any) -> str:
        return self._shown(printer, "({})")

    def _shown(self, printer: Any, brackets: str) -> str:
        label = self.args[0]
        text = printer._print(label)
        return text if label.is_Atom or label.is_Function else brackets.format(text)


class At(sp.Expr):
    """An expression, some of its variables, and their values."""

    is_commutative = True

    @property
    def free_symbols(self) -> set[Any]:
        body, variables, values = self.args
        return (body.free_symbols - {*variables}) | values.free_symbols

    def _latex(self, printer: Any) -> str:
        return rf"\left. {printer._print(self.args[0])} \right|_{{{self._point(printer)}}}"

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])} at {self._point(printer)})"

    def _point(self, printer: Any) -> str:
        pairs = zip(self.args[1], self.args[2], strict=True)
        return ", ".join(f"{printer._print(x)} = {printer._print(value)}" for x, value in pairs)


class Held(sp.Expr):
    """A real term that sympy may not look into, since it would judge it by a few digits."""

    is_commutative = is_real = True

    @property
    def is_number(self) -> bool:
        return False

    def _eval_evalf(self, precision: int) -> None:
        return None

    def _eval_derivative(self, x: sp.Symbol) -> Term:
        return self.args[0].diff(x)

    def _latex(self, printer: Any) -> str:
        return printer.parenthesize(self.args[0], PRECEDENCE["Pow"])

    _sympystr = _latex


def unheld(term: Term) -> Term:
    """Return a term for sympy to guess with, or to print."""
    return term.replace(Held, lambda inside: inside)


def operands(node: Term) -> tuple[Term, sp.Symbol, Term, Term]:
    """Return the body, the outermost variable and its ends, of a sum, product or integral."""
    *inner, (x, low, high) = node.limits
    return (node.func(node.function, *inner) if inner else node.function), x, low, high


def ranged(kind: Any, body: Term, x: sp.Symbol, low: Term, high: Term) -> Term:
    """Build a sum, product or integral. sympy would pull cases out of an inner one, and free x."""
    if not body.has(sp.Piecewise):
        return kind(body, (x, low, high))
    node = sp.Expr.__new__(kind, body, sp.Tuple(x, low, high))
    node.is_commutative = True
    return node


def ordered(things: Iterable[Any]) -> list[Any]:
    """Sort sympy objects, so that the work done doesn't depend on their hashes."""
    return sorted(things, key=sp.default_sort_key)


def relation(left: Term | int, sign: str, right: Term | int = 0) -> Formula:
    """Build a relation, and keep sympy from deciding it."""
    return Relational(sp.S(left), sp.S(right), sign, evaluate=False)


@lru_cache(maxsize=4096)
def linear_root(equation: Term | Formula, x: sp.Symbol) -> Term | None:
    """Return the x at which an expression, or the gap in a relation, is zero if it's linear."""
    gap = equation.lhs - equation.rhs if equation.is_Relational else equation
    if not gap.has(x):
        return None
    top = sp.numer(sp.together(gap))
    slope = top.diff(x) if top.is_polynomial(x) else x
    return None if slope.has(x) or slope == 0 else -top.xreplace({x: sp.S.Zero}) / slope


def exact(value: Any) -> Any:
    """Return ``value`` as a sympy object, with each float read as the decimal that it prints as."""
    expression = sp.sympify(value, strict=True)
    if expression.has(sp.nan, sp.zoo):
        raise ValueError(f"the expression is undefined: {expression}")
    return expression.xreplace({f: decimal(f) for f in expression.atoms(sp.Float)})


def decimal(number: sp.Float) -> sp.Rational:
    """Return the decimal that a float prints as, or 1/3 for the float that Python makes of it."""
    if number != float(number):
        return sp.Rational(str(number))
    written = sp.Rational(repr(float(number)))
    simple = written.limit_denominator(100_000)
    return simple if written.q > 10**12 and simple.p / simple.q == float(number) else written


def check_size(expression: Any) -> None:
    """Refuse a formula that its definitions have made too large to work on."""
    sizes: dict[int, tuple[int, int]] = {}

    def size(node: Any) -> tuple[int, int]:
        if id(node) not in sizes:
            parts = [size(argument) for argument in node.args] or [(0, 0)]
            sizes[id(node)] = 1 + sum(p[0] for p in parts), 1 + max(p[1] for p in parts)
            kept.append(node)
        return sizes[id(node)]

    kept: list[Any] = []  # an id is unique only while its object lives
    nodes, height = size(expression)
    if nodes > _MOST_NODES or height > _TALLEST:
        raise TooLarge("written out, this formula is too large")


def applied(function: Any, arguments: list[Term]) -> Term:
    """Apply a sympy function, unless the result is a number too large to write down.

    sympy finds the sign of a constant from digits that can all be wrong, as in arccos(1 - 10⁻⁶⁰).
    So the result is `Held` if it is such a call.
    """
    if function in (sp.Pow, sp.exp, sp.sinh, sp.cosh, sp.factorial, sp.gamma, sp.binomial):
        base = arguments[0] if function is sp.Pow else sp.S.One
        bits = max((max(abs(r.p), r.q).bit_length() for r in base.atoms(sp.Rational)), default=1)
        for exponent in arguments[1:] if function is sp.Pow else arguments:
            constants = [term for term in sp.Add.make_args(exponent) if term.is_number]
            size = sum(abs(term.n(5)) for term in constants if term.is_finite is not False)
            if sp.S(size).is_Number and (size > LARGEST or size * bits > _MOST_BITS):
                raise TooLarge("a power or factorial here is too large to work with")
    if function is sp.erf and isinstance(inside := unheld(arguments[0]), sp.erfinv):
        return inside.args[0]
    value = function(*arguments)
    if not isinstance(function, sp.FunctionClass) or not value.is_number:
        return value
    return value.xreplace({c: Held(c) for c in value.atoms(sp.Function) if _is_delicate(c)})


def _is_delicate(call: Term) -> bool:
    if isinstance(call, sp.exp):
        return False
    short = all(max(abs(r.p), r.q) < 10**9 for r in call.atoms(sp.Rational))
    usual = isinstance(call, sp.log | sp.sin | sp.cos | sp.tan | sp.atan)
    return not (short and usual and not call.args[0].atoms(sp.Function))
