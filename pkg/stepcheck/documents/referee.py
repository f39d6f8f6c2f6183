"""What may be made of a step that is not proved. A false alarm costs more than a miss."""

import re
from dataclasses import replace

import sympy as sp

from stepcheck.derivation.worker import Exhausted, limited
from stepcheck.documents import cues
from stepcheck.documents.attempts import Attempts
from stepcheck.documents.displays import EQUAL, Link
from stepcheck.documents.facts import Fact
from stepcheck.documents.findings import Finding
from stepcheck.documents.names import spelling
from stepcheck.documents.survey import Survey, nearly
from stepcheck.documents.trials import Trial
from stepcheck.formulas.claims import Relation
from stepcheck.tex.pieces import TexError

_OPPOSITE = {"<": ">", ">": "<", "<=": ">", ">=": "<"}
#: With values at fewer points than this, a survey says nothing.
_ENOUGH = 5


class Referee(Attempts):
    def weigh(
        self, finding: Finding, link: Link, lead: str, *, asserted: bool, computed: bool = False
    ) -> None:
        """Call a step false, if it is ``asserted`` to follow, or say why it stays undecided.

        A ``computed`` one goes on from an equality, or gives a derivative.
        """
        trial = finding.trial
        assert trial
        if link.sign not in EQUAL:
            return self._inequality(finding, trial, lead, asserted)
        found, note = trial.surveyed(self.seconds / 4 ** min(self.stuck, 1)), ""
        if found.held == found.tried >= _ENOUGH:
            note = f"It held at all {found.tried} positive points tried, which is no proof."
        elif found.held and trial.decision.truth is False:
            note = "It holds for some values and not for others, so an assumption may be missing."
        elif found.tried and found.worst < self._rounding(link):
            note = "It holds only as a rounded value."
        elif trial.decision.truth is False:
            same = self._is_balanced(found, trial, link, computed and not cues.HEDGES.search(lead))
            if asserted and same and found.tried >= _ENOUGH and not trial.decision.undefined:
                return self._accuse(finding, trial, lead)
            note = "It does not follow from what was read, so it may rest on more."
        finding.notes += [note] * bool(note)
        return self._when(finding, trial) if found.held and trial.decision.truth is False else None

    def _rounding(self, link: Link) -> float:
        """Return the relative gap that rounding would explain."""
        decimals = [
            int(each.replace(".", "")[:9]) for each in re.findall(r"[0-9]*\.[0-9]+", link.tex)
        ]
        if whole := re.fullmatch(r"[0-9]{2,9}", link.right):
            return 1 / max(int(whole[0]), 50)
        return max(
            (max(1 / each, 0.002) for each in decimals if each > 9), default=0.02 * bool(decimals)
        )

    def _is_balanced(self, found: Survey, trial: Trial, link: Link, lenient: bool) -> bool:
        """Say whether both sides depend on the same symbols.

        Where they don't, the prose may have set one to zero, or tied it to the others.
        """
        facts = self.facts
        odd = {name for name, meaning in trial.notation.names.items() if meaning in found.lopsided}
        marked = any(name.above or name.primes or name.base.endswith("}") for name in odd)
        ordinary = len(odd) == len(found.lopsided) and odd <= facts.seen and not marked
        use = facts.names.lone(link.left, called=False)
        inverse = use and not facts.definition(use.name) and use.name in facts.reached(link.right)
        return not found.lopsided or (ordinary and bool(inverse or (lenient and len(odd) == 1)))

    def _inequality(self, finding: Finding, trial: Trial, lead: str, asserted: bool) -> None:
        """An inequality is false only if it fails wherever its symbols are positive."""
        if trial.decision.truth is None:
            return
        link, *more = trial.links
        bounded = set().union(*(each.free_symbols for each in trial.notation.conditions))
        if asserted and not more and isinstance(link, Relation) and link.free_symbols <= bounded:
            opposite = replace(link, sign=_OPPOSITE.get(link.sign, "=="))
            if trial.decided(self.seconds, positive=True, instead=opposite).truth:
                return self._accuse(finding, trial, lead)
        finding.notes.append("It needs more than the assumptions that were read.")
        return self._when(finding, trial)

    def _when(self, finding: Finding, trial: Trial) -> None:
        if (when := trial.condition(self.seconds / 2)) not in (None, sp.false):
            finding.condition = when
        elif trial.decided(self.seconds / 2, positive=True).truth:
            finding.notes.append("It is proved if all its symbols are positive.")

    def _accuse(self, finding: Finding, trial: Trial, lead: str) -> None:
        facts, reached = self.facts, self.facts.reached(trial.claim)
        stale = {x for x, section in facts.plainly_solved.items() if section != facts.section}
        doubts = sorted(map(spelling, reached & (facts.doubted | stale)))
        if doubts or trial.part.partial or cues.DISOWNS.search(lead):
            about = f" of {', '.join(doubts)}" * bool(doubts)
            finding.notes.append(
                f"It does not follow from what was read, but more was said{about}."
            )
        elif slip := self._carried(trial):
            finding.notes.append(f"It may only carry on the slip of line {slip.place.line}.")
        else:
            finding.truth = False

    def _carried(self, trial: Trial) -> Fact | None:
        """Return an earlier slip, unless the step fails with that slip's formula too."""
        slips = [
            self.facts.slips[x] for x in self.facts.reached(trial.claim) if x in self.facts.slips
        ]
        for chosen in [[each] for each in slips] + [slips] * bool(slips[1:]):
            for slip in chosen:
                self.facts.definitions.setdefault(slip.subjects[0], []).append(slip)
            try:
                fails = self.tried(trial.claim).decision.truth is False
            except TexError:
                fails = False
            for slip in chosen:
                self.facts.definitions[slip.subjects[0]].pop()
            if not fails:
                return chosen[0]
        return None

    def misses(self, trial: Trial) -> bool:
        """Say whether an equation is the last assumed one with a term or two astray."""
        earlier = trial.equations.get(self.facts.equations[-1], []) if self.facts.equations else []
        if trial.decision.truth is not False or len(earlier) != 1 or trial.links[1:]:
            return False
        try:
            return limited(nearly, trial.links[0], earlier[0], seconds=self.seconds)
        except Exhausted:
            return False
