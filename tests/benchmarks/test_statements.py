"""Whole statements, against plain claims. BENCH="--statements=FILE" gives others than our own."""

import runpy
from pathlib import Path
from statistics import median

from stepcheck import decide

FOLDER = Path(__file__).parents[1] / "stepcheck"
TEXTS, CLAIMS = (runpy.run_path(str(FOLDER / name)) for name in ("texts.py", "claims.py"))
SECONDS = 20


def test_statements_decided(request, timed):
    cases = TEXTS["load"](request.config.getoption("--statements") or TEXTS["FOLDER"] / "fresh.txt")
    plain = [timed(lambda r=r: decide(r["claim"], r["given"]))[1] for r in CLAIMS["load"]()]
    runs = [timed(lambda text=text: TEXTS["verdict"](text, SECONDS).truth) for _, text, _ in cases]
    right = sum(truth in allowed for (truth, _), (*_, allowed) in zip(runs, cases, strict=True))
    wrong = sum(truth is not None for truth, _ in runs) - right
    middle = median(seconds for _, seconds in runs)
    print(f"\n{right} of {len(cases)} statements right, {wrong} wrong, median {middle:.2f} s")
    print(f"That is {middle / median(plain):.1f} times the median of our plain claims.")
    assert wrong == 0 and right > len(cases) / 2
