"""Generated claims, true and spoiled, against brute force that shares no code with the checker."""

import itertools
import runpy
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

verdict = runpy.run_path(str(Path(__file__).with_name("texts.py")))["verdict"]
GRID = [Fraction(n, 2) for n in range(7)]
STEPS = [Fraction(n, 8) for n in range(49)]


def compare(text, allowed, holds, names):
    """Require a proof that holds at each point of the grid, or a witness that fails."""
    found = verdict(text)
    if found.truth:
        points = [p for p in itertools.product(GRID, repeat=len(names)) if allowed(*p)]
        assert points and all(holds(*point) for point in points), text
    else:
        assert found.truth is False, text
        at = {x.name: Fraction(v.p, v.q) for x, v in found.witness.items() if v.is_Rational}
        point = [at[name] for name in names]
        assert allowed(*point) and not holds(*point), text


#: Conditions on a margin m and a capacity k: the right one, a closed end, and one that is dropped.
CONDITIONS = {
    "0 < m < k": lambda m, k: 0 < m < k,
    r"0 \le m \le k, k > 0": lambda m, k: 0 <= m <= k and k > 0,
    "m > 0, k > 0": lambda m, k: m > 0 and k > 0,
    r"m \ge 0, k > 0": lambda m, k: m >= 0 and k > 0,
}
PROFITS = {
    "2mq - q^2": lambda q, m: 2 * m * q - q**2,
    r"2\min(q, m) - q": lambda q, m: 2 * min(q, m) - q,
    r"\min(q, m)": lambda q, m: min(q, m),
    "3m^2 q - q^3": lambda q, m: 3 * m**2 * q - q**3,
    "mq": lambda q, m: m * q,
    "(q - m)^2": lambda q, m: (q - m) ** 2,
}
ANSWERS = {"m": lambda m, k: m, "k": lambda m, k: k, r"\min(m, k)": min, "0": lambda m, k: 0}


def orders(m, k):
    """Return a grid on [0, k] that holds the kink, and points close to it and to the ends."""
    near = [x + step * k / 1000 for x in (0, m, k) for step in (-1, 0, 1)]
    return sorted({q for q in [*(k * s / 6 for s in STEPS), *near] if 0 <= q <= k})


def model(condition, profit):
    return f"given {condition}\ndefine P(q) = {profit}\ncheck "


@pytest.mark.parametrize("only", [True, False])
@pytest.mark.parametrize("answer", ANSWERS)
@pytest.mark.parametrize("profit", PROFITS)
@settings(max_examples=2)
@given(condition=st.sampled_from(list(CONDITIONS)))
def test_optima(condition, profit, answer, only):
    def holds(m, k):
        x, g = ANSWERS[answer](m, k), PROFITS[profit]
        gains = [g(q, m) - g(x, m) for q in orders(m, k) if q != x]
        return 0 <= x <= k and (max(gains) < 0 if only else max(gains) <= 0)

    claim = answer + (" = " if only else r" \in ") + r"\arg\max_{0 \le q \le k} P(q)"
    compare(model(condition, profit) + claim, CONDITIONS[condition], holds, "mk")


@settings(max_examples=20)
@given(
    *(st.sampled_from(list(each)) for each in (CONDITIONS, PROFITS)),
    st.sampled_from(["increasing", "concave", "convex"]),
    st.booleans(),
)
def test_shapes(condition, profit, kind, strict):
    def holds(m, k):
        g, qs = PROFITS[profit], orders(m, k)
        slopes = [(g(b, m) - g(a, m)) / (b - a) for a, b in itertools.pairwise(qs)]
        bends = [(a - b) * (1 if kind == "concave" else -1) for a, b in itertools.pairwise(slopes)]
        least = min(slopes if kind == "increasing" else bends)
        return least > 0 if strict else least >= 0

    claim = rf"P(q) \text{{ is {'strictly ' * strict}{kind} in }} q \text{{ on }} [0, k]"
    compare(model(condition, profit) + claim, CONDITIONS[condition], holds, "mk")


@settings(max_examples=12)
@given(
    st.sampled_from(list(CONDITIONS)), st.sampled_from("[("), st.sampled_from("])"), st.booleans()
)
def test_roots(condition, left, right, unique):
    def holds(m, k):
        roots = [
            q for q in {0, m} if (q > 0 or left == "[") and (q < k or (q == k and right == "]"))
        ]
        return len(roots) == 1 if unique else bool(roots)

    claim = rf"\exists{'!' * unique} q \in {left}0, k{right}: q^2 = mq"
    compare(f"given {condition}\ncheck {claim}", CONDITIONS[condition], holds, "mk")


