"""The names and conditions of one derivation, as its statements build them up."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Self

import sympy as sp

from stepcheck.context.laws import assumptions
from stepcheck.derivation.claim_words import TEX_SIGNS
from stepcheck.derivation.new_names import NewNames, labeled
from stepcheck.formulas.binders import Random
from stepcheck.formulas.claims import (
    TRUE,
    Claim,
    Shape,
    conjuncts,
    from_sympy,
    has_binder,
    related,
)
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import At, Named, Term, check_size, exact
from stepcheck.tex import reading
from stepcheck.tex.chances import unaveraged, with_randomness
from stepcheck.tex.claims import ClaimReader
from stepcheck.tex.dependence import guarded
from stepcheck.tex.grammar import parse
from stepcheck.tex.names import Name, is_sequence, name_of
from stepcheck.tex.pieces import Piece, TexError, pieces
from stepcheck.tex.reading import Meaning, Node, Scope
from stepcheck.tex.rows import punctuated

KINDS: dict[str, Any] = {
    "real": lambda name: sp.Symbol(name, real=True),
    "integer": lambda name: sp.Symbol(name, integer=True),
    "function": sp.Function,
    "sequence": lambda name: sp.Function(name, subscripted=True),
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
    #: Whether it declares an argument of the definition that follows.
    argument: bool = False


@dataclass(frozen=True)
class Lemma:
    """A check that later ones may use, once it is proved."""

    links: tuple[Claim, ...]
    #: What its proof gives them. It is empty until then.
    gives: list[Claim] = field(default_factory=list)


class Declarations(Scope):
    """Reads statements in order. Each method takes TeX, and raises `TexError` if it can't."""

    def __init__(self) -> None:
        super().__init__()
        #: The TeX of each free symbol and function.
        self.spellings: dict[Any, str] = {}
        self.entries: list[Entry] = []
        self.lemmas: list[Lemma] = []
        #: Sentences on what was assumed in reading the latest formula.
        self.notes: list[str] = []
        #: Those on earlier statements, each with the symbols that it bears on.
        self.earlier_notes: list[tuple[str, set[sp.Symbol]]] = []
        #: The names that stand without a raised letter somewhere in the text, even further on.
        self.alone: set[Name] = set()

    __eq__, __hash__, __repr__ = object.__eq__, object.__hash__, object.__repr__

    def proved(self) -> list[Claim]:
        """Return what the checks so far have established."""
        return [claim for lemma in self.lemmas for claim in lemma.gives]

    def notes_on(self, links: list[Claim]) -> list[str]:
        """Return what was assumed in reading the latest claim, and the statements that it uses."""
        near = [*links, *related(links, self.conditions)]
        symbols = set().union(*(each.free_symbols for each in near))
        earlier = (note for note, own in self.earlier_notes if own & symbols or not own)
        return list(dict.fromkeys([*earlier, *self.notes]))

    def copy(self) -> Self:
        other = type(self)()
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
        for sign in assumptions(thing) if isinstance(thing, sp.Symbol) else []:
            self.entries.append(Entry("given", f"{tex} {TEX_SIGNS[sign.rel_op]} 0", name_of(tex)))
        return thing

    def declare(self, kind: str, tex: str) -> None:
        """Declare names, between commas, as "real", "integer", "function" or "sequence"."""
        for part, start in listed_names(punctuated(pieces(tex), tex, _words(tex)), tex):
            name = name_at(part, tex, start)
            thing, old = KINDS[kind](part), self.names.get(name)
            if name in self.arguments:
                self.arguments.remove(name)
                self.entries.append(Entry("real", self.spellings[old], name))
            if old is None:
                self._add(kind, part, thing)
            elif kind == "integer" and old in self.spellings and isinstance(old, sp.Symbol):
                if not old.is_integer:
                    self._replace(old, self._add(kind, self.spellings[old], thing))
            elif old not in self.spellings or _sort(old) != _sort(thing):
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
            self.conditions.append(from_sympy(self.own(condition)))
            self.entries.append(Entry("given", "", value=condition, places=range(start, start + 1)))
        used = set().union(*(each.free_symbols for each in self.conditions[start:]))
        self.arguments = {name for name in self.arguments if self.names[name] not in used}
        self.earlier_notes += [(note, used) for note in self.notes if isinstance(condition, str)]

    def own(self, formula: Any) -> Any:
        """Return a sympy formula, exact, once its new symbols and functions are declared."""
        formula = exact(formula)
        calls = {call.func for call in formula.atoms(sp.core.function.AppliedUndef)}
        for thing in sorted(formula.free_symbols | calls, key=str):
            if thing not in self.spellings and not isinstance(thing, sp.Dummy):
                self.adopt(thing)
        return formula

    @contextmanager
    def _reading(
        self, tex: str, start: int = 0, *, declaring: bool = False
    ) -> Iterator[tuple[ClaimReader, Node]]:
        """Yield a reader and the tree of ``tex`` from ``start`` on. Then declare its new names."""
        part, trial = tex[start:], self.copy()
        try:
            with reading(part):
                labels = labeled(part, {*self.names}, self.alone) if declaring else []
                for label in labels:
                    trial._add("real", label, KINDS["real"](label))
                reader = ClaimReader(part, trial)
                reader.notes += [f"{label} is one name, and no power." for label in labels]
                tree = parse(part, trial.names | with_randomness(trial.names), reader.notes)
                reader.declare = new = NewNames(reader, tree) if declaring else None
                yield reader, tree
        except TexError as error:
            raise type(error)(error.reason, tex, start + error.position) from None
        vars(self).update(vars(trial), notes=list(dict.fromkeys(reader.notes)))
        for spelled, symbol in new.symbols.items() if new else ():
            self._add("integer" if symbol.is_integer else "real", spelled, symbol)

    def links(self, tex: str, *, declaring: bool = False) -> list[Claim]:
        """Read a claim, and return one claim for each link of its chains."""
        with self._reading(tex, declaring=declaring) as (reader, tree):
            links = reader.links(tree)
            for term in (term for link in links for term in link.terms()):
                check_size(term)
                for name in unaveraged(term):
                    reason = rf"{name.name} is random; put it inside E[...], P(...) or \text{{Var}}"
                    raise TexError(reason, tex, max(tex.find(name.name), 0))
            conditions = [*self.conditions, *(links if declaring else ())]
            guard = guarded(reader.scope, reader.names, reader.notes).supposing(conditions)
            for link in links:
                guard.whole(link)
        return [link for link in links if link != TRUE] or links[:1]

    def value(self, tex: str) -> Term:
        """Read one expression, as written."""
        with self._reading(tex) as (reader, tree):
            check_size(value := reader.value(tree))
            guarded(reader.scope, reader.names, reader.notes).term(value)
        return value

    def _replace(self, old: Any, value: Any) -> None:
        """Give a free symbol a value, in all that was said of it before."""

        def replaced(node: Any) -> Any:
            if not isinstance(node, sp.Basic) or old not in node.free_symbols:
                return node
            if isinstance(node, sp.Lambda):
                return sp.Lambda(node.variables, replaced(node.expr))
            if isinstance(node, Random):
                parameters = map(replaced, node.parameters)
                return Random.of(node.name, node.law, *parameters, functions=node.functions)
            return Named(node, At(node, sp.Tuple(old), sp.Tuple(value)))

        if any(
            isinstance(c, Shape) and not c.over and c.variable == old
            for c in conjuncts(*self.conditions)
        ):
            raise TexError(
                f"{old} is the variable of a shape; give that shape its range", str(old), 0
            )
        self.conditions = [
            put(each, {old: value}) if has_binder(each) else each.mapped(replaced)
            for each in self.conditions
        ]
        self.names = {name: replaced(each) for name, each in self.names.items()}
        self.lemmas = [x for x in self.lemmas if all(old not in c.free_symbols for c in x.links)]


