"""The checker against plain sympy. BENCH="--claims=FILE" gives it other claims than our own."""

import runpy
import time
from pathlib import Path
from statistics import median

import sympy as sp

from amops.algebra import decide
from stepcheck.formulas.clock import CLOCK, attempt

CLAIMS = runpy.run_path(str(Path(__file__).parents[1] / "stepcheck" / "claims.py"))
SECONDS = 20
SIGNS = {">": sp.Q.positive, ">=": sp.Q.nonnegative, "<": sp.Q.negative, "<=": sp.Q.nonpositive}
SIGNS |= {"==": sp.Q.zero, "!=": sp.Q.nonzero}


def predicate(relation):
    """Simplify the difference of the sides. `ask` does best on its sign."""
    if not relation.is_Relational:
        return relation
    return SIGNS[relation.rel_op](sp.simplify((relation.lhs - relation.rhs).doit()))


def plain_sympy(claim, given):
    return sp.ask(predicate(claim), sp.And(*map(predicate, given)))


def baseline(claim, given):
    CLOCK.deadline = time.monotonic() + 10 * SECONDS  # `attempt` allows a tenth of what is left
    try:
        return attempt(plain_sympy, claim, given)
    finally:
        CLOCK.deadline = float("inf")


def test_claims_decided_against_plain_sympy(request, timed):
    records = CLAIMS["load"](request.config.getoption("--claims") or CLAIMS["OURS"])
    methods = {"decide": lambda *claim: decide(*claim, time_limit=SECONDS).truth, "sympy": baseline}
    decide(sp.Symbol("x", positive=True) > 1)  # starts the checker
    scores = {}
    for name, method in methods.items():
        runs = [timed(lambda r=r, m=method: m(r["claim"], r["given"])) for r in records]
        right = sum(truth is r["truth"] for (truth, _), r in zip(runs, records, strict=True))
        wrong = sum(truth is not None for truth, _ in runs) - right
        scores[name] = right, wrong, median(seconds for _, seconds in runs)
        print(f"\n{name}: {right} of {len(records)} right, {wrong} wrong, ", end="")
        print(f"median {scores[name][2]:.3f} s", end="")
    print(f"\nratio of the medians: {scores['decide'][2] / scores['sympy'][2]:.2f}")
    assert scores["decide"][1] == 0 and scores["decide"][0] > scores["sympy"][0]
