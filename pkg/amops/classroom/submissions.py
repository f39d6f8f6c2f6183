"""Reading a folder of submitted notebooks, without running them."""

import ast
import contextlib
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from amops.classroom.handout import FORMAT

_LARGEST_FILE = 100_000_000
_ID = re.compile(r"^STUDENT_ID\s*=(.*)$", re.MULTILINE)
_DRAW = re.compile(r"""draw\(\s*["'](\w+)["'],\s*STUDENT_ID,\s*["'](.*?)["']""")


@dataclass(frozen=True)
class Submission:
    """One file. ``fault`` says why it can't be graded, if it can't."""

    path: Path
    student_id: str = ""
    course_key: str = ""
    explanation: str = ""
    fault: str = ""


def read_submissions(folder: Path, model: str) -> list[Submission]:
    """Return every file in a folder and below it, apart from hidden ones and zip litter."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
    ]
    if not any(path.suffix.lower() == ".ipynb" for path in paths):
        raise ValueError(f"{folder} holds no .ipynb files")
    return [_read(path, model) for path in paths]


def usual_key(submissions: list[Submission]) -> str:
    """Return the course key that most of the notebooks were handed out with."""
    counts = Counter(s.course_key for s in submissions if s.course_key).most_common(2)
    if len(counts) == 2 and counts[0][1] == counts[1][1]:
        raise ValueError(
            f"the notebooks have the keys {counts[0][0]!r} and {counts[1][0]!r}; give --key"
        )
    return counts[0][0] if counts else "unknown"


def _read(path: Path, model: str) -> Submission:
    if path.suffix.lower() != ".ipynb":
        return Submission(path, fault="not a notebook")
    if path.stat().st_size > _LARGEST_FILE:
        return Submission(path, fault=f"larger than {_LARGEST_FILE:,} bytes")
    try:
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
        explanation = _explanation(notebook)
        newer = notebook.metadata.get("amops", {}).get("format", FORMAT) > FORMAT
    except Exception as error:  # nbformat raises many kinds on a damaged file
        return Submission(path, fault=f"corrupt notebook: {str(error)[:100]}")
    student_id = ""
    for value in _ID.findall(code):
        with contextlib.suppress(ValueError, SyntaxError):
            student_id = str(ast.literal_eval(value.strip())).strip()
    drawn = _DRAW.search(code)
    drawn_model, key = drawn.groups() if drawn else (model, "")
    if drawn_model != model:
        return Submission(path, student_id, fault=f"this is the {drawn_model} assignment")
    fault = "handed out by a newer amops; upgrade to grade it" if newer else ""
    return Submission(path, student_id, key, explanation, fault)


def _explanation(notebook: Any) -> str:
    """Return the Markdown between the last question's prompt and its end."""
    cells = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    starts = [at for at, text in enumerate(cells) if "<!-- BEGIN QUESTION -->" in text]
    text = "\n".join(cells[starts[-1] + 1 :] if starts else []).partition("<!-- END QUESTION")[0]
    return text.replace("_Type your answer here, replacing this text._", "").strip()
