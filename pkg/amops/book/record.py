"""Storing each notebook's outputs for nbval: ``python -m amops.book.record [PAGE ...]``."""

import sys
from pathlib import Path
from typing import Any

import nbformat

from amops.book.execution import code_cells, run_all
from amops.core.files import replacing
from amops.core.sources import notebooks, source_root
from amops.notebook.explorers import WIDGET_VIEW

_NOT_STORED = ("image/png", "image/jpeg", WIDGET_VIEW)
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def stored_form(notebook: Any) -> Any:
    """Strip pictures, widgets and what depends on the machine, and fold the tagged cells."""
    notebook.metadata = nbformat.from_dict(_METADATA)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    for cell in code_cells(notebook):
        _fold(cell)
        for output in cell.outputs:
            for mime in _NOT_STORED:
                output.get("data", {}).pop(mime, None)
    return notebook


def _fold(cell: Any) -> None:
    """Give a cell the metadata that folds it on the site, in JupyterLab and on Colab."""
    tags = cell.metadata.get("tags", [])
    if "solution" in tags:
        cell.metadata.tags = sorted({*tags, "hide-cell"})
        cell.metadata.jupyter = {"source_hidden": True, "outputs_hidden": True}
        cell.metadata.collapsed = True
        cell.metadata.mystnb = {
            "code_prompt_show": "Show the solution",
            "code_prompt_hide": "Hide the solution",
        }
    elif "hide-input" in tags:
        cell.metadata.jupyter = {"source_hidden": True}
        cell.metadata.mystnb = {
            "code_prompt_show": "Show the code",
            "code_prompt_hide": "Hide the code",
        }


def record(paths: list[Path]) -> bool:
    """Rerun notebooks and store their outputs. One that fails is left as it was."""
    passed = True
    for run in run_all(paths):
        if run.error:
            print(f"{run.path}\n{run.error}", file=sys.stderr)
            passed = False
        else:
            with replacing(run.path) as scratch:
                nbformat.write(stored_form(run.notebook), scratch)
    return passed


if __name__ == "__main__":
    sys.exit(0 if record([Path(page) for page in sys.argv[1:]] or notebooks(source_root())) else 1)
