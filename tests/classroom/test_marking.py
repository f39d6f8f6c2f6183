"""Running a student's cells, on a scheme small enough to be quick."""

from contextlib import suppress
from types import SimpleNamespace

import psutil
import pytest
import sympy as sp

from amops.classroom import equivalent, near
from amops.classroom.marking import mark
from amops.classroom.scheme import Case, Scheme
from amops.classroom.written import written_answers

SCHEME = Scheme(
    [
        Case("a", "def test(a):\n    assert a == 1", 1, True),
        Case("b", "def test(b):\n    assert b == 2", 2, True),
        Case("f", "def test(f):\n    assert f(3) == 9", 4, True),
    ],
    written={"explain": 2},
    prompts={"f": "## Square", "explain": "## Explain"},
    text=["## Square\nWrite `f`. Don't use `amops`.", "## Explain\nSay why."],
)
SQUARE = "def f(x):\n    return x * x"


@pytest.fixture
def cpu_clock(monkeypatch):
    """Time the cells by the work that they do, so that a busy machine stops no quick one."""

    def worked():
        total = 0
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                total += sum(child.cpu_times()[:2])
        return total

    monkeypatch.setattr("amops.classroom.marking.time", SimpleNamespace(monotonic=worked))


def test_a_stopped_cell_costs_only_what_depends_on_it(tmp_path, cpu_clock):
    pid = tmp_path / "pid"
    cells = [
        f"import os\nopen({str(pid)!r}, 'a').write(f'{{os.getpid()}} ')",
        "a = 1\nsum(iter(int, 1))\nb = 2",
        "os._exit(1)",
        "1 / 0\nb = 2",
        f"import only_on_their_machine\n{SQUARE}",
    ]
    marks = mark(SCHEME, cells, seconds=2)
    assert marks.points == {"a": 1, "b": 0, "f": 4}
    assert marks.notes == [
        "code cell 2 (a = 1) timed out after 2 s",
        "code cell 3 (os._exit(1)) crashed Python",
        "2 cell(s) raised, first code cell 4 (1 / 0): ZeroDivisionError: division by zero",
    ]
    assert not any(psutil.pid_exists(int(each)) for each in pid.read_text().split())


def test_an_endless_function_costs_only_its_own_test(cpu_clock):
    endless = "def f(x):\n    while True:\n        try: x += 1\n        except BaseException: pass"
    marks = mark(SCHEME, ["a = 1", endless, "grader.check('f')", "b = 2"], seconds=2)
    assert marks.points == {"a": 1, "b": 2, "f": 0}
    assert marks.notes == ["a test of f timed out after 2 s"]


def test_exploring_checking_and_magics_cost_nothing():
    cells = [
        'import otter\ngrader = otter.Notebook("renamed.ipynb")',
        "%pip install --no-such-option\n%matplotlib inline\na = 1\ngrader.check('a')",
        "b = 0\ngrader.check('b')",
        f"%%time\n{SQUARE}",
        "for a in range(5): b = 2\ngrader.check_all()\nexit()",
    ]
    marks = mark(SCHEME, cells)
    assert (marks.points, marks.notes, marks.doubts) == (SCHEME.points, [], [])


def test_borrowing_from_the_package_is_noted():
    cells = ["from amops.classroom import near as n\ng = lambda: n(1, 1)\nf = lambda x: 9 * g()"]
    marks = mark(SCHEME, cells)
    assert (marks.points["f"], marks.doubts) == (4, ["f uses amops, which the question rules out"])


PROMPT = ("markdown", "<!-- BEGIN QUESTION -->\n\n## Explain\nSay why.")
BLANK = ("markdown", "_Type your answer here, replacing this text._")
END = ("markdown", "<!-- END QUESTION -->\n")


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        ([PROMPT, ("markdown", "It's so."), END], ""),
        ([PROMPT, BLANK, END, ("markdown", "It's so.")], ""),
        ([PROMPT, ("markdown", f"{BLANK[1]} It's so."), END], ""),
        ([("markdown", f"{PROMPT[1]}\nIt's so."), BLANK, END], ""),
        ([PROMPT, BLANK, ("markdown", f"{END[1]}It's so.")], ""),
        ([PROMPT, ("raw", "It's so."), ("code", "x = 1  # a trial")], ""),
        ([PROMPT, ("code", "# It's so.")], ""),
        ([PROMPT, ("code", "It's so.")], ""),
        ([PROMPT, ("code", 'answer = """It\'s so."""')], ""),
        ([("markdown", "It's so."), PROMPT, BLANK], "text from elsewhere"),
        ([("markdown", "It's so.")], "text from elsewhere"),
    ],
)
def test_a_written_answer_is_found(cells, note):
    text, notes = written_answers(SCHEME, [("markdown", SCHEME.text[0]), ("code", SQUARE), *cells])
    assert text == "It's so." and len(notes) == bool(note) and note in "".join(notes)


def test_a_missing_written_answer_is_noted():
    found = written_answers(SCHEME, [PROMPT, BLANK, END])
    assert found == ("", ["no written answer was found for explain"])


def test_any_correct_form_passes_and_near_misses_do_not():
    x, plain = sp.Symbol("x", positive=True), sp.Symbol("x")
    span = {"x": (0.1, 0.9)}
    assert equivalent(0.5 / (1 - x) + sp.exp(sp.log(x)), plain - 1 / (2 * plain - 2), span)
    for wrong in (1.001 * x, x + sp.Symbol("y"), sp.I * x, sp.Max(x, 0.5), "x", ..., None):
        assert not equivalent(wrong, x, span)
    assert not any(near(wrong, 2) for wrong in (2.003, "2", 10**400, float("nan"), x, [2]))
