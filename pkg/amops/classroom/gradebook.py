"""From the files that were handed in to a row for each student."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from tqdm import tqdm

from amops.classroom.attempts import Entry, entries
from amops.classroom.draws import FORMATS
from amops.classroom.handout import Handout, make_handout
from amops.classroom.marking import Marks, mark
from amops.classroom.roster import Roster
from amops.classroom.scheme import Scheme
from amops.classroom.submissions import Submission
from amops.classroom.written import written_answers
from amops.core.workers import workers


@dataclass(frozen=True)
class Row:
    """One student's work and marks."""

    entry: Entry
    scheme: Scheme
    marks: Marks
    explanation: str = ""
    #: The instructor's own marks, by question.
    by_hand: dict[str, float] = field(default_factory=dict)
    #: The instructor's words to the student.
    comment: str = ""

    @property
    def file(self) -> str:
        """The notebook that was marked."""
        return self.entry.counted.name if self.entry.counted else ""

    @property
    def note(self) -> str:
        """All that the instructor should know."""
        changes = [
            f"{question} changed by hand from {points:g}"
            for question, points in self.marks.points.items()
            if question in self.by_hand
        ]
        return "; ".join([*self.marks.notes, *self.entry.notes, *self.marks.doubts, *changes])

    @property
    def awaits_instructor(self) -> bool:
        """Whether a step could not be judged, in a question whose mark was not set by hand."""
        pairs = zip(self.scheme.cases, self.marks.outcomes, strict=False)
        return any(outcome.doubt and case.question not in self.by_hand for case, outcome in pairs)

    @property
    def final(self) -> float:
        """The tests' marks and the instructor's together."""
        return _tidy(sum((self.marks.points | self.by_hand).values()))

    def cells(self) -> dict[str, Any]:
        """Return the gradebook's cells, by column. ``total`` adds up the tested questions."""
        points = {q: _tidy(self.by_hand.get(q, value)) for q, value in self.marks.points.items()}
        written = {q: _tidy(self.by_hand[q]) for q in self.scheme.written if q in self.by_hand}
        cells = {
            "student_id": self.entry.student_id,
            "name": self.entry.student.name if self.entry.student else "",
            "file": self.file,
            **points,
            "total": _tidy(sum(points.values())),
            **dict.fromkeys(self.scheme.written) | written,
            "note": self.note,
            "explanation": self.explanation,
        }
        cells.setdefault("comment", self.comment)  # unless a question has that name
        # JSON and file names can hold half a character, which no encoding can write.
        return {
            column: cell.encode(errors="replace").decode() if isinstance(cell, str) else cell
            for column, cell in cells.items()
        }


class Marker:
    """Marks notebooks of one assignment, each by the questions of its own format."""

    def __init__(self, model: str, course_key: str) -> None:
        self.model, self.course_key = model, course_key
        self._handouts: dict[int, Handout] = {}

    def handout(self, file: Submission | None) -> Handout:
        """Return what a notebook was made from."""
        newest = FORMATS.get(self.model, 1)
        number = min(file.format, newest) if file else newest
        if number not in self._handouts:
            self._handouts[number] = make_handout(self.model, self.course_key, number)
        return self._handouts[number]

    def fault_of(self, file: Submission) -> str:
        """Say why a notebook can't be marked, if it can't."""
        return file.fault_under(self.handout(file).scheme.model, FORMATS.get(self.model, 0))

    def unmarked(self, files: Sequence[Submission], roster: Roster) -> tuple[list[Row], list[str]]:
        """Return a row for each student, still without points, and the files that are no one's."""
        found, strays = entries(files, roster, self.fault_of)
        rows = []
        for entry in found:
            scheme = self.handout(entry.counted or found[0].counted).scheme
            # A test without points is a hint, which is of no use now.
            cases = [c for c in scheme.cases if c.points or not scheme.points[c.question]]
            if not scheme.all_or_nothing:
                scheme = replace(scheme, cases=cases)
            absent = "no notebook was handed in" if entry.files else "no submission"
            fault = self.fault_of(entry.counted) if entry.counted else absent
            marks = Marks(dict.fromkeys(scheme.points, 0), notes=[fault] if fault else [])
            rows.append(Row(entry, scheme, marks))
        return rows, strays

    def marked(self, rows: Sequence[Row], seconds: float, jobs: int | None = None) -> list[Row]:
        """Run the notebooks, ``jobs`` at a time."""
        cancelled = threading.Event()
        with workers(jobs) as pool:
            try:
                done = pool.map(lambda row: self._mark(row, seconds, cancelled), rows)
                return list(tqdm(done, "Grading", total=len(rows), unit="student"))
            finally:
                cancelled.set()

    def _mark(self, row: Row, seconds: float, cancelled: threading.Event) -> Row:
        file = row.entry.counted
        if file is None or row.marks.notes:
            return row
        marks = mark(
            row.scheme,
            file.code,
            file.student_id,
            seconds=seconds,
            files=self.handout(file).marking_files,
            cancelled=cancelled,
        )
        explanation, notes = written_answers(row.scheme, file.cells)
        doubts = [*marks.doubts, *notes]
        if file.course_key not in ("", self.course_key):
            doubts.insert(0, f"drawn with another course key, {file.course_key!r}")
        return replace(row, marks=replace(marks, doubts=doubts), explanation=explanation)


def _tidy(points: float) -> float:
    return int(points) if points == int(points) else round(points, 6)
