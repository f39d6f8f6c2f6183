"""The Otter plugin in the autograder, by which Gradescope gives the same marks and feedback."""

import json
from pathlib import Path
from typing import Any

import nbformat
from otter.plugins import AbstractOtterPlugin
from otter.test_files import ExceptionTestFile, TestCase, TestCaseResult

from amops.classroom.autograder import SCHEMES
from amops.classroom.feedback import question_lines
from amops.classroom.marking import Marks, mark
from amops.classroom.scheme import Scheme
from amops.classroom.source import PACKAGES
from amops.classroom.submissions import read_notebook


class Marker(AbstractOtterPlugin):
    """Marks the submission in Otter's place. Stored autograders name this class."""

    def before_execution(self, submission: Any) -> Any:
        """Mark the notebook, and leave Otter an empty one to run."""
        path = Path(self.submission_path)
        source = path.parents[1] / "source"
        schemes = json.loads((source / SCHEMES).read_text("utf-8"))
        work = read_notebook(path.name, path.read_bytes())
        self.scheme = Scheme.from_json(schemes.get(str(work.format), schemes[max(schemes)]))
        files = {
            file.relative_to(source / "files").as_posix(): file.read_bytes()
            for file in (source / "files").rglob("*")
            if file.is_file() and file.relative_to(source / "files").parts[0] not in PACKAGES
        }
        fault = work.fault_under(self.scheme.model, max(map(int, schemes)))
        self.marks = mark(self.scheme, () if fault else work.code, work.student_id, files=files)
        self.notes = [fault] if fault else self.marks.notes
        return nbformat.v4.new_notebook()

    def after_grading(self, results: Any) -> None:
        """Put the marks in place of the empty notebook's."""
        results.results = {q: _Question(q, self.scheme, self.marks) for q in self.scheme.points}
        if self.notes:
            results.set_output("\n".join(f"Note: {note}." for note in self.notes))

    def generate_report(self) -> str:
        """Return what only the instructor sees."""
        return "\n".join(self.marks.doubts)


class _Question(ExceptionTestFile):
    def __init__(self, name: str, scheme: Scheme, marks: Marks) -> None:
        pairs = [p for p in zip(scheme.cases, marks.outcomes, strict=True) if p[0].question == name]
        cases = [TestCase(name, "", case.hidden, case.points, None, None) for case, _ in pairs]
        super().__init__(name, name, cases, all_or_nothing=name in scheme.all_or_nothing)
        self.test_case_results = [
            TestCaseResult(case, outcome.why, outcome.passed)
            for case, (_, outcome) in zip(cases, pairs, strict=True)
        ]
        self.update_score(marks.points[name])  # a chain of steps can earn part of a test
        hints = [outcome.why for case, outcome in pairs if not (case.hidden or outcome.passed)]
        fine = "the form is fine. Whether it is right is shown once grades are published."
        self._public = f"{name}: {' '.join(hints) or fine}"
        self._whole = "\n".join(question_lines(name, scheme, marks))

    def summary(self, public_only: bool = False) -> str:
        """Return what Gradescope shows at once, or once grades are published."""
        return self._public if public_only else self._whole
