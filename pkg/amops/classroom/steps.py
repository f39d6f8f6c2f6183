"""Marks for the steps of a derivation."""

from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stepcheck import StepMarks

#: While a test runs, the chains that it has marked, each with its right result.
CHAINS: ContextVar[list[tuple["StepMarks", str]]] = ContextVar("chains")


def mark_steps(
    text: object, *, given: str, start: str, answer: str, time_limit: float = 30
) -> "StepMarks":
    r"""Mark a student's chain of equalities, in TeX or typed text, link by link.

    ``given`` holds a derivation's declarations and definitions, ``start`` is the formula to work
    from, and ``answer`` is a right result. The marks have a ``share`` from 0 to 1, ``feedback``
    for the student, and ``undecided``, which says that the instructor should look. An
    assignment's test that calls this earns that share of its points.

    Raises ``ValueError`` if the question itself is faulty, and never for what a student wrote.
    ``time_limit`` is for the whole chain, in seconds.

    >>> question = dict(given="real x, t", start=r"\int_0^x (2t + 1) dt", answer="x^2 + x")
    >>> mark_steps("= x^2 + x = x*(x + 1)", **question).share
    1.0
    >>> slip = mark_steps("= 2x^2 + x = x*(2x + 1)", **question)
    >>> slip.share, slip.feedback.splitlines()[0]
    (0.5, 'Line 1 does not follow: 2x^2 + x')
    """
    from stepcheck import ChainQuestion, StepMarks  # slow to import

    question = ChainQuestion(given, start, answer, time_limit)
    if (written := _as_text(text)) is None:
        doubt = "The steps must be a string."
        marks = StepMarks(0, doubt, (doubt,))
    else:
        marks = question.mark(written)
    CHAINS.get([]).append((marks, answer))
    return marks


def unreadable_steps(text: object, *, given: str) -> str:
    """Say what can't be read in a chain, or nothing. It gives no verdict, so it suits a hint.

    >>> unreadable_steps("x = 2y", given="real x").splitlines()[0]
    "Line 1 can't be read: y is not declared."
    """
    from stepcheck import Notation, read_chain, read_script  # slow to import

    if not (written := _as_text(text) or "").strip():
        return "Write your steps in a string."
    read_script(given, notation := Notation())
    return "\n".join(read_chain(written, notation)[1])


def _as_text(text: object) -> str | None:
    if text is None or text is ...:
        return ""
    if isinstance(text, list | tuple) and all(isinstance(line, str) for line in text):
        return "\n".join(text)
    return text if isinstance(text, str) else None
