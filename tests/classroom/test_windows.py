"""What differs on Windows, by imitation."""

import os
import subprocess
import sys

import pytest

from amops.classroom import marking
from amops.classroom.scheme import Case, Scheme
from amops.cli import main


def test_a_test_may_hold_any_letter_whatever_the_locale(tmp_path):
    source = tmp_path / "own.ipynb"
    assert main(["assign", "spare_parts", "--copy", str(source)]) == 0
    text = source.read_text("utf-8")
    opening = r"failure_message: >-\n"
    assert opening in text
    source.write_text(text.replace(opening, rf"{opening}  ρ €\n", 1), "utf-8")
    ascii_locale = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "amops", "assign", source, "--key", "k", "--output", "out"]
    ran = subprocess.run(command, cwd=tmp_path, env=ascii_locale, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


@pytest.mark.skipif(os.name == "nt", reason="the launcher here is a shell script")
def test_the_memory_limit_holds_behind_a_launcher(tmp_path, monkeypatch):
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))
    monkeypatch.setattr(marking, "_MOST_BYTES", 400_000_000)
    scheme = Scheme([Case("a", "def test(a):\n    assert a == 1", 1, True)])
    greedy = "import time\n(b'x' * 450_000_000, time.sleep(1000))"
    marks = marking.mark(scheme, [greedy, "a = 1"])
    assert marks.points == {"a": 1}
    assert marks.notes == ["code cell 1 (import time) took more than 0.4 GB of memory"]
