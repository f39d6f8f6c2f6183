"""Turning an assignment's source into the student's notebook, the solution and the autograder."""

import functools
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import nbformat
import yaml

from amops.classroom import autograder
from amops.classroom.checks import first_cell
from amops.classroom.roster import Student
from amops.classroom.scheme import Scheme
from amops.classroom.source import ID_LINE, PACKAGES, Source, formats_of, read_source
from amops.core.sources import PACKAGE, source_root

_INSTALL = (
    "This notebook needs the package `amops`, without extras. If the next cell can't find it, run "
    '`%pip install "amops @ git+{}"` in a new cell{}.'
)
_PRACTICE = (
    "**This is for practice: `grader.check` says whether an answer is right.** If you are stuck, "
    '`grader.reveal("{}")` shows that question\'s answer and how yours differs.'
)


@dataclass(frozen=True)
class Handout:
    """What is made of one source under one course key."""

    #: What the files are called: the model, or the stem of an instructor's own source.
    model: str
    course_key: str
    #: The two notebooks, as text.
    student: str
    solution: str
    #: The zip file for Gradescope and ``otter run``.
    autograder: bytes
    scheme: Scheme
    #: The files that the assignment comes with, for students and for marking.
    student_files: dict[str, bytes]
    marking_files: dict[str, bytes]

    def for_student(self, student_id: str, *, practice: bool = False, address: str = "") -> str:
        """Return the student's notebook with an ID filled in. It works under any name."""
        notebook = nbformat.reads(self.student, as_version=4)
        line = f"STUDENT_ID = {json.dumps(student_id, ensure_ascii=False)}"
        for cell in notebook.cells:
            cell.source = ID_LINE.sub(lambda _: line, cell.source)
            if practice:
                verdicts = _PRACTICE.format(self.scheme.cases[0].question)
                cell.source = re.sub(r"(?s)\*\*A passing `grader.check`.*", verdicts, cell.source)
        return self._with_checks(notebook, practice, address)

    def for_instructor(self, address: str = "") -> str:
        """Return the solution, whose checks run every test."""
        return self._with_checks(nbformat.reads(self.solution, as_version=4), True, address)

    def _with_checks(self, notebook: Any, practice: bool, address: str) -> str:
        config = yaml.safe_load((source_root() / "_config.yml").read_text("utf-8"))
        address = address.removeprefix("git+") or config["repository"]["url"]
        advice = "" if address else ", with the address of the book's repository for ADDRESS"
        folded = {"jupyter": {"source_hidden": True}, "cellView": "form", "editable": False}
        added = [
            nbformat.v4.new_markdown_cell(_INSTALL.format(address or "ADDRESS", advice)),
            nbformat.v4.new_code_cell(first_cell(self.scheme, practice), metadata=folded),
        ]
        notebook.cells[:0] = added
        notebook.metadata.pop("otter", None)
        notebook.nbformat_minor = 5
        for number, cell in enumerate(notebook.cells):
            cell.id = f"cell-{number}"
        return nbformat.writes(notebook)


def check_key(course_key: str) -> None:
    """Refuse a key that could not stand in a notebook's code as it is."""
    if not re.fullmatch(r"[\w .:/+@!-]{1,100}", course_key):
        raise ValueError(
            "the course key must be 1 to 100 letters, digits, spaces or . : / + @ ! -, "
            f"got {course_key!r}"
        )


def make_handout(model: str, course_key: str, format: int | None = None) -> Handout:
    """Run ``otter assign`` on a model's source, by default the newest, or on a notebook's path."""
    check_key(course_key)
    source = read_source(model, course_key, format)
    if source.is_own:
        return _assign(source, course_key)
    return _built_in(model, course_key, source.format)


@functools.lru_cache(maxsize=16)
def _built_in(model: str, course_key: str, format: int) -> Handout:
    return _assign(read_source(model, course_key, format), course_key)


def _assign(source: Source, course_key: str) -> Handout:
    with tempfile.TemporaryDirectory() as scratch:
        folder, name = Path(scratch), "assignment.ipynb"
        nbformat.write(source.notebook, folder / name)
        for file, content in source.marking_files.items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_bytes(content)
        left_out = shutil.ignore_patterns("_sources", "__pycache__", "book", "cli", "problems")
        for package in PACKAGES:
            shutil.copytree(PACKAGE.parent / package, folder / package, ignore=left_out)
        # Otter reads and writes in the locale's encoding, which on Windows is not UTF-8.
        otter = [sys.executable, "-P", "-X", "utf8", "-m", "otter"]
        command = [*otter, "assign", "--no-run-tests", name, "made"]
        ran = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
        )
        if ran.returncode:
            cause = re.split(r"(?m)^(?=[\w.]+(?:Error|Exception)\b)", ran.stderr)[-1].strip()
            raise ValueError(f"Otter could not read {source.path}: {cause}")
        student, solution = (
            (folder / "made" / part / name).read_text("utf-8") for part in ("student", "autograder")
        )
        (archive,) = (folder / "made" / "autograder").glob("*.zip")
        made = archive.read_bytes()
    scheme = autograder.scheme_of(source, made, student)
    files = (source.student_files, source.marking_files)
    return Handout(source.path.stem, course_key, student, solution, made, scheme, *files)


def with_marker(model: str, handout: Handout) -> Handout:
    """Make the autograder mark as ``amops grade`` does, whichever format a notebook has."""
    schemes = {n: make_handout(model, handout.course_key, n).scheme for n in formats_of(model)}
    finished = autograder.finish(handout.autograder, schemes or {0: handout.scheme})
    return replace(handout, autograder=finished)


def write_handout(
    handout: Handout,
    folder: Path,
    roster: Sequence[Student] = (),
    *,
    practice: bool = False,
    address: str = "",
) -> None:
    """Write ``student/`` and ``instructor/``. If any file is already there, write nothing."""
    model = handout.model
    ids = {f"{model}-{s.file_stem}.ipynb": s.id for s in roster}
    ids = ids or {f"{model}.ipynb": "practice" if practice else ""}
    files = {
        **{
            f"student/{name}": handout.for_student(id_, practice=practice, address=address).encode()
            for name, id_ in ids.items()
        },
        **{f"student/{name}": content for name, content in handout.student_files.items()},
        **{f"instructor/{name}": content for name, content in handout.marking_files.items()},
        f"instructor/{model}.ipynb": handout.for_instructor(address).encode(),
        f"instructor/{model}-autograder.zip": handout.autograder,
    }
    if taken := [name for name in files if (folder / name).exists()]:
        raise ValueError(f"{folder / taken[0]} already exists; choose another folder")
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
