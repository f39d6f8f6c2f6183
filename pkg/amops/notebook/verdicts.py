"""Verdicts on a paper's statements and exhibits. Each needs evidence of the right kind."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from amops.notebook.evidence import CheckFailed, Evidence
from amops.notebook.output import VERDICT, on_static_site, publish, role
from stepcheck import Unwritable, or_give_up, steps_as_text

STATEMENT_VERDICTS = ("proved", "supported", "corrected", "refuted")
EXHIBIT_VERDICTS = ("reproduced", "differs", "reconstructed")


def anchor(label: str) -> str:
    """Return the id that a verdict has on its page.

    >>> anchor("Proposition 2(b)")
    'verdict-proposition-2-b'
    """
    return "verdict-" + re.sub(r"\W+", "-", label.lower()).strip("-")


def badge(record: Mapping[str, Any]) -> str:
    """Return a verdict's badge, which carries its anchor."""
    verdict = record["verdict"]
    return f'<span class="amops-verdict {verdict}" id="{anchor(record["label"])}">{verdict}</span>'


def explanation(record: Mapping[str, Any]) -> str:
    """Return a verdict's note, and its printed and corrected forms, in Markdown."""
    forms = {"Printed": record["printed"], "Corrected": record["mended"]}
    parts = [record["note"], *(f"*{title}:* {form}" for title, form in forms.items() if form)]
    return "\n\n".join(filter(None, parts))


@dataclass(frozen=True)
class Paper:
    """The paper that a page examines. Each method records one verdict.

    A method takes the item's label, a note in Markdown, and the evidence that checks returned.
    For an error, ``printed`` and ``mended`` give the two forms, and ``major`` marks one that
    changes a conclusion.
    """

    #: The paper's short name, such as "song-zhang".
    name: str

    def proved(self, label: str, note: str, *evidence: Evidence) -> None:
        """Symbolic steps, with any standard theorem named, cover the whole statement."""
        self._record("proved", label, note, evidence)

    def supported(self, label: str, note: str, *evidence: Evidence) -> None:
        """A special case, a search or a simulation agrees. This is not a proof."""
        self._record("supported", label, note, evidence)

    def corrected(
        self,
        label: str,
        note: str,
        *evidence: Evidence,
        printed: str,
        mended: str,
        major: bool = False,
    ) -> None:
        """The printed form is shown to fail, and the corrected form, ``mended``, to hold."""
        self._record("corrected", label, note, evidence, printed, mended, major)

    def refuted(
        self,
        label: str,
        note: str,
        *evidence: Evidence,
        printed: str,
        mended: str = "",
        major: bool = False,
    ) -> None:
        """A counterexample is computed. ``mended`` says what survives, if anything does."""
        self._record("refuted", label, note, evidence, printed, mended, major)

    def reproduced(self, label: str, note: str, *evidence: Evidence) -> None:
        """Every published number or stated feature comes out from the paper's parameters."""
        self._record("reproduced", label, note, evidence)

    def differs(self, label: str, note: str, *evidence: Evidence, major: bool = False) -> None:
        """Some published number or stated feature does not come out."""
        self._record("differs", label, note, evidence, major=major)

    def reconstructed(self, label: str, note: str, *evidence: Evidence) -> None:
        """The paper omits inputs, and the page shows ours."""
        self._record("reconstructed", label, note, evidence)

    def _record(
        self,
        verdict: str,
        label: str,
        note: str,
        evidence: tuple[Evidence, ...],
        printed: str = "",
        mended: str = "",
        major: bool = False,
    ) -> None:
        if not all(isinstance(step, Evidence) for step in evidence):
            raise TypeError(f"{label}: evidence must be what a check returned")
        if missing := _missing(verdict, evidence):
            raise CheckFailed(f"{label} cannot be called {verdict}: that needs {missing}.")
        record = {
            "paper": self.name,
            "label": label,
            "kind": "statement" if verdict in STATEMENT_VERDICTS else "exhibit",
            "verdict": verdict,
            "symbolic": any(step.symbolic for step in evidence),
            "note": note,
            "printed": printed,
            "mended": mended,
            "major": major,
        }
        lines = f"**{label}** {badge(record)}\n\n{explanation(record)}".splitlines()
        markdown = "\n".join(f"> {line}".rstrip() for line in lines)
        with role("verdict", steps=_as_text(label, evidence) if on_static_site() else ""):
            publish(f"{label}: {verdict}. {note}", {"text/markdown": markdown, VERDICT: record})


def _as_text(label: str, evidence: tuple[Evidence, ...]) -> str:
    """Return a verdict's steps as text for the site's checker, or nothing if they have no text."""
    steps = []
    for each in evidence:
        if each.step:
            notation, claim = each.step
            says = "" if each.says == claim or not isinstance(claim, str) else each.says
            steps.append((notation, claim, "This one is false. " * each.against + says))
    others = len(evidence) - len(steps)
    heading = f"% {label}." + " The page has more checks, in Python." * bool(others)
    with suppress(Unwritable), or_give_up():  # a link is never worth a failed page
        return f"{heading}\n{steps_as_text(steps)}" if steps else ""
    return ""


def _missing(verdict: str, evidence: tuple[Evidence, ...]) -> str:
    """Name what the evidence lacks for this verdict, if anything."""
    against = any(step.against for step in evidence)
    in_favor = [step for step in evidence if not step.against]
    if not evidence:
        return "evidence"
    if verdict in ("proved", "supported", "reproduced") and against:
        return "no counterexample and no differing number"
    if verdict in ("corrected", "refuted", "differs") and not against:
        return "a counterexample or a differing number"
    if verdict == "proved" and not any(step.symbolic for step in in_favor):
        return "a symbolic step"
    if verdict == "corrected" and not in_favor:
        return "a check of the corrected form"
    return ""
