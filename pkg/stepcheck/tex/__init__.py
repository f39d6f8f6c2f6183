"""Reading TeX: characters to pieces, pieces to tokens, tokens to a tree, the tree to sympy."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import sympy as sp

from stepcheck.formulas.binders import Opaque
from stepcheck.formulas.claims import as_sympy, every, has_binder, unnamed
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.functions import OfLaw
from stepcheck.formulas.terms import Term, TooLarge, Unsupported, check_size, exact
from stepcheck.tex.claims import ClaimReader
from stepcheck.tex.connectives import bracketed
from stepcheck.tex.dependence import guarded
from stepcheck.tex.grammar import parse
from stepcheck.tex.names import Name, name_of
from stepcheck.tex.pieces import TexError
from stepcheck.tex.reading import Scope, only

#: From this many nodes on, a definition is worth shortening.
_LONG = 1000


def read_tex(tex: str, names: Mapping[str, Any]) -> Any:
    r"""Read TeX as a sympy expression or relation. A chain of relations becomes an ``And``.

    A quantifier, a shape or an optimal point has no form in sympy, and gives a claim for `decide`.

    ``names`` gives a symbol, an expression or a function for each name, which is written in TeX.
    Anything undeclared, ambiguous or unsupported raises ``ValueError``, and points at the place.

    >>> p, q = sp.symbols("p q")
    >>> read_tex(r"\frac{p(1 - q)}{2}", {"p": p, "q": q})
    p*(1 - q)/2
    """
    if not isinstance(tex, str):
        raise TypeError(f"expected TeX as a string, got {tex!r}")
    table: dict[Name, Any] = {}
    for spelling, value in names.items():
        if table.setdefault(name_of(spelling), meaning(value)) != meaning(value):
            raise ValueError(f"the name {spelling} is declared twice, in two spellings")
    with reading(tex):
        reader, tree = ClaimReader(tex, Scope(table)), parse(tex, table)
        guard = guarded(reader.scope, table, [])
        if only(tree, "sum") and not bracketed(tree):
            guard.term(value := reader.value(tree))
            return tidied(value)
        guard.claim(claim := every(*reader.links(tree)))
        return claim if has_binder(claim) else tidied(as_sympy(claim))


def meaning(value: Any) -> Any:
    """Return what a name may stand for: a function, or an exact expression."""
    if isinstance(value, sp.FunctionClass) or isinstance(
        value := exact(value), sp.Expr | sp.Lambda
    ):
        return value
    raise TypeError(f"a name stands for a symbol, an expression or a function, got {value!r}")


def is_opaque(written: Any) -> bool:
    """Say whether a formula holds an optimum, a solution or a random name."""
    return any(isinstance(node, Opaque | OfLaw) for node in unnamed(written))


def compacted(written: Term) -> Term:
    """Return a long formula multiplied out of its definitions, if no hole in it is lost by that."""
    if _length(written, {}) < _LONG or is_opaque(written):
        return written
    if written.has(sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit):
        return written
    before, after = Evaluation(working=False), Evaluation(working=False)
    value = sp.factor_terms(before(written, {}))
    after(value, {})
    kept = {*before.needs, *before.cautions} <= {*after.needs, *after.cautions}
    return value if kept and not value.has(sp.nan, sp.zoo, sp.I) else written


def _length(node: Term, known: dict[int, int]) -> int:
    if id(node) not in known:
        known[id(node)] = 1 + sum(_length(each, known) for each in node.args)
    return known[id(node)]


def tidied(written: Any) -> Any:
    """Evaluate a formula as written. A relation stays as written if a hole in it would cancel."""
    check_size(written)
    if is_opaque(written):
        return written
    before, after = Evaluation(working=False), Evaluation(working=False)
    value = before(written, {})
    if value.has(sp.nan, sp.zoo, sp.I):
        raise Unsupported("this formula has no real value")
    if isinstance(value, sp.Expr):
        return value
    after(value, {})
    lost = (need for need in before.needs if need not in after.needs)
    holes = (n for n in lost if not n.is_Relational or n.func(*n.args) is not sp.true)
    return written if any(True for _ in holes) else value


@contextmanager
def reading(tex: str) -> Iterator[None]:
    """Turn whatever sympy objects to into an error that shows the formula."""
    try:
        yield
    except TexError:
        raise
    except (TooLarge, Unsupported) as error:
        raise TexError(str(error), tex, 0) from None
    except RecursionError:
        raise TexError("this formula is nested too deeply", tex, 0) from None
    except (ValueError, TypeError, ArithmeticError, NotImplementedError) as error:
        raise TexError(f"this formula has no meaning ({error})", tex, 0) from None
