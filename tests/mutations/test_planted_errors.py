"""A small error in each model's main formula must make ``amops verify`` fail."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from amops.core.sources import source_root

PLANTED = json.loads(Path(__file__).with_name("planted.json").read_text())


@pytest.mark.parametrize("error", PLANTED, ids=[error["file"] for error in PLANTED])
def test_verify_catches_the_error(error, tmp_path):
    for folder in ("pkg", "book"):
        shutil.copytree(source_root() / folder, tmp_path / folder)
    path = tmp_path / "pkg" / "amops" / error["file"]
    text = path.read_text()
    assert text.count(error["right"]) == 1
    path.write_text(text.replace(error["right"], error["wrong"]))

    command = [sys.executable, "-m", "amops", "verify", error["paper"], "--fail-fast"]
    env = os.environ | {"PYTHONPATH": str(tmp_path / "pkg")}
    ran = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 1
    # A check must object. A crash, or a stored number that was stale anyway, would prove nothing.
    assert "CheckFailed" in ran.stderr
