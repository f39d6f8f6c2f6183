"""Our own bugs surface, a failure of sympy does not, and the process ends with its parent."""

import subprocess
import sys

import psutil
import pytest
import sympy as sp

from stepcheck.formulas.claims import Relation
from stepcheck.formulas.clock import attempt
from stepcheck.prove import prover
from stepcheck.statements.deciding import decided_whole

x = sp.Symbol("x", positive=True)


def test_a_bug_in_a_rule_is_no_undecided(monkeypatch):
    monkeypatch.setattr(prover, "by_algebra", lambda goal, context: goal.no_such_attribute)
    with pytest.raises(AttributeError):
        decided_whole(Relation(x**2 + 1, ">", x), [])


def test_a_failure_within_sympy_is_survived():
    assert attempt(sp.Poly, 1 / x + sp.sqrt(x), x) is None
    assert attempt(sp.expand, (x + 1) ** 2) == x**2 + 2 * x + 1


def test_the_process_ends_when_its_parent_is_killed():
    script = """if True:
        import os, threading, time
        from stepcheck.derivation.worker import limited
        child = limited(os.getpid, seconds=3600)
        threading.Timer(0.5, lambda: print(child, flush=True)).start()
        limited(time.sleep, 3600, seconds=3600)
    """
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    for _ in range(600):  # far less than the hour that it would otherwise sleep
        if psutil.wait_procs([child], timeout=0.2)[0] or child.status() == psutil.STATUS_ZOMBIE:
            return
    pytest.fail("the checker's process outlived its parent")
