"""Marking a student's chain of equalities, link by link."""

import math
import re
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from stepcheck.decide.turns import Contradiction
from stepcheck.derivation.chains import Run, Side, read_chain
from stepcheck.derivation.checker import decide
from stepcheck.derivation.comparing import equal
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.progress import Stage, resembles, restates, shape, stage
from stepcheck.derivation.script import read_script
from stepcheck.derivation.wording import point
from stepcheck.formulas.proofs import Decision
from stepcheck.formulas.terms import Term
from stepcheck.tex.typed import Typed

#: What a slip costs at least, and what work that stops at each stage can earn.
_SLIP = 0.25
_WORTH = {Stage.UNDER_WAY: 0.25, Stage.UNTIDY: 0.5, Stage.DONE: 1.0}
#: A link that fails by less than this, beside a long decimal, is taken for rounding.
_ROUNDING = 1e-3
_LONG_DECIMAL = re.compile(r"[1-9](?:\.?[0-9]){2}")


@dataclass(frozen=True)
class StepMarks:
    """What a chain of equalities earns."""

    #: The share of the question's points, from 0 to 1.
    share: float
    #: For the student: each line that fails, and a point at which it does.
    feedback: str
    #: A sentence on each line that could not be read or decided.
    doubts: tuple[str, ...] = ()

    @property
    def undecided(self) -> bool:
        """Whether the instructor should look."""
        return bool(self.doubts)


class ChainQuestion:
    """A formula to work from and a right result, under some declarations and definitions.

    Raises ``ValueError`` if they can't be read, if the conditions contradict each other, or if
    the answer is shown not to equal the start. ``time_limit`` is for a whole chain, in seconds.
    """

    def __init__(self, given: str, start: str, answer: str, time_limit: float) -> None:
        read_script(given, notation := Notation())
        self.notation, self.time_limit = notation, time_limit
        self.start, self.answer = (
            notation.value(Typed(tex, notation.names).tex) for tex in (start, answer)
        )
        decide(sp.true)  # starts the checker, which is not the student's time
        if equal(self.answer, self.start, notation.conditions, time_limit / 4).truth is False:
            raise ValueError(f"the question's answer, {answer}, does not equal its start, {start}")

    def mark(self, text: str) -> StepMarks:
        """Judge each link from the line before it, right or wrong."""
        runs, unread = read_chain(text, self.notation)
        if not (runs or unread):
            return StepMarks(0, "There are no steps.")
        return _Marking(self, unread).marks(runs)


