"""The site's executed pages, kept until a page's code, or anything that it imports, changes."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

from amops.book.execution import code_cells, read, run_all
from amops.book.imports import Imports
from amops.core.files import replacing
from amops.core.sources import PACKAGE

_LIBRARIES = ("lark", "matplotlib", "mpmath", "numpy", "pandas", "scipy", "sympy", "z3-solver")


class PageFailed(Exception):
    """A cell of a page raised."""


def fingerprint(imports: Imports, *cells: str) -> str:
    """Return a digest of some code, of our files that it needs, and of the libraries' versions."""
    key = repr([cells, imports.digest(*cells), _versions()])
    return hashlib.sha256(key.encode()).hexdigest()


@cache
def _versions() -> list[str]:
    """Return what every page depends on: the libraries, and the code that runs it."""
    names = "book/execution", "book/kernels", "book/fork_server", "core/workers"
    runner = (PACKAGE / f"{name}.py" for name in names)
    return [*map(version, _LIBRARIES), *(path.read_text("utf-8") for path in runner)]


def executed(paths: list[Path], folder: Path, packages: Path = PACKAGE.parent) -> dict[Path, Any]:
    """Return each notebook with fresh outputs, running only those that ``folder`` lacks."""
    folder.mkdir(parents=True, exist_ok=True)
    pages, imports, kept = {path: read(path) for path in paths}, Imports(packages), {}
    as_python = TransformerManager().transform_cell
    for path, page in pages.items():
        cells = (as_python(cell.source) for cell in code_cells(page))
        kept[path] = folder / f"{fingerprint(imports, *cells)}.ipynb"
    errors = []
    for run in run_all([path for path in paths if not kept[path].exists()], static=True):
        if run.error:
            errors.append(f"{run.path}\n{run.error}")
        else:
            with replacing(kept[run.path]) as scratch:
                nbformat.write(run.notebook, scratch)
    if errors:
        raise PageFailed("\n".join(errors))
    for outdated in set(folder.glob("*.ipynb")) - set(kept.values()):
        outdated.unlink()
    for path, page in pages.items():
        for cell, ran in zip(code_cells(page), code_cells(read(kept[path])), strict=True):
            cell.outputs, cell.execution_count = ran.outputs, ran.execution_count
    return pages
