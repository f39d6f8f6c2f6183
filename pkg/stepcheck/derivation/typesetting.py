"""Showing a reader how their TeX was read. Nothing that they typed comes through, save names."""

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.printer import Printer

from stepcheck.derivation.claim_words import TEX_SIGNS, ClaimWriter
from stepcheck.derivation.notation import Notation
from stepcheck.formulas.binders import Chosen, Random
from stepcheck.formulas.claims import Claim, Relation, from_sympy
from stepcheck.formulas.functions import OfLaw
from stepcheck.formulas.terms import Formula, Named, Term
from stepcheck.tex.names import is_sequence
from stepcheck.tex.pieces import pieces


def harmless(name: str) -> str:
    r"""Return a name without what the reader skips in it, such as a label or a space of any size.

    >>> harmless(r"\hat c_{t\hspace{90em}+1}")
    '\\hat c_{t+1}'
    """
    spelled = (r"\mathrm" if piece.text == r"\text" else piece.text for piece in pieces(name))
    return re.sub(r"(\\[a-zA-Z]+ (?=[a-zA-Z]))| ", r"\1", " ".join(spelled)).replace("&", "")


def as_read(notation: Notation, formula: Term | Formula | Claim) -> str:
    """Typeset a formula in the order in which it was written."""
    return _written(_AsRead(notation), formula)


def plain(formula: Term | Formula | Claim) -> str:
    """Write a formula on one line, with each product and bracket explicit."""
    return _written(_Plain({"order": "none"}), formula)


def _written(printer: Printer, formula: Term | Formula | Claim) -> str:
    tex = isinstance(printer, LatexPrinter)

    def term(node: Term) -> str:
        try:
            return printer.doprint(node)
        except (ValueError, TypeError, AttributeError, IndexError, RecursionError):
            return r"\ldots" if tex else "..."  # sympy can't print all that it can build

    return ClaimWriter(term, tex)(formula) if isinstance(formula, Claim) else term(formula)


def chained(notation: Notation, links: Sequence[Claim], *, rows: bool) -> str:
    """Typeset the links of a statement, joined where they form a chain. It may take ``rows``."""
    rows = rows and len(links) > 1
    tab, parts = "&" * rows, []
    for before, link in zip([sp.true, *links], links, strict=False):
        if not isinstance(link, Relation):
            parts += [",", as_read(notation, link)]
            continue
        tail = f"{tab}{TEX_SIGNS[link.sign]} {as_read(notation, link.right)}"
        goes_on = (
            isinstance(before, Relation) and before.right == link.left and not link.left.is_Number
        )
        parts += ["", tail] if goes_on else [",", f"{as_read(notation, link.left)} {tail}"]
    joins = {"": r"\\", ",": r", \\"} if rows else {",": r",\;"}
    tex = " ".join(joins.get(part, part) for part in parts[1:])
    return rf"\begin{{aligned}} {tex} \end{{aligned}}" if rows else tex


