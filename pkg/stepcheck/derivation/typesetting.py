"""Showing a reader how their TeX was read. Nothing that they typed comes through, save names."""

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from stepcheck.derivation.claim_words import TEX_SIGNS, ClaimWriter
from stepcheck.derivation.notation import Notation
from stepcheck.formulas.claims import Claim, Relation
from stepcheck.tex.pieces import pieces


def harmless(name: str) -> str:
    r"""Return a name without what the reader skips in it, such as a label or a space of any size.

    >>> harmless(r"\hat c_{t\hspace{90em}+1}")
    '\\hat c_{t+1}'
    """
    spelled = (r"\mathrm" if piece.text == r"\text" else piece.text for piece in pieces(name))
    return re.sub(r"(\\[a-zA-Z]+ (?=[a-zA-Z]))| ", r"\1", " ".join(spelled)).replace("&", "")


def as_read(notation: Notation, formula: Any) -> str:
    """Typeset a formula in the order in which it was written."""
    write = _AsRead(notation).doprint
    return ClaimWriter(write, tex=True)(formula) if isinstance(formula, Claim) else write(formula)


def chained(notation: Notation, links: Sequence[Any], *, rows: bool) -> str:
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
        name = harmless(self.spellings.get(thing, thing.name))
        return sp.latex(sp.Symbol(name)) if name.isalnum() else name

    def _print_Symbol(self, symbol: Any, style: str = "") -> str:
        return self._name(symbol)

    _print_Dummy = _print_Symbol

    def _print_AppliedUndef(self, call: Any, exp: str | None = None) -> str:
        tex = rf"{self._name(call.func)}{{\left({', '.join(map(self._print, call.args))}\right)}}"
        return f"{tex}^{{{exp}}}" if exp else tex

    def _print(self, node: Any, **settings: Any) -> str:
        if isinstance(node, sp.core.function.AppliedUndef):  # sympy would go by its class's name
            return self._print_AppliedUndef(node, **settings)
        return super()._print(node, **settings)

    def _print_Chosen(self, node: Any) -> str:
        write = ClaimWriter(self._print, tex=True)
        if node.kind != "solution":
            return write.bracketed(write.best(node.kind, node.over, node.objective))
        name = self._print(node.over.variables[node.index])
        return write.bracketed(rf"\text{{the only }} {name} :\; {write.range(node.over)}")

    def _print_Random(self, node: Any) -> str:
        return self._name(sp.Symbol(node.name))

    def _print_Expectation(self, node: Any) -> str:
        return rf"\mathbb{{E}}\left[{self._print(node.args[0])}\right]"

    def _print_Mul(self, product: Any) -> str:
        first, *rest = product.args
        if first == -1:
            tex = self._print(sp.Mul(*rest, evaluate=False))
            return rf"- \left({tex}\right)" if tex[0] == "-" or _is_sum(rest) else f"- {tex}"
        if rest[-1].is_Pow and rest[-1].exp == -1 and not first.is_Pow:
            above = self._print(sp.Mul(first, *rest[:-1], evaluate=False))
            return rf"\frac{{{above}}}{{{self._print(rest[-1].base)}}}"
        return super()._print_Mul(product)


def _is_sum(factors: list[Any]) -> bool:
    return len(factors) == 1 and bool(factors[0].is_Add)
