"""The marks and comments that an instructor has typed into a gradebook."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from amops.classroom.draws import same_id
from amops.classroom.gradebook import Row
from amops.classroom.roster import read_rows
from amops.sheets.sheets import report


def with_hand_marks(rows: Sequence[Row], path: Path) -> list[Row]:
    """Add the marks and comments in a gradebook that the instructor has filled in."""
    possible = rows[0].scheme.points | rows[0].scheme.written
    header, table = read_rows(path, "student_id")
    columns = {same_id(title): at for at, title in enumerate(header)}
    if not any(same_id(question) in columns for question in (*possible, "comment")):
        raise ValueError(f"{path} has none of the columns {', '.join(possible)}")
    found, problems = dict[int, Row](), []
    for number, cells in table.items():
        cell = {title: str(cells[at]).removeprefix("'") for title, at in columns.items()}
        marks = {}
        for question, most in possible.items():
            if text := cell.get(same_id(question)):
                is_number = re.fullmatch(r"\d+([.,]\d*)?|[.,]\d+", text)
                marks[question] = float(text.replace(",", ".")) if is_number else -1
                if not 0 <= marks[question] <= most:
                    problems.append(
                        f"row {number}, column {question}: {text!r} is not 0 to {most:g}"
                    )
        comment = ""
        if "comment" in columns and "comment" not in possible:  # without a formula's guard
            comment = re.sub(r"^'(?=\s*[=+@-])", "", str(cells[columns["comment"]]))
        fits = _rows_of(rows, cell.get("student_id", ""), cell.get("file", ""))
        if len(fits) == 1 and fits[0] not in found:
            found[fits[0]] = replace(rows[fits[0]], by_hand=marks, comment=comment)
            if cell.get("file", rows[fits[0]].file) != rows[fits[0]].file:
                problems.append(
                    f"row {number} is for {cell['file'] or 'no file'}, but {rows[fits[0]].file} "
                    "now counts; delete the row, or correct its file and marks"
                )
        elif marks or comment:
            problems.append(f"row {number} is not the one row of a student who is being graded")
    report(path, problems)
    return [found.get(at, row) for at, row in enumerate(rows)]


def changes_only(row: Row) -> Row:
    """Drop the marks from a gradebook that merely repeat the tests'."""
    return replace(
        row, by_hand={q: p for q, p in row.by_hand.items() if p != row.marks.points.get(q)}
    )


def _rows_of(rows: Sequence[Row], student_id: str, file: str) -> list[int]:
    """Match by file, then by ID, then by the ID without leading zeros or Brightspace's "#"."""
    wanted = same_id(student_id)
    ids = [same_id(row.entry.student_id) for row in rows]
    return (
        [at for at, row in enumerate(rows) if file and row.file == file]
        or [at for at, each in enumerate(ids) if each == wanted]
        or [at for at, each in enumerate(ids) if wanted.isdecimal() and each.lstrip("0") == wanted]
        or [at for at, each in enumerate(ids) if f"#{each}" == wanted]
    )
