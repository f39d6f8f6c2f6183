"""An assignment's source: a notebook in Otter's format, the book's or an instructor's own."""

import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat
import yaml

from amops.classroom.draws import DRAW_CALL, FORMATS, MODELS
from amops.core.sources import source_root

ID_LINE = re.compile(r"^STUDENT_ID\s*=.*$", re.MULTILINE)
#: What an autograder carries, since Gradescope could not install it by name.
PACKAGES = ("amops", "stepcheck")
_CONFIG = "# ASSIGNMENT CONFIG"
#: The gradebook's own columns.
_RESERVED = {"student_id", "name", "file", "total", "note", "explanation"}


@dataclass(frozen=True)
class Source:
    """A source with its course key filled in, ready for ``otter assign``."""

    path: Path
    notebook: Any
    is_own: bool
    format: int
    #: The name in the call of ``draw``, and that call's cell without the line of the ID.
    model: str
    drawing: str
    #: Each question's settings, with the first line of its text under "prompt", and the words
    #: of its solution under "rubric".
    questions: list[dict[str, Any]]
    student_files: dict[str, bytes]
    marking_files: dict[str, bytes]


def formats_of(model: str) -> range:
    """Return the formats that a model's assignment has had; none for an instructor's own."""
    return range(1, FORMATS.get(model, 0) + 1)


def source_path(model: str, format: int | None = None) -> Path:
    """Return the source of one of the book's assignments, or the path that ``model`` is."""
    if model in MODELS:
        folder = "" if format in (None, FORMATS[model]) else f"format-{format}"
        return source_root() / "book" / "assignments" / folder / f"{model}.ipynb"
    if not Path(model).is_file():
        raise ValueError(f"{model!r} is not a notebook's path, nor one of {', '.join(MODELS)}")
    return Path(model)


def read_source(model: str, course_key: str, format: int | None = None) -> Source:
    """Read a source, and refuse one that could not be marked."""
    path = source_path(model, format)
    try:
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        for cell in notebook.cells:
            cell.source = cell.source.replace("COURSE_KEY", course_key)
    except Exception as error:  # nbformat raises many kinds on a damaged file
        raise ValueError(f"{path} is not a notebook: {str(error)[:100]}") from None
    questions = _questions(path, notebook.cells)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    drawing = next((source for source in code if ID_LINE.search(source)), "")
    drawn = DRAW_CALL.search(drawing)
    if not drawn or drawn["key"] != course_key:
        raise ValueError(
            f'{path} needs a cell with the lines STUDENT_ID = "practice" and '
            'given = draw("NAME", STUDENT_ID, "COURSE_KEY")'
        )
    config = _take_config(path, notebook)
    shared = _files(path, config.get("files"))
    hidden = _files(path, [name for name in config["autograder_files"] if name not in PACKAGES])
    number = int(drawn["format"] or 1)
    notebook.metadata["amops"] = {"format": number, "model": drawn["model"]}
    notebook.metadata["amops"]["course_key"] = course_key
    # Whatever kernel the author had, students have this one.
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook.metadata["kernelspec"] = kernel
    own, drawing = model not in MODELS, ID_LINE.sub("", drawing)
    return Source(
        path, notebook, own, number, drawn["model"], drawing, questions, shared, shared | hidden
    )


def _settings(path: Path, text: str) -> dict[str, Any]:
    try:
        return dict(yaml.safe_load(text) or {})
    except (yaml.YAMLError, TypeError, ValueError):
        raise ValueError(f"{path}: each line must be `setting: value` in\n{text}") from None


def _questions(path: Path, cells: list[Any]) -> list[dict[str, Any]]:
    questions: list[dict[str, Any]] = []
    in_solution = False
    for cell in cells:
        if cell.cell_type == "raw" and (
            edge := re.match(r"(?i)\s*#\s*(\w+) SOLUTION", cell.source)
        ):
            in_solution = edge[1].upper() == "BEGIN"
        elif cell.cell_type == "markdown" and questions and in_solution:
            questions[-1]["rubric"] = f"{questions[-1].get('rubric', '')}\n\n{cell.source}".strip()
        elif cell.cell_type == "raw" and re.match(r"(?i)\s*#\s*BEGIN QUESTION", cell.source):
            questions.append(_settings(path, cell.source))
        elif cell.cell_type == "markdown" and questions and cell.source.strip():
            questions[-1].setdefault("prompt", cell.source.strip().splitlines()[0].strip())
    if not questions:
        raise ValueError(
            f"{path} has no raw cell `# BEGIN QUESTION`. A handout or solution is not a source; "
            "get one with: amops assign MODEL --copy FILE"
        )
    names = [question.get("name") for question in questions]
    for name in names:
        if not (isinstance(name, str) and re.fullmatch(r"[\w-]+", name)):
            raise ValueError(f"{path}: a question's name must be one word, got {name!r}")
        if names.count(name) > 1 or name in _RESERVED:
            raise ValueError(f"{path}: the gradebook would have two columns called {name!r}")
    return questions


def _take_config(path: Path, notebook: Any) -> dict[str, Any]:
    """Replace the cell of settings with one that has those on which marking depends."""
    cells = [cell for cell in notebook.cells if cell.source.lstrip().upper().startswith(_CONFIG)]
    config = _settings(path, cells[0].source) if cells else {}
    config.pop("name", None)  # Otter would refuse any notebook whose metadata lacks it
    for key in ("files", "autograder_files", "requirements"):
        if not isinstance(config.setdefault(key, []), list):
            raise ValueError(f"{path}: {key} must be a list, as in {key}: [one, two]")
    needs = [each for each in metadata.requires("amops") or () if "extra ==" not in each]
    config |= {
        "init_cell": False,
        "export_cell": False,
        "tests": {"ok_format": False},
        "generate": {"show_stdout": False, "show_hidden": True},
        "requirements": [*needs, "psutil", *config["requirements"]],
        "autograder_files": sorted({*PACKAGES, *map(str, config["autograder_files"])}),
    }
    settings = nbformat.v4.new_raw_cell(f"{_CONFIG}\n{yaml.safe_dump(config)}")
    if notebook.nbformat_minor < 5:
        del settings["id"]
    notebook.cells = [settings, *(cell for cell in notebook.cells if cell not in cells)]
    return config


def _files(path: Path, names: Any) -> dict[str, bytes]:
    files = {}
    for name in map(str, names):
        found = path.parent / name
        if Path(name).is_absolute() or ".." in Path(name).parts or not found.exists():
            raise ValueError(f"{path} lists {name!r}, which is not in its folder")
        for each in sorted(found.rglob("*")) if found.is_dir() else [found]:
            if each.is_file():
                files[each.relative_to(path.parent).as_posix()] = each.read_bytes()
    return files
