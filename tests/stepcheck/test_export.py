"""Steps and questions as text: what is read back must decide as the original does."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from amops.notebook import CheckFailed, Derivation
from amops.notebook.output import STATIC_SITE
from stepcheck.derivation.answers import Question
from stepcheck.derivation.export import question_as_text, steps_as_text
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import ScriptError, read_script
from stepcheck.derivation.writing import Unwritable, Writer

a, b, q, lam = sp.symbols("a b q lambda", positive=True)
x, y, d, e, pi, c_k, T, C, TC = sp.symbols("x y d e pi c_k T C TC", real=True)
n, k = sp.symbols("n k", integer=True, nonnegative=True)
f, F, G = sp.symbols("f F G", cls=sp.Function)
t, star = sp.Dummy("t", real=True), sp.Symbol("q^*", positive=True)


def text_of(*evidence):
    return steps_as_text([(*each.step, "") for each in evidence])


def truths(text):
    return [each.check(60).truth for each in read_script(text) if each.keyword == "check"]


def exported(value, *symbols):
    source = Derivation(*symbols)
    source.let("W", value)
    claim = "W(1) > 0" if isinstance(value, sp.Lambda) else "W > 0"
    return steps_as_text([(source.notation, claim, "")])


@pytest.mark.parametrize(
    "value",
    [
        -a / (2 * b) + sp.sqrt(2 * a * lam / b) - sp.Rational(3, 7),
        (x - y) ** sp.Rational(1, 3) * 2**x * 3**y / sp.sqrt(a + 1) + a**-b,
        star**2 * sp.exp(-lam * x) * sp.log(a) ** 2 + sp.E,
        e * sp.exp(e) + pi * sp.pi,
        T * C + TC**2,
        d * x / (d * y + d**2 * a) + sp.Integral(d * x * f(x), (x, 0, d)),
        sp.Max(x, y, 0) - sp.Min(x, 1) ** 2 + sp.Abs(x - sp.Abs(y)) * sp.sign(x) + sp.floor(x),
        sp.Piecewise((x, (x > 0) & (y < 1)), (-y, (x < -1) | (y > 2)), (0, True)) * a,
        sp.Sum(lam**k / sp.factorial(k), (k, 0, n)) * sp.exp(-lam) + k,
        sp.Sum(c_k * k, (k, 1, n)) + sp.Product(1 + a / (k + 1), (k, 0, n)),
        sp.binomial(n, k) * sp.gamma(a + 1) + sp.erf(x / sp.sqrt(2)) + sp.atan(x),
        sp.Integral((q - t) * f(t), (t, -sp.oo, q))
        - 2 * sp.Integral(G(x, y), (x, 0, y), (y, 0, 1)),
        sp.diff(F(a * x) * f(x) ** 2, x, 2),
        sp.diff(G(x, x * y), x) + sp.Derivative(x**2 * y, x, y) * x,
        sp.diff(sp.Integral((q - x) * f(x), (x, 0, q)), q),
        sp.Limit(sp.sin(x) / x, x, 0) + sp.Limit(1 / (1 + y), y, sp.oo),
        sp.diff(sp.Max(x, 0), x) + 0.25 * x,
        sp.Lambda(t, (1 + sp.erf(t * a)) / 2),
    ],
    ids=lambda value: str(value)[:40],
)
def test_what_sympy_derives_reads_back(value):
    assert "define W" in exported(value)


ATOMS = st.sampled_from([a, x, d, e, star, n, sp.pi, f(x), *map(sp.S, ["2", "-1", "-2/3"])])
FORMULAS = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds(lambda u, v: u + v, inner, inner)
        | st.builds(lambda u, v: u * v, inner, inner)
        | st.builds(lambda u, v: u / (1 + v**2), inner, inner)
        | st.builds(lambda u, v: (2 + u**2) ** v, inner, ATOMS)
        | st.builds(lambda u: sp.exp(-u), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(FORMULAS)
def test_the_text_has_the_same_value_at_a_point(value):
    read_script(exported(value + y), notation := Notation())
    numbers = {"a": 0.7, "x": -0.3, "y": 0.1, "d": 0.4, "e": 0.9, "n": 2, "q": 1.1}

    def at_point(formula):
        formula = formula.replace(lambda node: node.func.__name__ == "f", lambda c: c.args[0] ** 3)
        return float(formula.subs({s: numbers[s.name[0]] for s in formula.free_symbols}))

    back = Derivation()
    back.notation = notation
    assert at_point(back["W"]) == pytest.approx(at_point(value + y))


def test_only_what_the_steps_need_is_written_and_any_condition_can_be_dropped():
    source = Derivation(a, given=r"0 < \rho < 1")
    source.assume("z > 3")
    source.define("Z = z^2")
    source.let("L", sp.LambertW(a))
    source.define(r"W = \frac{a}{1 - \rho}")
    text = text_of(source.check("W > a"))
    assert "z" not in text and truths(text) == [True]
    for condition in ("given a > 0\n", "given 0 < \\rho < 1\n"):
        assert truths(text.replace(condition, "")) == [False]


def test_local_conditions_and_other_derivations_stay_apart():
    one, other = Derivation("x"), Derivation(given="x < 0")
    one.define("W = x^3")
    other.define("W = -x")
    steps = [one.check("W > 0", given="x > 0"), one.refute("W > 0")]
    steps += [one.assuming("x < 0").check("W < 0"), other.check("W > 0"), one.check("W^2 = x^6")]
    assert truths(text_of(*steps)) == [True, False, True, True, True]


def test_sympy_claims_and_conditions_and_unknown_functions():
    source = Derivation(q, x, f, given=[f(x) >= 0, (y > 1) | ((y < -1) & (a < 2))])
    source.let("L(q)", sp.Integral((q - x) * f(x), (x, 0, q)))
    source.let("S", sp.Sum(k, (k, 0, n)))
    steps = [source.check(r"L''(q) = f(q) \land L(q) \ge 0"), source.check(y**2 > 1)]
    assert truths(text_of(*steps, source.check("2S = n(n + 1)"))) == [True] * 3


def test_a_symbol_that_is_given_a_value_later():
    source = Derivation(a, q, given="q < 2")
    source.define("R = q^2")
    source.let("q", a + 1)
    assert truths(text_of(source.check("R < 4"), source.check("a < 1"))) == [True, True]


@pytest.mark.parametrize(
    "value", [sp.LambertW(a), sp.Symbol("m", even=True) / 2, sp.Integral(f(x), x)], ids=str
)
def test_what_has_no_text_is_refused(value):
    with pytest.raises(Unwritable):
        exported(value)


def test_a_text_that_means_something_else_is_refused(monkeypatch):
    monkeypatch.setattr(Writer, "_power", lambda self, base, exponent: f"{self(base)}^3")
    with pytest.raises(Unwritable, match="does not read back the same"):
        exported(x**2)
    source = Derivation(given=x**2 > 1)
    with pytest.raises(Unwritable, match="does not read back the same"):
        text_of(source.check(r"x \ne 0"))


def test_whole_statements_keep_their_variables():
    source = Derivation(a)
    source.declare(sequence="z")
    source.random(r"D \sim F, g \text{ on } [0, a]")
    source.let("r", 2 * a)
    source.define(r"C(u, v) = E[(u - D)^2] + r (v - u)^2")
    source.define(r"u^*, v^* = \arg\min_{u > 0, v \ge u} C(u, v)")
    source.define("w : w^3 = r")
    claim = r"\forall k \in \mathbb{Z}: F(u^*) + z_k < w \lor C(v^*, 1) > 0"
    text = steps_as_text([(source.notation, claim, "")])
    assert text.count("random") == text.count("u^*, v^* =") == 1
    assert len(read_script(text)[-1].notation.value("u^*").args[1].over.variables) == 2


def test_a_question_keeps_the_names_that_a_reader_may_use():
    source = Derivation(a, b)
    source.let("L", sp.LambertW(a))
    source.let("r", a / b)
    answer = r"z = \frac{a}{a + b}"
    read_script(question_as_text(Question(source.notation, answer), answer), read := Notation())
    assert Question(read, answer).judge("r/(1 + r)").truth is True
    with pytest.raises(Unwritable, match="LambertW"):
        question_as_text(Question(source.notation, "2L"), "2L")


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        ("begin\n real x\nend\ncheck x = x", 4, "not declared"),
        ("real x\n begin\ncheck x = x", 2, "has no end"),
        ("real x\nend", 2, "has no begin"),
        ("real x\ncheck x = x\nend{align}", 3, "stands alone"),
    ],
)
def test_a_faulty_block_is_pointed_at(text, line, reason):
    with pytest.raises(ScriptError, match=reason) as caught:
        read_script(text)
    assert caught.value.line == line


def test_on_the_site_a_box_is_live_or_the_page_fails(monkeypatch, capsys):
    monkeypatch.setenv(STATIC_SITE, "1")
    source = Derivation(a)
    source.let("L", sp.LambertW(a))
    source.ask("What is left?", "L + a - L = a")
    assert "&quot;answer&quot;: &quot;a&quot;" in capsys.readouterr().out
    with pytest.raises(CheckFailed, match="can't offer a box for the answer 2L.*LambertW"):
        source.ask("What is twice that?", "2L")
