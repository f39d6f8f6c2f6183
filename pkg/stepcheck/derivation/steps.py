"""Checking one step of a derivation, link by link."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from stepcheck.derivation.checker import condition, decide, seconds
from stepcheck.formulas.claims import Claim
from stepcheck.formulas.proofs import Decision
from stepcheck.formulas.terms import Formula

#: The most of its time limit that a failed step spends on finding when it does hold.
_FOR_CONDITION = 0.25


@dataclass(frozen=True)
class Step:
    """The outcome of a claim that may be a chain."""

    #: The relations as they were read.
    links: tuple[Claim, ...]
    #: The position of the link that is false, or else of the first that is undecided.
    link: int | None
    #: The decision on that link, or on the whole if all are proved.
    decision: Decision
    #: For a false link, exactly when it holds, if that was found.
    condition: Formula | Claim | None = None
    #: What later checks may use of it.
    lemmas: tuple[Claim, ...] = ()

    @property
    def truth(self) -> bool | None:
        return self.decision.truth


def checked(
    links: list[Claim],
    given: list[Claim],
    time_limit: float,
    early: Callable[[Step], object] | None = None,
    lemmas: Sequence[Claim] = (),
) -> Step:
    """Decide each link of a chain. They share the time limit.

    ``early`` hears of a false link before the search for its condition, which a browser can stop
    only by ending the worker.
    """
    left, decisions = seconds(time_limit), []
    gained: list[Claim] = []
    decide(sp.true)  # starts the checker, which is not this step's time
    for index, link in enumerate(links):
        started = time.monotonic()
        decisions.append(decide(link, given, time_limit=left, lemmas=[*lemmas, *gained]))
        gained += filter(None, [decisions[-1].lemma(link)])
        left -= time.monotonic() - started
        if decisions[-1].truth is False:
            if early:
                early(Step(tuple(links), index, decisions[-1]))
            spare = min(left, _FOR_CONDITION * time_limit)
            when = condition(link, given, time_limit=spare) if spare > 0 else None
            return Step(tuple(links), index, decisions[-1], when)
        if left <= 0 and links[index + 1 :]:
            decisions.append(Decision(None, f"no answer within {time_limit:g} s"))
            break
    for index, decision in enumerate(decisions):
        if decision.truth is None:
            return Step(tuple(links), index, decision, lemmas=tuple(gained))
    return Step(tuple(links), None, Decision.of_all(decisions), lemmas=tuple(gained))
