"""Trying a claim under what bears on it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp

from stepcheck.derivation.typesetting import plain
from stepcheck.documents import cues
from stepcheck.documents.facts import OPERATORS, Fact, Facts
from stepcheck.documents.slices import implicit_slice, slice_for
from stepcheck.documents.trials import Trial
from stepcheck.tex.pieces import TexError

_INSIDE = r"((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)"
_SLOPE = re.compile(
    rf"\\frac\s*\{{\s*(\\partial|\\mathrm\{{d\}}){_INSIDE}\}}\s*\{{\s*\1{_INSIDE}\}}"
)
_PRIME = re.compile(r"(?<!')'(?=\s*(?:\(|\\left))")


@dataclass
class Attempts:
    facts: Facts
    #: The seconds for one try at one step.
    seconds: float
    #: How many steps of this display have stayed undecided. Each halves the time of the next.
    stuck: int = 0

    def tried(self, claim: str, *, briefly: bool = False) -> Trial:
        """Decide a claim. Raises `TexError` if it can't be read."""
        facts, seconds = self.facts, self.seconds / max(2 ** min(self.stuck, 2), 3 * briefly)
        if trial := self.rearranged(claim, seconds / 3):
            return trial
        equations = facts.fixing(facts.reached(claim))
        try:
            trial = Trial(claim, slice_for(facts, claim, equations))
        except TexError:
            if not equations:
                raise
            trial = Trial(claim, implicit_slice(facts, claim, equations))
        if trial.decided(seconds).truth is None and trial.contradictory:
            trial = Trial(claim, replace(slice_for(facts, claim, conditions=False), partial=True))
            trial.assumed.append("The conditions so far contradict each other, so none was used.")
            trial.decided(seconds)
        self.stuck += trial.decision.truth is None
        return trial

    def rearranged(self, claim: str, seconds: float) -> Trial | None:
        """Prove a claim from the latest equation alone, whatever its names stand for."""
        facts, last = self.facts, self.facts.latest
        if not last or not facts.holds(last) or OPERATORS.search(claim + last.tex):
            return None
        if facts.names.of(claim) <= facts.names.of(last.tex):
            with suppress(TexError):
                trial = Trial(claim, slice_for(facts, claim, [last], defining=False))
                return trial if trial.decided(seconds).truth else None
        return None

    def second_order(self, equation: Fact, prose: str) -> list[str]:
        """Say whether a first-order condition, now solved, gives the optimum that is meant."""
        left, _, right = equation.tex.rpartition(" = ")
        curved, slopes = _SLOPE.subn(r"\\frac{\1^2 \2}{\1 \3^2}", left)
        curved, primes = _PRIME.subn("''", curved)
        outside = re.sub(rf"\{{{_INSIDE}\}}|\([^()]*\)", "", left)
        if slopes + primes != 1 or right != "0" or {*outside} & {*"+-"}:
            return []
        senses = [cues.SENSES[match[1].lower()] for match in cues.OPTIMIZES.finditer(prose)]
        with suppress(TexError):
            trials = [
                self.tried(f"{curved} {sign} 0", briefly=True) for sign in senses[-1:] or "<>"
            ]
            if any(each.decision.truth for each in trials):
                point = (
                    "minimum"
                    if trials[-1].decision.truth and ">" in trials[-1].claim
                    else "maximum"
                )
                return [f"The second-order condition holds, for a {point}."]
            if trials[0].decision.truth is False:
                when = trials[0].condition(self.seconds / 2)
                needs = "" if when is None else f": it needs {plain(when)}"
                needs = ": it never holds" if when is sp.false else needs
                return [f"The second-order condition does not follow from what was assumed{needs}."]
        return []
