"""An answer box takes answers as students type them, and never the question itself."""

import pytest

from stepcheck import Notation, Question, read_script

NAMES = r"""
given \lambda_1 > 0, \mu > 0, w_m > 0, t > 0, q > 0, 0 < \rho < 1, a > 0, b = 2a
integer k
define \epsilon = \frac{t}{\mu}
define q^* = 2\mu
define S = \frac{1375}{3}
define W_1 = t
define W_2 = \frac{t}{1 - \rho}
"""


def judge(answer, typed):
    read_script(NAMES, notation := Notation())
    return Question(notation, answer).judge(typed)


@pytest.mark.parametrize(
    ("answer", "right", "close", "wrong"),
    [
        (
            r"\frac23",
            "66.7%;66.67 %;0.66666;.667;0,667;66.7 percent",
            "0.666;67%;0.7",
            "1;66.7;0.5",
        ),
        (r"S = \frac{1375}{3}", "$458.33;458;S ≈ £458.3;458.33 dollars a week", "459", "460;-458"),
        (r"-\frac{25}{9}", "-2.777;−2.78;-25/9 = -2.78", "-2.77;-2.8", "-3;2.78;-2.9"),
        ("1170", "1,170;$1,170.00;1170 units", "", "1171;1,17;1200"),
    ],
)
def test_numbers(answer, right, close, wrong):
    for truth, texts in ((True, right), (None, close), (False, wrong)):
        for typed in filter(None, texts.split(";")):
            reply = judge(answer, typed)
            assert reply.truth is truth and ("close" in reply.message) is (truth is None), typed


@pytest.mark.parametrize(
    ("answer", "typed"),
    [
        (r"S = \frac{1375}{3}", "S"),
        (r"S = \frac{1375}{3}", "S + 1"),
        (r"\frac{1375}{3}", "2S - S"),
        (r"\frac{W_2}{W_1} = \frac{1}{1 - \rho}", "W2/t"),
        (r"\frac{t}{1 - \rho}", "W2"),
        (r"x^* = 2\mu", "x*"),
        ("b = 2a", "b/1"),
        (r"\rho > \frac12", "W_2 > 2t"),
        (r"\mu^2", r"\int_0^\mu 2t\,dt"),
    ],
)
def test_restating_the_question_is_not_right_and_shows_nothing(answer, typed):
    reply = judge(answer, typed)
    assert reply.truth is None and "restates" in reply.message
    assert "1375" not in reply.read


@pytest.mark.parametrize(
    ("answer", "typed"),
    [
        (r"2\epsilon", "2*eps"),
        (r"\frac{2t}{\mu}", "2ε"),
        (r"\lambda_1 w_m", "λ1 wm"),
        (r"\lambda_1\mu w_m", "lambda1*muwm"),
        (r"\rho^k", "P(N>=k) = rho^k"),
        ("q^* - 2", "q* - 2"),
        ("e^{-t/2}", "e^(-0.5t)"),
        ("t q^{10}", "q^10t"),
    ],
)
def test_formulas_as_students_type_them(answer, typed):
    assert judge(answer, typed).truth


@pytest.mark.parametrize(
    ("typed", "words", "pointed_at"),
    [
        ("q*-2", "write q^* for that name", "*-2"),
        ("e^-0.5t", "where does this exponent end", "^-0.5t"),
        ("sqrt(λ1**2)*speed", "speed is not declared", "speed"),
        ("ln(lambda1) + z", r"\epsilon", "z"),
    ],
)
def test_a_refusal_points_at_what_was_typed(typed, words, pointed_at):
    message, line, caret = judge(r"2\epsilon", typed).message.split("\n")
    assert words in message and line.strip() == typed and line[caret.index("^") :] == pointed_at


@pytest.mark.parametrize(
    ("typed", "read"), [("2.78", "2.78"), ("66.7%", r"66.7\%"), ("0.25*t + 1/2", "0.25 t + ")]
)
def test_decimals_are_shown_as_decimals(typed, read):
    assert judge("t", typed).read.startswith(read)
