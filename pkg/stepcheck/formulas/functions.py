"""The functions that a term may hold, and how regular each is: smooth, kinked, or with jumps."""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy as sp

from stepcheck.formulas.terms import Formula, Term, ordered, relation

#: The signs of left minus right for which each relation holds.
SIGNS = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}}
JUMPS = (sp.Piecewise, sp.sign, sp.Heaviside, sp.floor, sp.ceiling, sp.Mod)
KINKS = (*JUMPS, sp.Abs, sp.Max, sp.Min)
#: Each function that is defined by more basic ones.
_THROUGH_OTHERS: dict[Any, Callable[..., Term]] = {
    sp.sinh: lambda x: (sp.exp(x) - sp.exp(-x)) / 2,
    sp.cosh: lambda x: (sp.exp(x) + sp.exp(-x)) / 2,
    sp.tanh: lambda x: 1 - 2 / (sp.exp(2 * x) + 1),
    sp.sech: lambda x: 1 / sp.cosh(x),
    sp.csch: lambda x: 1 / sp.sinh(x),
    sp.coth: lambda x: 1 / sp.tanh(x),
    sp.asinh: lambda x: sp.log(x + sp.sqrt(x**2 + 1)),
    sp.acosh: lambda x: sp.log(x + sp.sqrt(x**2 - 1)),
    sp.atanh: lambda x: (sp.log(1 + x) - sp.log(1 - x)) / 2,
    sp.tan: lambda x: sp.sin(x) / sp.cos(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.acos: lambda x: sp.pi / 2 - sp.asin(x),
    sp.erfc: lambda x: 1 - sp.erf(x),
    sp.gamma: lambda x: sp.factorial(x - 1),
    sp.ceiling: lambda x: -sp.floor(-x, evaluate=False),
    sp.Mod: lambda x, y: x - y * sp.floor(x / y, evaluate=False),
}


class Unknown(sp.Function):
    """A real function that has no formula."""

    is_real = True

    @property
    def is_number(self) -> bool:
        return False

    def _eval_evalf(self, precision: int) -> None:
        return None


class Abstract(Unknown):
    """A user's function, or a derivative of it. It is smooth, and only the conditions say more."""

    source: Any
    orders: tuple[int, ...]

    def fdiff(self, argindex: int = 1) -> Term:
        orders = tuple(n + (i == argindex) for i, n in enumerate(self.orders, start=1))
        return abstract(self.source, orders)(*self.args)

    def integrated(self) -> Term:
        """Return the function of one variable whose derivative this is."""
        return abstract(self.source, (self.orders[0] - 1,))(*self.args)


@cache
def abstract(source: Any, orders: tuple[int, ...]) -> Any:
    """Return the derivative of the given orders of a user's function."""
    return type(f"{source}{list(orders)}", (Abstract,), {"source": source, "orders": orders})


def restored(expression: Any) -> Any:
    """Put the user's own functions back."""

    def call(node: Term) -> Term:
        variables = [sp.Dummy("t") for _ in node.args]
        value = sp.diff(node.source(*variables), *zip(variables, node.orders, strict=True))
        return value.subs(list(zip(variables, node.args, strict=True)))

    return expression.replace(lambda node: isinstance(node, Abstract), call)


class OfLaw(Unknown):
    """A function of an unknown law. Its arguments are a point and a `Random` name."""

    nargs = 2

    @property
    def support(self) -> tuple[Term, Term]:
        return self.args[1].parameters

    def _called(self, printer: Any, name: str) -> str:
        return f"{name}({printer._print(self.args[0])})"


class Distribution(OfLaw):
    """F: continuous everywhere, and with the derivative f except at the ends of the support."""

    def fdiff(self, argindex: int = 1) -> Term:
        return Density(*self.args) if argindex == 1 else super().fdiff(argindex)

    def _sympystr(self, printer: Any) -> str:
        return self._called(printer, self.args[1].functions[0])


class Density(OfLaw):
    """f: continuous and positive inside the support, and zero outside. It may have no slope."""

    def _sympystr(self, printer: Any) -> str:
        return self._called(printer, self.args[1].functions[1])


class Quantile(OfLaw):
    """The inverse of F, on (0, 1)."""

    def fdiff(self, argindex: int = 1) -> Term:
        return 1 / Density(self, self.args[1]) if argindex == 1 else super().fdiff(argindex)

    def _sympystr(self, printer: Any) -> str:
        return self._called(printer, f"{self.args[1].functions[0]}^{{-1}}")


class Leftover(OfLaw):
    """The mean of max(x - D, 0). Its derivative is F everywhere."""

    def fdiff(self, argindex: int = 1) -> Term:
        return Distribution(*self.args) if argindex == 1 else super().fdiff(argindex)

    def _sympystr(self, printer: Any, exp: str = "") -> str:
        text = f"E[({printer._print(self.args[0])} - {self.args[1].name})^+]"
        return f"{text}^{{{exp}}}" if exp else text

    _latex = _sympystr


class Mean(Unknown):
    """The mean of an unknown law. Its argument is a `Random` name."""

    def _sympystr(self, printer: Any, exp: str = "") -> str:
        return f"E[{self.args[0].name}]" + (f"^{{{exp}}}" if exp else "")

    _latex = _sympystr


def through_others(node: Term) -> Term | None:
    """Write a function by the more basic ones, or return None if it is basic itself."""
    rule = _THROUGH_OTHERS.get(node.func)
    return rule(*node.args) if rule else None


def cases(node: Term) -> list[tuple[Term, Formula]]:
    """Return the values that a kink or jump can take, each with its condition. The first wins."""
    if isinstance(node, sp.sign | sp.Heaviside):
        below, at = (-sp.S.One, sp.S.Zero) if node.func is sp.sign else (sp.S.Zero, node.args[1])
        x = node.args[0]
        return [(sp.S.One, relation(x, ">")), (below, relation(x, "<")), (at, sp.true)]
    if isinstance(node, sp.Abs):
        return [(node.args[0], relation(node.args[0], ">=")), (-node.args[0], sp.true)]
    if isinstance(node, sp.Max | sp.Min):
        sign, options = ">=" if isinstance(node, sp.Max) else "<=", node.args
        return [
            (value, sp.And(*(relation(value, sign, other) for other in options[i + 1 :])))
            for i, value in enumerate(options)
        ]
    return [tuple(pair) for pair in node.args] if node.is_Piecewise else [(node, sp.true)]


def switches(expression: Term) -> list[Term]:
    """Return expressions that vanish wherever this one may have a kink or a jump."""
    found = []
    for node in ordered(expression.atoms(*KINKS, Distribution, Density)):
        first = node.args[0]
        if isinstance(node, OfLaw):
            found += [first - end for end in node.support if not end.is_infinite]
        elif isinstance(node, sp.Piecewise):
            found += [r.lhs - r.rhs for _, when in node.args for r in ordered(when.atoms(sp.Rel))]
        elif isinstance(node, sp.Max | sp.Min):
            found += [a - b for i, a in enumerate(node.args) for b in node.args[:i]]
        elif isinstance(node, sp.floor | sp.ceiling | sp.Mod):
            first = first / node.args[1] if isinstance(node, sp.Mod) else first
            found.append(first - sp.floor(first, evaluate=False))
        else:
            found.append(first)
    return found


def may_jump(expression: Term | Formula, *variables: sp.Symbol) -> bool:
    """Say whether an expression may be discontinuous in these variables, where it is defined."""
    zero_powers = [p for p in expression.atoms(sp.Pow) if p.base.is_zero]
    return any(node.has(*variables) for node in [*expression.atoms(*JUMPS, Density), *zero_powers])


def may_kink(expression: Term, *variables: sp.Symbol) -> bool:
    """Say whether an expression has a kink or a jump that moves with these variables."""
    return any(switch.has(*variables) for switch in switches(expression))


def algebraic(formula: Term | Formula) -> bool:
    """Say whether a formula needs only arithmetic, roots and cases."""
    smooth = (f for f in formula.atoms(sp.Function) if not isinstance(f, KINKS))
    return not any(smooth) and all(power.exp.is_Rational for power in formula.atoms(sp.Pow))
