"""Writing a sympy formula as TeX that reads back as that formula. sympy's own TeX may not."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, count
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.derivation.claim_words import TEX_SIGNS
from stepcheck.derivation.notation import Notation
from stepcheck.formulas.terms import At, Named
from stepcheck.tex.grammar import FUNCTIONS
from stepcheck.tex.names import Name, name_of
from stepcheck.tex.pieces import TexError

_CALLS = {"Max": r"\max", "Min": r"\min", "sign": r"\operatorname{sgn}"}
_CALLS |= {name: "\\" + name for name in FUNCTIONS}
_CALLS |= {name: rf"\operatorname{{{name}}}" for name in ("erf", "erfc", "sech", "csch")}
_CALLS |= {f"a{name}": rf"\arc{name}" for name in ("sin", "cos", "tan")}
_CALLS |= {f"a{name}": rf"\operatorname{{ar{name}}}" for name in ("sinh", "cosh", "tanh")}
_ENCLOSED = {sp.Abs: r"\left|{}\right|", sp.floor: r"\lfloor {} \rfloor"}
_ENCLOSED |= {sp.ceiling: r"\lceil {} \rceil", sp.factorial: "({})!"}
_OPEN_ENDED = (sp.Sum, sp.Product, sp.Limit, sp.Integral, sp.Derivative, sp.Subs, At)


class Unwritable(ValueError):
    """Something has no form in a derivation's text."""


def in_known_terms(formula: Any) -> Any:
    """Replace the functions that have no TeX by their definitions, where they have one."""
    rules = {
        sp.gamma: lambda x: sp.factorial(x - 1),
        sp.Mod: lambda x, y: x - y * sp.floor(x / y),
        sp.Heaviside: lambda x, at: sp.Piecewise((0, x < 0), (at, sp.Eq(x, 0)), (1, True)),
        sp.KroneckerDelta: lambda i, j: sp.Piecewise((1, sp.Eq(i, j)), (0, True)),
    }
    for function, rule in rules.items():
        if formula.has(function):
            formula = formula.replace(function, rule)
    return formula


