"""What a student is told about their marks."""

import re
import textwrap
from collections.abc import Sequence

from amops.classroom.draws import same_id
from amops.classroom.gradebook import Row
from amops.classroom.marking import Marks
from amops.classroom.scheme import Scheme


def question_lines(
    question: str, scheme: Scheme, marks: Marks, by_hand: float | None = None
) -> list[str]:
    """Return a question's points, then each part's: their value, the right one, and why.

    A mark ``by_hand`` stands in for all that the tests gave.
    """
    points = marks.points[question] if by_hand is None else by_hand
    lines = [f"{question}: {points:g} of {scheme.points[question]:g}"]
    if by_hand is not None:
        lines.append("  Your instructor set this mark, in place of the tests'.")
    for case, outcome in zip(scheme.cases, marks.outcomes, strict=False):
        if case.question == question and case.points:
            if by_hand is None:
                verdict = {0.0: "Missed", 1.0: "Passed"}.get(outcome.credit, "Partly right")
                lines.append(f"  {verdict}, {outcome.credit * case.points:g} of {case.points:g}")
            if by_hand != scheme.points[question]:
                lines += [textwrap.indent(line, "    ") for line in outcome.lines(case)]
    return lines


def feedback(title: str, row: Row) -> str:
    """Return a student's whole feedback."""
    scheme = row.scheme
    heading = [f"{title}: {row.entry.student_id}", *[f"Marked: {row.file}"] * bool(row.file)]
    waiting = [q for q in scheme.written if row.explanation and q not in row.by_hand]
    so_far = f", with {' and '.join(waiting)} still to be marked" * bool(waiting)
    parts = ["\n".join([*heading, f"Total: {row.final:g} of {scheme.total:g}{so_far}"])]
    if row.comment:
        parts.append(f"From your instructor:\n{textwrap.indent(row.comment, '  ')}")
    parts += [f"Note: {note}." for note in row.marks.notes]
    for question in scheme.points:
        lines = question_lines(question, scheme, row.marks, row.by_hand.get(question))
        parts.append("\n".join(lines))
    for question, most in scheme.written.items():
        given = "to be marked, out" if question in waiting else f"{row.by_hand.get(question, 0):g}"
        lines = [f"{question}: {given} of {most:g}"]
        if not (row.explanation or question in row.by_hand):
            lines.append("  No written answer was found.")
        if rubric := scheme.rubrics.get(question):
            lines.append(textwrap.indent(re.sub(r"\*\*(\S.*?)\*\*", r"\1", rubric), "  "))
        parts.append("\n".join(lines))
    return "\n\n".join(parts) + "\n"


def feedback_files(title: str, rows: Sequence[Row]) -> dict[str, str]:
    """Return each student's feedback, by the name of its file."""
    names = file_names([row.entry.student_id or row.file for row in rows])
    return {name: feedback(title, row) for name, row in zip(names, rows, strict=True)}


def file_names(ids: Sequence[str]) -> list[str]:
    """Return a safe name for each ID's file, with no two alike on any disk."""
    names, taken = [], set[str]()
    for student_id in ids:
        name = stem = re.sub(r"[^\w@.-]|^\.", "_", student_id)[:100]
        copy = 1
        while same_id(name) in taken:
            copy += 1
            name = f"{stem} ({copy})"
        taken.add(same_id(name))
        names.append(f"{name}.txt")
    return names
