"""Recording, nbval, the site's cache and ``amops verify``, on small pages made here."""

import json
import subprocess
import sys

import pytest

from amops.book.cache import PageFailed, executed
from amops.book.record import record
from amops.cli import main, verify

CURVE = """
import numpy as np
from amops.notebook import Paper, figure, holds, show, table
x = np.linspace(0, 1, 11)
fig, ax = figure()
ax.plot(x, x**1)
show(fig, "A curve.")
table({"third": 1 / 3})
Paper("song-zhang").supported("Lemma 1", "It rises.", holds(np.diff(x) > 0, "Rising."))
"""


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture
def page(write_page):
    path = write_page("curve", CURVE)
    assert record([path])
    return path


@pytest.mark.parametrize(
    ("old", "new", "passes"),
    [("x**1", "x**1.0", True), ("x**1", "x**3", False), ("1 / 3", "1 / 2.9", False)],
)
def test_nbval_sees_the_data_behind_a_figure_or_table(page, old, new, passes):
    edit(page, old, new)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", page.name]
    ran = subprocess.run(command, cwd=page.parent, capture_output=True, text=True)
    assert ("1 passed" if passes else "Cell outputs differ") in ran.stdout


def test_verify_reports_verdicts_moved_outputs_and_failed_checks(
    page, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(verify, "source_root", lambda: tmp_path)
    assert main(["verify", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == [
        {
            "paper": "song-zhang",
            "label": "Lemma 1",
            "kind": "statement",
            "verdict": "supported",
            "symbolic": False,
            "page": "book/song-zhang/curve",
            "note": "It rises.",
        }
    ]
    edit(page, "x**1", "x**3")
    assert main(["verify"]) == 1
    assert "an output has moved" in capsys.readouterr().err
    edit(page, "> 0", "< 0")
    assert main(["verify", "--json"]) == 1
    printed = capsys.readouterr()
    assert "CheckFailed" in printed.err and json.loads(printed.out) == []


def test_the_cache_reruns_an_edited_page_alone_and_all_after_a_package_edit(
    write_page, tmp_path, capsys
):
    paths = [write_page("a", "print(1)"), write_page("b", "print(2)")]
    package = tmp_path / "package"
    package.mkdir()

    def rerun():
        pages = executed(paths, tmp_path / "cache", package)
        ran = capsys.readouterr().err
        return [p.stem for p in paths if p.name in ran], pages[paths[1]].cells[0].outputs[0].text

    assert rerun() == (["a", "b"], "2\n")
    assert rerun() == ([], "2\n")
    edit(paths[1], "print(2)", "print(3)")
    assert rerun() == (["b"], "3\n")
    (package / "model.py").write_text("x = 1")
    assert rerun() == (["a", "b"], "3\n")
    edit(paths[0], "print(1)", "1 / 0")
    with pytest.raises(PageFailed, match="ZeroDivisionError"):
        rerun()
