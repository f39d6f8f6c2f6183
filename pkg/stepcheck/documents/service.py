"""What the site's worker asks about a pasted document: its displays, and then each in turn."""

from collections.abc import Iterator, Sequence
from typing import Any

from stepcheck.documents.document import Document
from stepcheck.documents.findings import Finding, summary
from stepcheck.documents.sources import Sources

#: The check that is under way, and its findings so far.
_waiting: Iterator[list[Finding]] = iter(())
_done: list[list[Finding]] = []


def about_document(
    name: str, mark: str, text: str, index: int = 0, skipped: Sequence[int] = ()
) -> dict[str, Any]:
    """Answer "read", or "display". The displays must be asked for in order, from the first."""
    global _waiting
    if name == "read" or not index:
        try:
            document = Document(text, Sources("text"))
        except ValueError as error:
            return {"error": {"reason": str(error), "line": 1, "column": 1}}
        if name == "read":
            lines = [each.place().line for each in document.displays]
            notes = [f"Line {at.line} was not followed: {why}." for at, why in document.refusals]
            return {"displays": lines, "notes": notes}
        _waiting = document.findings(skipped=frozenset(skipped))
        _done.clear()
    _done.append(next(_waiting))
    return {"findings": [_shown(each, mark) for each in _done[-1]], "summary": summary(_done)}


def _shown(finding: Finding, mark: str) -> dict[str, Any]:
    entry = finding.as_data()
    return entry | {"notes": [note.split(mark) for note in finding.sentences(mark)]}
