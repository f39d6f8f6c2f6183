"""Doing the work in a second process, because nothing else can stop sympy on every platform.

The process starts on first use, serves one request at a time, and is replaced if it overruns.
A browser has no processes. There the work runs in place, and the page ends a worker that hangs.
"""

import atexit
import faulthandler
import io
import os
import pickle
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, Queue
from typing import IO, Any

import sympy as sp

from stepcheck.formulas.clock import CLOCK, OutOfTime
from stepcheck.formulas.terms import operands, ranged

_MOST_BYTES = 3 * 2**30
#: Seconds allowed for the process to start. They don't count against a claim.
_START = 120
#: The work looks at its clock in time to say what it left open, before its process is ended.
_OWN_SHARE = 0.95
_EAGER = (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Rel, sp.Max, sp.Min, sp.Implies, sp.Equivalent)


class Exhausted(Exception):
    """The work ran out of time or memory."""


class _Pickler(pickle.Pickler):
    """Sends a formula as it was written. sympy's own pickles evaluate it on arrival."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, _EAGER):
            return _unevaluated, (value.func, *value.args)
        if isinstance(value, sp.Integral | sp.Sum | sp.Product) and value.has(sp.Piecewise):
            return ranged, (value.func, *operands(value))
        if isinstance(value, sp.Dummy):
            return _dummy, (value.name, value.dummy_index, value.assumptions0)
        return NotImplemented


def _unevaluated(function: Any, *arguments: Any) -> Any:
    return function(*arguments, evaluate=False)


def _dummy(name: str, index: int, assumed: dict[str, bool]) -> Any:
    return sp.Dummy(name, dummy_index=index, **assumed)


def _pickled(message: Any) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer).dump(message)
    return buffer.getvalue()


def _send(stream: IO[bytes], data: bytes) -> None:
    stream.write(len(data).to_bytes(8, "big") + data)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes:
    """Return the next message, or nothing if the other side has gone."""
    size = int.from_bytes(stream.read(8), "big")
    return data if len(data := stream.read(size)) == size else b""


def _in_place(
    task: Callable[..., Any], arguments: tuple[Any, ...], seconds: float, share: float = 1
) -> Any:
    CLOCK.deadline = time.monotonic() + share * seconds
    try:
        return task(*arguments)
    except OutOfTime:
        raise Exhausted(f"no answer within {seconds:g} s") from None
    except (MemoryError, RecursionError, OverflowError):
        raise Exhausted("the claim is too large to work on") from None
    finally:
        CLOCK.deadline = float("inf")


class _Process:
    def __init__(self) -> None:
        path = [os.path.abspath(each) for each in sys.path]
        # A fixed hash seed makes sympy take the same steps, and so find the same witness.
        settings = {**os.environ, "PYTHONHASHSEED": "0", "PYTHONPATH": os.pathsep.join(path)}
        self.owner, self.ready = os.getpid(), False
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=settings,
            cwd=sys.prefix,  # Windows can't delete a folder in which a process stands
        )
        self.replies: Queue[bytes] = Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self.child.stdout
        with self.child.stdout as stream:
            while data := _receive(stream):
                self.replies.put(data)
        self.replies.put(b"")
        self.child.wait()  # or a closing Jupyter kernel waits seconds for it to vanish

    def ask(self, request: bytes, seconds: float) -> bytes:
        assert self.child.stdin
        with suppress(Empty):
            self.ready = self.ready or bool(self.replies.get(timeout=_START))
        if not self.ready:
            raise OSError("the checker's process did not start")
        _send(self.child.stdin, request)
        return self.replies.get(timeout=min(seconds, threading.TIMEOUT_MAX))

    def end(self) -> None:
        if self.owner == os.getpid() and self.child.stdin:
            self.child.kill()
            self.child.wait()
            with suppress(OSError):
                self.child.stdin.close()


_lock = threading.Lock()
_running: list[_Process] = []


@atexit.register
def _end() -> None:
    while _running:
        _running.pop().end()


def limited(task: Callable[..., Any], *arguments: Any, seconds: float) -> Any:
    """Return ``task(*arguments)``, or raise `Exhausted` once the time has passed."""
    if sys.platform in ("emscripten", "wasi"):
        return _in_place(task, arguments, seconds)
    try:
        request = _pickled((task, arguments, seconds))
    except (pickle.PicklingError, AttributeError):  # a sympy class of the user's own
        return _in_place(task, arguments, seconds)
    with _lock:
        if not _running or _running[0].owner != os.getpid() or _running[0].child.poll() is not None:
            _end()
            _running.append(_Process())
        reply = b""
        try:
            reply = _running[0].ask(request, seconds)
        except Empty:
            raise Exhausted(f"no answer within {seconds:g} s") from None
        finally:
            if not reply:  # after an interrupt too, or the next request would get this answer
                _end()
    if not reply:
        raise Exhausted("the claim is too large to work on")
    outcome, value = pickle.loads(reply)
    if outcome == "raised":
        raise value
    return _in_place(task, arguments, seconds) if outcome == "unreadable" else value


def serve() -> None:
    """Answer requests until the parent goes, and then stop at once, even in the midst of one."""
    stream, replies, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    requests: Queue[bytes] = Queue()

    def listen() -> None:
        while data := _receive(stream):
            requests.put(data)
        os._exit(0)

    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    _send(replies, b"ready")
    threading.Thread(target=listen, daemon=True).start()
    while request := requests.get():
        try:
            task, arguments, seconds = pickle.loads(request)
        except (AttributeError, ImportError):
            _send(replies, _pickled(("unreadable", None)))
            continue
        # One long operation on numbers would keep the listener from its turn.
        faulthandler.dump_traceback_later(min(seconds, 1e6) + 5, exit=True)
        try:
            reply = _pickled(("returned", _in_place(task, arguments, seconds, _OWN_SHARE)))
        except Exception as error:
            if not isinstance(error, ValueError):  # a bug, and not the user's input
                error.add_note("".join(traceback.format_tb(error.__traceback__)[-6:]))
            reply = _pickled(("raised", error))
        faulthandler.cancel_dump_traceback_later()
        _send(replies, reply)
