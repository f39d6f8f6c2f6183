"""The names, conditions and definitions of one derivation, as its statements build them up."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import sympy as sp
from lark import Token

from stepcheck.context.laws import assumptions
from stepcheck.derivation.claim_words import TEX_SIGNS
from stepcheck.derivation.laws import FORMS, MOST_RANDOM, law_of
from stepcheck.formulas.binders import Density, Distribution, Random
from stepcheck.formulas.claims import (
    TRUE,
    Claim,
    Range,
    Shape,
    as_sympy,
    conjuncts,
    from_sympy,
    has_binder,
)
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.substitution import put
from stepcheck.formulas.terms import At, Named, Term, check_size, exact
from stepcheck.tex import is_opaque, meaning, reading
from stepcheck.tex.chances import unaveraged
from stepcheck.tex.claims import ClaimReader, best
from stepcheck.tex.grammar import parse
from stepcheck.tex.names import Name, is_sequence, name_of
from stepcheck.tex.pieces import Piece, TexError, pieces
from stepcheck.tex.ranges import INTEGERS, MOST_VARIABLES, bounding
from stepcheck.tex.reading import CONSTANTS, Meaning, Node, Scope, only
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


@dataclass(frozen=True)
class Lemma:
    """A check that later ones may use, once it is proved."""

    links: tuple[Claim, ...]
    #: What its proof gives them. It is empty until then.
    gives: list[Claim] = field(default_factory=list)


class Notation(Scope):
    """Reads statements in order. Each method takes TeX, and raises `TexError` if it can't."""

    def __init__(self) -> None:
        super().__init__()
        #: The TeX of each free symbol and function.
        self.spellings: dict[Any, str] = {}
        self.entries: list[Entry] = []
        self.lemmas: list[Lemma] = []
        #: Sentences on what was assumed in reading the latest formula.
        self.notes: list[str] = []

    __eq__, __hash__, __repr__ = object.__eq__, object.__hash__, object.__repr__

    def proved(self) -> list[Claim]:
        """Return what the checks so far have established."""
        return [claim for lemma in self.lemmas for claim in lemma.gives]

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
        for sign in assumptions(thing) if isinstance(thing, sp.Symbol) else []:
            self.entries.append(Entry("given", f"{tex} {TEX_SIGNS[sign.rel_op]} 0", name_of(tex)))
        return thing

    def declare(self, kind: str, tex: str) -> None:
        """Declare names, between commas, as "real", "integer", "function" or "sequence"."""
        for part, start in _between_commas(punctuated(pieces(tex), tex), tex):
            name = _name(part, tex, start)
            thing, old = KINDS[kind](part), self.names.get(name)
            self.arguments.discard(name)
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
        new: dict[str, sp.Symbol] = {}
        part = tex[start:]

        def declare(name: Name, token: Token) -> sp.Symbol | None:
            spelled = reader.spelled(token).strip()
            after = part[token.end_pos :].lstrip()
            if name in CONSTANTS and (name.base == "e") == after.startswith("^"):
                if name.base == "e" or not re.match(r"[<>]|\\[lg]eq?\b|\\in\b", after):
                    return None
            if part[token.end_pos :].startswith(("(", r"\left(", "'")):
                reason = f"is {spelled} a function or a factor? Declare it first"
                raise reader.refuse(f"{reason}, as function or real", token)
            if name_of(spelled) != name:
                raise reader.refuse("declare this name first", token)
            whole = reader.memberships(tree).get(name) == INTEGERS
            return new.setdefault(spelled, KINDS["integer" if whole else "real"](spelled))

        try:
            with reading(part):
                reader = ClaimReader(part, self, declare if declaring else None)
                tree = parse(part, self.names)
                yield reader, tree
        except TexError as error:
            raise TexError(error.reason, tex, start + error.position) from None
        self.notes = list(dict.fromkeys(reader.notes))
        for spelled, symbol in new.items():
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
        return [link for link in links if link != TRUE] or links[:1]

    def value(self, tex: str) -> Term:
        """Read one expression, as written."""
        with self._reading(tex) as (reader, tree):
            check_size(value := reader.value(tree))
        return value

    def define(self, tex: str) -> Term:
        """Give each name on the left its meaning, and return that as written, or a tuple."""
        found = pieces(tex)
        signs = (i for i, p in enumerate(found) if p.text in ("=", ":") and _level(found, i))
        if (at := next(signs, None)) is None:
            raise TexError("a definition reads: name = formula, or name : equations", tex, 0)
        trial, left = self.copy(), [p for p in found[:at] if p.text != "&"]
        if left[2:] and (left[0].text, left[-1].text) == ("(", ")"):
            left = left[1:-1]
        heads = (
            [trial._head(run, tex) for run in _runs(left, tex)] if left else [trial._head([], tex)]
        )
        own = {name_of(trial.spellings[x]) for _, xs in heads for x in xs if x in trial.spellings}
        arguments, trial.arguments = trial.arguments, trial.arguments - own
        if found[at].text == ":":
            spelled = [
                re.split(r"[(\[]|\\left", tex[run[0].start : run[-1].end])[0].strip()
                for run in _runs(left, tex)
            ]
            values = trial._solution(tex, found[at].end, heads, spelled)
        else:
            values = trial._formula(tex, found[at].end, len(heads))
        trial.arguments = arguments
        for (name, variables), value in zip(heads, values, strict=True):
            trial._bind(name, variables, value, Entry("define", tex, name))
        vars(self).update(vars(trial))
        return sp.Tuple(*values) if values[1:] else values[0]

    def _formula(self, tex: str, start: int, count: int) -> list[Term]:
        with self._reading(tex, start) as (reader, tree):
            if not only(tree, "sum"):
                raise reader.refuse("define takes one formula; check the rest", tree)
            if count == 1:
                check_size(value := reader.value(tree))
                return [value]
            if items := best(tree):
                head, *scripts = items[0].children
                over, objective = reader.optimum(head, scripts, items[1:])
            if not items or len(over.variables) != count:
                reason = (
                    r"several names need an \arg\max with as many variables, or : and equations"
                )
                raise reader.refuse(reason, tree)
            return [reader.chosen(head[1:], over, objective, head, i) for i in range(count)]

    def _solution(
        self, tex: str, start: int, heads: list[tuple[Name, list[sp.Symbol]]], spelled: list[str]
    ) -> list[Term]:
        """Read the equations whose only solution some names are."""
        if heads[MOST_VARIABLES:] or len(dict(heads)) < len(heads):
            raise TexError(f"define at most {MOST_VARIABLES} names at once, each once", tex, 0)
        unknowns = {}
        for (name, _), spelling in zip(heads, spelled, strict=True):
            old = self.names.get(name)
            unknowns[name] = old if isinstance(old, sp.Symbol) else KINDS["real"](spelling)
        trial = self.copy()
        trial.names |= unknowns
        with trial._reading(tex, start) as (reader, tree):
            reader.bound, reader.unknowns = dict(unknowns), dict(heads)
            variables, sets = tuple(unknowns.values()), reader.memberships(tree)
            reader.whole = {
                x for n, x in unknowns.items() if x.is_integer or sets.get(n) == INTEGERS
            }
            whole = tuple(x for x in variables if x in reader.whole)
            over = Range(variables, bounding(reader.links(tree)), whole)
            values = [
                reader.chosen("solution", over, sp.S.Zero, tree, i) for i in range(len(heads))
            ]
            check_size(values[0])
        self.notes = trial.notes
        return values

    def random(self, tex: str) -> list[Term]:
        r"""Read "D \sim U(a, b)", and return the names that it makes random."""
        found = punctuated(pieces(tex), tex)
        if not (at := next((i for i, piece in enumerate(found) if piece.text == r"\sim"), 0)):
            raise TexError(rf"write the name, \sim and a law; {FORMS}", tex, 0)
        law, count, before, bracket = law_of(found[at + 1 :], tex)
        names = _between_commas(found[:at], tex)
        functions = _between_commas(before, tex) if law == "any" else []
        trial = self.copy()
        start = bracket[0].start
        with trial._reading(tex, start, declaring=True) as (reader, tree):
            inside = only(tree, "bracket")
            parameters = reader.arguments(inside) if inside else []
            if len(parameters) != count or len(functions) not in (0, 2):
                raise reader.refuse(FORMS, tree)
            if any(map(unaveraged, parameters)):
                raise reader.refuse("a law's parameters can't be random", tree)
        if functions and names[1:]:
            raise TexError("give each name its own F and f", tex, names[1][1])
        labels = tuple(part for part, _ in functions)
        made = [Random.of(part, law, *parameters, functions=labels) for part, _ in names]
        t = sp.Dummy("t", real=True)
        meanings = [*made, *(sp.Lambda(t, each(t, made[0])) for each in (Distribution, Density))]
        for (part, place), value in zip([*names, *functions], meanings, strict=False):
            if (name := _name(part, tex, place)) in trial.names:
                raise TexError(f"{part} already has another meaning", tex, place)
            trial.names[name] = value
            trial.entries.append(Entry("random", tex, name))
        if sum(isinstance(each, Random) for each in trial.names.values()) > MOST_RANDOM:
            raise TexError(f"a derivation may have at most {MOST_RANDOM} random names", tex, 0)
        vars(self).update(vars(trial))
        return made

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
                self.arguments.add(name_of(part))
            if not isinstance(symbol, sp.Symbol) or symbol in variables:
                raise TexError(f"{part} is not a free variable", tex, start)
            variables.append(symbol)
        return name, variables

    def _bind(self, name: Name, variables: list[Any], value: Any, entry: Entry) -> None:
        old = self.names.get(name)
        if old in self.spellings and name_of(self.spellings[old]) == name:
            others = [*self.conditions, *(v for v in self.names.values() if v is not old)]
            if isinstance(old, sp.Symbol) and not variables and old not in value.free_symbols:
                if old.is_integer and (is_opaque(value) or not Evaluation()(value, {}).is_integer):
                    raise TexError(f"{old} is an integer; give it its value by given", entry.tex, 0)
                self.conditions += map(from_sympy, assumptions(old))
                self._replace(old, value)
            elif any(
                isinstance(each, sp.Basic | Claim) and each.has(old) for each in (value, *others)
            ):
                raise TexError(f"{self.spellings[old]} is already in use", entry.tex, 0)
        self.names[name] = sp.Lambda(tuple(variables), value) if variables else value
        self.arguments.discard(name)
        self.entries.append(entry)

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

    def tex(self, formula: Any, *, as_read: bool = False) -> str:
        """Typeset a formula with the names as they were declared."""
        names = {x: tex for x, tex in self.spellings.items() if isinstance(x, sp.Symbol)}
        formula = as_sympy(formula) if isinstance(formula, Claim) else formula
        return sp.latex(formula, symbol_names=names, order="none" if as_read else None)


def _level(found: list[Piece], at: int) -> bool:
    """Say whether a piece stands outside all braces."""
    return not sum((piece.text == "{") - (piece.text == "}") for piece in found[:at])


def _sort(meaning: Meaning) -> tuple[bool, bool]:
    return isinstance(meaning, sp.Symbol), is_sequence(meaning)


def _runs(found: list[Piece], tex: str) -> list[list[Piece]]:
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


def _between_commas(found: list[Piece], tex: str) -> list[tuple[str, int]]:
    return [(tex[run[0].start : run[-1].end], run[0].start) for run in _runs(found, tex)]


def _name(part: str, tex: str, start: int) -> Name:
    try:
        return name_of(part)
    except TexError as error:
        raise TexError(error.reason, tex, start + error.position) from None
