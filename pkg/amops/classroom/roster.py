"""Class lists, as Canvas, Moodle, Blackboard and Gradescope export them or as people type them."""

import itertools
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from amops.classroom.draws import same_id
from amops.sheets.grids import BROKEN_QUOTE, Grid, SheetWarning, grids
from amops.sheets.sheets import report

#: The headers of IDs, best first. Canvas's own "ID" is a number that no student knows.
_IDS = (
    *("sisuserid", "sisloginid", "id", "studentid", "studentnumber", "sid", "idnumber", "netid"),
    *("username", "loginid", "userid", "orgdefinedid", "email", "emailaddress"),
    "identifier",
)
#: The headers of a whole name, a first name and a last name.
_NAMES = (
    ("name", "studentname", "fullname", "student"),
    ("firstname", "givenname"),
    ("lastname", "surname", "familyname"),
)
#: Brightspace ends each row with "#" under this header, and puts "#" before each ID.
END_OF_LINE = "End-of-Line Indicator"
_STAFF = re.compile(
    r"instructor|teach|\bta\b|^taenrol|assistant|reader|grader|tutor|lecturer|professor|staff"
    r"|manager|designer|builder|observer|guest|admin|test student|studentview"
)
_TOTAL = re.compile(r"(grand |sub)?totals?\b[\W\d]*(students\W*\d*)?|\d+ students")
_SUMMARY = re.compile(r"(overall |class )?(average|mean|median|sum|count)\W*")
_ROWS_BEFORE_HEADER = 100
_MOST_ROWS = 100_000
_LONGEST_ID = 100


@dataclass(frozen=True)
class Student:
    """One row of a roster."""

    id: str
    name: str
    #: Every ID in the row, by its column's header in lower case and without spaces.
    ids: dict[str, str] = field(default_factory=dict, compare=False)
    #: The whole row.
    cells: tuple[Any, ...] = field(default=(), compare=False)

    @property
    def file_stem(self) -> str:
        """The ID with only what is safe in a file's name."""
        return re.sub(r"[^\w@.-]", "_", self.id)


@dataclass(frozen=True)
class Roster:
    """A class, and the table that it came in."""

    students: Sequence[Student] = ()
    header: Sequence[str] = ()
    #: The header of the column that holds each student's ``id``.
    id_column: str = ""
    #: What separates the cells; empty for a workbook.
    delimiter: str = ""
    #: Canvas's row of each assignment's most points.
    points_possible: tuple[Any, ...] = ()

    @property
    def is_brightspace(self) -> bool:
        """Whether Brightspace exported it."""
        return _is_brightspace(self.header)

    def identifies(self, title: str) -> bool:
        """Say whether a column holds IDs or names."""
        return header_key(title) in itertools.chain(_IDS, *_NAMES)

    def find(self, student_id: str) -> Student | None:
        """Return the one student who has this ID in any column. Lost zeros are a last resort."""
        wanted = same_id(student_id).removeprefix("#" * self.is_brightspace)
        for fits in (
            lambda s: same_id(s.id) == wanted,
            lambda s: wanted in map(same_id, s.ids.values()),
            lambda s: wanted.isdecimal() and wanted.lstrip("0") in _bare_ids(s),
        ):
            if wanted and (found := [s for s in self.students if fits(s)]):
                return found[0] if len(found) == 1 else None
        return None


