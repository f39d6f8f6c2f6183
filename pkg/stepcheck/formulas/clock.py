"""The time that is left for the claim in hand, and calls of sympy that may fail or never end."""

import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from stepcheck.formulas.terms import TooLarge, Unsupported

_LIBRARIES = ("sympy", "mpmath", "z3")


class OutOfTime(Exception):
    """The time limit has passed."""


class _Interrupted(BaseException):
    """Not an `Exception`, so that sympy's own handlers let it through."""


class Clock:
    """A deadline, which the solver and the search look at between their steps."""

    deadline = float("inf")

    def left(self) -> float:
        """Return the seconds that remain, or raise `OutOfTime`."""
        if (seconds := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return seconds


CLOCK = Clock()


def is_from_library(error: Exception) -> bool:
    """Say whether an error arose within a call of sympy, mpmath or z3, and not in our own code."""
    frames = traceback.walk_tb(error.__traceback__)
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in frames]
    known = [name for name in packages if name in (*_LIBRARIES, "stepcheck", "amops")]
    return bool(known) and known[-1] in _LIBRARIES and not isinstance(error, MemoryError)


@contextmanager
def or_give_up() -> Iterator[None]:
    """Leave the block if it is past our methods, or if a library fails. Our own bugs go on up."""
    try:
        yield
    except (Unsupported, TooLarge):
        pass
    except Exception as error:
        if not is_from_library(error):
            raise


def attempt(call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Return what a function of sympy returns, or None if it fails or takes too long.

    Where there are signals, it gets a tenth of the time that is left, so that others get a turn.
    """
    with or_give_up(), _time_share(min(CLOCK.left() / 10, 20)):
        return call(*arguments, **options)
    return None


@contextmanager
def _time_share(seconds: float) -> Iterator[None]:
    possible = hasattr(signal, "setitimer") and sys.platform != "emscripten"
    if not possible or threading.current_thread() is not threading.main_thread():
        yield
        return

    def stop(*_: object) -> None:
        raise _Interrupted

    before = signal.signal(signal.SIGVTALRM, stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _Interrupted:
        raise Unsupported("sympy took too long") from None
    finally:
        signal.signal(signal.SIGVTALRM, before)
