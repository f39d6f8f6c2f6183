"""Answers are right, witnesses are real, and the limits hold."""

import itertools
import runpy
import time
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from amops.algebra import condition, decide
from stepcheck.derivation.worker import Exhausted, limited

load = runpy.run_path(str(Path(__file__).with_name("claims.py")))["load"]
a, b, c, h = sp.symbols("a b c h", positive=True)
x, y = sp.symbols("x y", real=True)
n = sp.Symbol("n", integer=True, positive=True)
F = sp.Function("F")


def at(relation, witness):
    """Evaluate with sympy alone."""
    functions = {f: v for f, v in witness.items() if isinstance(v, sp.Lambda)}
    numbers = {s: v for s, v in witness.items() if s not in functions}
    gap = relation.lhs - relation.rhs
    if gap.has(sp.acos) and gap.is_number:  # sympy takes a small one for zero
        return bool(relation.func(sp.lambdify([], gap, "math")(), 0))
    if gap.has(sp.Integral, sp.Sum):  # `subs` can't put a function into these
        gap = gap.replace(lambda e: e.func in functions, lambda e: functions[e.func](*e.args))
    else:
        gap = gap.subs(functions)
    # A sum's index runs over its range, whatever sign its name was declared with.
    for total in gap.atoms(sp.Sum):
        gap = gap.xreplace({total: total.xreplace({total.variables[0]: sp.Dummy(integer=True)})})
    gap = gap.replace(lambda e: isinstance(e, sp.Derivative), lambda e: e.doit()).subs(numbers)
    gap = gap.n(40) if gap.has(sp.Integral) and not gap.doit().is_zero else gap.doit()
    return bool(gap.is_real and relation.func(gap, 0))


@pytest.mark.parametrize("record", load(), ids=lambda record: record["id"])
def test_claims(record):
    found = decide(record["claim"], record["given"], time_limit=120)
    assert found.truth is record["truth"] or (record.get("may_be_undecided") and not found.truth)
    if found.truth is False and record["claim"].is_Relational and not found.undefined:
        assert all(at(each, found.witness) for each in record["given"])
        assert not at(record["claim"], found.witness)


@pytest.mark.parametrize(
    "conditions",
    [
        [a < b, b < c, c < a],
        [x**2 < 0 * y + sp.Abs(y) * -1],
        [n > 1, n < 2],
        [sp.exp(x) < x],
        [sp.sqrt(x) > 1, x < 0],
        [F(x) > 1, F(y) < 0, sp.Eq(x, y)],
        [a < 0],
    ],
    ids=str,
)
def test_contradictory_conditions_are_an_error(conditions):
    with pytest.raises(ValueError, match="contradict"):
        decide(h > 1, conditions)


def test_a_function_keeps_the_sign_that_it_was_declared_with():
    g = sp.Function("g", positive=True)
    assert decide(sp.Eq(sp.Abs(g(x), evaluate=False), g(x), evaluate=False)).truth
    assert decide(g(x) + g(y) > g(x) - g(y) / 2 + 0 * x).truth
    assert decide(sp.Gt(sp.Integral(g(x), (x, 0, a)), 0, evaluate=False)).truth is not False
    found = decide(g(x) > 1)
    assert found.truth is False and found.witness[g].expr.is_positive


def test_an_identity_says_where_it_is_defined():
    found = decide(sp.Eq(sp.log(x / y), sp.log(x) - sp.log(y)))
    assert found.truth and found.domain.subs({x: 1, y: 2}) and not found.domain.subs({x: -1, y: -2})
    assert decide(sp.Eq((a**2 - b**2) / (a + b), a - b)).domain is sp.true


def test_an_identity_that_is_defined_nowhere_is_not_proved():
    assert decide(sp.Eq(sp.log(x), sp.log(x) + y), [x < 0]).truth is None


def test_a_witness_gives_every_symbol_a_value():
    found = decide((a > 0 * b) & (b**2 >= b), [c > 5, h < c])
    assert found.witness.keys() == {b, c, h} and found.witness[c] > 5 and found.witness[b] < 1