class _AsRead(LatexPrinter):
    def __init__(self, notation: Notation) -> None:
        super().__init__({"order": "none"})
        self.spellings = notation.spellings

    def _name(self, thing: Any) -> str:
        name = harmless(self.spellings.get(thing, thing.name)) or "x"
        return sp.latex(sp.Symbol(name)) if name.isalnum() else name

    def _print_Symbol(self, symbol: Any, style: str = "") -> str:
        return self._name(symbol)

    _print_Dummy = _print_Symbol

    def _print_AppliedUndef(self, call: Any, exp: str | None = None) -> str:
        name, inside = self._name(call.func), ", ".join(map(self._print, call.args))
        tex = (
            f"{name}_{{{inside}}}"
            if is_sequence(call.func)
            else rf"{name}{{\left({inside}\right)}}"
        )
        return f"{tex}^{{{exp}}}" if exp else tex

    def _print(self, node: Any, **settings: Any) -> str:
        if isinstance(node, OfLaw):
            return self._print_OfLaw(node, **settings)
        if isinstance(node, AppliedUndef):  # sympy would go by its class's name
            return self._print_AppliedUndef(node, **settings)
        return super()._print(node, **settings)

    def _print_Chosen(self, node: Chosen) -> str:
        write = ClaimWriter(self._print, tex=True)
        if node.kind != "solution":
            return write.bracketed(write.best(node.kind, node.over, node.objective))
        name = self._print(node.over.variables[node.index])
        return write.bracketed(rf"\text{{the only }} {name} :\; {write.range(node.over)}")

    def _print_Random(self, node: Random) -> str:
        return self._name(sp.Symbol(node.name))

    def _print_Expectation(self, node: Term) -> str:
        return rf"\mathbb{{E}}\left[{self._print(node.args[0])}\right]"

    def _print_OfLaw(self, node: Term, exp: str | None = None) -> str:
        name = _law_name(node)
        call = sp.Function(name)(*node.args[:1] if name != type(node).__name__ else node.args)
        return self._print_AppliedUndef(call, exp)

    def _print_Derivative(self, node: Term) -> str:
        orders = [(self._print(x), f"^{{{n}}}" * (n != 1)) for x, n in node.variable_count]
        total = f"^{{{node.derivative_count}}}" * (node.derivative_count != 1)
        mark = r"\partial " if len(node.expr.free_symbols) > 1 else r"\mathrm{d}"
        below = " ".join(f"{mark}{x}{order}" for x, order in orders)
        body = self._print(node.expr)
        if node.expr.is_Atom or node.expr.is_Function or isinstance(node.expr, Named):
            return rf"\frac{{{mark}{total} {body}}}{{{below}}}"
        return rf"\frac{{{mark}{total}}}{{{below}}}\left[{body}\right]"

    def _print_Mul(self, product: Any) -> str:
        first, *rest = product.args
        if first == -1 and rest:
            tex = self._print(sp.Mul(*rest, evaluate=False))
            return rf"- \left({tex}\right)" if tex[0] == "-" or _is_sum(rest) else f"- {tex}"
        if rest and rest[-1].is_Pow and rest[-1].exp == -1 and not first.is_Pow:
            above = self._print(sp.Mul(first, *rest[:-1], evaluate=False))
            return rf"\frac{{{above}}}{{{self._print(rest[-1].base)}}}"
        return super()._print_Mul(product)


class _Plain(sp.printing.StrPrinter):
    def _print(self, node: Any, **settings: Any) -> str:
        if not isinstance(node, AppliedUndef):
            return super()._print(node, **settings)
        inside = ", ".join(map(self._print, node.args))
        return f"{node.name}_{{{inside}}}" if is_sequence(node.func) else f"{node.name}({inside})"

    def _print_Relational(self, node: Formula) -> str:
        return f"{self._print(node.lhs)} {node.rel_op.replace('==', '=')} {self._print(node.rhs)}"

    def _print_BooleanFunction(self, node: Formula) -> str:
        return ClaimWriter(self._print, tex=False)(from_sympy(node))

    _print_And = _print_Or = _print_Implies = _print_Equivalent = _print_BooleanFunction

    def _print_Chosen(self, node: Chosen) -> str:
        write = ClaimWriter(self._print, tex=False)
        if node.kind != "solution":
            return write.best(node.kind, node.over, node.objective)
        return (
            f"(the only {self._print(node.over.variables[node.index])}: {write.range(node.over)})"
        )

    def _print_Random(self, node: Random) -> str:
        return node.name

    def _print_Expectation(self, node: Term) -> str:
        return f"E[{self._print(node.args[0])}]"

    def _print_Dummy(self, symbol: sp.Dummy) -> str:
        return str(symbol.name)


def _law_name(node: Term) -> str:
    """Return the author's name for a function of a law."""
    distribution, density = node.args[1].functions or ("F", "f")
    names = {"Distribution": distribution, "Density": density, "Quantile": f"{distribution}^{{-1}}"}
    return names.get(type(node).__name__, type(node).__name__)


def _is_sum(factors: list[Any]) -> bool:
    return len(factors) == 1 and bool(factors[0].is_Add)
