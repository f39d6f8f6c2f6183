"""Marking one notebook, in a process of its own that is stopped when a step runs too long."""

import contextlib
import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from amops.classroom.scheme import Outcome, Scheme
from amops.core.sources import PACKAGE
from amops.core.workers import ONE_THREAD

#: The time for each cell and each test. The notebooks state it.
SECONDS = 60
_MOST_BYTES = 4_000_000_000
#: After this many cells have been stopped, the cells below them are not run.
_MOST_STOPS = 10
#: Starting Python and importing are not the student's work, and are slow on a busy machine.
_STARTUP_SECONDS = 120
#: The runner must be this copy of the package, even if another is installed. If this one is not
#: installed, as in an autograder, its folder stays on the path for the checker's own process.
_START = (
    "import sys; sys.path.insert(0, sys.argv.pop()); import amops; "
    "del sys.path[: sys.path[0] in sys.path[1:]]; "
    "from amops.classroom.runner import main; main(*sys.argv[1:])"
)


@dataclass(frozen=True)
class Marks:
    """A submission's points, each test's outcome, and what went wrong as it ran."""

    points: dict[str, float]
    outcomes: Sequence[Outcome] = ()
    #: For the student and the instructor.
    notes: Sequence[str] = ()
    #: For the instructor alone.
    doubts: Sequence[str] = ()


@dataclass
class _Job:
    """What the runner is told. It grows with each start."""

    scheme: str
    cells: Sequence[str]
    student_id: str
    last_cell: int
    #: The [cell, statement] pairs and the tests that had to be stopped.
    cuts: list[list[int]] = field(default_factory=list)
    stopped: list[int] = field(default_factory=list)
    #: By a test's index and the moment, as in "3 check" and "3 end".
    outcomes: dict[str, dict[str, Any]] = field(default_factory=dict)


def mark(
    scheme: Scheme,
    cells: Sequence[str],
    student_id: str = "",
    *,
    seconds: float = SECONDS,
    files: Mapping[str, bytes] | None = None,
    cancelled: threading.Event | None = None,
) -> Marks:
    """Run code cells in a scratch folder that holds ``files``, with the user's own rights.

    A test passes if it does at its question's last ``grader.check``, or at the notebook's end.
    """
    job = _Job(scheme.to_json(), cells, student_id, len(cells))
    notes, errors, borrowed = [], dict[int, str](), set[str]()
    while True:
        events, trouble = _run(job, seconds, files or {}, cancelled or threading.Event())
        for event in events:
            if "outcome" in event:
                job.outcomes[f"{event['test']} {event['moment']}"] = event["outcome"]
                borrowed.update(event["borrowed"])
            elif "error" in event:
                errors[event["cell"]] = event["error"]
        if not trouble:
            break
        step = next((e for e in reversed(events) if "test" in e or "statement" in e), None)
        if not events:
            raise OSError(f"could not start the process that runs the notebooks: it {trouble}")
        if step is None:
            unread = [Outcome(False, why="The notebook was not run.")] * len(scheme.cases)
            return Marks(dict.fromkeys(scheme.points, 0), unread, [f"reading the code {trouble}"])
        if "test" in step:
            names = " and ".join(scheme.cases[step["test"]].answers)
            outcome = Outcome(False, why=f"The test of {names} {trouble}.")
            job.outcomes[f"{step['test']} {step['moment']}"] = vars(outcome)
            job.stopped.append(step["test"])
            notes.append(f"a test of {names} {trouble}")
        else:
            job.cuts.append([step["cell"], step["statement"]])
            notes.append(f"{_named(cells, step['cell'])} {trouble}")
            if len(job.cuts) >= _MOST_STOPS:
                job.last_cell = step["cell"] + 1
                notes.append("the cells below it were not run")
    if errors:
        first = min(errors)
        notes.append(f"{len(errors)} cell(s) raised, first {_named(cells, first)}: {errors[first]}")
    outcomes = [_counted(job, index) for index in range(len(scheme.cases))]
    doubts = [
        f"{name} uses amops, which the question rules out"
        for name in sorted(borrowed)
        if any(f"`{name}`" in t and re.search(r"(not|n't)( use)? `amops`", t) for t in scheme.text)
    ]
    doubts += [
        f"{case.question} needs your eye: {outcome.doubt}"
        for case, outcome in zip(scheme.cases, outcomes, strict=True)
        if outcome.doubt
    ]
    points = scheme.earned([outcome.credit for outcome in outcomes])
    return Marks(points, outcomes, list(dict.fromkeys(notes)), doubts)


