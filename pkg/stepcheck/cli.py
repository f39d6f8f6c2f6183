"""Check a derivation in TeX, or a whole paper: prove each step, or refute it."""

import argparse
import io
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from stepcheck.derivation.checker import seconds
from stepcheck.derivation.script import LONGEST_TEXT, TEMPLATE, ScriptError, Statement, read_script
from stepcheck.derivation.wording import WORDS, as_data, outline
from stepcheck.documents import BUDGET, LONGEST_DOCUMENT, STEP, is_document
from stepcheck.documents.encodings import decoded


def main() -> int:
    """Run the command. Exit with 0 on success, 1 if a check fails, and 2 on bad input."""
    parser = argparse.ArgumentParser(prog="stepcheck", description=__doc__)
    configure(parser)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a formula may not fit the console's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return run(parser.parse_args())
    except (ValueError, OSError) as error:
        print(f"stepcheck: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        help="a derivation, or a paper in LaTeX, Markdown or a notebook; - for standard input",
    )
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.add_argument("--explain", action="store_true", help="print the proof of each step")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"for each step (default: 20, and {STEP} in a paper)",
    )
    parser.add_argument(
        "--budget",
        type=float,
        default=BUDGET,
        metavar="SECONDS",
        help=f"for a whole paper (default: {BUDGET})",
    )
    parser.add_argument(
        "--script", type=Path, metavar="FILE", help="write a paper's steps as a derivation, to edit"
    )
    parser.add_argument(
        "--report", type=Path, metavar="FILE.html", help="write a paper's results as a page"
    )
    parser.add_argument(
        "--template", action="store_true", help="write an example to the file, or print one"
    )


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    path = options.file
    time_limit = None if options.time_limit is None else seconds(options.time_limit)
    if options.template:
        return _write_template(path, TEMPLATE)
    if path is None:
        raise ValueError("name a file to check; --template prints an example")
    with open(
        sys.stdin.fileno() if str(path) == "-" else path, "rb", closefd=str(path) != "-"
    ) as f:
        data = f.read(4 * LONGEST_DOCUMENT + 8)
    if len(data) > 4 * LONGEST_DOCUMENT + 4:
        raise ValueError(f"{path} is too long; the limit is {LONGEST_DOCUMENT:,} characters")
    text = decoded(data, str(path))
    if is_document(text, path.name):
        from stepcheck.documents.command import check_document

        return check_document(text, path, options, time_limit or STEP)
    if options.script or options.report:
        raise ValueError(f"--script and --report are for a paper, and {path} is a derivation")
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"{path} is too long; the limit is {LONGEST_TEXT:,} characters")
    try:
        checks = [s for s in read_script(text) if s.keyword == "check"]
        if not checks:
            raise ValueError(f"{path} has no check; --template prints an example")
        results = [_result(check, time_limit or 20, options) for check in checks]
    except ScriptError as error:
        raise ValueError(f"{path}, {error}") from None
    counts = Counter(result["truth"] for result in results)
    summary = ", ".join(f"{counts[truth]} {word}" for truth, word in WORDS.items() if counts[truth])
    print(json.dumps(results, indent=2) if options.json else summary)
    return 0 if counts[True] == len(results) else 1


def _result(check: Statement, time_limit: float, options: argparse.Namespace) -> dict[str, Any]:
    step = check.check(time_limit)
    entry: dict[str, Any] = {"line": check.line, "claim": check.tex} | as_data(
        step, check.notation, check.notes
    )
    if not options.json:
        lines = [f"Read as: {entry['read']}", *entry["notes"]]
        if options.explain and step.decision.proof:
            lines += ["Proof:", *outline(step.decision.proof, 1)]
        head = f"line {check.line}: {WORDS[step.truth]}: {check.tex}"
        print(head, *lines, sep="\n    ", flush=True)
    return entry


def _write_template(path: Path | None, template: str) -> int:
    if path is None or str(path) == "-":
        print(template, end="")
    elif path.exists():
        raise ValueError(f"{path} exists already; choose another name")
    else:
        path.write_text(template, encoding="utf-8")
        print(f"Wrote {path}. Check it with: amops check {path}")
    return 0
