"""What a document has said so far."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from stepcheck.documents.macros import Place
from stepcheck.documents.names import Names, spelling
from stepcheck.documents.tidying import TOKEN
from stepcheck.tex.names import Name

#: The most equations in force.
_MOST = 40
OPERATORS = re.compile(
    r"\\(?:partial|mathrm\{d\}|int|sum|prod|lim|arg|sup|inf)(?![a-zA-Z])|[|x]_|min_|'\s*(?:\(|\\left)"
)


@dataclass(frozen=True)
class Fact:
    """A definition, a law, an inequality or an assumed equation."""

    kind: Literal["define", "random", "given", "equation"]
    #: For a definition, only its right side.
    tex: str
    place: Place
    #: The names that it defines, or that an equation fixes.
    subjects: tuple[Name, ...] = ()
    arguments: tuple[Name, ...] = ()
    #: The paragraph or the section outside which it no longer holds.
    paragraph: int | None = None
    section: int | None = None
    #: Whether it solves earlier definitions for one of their symbols.
    inverse: bool = False

    @property
    def statement(self) -> tuple[str, str]:
        if self.kind != "define":
            return "random" if self.kind == "random" else "given", self.tex
        arguments = f"({', '.join(map(spelling, self.arguments))})" * bool(self.arguments)
        return "define", f"{spelling(self.subjects[0])}{arguments} = {self.tex}"


class Facts:
    """The facts in force, by name."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.definitions: dict[Name, list[Fact]] = {}
        self.conditions: dict[Name, dict[str, Fact]] = {}
        #: The section in which each condition was stated.
        self.said: dict[Fact, int] = {}
        self.equations: list[Fact] = []
        #: The latest equation between formulas, whether it was assumed or derived.
        self.latest: Fact | None = None
        #: The variables of a system whose solutions have been named so far.
        self.answered: set[Name] = set()
        #: The section in which each unmarked name was solved for. A later model may have its own q.
        self.plainly_solved: dict[Name, int] = {}
        #: What the author has declared in comments.
        self.declared: dict[Name, str] = {}
        #: The names of the definitions and equations so far.
        self.seen: set[Name] = set()
        #: The names of which something was said that we could not use.
        self.doubted: set[Name] = set()
        #: The formulas that names were given in steps that failed.
        self.slips: dict[Name, Fact] = {}
        self.paragraph = self.section = 0

    def holds(self, fact: Fact) -> bool:
        return fact.paragraph in (None, self.paragraph) and fact.section in (None, self.section)

    def add(self, fact: Fact) -> None:
        used = self.names.of(fact.tex)
        if fact.kind == "given":
            self.said[fact] = self.section
            for name in used:
                self.conditions.setdefault(name, {}).pop(fact.tex, None)
                self.conditions[name][fact.tex] = fact
            return
        self.seen |= {*used, *fact.subjects, *fact.arguments}
        if fact.kind == "equation":
            self.equations = [*filter(self.holds, self.equations), fact][-_MOST:]
            self.latest = fact
            return
        self.definitions.setdefault(fact.subjects[0], []).append(fact)
        if not fact.inverse and fact.paragraph is None:
            solved = (
                e for e in self.equations if e.subjects and all(map(self.definition, e.subjects))
            )
            gone = set(solved)
            self.equations = [each for each in self.equations if each not in gone]
            self.latest = None if self.latest in gone else self.latest

    def assume(self, equation: Fact, fresh: set[Name], varied: set[Name]) -> Fact:
        """Add an equation. It fixes its ``fresh`` and unsolved names, or else the ``varied``."""
        live = [each for each in self.equations if self.holds(each)]
        unsolved = {x for each in live for x in each.subjects if not self.definition(x)}
        marked = {x for x in fresh if x.above or x.below or x.base.endswith("}")}
        new = marked or fresh
        fixed = (new if len(new) < 4 else set()) | (self.names.of(equation.tex) & unsolved)
        fixed = fixed if marked or not varied else varied | (fixed - new)
        for name in fixed:
            self.definitions.pop(name, None)
        section = None if marked else self.section
        self.add(
            equation := replace(equation, subjects=tuple(sorted(fixed, key=str)), section=section)
        )
        return equation

    def fix(self, equation: Fact, name: Name) -> None:
        """Take an equation to fix a name, since the author solves it for that."""
        if name not in equation.subjects:
            self.equations[self.equations.index(equation)] = replace(equation, subjects=(name,))

    def retire(self, variable: Name) -> None:
        """Drop the equations whose variables all have their solutions under other names."""
        self.answered.add(variable)
        gone = [
            each for each in self.equations if each.subjects and {*each.subjects} <= self.answered
        ]
        self.equations = [each for each in self.equations if each not in gone]
        self.answered -= {x for each in gone for x in each.subjects}
        self.latest = None if gone else self.latest

    def definition(self, name: Name, *, inverse: bool = False) -> Fact | None:
        """Return a name's latest definition. That of k_t also gives one of k_{t+1}."""
        facts = reversed(self.definitions.get(name, []))
        found = next((f for f in facts if self.holds(f) and (inverse or not f.inverse)), None)
        shift = re.fullmatch(r"(.*,|)([a-z])([-+][0-9]+)", "".join(name.below))
        if found or not shift:
            return found
        base = replace(name, below=name.below[: -len(shift[3])])
        fact = self.definition(base)
        if not fact or fact.arguments or self._recurs(base, base, 0):
            return None
        return replace(fact, subjects=(name,), tex=_shifted(fact.tex, shift[2], int(shift[3])))

    def _recurs(self, name: Name, first: Name, depth: int) -> bool:
        fact = next(filter(self.holds, reversed(self.definitions.get(name, []))), None)
        used = self.names.of(fact.tex) if fact else set()
        kin = any(
            (each.base, each.above) == (first.base, first.above) and first.below[-1] in each.below
            for each in used
        )
        return depth > 4 or kin or any(self._recurs(each, first, depth + 1) for each in used)

    def reached(self, tex: str) -> set[Name]:
        """Return the names in a formula, and those in their definitions."""
        found: set[Name] = set()
        waiting = list(self.names.of(tex))
        while waiting and len(found) < 10 * _MOST:
            if (name := waiting.pop()) not in found:
                found.add(name)
                fact = self.definition(name)
                waiting += self.names.of(fact.tex) - {*fact.arguments} if fact else ()
        return found

    def resting_on(self, name: Name) -> set[Name]:
        """Return the other names whose definitions use a name."""
        found = {x: self.definition(x) for x in self.definitions.keys() - {name}}
        return {x for x, fact in found.items() if fact and name in self.names.of(fact.tex)}

    def fixing(self, names: set[Name]) -> list[Fact]:
        """Return the assumed equations that bear on some names."""
        found: list[Fact] = []
        live = [each for each in self.equations if self.holds(each)]
        for _ in range(2):
            for each in live:
                own = {*each.subjects} or (self.names.of(each.tex) if each in live[-2:] else set())
                if each not in found and own & names:
                    found.append(each)
                    names = names | {
                        x for x in self.names.of(each.tex) if any(x in e.subjects for e in live)
                    }
        return found[-6:]


def _shifted(tex: str, index: str, by: int) -> str:
    """Return a formula at another time."""

    def script(match: re.Match[str]) -> str:
        offset = int(match[2] or 0) + by
        return f"_{{{match[1] or ''}\0{f'{offset:+}' if offset else ''}}}"

    tex = re.sub(rf"_\s*{index}(?![a-zA-Z]{{9}})", f"_{{{index}}}", tex)
    tex = re.sub(
        rf"_\{{([^{{}}]*,)?\s*{index}\s*([-+][0-9]+)?\s*\}}",
        script,
        re.sub(r"([-+]) (?=[0-9]+\s*\})", r"\1", tex),
    )
    moved = (f"{{({index}{by:+})}}" if token == index else token for token in TOKEN.findall(tex))
    return "".join(moved).replace("\0", index)
