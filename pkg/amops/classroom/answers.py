"""Comparing a student's answer with the right one."""

import math
import random
from collections.abc import Mapping
from typing import Any

_POINTS = 12


def equivalent(answer: Any, expected: Any, ranges: Mapping[str, tuple[float, float]]) -> bool:
    """Say whether two formulas agree, to six digits, at a dozen points within ``ranges``.

    Symbols are matched by name. Sampling is no proof, but it accepts every correct form, which
    simplification can't promise.

    >>> from sympy.abc import x
    >>> equivalent((x**2 - 1) / (x - 1), x + 1, {"x": (2, 3)})
    True
    """
    import sympy as sp  # slow to import, and the commands that list the models don't need it

    if not isinstance(answer, sp.Expr) or {str(s) for s in answer.free_symbols} - set(ranges):
        return False
    rng = random.Random(0)
    for _ in range(_POINTS):
        point = {name: sp.Float(rng.uniform(*bounds), 30) for name, bounds in ranges.items()}
        theirs, ours = (
            formula.subs({s: point[str(s)] for s in formula.free_symbols}).doit().evalf(chop=True)
            for formula in (answer, expected)
        )
        if not near(theirs, float(ours), 1e-6):
            return False
    return True


def near(answer: Any, expected: float, tolerance: float = 1e-3) -> bool:
    """Say whether an answer is a number within the relative ``tolerance`` of the right one.

    >>> near(3.1416, math.pi), near(..., math.pi)
    (True, False)
    """
    try:
        return math.isclose(answer, expected, rel_tol=tolerance, abs_tol=1e-12)
    except TypeError:
        return False