def outside_braces(found: list[Piece], at: int) -> bool:
    """Say whether a piece stands outside all braces."""
    return not sum((piece.text == "{") - (piece.text == "}") for piece in found[:at])


def _words(tex: str) -> set[str]:
    """Return the words of a declaration, which are names whatever they mean in English."""
    return {*re.findall("[a-zA-Z]+", tex)} - {"and"}


def _sort(meaning: Meaning) -> tuple[bool, bool]:
    return isinstance(meaning, sp.Symbol), is_sequence(meaning)


def between_commas(found: list[Piece], tex: str) -> list[list[Piece]]:
    """Cut pieces at the commas that stand outside all brackets."""
    depths = accumulate((p.text in ("{", "(", "[")) - (p.text in ("}", ")", "]")) for p in found)
    cuts = [
        i for i, depth in enumerate(depths) if found[i].text in (",", ";", r"\land") and not depth
    ]
    runs = [found[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(found)], strict=True)]
    if not all(runs):
        raise TexError(
            "expected names, with commas between them", tex, found[0].start if found else 0
        )
    return runs


def listed_names(found: list[Piece], tex: str) -> list[tuple[str, int]]:
    return [(tex[run[0].start : run[-1].end], run[0].start) for run in between_commas(found, tex)]


def name_at(part: str, tex: str, start: int) -> Name:
    try:
        return name_of(part)
    except TexError as error:
        raise TexError(error.reason, tex, start + error.position) from None
