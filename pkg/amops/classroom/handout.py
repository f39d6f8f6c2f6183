"""Turning an assignment's source into the student's notebook, the solution and the autograder."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import nbformat

from amops.classroom.draws import MODELS
from amops.classroom.roster import Student
from amops.core.sources import PACKAGE, source_root
from amops.core.validation import check_choice

#: The version of the assignments' questions, stored in each notebook that is handed out.
FORMAT = 1
#: What the sources hold where the student's ID and the course key go.
_ID_LINE, _KEY = 'STUDENT_ID = "practice"', "COURSE_KEY"


@dataclass(frozen=True)
class Handout:
    """What ``otter assign`` makes of one source under one course key."""

    model: str
    course_key: str
    #: The two notebooks, as text.
    student: str
    solution: str
    #: The zip file for Gradescope and ``otter run``.
    autograder: bytes

    def for_student(self, student_id: str, file_name: str) -> str:
        """Return the student's notebook with an ID filled in. Otter must know the file's name."""
        notebook = nbformat.reads(self.student, as_version=4)
        for cell in notebook.cells:
            cell.source = cell.source.replace(f'"{self.model}.ipynb"', json.dumps(file_name))
            cell.source = cell.source.replace(_ID_LINE, f"STUDENT_ID = {_literal(student_id)}")
        return nbformat.writes(notebook)


def check_key(course_key: str) -> None:
    """Refuse a key that could not stand in a notebook's code as it is."""
    if not re.fullmatch(r"[\w .:/+@!-]{1,100}", course_key):
        raise ValueError(
            "the course key must be 1 to 100 letters, digits, spaces or . : / + @ ! -, "
            f"got {course_key!r}"
        )


def make_handout(model: str, course_key: str) -> Handout:
    """Run ``otter assign`` on a model's source."""
    check_choice("model", model, MODELS)
    check_key(course_key)
    name = f"{model}.ipynb"
    source = nbformat.read(source_root() / "book" / "assignments" / name, as_version=4)
    source.metadata["amops"] = {"format": FORMAT, "model": model, "course_key": course_key}
    for cell in source.cells:
        cell.source = cell.source.replace(_KEY, course_key)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        nbformat.write(source, folder / name)
        # The autograder carries the package, since Gradescope could not install it by name.
        left_out = shutil.ignore_patterns("_sources", "__pycache__", "book", "cli")
        shutil.copytree(PACKAGE, folder / "amops", ignore=left_out)
        command = [sys.executable, "-P", "-m", "otter", "assign", "--no-run-tests", name, "made"]
        ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if ran.returncode:
            raise OSError(f"otter assign failed:\n{ran.stderr}")
        student, solution = (
            (folder / "made" / part / name).read_text("utf-8") for part in ("student", "autograder")
        )
        (archive,) = (folder / "made" / "autograder").glob("*.zip")
        return Handout(model, course_key, student, solution, archive.read_bytes())


def write_handout(handout: Handout, folder: Path, roster: Sequence[Student] = ()) -> None:
    """Write ``student/`` and ``instructor/``. If any file is already there, write nothing."""
    model = handout.model
    ids = {f"{model}-{s.file_stem}.ipynb": s.id for s in roster} or {f"{model}.ipynb": ""}
    files = {
        **{f"student/{name}": handout.for_student(id_, name).encode() for name, id_ in ids.items()},
        f"instructor/{model}.ipynb": handout.solution.encode(),
        f"instructor/{model}-autograder.zip": handout.autograder,
    }
    if taken := [name for name in files if (folder / name).exists()]:
        raise ValueError(f"{folder / taken[0]} already exists; choose another folder")
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _literal(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