class _Marking:
    def __init__(self, question: ChainQuestion, unread: list[str]) -> None:
        self.question, self.deadline = question, time.monotonic() + question.time_limit
        self.remarks, self.doubts = list(unread), list(unread)
        #: The formulas of the chain itself, without work on the side.
        self.chain = [Side(0, "", question.start)]
        #: The formulas that a slip was made from, and that a later line may return to.
        self.before_slips: list[Side] = []
        self.steps = self.slips = 0
        self.slips_aside = False

    def marks(self, runs: list[Run]) -> StepMarks:
        aside: Side | None = None
        for run in runs:
            sides = run.sides
            if not run.continues:
                aside = None if self.resumes(sides[0]) else sides[0]
                sides = sides[1:]
            if aside:
                self.check_aside([aside, *sides])
                aside = [aside, *sides][-1]
            else:
                for side in sides:
                    self.extend(side)
        share = self.share()
        if self.doubts:
            self.remarks.append(
                "Your instructor is asked to look at this, and may change the mark."
            )
        return StepMarks(share, "\n".join(self.remarks), tuple(self.doubts))

    def compare(self, new: Term, old: Term) -> Decision:
        if shape(new) == shape(old):
            return Decision(True, "the same formula")
        if (left := min(self.deadline - time.monotonic(), self.question.time_limit / 4)) <= 0:
            return Decision(None, "the time ran out")
        try:
            return equal(new, old, self.question.notation.conditions, left)
        except Contradiction:
            return Decision(None, "it is defined nowhere")

    def resumes(self, head: Side) -> bool:
        """Say whether a line's own left side is the chain's, and not that of work on the side."""
        if any(shape(head.value) == shape(side.value) for side in self.chain):
            return True
        if self.compare(head.value, self.chain[-1].value).truth:
            self.extend(head)
            return True
        return False

    def check_aside(self, sides: list[Side]) -> None:
        """Tell of a slip on the side. It is charged once, here or where it enters the chain."""
        for old, new in pairwise(sides):
            if (decision := self.compare(new.value, old.value)).truth is False:
                self.remarks.append(f"Line {new.line}, on the side, fails. {_where(decision)}")
                self.slips_aside = True

    def extend(self, new: Side) -> None:
        old = self.chain[-1]
        decision = self.compare(new.value, old.value)
        if decision.truth is False and _is_rounding(decision, new, old):
            self.doubt(f"Line {new.line} is off by very little, as if rounded. Keep numbers exact.")
        elif decision.truth is False and not self.returns(new):
            self.remarks.append(f"Line {new.line} does not follow: {new.text[:200]}")
            self.remarks.append(_where(decision))
            self.before_slips.append(old)
            self.slips += 1
            self.chain.append(new)
            return
        elif decision.truth is None:
            self.doubt(f"Line {new.line} was neither proved nor refuted: {decision.method}.")
        is_new = not any(restates(new.value, side.value) for side in self.chain)
        is_work = not self.before_slips or resembles(old.value, self.question.answer)
        self.steps += is_new and is_work and decision.truth is not None
        self.chain.append(new)

    def returns(self, new: Side) -> bool:
        """Say whether a line goes back to before a slip, so that a misprint counts only once."""
        for at, side in enumerate(self.before_slips):
            if self.compare(new.value, side.value).truth:
                self.remarks.append(f"Line {new.line} leaves that slip behind.")
                del self.before_slips[at:]
                return True
        return False

    def doubt(self, remark: str) -> None:
        self.remarks.append(remark)
        self.doubts.append(remark)

    def share(self) -> float:
        start, answer = self.question.start, self.question.answer
        # Writing the start again at the end, as in "W = a" and then "a = W", undoes nothing.
        worked = [s for s in self.chain if not restates(s.value, start) or _same(s.value, answer)]
        if not worked or _same(worked[-1].value, start):
            self.remarks.append("No line takes the question's formula any further.")
            return 0
        last = worked[-1]
        reached = Stage.DONE if _same(last.value, answer) else stage(last.value, start, answer)
        worth = _WORTH[reached]
        if reached is Stage.UNDER_WAY:
            self.remarks.append(f"Line {last.line} is not the end: there is more to work out.")
        elif reached is Stage.UNTIDY and not self.slips:
            self.doubt(f"Line {last.line} is not as simple as the result that was asked for.")
        elif reached is Stage.UNTIDY and not last.value.free_symbols - start.free_symbols:
            worth = 1 if self.before_slips else worth  # a slip may leave nothing to cancel
        steps, slips = self.steps, max(self.slips, self.slips_aside)
        if self.doubts and not self.slips:
            # A link that was left open may hide a slip, so only a proved result earns it all.
            result = self.compare(last.value, answer)
            if result.truth or _is_rounding(result, *self.chain):
                steps = max(steps, 1)
            else:
                worth /= 2
        elif not self.slips:
            steps = max(steps, 1)
        if not self.remarks:
            self.remarks.append("Every step is right.")
        elif self.before_slips and self.steps:
            self.remarks.append("The lines after a slip are judged from it.")
        return round(worth * max(0, min(1 - _SLIP * slips, steps / max(steps + slips, 1))), 4)


def _same(one: Term, other: Term) -> bool:
    return shape(one) == shape(other)


def _is_rounding(decision: Decision, *sides: Side) -> bool:
    numbers = (n for side in sides for n in re.findall(r"[0-9]*\.[0-9]+", side.text))
    if len(decision.sides) == 2 and any(map(_LONG_DECIMAL.search, numbers)):
        with suppress(TypeError, ValueError):
            theirs, ours = (float(sp.Rational(each)) for each in decision.sides)
            return math.isclose(theirs, ours, rel_tol=_ROUNDING)
    return False


def _where(decision: Decision) -> str:
    place = f"At {point(decision.witness)}" if decision.witness else "Here"
    if decision.undefined or len(decision.sides) != 2:
        return f"{place} it {'is undefined' if decision.undefined else 'fails'}."
    return "{} it gives {}, and the formula before it gives {}.".format(place, *decision.sides)
