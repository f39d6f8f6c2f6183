"""Where a function has a real value."""

from typing import Any

import sympy as sp

from stepcheck.formulas.functions import KINKS, Quantile, Unknown
from stepcheck.formulas.terms import Formula, Held, Term, relation

_EVERYWHERE: tuple[Any, ...] = (
    *KINKS,
    sp.exp,
    sp.sin,
    sp.cos,
    sp.sinh,
    sp.cosh,
    sp.tanh,
    sp.sech,
    sp.atan,
)
_EVERYWHERE += (sp.asinh, sp.erf, sp.erfc, sp.binomial)


def needs(function: Any, x: Term, *more: Term) -> list[Formula]:
    """Return conditions without which a call is undefined.

    A negative number has whole powers only, and 0⁰ is 1. The binomial coefficient of n and k
    needs n > -1, or a whole k ≥ 0.
    """
    if function is sp.Pow:
        (power,) = more
        if power.is_Rational:
            sign = "!=" if power.q == 1 else ">=" if power > 0 else ">"
            return [relation(x, sign)] if power.q > 1 or power < 0 else []
        if x.is_positive:
            return []
        found = [] if power.is_nonnegative else [relation(x, "!=") | relation(power, ">=")]
        return found if power.is_integer else [*found, relation(x, ">=") | _whole(power)]
    if function is sp.log:
        return [relation(each, ">") for each in (x, *more)]
    if function in (sp.tan, sp.sec, sp.cot, sp.csc):
        return [relation((sp.cos if function in (sp.tan, sp.sec) else sp.sin)(x), "!=")]
    if function in (sp.coth, sp.csch, sp.Mod):
        return [relation(more[0] if more else x, "!=")]
    if function in (sp.asin, sp.acos, sp.atanh, sp.erfinv, Quantile):
        sign = "<=" if function in (sp.asin, sp.acos) else "<"
        return [relation(0 if function is Quantile else -1, sign, x), relation(x, sign, 1)]
    if function is sp.acosh or (function is sp.LambertW and not more):
        return [relation(x, ">=", 1 if function is sp.acosh else -1 / sp.E)]
    if function in (sp.factorial, sp.gamma):
        positive = relation(x, ">", 0 if function is sp.gamma else -1)
        return [positive if x.is_integer else positive | ~_whole(x)]
    if function is sp.binomial and not (more[0].is_integer and more[0].is_nonnegative):
        return [relation(x, ">", -1) | (relation(more[0], ">=") & _whole(more[0]))]
    return []


def _whole(x: Term) -> Formula:
    return sp.true if x.is_integer else relation(x, "==", sp.floor(Held(x) if x.is_number else x))


def cautions(function: Any, x: Term, *more: Term) -> list[Formula]:
    """Return conditions without which a call may be undefined, although its needs are met."""
    if function is sp.harmonic:
        return [relation(x, ">", -1)]
    known = function in _EVERYWHERE or issubclass(function, Unknown) or needs(function, x, *more)
    if known or not issubclass(function, sp.Function) or (value := function(x, *more)).is_real:
        return []
    return [relation(sp.im(value, evaluate=False), "==")]