@settings(max_examples=10)
@given(st.sampled_from(list(CONDITIONS)), st.sampled_from([-1, 0, 0, 1]), st.booleans())
def test_expectations(condition, slip, clipped):
    def holds(m, k):
        sales = mp.quad(lambda x: min(x, float(m)) / float(k), [0, float(min(m, k)), float(k)])
        q = min(m, k) if clipped else m
        return abs(sales - float(q - q**2 / ((2 + slip) * k))) < 1e-12

    q = r"\min(m, k)" if clipped else "m"
    claim = rf"E[\min(D, m)] = {q} - \frac{{({q})^2}}{{{2 + slip}k}}"
    compare(
        f"given {condition}\nrandom D \\sim U(0, k)\ncheck {claim}",
        CONDITIONS[condition],
        holds,
        "mk",
    )


RATES = {
    "r > 0": lambda r: r > 0,
    r"r \ge 0": lambda r: r >= 0,
    "0 < r < 2": lambda r: 0 < r < 2,
    r"0 < r \le 2": lambda r: 0 < r <= 2,
}
FAR = mp.mpf(10) ** 2000
#: Each is 1 for most rates, and something else where a coefficient or an exponent vanishes.
ENDLESS = {
    r"\int_0^\infty \frac{r^3 x^2}{2} e^{-rx} dx": lambda r: mp.quad(
        lambda x: r**3 * x**2 / 2 * mp.exp(-r * x), [0, mp.inf]
    ),
    r"\int_0^\infty \frac{2r}{(1 + rx)^3} dx": lambda r: mp.quad(
        lambda x: 2 * r / (1 + r * x) ** 3, [0, mp.inf]
    ),
    r"\sum_{k=0}^\infty \frac{r}{(1 + r)^{k+1}}": lambda r: mp.fsum(
        r / (1 + r) ** (k + 1) for k in range(3000)
    ),
    r"\lim_{x \to \infty} \frac{x^2}{x^2 + x^r}": lambda r: FAR**2 / (FAR**2 + FAR**r),
    r"\lim_{x \to \infty} \frac{rx + 1}{rx + 2}": lambda r: (r * FAR + 1) / (r * FAR + 2),
    r"\lim_{x \to 0^+} (1 - x^r)": lambda r: 1 - FAR**-r,
}


@pytest.mark.parametrize("term", ENDLESS)
@pytest.mark.parametrize("condition", RATES)
def test_endless_ranges_where_a_rate_vanishes(condition, term):
    def holds(r):
        return abs(ENDLESS[term](mp.mpf(r.numerator) / r.denominator) - 1) < 1e-8

    compare(f"given {condition}\ncheck {term} = 1", RATES[condition], holds, "r")


#: Each is within a hair of a whole number, for a small x.
NEAR_TIES = {
    r"\cos(X)": mp.cos,
    r"\cosh(X)": mp.cosh,
    r"\frac{e^{X} - 1}{X}": lambda x: mp.expm1(x) / x,
    r"\frac{\ln(1 + X)}{X}": lambda x: mp.log1p(x) / x,
    r"\frac{\arctan(X)}{X}": lambda x: mp.atan(x) / x,
    r"\frac{(\arccos(1 - X))^2}{X}": lambda x: mp.acos(1 - x) ** 2 / x,
    r"\sqrt{1 + X}": lambda x: mp.sqrt(1 + x),
}


@settings(max_examples=40)
@given(
    st.sampled_from(list(NEAR_TIES)), st.integers(8, 120), st.sampled_from(["floor", "<", "=", ">"])
)
def test_near_ties(term, digits, form):
    with mp.workdps(1000):
        value = NEAR_TIES[term](mp.mpf(10) ** -digits)
        whole = int(mp.nint(value))
        truth = {"floor": value > whole, ">": value > whole, "<": value < whole, "=": False}[form]
    tex = term.replace("X", f"10^{{-{digits}}}")
    claim = rf"\lfloor {tex} \rfloor = {whole}" if form == "floor" else f"{tex} {form} {whole}"
    assert verdict(f"check {claim}").truth is truth
