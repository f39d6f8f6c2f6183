"""Running notebooks, one to a core, each in a fresh kernel and an empty folder."""

import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from amops.core.workers import ONE_THREAD, workers
from amops.notebook.output import STATIC_SITE

_CELL_SECONDS = 600


@dataclass(frozen=True)
class Run:
    """One executed notebook. ``error`` is empty if every cell ran."""

    path: Path
    notebook: Any
    error: str


def read(path: Path) -> Any:
    """Read a notebook."""
    return nbformat.read(path, as_version=4)


def code_cells(notebook: Any) -> list[Any]:
    """Return a notebook's code cells."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def run_all(paths: Sequence[Path], *, static: bool = False) -> Iterator[Run]:
    """Yield each notebook as it finishes, with progress on standard error."""
    with workers() as pool:
        futures = [pool.submit(_run, path, static) for path in paths]
        for done, future in enumerate(as_completed(futures), start=1):
            run, seconds = future.result()
            outcome = "FAILED" if run.error else f"{seconds:.0f} s"
            name = f"{run.path.parent.name}/{run.path.name}"
            print(f"[{done}/{len(paths)}] {name}: {outcome}", file=sys.stderr, flush=True)
            yield run


def _run(path: Path, static: bool) -> tuple[Run, float]:
    began, notebook, error = time.monotonic(), read(path), ""
    env = os.environ | ONE_THREAD
    env[STATIC_SITE] = "1" if static else ""
    with tempfile.TemporaryDirectory() as folder:
        # With no kernel folders to search, "python3" is this interpreter, whatever is installed.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if os.name == "posix":  # sockets in a private folder: parallel kernels can't race for ports
            manager.transport, manager.ip = "ipc", str(Path(folder, "kernel"))
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=_CELL_SECONDS,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
        )
        try:
            client.execute(cwd=folder, env=env, cleanup_kc=True)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as failure:
            error = re.sub(r"\x1b\[[0-9;]*m", "", str(failure))
    return Run(path, notebook, error), time.monotonic() - began
