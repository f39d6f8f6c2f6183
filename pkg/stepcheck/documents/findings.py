"""What came of each relation of a document, in words, as JSON, and as a derivation's text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from stepcheck.derivation.typesetting import chained
from stepcheck.derivation.wording import WORDS, Wording, as_data
from stepcheck.documents.macros import Place
from stepcheck.documents.trials import Trial
from stepcheck.formulas.terms import Formula


@dataclass
class Finding:
    """One relation of a display."""

    place: Place
    claim: str
    role: Literal["step", "definition", "assumption", "unread"]
    truth: bool | None = None
    notes: list[str] = field(default_factory=list)
    #: The derivation in which it was read.
    trial: Trial | None = None
    #: For a step that is not proved, exactly when it holds.
    condition: Formula | None = None

    @property
    def word(self) -> str:
        return WORDS[self.truth] if self.role == "step" else self.role

    @property
    def read(self) -> str:
        return chained(self.trial.notation, self.trial.links, rows=False) if self.trial else ""

    @property
    def uses(self) -> list[Place]:
        """The places of what a step rests on."""
        return (
            sorted({fact.place for fact in self.trial.facts})
            if self.trial and self.role == "step"
            else []
        )

    def sentences(self, mark: str | None = None) -> list[str]:
        """Say what was found. The formulas are plain text, or TeX between two marks."""
        if not self.trial or self.role != "step":
            return self.notes
        wording = Wording(self.trial.notation, mark) if mark else Wording()
        lines = []
        if self.truth == self.trial.decision.truth:
            lines = wording.report(self.trial.step, self.trial.assumed)
        if self.condition is not None:
            lines.append(f"It holds exactly when {wording.formula(self.condition)}.")
        places = [
            str(p.line) if p.file == self.place.file else f"{p.line} of {p.file}" for p in self.uses
        ]
        verb, noun = (
            "rests on" if self.truth else "was judged by",
            "lines" if places[1:] else "line",
        )
        return [*self.notes, *lines, *[f"It {verb} {noun} {', '.join(places)}."] * bool(places)]

    def as_data(self) -> dict[str, Any]:
        """Return its entry of ``--json``."""
        entry: dict[str, Any] = {"truth": None, "witness": None, "proof": None}
        if self.trial and self.truth is not None:
            entry = as_data(self.trial.step, self.trial.notation)
        uses = [place._asdict() for place in self.uses]
        head = {
            "line": self.place.line,
            "claim": self.claim,
            "file": self.place.file,
            "role": self.role,
        }
        return head | entry | {"read": self.read, "notes": self.sentences(), "uses": uses}


def summary(displays: Sequence[Sequence[Finding]]) -> str:
    """Say how much was checked, and how much was not."""
    counts = Counter(finding.word for display in displays for finding in display)
    decided = sum(any(finding.truth is not None for finding in display) for display in displays)
    steps = ", ".join(f"{counts[word]} {word}" for word in WORDS.values())
    others = ", ".join(
        f"{counts[w]} {w}{'s' * (counts[w] != 1 and w != 'unread')}"
        for w in ("definition", "assumption", "unread")
    )
    reach = f"A step was decided in {decided} of {len(displays)} displays."
    return f"Steps: {steps}. Not checked: {others}. {reach}"


def as_script(findings: Sequence[Finding]) -> Iterator[str]:
    """Yield the lines of a derivation that has a block for each step."""
    yield "% Each block is one step of the document, with all that it rests on."
    for finding in findings:
        head = " ".join(
            f"% {finding.place.file}, line {finding.place.line}: {finding.word}".split()
        )
        if finding.role != "step" or not finding.trial or finding.trial.contradictory:
            yield f"{head}: {' '.join(finding.claim.split())}"
        else:
            yield from (
                "",
                head,
                "begin",
                *(f"  {line}" for line in finding.trial.script),
                "end",
                "",
            )
