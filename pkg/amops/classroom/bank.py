"""The problems that end each chapter, with their numbers, solutions and marking schemes.

They are in ``problems/*.yaml``, whose format the manual describes. Papers that were handed out
depend on each problem's number, ranges and requirement, so those never change.
"""

import functools
import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from amops.classroom.draws import draw

Value = float | str
#: From routine to hard. A project is not set in exams.
KINDS = ("computation", "derivation", "decision")
_FUNCTIONS = ("ceil", "exp", "floor", "log", "pi", "sqrt")
_SLOT = re.compile(r"@(!?)([A-Za-z][A-Za-z0-9]*)")
_STEP = re.compile(r"^\((\w)\) \[(\d+)\] (.*)", re.MULTILINE)
_ONE_UNIT = re.compile(r"((?<![\d./-])1[}$]* (?:dollar|pound|hour|day|week|month|year|unit))s\b")
_MOST_TRIES = 20_000


@dataclass(frozen=True)
class Part:
    """One lettered question, and the steps of its solution, each with its points."""

    letter: str
    question: str
    steps: list[tuple[int, str]]

    @property
    def points(self) -> int:
        """What a whole answer earns."""
        return sum(points for points, _ in self.steps)


@dataclass(frozen=True)
class Problem:
    """A problem whose text still has slots: ``@name`` for a value, and ``@!name`` for an answer."""

    chapter: int
    number: int
    title: str
    kind: str
    text: str
    solution: str
    #: Each drawn number's (least, greatest, step).
    ranges: Mapping[str, tuple[float, float, float]] = field(default_factory=dict)
    #: Python that computes the other values, and a condition that a fair draw meets.
    values: str = ""
    require: str = "True"
    #: The declarations and definitions under which each display of the solution is proved.
    model: str = ""
    #: The edition of the bank that added it.
    edition: int = 1

    @property
    def label(self) -> str:
        """Its number in the book, as in 10.2."""
        return f"{self.chapter}.{self.number}"

    @property
    def name(self) -> str:
        """What the book calls it."""
        return f"{'Project' if self.kind == 'project' else 'Problem'} {self.label}"

    @property
    def answers(self) -> set[str]:
        """The names of the values that the student must find."""
        return {name for is_answer, name in _SLOT.findall(self.solution) if is_answer}

    def draws(self, key: str) -> Iterator["Posed"]:
        """Yield the fair draws under a key, in an order that never changes."""
        functions = {name: getattr(math, name) for name in _FUNCTIONS}
        code = compile(f"{self.values}\nfair = {self.require}", self.label, "exec")
        for attempt in range(_MOST_TRIES):
            numbers = vars(draw(f"problem {self.label}", str(attempt), key, ranges=self.ranges))
            scope = functions | numbers
            exec(code, scope)
            if scope["fair"]:
                yield Posed(self, numbers, scope)

    def in_book(self) -> "Posed":
        """Return it with the numbers that its page shows."""
        return next(self.draws("the book"))


@dataclass(frozen=True)
class Posed:
    """A problem with its numbers drawn. Its texts are Markdown with TeX."""

    problem: Problem
    numbers: Mapping[str, float]
    values: Mapping[str, Value]

    @property
    def opening(self) -> str:
        """What comes before the lettered questions."""
        return self._paragraphs(self.problem.text)[0]

    @property
    def parts(self) -> list[Part]:
        """The lettered questions."""
        steps = _STEP.findall("\n".join(self._paragraphs(self.problem.solution)))
        return [
            Part(text[1], text[4:], [(int(n), words) for at, n, words in steps if at == text[1]])
            for text in self._paragraphs(self.problem.text)[1:]
        ]

    @property
    def points(self) -> int:
        """What a whole answer earns."""
        return sum(part.points for part in self.parts)

    def _paragraphs(self, text: str) -> list[str]:
        """Fill the slots, and start a paragraph at each line that is not indented."""

        def filled(slot: re.Match[str]) -> str:
            value = self.values[slot[2]]
            if isinstance(value, str):
                return f"**{value}**" if slot[1] else value
            number = rf"\mathbf{{{rounded(value)}}}" if slot[1] else rounded(value)
            in_formula = len(re.findall(r"\$+", text[: slot.start()])) % 2
            return f"${number}$" if not in_formula and (slot[1] or value < 0) else number

        paragraphs = re.split(r"\n(?=\S)", _SLOT.sub(filled, text))
        return [_ONE_UNIT.sub(r"\1", " ".join(each.split())) for each in paragraphs]


@dataclass(frozen=True)
class Chapter:
    """A chapter's problems. Its number is fixed for good."""

    number: int
    #: Its notebook within ``book``, without the suffix.
    page: str
    #: The notation that all its problems share.
    setting: str
    #: Its lines of an exam's formula sheet.
    formulas: list[str]
    problems: list[Problem]


@functools.cache
def chapters() -> dict[int, Chapter]:
    """Return the bank, by chapter, in order."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = Path(__file__).with_name("problems").glob("*.yaml")
    entries = itertools.chain(*(yaml.load(path.read_bytes(), loader) for path in files))
    return {
        entry["chapter"]: Chapter(
            entry["chapter"],
            entry["page"],
            entry.get("setting", ""),
            entry["formulas"],
            [Problem(entry["chapter"], **fields) for fields in entry["problems"]],
        )
        for entry in sorted(entries, key=lambda entry: entry["chapter"])
    }


def rounded(value: float) -> str:
    """Write a number with four figures, or with all its whole part, and with no exponent.

    >>> rounded(2 / 3), rounded(12345.6), rounded(0.00002), rounded(40.0)
    ('0.6667', '12346', '0.00002', '40')
    """
    if abs(value) < 1e-9:
        return "0"
    places = max(0, 3 - math.floor(math.log10(abs(value))))
    # The nudge settles a tie in the same way whatever the last bit of a logarithm is.
    text = f"{value * (1 + 1e-12):.{places}f}"
    return text.rstrip("0").removesuffix(".") if places else text
