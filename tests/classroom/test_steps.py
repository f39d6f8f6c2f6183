"""Marks for a chain of equalities."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amops.classroom import mark_steps
from amops.classroom.feedback import question_lines
from amops.classroom.marking import mark
from amops.classroom.scheme import Case, Scheme

SALES = {
    "given": r"given 0 < q < U, 0 < c < r"
    "\nreal x\n"
    r"define P(q) = r\int_0^q (1 - x/U)\,dx - cq",
    "start": "P(q)",
    "answer": r"(r - c)q - \frac{rq^2}{2U}",
}
WAIT = {
    "given": r"given 0 < \lambda < \mu" "\n" r"define W = \frac{1}{\mu - \lambda} - \frac{1}{\mu}",
    "start": "W",
    "answer": r"\frac{\lambda}{\mu(\mu - \lambda)}",
}
SQUARES = {"given": "real a, b", "start": "(a + b)^2 - (a - b)^2", "answer": "4ab"}
RIGHT = [
    r"P(q) = r\left(\int_0^q 1\,dx - \frac{1}{U}\int_0^q x\,dx\right) - cq",
    "= r*(q - q^2/(2U)) - c*q",
    "= r*q - r*q^2/(2U) - c*q",
    "= (r - c)*q - r*q^2/(2U)",
]


@pytest.mark.parametrize(
    ("question", "text"),
    [
        (SALES, "\n".join(RIGHT)),
        (SALES, " ".join(RIGHT)),
        (SALES, "r*(q - q**2/(2*U)) - c*q\nq*(r - c - r*q/(2*U))"),
        (SALES, "P(q) = r*(q - q^2/(2U)) - c*q  # integrate\nso P(q) = (r - c)q\n  - r q^2/(2U)."),
        (SALES, "s = q - q^2/(2U)\nP(q) = r*s - c*q =\n(r - c)*q - r*q^2/(2U)"),
        (SALES, "profit = r*(q - q^2/(2U)) - c*q"),
        (SALES, r"\int_0^q x dx = q^2/2" "\nP(q) = r*q - r*q^2/(2U) - c*q"),
        (
            SALES,
            "$$\\begin{aligned}\nP(q) &= rq \\\\\n"
            "&\\quad - \\frac{rq^2}{2U} - cq,\n\\end{aligned}$$",
        ),
        (SALES, "= rq - \frac{r \times q^2}{2U} - cq"),  # a string that should have been raw
        (WAIT, "W = (mu - (mu - lambda))/(mu*(mu - lambda)) = lambda/(mu*(mu - lambda))"),
        (WAIT, "1/(μ - λ) - 1/μ = λ/(μ^2 - λμ)"),
        (WAIT, "1. W = 1/(mu - lambda) - 1/mu\n2. W = lambda/(mu^2 - mu*lambda)"),
        (WAIT, "W = (lambda/mu)/(mu - lambda)"),
        (SQUARES, "= a^2 + 2ab + b^2 - a^2 + 2ab - b^2\n= 4*b*a"),
        (SQUARES, "(a + b)^2 - (a - b)^2 = (2a)(2b)\n(2a)(2b) = 4ab"),
    ],
)
def test_a_right_chain_gets_full_marks_in_any_form(question, text):
    marks = mark_steps(text, **question)
    assert (marks.share, marks.undecided, marks.feedback) == (1, False, "Every step is right.")


def test_one_slip_costs_a_part_and_the_rest_is_judged_from_it():
    slipped = [RIGHT[0], *(line.replace("(2U)", "U") for line in RIGHT[1:])]
    one = mark_steps("\n" + "\n".join(slipped), **SALES)
    assert (one.share, one.undecided) == (0.75, False)
    assert one.feedback.startswith("Line 2 does not follow: r*(q - q^2/U) - c*q\nAt U = ")
    assert "Line 3" not in one.feedback
    two = mark_steps("\n".join([*slipped[:3], slipped[3].replace("r - c", "r + c")]), **SALES)
    assert two.share == 0.5 and "Line 4 does not follow" in two.feedback


def test_a_misprint_in_one_line_is_one_slip():
    marks = mark_steps("\n".join(RIGHT).replace("r*q - ", "r*q + "), **SALES)
    assert marks.share == 0.75 and marks.feedback.count("does not follow") == 1


@pytest.mark.parametrize(
    "text",
    [
        "= r*q = (r - c)*q - r*q^2/(2U)",
        "1 = 2\nP(q) = (r - c)*q - r*q^2/(2U)",
        r"= r\int_0^q 1 dx - r\int_0^q x/U dx - cq",
    ],
)
def test_wrong_steps_or_an_early_stop_earn_only_a_part(text):
    assert 0 < mark_steps(text, **SALES).share < 1


@pytest.mark.parametrize(
    ("question", "text"),
    [
        *((SALES, text) for text in ("", "1 = 1", "check 1 = 1", "P(q)", "P(q) = P(q)", None, ...)),
        (SALES, r"P(q) = -cq + r\int_0^q (1 - x/U) dx"),
        (SALES, "P(q) = P(q) + 0 = 2P(q) - P(q)"),
        (SALES, "= 7 = 3 + 4 = 14/2"),
        (SALES, "= r*q - c*q"),
        (SALES, "(r - c)*q - r*q^2/(2U) + 1 = 1 + (r - c)*q - r*q^2/(2U)"),
        (SALES, r"q < 0 \implies P(q) = (r - c)q - rq^2/(2U)"),
        (SALES, r"1 = 0 \implies P(q) = (r - c)q - rq^2/(2U)"),
        (SALES, "given q < 0\ncheck P(q) = 5"),
        (SALES, "= 5 + sqrt(-q) - sqrt(-q)"),
        (WAIT, "W = 1/(mu - lambda) - 1/mu"),
        (WAIT, "W = 1/(mu - mu) + lambda + mu + 1 + sqrt(-1)"),
        (WAIT, "W = 1/mu = 2/(2mu) = 3mu/(3mu^2)"),
        (WAIT, "W = 1/(mu - lambda) - 2/(2mu)"),
        (WAIT, "W = -1/mu + 1/(mu - lambda) + mu - mu"),
        (SQUARES, "= (b + a)^2 - (a - b)^2 = 1*((a + b)^2 - (a - b)^2)"),
    ],
)
def test_what_does_no_work_earns_nothing(question, text):
    assert mark_steps(text, **question).share == 0


@pytest.mark.parametrize(
    ("question", "text", "share", "words"),
    [
        (SALES, "= r*(q - q^2/(2U) - c*q", 0, "Line 1 can't be read"),
        (SALES, "Integrate first.\n" + "\n".join(RIGHT), 1, "Line 1 can't be read"),
        (SALES, f"{RIGHT[0]}\n= (r - c)*y", 0.25, "Line 2 can't be read: y is not declared"),
        (SALES, 42, 0, "must be a string"),
        (
            {"given": "real x", "start": "(x + 1)^2", "answer": "x^2 + 2x + 1"},
            "x(x + 2) + 1",
            0.5,
            "simple",
        ),
        (
            {"given": "real x", "start": "x^2 + 2x + 1", "answer": "(x + 1)^2"},
            "x(x + 2) + 1",
            0.5,
            "simple",
        ),
        (SQUARES, "= a^2 + 2ab + b^2 - (a^2 - 2ab + b^2)", 0.5, "not as simple"),
        (
            {"given": "real x, t", "start": r"\int_0^x t^2 dt", "answer": "x^3/3"},
            "0.3333x^3",
            1,
            "rounded",
        ),
    ],
)
def test_what_is_not_decided_goes_to_the_instructor(question, text, share, words):
    marks = mark_steps(text, **question)
    assert (marks.share, marks.undecided) == (share, True) and words in marks.feedback


def test_running_out_of_time_is_no_verdict():
    marks = mark_steps("= 2*r*q - c*q*q/U", **SALES, time_limit=1e-9)
    assert marks.undecided and marks.share < 1 and "does not follow" not in marks.feedback


@pytest.mark.parametrize(
    "change", [{"answer": "rq"}, {"given": f"{SALES['given']}\ngiven q > U"}, {"start": "Q"}]
)
def test_a_faulty_question_is_refused(change):
    with pytest.raises(ValueError):
        mark_steps("= rq", **SALES | change)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*"ab2=-+/^(){}\n&$%,<", "=", r"\frac", "\\\\", "k"]), max_size=12))
def test_nothing_that_a_student_writes_raises(pieces):
    assert 0 <= mark_steps("".join(pieces), **SQUARES).share <= 1


def test_a_test_earns_its_chains_share_and_passes_on_its_doubts():
    source = (
        "def test(steps):\n    from amops.classroom import mark_steps\n"
        f"    assert mark_steps(steps, **{SQUARES!r}).share == 1"
    )
    scheme = Scheme([Case("derive", source, 4, True)])
    marks = mark(scheme, ["steps = 'Expand.\\n= 2ab + 3ab\\n= 5ab'"])
    assert marks.points == {"derive": 2}
    assert marks.doubts == ["derive needs your eye: Line 1 can't be read: Expand is not declared."]
    text = "\n".join(question_lines("derive", scheme, marks))
    assert "Partly right, 2 of 4" in text and "Line 2 does not follow" in text and "4ab" in text
