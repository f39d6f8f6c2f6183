"""Running Otter on one submission, in a process of its own that can be stopped."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
import psutil

from amops.core.workers import ONE_THREAD

#: The points of the questions that Otter marks, the same in every assignment.
POINTS = {"derive": 2, "implement": 3, "decide": 3, "flaw": 2}
_PUBLIC_CHECK = re.compile(r'grader\.check\("\w+"\)|# Initialize Otter\nimport otter\n.*')


@dataclass(frozen=True)
class Marks:
    """A submission's points, and what went wrong as it ran."""

    points: dict[str, float] = field(default_factory=lambda: dict.fromkeys(POINTS, 0))
    note: str = ""


def mark(notebook: Path, autograder: Path, seconds: float) -> Marks:
    """Grade a notebook. It runs in a scratch folder, with the user's own rights."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        result = Path(scratch, "marks.json")
        arguments = [str(path.resolve()) for path in (notebook, autograder, result)]
        env = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "JUPYTER_DATA_DIR"), scratch)
        env |= ONE_THREAD | {"MPLBACKEND": "Agg"}
        quiet = subprocess.DEVNULL
        command = [sys.executable, "-m", __name__, *arguments]
        process = psutil.Popen(
            command, cwd=scratch, env=env, stdin=quiet, stdout=quiet, stderr=quiet
        )
        try:
            process.wait(seconds)
        except psutil.TimeoutExpired:
            return Marks(note=f"timed out after {seconds:g} s; is there an endless loop?")
        finally:
            _stop(process)
        if not result.exists():
            return Marks(note="the notebook crashed the grader")
        return Marks(**json.loads(result.read_text()))


def _stop(process: psutil.Process) -> None:
    """End a process and its kernel, which is in a session of its own."""
    with contextlib.suppress(psutil.NoSuchProcess):
        for each in [*process.children(recursive=True), process]:
            with contextlib.suppress(psutil.NoSuchProcess):
                each.kill()
        process.wait()


def _grade_here(notebook: str, autograder: str) -> Marks:
    from otter.api import grade_submission

    try:
        page = nbformat.reads(Path(notebook).read_text("utf-8-sig"), as_version=4)
        # These cells need the file's first name, and Otter runs every test at the end anyway.
        page.cells = [cell for cell in page.cells if not _PUBLIC_CHECK.fullmatch(cell.source)]
        nbformat.write(page, "submission.ipynb")
        results = grade_submission("submission.ipynb", autograder, quiet=True)
    except Exception as error:  # a dead kernel, or a notebook that Otter refuses
        return Marks(note=f"could not be run: {type(error).__name__}: {str(error)[:200]}")
    errors = [
        f"{output.ename}: {output.evalue[:100]}"
        for cell in (results.notebook.cells if results.notebook else [])
        for output in cell.get("outputs", [])
        if output.output_type == "error"
    ]
    note = f"{len(errors)} cell(s) raised, first {errors[0]}" if errors else ""
    if not set(POINTS) <= set(results.results):
        return Marks(note=f"the notebook stopped before it could be graded. {note}".strip())
    return Marks({name: results.get_score(name) for name in POINTS}, note)


if __name__ == "__main__":
    Path(sys.argv[3]).write_text(json.dumps(vars(_grade_here(*sys.argv[1:3]))))
