"""Reading a student's chain of equalities, in TeX or typed text, line by line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from stepcheck.derivation.comparing import names_in, signs
from stepcheck.derivation.notation import Notation
from stepcheck.formulas.terms import Term
from stepcheck.tex.names import name_of
from stepcheck.tex.pieces import TexError, pieces
from stepcheck.tex.typed import Typed

_MOST_LINES = 100
_LAYOUT = re.compile(
    r"\\(?:begin|end)\s*\{(?:align|aligned|equation|gather|gathered|split|multline|eqnarray)\*?\}"
    r"|\\(?:nonumber|notag)\b|(?<!\\)\\[][]|\$|```\w*"
    # A comment; but a percent sign straight after a digit is a percentage.
    r"|(?:(?<![0-9\\])%|#).*"
)
_NUMBERING = re.compile(r"^\s*(?:[0-9]{1,2}[.)](?!\s+[-+*/=])|(?i:step) [0-9]+[.:]?)\s+(?=.*=)")
_LEAD = re.compile(
    r"(?i)^(?:\s|&|\\implies|\\Rightarrow|=>|⇒|(?:check|so|hence|thus|then)\b[:,]?)+"
)
_TRAIL = re.compile(r"(?:[\s,.;]|\\q?quad\b)+$")
_ARROW = re.compile(r"\\(?:implies|iff|(?:Long)?(?:[Ll]eft)?[Rr]ightarrow)\b|=>|[⇒⇔]")
_OPEN_END = re.compile(r"(?:[-+*/=(]|\\cdot|\\times)\s*$")
_GOES_ON = re.compile(r"(?:\\q?quad|\{\}|\s)*(?:[-+*/)]|\\cdot|\\times)")
#: What Python makes of \frac, \beta and the like in a string that is not raw.
_ESCAPED = re.compile(r"[\a\b\f\v]|\t(?=imes|heta|au|ext|frac|ilde)|\r(?=ho|ight)")


@dataclass(frozen=True)
class Side:
    """One formula of a chain."""

    line: int
    #: As it was typed.
    text: str
    value: Term


@dataclass
class Run:
    """Formulas that are joined by equals signs."""

    #: Whether it goes on from the formula before it, rather than starting with its own left side.
    continues: bool
    sides: list[Side] = field(default_factory=list)


def read_chain(text: str, notation: Notation) -> tuple[list[Run], list[str]]:
    """Return the runs of a text, and a sentence on each part that can't be read.

    A line may start with "=", or hold a bare formula, or have a left side of its own. A new name
    on the left is an abbreviation if later lines use it, and otherwise names the result.
    """
    notation, runs, unread = notation.copy(), list[Run](), list[str]()
    rows = list(_rows(_ESCAPED.sub(lambda m: "\\" + "abtnvfr"[ord(m[0]) - 7], text)))
    if rows[_MOST_LINES:]:
        unread.append(f"Only the first {_MOST_LINES} lines were read.")
    for at, (line, row) in enumerate(rows[:_MOST_LINES]):
        try:
            typed = Typed(row, notation.names)
            with typed.errors():
                parts = _parts(typed.tex)
        except TexError as error:
            unread.append(f"Line {line} can't be read: {error.reason}.")
            continue
        head, later = parts[0][1].strip(), [row for _, row in rows[at + 1 : _MOST_LINES]]
        is_new = len(parts) > 1 and _is_new_name(head, notation)
        is_abbreviation = is_new and _abbreviates(head, parts[1][1], later, notation)
        run = Run(not is_abbreviation and (is_new or not head or len(parts) == 1))
        for start, tex in parts[bool(is_new or not head) :]:
            try:
                with typed.errors(start):
                    written = typed.source(start).partition("=")[0].strip()
                    run.sides.append(Side(line, written, notation.value(tex)))
            except TexError as error:
                unread.append(f"Line {line} can't be read: {error.reason}.\n{error.pointer()}")
        if is_abbreviation:  # its own run must not pass for the question's
            run.sides.insert(0, Side(line, head, notation.value(head)))
        runs += [run] * bool(run.sides)
    return runs, unread


def _rows(text: str) -> Iterator[tuple[int, str]]:
    """Yield each row with its line's number, joining the rows that a long formula is split over."""
    number, row = 0, ""
    lines = [_NUMBERING.sub("", _LAYOUT.sub(" ", line)) for line in text.splitlines()]
    # Line 1 is the first that holds anything, since a string of several lines starts with a break.
    first = next((at for at, line in enumerate(text.splitlines()) if line.strip()), 0)
    has_equals = any("=" in line for line in lines)
    for at, line in enumerate(lines[first:], 1):
        in_cases = "cases}" in line or row.count(r"\begin{") > row.count(r"\end{")
        for piece in [line] if in_cases else re.split(r"\\\\(?:\[[^]]*\])?", line):
            piece = piece if in_cases else _LEAD.sub("", piece).replace("&", " ")
            is_open = sum(map(row.count, "({")) > sum(map(row.count, ")}")) and "=" not in piece
            goes_on = has_equals and _GOES_ON.match(piece) and not re.match(r"-.*=", piece)
            if row and (row.count(r"\begin{") > row.count(r"\end{") or is_open or goes_on):
                row += f" {piece}".replace("{}", " ")
            elif row and _OPEN_END.search(row) and not piece.startswith("="):
                row += f" {piece}"
            elif piece.strip():
                yield from [(number, _TRAIL.sub("", row))] * bool(row)
                number, row = at, piece
    yield from [(number, _TRAIL.sub("", row))] * bool(row)


def _parts(tex: str) -> list[tuple[int, str]]:
    """Split a row at its equals signs, and return each part with its place."""
    found = signs(tex)
    other = [sign.start for sign in found if sign.text != "="]
    if places := other + [arrow.start() for arrow in _ARROW.finditer(tex)]:
        raise TexError("a chain holds only equals signs", tex, min(places))
    starts, ends = [0, *(s.end for s in found)], [*(s.start for s in found), len(tex)]
    parts = [(start, tex[start:end]) for start, end in zip(starts, ends, strict=True)]
    return parts[:1] + [part for part in parts[1:] if part[1].strip()]


def _is_new_name(tex: str, notation: Notation) -> bool:
    try:
        notation.value(tex)
    except TexError:
        try:
            return bool(pieces(tex)) and name_of(tex) not in notation.names
        except TexError:
            return False
    return False


def _abbreviates(name: str, formula: str, later: list[str], notation: Notation) -> bool:
    """Define a name, and say so, if a later line uses it on a right side."""
    trial = notation.copy()
    try:
        trial.define(f"{name} = {formula}")
    except TexError:
        return False
    for row in later:
        try:
            right = Typed(row.partition("=")[2] or row, trial.names).tex
            if name_of(name) in names_in(right, trial):
                notation.define(f"{name} = {formula}")
                return True
        except TexError:
            continue
    return False
