"""Exam papers: what they hold, what they keep back, and that a key always gives the same ones."""

import hashlib
import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amops.book.execution import read
from amops.book.problems import section
from amops.classroom import bank, exams
from amops.classroom.bank import KINDS, chapters
from amops.classroom.exams import choose, draw_papers, pool, read_chapters
from amops.cli import main
from amops.core.sources import source_root

STORED = json.loads(Path(__file__).with_name("exams.json").read_text())


def drawn(listed, count, key):
    problems = pool(read_chapters(listed) if listed else list(exams.chapters()))
    papers = draw_papers(choose(problems, count, key), 2, key)
    return [{posed.problem.label: posed.numbers for posed in paper} for paper in papers]


def digest(problem):
    """Stand for a problem's numbers in the book and in its first draws under one key."""
    numbers = [problem.in_book().numbers, *(p[0].numbers for p in draw_papers([problem], 6, "k"))]
    return hashlib.sha256(json.dumps(numbers, sort_keys=True).encode()).hexdigest()[:12]


def test_a_key_gives_the_papers_that_it_always_has():
    """If this fails, undo the change. Never renew the stored file."""
    for exam in STORED["exams"]:
        assert drawn(*exam["options"]) == exam["papers"]
    assert {p.label: digest(p) for p in pool(list(chapters()))} == STORED["problems"]


def test_later_problems_and_chapters_move_nothing(monkeypatch):
    def with_more(chapter, number):
        added = replace(chapter.problems[0], chapter=number, number=9, edition=2)
        return replace(chapter, problems=[added, *chapter.problems * (number == chapter.number)])

    grown = {n: with_more(chapters().get(n, chapters()[1]), n) for n in range(43)}
    monkeypatch.setattr(exams, "chapters", lambda: grown)
    for exam in STORED["exams"]:
        assert drawn(*exam["options"]) == exam["papers"]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.sets(st.integers(1, 40), min_size=1, max_size=12), st.integers(1, 9), st.text(max_size=5))
def test_papers_are_spread_out_and_differ_only_in_their_numbers(chosen, count, key):
    count = min(count, 3 * len(chosen))
    problems = choose(pool(sorted(chosen)), count, key)
    spread = Counter(problem.chapter for problem in problems)
    assert len({problem.label for problem in problems}) == count and set(spread) <= chosen
    assert len(spread) == min(count, len(chosen))
    assert count < 3 or {problem.kind for problem in problems} == set(KINDS)
    for problem, *versions in zip(problems, *draw_papers(problems, 3, key), strict=True):
        assert len({str(posed.numbers) for posed in (problem.in_book(), *versions)}) == 4


def texts(folder):
    return {p.relative_to(folder).as_posix(): p.read_text("utf-8") for p in folder.rglob("*.html")}


def test_the_command_writes_papers_and_a_separate_key(tmp_path):
    options = ["--chapters", "3-7,9", "--key", "<b>secret", "--problems", "4"]
    for name, versions in ("a", "3"), ("b", "3"), ("c", "4"):
        assert main(["exam", "-o", str(tmp_path / name), *options, "--versions", versions]) == 0
    files = texts(tmp_path / "a")
    assert files == texts(tmp_path / "b")
    key = files.pop("instructor/key.html")
    assert sorted(files) == [f"student/exam-{n}.html" for n in (1, 2, 3)]
    assert files.items() <= texts(tmp_path / "c").items()  # one more version changes no other
    assert "&lt;b&gt;secret" in key and key.count('class="solved"') == 12
    for paper in files.values():
        assert "There are 40 points" in paper and "Formula sheet" in paper
        assert not re.search('secret|class="steps"|<script|src=|href=|url\\(', paper)


def test_without_a_key_the_papers_cannot_be_guessed(tmp_path, capsys):
    assert main(["exam", "-o", str(tmp_path / "a")]) == 0
    key = re.search("the key '(.*)'", capsys.readouterr().out)[1]
    assert main(["exam", "-o", str(tmp_path / "b"), "--key", key]) == 0
    assert main(["exam", "-o", str(tmp_path / "c")]) == 0
    assert texts(tmp_path / "a") == texts(tmp_path / "b") != texts(tmp_path / "c")


def test_every_problem_and_solution_is_typeset(tmp_path):
    assert main(["exam", "-o", str(tmp_path), "--homework"]) == 0
    for html in texts(tmp_path).values():
        body = html.partition("<main>")[2]
        assert not re.findall(r".{30}[\\$@*].{30}", body)
        assert "</math></span>.</span>" in body  # punctuation stays on its formula's line
        assert not re.findall(r"</math></span>[.,;:?)]+(?![.,;:?)]|</span>)", body)
        assert body.count("<h3>Pro") == sum(len(c.problems) for c in chapters().values())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o taken", "already exists"),
        ("-o file", "is a file"),
        ("-o new --chapters 0-3", "takes 1 to 40"),
        ("-o new --chapters 5-999999999", "takes 1 to 40"),
        ("-o new --chapters 7-3", "backward"),
        ("-o new --chapters 3,,4", "such as 3-7,9"),
        ("-o new --chapters=", "such as 3-7,9"),
        ("-o new --versions 0", "--versions must be 1 to"),
        ("-o new --chapters 2 --problems 4", "--problems must be 1 to 3"),
        ("-o new --problems 0", "--problems must be 1 to"),
        ("-o new --key=", "--key must"),
        ("-o new --homework --key k", "has no --key"),
    ],
)
def test_bad_options_write_nothing(options, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("taken/instructor").mkdir(parents=True)
    for name in ("file", "taken/instructor/key.html"):
        Path(name).write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    assert main(["exam", *options.split()]) == 2
    assert message in capsys.readouterr().err
    assert sorted(tmp_path.rglob("*")) == before and set(texts(tmp_path).values()) == {"mine"}


@pytest.mark.parametrize("chapter", bank.chapters().values(), ids=lambda chapter: chapter.page)
def test_each_page_ends_with_its_problems(chapter):
    last = read(source_root() / "book" / f"{chapter.page}.ipynb").cells[-1].source
    assert last == section(chapter), "run python -m amops.book.problems"
    assert not any(step in last for p in chapter.problems for step in steps_of(p))


def steps_of(problem):
    return [words for part in problem.in_book().parts for _, words in part.steps]


def test_the_course_reads_each_chapter_once_and_examines_only_what_was_read():
    text = (source_root() / "book" / "manual" / "course.md").read_text("utf-8")
    weeks = re.findall(r"(?m)^\| \d+ \| (.*) \| (.*) \|$", text)
    links = re.findall(r"\[(\d+)\. [^]]*\]\(\.\./(.*?)\.ipynb\)", text)
    assert len(weeks) == 12
    assert sorted((int(n), page) for n, page in links) == [
        (n, c.page) for n, c in chapters().items()
    ]
    midterm, final = (read_chapters(each) for each in re.findall(r"--chapters (\S+) --prob", text))
    so_far = set()
    for reading, work in weeks:
        so_far |= set(map(int, re.findall(r"\[(\d+)\. ", reading.partition("Optional")[0])))
        assert set(re.findall(r"\d+\.\d", work)) <= {p.label for p in pool(sorted(so_far))}
        assert "midterm" not in work or set(midterm) <= so_far
    assert {*midterm, *final} == so_far
