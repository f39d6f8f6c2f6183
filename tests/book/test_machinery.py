"""Recording, nbval, the site's cache and ``amops verify``, on small pages made here."""

import errno
import json
import os
import shutil
import subprocess
import sys
import tempfile
import textwrap

import psutil
import pytest

from amops.book.cache import PageFailed, executed
from amops.book.execution import read, run_all
from amops.book.record import record
from amops.book.verification import findings
from amops.cli import main, verify
from amops.core.sources import source_root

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


def test_the_cache_reruns_only_the_pages_that_an_edit_can_affect(write_page, tmp_path, capsys):
    paths = [write_page("a", "import amops\nprint(1)"), write_page("b", "print(2)")]
    package = tmp_path / "pkg"
    for name in ("amops", "stepcheck"):
        (package / name).mkdir(parents=True)
        (package / name / "__init__.py").write_text("import stepcheck")

    def rerun():
        pages = executed(paths, tmp_path / "cache", package)
        ran = capsys.readouterr().err
        return [p.stem for p in paths if p.name in ran], pages[paths[1]].cells[0].outputs[0].text

    assert rerun() == (["a", "b"], "2\n")
    assert rerun() == ([], "2\n")
    edit(paths[1], "print(2)", "print(3)")
    assert rerun() == (["b"], "3\n")
    (package / "amops" / "unused.py").write_text("x = 1")
    assert rerun() == ([], "3\n")
    (package / "stepcheck" / "__init__.py").write_text("x = 1")
    assert rerun() == (["a"], "3\n")
    edit(paths[0], "print(1)", "1 / 0")
    with pytest.raises(PageFailed, match="ZeroDivisionError"):
        rerun()


def test_the_users_settings_and_a_long_scratch_folder_change_no_output(page, tmp_path, monkeypatch):
    profile = tmp_path / "ipython" / "profile_default"
    profile.mkdir(parents=True)
    (profile / "ipython_config.py").write_text('c.InteractiveShell.ast_node_interactivity = "all"')
    (tmp_path / "matplotlibrc").write_text("font.family: Missing\nlines.linestyle: :")
    scratch = tmp_path / ("long" * 30)
    scratch.mkdir()
    monkeypatch.setenv("IPYTHONDIR", str(profile.parent))
    monkeypatch.setenv("MATPLOTLIBRC", str(tmp_path / "matplotlibrc"))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setattr(verify, "source_root", lambda: tmp_path)
    assert main(["verify", "--jobs", "1"]) == 0
    assert main(["verify", "--jobs", "0"]) == 2
    shutil.copy(source_root() / "conftest.py", page.parent)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", page.name]
    assert subprocess.run(command, cwd=page.parent).returncode == 0


def test_pages_share_no_state_and_survive_each_other_s_crashes(write_page):
    probe = """
import os, sys, numpy, sympy, matplotlib.pyplot as plt
print(hasattr(sympy, "mark"), os.listdir(), "amops" in sys.modules, os.system("exit 3") != 0)
sympy.mark = open("mark", "w")
plt.plot([1]);
"""
    pages = [write_page("crash", "import os; os._exit(1)"), *(write_page(n, probe) for n in "ab")]
    crash, *runs = run_all(pages, jobs=1)
    assert "died" in crash.error
    for run in runs:
        printed, picture = run.notebook.cells[0].outputs
        assert printed.text == "False [] False True\n" and "image/png" in picture.data


@pytest.mark.parametrize("more", [0, 1], ids=["started", "forked"])
def test_stopping_early_ends_the_kernels_that_still_run(write_page, tmp_path, more):
    pid, finished = tmp_path / "pid", tmp_path / "finished"
    setup = f"import os, pathlib, time; pid = pathlib.Path({str(pid)!r})"
    sleep = f"pid.write_text(str(os.getpid())); time.sleep(3600); open({str(finished)!r}, 'w')"
    wait = "while not (pid.exists() and pid.read_text()): time.sleep(0.05)"
    pages = [write_page("slow", setup, sleep), write_page("quick", setup, wait)]
    runs = run_all(pages + [write_page("late", "import time; time.sleep(3600)")] * more, jobs=2)
    assert next(runs).path.stem == "quick"
    runs.close()
    assert not finished.exists() and not psutil.pid_exists(int(pid.read_text()))


def test_a_scratch_folder_that_is_still_in_use_stops_nothing(write_page, tmp_path, monkeypatch):
    """Windows refuses to delete the working folder of a process."""
    rmdir, refused = os.rmdir, []

    def like_windows(path, **options):
        if os.path.basename(path) != "page":
            return rmdir(path, **options)
        refused.append(path)
        raise OSError(errno.EBUSY, "used by another process")

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(os, "rmdir", like_windows)
    (run,) = run_all([write_page("a", "1")])
    assert refused and not run.error


def test_a_fold_is_stored_closed_with_its_verdicts_and_without_pictures(write_page):
    inside = textwrap.indent(CURVE + "print('Printed.')", "    ")
    path = write_page("fold", f"from amops.notebook import folded\nwith folded('Steps'):{inside}")
    assert record([path])
    fold = read(path).cells[0].outputs[0].data["text/markdown"]
    assert fold.startswith("<details><summary>Steps</summary>") and fold.endswith("</details>")
    assert "Rising." in fold and "Printed." in fold and "base64" not in path.read_text()
    assert [found["label"] for found in findings(read(path), "")] == ["Lemma 1"]
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", path.name]
    assert subprocess.run(command, cwd=path.parent).returncode == 0
    edit(path, "x**1", "x**3")
    assert subprocess.run(command, cwd=path.parent).returncode == 1
