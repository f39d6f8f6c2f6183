"""Running notebooks, one to a core, each in a fresh kernel and an empty folder."""

import asyncio
import os
import re
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from amops.book.kernels import ForkServer, fork_server, kernel_manager
from amops.core.workers import ONE_THREAD, default_settings, workers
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


def tags(cell: Any) -> set[str]:
    """Return a cell's tags."""
    return set(cell.metadata.get("tags", []))


def run_all(
    paths: Sequence[Path], *, static: bool = False, jobs: int | None = None
) -> Iterator[Run]:
    """Yield each notebook as it finishes, with progress on standard error.

    If the caller stops early or is interrupted, the running kernels are stopped at once.
    """
    stop = threading.Event()
    with fork_server(len(paths)) as server, workers(jobs) as pool:
        try:
            futures = [pool.submit(_run, path, static, stop, server) for path in paths]
            for done, future in enumerate(as_completed(futures), start=1):
                run, seconds = future.result()
                outcome = "FAILED" if run.error else f"{seconds:.0f} s"
                name = f"{run.path.parent.name}/{run.path.name}"
                print(f"[{done}/{len(paths)}] {name}: {outcome}", file=sys.stderr, flush=True)
                yield run
        finally:
            stop.set()


def _run(
    path: Path, static: bool, stop: threading.Event, server: ForkServer | None
) -> tuple[Run, float]:
    began, notebook, error = time.monotonic(), read(path), ""
    # Windows won't delete a folder that a child of the kernel, such as the checker, is still in.
    scratch_folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    with scratch_folder as scratch, _socket_prefix() as prefix:
        env = os.environ | ONE_THREAD | default_settings(Path(scratch))
        env[STATIC_SITE] = "1" if static else ""
        folder = Path(scratch, "page")
        folder.mkdir()
        manager = kernel_manager(server)
        if prefix:
            manager.transport, manager.ip = "ipc", prefix
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=_CELL_SECONDS,
            record_timing=False,
            shutdown_kernel="immediate",  # a polite exit takes most of a second
            store_widget_state=False,
            coalesce_streams=not static,  # as nbval does; the site keeps printed text in its place
        )
        try:
            asyncio.run(_execute(client, stop, cwd=str(folder), env=env))
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as failure:
            error = re.sub(r"\x1b\[[0-9;]*m", "", str(failure))
    return Run(path, notebook, error), time.monotonic() - began


async def _execute(client: Any, stop: threading.Event, **launch: Any) -> None:
    """Execute a notebook until ``stop`` is set. nbclient hears Ctrl-C only in the main thread."""
    running = asyncio.ensure_future(client.async_execute(cleanup_kc=True, **launch))
    while not running.done():
        await asyncio.wait([running], timeout=0.1)
        # A kernel that is still starting is left to start, so that nbclient cleans up after it.
        if stop.is_set() and client.task_poll_for_reply and not running.done():
            client.task_poll_for_reply.cancel()
    await running


@contextmanager
def _socket_prefix() -> Iterator[str]:
    """Yield a private path for a kernel's sockets, so that parallel kernels can't race for ports.

    A socket's path holds about 100 bytes. If no folder will do, yield "", for loopback ports.
    """
    with ExitStack() as stack:
        for parent in (None, "/tmp") if os.name == "posix" else ():
            try:
                folder = stack.enter_context(tempfile.TemporaryDirectory(dir=parent))
                with socket.socket(socket.AF_UNIX) as trial:
                    trial.bind(f"{folder}/kernel-trial")
            except OSError:
                continue
            yield f"{folder}/kernel"
            return
        yield ""
