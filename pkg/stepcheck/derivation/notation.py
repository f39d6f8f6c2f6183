"""The names, conditions and definitions of one derivation, as its statements build them up."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from lark import Token

from stepcheck.context.laws import assumptions
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.terms import At, Named, check_size, exact, relation
from stepcheck.tex import meaning, reading
from stepcheck.tex.grammar import parse
from stepcheck.tex.names import Name, name_of
from stepcheck.tex.pieces import Piece, TexError, pieces
from stepcheck.tex.products import Formula
from stepcheck.tex.reading import CONSTANTS, only
from stepcheck.tex.rows import punctuated

TEX_SIGNS = {">": ">", ">=": r"\ge", "<": "<", "<=": r"\le", "!=": r"\ne", "==": "="}
KINDS: dict[str, Any] = {
    "real": lambda name: sp.Symbol(name, real=True),
    "integer": lambda name: sp.Symbol(name, integer=True),
    "function": sp.Function,
}


@dataclass(frozen=True)
class Entry:
    """A statement that a later one may rest on, as it would stand in a file."""

    keyword: str
    tex: str
    #: The name that it declares or defines, if it is about one.
    name: Name | None = None
    #: For a name that sympy gave a value to, the value. Then ``tex`` is only the left side.
    value: Any = None
    #: For a ``given``, the positions of its links among the conditions.
    places: range = range(0)


class Notation:
    """Reads statements in order. Each method takes TeX, and raises `TexError` if it can't."""

    def __init__(self) -> None:
        self.names: dict[Name, Any] = {}
        self.conditions: list[Any] = []
        #: The TeX of each free symbol and function.
        self.spellings: dict[Any, str] = {}
        self.entries: list[Entry] = []

    def copy(self) -> "Notation":
        other = Notation()
        vars(other).update({key: value.copy() for key, value in vars(self).items()})
        return other

    def adopt(self, thing: Any) -> None:
        """Declare a sympy symbol or function, under the name that sympy typesets it with."""
        function = isinstance(thing, sp.FunctionClass)
        if not function and not isinstance(thing, sp.Symbol):
            raise TypeError(f"expected a sympy symbol, a function or TeX, got {thing!r}")
        tex = sp.latex(sp.Symbol(thing.__name__ if function else thing.name))
        if self.names.get(name_of(tex), thing) != thing:
            raise ValueError(f"two different symbols are both written {tex}")
        self._add("function" if function else "integer" if thing.is_integer else "real", tex, thing)

    def _add(self, kind: str, tex: str, thing: Any) -> Any:
        self.names[name_of(tex)], self.spellings[thing] = thing, tex
        self.entries.append(Entry(kind, tex, name_of(tex)))
        for sign in assumptions(thing) if kind != "function" else []:
            self.entries.append(Entry("given", f"{tex} {TEX_SIGNS[sign.rel_op]} 0", name_of(tex)))
        return thing

    def declare(self, kind: str, tex: str) -> None:
        """Declare names, between commas, as "real", "integer" or "function"."""
        for part, start in _between_commas(punctuated(pieces(tex), tex), tex):
            name = _name(part, tex, start)
            thing, old = KINDS[kind](part), self.names.get(name)
            if old is None:
                self._add(kind, part, thing)
            elif kind == "integer" and old in self.spellings and isinstance(old, sp.Symbol):
                if not old.is_integer:
                    self._replace(old, self._add(kind, self.spellings[old], thing))
            elif old not in self.spellings or isinstance(old, sp.Symbol) == (kind == "function"):
                raise TexError(f"{part} already has another meaning", tex, start)

    def assume(self, condition: Any) -> None:
        """Add conditions, in TeX or sympy, or a list of them. New symbols in them are real."""
        start = len(self.conditions)
        if isinstance(condition, str):
            self.conditions += self.links(condition, declaring=True) if condition else []
            self.entries.append(
                Entry("given", condition, places=range(start, len(self.conditions)))
            )
        elif isinstance(condition, Iterable):
            for each in condition:
                self.assume(each)
        elif condition is not None and condition is not True and condition is not sp.true:
            if not isinstance(condition, sp.logic.boolalg.Boolean):
                raise TypeError(f"expected a condition in TeX or sympy, got {condition!r}")
            self.conditions.append(self.own(condition))
            self.entries.append(Entry("given", "", value=condition, places=range(start, start + 1)))

    def own(self, formula: Any) -> Any:
        """Return a sympy formula, exact, once its new symbols and functions are declared."""
        formula = exact(formula)
        calls = {call.func for call in formula.atoms(sp.core.function.AppliedUndef)}
        for thing in sorted(formula.free_symbols | calls, key=str):
            if thing not in self.spellings and not isinstance(thing, sp.Dummy):
                self.adopt(thing)
        return formula

    def links(self, tex: str, *, declaring: bool = False) -> list[Any]:
        """Read a claim, and return one relation for each link of its chains."""
        new: dict[str, Any] = {}

        def declare(name: Name, token: Token) -> Any:
            spelled = reader.spelled(token).strip()
            after = tex[token.end_pos :].lstrip()
            if name in CONSTANTS and (name.base == "e") == after.startswith("^"):
                if name.base == "e" or not re.match(r"[<>]|\\[lg]eq?\b|\\in\b", after):
                    return None
            if tex[token.end_pos :].startswith(("(", r"\left(", "'")):
                reason = (
                    f"is {spelled} a function or a factor? Declare it first, as function or real"
                )
                raise TexError(reason, tex, token.start_pos or 0)
            if name_of(spelled) != name:
                raise TexError("declare this name first", tex, token.start_pos or 0)
            return new.setdefault(spelled, KINDS["real"](spelled))

        with reading(tex):
            reader = Formula(tex, self.names, declare if declaring else None)
            links = reader.links(parse(tex, self.names))
            for link in links:
                check_size(link)
        for spelled, symbol in new.items():
            self._add("real", spelled, symbol)
        return links

    def value(self, tex: str) -> Any:
        """Read one expression, as written."""
        with reading(tex):
            value = Formula(tex, self.names).value(parse(tex, self.names))
            check_size(value)
        return value

    def define(self, tex: str) -> Any:
        """Give the name on the left the meaning on the right, and return that as written."""
        found = pieces(tex)
        equals = next((i for i, p in enumerate(found) if p.text == "=" and _level(found, i)), None)
        if equals is None:
            raise TexError("a definition reads: name = formula", tex, 0)
        trial = self.copy()
        name, variables = trial._head([p for p in found[:equals] if p.text != "&"], tex)
        start = found[equals].end
        try:
            with reading(tex[start:]):
                tree = parse(tex[start:], trial.names)
                if not only(tree, "sum"):
                    raise TexError("define takes one formula; check the rest", tex[start:], 0)
            value = trial.value(tex[start:])
        except TexError as error:
            raise TexError(error.reason, tex, start + error.position) from None
        trial._bind(name, variables, value, Entry("define", tex, name))
        vars(self).update(vars(trial))
        return value

    def let(self, tex: str, value: Any) -> None:
        """Give a name, which may have arguments, to a sympy expression."""
        value = meaning(value)
        if isinstance(value, sp.Expr) and not value.is_Symbol:
            self.own(value)
        name, variables = self._head(pieces(tex), tex)
        if isinstance(value, sp.FunctionClass | sp.Lambda):
            self.names[name] = value
            return self.entries.append(Entry("define", tex, name, value))
        if value.is_Symbol and not variables and value not in self.spellings:
            self._add("integer" if value.is_integer else "real", tex, value)
        elif value != self.names.get(name) or variables:
            self._bind(name, variables, self.own(value), Entry("define", tex, name, value))
        return None

    def _head(self, found: list[Piece], tex: str) -> tuple[Name, list[Any]]:
        """Read ``f(x, y)`` or ``W``, and declare the arguments that are new."""
        if not found:
            raise TexError("the name is missing", tex, 0)
        opens = (i for i, p in enumerate(found) if p.text in ("(", "[") and _level(found, i))
        at = next(opens, len(found))
        if not at or (found[at:] and found[-1].text != {"(": ")", "[": "]"}[found[at].text]):
            raise TexError("expected a name, and perhaps its arguments", tex, found[0].start)
        name = _name(tex[found[0].start : found[at - 1].end], tex, found[0].start)
        variables = []
        for part, start in _between_commas(found[at + 1 : -1], tex) if found[at:] else []:
            symbol = self.names.get(_name(part, tex, start))
            if symbol is None:
                symbol = self._add("real", part, KINDS["real"](part))
            if not isinstance(symbol, sp.Symbol) or symbol in variables:
                raise TexError(f"{part} is not a free variable", tex, start)
            variables.append(symbol)
        return name, variables

    def _bind(self, name: Name, variables: list[Any], value: Any, entry: Entry) -> None:
        old = self.names.get(name)
        if old in self.spellings and name_of(self.spellings[old]) == name:
            others = [*self.conditions, *(v for v in self.names.values() if v is not old)]
            if isinstance(old, sp.Symbol) and not variables and old not in value.free_symbols:
                if old.is_integer and not Evaluation()(value, {}).is_integer:
                    raise TexError(f"{old} is an integer; give it its value by given", entry.tex, 0)
                self.conditions += assumptions(old)
                self._replace(old, value)
            elif any(isinstance(each, sp.Basic) and each.has(old) for each in (value, *others)):
                raise TexError(f"{self.spellings[old]} is already in use", entry.tex, 0)
        self.names[name] = sp.Lambda(tuple(variables), value) if variables else value
        self.entries.append(entry)

    def _replace(self, old: Any, value: Any) -> None:
        """Give a free symbol a value, in all that was said of it before."""

        def replaced(node: Any) -> Any:
            if not isinstance(node, sp.Basic) or old not in node.free_symbols:
                return node
            if isinstance(node, sp.Lambda):
                return sp.Lambda(node.variables, replaced(node.expr))
            if node.is_Relational:
                return relation(replaced(node.lhs), node.rel_op, replaced(node.rhs))
            if isinstance(node, sp.Expr):
                return Named(node, At(node, sp.Tuple(old), sp.Tuple(value)))
            return node.func(*map(replaced, node.args))

        self.conditions = [replaced(each) for each in self.conditions]
        self.names = {name: replaced(each) for name, each in self.names.items()}

    def tex(self, formula: Any, *, as_read: bool = False) -> str:
        """Typeset a formula with the names as they were declared."""
        names = {x: tex for x, tex in self.spellings.items() if isinstance(x, sp.Symbol)}
        return sp.latex(formula, symbol_names=names, order="none" if as_read else None)


def _level(found: list[Piece], at: int) -> bool:
    """Say whether a piece stands outside all braces."""
    return not sum((piece.text == "{") - (piece.text == "}") for piece in found[:at])


def _between_commas(found: list[Piece], tex: str) -> list[tuple[str, int]]:
    cuts = [i for i, piece in enumerate(found) if piece.text in ",;" and _level(found, i)]
    runs = [found[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(found)], strict=True)]
    if not all(runs):
        raise TexError(
            "expected names, with commas between them", tex, found[0].start if found else 0
        )
    return [(tex[run[0].start : run[-1].end], run[0].start) for run in runs]


def _name(part: str, tex: str, start: int) -> Name:
    try:
        return name_of(part)
    except TexError as error:
        raise TexError(error.reason, tex, start + error.position) from None