def test_the_time_limit_stops_sympy_and_the_next_claim_is_served():
    with pytest.raises(Exhausted, match="within 0.5 s"):
        limited(time.sleep, 3600, seconds=0.5)  # like sympy, it never looks at the clock
    assert decide(a**2 + 1 > a).truth


@pytest.mark.parametrize(
    "call",
    [
        lambda: decide((a + 1) ** 2 == a**2 + 2 * a + 1),
        lambda: decide(sp.Symbol("a") > a),
        lambda: decide(sp.Eq(sp.I * x, y)),
        lambda: decide(a > b, time_limit=0),
    ],
)
def test_ill_posed_claims_are_refused(call):
    with pytest.raises(ValueError):
        call()


@pytest.mark.parametrize(
    ("claim", "conditions", "expected"),
    [
        (b / (b + h) > sp.S.Half, [], b > h),
        ((a - c) ** 2 / 8 > c**2 / 2, [a > c], a > 3 * c),
        (a**2 >= a, [], a >= 1),
        (x**2 < 2, [], (x > -sp.sqrt(2)) & (x < sp.sqrt(2))),
        (sp.sqrt(a * b) < (a + b) / 2, [], sp.Ne(a, b)),
        (a - sp.sqrt(a * c / b) > a / 2, [], a * b > 4 * c),
        (sp.log(a / c) > 0, [], a > c),
        (a * sp.exp(-b) > c, [], b < sp.log(a / c)),
        (sp.Eq(sp.Min(a, b), a), [], a <= b),
        (sp.Eq(sp.sqrt((x - y) ** 2), x - y), [], x >= y),
        (sp.sqrt(1 - a) >= 0, [], a <= 1),
        (a + b > 2 * sp.sqrt(a * b) - 1, [], sp.true),
        (a**2 + 1 < a, [], sp.false),
    ],
    ids=str,
)
def test_condition_is_exact(claim, conditions, expected):
    found = condition(claim, conditions, time_limit=120)
    symbols = sorted(claim.free_symbols, key=str)
    values = [*map(sp.Rational, ("1/3", 1, 2, 3, 7)), sp.S(-2)]
    for point in itertools.product(*(values[: 6 - bool(s.is_positive)] for s in symbols)):
        point = dict(zip(symbols, point, strict=True))
        if all(each.subs(point) for each in conditions):
            assert found.subs(point) == expected.subs(point)


PARTS = [a, b, a * b, a / (1 + b), sp.sqrt(a), sp.Max(a, b), 1 / a, sp.log(a), sp.exp(-b), sp.S.One]
GRID = [sp.Rational(v) for v in ("1/50", "1/4", "1/2", "99/100", 1, "101/100", 2, 4, 30)]


@st.composite
def spoiled(draw):
    """A claim that is true by construction, and then perhaps changed a little."""
    u, v, w = (draw(st.sampled_from(PARTS)) for _ in range(3))
    right = draw(st.sampled_from([2 * u * v, 2 * u * v - (1 - a) * w**2]))
    left, sign, conditions = u**2 + v**2, ">=", [a < 1]
    match draw(st.sampled_from(["none", "sign", "constant", "dropped", "strict", "closed end"])):
        case "sign":
            left = u**2 - v**2
        case "constant":
            right += sp.Rational(1, 1000)
        case "dropped":
            conditions = []
        case "strict":
            sign = ">"
        case "closed end":
            left, sign, conditions = left + 1 - a, ">", [a <= 1]
    return sp.Rel(left, right, sign, evaluate=False), conditions


@settings(max_examples=40, deadline=None, derandomize=True)
@given(spoiled())
def test_answers_agree_with_exact_evaluation(case):
    claim, conditions = case
    found = decide(claim, conditions, time_limit=5)
    if found.truth is False:
        assert all(at(each, found.witness) for each in conditions) and not at(claim, found.witness)
    elif found.truth:
        points = ({a: s, b: t} for s, t in itertools.product(GRID, repeat=2))
        assert all(at(claim, p) for p in points if all(each.subs(p) for each in conditions))
