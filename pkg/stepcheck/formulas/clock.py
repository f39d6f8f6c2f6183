"""The time that is left for the claim in hand, and a share of it for one call of sympy."""

import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import sympy as sp

#: What sympy raises when it can't do something.
FAILURES: tuple[Any, ...] = (NotImplementedError, ValueError, TypeError, AttributeError)
FAILURES += (RecursionError, ZeroDivisionError, sp.PoleError, sp.BasePolynomialError)


class OutOfTime(Exception):
    """The time limit has passed."""


class _Enough(BaseException):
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


def briefly(call: Callable[..., Any], *arguments: Any) -> Any:
    """Call sympy. Where there are signals, give up in time to try other methods."""
    share = min(CLOCK.left() / 5, 20)
    if not hasattr(signal, "setitimer") or sys.platform == "emscripten":
        return call(*arguments)
    if threading.current_thread() is not threading.main_thread():
        return call(*arguments)

    def stop(*_: object) -> None:
        raise _Enough

    before = signal.signal(signal.SIGVTALRM, stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, share)
            return call(*arguments)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _Enough:
        raise NotImplementedError("sympy took too long") from None
    finally:
        signal.signal(signal.SIGVTALRM, before)
