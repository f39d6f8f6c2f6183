"""A derivation as text: statements that each start with a keyword."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from stepcheck.decide.turns import Contradiction
from stepcheck.derivation.notation import KINDS, Lemma, Notation
from stepcheck.derivation.steps import Step, checked
from stepcheck.tex.pieces import TexError

#: The most characters and statements in a derivation.
LONGEST_TEXT, MOST_STATEMENTS = 200_000, 1000
TEMPLATE = r"""% The mean time in an M/D/1 queue. A comment starts with a percent sign.
% "given" states conditions, and declares their symbols as real numbers.
given \mu > 0, 0 < \rho < 1

% Declare other names with "real x, y", "integer n" or "function F, f".
% "define" gives a name a meaning.
define W = \frac{\rho}{2\mu(1 - \rho)} + \frac{1}{\mu}

% "check" decides a claim, or each link of a chain. It may hold a pasted align.
check \frac{\partial W}{\partial \rho} = \frac{1}{2\mu(1 - \rho)^2} > 0
check \begin{align}
  W &= \frac{2 - \rho}{2\mu(1 - \rho)} \\
    &< \frac{1}{\mu(1 - \rho)}.
\end{align}
"""
_KEYWORD = re.compile(
    r"^[^\S\n]*(given|define|check|real|integer|function|sequence|random|begin|end)(?::|\b)(?!_)",
    re.M | re.I,
)
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a\0]")


class ScriptError(ValueError):
    """A derivation can't be read. Lines and columns count from 1."""

    def __init__(self, reason: str, line: int, column: int = 1, pointer: str = "") -> None:
        super().__init__(reason, line, column, pointer)
        self.reason, self.line, self.column, self.pointer = reason, line, column, pointer

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.reason}\n{self.pointer}".rstrip()


@dataclass(frozen=True)
class Statement:
    """One statement, read."""

    line: int
    keyword: str
    #: What follows the keyword, without comments, on one line.
    tex: str
    #: The relations of a ``check`` or a ``given``, or the formula of a ``define``, as written.
    read: tuple[Any, ...]
    #: The conditions in force, this statement's own included.
    given: tuple[Any, ...]
    #: The names and conditions as they stand after this statement.
    notation: Notation = field(repr=False, compare=False)

    def check(self, time_limit: float, early: Callable[[Step], Any] | None = None) -> Step:
        """Decide a ``check``. See `checked` for ``early``."""
        try:
            *earlier, own = self.notation.lemmas
            lemmas = [claim for lemma in earlier for claim in lemma.gives]
            step = checked(list(self.read), list(self.given), time_limit, early, lemmas)
        except Contradiction as error:
            raise ScriptError(f"before this check, {error}", self.line) from None
        own.gives[:] = step.lemmas
        return step


def read_script(text: str, notation: Notation | None = None) -> list[Statement]:
    """Read a whole derivation into ``notation``, or raise `ScriptError`. Nothing is decided yet."""
    if len(text) > LONGEST_TEXT:
        raise ScriptError(f"a derivation may have at most {LONGEST_TEXT:,} characters", 1)
    text = _INVISIBLE.sub(" ", re.sub("\r\n?|[\x85\u2028\u2029]", "\n", text.lstrip("\ufeff")))
    text = _COMMENT.sub(r"\1", text)
    notation, statements = notation or Notation(), []
    blocks: list[tuple[Notation, int]] = []
    for keyword, start, end in _spans(text):
        tex, before = text[start:end].rstrip(), len(notation.conditions)
        try:
            read: list[Any] = []
            if keyword in ("begin", "end"):
                _block(keyword, tex, start, notation, blocks)
            elif not tex:
                raise TexError(f"nothing follows {keyword}", tex, 0)
            elif keyword in KINDS:
                notation.declare(keyword, tex)
            elif keyword == "given":
                notation.assume(tex)
                read = notation.conditions[before:]
            elif keyword == "random":
                read = notation.random(tex)
            elif keyword == "define":
                read = [notation.define(tex)]
            else:
                read = notation.links(tex)
                notation.lemmas.append(Lemma(tuple(read)))
        except TexError as error:
            raise _error(error.reason, text, start + error.position) from None
        line, given = text.count("\n", 0, start) + 1, tuple(notation.conditions)
        tex = " ".join(tex.split())
        statements.append(Statement(line, keyword, tex, tuple(read), given, notation.copy()))
    if blocks:
        raise _error("this begin has no end", text, blocks[-1][1] - len("begin"))
    return statements


def _block(
    keyword: str, tex: str, start: int, notation: Notation, blocks: list[tuple[Notation, int]]
) -> None:
    """Open a block, or close one and forget all that was said in it."""
    if tex:
        reason = rf"{keyword} stands alone on its line; TeX's is \{keyword}"
        raise TexError(reason, tex, len(tex) - len(tex.lstrip()))
    if keyword == "begin":
        blocks.append((notation.copy(), start))
    elif blocks:
        vars(notation).update(vars(blocks.pop()[0]))
    else:
        raise TexError("this end has no begin", tex, -len("end"))


def _spans(text: str) -> Iterator[tuple[str, int, int]]:
    """Yield each keyword, with the start and the end of what follows it."""
    found = list(_KEYWORD.finditer(text))
    if stray := re.search(r"\S", text[: found[0].start() if found else None]):
        reason = f"a statement starts with given, define, check, {', '.join(KINDS)} or random"
        raise _error(reason, text, stray.start())
    if found[MOST_STATEMENTS:]:
        reason = f"a derivation may have at most {MOST_STATEMENTS} statements"
        raise _error(reason, text, found[MOST_STATEMENTS].start(1))
    for match, following in zip(found, [*found[1:], None], strict=False):
        yield match[1].lower(), match.end(), following.start() if following else len(text)


def _error(reason: str, text: str, position: int) -> ScriptError:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return ScriptError(reason, line, column, TexError(reason, text, position).pointer())
