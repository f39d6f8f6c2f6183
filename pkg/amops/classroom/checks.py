"""The checks in a student's notebook. They need neither Otter nor any file."""

import base64
import sys
import textwrap
import zlib
from typing import Any

from amops.classroom.scheme import Scheme
from amops.core.validation import check_choice


class Checks:
    """The ``grader`` that a handed-out notebook makes in its first cell.

    ``packed`` holds the notebook's tests. Only a practice notebook has those that carry marks.
    """

    def __init__(self, packed: str) -> None:
        self._scheme = Scheme.from_json(zlib.decompress(base64.b64decode(packed)))

    def check(self, question: str) -> None:
        """Print whether an answer has the right form and, in practice, whether it is right."""
        print(self._report(question, sys._getframe(1).f_globals))

    def check_all(self) -> None:
        """Check every question."""
        for question in self._scheme.points:
            print(self._report(question, sys._getframe(1).f_globals))

    def reveal(self, question: str) -> None:
        """In a practice notebook, print the right answer and why yours differs."""
        print(self._report(question, sys._getframe(1).f_globals, reveal=True))

    def _report(self, question: str, variables: dict[str, Any], reveal: bool = False) -> str:
        check_choice("question", question, tuple(self._scheme.points))
        cases = [case for case in self._scheme.cases if case.question == question]
        hidden = [case for case in cases if case.hidden and case.source]
        for case in [] if reveal and hidden else [case for case in cases if not case.hidden]:
            if not (outcome := self._scheme.run(case, variables)).passed:
                return f"{question}: not ready. {outcome.why} {case.lesson}".strip()
        if not hidden:
            return f"{question}: the form is fine. Whether it is right is marked later."
        outcomes = [self._scheme.run(case, variables) for case in hidden]
        if all(outcome.passed for outcome in outcomes) and not reveal:
            return f"{question}: right."
        lines = [f"{question}:"]
        for case, outcome in zip(hidden, outcomes, strict=True):
            lines.append(
                f"  {'Right' if outcome.passed else 'Wrong'}: {outcome.yours or outcome.why}"
            )
            if reveal and not outcome.passed:
                lines += [f"    {line}" for line in outcome.lines(case)[bool(outcome.yours) :]]
        if not reveal:
            lines[0] += f' wrong. Try again, or see why with grader.reveal("{question}").'
        return "\n".join(lines)


def first_cell(scheme: Scheme, practice: bool) -> str:
    """Return the code that makes ``grader``. Packing keeps the answers from catching the eye."""
    cases = [
        case if practice or not case.hidden else type(case)(case.question, "", hidden=True)
        for case in scheme.cases
    ]
    packed = base64.b64encode(zlib.compress(Scheme(cases, scheme.drawing).to_json().encode(), 9))
    lines = "".join(f'    "{line}"\n' for line in textwrap.wrap(packed.decode(), 92))
    return (
        "# Run this first. It holds the checks, compressed.\n"
        f"from amops.classroom import Checks\n\ngrader = Checks(\n{lines})"
    )
