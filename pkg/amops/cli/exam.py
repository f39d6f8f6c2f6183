"""Draw exam papers from the chapters' problems, with a formula sheet and a separate key."""

import argparse
import secrets
import shlex
from pathlib import Path

from amops.cli.extras import require

_VERSIONS, _MOST_VERSIONS, _PROBLEMS = 2, 100, 5


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    add = parser.add_argument
    add("--output", "-o", type=Path, metavar="DIR", required=True)
    add("--chapters", metavar="LIST", help="such as 3-7,9 (default: all)")
    add("--versions", type=int, metavar="N", help="papers with their own numbers (default: 2)")
    add("--key", help="fixes the problems and their numbers (default: a new, random one)")
    add("--problems", type=int, metavar="N", help="on each paper (default: 5)")
    add("--homework", action="store_true", help="all the chapters' problems, as the book has them")


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    require("classroom", "latex2mathml")
    files, summary = _homework(options) if options.homework else _exam(options)
    paths = {options.output / name: text for name, text in files.items()}
    for path in paths:
        if path.exists() or path.is_symlink():
            raise ValueError(f"{path} already exists; choose another folder")
        if file := next((each for each in path.parents if each.is_file()), None):
            raise ValueError(f"{file} is a file, and a folder is needed there")
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
    for path, text in paths.items():
        path.write_bytes(text.encode())
    print(f"Wrote {summary}.")
    print(f"Print from {options.output / 'student'}. Keep {options.output / 'instructor'}.")
    return 0


def _exam(options: argparse.Namespace) -> tuple[dict[str, str], str]:
    from amops.classroom.bank import chapters
    from amops.classroom.exams import choose, draw_papers, pool, read_chapters
    from amops.classroom.papers import answer_key, exam_paper

    versions = _VERSIONS if options.versions is None else options.versions
    if not 1 <= versions <= _MOST_VERSIONS:
        raise ValueError(f"--versions must be 1 to {_MOST_VERSIONS}, got {versions}")
    key = secrets.token_hex(4) if options.key is None else options.key
    if not (key.strip() and key.isprintable()):
        raise ValueError(f"--key must be some printable text, got {key!r}")
    chosen = list(chapters()) if options.chapters is None else read_chapters(options.chapters)
    problems = pool(chosen)
    count = min(_PROBLEMS, len(problems)) if options.problems is None else options.problems
    papers = draw_papers(choose(problems, count, key), versions, key)
    command = ["amops", "exam", "-o", "DIR", f"--key={key}", f"--problems={count}"]
    command += [f"--versions={versions}", *_chapters(options)]
    files = {f"student/exam-{n}.html": exam_paper(paper, n) for n, paper in enumerate(papers, 1)}
    titled = {f"Version {n}": paper for n, paper in enumerate(papers, 1)}
    files["instructor/key.html"] = answer_key(titled, shlex.join(command))
    labels = ", ".join(posed.problem.label for posed in papers[0])
    return files, f"{versions} version(s) of the problems {labels}, with the key {key!r}"


def _homework(options: argparse.Namespace) -> tuple[dict[str, str], str]:
    from amops.classroom.bank import chapters
    from amops.classroom.exams import read_chapters
    from amops.classroom.papers import answer_key, problem_set

    for name in ("versions", "key", "problems"):
        if getattr(options, name) is not None:
            raise ValueError(f"--homework takes the book's own problems, so it has no --{name}")
    chosen = list(chapters()) if options.chapters is None else read_chapters(options.chapters)
    paper = [problem.in_book() for number in chosen for problem in chapters()[number].problems]
    command = shlex.join(["amops", "exam", "-o", "DIR", "--homework", *_chapters(options)])
    key = answer_key({"With the book's numbers": paper}, command)
    files = {"student/problems.html": problem_set(paper), "instructor/key.html": key}
    return files, f"{len(paper)} problems"


def _chapters(options: argparse.Namespace) -> list[str]:
    return [f"--chapters={options.chapters}"] * (options.chapters is not None)
