"""What the command does with a document."""

import argparse
import json
import sys
from pathlib import Path

from stepcheck.derivation.checker import seconds
from stepcheck.derivation.wording import outline
from stepcheck.documents.document import Document
from stepcheck.documents.findings import Finding, as_script, summary
from stepcheck.documents.report import report
from stepcheck.documents.sources import Sources


def check_document(text: str, path: Path, options: argparse.Namespace, time_limit: float) -> int:
    """Print the findings, write the files that were asked for, and return the exit status."""
    outputs = [each for each in (options.script, options.report) if each]
    if options.script and options.script.exists():
        raise ValueError(f"{options.script} exists already; choose another name")
    if options.report and options.report.exists() and not _is_report(options.report):
        raise ValueError(f"{options.report} exists already, and is no report; choose another name")
    if len({each.resolve() for each in outputs}) < len(outputs):
        raise ValueError("give the script and the report different names")
    for output in outputs:
        if not output.parent.is_dir():
            raise ValueError(f"there is no folder {output.parent}")
    document = Document(text, Sources(str(path), None if str(path) == "-" else path.parent))
    displays: list[list[Finding]] = []
    for display in document.findings(time_limit, seconds(options.budget)):
        displays.append(display)
        _progress("")
        for finding in [] if options.json else display:
            _print(finding, str(path), explain=options.explain)
        _progress(f"{len(displays)} of {len(document.displays)} displays")
    _progress("")
    for (file, line), reason in document.refusals:
        print(f"{file}, line {line}: not followed: {reason}", file=sys.stderr)
    findings = [finding for display in displays for finding in display]
    if options.script:
        options.script.write_text("\n".join(as_script(findings)) + "\n", encoding="utf-8")
    if options.report:
        options.report.write_text(report(path.name, displays, document.refusals), encoding="utf-8")
    slips = ", ".join(dict.fromkeys(_where(f, str(path)) for f in findings if f.truth is False))
    if options.json:
        print(json.dumps([finding.as_data() for finding in findings], indent=2))
    else:
        print(summary(displays), *[f"Suspected slips: {slips}."] * bool(slips), sep="\n")
    return int(bool(slips))


def _is_report(path: Path) -> bool:
    with path.open("rb") as stream:
        return b"<title>Check of " in stream.read(400)


def _where(finding: Finding, name: str) -> str:
    file, line = finding.place
    return f"line {line}" if file == name else f"{file}, line {line}"


def _print(finding: Finding, name: str, *, explain: bool) -> None:
    lines = [f"Read as: {finding.read}"] * (finding.role == "step") + finding.sentences()
    if explain and finding.truth and finding.trial and finding.trial.decision.proof:
        lines += ["Proof:", *outline(finding.trial.decision.proof, 1)]
    head = f"{_where(finding, name)}: {finding.word}: {finding.claim}"
    shown = ("".join(c if c.isprintable() else " " for c in line) for line in (head, *lines))
    print(*shown, sep="\n    ", flush=True)


def _progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<30}\r", end="", file=sys.stderr, flush=True)
