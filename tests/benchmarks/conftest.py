"""Benchmarks report a ratio to a baseline that is timed in the same run."""

import time
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption("--parts", type=Path, help="a real parts list, for the planner's benchmarks")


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
