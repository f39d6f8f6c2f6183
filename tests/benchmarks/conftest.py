"""Benchmarks report a ratio to a baseline that is timed in the same run."""

import time
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption("--parts", type=Path, help="a real parts list, for the planner's benchmarks")
    parser.addoption("--claims", type=Path, help="claims in the form of stepcheck/claims.json")
    parser.addoption("--statements", type=Path, help="derivations, as in stepcheck/texts.py")
    parser.addoption("--history", type=Path, help="a real list with prices and a monthly history")


@pytest.fixture
def timed():
    """Return a function that gives a call's result and its least time, in seconds."""

    def run(call, repeats=1, clock=time.perf_counter):
        seconds = []
        for _ in range(repeats):
            began = clock()
            result = call()
            seconds.append(clock() - began)
        return result, min(seconds)

    return run
