"""TeX is read as its author meant it, or refused."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from amops.algebra import decide, read_tex

a, b, c, p, q, x, y, t = sp.symbols("a b c p q x y t", positive=True)
u = sp.Symbol("u", real=True)
n, k = sp.symbols("n k", integer=True, nonnegative=True)
rho, hat, star, profit, later, lam = sp.symbols("rho hat star profit later lam", positive=True)
F, g = sp.Function("F"), sp.Function("g")
NAMES = {str(s): s for s in (a, b, c, p, q, x, y, t, u, n, k, F, g)}
NAMES |= {r"\rho": rho, r"\hat\rho": hat, "w^*": star, r"\pi_r^D": profit, "c_{t+1}": later}
NAMES |= {r"\lambda": lam, "W": x / (1 + x)}

READINGS = {
    r"p(1-q)": p * (1 - q),
    r"F(1-q)": F(1 - q),
    r"\frac12 a b^2": a * b**2 / 2,
    r"\dfrac{a}{b}c": a * c / b,
    r"a/b/c": a / b / c,
    r"a/(2b)": a / (2 * b),
    r"-a^2": -(a**2),
    r"2^{-n} - -a": 2**-n + a,
    r"x^2y": x**2 * y,
    r"0.25a + 1{,}000": a / 4 + 1000,
    r"\sqrt{2ab}\sqrt[3]{c}": sp.sqrt(2 * a * b) * sp.cbrt(c),
    r"e^{-\lambda t}": sp.exp(-lam * t),
    r"\exp\{-t\} + \mathrm{e}^t": sp.exp(-t) + sp.exp(t),
    r"\ln x + \log(a/b) + \log_2 y": sp.log(x) + sp.log(a / b) + sp.log(y) / sp.log(2),
    r"\hat{\rho} - \widehat\rho^2 + \rho": hat - hat**2 + rho,
    r"w^{*} + w^{\ast 2} + (w^*)^3": star + star**2 + star**3,
    r"\pi^D_r + \pi_{r}^{D} \pi": profit + profit * sp.pi,
    r"c_{t + 1} - c": later - c,
    "λρ ≤ a − b": sp.Le(lam * rho, a - b),
    r"F'(q) + F''(q)": F(q).diff(q) + F(q).diff(q, 2),
    r"F'(2q)": F(2 * q).diff(q) / 2,
    r"\frac{\partial W}{\partial x}": 1 / (1 + x) ** 2,
    r"\frac{d}{dx}\left[x^2 y\right]": 2 * x * y,
    r"\frac{\partial^2 g(x, y)}{\partial x \partial y}": g(x, y).diff(x, y),
    r"\left.\frac{dW}{dx}\right|_{x=1}": sp.Rational(1, 4),
    r"\sum_{k=0}^{n} k + a": n * (n + 1) / 2 + a,
    r"\sum_{j=1}^n j": n * (n + 1) / 2,
    r"\int_0^q x\,dx + a": q**2 / 2 + a,
    r"\int_{0}^{\infty} e^{-t} \mathrm{d}t": 1,
    r"\frac{(n+1)!}{n!}": n + 1,
    r"\binom{n}{2}": sp.binomial(n, 2),
    r"\max\{a, b\} - \min(a, b, c)": sp.Max(a, b) - sp.Min(a, b, c),
    r"|u - |a - b||": abs(u - abs(a - b)),
    r"a|u|b|u|": a * b * u**2,
    r"[a - b]^+ + (u)^{+}": sp.Max(a - b, 0) + sp.Max(u, 0),
    r"\Bigl[a \bigl(b + \left\{c\right\}\bigr)\Bigr]\!\;": a * (b + c),
    r"\sin^2 u + \cos 2u": sp.sin(u) ** 2 + sp.cos(2 * u),
    r"\begin{cases} a & \text{if } u < 0, \\ b & \text{otherwise}. \end{cases}": sp.Piecewise(
        (a, u < 0), (b, True)
    ),
    r"a < b \le c": (a < b) & (b <= c),
    r"\begin{align} a &= b \nonumber \\ &\quad + c. \label{eq:1} \end{align}": sp.Eq(a, b + c),
}


@pytest.mark.parametrize("tex", READINGS)
def test_reads_what_authors_type(tex):
    read, meant = read_tex(tex, NAMES), sp.S(READINGS[tex])
    assert read == meant or sp.simplify((read - meant).doit()) == 0


def test_declared_names_settle_e_and_pi_and_calls():
    assert read_tex(r"e^2 \pi", {"e": a, r"\pi": b}) == a**2 * b
    assert read_tex("p(1-q)", {"p": F, "q": q}) == F(1 - q)


REFUSALS = {
    "a/2b": "b",
    "a/b(c)": "(c)",
    "a + z": "z",
    "x^10": "10",
    "x^-1": "-1",
    "a^b^c": "^c",
    "2 3": "3",
    r"1\frac12": r"\frac12",
    r"\log ab": "b",
    r"\log(a)^2": "^2",
    r"\log{\left(a\right)}^2": "^2",
    r"\sin^{-1} u": "^{-1} u",
    r"F^{-1}(q)": "^{-1}(q)",
    "c_t": "c_t",
    "a^*": "a^*",
    "q'": "'",
    "{a + b}c": "{a + b}c",
    "(a]": "]",
    r"a \pm b": r"\pm b",
    r"a \approx b": r"\approx b",
    "n!!": "!",
    r"\sum_{k=0}^n a + k": "k",
    r"\int_0^1 x": r"\int_0^1 x",
    r"\frac{da}{dx}": r"\frac{da}{dx}",
    "sqrt(a)": "sqrt(a)",
    "__import__('os')": "_import__('os')",
}


@pytest.mark.parametrize("tex", REFUSALS)
def test_refuses_with_a_pointer(tex):
    with pytest.raises(ValueError, match=r"at character \d+") as refusal:
        read_tex(tex, NAMES)
    assert abs(refusal.value.position - (len(tex) - len(REFUSALS[tex]))) <= 1


@pytest.mark.parametrize(
    "tex",
    [
        "9^{9^{9^{9}}}",
        "((9^{99})^{99})^{9999}",
        "(10^{9})!",
        "(" * 200 + "a" + ")" * 200,
        "a+" * 5000 + "a",
        r"\frac{1}{0}",
        r"0 < \max(9^{9^{9^{9^{9}}}}, 1) < \int_0^{9^{9^{9^{9}}}} x\,dx",
    ],
)
def test_refuses_what_is_too_large_or_has_no_value(tex):
    with pytest.raises(ValueError):
        read_tex(tex, NAMES)


def test_a_hole_that_cancels_still_counts():
    assert decide(read_tex(r"\frac{u}{u} > 0", NAMES)).witness == {u: 0}


OPERATIONS = [
    lambda y, z: y + z,
    lambda y, z: y - z,
    lambda y, z: y * z,
    lambda y, z: y / (1 + z**2),
    sp.Max,
    lambda y, z: sp.sqrt(1 + z**2),
    lambda y, z: sp.log(2 + abs(z)),
    lambda y, z: sp.exp(-abs(z)),
    lambda y, z: a**z,
]


def grown(parts):
    return st.builds(lambda i, y, z: OPERATIONS[i](y, z), st.integers(0, 8), parts, parts)


LEAVES = st.sampled_from([a, b, u, rho, hat, star, later, *map(sp.Rational, (2, -3, "1/2", 12))])


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.recursive(LEAVES, grown, max_leaves=6), st.sampled_from([None, "dot"]), st.booleans())
def test_round_trip(expression, times, ln):
    spellings = {symbol: tex for tex, symbol in NAMES.items() if isinstance(symbol, sp.Symbol)}
    tex = sp.latex(expression, symbol_names=spellings, mul_symbol=times, ln_notation=ln)
    try:
        read = read_tex(tex, NAMES)
    except ValueError as error:  # sympy writes the square of a logarithm in a way that has two
        assert "inside" in str(error)
        return
    point = {s: sp.Rational(7 + 3 * i, 11) for i, s in enumerate((a, b, rho, hat, star, later))}
    point[u] = sp.Rational(-5, 7)
    assert complex(read.xreplace(point)) == pytest.approx(complex(expression.xreplace(point)))


PIECES = r"""a u n F g W e d x 0 1 2 10 .5 + - / * ^ _ ' ! = < , ( ) [ ] { } | & \\ \frac \sqrt \log
\max \sum \int \lim \to \infty \partial \left \right \hat \rho \text \cdot \, \in \implies
\begin{cases} \end{cases} _{k=0} ^{n} ^{+} dx (x) {x} é""".split()  # noqa: SIM905


@settings(max_examples=1500, deadline=None, derandomize=True)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=9).map(" ".join), st.text(max_size=12)))
def test_any_text_is_read_or_refused(tex):
    try:
        assert isinstance(read_tex(tex, NAMES), sp.Basic)
    except ValueError as error:
        assert "at character" in str(error)
