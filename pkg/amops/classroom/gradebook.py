"""From a folder of submissions to a row for each student."""

import re
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tqdm import tqdm

from amops.classroom.draws import same_id
from amops.classroom.handout import Handout
from amops.classroom.marking import POINTS, Marks, mark
from amops.classroom.roster import Student
from amops.classroom.submissions import Submission
from amops.core.workers import workers

#: "explain" is left blank for the instructor, who finds the student's text under "explanation".
HEADER = ("student_id", "name", "file", *POINTS, "total", "explain", "note", "explanation")


def gradebook(
    handout: Handout,
    folder: Path,
    submissions: Sequence[Submission],
    roster: Sequence[Student],
    seconds: float,
) -> list[list[Any]]:
    """Return a row for each submission, then one for each student who sent none."""
    students = {same_id(student.id): student for student in roster}
    uses = Counter(same_id(s.student_id) for s in submissions)
    rows, heard = [], set()
    for submission, marks in zip(
        submissions, _mark_all(handout, submissions, seconds), strict=True
    ):
        named = _named_in(submission.path.relative_to(folder), roster)
        student_id = submission.student_id or (named.id if named else "")
        known = students.get(same_id(student_id))
        notes = {
            marks.note: True,
            "no STUDENT_ID in the notebook": not (submission.student_id or submission.fault),
            "another file has the same ID": submission.student_id and uses[same_id(student_id)] > 1,
            "the ID is not on the roster": roster and student_id and not known,
            f"the file is named for {named and named.id}": named and named != known,
            f"drawn with another course key, {submission.course_key!r}": submission.course_key
            not in ("", handout.course_key),
        }
        note = "; ".join(text for text, applies in notes.items() if text and applies)
        file = submission.path.relative_to(folder).as_posix()
        rows.append(_row(student_id, known, file, marks, note, submission.explanation))
        heard.add(known)
    missing = [student for student in roster if student not in heard]
    return rows + [_row(s.id, s, "", Marks(), "no submission", "") for s in missing]


def _mark_all(handout: Handout, submissions: Sequence[Submission], seconds: float) -> list[Marks]:
    with tempfile.TemporaryDirectory() as scratch, workers() as pool:
        autograder = Path(scratch, "autograder.zip")
        autograder.write_bytes(handout.autograder)
        marks = pool.map(
            lambda s: Marks(note=s.fault) if s.fault else mark(s.path, autograder, seconds),
            submissions,
        )
        return list(tqdm(marks, "Grading", total=len(submissions), unit="file"))


def _named_in(path: Path, roster: Sequence[Student]) -> Student | None:
    """Return the student whose ID stands by itself in a file's path; the longest, if several do."""
    text = same_id(path.with_suffix("").as_posix())
    found = [
        student
        for student in roster
        if re.search(rf"(?<![^\W_]){re.escape(same_id(student.file_stem))}(?![^\W_])", text)
    ]
    return max(found, key=lambda student: len(student.id), default=None)


def _row(
    student_id: str, student: Student | None, file: str, marks: Marks, note: str, explanation: str
) -> list[Any]:
    points = [marks.points[name] for name in POINTS]
    name = student.name if student else ""
    return [student_id, name, file, *points, sum(points), None, note, explanation]