def open_roster(
    path: Path,
    *,
    id_column: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Roster:
    """Read a table with a column of IDs. Rows that are not students are left out, with a warning.

    The IDs are those under ``id_column``, or else in the best column that every student has filled.
    """
    grid, header = _find_header(path, grids(path, encoding, sheet), id_column)
    keys = [header_key(title) for title in header]
    columns = {key: keys.index(key) for key in (header_key(id_column or ""), *_IDS) if key in keys}
    columns.pop("", None)
    body = _body(path, grid, header, list(columns.values()))
    rows = _students_only(path, body, keys, columns)
    prefix = "#" * _is_brightspace(header)
    filled = {
        key: sum(cells[at] not in ("", prefix) for cells in rows.values())
        for key, at in columns.items()
    }
    chosen = header_key(id_column) if id_column else max(filled, key=lambda key: filled[key])
    title = header[columns[chosen]]
    problems = [f"{keys.count(chosen)} columns are headed {title!r}"] * (keys.count(chosen) > 1)
    students, seen = [], dict[str, int]()
    for number, cells in rows.items():
        bare = {key: cells[at].removeprefix(prefix) for key, at in columns.items()}
        ids = {key: each for key, each in bare.items() if each}
        student = Student(ids.get(chosen, ""), _name(keys, cells), ids, tuple(cells))
        first = seen.setdefault(same_id(student.file_stem), number)
        where = f"row {number}, column {title}"
        if not student.id:
            problems.append(f"{where}: the ID is blank; fill it in, or delete the row")
        elif len(student.id.encode()) > _LONGEST_ID:
            problems.append(f"{where}: it must have 1 to {_LONGEST_ID} characters")
        elif re.fullmatch(r"\d[.,]\d+E\+\d+", student.id, re.IGNORECASE):
            problems.append(f"{where}: a spreadsheet rounded this ID to {student.id}; export again")
        elif first != number:
            problems.append(f"{where}: {student.id!r} is too like row {first}'s")
        students.append(student)
    report(path, problems)
    most = next((cells for cells in body.values() if same_id(cells[0]) == "points possible"), ())
    return Roster(students, header, title, grid.delimiter, tuple(most))


def read_rows(path: Path, column: str) -> tuple[list[str], dict[int, list[Any]]]:
    """Return the header of any table that has ``column``, and its rows by their numbers."""
    grid, header = _find_header(path, grids(path, None, None), column)
    return header, _body(path, grid, header, [[*map(header_key, header)].index(header_key(column))])


def header_key(title: Any) -> str:
    """Reduce "Student ID (required)" to "studentid"."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", str(title).casefold())


def _is_brightspace(header: Sequence[str]) -> bool:
    return header_key(END_OF_LINE) in map(header_key, header)


def _bare_ids(student: Student) -> list[str]:
    return [each.lstrip("0") for each in (student.id, *student.ids.values())]


def _find_header(path: Path, readings: list[Grid], id_column: str | None) -> tuple[Grid, list[str]]:
    wanted = {header_key(id_column)} - {""} if id_column else set(_IDS)
    found = []
    for grid in readings:
        for _, cells in itertools.islice(grid.rows, _ROWS_BEFORE_HEADER):
            if wanted & set(map(header_key, cells)):
                found.append((grid, [str(cell) for cell in cells]))
                break
    if not found and id_column:
        raise ValueError(f"{path}: found no column headed {id_column!r}")
    if not found:
        raise ValueError(f"{path}: found no header row with a column of IDs; give --id-column")
    if len(found) > 1 and not found[0][0].delimiter:
        titles = ", ".join(repr(grid.title) for grid, _ in found)
        raise ValueError(f"{path}: the sheets {titles} all fit; choose one with --sheet")
    return max(found, key=lambda fit: len(fit[1]))


def _body(path: Path, grid: Grid, header: list[str], id_at: list[int]) -> dict[int, list[Any]]:
    """Return the rows by their numbers, each as wide as the header and with its IDs as text."""
    rows, problems = dict[int, list[Any]](), []
    for number, cells in grid.rows:
        is_comment = bool(cells) and str(cells[0]).startswith("#") and set(cells[1:]) <= {""}
        if is_comment or set(cells) <= {""} or cells == header:
            continue
        if len(rows) == _MOST_ROWS:
            raise ValueError(f"{path} has more than {_MOST_ROWS:,} rows")
        if cells == [BROKEN_QUOTE]:
            problems.append(f"row {number} has a quote mark that is out of place or never closed")
        elif grid.delimiter and any(cells[len(header) :]):
            problems.append(
                f"row {number} has {len(cells)} cells under {len(header)} headers; "
                f"put quotes around any cell that holds {grid.delimiter!r}"
            )
        rows[number] = [*cells, *[""] * len(header)][: len(header)]
    report(path, problems)
    for cells, at in itertools.product(rows.values(), id_at):
        if isinstance(cells[at], str):  # without the two ways of telling a spreadsheet "text"
            cells[at] = re.sub(r"""^="(.*)"$|^'(\d+)$""", r"\1\2", cells[at])
        else:
            cells[at] = str(cells[at]).removesuffix(".0")
    return rows


def _name(keys: list[str], cells: list[Any]) -> str:
    whole, first, last = (
        next((str(cells[keys.index(key)]) for key in synonyms if key in keys), "")
        for synonyms in _NAMES
    )
    return whole or f"{first} {last}".strip()


def _students_only(
    path: Path, rows: dict[int, list[Any]], keys: list[str], columns: dict[str, int]
) -> dict[int, list[Any]]:
    role_at = next((at for at, key in enumerate(keys) if key in ("role", "roles")), None)
    roles = {n: "" if role_at is None else same_id(cells[role_at]) for n, cells in rows.items()}
    enrolled = {number for number, role in roles.items() if re.search("student|learner", role)}
    left_out = {}
    for number, cells in rows.items():
        ids = {key: same_id(cells[at]) for key, at in columns.items() if cells[at]}
        # A role that we don't know is a student's, unless others are called students.
        if _STAFF.search(roles[number]) or (roles[number] and enrolled and number not in enrolled):
            left_out[number] = f"the role {roles[number]}"
        elif why := _no_student(same_id(cells[0]), same_id(_name(keys, cells)), ids):
            left_out[number] = why
    if len(left_out) == len(rows):
        raise ValueError(f"{path}: there are no students under the header")
    if left_out:
        listed = ", ".join(f"row {number} ({why})" for number, why in left_out.items())
        warnings.warn(f"{path}: left out {listed}", SheetWarning, stacklevel=3)
    return {number: cells for number, cells in rows.items() if number not in left_out}


def _no_student(first_cell: str, name: str, ids: dict[str, str]) -> str:
    """Say what a row is, if it is not a student. People can be called Sum, Mean or Test."""
    words = {first_cell, name, *ids.values()} - {""}
    if not (name or ids):
        return "no name or ID"
    if "points possible" in words:
        return "points possible"
    if any(each.endswith("_previewuser") for each in ids.values()) or (
        "sisuserid" not in ids
        and (name == "student, test" or (name == "test student" and "sisloginid" in ids))
    ):
        return "the test student"
    labels = [word for word in words if not re.fullmatch(r"[\d.,]+", word)]
    if len(labels) == 1 and (
        _TOTAL.fullmatch(labels[0]) or (_SUMMARY.fullmatch(labels[0]) and len(words) == 1)
    ):
        return "a total"
    return ""
