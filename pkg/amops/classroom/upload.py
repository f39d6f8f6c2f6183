"""The way back to the LMS: who each student is, and one column of marks.

An LMS takes any cell that differs from its own as a change, even a blank. A roster may be weeks
old, so none of its other columns is written back.
"""

import re
import warnings
from collections import UserString, defaultdict
from collections.abc import Sequence

from amops.classroom.draws import same_id
from amops.classroom.gradebook import Row
from amops.classroom.roster import END_OF_LINE, Roster, header_key

#: What Canvas, Blackboard and Brightspace add to the name of an assignment in a header.
_ITEM = re.compile(r"\s*(\(\d+\)|(\[.*\])?\s*\|\d+|points grade(\s*<.*>)?)$")
#: Canvas needs the first three, if it exported them, and Moodle's worksheet the last.
_NEEDED = ("section", "integration id", "root account", "last modified (grade)")
_EXCUSED = ("ex", "excused", "exempt")

Cell = str | float | UserString | None


def mark_column(roster: Roster, name: str) -> str:
    """Return the header for the marks: the roster's own for this assignment, or a new one."""
    fits = (
        [title for title in roster.header if title == name]
        or [title for title in roster.header if same_id(title) == same_id(name)]
        or [title for title in roster.header if _ITEM.sub("", same_id(title)) == same_id(name)]
    )
    if len(fits) > 1:
        raise ValueError(
            f"the columns {', '.join(map(repr, fits))} all fit; name one with --column"
        )
    if fits and (fits[0] == END_OF_LINE or roster.header.index(fits[0]) in _kept(roster)):
        raise ValueError(f"the LMS needs the column {fits[0]!r}; name another with --column")
    if not fits and roster.is_brightspace and "points grade" not in same_id(name):
        return f"{name} Points Grade"
    return fits[0] if fits else name


def upload_table(
    roster: Roster, rows: Sequence[Row], column: str, *, as_text: bool
) -> tuple[list[str], list[list[Cell]]]:
    """Return the header and rows to upload, and warn of each cell that is kept or replaced."""
    kept = _kept(roster)
    at = roster.header.index(column) if column in roster.header else None
    work = {row.entry.student: row for row in rows}
    if unknown := [row.file for row in rows if row.entry.student is None]:
        warnings.warn(f"the upload has no row for {', '.join(unknown)}", stacklevel=2)
    table: list[list[Cell]] = []
    if roster.points_possible:
        most = f"{rows[0].scheme.total:g}" if at is None else roster.points_possible[at]
        table.append([*(roster.points_possible[each] for each in kept), most])
    notes = defaultdict(list)
    for student in roster.students:
        old = None if at is None else student.cells[at]
        mark, note = _mark(work[student], old)
        notes[note].append(student.id if old in (None, "") else f"{student.id} ({old})")
        table.append([*(student.cells[each] for each in kept), mark])
    for note, students in notes.items():
        if note:
            warnings.warn(f"the upload {note}: {', '.join(students)}", stacklevel=2)
    header = [*(roster.header[each] for each in kept), column]
    if roster.is_brightspace:
        header, table = [*header, END_OF_LINE], [[*cells, "#"] for cells in table]
    return header, [[_verbatim(cell) if as_text else cell for cell in cells] for cells in table]


def _kept(roster: Roster) -> list[int]:
    """Return the positions of the columns that say who a student is, or that the LMS needs."""
    if roster.is_brightspace:  # which takes no names or addresses
        keys = enumerate(map(header_key, roster.header))
        if ids := [at for at, key in keys if key in ("orgdefinedid", "username")]:
            return ids
    return [
        at
        for at, title in enumerate(roster.header)
        if same_id(title) in _NEEDED
        or title == roster.id_column
        or (roster.identifies(title) and not _ITEM.search(same_id(title)))
    ]


def _mark(row: Row, old: Cell) -> tuple[Cell, str]:
    """Return a student's cell, and what to say of it. ``old`` is None in a new column."""
    if not row.by_hand:
        if not row.entry.files:
            if old is None:
                return 0, "gives 0 in its new column to those who sent nothing"
            return old, "keeps the roster's cell of those who sent nothing"
        if same_id(old) in _EXCUSED:
            return old, "keeps the roster's cell of those who are excused, though they sent work"
        if old not in (None, "", "-") and not row.marks.outcomes:
            return old, "keeps the roster's cell of those whose work could not be run"
    number = re.fullmatch(r"\d+([.,]\d*)?", str(old))
    same = number and float(number[0].replace(",", ".")) == row.final
    return row.final, "" if old in (None, "", "-") or same else "replaces the earlier mark of"


def _verbatim(cell: Cell) -> Cell:
    """Keep Moodle's "-" and a signed number from the apostrophe that disarms a formula."""
    harmless = isinstance(cell, str) and re.fullmatch(r"[+-][\d.,]*", cell)
    return UserString(cell) if harmless else cell
