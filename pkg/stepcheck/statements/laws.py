"""The mean of a term under each law, as a sum or an integral; and examples of an unknown law."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp

from stepcheck.formulas.binders import Random
from stepcheck.formulas.evaluation import substituted
from stepcheck.formulas.functions import Density, Distribution, switches
from stepcheck.formulas.operators import finite
from stepcheck.formulas.substitution import at
from stepcheck.formulas.terms import Formula, Term, Unsupported, ranged, relation

_BOUNDED = (sp.sin, sp.cos, sp.atan, sp.erf, sp.sign, Distribution)
_TAME = (sp.Add, sp.Mul, sp.Max, sp.Min, sp.Abs, sp.floor, sp.ceiling, sp.Piecewise)
_U = sp.Dummy("u", positive=True)


@dataclass(frozen=True)
class Example:
    """A law on (0, 1), on (0, ∞) or on the whole line, by its distribution function and inverse."""

    support: tuple[Term, Term]
    distribution: Callable[[Term], Term]
    quantile: Callable[[Term], Term]

    def formula(self, function: sp.FunctionClass, x: Term, low: Term, high: Term) -> Term:
        """Return F, f or the inverse of F, once the law is moved to a support with these ends."""
        start, width = (0 if low.is_infinite else low), (1 if high.is_infinite else high - low)
        inside = self.distribution(_U)
        if function not in (Distribution, Density):
            return start + width * self.quantile(x)
        inside = inside if function is Distribution else inside.diff(_U) / width
        rows = [(0, relation(x, "<", low)), (int(function is Distribution), relation(x, ">", high))]
        rows = [(value, finite(case)) for value, case in rows]
        return sp.Piecewise(*rows, (inside.xreplace({_U: (x - start) / width}), True))


_UNIT, _HALF, _LINE = (sp.S.Zero, sp.S.One), (sp.S.Zero, sp.oo), (-sp.oo, sp.oo)
_EXAMPLES = (
    Example(_UNIT, lambda u: u, lambda p: p),
    Example(_UNIT, lambda u: u**2, sp.sqrt),
    Example(_UNIT, lambda u: 2 * u - u**2, lambda p: 1 - sp.sqrt(1 - p)),
    Example(_HALF, lambda u: 1 - sp.exp(-u), lambda p: -sp.log(1 - p)),
    Example(_HALF, lambda u: 1 - 1 / (1 + u) ** 2, lambda p: 1 / sp.sqrt(1 - p) - 1),
    Example(_HALF, lambda u: (1 - sp.exp(-u)) ** 2, lambda p: -sp.log(1 - sp.sqrt(p))),
    Example(_HALF, lambda u: u**2 / (1 + u**2), lambda p: sp.sqrt(p / (1 - p))),
    Example(_HALF, lambda u: 1 - sp.exp(-(u**5)), lambda p: sp.root(-sp.log(1 - p), 5)),
    Example(_LINE, lambda u: (1 + sp.erf(u)) / 2, lambda p: sp.erfinv(2 * p - 1)),
)


def examples(name: Random) -> Iterator[Example]:
    """Yield laws that a random name with an unknown law may have."""
    kind = [end.is_infinite is True for end in name.parameters]
    return (each for each in _EXAMPLES if [end.is_infinite is True for end in each.support] == kind)


def requirements(name: Random) -> Formula:
    """Return what a law asks of its parameters."""
    first, last = name.parameters[0], name.parameters[-1]
    if name.law != "any" and (first.is_infinite or last.is_infinite):
        raise Unsupported(f"the law of {name.name} needs finite parameters")
    if name.law in ("U", "any"):
        return finite(relation(first, "<", last))
    if name.law == "Bernoulli":
        return relation(0, "<=", first) & relation(first, "<=", 1)
    return relation(last, ">")


def support(name: Random, x: sp.Symbol) -> Formula:
    """Say that x is a value of a random name, leaving aside a set of no probability."""
    if name.law in ("U", "any"):
        return finite(relation(name.parameters[0], "<", x) & relation(x, "<", name.parameters[1]))
    if name.law == "Bernoulli":
        return relation(0, "<=", x) & relation(x, "<=", 1)
    return {"Exp": relation(x, ">"), "Poisson": relation(x, ">=")}.get(name.law, sp.true)


def mean(body: Term, x: sp.Symbol, name: Random, example: Example | None = None) -> Term:
    """Return the mean of a term over the random name whose value is x, by its definition."""
    first, last = name.parameters[0], name.parameters[-1]
    if name.law == "Bernoulli":
        one, zero = (at(body, {x: sp.S(value)}) for value in (1, 0))
        return sp.Add(
            sp.Mul(first, one, evaluate=False),
            sp.Mul(1 - first, zero, evaluate=False),
            evaluate=False,
        )
    if name.law == "Poisson":
        chance = sp.exp(-first) * first**x / sp.factorial(x)
        return ranged(sp.Sum, sp.Mul(body, chance, evaluate=False), x, *_HALF)
    if name.law == "N":
        body, ends = at(body, {x: first + sp.sqrt(sp.factor(last)) * x}), _LINE
        density = sp.exp(-(x**2) / 2) / sp.sqrt(2 * sp.pi)
    elif name.law == "Exp":
        density, ends = first * sp.exp(-first * x), _HALF
    elif name.law == "U":
        density, ends = 1 / (last - first), (first, last)
    elif example:
        density, ends = example.formula(Density, x, first, last), (first, last)
    else:
        density, ends = Density(x, name), _LINE
    return ranged(sp.Integral, sp.Mul(body, density, evaluate=False), x, *ends)


def grows_slowly(term: Term, *variables: sp.Symbol) -> bool:
    """Say whether a term is at most a polynomial in size, so that its mean converges absolutely."""
    if term.is_Symbol or not term.has(*variables) or isinstance(term, _BOUNDED):
        return True
    if term.is_Pow:
        return bool(term.exp.is_positive and term.exp.is_Rational) and grows_slowly(
            term.base, *variables
        )
    parts = [value for value, _ in term.args] if term.is_Piecewise else term.args
    return isinstance(term, _TAME) and all(grows_slowly(part, *variables) for part in parts)


def merged(term: Term, names: dict[sp.Symbol, Random]) -> tuple[Term, dict[sp.Symbol, Random]]:
    """Write a term by fewer random names, if it holds two only in one combination X + r Y.

    For independent normal names, that is normal, and its mean and variance add up. For independent
    Poisson names, X + Y is Poisson, and the means add up.
    """
    for switch in switches(term):
        pair = [(x, name) for x, name in names.items() if switch.has(x)][:2]
        if len(pair) < 2 or pair[0][1].law != pair[1][1].law:
            continue
        (x, one), (y, other) = pair
        ratio = sp.cancel(switch.diff(y) / switch.diff(x))
        if one.law not in ("N", "Poisson") or not ratio.is_Rational:
            continue
        rest = sp.expand_mul(substituted(term, {x: x - ratio * y}))
        if not rest.has(y) and (one.law == "N" or ratio == 1):
            pairs = zip(one.parameters, other.parameters, (ratio, ratio**2), strict=False)
            both = Random.of(one.name, one.law, *(a + weight * b for a, b, weight in pairs))
            return merged(rest, {u: both if u == x else n for u, n in names.items() if u != y})
    return term, names
