"""A document from end to end: its formulas, taken in order within a budget of time."""

import re
import time
from collections.abc import Iterator

from stepcheck.documents import BUDGET, STEP
from stepcheck.documents.argument import Argument
from stepcheck.documents.displays import chains_of
from stepcheck.documents.facts import Facts
from stepcheck.documents.findings import Finding
from stepcheck.documents.names import Names
from stepcheck.documents.passages import Passages
from stepcheck.documents.prose import Prose, in_reading_order
from stepcheck.documents.sources import Sources
from stepcheck.documents.steering import Steering
from stepcheck.tex.pieces import LONGEST

_MOST_DISPLAYS = 5000
_COMPLEX = re.compile(r"\b(complex (number|root|conj|plane|valu)|imaginary)")


class Document:
    """A document's displays. `findings` checks them."""

    def __init__(self, text: str, sources: Sources) -> None:
        found = Passages(sources.tokens(text))
        self.passages, self.is_complex = found.found, bool(_COMPLEX.search(found.text))
        #: The inputs, macros and comments that could not be followed, and why.
        self.refusals = list(dict.fromkeys(sources.refusals))
        self.displays = [each for each in self.passages if each.kind == "display"]
        if self.displays[_MOST_DISPLAYS:]:
            raise ValueError(f"a document may have at most {_MOST_DISPLAYS:,} displays")

    def findings(
        self, seconds: float = STEP, budget: float = BUDGET, skipped: frozenset[int] = frozenset()
    ) -> Iterator[list[Finding]]:
        """Yield the findings on each display. Those whose numbers are ``skipped`` go unread."""
        deadline, count = time.monotonic() + budget, 0
        formulas = (p for p in self.passages if p.kind != "steer" and len(p.tex) <= LONGEST)
        facts = Facts(Names(k for p in formulas for chain in chains_of(p.tex) for k in chain.links))
        prose = Prose(facts)
        argument, steering = Argument(prose, seconds, self.is_complex), Steering(prose)
        for passage in in_reading_order(self.passages):
            facts.paragraph, facts.section = passage.paragraph, passage.section
            late = time.monotonic() > deadline
            if passage.kind == "display":
                # A paper that falls behind gets less time for each step, so as to reach its end.
                share = (deadline - time.monotonic()) / (len(self.displays) - count)
                argument.referee.seconds = min(seconds, max(share / 8, seconds / 5))
                skip = "it was skipped" if steering.skip or count in skipped else ""
                yield argument.display(passage, "the document's time ran out" if late else skip)
                steering.skip, count = False, count + 1
            elif passage.kind == "steer":
                self.refusals += [(passage.place(), why) for why in steering.follow(passage)]
            elif not late and len(passage.tex) <= LONGEST:
                prose.read(passage)
