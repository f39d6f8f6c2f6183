"""Benchmarks report a ratio to a baseline that is timed in the same run."""

import io
import json
import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

RELEASE = "5e8c4ac"


def pytest_addoption(parser):
    parser.addoption("--parts", type=Path, help="a real parts list, for the planner's benchmarks")
    parser.addoption("--claims", type=Path, help="claims in the form of stepcheck/claims.json")
    parser.addoption("--history", type=Path, help="a real list with prices and a monthly history")


@pytest.fixture
def timed():
    """Return a function that gives a call's result and its least time, in seconds."""

    def run(call, repeats=1):
        seconds = []
        for _ in range(repeats):
            began = time.perf_counter()
            result = call()
            seconds.append(time.perf_counter() - began)
        return result, min(seconds)

    return run


@pytest.fixture(scope="session")
def against_release(tmp_path_factory):
    """Return a function that gives an expression's value and time, now and in the release."""
    root, folder = Path(__file__).parents[2], tmp_path_factory.mktemp("release")
    try:
        command = ["git", "archive", "--format=zip", RELEASE, "pkg"]
        archive = subprocess.run(command, cwd=root, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"the baseline is commit {RELEASE}, which this copy lacks")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)

    def run(setup, expression):
        code = (
            f"{setup}\nimport json, time\nbegan = time.process_time()\n"
            f"print(json.dumps([{expression}, time.process_time() - began]))"
        )
        return [
            json.loads(
                subprocess.check_output(
                    [sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": str(top / "pkg")}
                )
            )
            for top in (root, folder)
        ]

    return run
