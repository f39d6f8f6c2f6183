"""Whole statements get their verdicts, and each kind of trap gets no wrong one."""

import runpy
from pathlib import Path

import pytest
import sympy as sp

from stepcheck import ScriptError, read_script

texts = runpy.run_path(str(Path(__file__).with_name("texts.py")))
CASES = [
    case
    for name in ("statements", "traps")
    for case in texts["load"](texts["FOLDER"] / f"{name}.txt")
]
last_step = texts["last_step"]
MONOPOLY = "given a > 0, c > 0\ndefine P(q) = (a - q - c)q\n"


@pytest.mark.parametrize(("name", "text", "allowed"), CASES, ids=[case[0] for case in CASES])
def test_verdict(name, text, allowed):
    try:
        found = texts["verdict"](text)
    except ScriptError:  # a refusal is no wrong verdict
        assert None in allowed
        return
    assert found.truth in allowed
    assert (found.proof is not None) == (found.truth is True)


def rules(text):
    return {node.rule for node in last_step(text).decision.proof.nodes()}


def test_a_proof_names_its_theorems():
    root = "given a > 0\ndefine x^* : x^* e^{x^*} = a, x^* > 0\n"
    found = rules(root + r"check \frac{\partial x^*}{\partial a} > 0")
    assert {"the intermediate value theorem", "the implicit function theorem"} <= found
    assert "the fundamental theorem of calculus" in rules(r"check \int_1^e \ln x \, dx = 1")
    assert "induction on n" in rules("integer n\ngiven n \\ge 4\ncheck n! > 2^n")


def test_a_corner_gets_its_witness_and_its_missing_condition():
    step = last_step(MONOPOLY + r"check \frac{a - c}{2} = \arg\max_{q \ge 0} P(q)")
    at = {x.name: value for x, value in step.decision.witness.items()}
    assert at["a"] < at["c"]
    a, c = sp.symbols("a c", real=True)
    assert [bool(step.condition.subs({a: n, c: 2})) for n in (1, 2, 3)] == [False, True, True]


def test_a_wrong_optimum_gets_a_better_point():
    step = last_step(
        MONOPOLY + "given c < a\n" + r"check \frac{a - c}{3} \in \arg\max_{q \ge 0} P(q)"
    )
    a, c, q = ({x.name: v for x, v in step.decision.witness.items()}[name] for name in "acq")
    assert q >= 0 and (a - q - c) * q > 2 * (a - c) ** 2 / 9


def test_a_name_that_may_not_exist_leaves_its_claims_undecided():
    found = last_step("real a\ndefine x^* : (x^*)^2 = a\ncheck (x^*)^2 \\ge 0").decision
    assert found.truth is None and "exactly one solution" in found.method


def test_undecided_names_the_part_that_is_open():
    hard = r"\exists x > 0: \sum_{k=1}^\infty \frac{1}{k^3} = x"
    found = last_step(rf"check (\forall y: y^2 \ge 0 \land ({hard}))").decision
    assert found.truth is None and found.part is not None and found.part.has(sp.Sum)


@pytest.mark.parametrize(
    "claim",
    [
        r"x < 0 \implies 1 = 2",
        r"\forall y \in (x, 0): y > 5",
        r"y^3 \text{ is concave in } y \text{ on } (x, 0)",
    ],
)
def test_a_claim_about_nothing_says_so(claim):
    found = last_step(f"given x > 0\ncheck {claim}").decision
    assert found.truth and found.vacuous


def test_a_lemma_leads_to_a_proof():
    start = "sequence y\ngiven 0 < y_0 < 1\n"
    start += "given \\forall t \\in \\mathbb{Z}, t \\ge 0: y_{t+1} = y_t^2\n"
    lemma = "check \\forall t \\in \\mathbb{Z}, t \\ge 0: (y_t - \\frac12)^2 < \\frac14\n"
    claim = "check \\forall t \\in \\mathbb{Z}, t \\ge 0: y_t < 2\n"
    found = last_step(start + lemma + claim).decision
    assert found.truth and any("lemma" in note for note in found.notes)


def test_conditions_that_no_function_meets_are_no_ground_for_a_proof():
    given = "function u\ngiven \\forall x: u'(x) > 1\ngiven \\forall x: u(x) < 5\n"
    assert last_step(given + "check u(1) > u(0)").truth is None


def test_a_statement_past_the_limits_is_refused_at_once():
    with pytest.raises(ScriptError, match="at most 6"):
        read_script(r"check \forall a, b, c, f, g, h, k: a + b + c + f + g + h + k > 0")
