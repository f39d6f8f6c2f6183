"""Reading expectations, probabilities, variances, and the functions of a law."""

import sympy as sp
from lark import Token

from stepcheck.formulas.binders import Expectation, Random
from stepcheck.formulas.functions import Distribution, OfLaw, Quantile
from stepcheck.formulas.terms import Named, Term
from stepcheck.tex.names import Name
from stepcheck.tex.operators import Operators
from stepcheck.tex.products import plain_bracket
from stepcheck.tex.reading import Meaning, Node, kind, negative, only, product

_MEANS = {Name("E"), Name(r"\mathbb{E}")}
_CHANCES = {Name("P"), Name("Pr"), Name(r"\mathbb{P}")}
_VARIANCE = Name("Var")
_NORMAL = {Name(r"\Phi"), Name(r"\phi"), Name(r"\varphi")}
_T = sp.Dummy("t", real=True)
_DISTRIBUTION = sp.Lambda(_T, (1 + sp.erf(_T / sp.sqrt(2))) / 2)
_DENSITY = sp.Lambda(_T, sp.exp(-(_T**2) / 2) / sp.sqrt(2 * sp.pi))


def unaveraged(term: Term) -> list[Random]:
    """Return the random names of a term that stand outside every expectation."""
    found, seen, waiting = [], set(), [term]
    while waiting:
        if id(node := waiting.pop()) in seen or isinstance(node, Expectation):
            continue
        seen.add(id(node))
        found += [node] * isinstance(node, Random)
        inside = node.args[:1] if isinstance(node, OfLaw) else node.args
        waiting += node.args[1:] if isinstance(node, Named) else inside
    return found


def with_randomness(names: dict[Name, Meaning]) -> dict[Name, None]:
    """Return the words that are names in a text with a random name, though none declares them."""
    random = any(isinstance(each, Random) for each in names.values())
    return {_VARIANCE: None} if random and not {_VARIANCE, Name("V")} & names.keys() else {}


class Chances(Operators):
    """Adds E, P, Var and the standard normal, unless the text has declared these names."""

    def headed(self, head: Node, scripts: list[Node], row: list[Node]) -> Term:
        name = head.value if kind(head) == "NAME" else None
        if name and name not in self.names | self.bound and row and plain_bracket(row[0]):
            if name in _NORMAL:
                what = "distribution function" if name.base == r"\Phi" else "density"
                self.notes.append(f"{self.spelled(head)} is the standard normal {what}.")
                function = _DISTRIBUTION if name.base == r"\Phi" else _DENSITY
                return self.call(head, function, scripts, row)
            random = any(isinstance(each, Random) for each in self.names.values())
            if random and not scripts and name in (*_MEANS, *_CHANCES, _VARIANCE):
                bracket, *scripts = row.pop(0).children
                self.match(bracket.children[0], bracket.children[2])
                total = only(bracket.children[1], "sum")
                if scripts and (kind(scripts[0]) == "PART" or (total and not only(total, "item"))):
                    reason = (
                        "is this inside the mean? Write E[(D - q)^+] or (E[D - q])^+, and so on"
                    )
                    raise self.refuse(reason, scripts[0])
                return self.scripted(self.averaged(head, bracket.children[1]), scripts)
        return super().headed(head, scripts, row)

    def averaged(self, name: Token, inside: Node) -> Term:
        if name.value in _CHANCES:
            event = self.event(inside)
            indicator = sp.Piecewise((1, event), (0, True), evaluate=False)
            return Named(sp.Function("P")(event), Expectation(indicator))
        body = self.value(inside)
        if name.value in _MEANS:
            return Expectation(body)
        mean = negative(sp.Pow(Expectation(body), 2, evaluate=False))
        value = sp.Add(Expectation(sp.Pow(body, 2, evaluate=False)), mean, evaluate=False)
        return Named(sp.Function(r"\operatorname{Var}")(body), value)

    def call(self, name: Token, function: Meaning, scripts: list[Node], row: list[Node]) -> Term:
        """Read F(x), f(x) and the inverse of F, or else any other call."""
        law = function.expr if isinstance(function, sp.Lambda) else function
        own = isinstance(law, OfLaw) and function.variables == law.args[:1]
        above = [
            self.value(s.children[1])
            for s in scripts
            if own or function is _DISTRIBUTION
            if kind(s) == "above"
        ]
        inverse = len(scripts) == 1 and above == [-1]
        inverse = inverse and (function is _DISTRIBUTION or isinstance(law, Distribution))
        if not (inverse or (own and not scripts)) or not (row and plain_bracket(row[0])):
            return super().call(name, function, scripts, row)
        (point, *more), scripts = self.called_on(row)
        if more:
            raise self.refuse(f"{self.spelled(name)} takes one argument", name)
        if own:
            value = (Quantile if inverse else law.func)(point, law.args[1], evaluate=False)
        else:
            centered = sp.Add(product([sp.Integer(2), point]), -1, evaluate=False)
            value = product([sp.sqrt(2), sp.erfinv(centered, evaluate=False)])
        label = sp.Function(self.spelled(name) + "^{-1}" * inverse)
        return self.scripted(Named(label(point, evaluate=False), value), scripts)
