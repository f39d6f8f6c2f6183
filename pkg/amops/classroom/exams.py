"""Choosing an exam's problems, and each version's numbers.

The same key and options must give the same papers in every release. So every choice is a hash of
the key and of a problem's own label, and only the bank's first edition is drawn from: a problem
or a chapter that is added later can move nothing.
"""

import hashlib
import itertools
import json
import re
from collections.abc import Sequence

from amops.classroom.bank import KINDS, Posed, Problem, chapters

_EDITION = 1
#: A problem has only so many fair draws. After this many tries, two versions may share one.
_MOST_REDRAWS = 50


def read_chapters(text: str) -> list[int]:
    """Return the chapters in a list of numbers and ranges, in order.

    >>> read_chapters("9, 3-5")
    [3, 4, 5, 9]
    """
    chosen = set[int]()
    for item in text.split(","):
        span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", item)
        if not span:
            raise ValueError(f"--chapters takes numbers and ranges, such as 3-7,9; got {text!r}")
        first, last = int(span[1]), int(span[2] or span[1])
        if first > last:
            raise ValueError(f"--chapters has the backward range {first}-{last}")
        for number in (first, last):
            if number not in chapters():
                raise ValueError(
                    f"chapter {number} has no problems; --chapters takes 1 to {max(chapters())}"
                )
        chosen.update(range(first, last + 1))
    return sorted(chosen)


def pool(chosen: Sequence[int]) -> list[Problem]:
    """Return the problems of these chapters that an exam may hold."""
    problems = (problem for number in chosen for problem in chapters()[number].problems)
    return [each for each in problems if each.edition <= _EDITION and each.kind in KINDS]


def choose(problems: Sequence[Problem], count: int, key: str) -> list[Problem]:
    """Pick problems, spread evenly over the chapters and then over the kinds, easiest first."""
    if not 1 <= count <= len(problems):
        raise ValueError(f"--problems must be 1 to {len(problems)} for these chapters, got {count}")
    # With more chapters than problems, each problem comes from its own stretch of the course.
    numbers = sorted({problem.chapter for problem in problems})
    stretches = min(count, len(numbers))
    stretch = {number: at * stretches // len(numbers) for at, number in enumerate(numbers)}
    picked: list[Problem] = []

    def rank(problem: Problem) -> tuple[int, int, bytes]:
        return (
            sum(stretch[each.chapter] == stretch[problem.chapter] for each in picked),
            sum(each.kind == problem.kind for each in picked),
            hashlib.sha256(json.dumps([key, problem.label]).encode()).digest(),
        )

    while len(picked) < count:
        picked.append(min((each for each in problems if each not in picked), key=rank))
    return sorted(picked, key=lambda each: (KINDS.index(each.kind), each.chapter, each.number))


def draw_papers(problems: Sequence[Problem], versions: int, key: str) -> list[list[Posed]]:
    """Return papers with the same problems, whose numbers differ from each other and the book's."""
    papers: list[list[Posed]] = [[] for _ in range(versions)]
    for problem in problems:
        used = [problem.in_book().numbers]
        for version, paper in enumerate(papers, 1):
            tries = itertools.islice(problem.draws(f"exam {version} {key}"), _MOST_REDRAWS)
            for posed in tries:
                if posed.numbers not in used:
                    break
            used.append(posed.numbers)
            paper.append(posed)
    return papers