class Writer:
    """Writes formulas in a notation's names, and makes up names for what has none."""

    def __init__(self, notation: Notation) -> None:
        self.spellings = dict(notation.spellings)
        self.taken: set[Name] = set(notation.names)
        #: The symbols and functions that the formulas so far need to have declared.
        self.used: dict[Any, str] = {}
        self._bound: dict[Any, str] = {}
        # Under an integral, a condition on f(x) holds for every x. So that x must keep its name.
        calling = (each for each in notation.conditions if each.has(AppliedUndef))
        self._ranging = set().union(*(each.free_symbols for each in calling))

    def __call__(self, formula: Any) -> str:
        """Return the TeX of an expression or a condition, or raise `Unwritable`."""
        formula = in_known_terms(formula)
        return self._sum(formula) if isinstance(formula, sp.Expr) else self._condition(formula)

    def name(self, thing: Any) -> str:
        """Return the name of a symbol or of an unknown function."""
        if thing in self._bound:
            return self._bound[thing]
        if thing not in self.spellings:
            self.spellings[thing] = next(self._new_names(thing))
            self.taken.add(name_of(self.spellings[thing]))
        self.used[thing] = self.spellings[thing]
        return re.sub(r"^[a-zA-Z]{2,}", r"\\mathrm{\g<0>}", self.spellings[thing])

    def _new_names(self, thing: Any) -> Iterator[str]:
        own = sp.latex(sp.Symbol(thing.name))
        for tex in chain([own], (f"t_{{{n}}}" for n in count(1))):
            with suppress(TexError):
                if name_of(tex) not in self.taken and tex not in ("d", "e", r"\pi"):
                    if tex not in self._bound.values():
                        yield tex

    def _condition(self, node: Any, *, inner: bool = False) -> str:
        if node.is_Relational:
            node = node.reversed if node.lhs.is_Number else node  # "0 < x, y < 1" is ambiguous
            return f"{self._sum(node.lhs)} {TEX_SIGNS[node.rel_op]} {self._sum(node.rhs)}"
        if isinstance(node, sp.Implies | sp.Equivalent) and not inner:
            arrow = r" \implies " if isinstance(node, sp.Implies) else r" \iff "
            return arrow.join(self._condition(part, inner=True) for part in node.args)
        options = [sp.And.make_args(each) for each in sp.Or.make_args(sp.to_dnf(sp.to_nnf(node)))]
        if not all(part.is_Relational for option in options for part in option):
            raise Unwritable(f"the condition {node} has no TeX")
        return r" \lor ".join(r" \land ".join(map(self._condition, each)) for each in options)

    def _sum(self, node: Any) -> str:
        if not node.is_Add:
            return self._term(node, alone=True)
        terms = [self._term(term) for term in node.as_ordered_terms()]
        terms.sort(key=lambda term: term.startswith("-"))
        return " ".join([terms[0], *(f"- {t[1:]}" if t[0] == "-" else f"+ {t}" for t in terms[1:])])

    def _term(self, node: Any, *, alone: bool = False) -> str:
        number, rest = node.as_coeff_Mul(rational=True)
        if node is -sp.oo:
            number, rest = sp.S.NegativeOne, sp.oo
        above, below = [sp.Integer(abs(number.p))], [sp.Integer(number.q)]
        for factor in rest.as_ordered_factors():
            if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                power = sp.Pow(factor.base, -factor.exp, evaluate=False)
                below.append(factor.base if factor.exp == -1 else power)
            else:
                above.append(factor)
        above, below = ([f for f in factors if f != 1] for factors in (above, below))
        sign = "-" * bool(number < 0)
        if below:
            return rf"{sign}\frac{{{self._product(above, True)}}}{{{self._product(below, True)}}}"
        return sign + self._product(above, alone and not sign)

    def _product(self, factors: list[Any], alone: bool) -> str:
        if alone and len(factors) == 1 and factors[0].is_Add:
            return self._sum(factors[0])
        text = ""
        for factor in factors:
            tex = self._factor(factor)
            if isinstance(factor, _OPEN_ENDED) and (factors[1:] or not alone):
                tex = f"({tex})"
            # A d before a name could be a differential, and a digit could join its neighbor.
            dotted = tex[0].isdigit() or re.search(r"(?<![\\a-zA-Z])d(\^\{\d+\})?$", text)
            text += (r" \cdot " if dotted else " ") * bool(text) + tex
        return text or "1"

    def _factor(self, node: Any) -> str:
        if node.is_Symbol:
            return self.name(node)
        if node.is_Integer and node >= 0:
            return str(node)
        if node.is_Add or node.is_Mul or node.is_Rational:
            return f"({self._sum(node)})"
        if node is sp.oo:
            return r"\infty"
        if node is sp.pi:
            return r"\arccos(-1)" if Name(r"\pi") in self.taken else r"\pi"
        if node is sp.E:
            return r"\exp(1)"
        if node.is_Pow:
            return self._power(*node.args)
        if isinstance(node, Named):
            return f"({self._sum(node.args[1])})"
        if isinstance(node, _OPEN_ENDED):
            return self._operator(node)
        if isinstance(node, sp.Piecewise):
            rows = (f"{self._sum(value)} & {self._case(when)}" for value, when in node.args)
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        return self._call(node)

    def _case(self, when: Any) -> str:
        return r"\text{otherwise}" if when is sp.true else self._condition(when, inner=True)

    def _call(self, node: Any) -> str:
        kind = type(node).__name__
        if not isinstance(node, AppliedUndef | sp.binomial | sp.Abs | sp.floor | sp.ceiling):
            if kind not in (*_CALLS, "factorial"):
                raise Unwritable(f"the checker's TeX has no {kind}")
        arguments = [self._sum(argument) for argument in node.args]
        if node.func in _ENCLOSED:
            return _ENCLOSED[node.func].format(*arguments)
        if isinstance(node, sp.binomial):
            return r"\binom{{{}}}{{{}}}".format(*arguments)
        head = self.name(node.func) if isinstance(node, AppliedUndef) else _CALLS[kind]
        return f"{head}({', '.join(arguments)})"

    def _power(self, base: Any, exponent: Any) -> str:
        if exponent is sp.S.Half:
            return rf"\sqrt{{{self._sum(base)}}}"
        low, high = self._sum(base), self._sum(exponent)
        bare = isinstance(base, AppliedUndef) or (base.is_Integer and base > 0)
        if base.is_Symbol and not {*"^'"} & {*low} and not high.startswith(r"\mathrm"):
            bare = True
            with suppress(TexError):  # c^p may be a name
                bare = name_of(f"{low}^{{{high}}}") not in self.taken
        return f"{low}^{{{high}}}" if bare else f"({low})^{{{high}}}"

    def _operator(self, node: Any) -> str:
        if isinstance(node, sp.Derivative | sp.Subs | At):
            return self._derivative(node)
        if isinstance(node, sp.Limit):
            body, (x, *ends) = node.args[0], node.args[1:3]
        else:
            *inner, (x, *ends) = node.limits
            body = node.func(node.function, *inner) if inner else node.function
            if len(ends) != 2:
                raise Unwritable(f"{node} needs both of its ends")
        low, high = self._sum(ends[0]), self._sum(ends[-1])
        outer, index = self._bound, self._index(x, body)
        self._bound = {**outer, x: index}
        inside = self._term(body) if not body.is_Add else f"({self._sum(body)})"
        self._bound = outer
        if isinstance(node, sp.Integral):
            return rf"\int_{{{low}}}^{{{high}}} {inside} \, \mathrm{{d}}{index}"
        inside = f"({inside})" if inside.startswith("-") else inside
        if isinstance(node, sp.Limit):
            side = str(node.args[3])
            point = low if ends[0].is_infinite or side == "+-" else f"({low})^{side}"
            return rf"\lim_{{{index} \to {point}}} {inside}"
        word = r"\sum" if isinstance(node, sp.Sum) else r"\prod"
        return f"{word}_{{{index} = {low}}}^{{{high}}} {inside}"

    def _index(self, x: Any, body: Any) -> str:
        """Name a bound variable. Under a sum over k, a name such as c_k would be refused."""
        things = (body.atoms(sp.Symbol) | {call.func for call in body.atoms(AppliedUndef)}) - {x}
        names = [name_of(self.spellings[each]) for each in things if each in self.spellings]
        scripts = {part for name in names for part in name.below + name.above}
        own = [self.spellings[x]] if x in self.spellings else []
        index = next(tex for tex in chain(own, self._new_names(x)) if tex not in scripts)
        if x in self._ranging and index not in own:
            raise Unwritable(f"{x} is a variable of integration, and also part of another name")
        return self.name(x) if index in own and x not in self._bound else index

    def _derivative(self, node: Any) -> str:
        body, variables, point = (node, (), ()) if node.is_Derivative else node.args
        if body.is_Derivative and isinstance(call := body.expr, AppliedUndef):
            order = body.derivative_count
            if {*body.variables} == {*call.args} >= {*variables} and not call.args[1:]:
                marks = "'" * order if order < 4 else f"^{{({order})}}"
                return f"{self.name(call.func)}{marks}({self._sum([*point, *call.args][0])})"
        if variables:
            pairs = zip(variables, point, strict=True)
            where = ", ".join(f"{self.name(x)} = {self._sum(value)}" for x, value in pairs)
            return rf"\left. {self._sum(body)} \right|_{{{where}}}"
        tex = self._sum(node.expr)
        for x, order in node.variable_count:
            if not x.is_Symbol:
                raise Unwritable(f"the checker's TeX has no derivative with respect to {x}")
            times = f"^{{{order}}}" * (order != 1)
            tex = rf"\frac{{\partial{times}}}{{\partial {self.name(x)}{times}}} ({tex})"
        return tex
