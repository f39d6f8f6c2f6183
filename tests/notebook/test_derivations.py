import pytest
import sympy as sp

from amops.notebook import CheckFailed, Derivation, Paper
from amops.notebook.answer_boxes import live
from amops.notebook.steps import displayed
from stepcheck.derivation.answers import Question

K, lam, h, q = sp.symbols("K lambda h q", positive=True)


@pytest.fixture
def d():
    d = Derivation(K, lam, h, q, given=r"h < b")
    cost = d.define(r"C(q) = \frac{K\lambda}{q} + \frac{hq}{2}")
    d.let("q^*", sp.solve(cost.diff(q), q)[0])
    return d


def test_what_sympy_derived_is_claimed_in_tex(d, capsys):
    claim = r"C(q^*) = \sqrt{2K\lambda h} \le C(q)"
    Paper("song-zhang").proved("Lemma", "", d.check(claim), d.check("C'(q^*) = 0"))
    assert f"✓ {claim}" in capsys.readouterr().out


def test_a_failure_explains_itself(d):
    with pytest.raises(CheckFailed) as failure:
        d.check(r"C'(q) = \frac{h}{2} - \frac{K\lambda}{q^2} > 0")
    for part in ("Read as", "Link 2 of 2", "At K = ", "the right side is 0", "exactly when"):
        assert part in str(failure.value)


def test_a_condition_for_one_step_does_not_stay(d):
    d.check("C'(q) > 0", given="q > q^*")
    d.assuming("q > q^*").check("C'(q) > 0")
    with pytest.raises(CheckFailed):
        d.check("C'(q) > 0")


def test_contradictory_assumptions_are_refused(d):
    with pytest.raises(ValueError, match="contradict"):
        d.assume("b < h")
    with pytest.raises(ValueError, match="contradict"):
        d.check("q > 1", given="b < h")


def test_a_premise_that_never_holds_is_no_evidence(d):
    with pytest.raises(CheckFailed, match="says nothing"):
        d.check(r"q < 0 \implies 1 = 2")


def test_a_lemma_that_needs_a_condition_of_its_own_step_is_not_kept(d):
    d.check("C(q) > 0")
    d.check("C'(q) > 0", given="q > q^*")
    assert len(d.notation.proved()) == 1


def test_a_counterexample_must_meet_every_assumption(d):
    assert d.refute("b > 2h", at={"b": r"\frac32", h: 1}).against
    assert d.refute("b > 2h").against
    assert d.refute("h < 5", at={h: 6}).against
    for point in ({"b": 1, h: 2}, {"b": 1, h: -2}, {"b": 3, h: 1}, {"b": 1}):
        with pytest.raises(CheckFailed):
            d.refute("b > 2h", at=point)
    with pytest.raises(CheckFailed):
        d.refute("b > h")


def test_a_pasted_environment_can_stand_in_a_display():
    assert displayed(r"a &= b \\ &> c") == r"\begin{aligned} a &= b \\ &> c \end{aligned}"
    assert displayed(r"\begin{equation}a = b\label{x}\end{equation}") == "a = b"


@pytest.mark.parametrize(
    ("typed", "truth"),
    [
        (r"\sqrt{2K\lambda/h}", True),
        ("sqrt(2*K*lambda/h)", True),
        ("q^* = (2*K*lambda)**0.5 * h^(-1/2)", True),
        (r"\sqrt{K\lambda/h}", False),
        (r"\sqrt{2K\lambda/h} + \sqrt{h - 1} - \sqrt{h - 1}", False),
        ("q^*", None),
        ("2K/3h", None),
        ("", None),
    ],
)
def test_answers(d, typed, truth):
    reply = Question(d.notation, r"q^* = \sqrt{\frac{2K\lambda}{h}}").judge(typed)
    assert reply.truth is truth and "sqrt{2" not in reply.message.replace(typed, "")


@pytest.mark.parametrize(
    ("answer", "typed", "truth"),
    [
        ("q > q^*", r"h q^2 > 2K\lambda", True),
        ("q > q^*", r"h q^2 \ge 2K\lambda", False),
        (r"\frac{2}{3}", "0.667", True),
        (r"\frac{2}{3}", "0.7", None),
        (r"\frac{2}{3}", "0.656", False),
    ],
)
def test_conditions_and_numbers_as_answers(d, answer, typed, truth):
    assert Question(d.notation, answer).judge(typed).truth is truth


@pytest.mark.parametrize("typed", ["C*/2 + cbar*rhohat*1.25", r"50%*C* + 125\% \bar c \hat\rho"])
def test_names_and_percentages_as_students_type_them(typed):
    names = Derivation(r"C^*, \bar c, \hat\rho").notation
    assert Question(names, r"\frac{C^*}{2} + \frac54 \bar c \hat\rho").judge(typed).truth


def test_the_box_gives_the_hint_only_to_a_wrong_answer(d):
    row, reply = live(Question(d.notation, "2h"), "Count <both> ends.").children
    row.children[0].value = "h"
    assert "Not right" in reply.value and "Count &lt;both&gt; ends." in reply.value
    row.children[0].value = "h + h"
    assert "Right." in reply.value and "Hint" not in reply.value


def test_the_author_s_own_answer_is_checked(d):
    with pytest.raises(CheckFailed):
        d.ask("Which lot is best?", r"q^* = \sqrt{K\lambda/h}")
