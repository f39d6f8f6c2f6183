"""A derivation as text: statements that each start with a keyword."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from stepcheck.decide.turns import Contradiction
from stepcheck.derivation.declarations import KINDS, Lemma
from stepcheck.derivation.keywords import STARTS, cleaned, spans
from stepcheck.derivation.new_names import alone
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.steps import Step, checked
from stepcheck.tex.pieces import TexError
from stepcheck.tex.reading import Undeclared

#: The most characters and statements in a derivation.
LONGEST_TEXT, MOST_STATEMENTS = 200_000, 1000
_MOST_ERRORS = 20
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


class ScriptError(ValueError):
    """A derivation can't be read. Lines and columns count from 1."""

    def __init__(self, reason: str, line: int, column: int = 1, pointer: str = "") -> None:
        super().__init__(reason, line, column, pointer)
        self.reason, self.line, self.column, self.pointer = reason, line, column, pointer
        #: The text's further errors.
        self.others: list[ScriptError] = []

    def __str__(self) -> str:
        own = f"line {self.line}, column {self.column}: {self.reason}\n{self.pointer}".rstrip()
        return "\n".join([own, *map(str, self.others)])


@dataclass(frozen=True)
class Statement:
    """One statement, read."""

    line: int
    keyword: str
    #: What follows the keyword, without comments, on one line.
    tex: str
    #: The claims of a ``check`` or a ``given``, or the terms that a name is given, as written.
    read: tuple[Any, ...]
    #: The names and conditions as they stand after this statement.
    notation: Notation = field(repr=False, compare=False)

    def check(self, time_limit: float, early: Callable[[Step], object] | None = None) -> Step:
        """Decide a ``check``, which later ones may then use. See `checked` for ``early``."""
        *earlier, own = self.notation.lemmas
        lemmas = [claim for lemma in earlier for claim in lemma.gives]
        try:
            step = checked(list(self.read), self.notation.conditions, time_limit, early, lemmas)
        except Contradiction as error:
            raise ScriptError(f"before this check, {error}", self.line) from None
        own.gives[:] = step.lemmas
        return step

    @property
    def notes(self) -> list[str]:
        """What was assumed in reading a ``check``, and the statements that it uses."""
        return self.notation.notes_on(list(self.read))


def read_script(text: str, notation: Notation | None = None) -> list[Statement]:
    """Read a whole derivation into ``notation``. Nothing is decided yet.

    Raises `ScriptError`, with all the errors that don't follow from an earlier one.
    """
    if len(text) > LONGEST_TEXT:
        raise ScriptError(f"a derivation may have at most {LONGEST_TEXT:,} characters", 1)
    text = cleaned(text)
    found = list(spans(text))
    if found[MOST_STATEMENTS:]:
        reason = f"a derivation may have at most {MOST_STATEMENTS} statements"
        raise _error(reason, text, found[MOST_STATEMENTS][1] - 1)
    notation, statements, errors = notation or Notation(), [], []
    notation.alone = set().union(*(alone(text[start:end]) for _, start, end, _ in found))
    blocks: list[tuple[Notation, int]] = []
    excused = ""  # the unread statements that may have declared names, and the names reported
    for keyword, start, end, misspelled in found:
        tex, read = text[start:end].rstrip(), []
        errors += [_error(misspelled.reason, text, misspelled.position)] if misspelled else []
        try:
            if keyword in ("begin", "end"):
                _block(keyword, tex, start, notation, blocks)
            elif keyword:
                read = read_statement(notation, keyword, tex)
        except TexError as error:
            name = error.reason.partition(" is not")[0] if isinstance(error, Undeclared) else ""
            if not (name and name in re.findall(rf"\\[a-zA-Z]+(?!\w)|{re.escape(name)}", excused)):
                stray = _without_keyword(notation, keyword, tex)
                reason = f"{STARTS}; or end the line before with a comma" if stray else error.reason
                errors.append(_error(reason, text, start + (stray or error.position)))
            excused += f" {name if keyword == 'check' else tex}"
        if errors[_MOST_ERRORS:]:
            break
        line = text.count("\n", 0, start) + 1
        statements.append(
            Statement(line, keyword, " ".join(tex.split()), (*read,), notation.copy())
        )
    else:
        errors += [
            _error("this begin has no end", text, at - len("begin")) for _, at in blocks[-1:]
        ]
    if errors:
        errors[0].others = errors[1:]
        raise errors[0]
    return statements


def read_statement(notation: Notation, keyword: str, tex: str) -> list[Any]:
    """Add a statement to a notation, and return its claims or terms. Or raise `TexError`."""
    before = len(notation.conditions)
    if not tex:
        raise TexError(f"nothing follows {keyword}", tex, 0)
    if keyword in KINDS:
        notation.declare(keyword, tex)
        return []
    if keyword == "given":
        notation.assume(tex)
        return notation.conditions[before:]
    if keyword == "check":
        links = notation.links(tex)
        notation.lemmas.append(Lemma(tuple(links)))
        return links
    return notation.random(tex) if keyword == "random" else [notation.define(tex)]


def _without_keyword(notation: Notation, keyword: str, tex: str) -> int:
    """Return the start of a line of an unread statement that looks like a statement of its own."""
    line = re.search(r"(?<![,&\\])\n\s*((?!\\(?:end|[lg]eq?|in|i[fm]\w+)\b)[\w\\(].*[=<>])", tex)
    if not line or r"\begin" in tex or keyword in ("begin", "end"):
        return 0
    try:
        read_statement(notation.copy(), keyword, tex[: line.start()])
    except TexError:
        return 0
    return line.start(1)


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


def _error(reason: str, text: str, position: int) -> ScriptError:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return ScriptError(reason, line, column, TexError(reason, text, position).pointer())