def _counted(job: _Job, index: int) -> Outcome:
    """Return the outcome that earns most, or else the last."""
    keys = (f"{index} end", f"{index} check")
    found = [Outcome(**job.outcomes[key]) for key in keys if key in job.outcomes]
    return max(found, key=lambda outcome: outcome.credit)


def _named(cells: Sequence[str], at: int) -> str:
    return f"code cell {at + 1} ({cells[at].strip().splitlines()[0][:40]})"


def _run(
    job: _Job, seconds: float, files: Mapping[str, bytes], cancelled: threading.Event
) -> tuple[list[dict[str, Any]], str]:
    """Start the runner once. Return its log and, if it did not finish, why."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        work, task, log = (Path(scratch, name) for name in ("work", "job.json", "log"))
        work.mkdir()
        for name, content in files.items():
            (work / name).parent.mkdir(parents=True, exist_ok=True)
            (work / name).write_bytes(content)
        task.write_text(json.dumps(vars(job)), "utf-8")
        log.touch()
        env = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "IPYTHONDIR"), scratch)
        env |= ONE_THREAD | {"MPLBACKEND": "Agg", "PYTHONUTF8": "1"}
        quiet = subprocess.DEVNULL
        command = [sys.executable, "-P", "-c", _START, str(task), str(log), str(PACKAGE.parent)]
        process = psutil.Popen(command, cwd=work, env=env, stdin=quiet, stdout=quiet, stderr=quiet)
        try:
            return _watch(process, log, seconds, cancelled)
        finally:
            _stop(process)


def _watch(
    process: psutil.Popen, log: Path, seconds: float, cancelled: threading.Event
) -> tuple[list[dict[str, Any]], str]:
    events: list[dict[str, Any]] = []
    step, deadline, unread = None, time.monotonic() + _STARTUP_SECONDS, ""
    looks = itertools.count()  # finding the children takes too long to do at every look
    with log.open(encoding="utf-8") as stream:
        while not cancelled.wait(0.02):
            ended = process.poll() is not None
            *lines, unread = (unread + stream.read()).split("\n")
            for event in map(json.loads, lines):
                events.append(event)
                if "finished" in event:
                    return events, ""
                # A cell's statements share one allowance, which begins after its imports.
                now = [event.get(key) for key in ("cell", "test", "moment", "imports")]
                if now != step:
                    allowed = max(seconds, _STARTUP_SECONDS) if event.get("imports") else seconds
                    step, deadline = now, time.monotonic() + allowed
            if ended:
                return events, "crashed Python"
            if time.monotonic() > deadline:
                return events, f"timed out after {seconds:g} s"
            if next(looks) % 5 == 0 and _memory(process) > _MOST_BYTES:
                return events, f"took more than {_MOST_BYTES / 1e9:g} GB of memory"
    raise KeyboardInterrupt


def _memory(process: psutil.Popen) -> int:
    """Add up a process and all that it started. In a Windows venv, it is only Python's launcher."""
    total = 0
    with contextlib.suppress(psutil.Error):
        for each in [process, *process.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                total += each.memory_info().rss
    return total


def _stop(process: psutil.Popen) -> None:
    """End a process and all that it started."""
    with contextlib.suppress(psutil.NoSuchProcess):
        for each in [*process.children(recursive=True), process]:
            with contextlib.suppress(psutil.NoSuchProcess):
                each.kill()
        process.wait()
