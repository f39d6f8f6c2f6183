"""A notation and its steps as a derivation's text, which is read back to see that it agrees."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from textwrap import dedent, indent
from typing import Any

import sympy as sp
from lark import Token
from sympy.core.function import UndefinedFunction

from stepcheck.context.laws import assumptions
from stepcheck.derivation.answers import Question, sides
from stepcheck.derivation.claim_words import TEX_SIGNS
from stepcheck.derivation.declarations import KINDS, Entry
from stepcheck.derivation.likeness import Likeness, is_plain, near_to
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import ScriptError, read_script
from stepcheck.derivation.writing import Unwritable, Writer
from stepcheck.formulas.claims import from_sympy
from stepcheck.tex.grammar import parse
from stepcheck.tex.names import Name, name_of
from stepcheck.tex.pieces import TexError

_WIDTH = 72


@dataclass(frozen=True)
class Line:
    """A statement of the text."""

    keyword: str
    tex: str
    #: Whether it only declares a name or its sign, and so may share a line with its like.
    short: bool = False


def steps_as_text(steps: Sequence[tuple[Notation, Any, str]]) -> str:
    """Write steps, with all that they rest on and no more. Or raise `Unwritable`.

    A step is a notation, a claim in TeX or sympy, and a comment.
    """
    whole = any(_is_whole(notation, claim) for notation, claim, _ in steps)
    sources = [_Source(notation, whole) for notation, _, _ in steps]
    claims = [source.claim(step[1]) for source, step in zip(sources, steps, strict=True)]
    needed: set[int] = set()
    for source, (_, tex, links) in zip(sources, claims, strict=True):
        needed |= source.needs(tex, links)
    paths = []
    for source, (before, tex, _), step in zip(sources, claims, steps, strict=True):
        comment = [Line("%", " ".join(step[2].split()))] * bool(step[2])
        paths.append((_once([*source.lines(needed), *before]), [*comment, Line("check", tex)]))
    text = _laid_out(paths)
    checks = [each for each in _read(text, Notation()) if each.keyword == "check"]
    if len(checks) != len(steps):
        raise Unwritable("a line of a formula starts with a keyword")
    for source, (_, _, links), check in zip(sources, claims, checks, strict=True):
        source.compare(links, check.notation, check.read)
    return text


def question_as_text(question: Question, answer: str) -> str:
    """Write a question's notation. Raise `Unwritable` if its answer needs what can't be written.

    A reader may answer in any of the names, so the others are there too, if they can be.
    """
    source = _Source(question.notation, _is_whole(question.notation))
    # In "q = ...", the name on the left need not be declared.
    right = sides(answer)[1]
    formulas = [each for each in (question.subject, question.answer) if each is not None]
    needed = source.needs(answer if formulas[1:] else right, formulas)
    everything = set(needed)
    for entry in question.notation.entries:
        with suppress(Unwritable):
            everything |= set() if id(entry) in everything else source.closure([entry], set())

    def written(entries: set[int]) -> str:
        text = _laid_out([(source.lines(entries), [])])
        _read(text, other := Notation())
        try:
            read = Question(other, answer)
        except TexError as error:
            raise Unwritable(f"the answer does not read back: {error}") from None
        source.compare(formulas, other, [x for x in (read.subject, read.answer) if x is not None])
        return text

    with suppress(Unwritable):
        return written(everything)
    return written(needed)


def _is_whole(notation: Notation, claim: object = None) -> bool:
    """Say whether a claim or its notation has a range, whose variables are the undeclared names."""
    links = notation.copy().links(claim) if isinstance(claim, str) else []
    terms = (each for each in notation.names.values() if isinstance(each, sp.Basic))
    return not all(map(is_plain, (*links, *notation.conditions, *terms)))


class _Source:
    """One notation, on its way into text."""

    def __init__(self, notation: Notation, whole: bool) -> None:
        self.notation, self.write = notation, Writer(notation)
        #: Where the text has ranges, an argument is left for its definition to declare.
        self._declaring: dict[int, Entry] = {}
        for at, entry in enumerate(notation.entries if whole else []):
            if entry.argument:
                self._declaring[id(entry)] = next(
                    e for e in notation.entries[at:] if e.keyword == "define"
                )
        self._lines: dict[int, list[Line]] = {}
        self._used: dict[Line, set[Name]] = {}

    def claim(self, claim: Any) -> tuple[list[Line], str, list[Any]]:
        """Return the declarations that a claim needs, its TeX, and its links."""
        if isinstance(claim, str):
            return [], claim, self.notation.links(claim)
        tex, before = self._written(claim)
        return before, tex, list(map(from_sympy, sp.And.make_args(claim)))

    def needs(self, tex: str, links: list[Any]) -> set[int]:
        """Return the ids of the entries that a claim rests on."""
        near = near_to(links, self.notation.conditions)
        given = self.notation.conditions
        entries = [e for e in self.notation.entries if any(given[i] in near for i in e.places)]
        return self.closure(entries, self._names(tex))

    def closure(self, entries: list[Entry], names: set[Name]) -> set[int]:
        """Return the ids of these entries, of those about these names, and of all that they use."""
        found: set[int] = set()
        while True:
            for entry in [*entries, *(self._declaring.get(id(each), each) for each in entries)]:
                found.add(id(entry))
                names = names.union(*map(self._names_in, self._entry(entry)))
            entries = [e for e in self.notation.entries if e.name in names and id(e) not in found]
            if not entries:
                return found

    def lines(self, needed: set[int]) -> list[Line]:
        """Return the statements of some entries."""
        entries = (entry for entry in self.notation.entries if id(entry) in needed)
        return _once(line for entry in entries for line in self._entry(entry))

    def compare(self, links: list[Any], other: Notation, read: Sequence[Any]) -> None:
        """Raise unless a claim, and the conditions on it, mean the same in the other notation."""
        Likeness(self.notation, self.write.spellings, other).require(links, list(read))

    def _names_in(self, line: Line) -> set[Name]:
        if line not in self._used:
            declares = line.keyword in KINDS
            self._used[line] = {name_of(line.tex)} if declares else self._names(line.tex)
        return self._used[line]

    def _names(self, tex: str) -> set[Name]:
        known = self.write.taken
        try:
            tex = (
                tex
                if r"\forall" in tex or r"\exists" in tex
                else re.sub(r":(?!=)|\\sim\b", "=", tex)
            )
            tokens = parse(tex, dict.fromkeys(known) | self.notation.names).scan_values(
                lambda t: isinstance(t, Token)
            )
        except TexError:  # a later name has made it ambiguous
            return set(known)
        names = {token.value for token in tokens if token.type == "NAME"}
        counted = {name.base for name in names if name.below and not name.below[0].isdigit()}
        # Under a short sum, x_i stands for x_1, x_2 and so on.
        listed = (n for n in known if n.base in counted and "".join(n.below).isdigit())
        return names.union(listed) if r"\sum" in tex or r"\prod" in tex else names

    def _entry(self, entry: Entry) -> list[Line]:
        if id(entry) not in self._lines:
            self._lines[id(entry)] = self._statements(entry)
        return self._lines[id(entry)]

    def _statements(self, entry: Entry) -> list[Line]:
        head, value = entry.tex, entry.value
        if id(entry) in self._declaring:
            return []
        if value is None:
            short = entry.keyword not in ("define", "random") and entry.name is not None
            return [Line(entry.keyword, head, short)] if head else []
        if isinstance(value, UndefinedFunction) and value not in self.write.spellings:
            self.write.spellings[value] = head.partition("(")[0]
        if isinstance(value, UndefinedFunction):
            if name_of(self.write.spellings[value]) == entry.name:
                return _declared(value, self.write.spellings[value])
        if isinstance(value, sp.FunctionClass):
            value = sp.Lambda(t := sp.Dummy("t", real=True), value(t))
        variables = value.variables if isinstance(value, sp.Lambda) else ()
        tex, before = self._written(value.expr if variables else value, variables)
        if variables:
            head = f"{head.partition('(')[0]}({', '.join(map(self.write.name, variables))})"
        return [*before, Line(entry.keyword, f"{head} = {tex}" if head else tex)]

    def _written(self, formula: Any, variables: Sequence[Any] = ()) -> tuple[str, list[Line]]:
        self.write.used = {}
        for variable in variables:
            self.write.name(variable)
        tex = self.write(formula)
        own = {entry.name for entry in self.notation.entries if id(entry) in self._declaring}
        used = (each for each in self.write.used.items() if name_of(each[1]) not in own)
        return tex, [line for each in used for line in _declared(*each)]


def _declared(thing: Any, tex: str) -> list[Line]:
    if not isinstance(thing, sp.Symbol):
        return [Line("function", tex, True)]
    signs = [Line("given", f"{tex} {TEX_SIGNS[s.rel_op]} 0", True) for s in assumptions(thing)]
    return [Line("integer" if thing.is_integer else "real", tex, True), *signs]


def _once(lines: Iterable[Line]) -> list[Line]:
    """Drop each declaration that was made before."""
    kept: list[Line] = []
    for line in lines:
        again = line.keyword in ("define", "random") and kept[-1:] == [line] and "," in line.tex
        kept += [] if again or (line.short and line in kept) else [line]
    return kept


def _laid_out(paths: list[tuple[list[Line], list[Line]]]) -> str:
    """Write steps, each after its own statements. What they don't share stands in a block."""
    parts: list[str] = []
    pending: list[Line] = []
    while paths:
        first = paths[0][0][:1]
        run = next(list(run) for _, run in groupby(paths, lambda path: path[0][:1]))
        if first and len(run) == len(paths):
            pending, paths = pending + first, [(lines[1:], step) for lines, step in paths]
            continue
        parts += ["\n".join(_text(pending))] * bool(pending)
        if first:
            parts.append(f"begin\n{indent(_laid_out(run), '  ')}end")
        else:
            parts += ["\n".join(_text(step)) for _, step in run if step]
        pending, paths = [], paths[len(run) :]
    return "\n\n".join(parts) + "\n"


def _text(lines: list[Line]) -> Iterator[str]:
    """Gather declarations before the conditions, so that a reader can drop any condition."""
    order = {"real": 0, "integer": 1, "function": 2, "given": 3}
    for _, group in groupby(lines, lambda line: line.keyword in order):
        last: Line | None = None
        texts: list[str] = []
        for line in sorted(group, key=lambda line: order.get(line.keyword, 0)):
            first, *rest = line.tex.strip().splitlines()
            joins = last and last.short and line.short and last.keyword == line.keyword
            if joins and len(texts[-1] + first) < _WIDTH:
                texts[-1] += f", {first}"
            else:
                more = indent(dedent("\n".join(rest)), "  ").splitlines()
                texts.append("\n".join([f"{line.keyword} {first}", *more]))
            last = line
        yield from texts


def _read(text: str, notation: Notation) -> list[Any]:
    try:
        return read_script(text, notation)
    except ScriptError as error:
        raise Unwritable(f"the text does not read back: {error}") from None
