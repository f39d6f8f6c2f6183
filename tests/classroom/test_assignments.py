"""Each assignment's questions and tests, as Otter hands them out."""

import json
import re

import nbformat
import pytest

from amops.classroom import MODELS
from amops.classroom.handout import make_handout
from amops.classroom.source import formats_of, source_path

POINTS = {"derive": 2, "implement": 3, "decide": 3, "flaw": 2}
#: A typical slip in each question, as an edit to the solution.
SLIPS = {
    "spare_parts": {
        "{f}*7*t^2/3": "{f}*4*t^2",
        "left_over - level + mean": "mean - level",
        "optimal_partition(parts).printed": "range(7)",
        "faulty_step = 3": "faulty_step = 4",
    },
    "capacity": {
        "- 1)/g))/T": "- 1)))/T",
        " if corner.min() >= 0": "",
        '"simultaneous"': '"equal_interval"',
        "times[deferred.argmax()]": "3",
    },
    "supply_chain": {
        " + q*R''(q)": "",
        "max(r - p, 0)": "(r - p)",
        " - before.manufacturer_profit": "",
        "after.retailer_profit - before.retailer_profit": "after.retailer_profit",
    },
    "retail": {
        "rho^2/(1 - {b}*rho)))": "rho/(1 - {b}*rho)))",
        "min(n, printers)": "printers",
        "cutoff_optimum(store).profit": "cutoff_optimum(store, [29.99]).profit",
        "given.arrival_rate * blocking": "blocking",
    },
    "customization": {
        "exp(-a*w)/a)": "exp(-a*w))",
        "else w": "else 0",
        "market.demand_rate + spare_needed": "spare_needed",
        "1 + given.deviations": "given.deviations",
    },
    "life_cycle": {
        "- 2*(p - c)": "- (p - c)",
        " if owed < 1e-12 else None": "",
        '"capacitated"': '"uncapacitated"',
        "printing.profit - molding.profit": "molding.profit - printing.profit",
    },
}

#: Each assignment's usual wrong methods: the test that must catch one, and the answers it gives.
ONE_BY_ONE = "[i for i, p in enumerate(parts) if evaluate([p], [0]).cost < evaluate([p], []).cost]"
MISCONCEPTIONS = {
    "spare_parts": {
        "choosing the parts one by one": ("test_decide_1", f"printed = {ONE_BY_ONE}"),
        "valuing that choice": (
            "test_decide_2",
            f"lease = evaluate(parts, []).cost - evaluate(parts, {ONE_BY_ONE}).cost",
        ),
    },
    "capacity": {
        "one long cycle": (
            "test_decide_1",
            "budget = plan_cycle(center, 0, 6, 'equal_interval').cost",
        ),
        "a cycle every month": (
            "test_decide_1",
            "budget = sum(plan_cycle(center, t, t + 1, 'equal_interval').cost for t in range(6))",
        ),
        "equal intervals": ("test_flaw_2", "best_time = 3"),
    },
    "supply_chain": {
        "counting the chain's gain as the maker's": (
            "test_decide_1",
            "design_budget += retailer_change",
        ),
        "holding the wholesale price fixed": (
            "test_flaw_2",
            "from amops.supply_chain import retailer_response\n"
            "reply = retailer_response(chain, before.wholesale_price, after.schematic_price)\n"
            "retailer_change = reply.profit - before.retailer_profit",
        ),
    },
    "retail": {
        "the price first, and then the printers": (
            "test_decide_1",
            "best_profit = cutoff_optimum(store, [cutoff_optimum(store, printers=1).price]).profit",
        ),
        "just enough printers for the mean demand": (
            "test_decide_1",
            "best_profit = cutoff_optimum(store, printers=count).profit",
        ),
    },
    "customization": {
        "quoting the mean lead time": (
            "test_decide_2",
            "needed_rate = market.demand_rate + 1 / needed_lead_time",
        ),
        "the normal table": (
            "test_flaw_2",
            "from scipy.stats import norm; true_late = norm.sf(given.deviations)",
        ),
    },
    "life_cycle": {
        "molding throughout": ("test_decide_1", "window = 0, 6; best_profit = profits[window]"),
        "printing throughout": ("test_decide_1", "window = 6, 7; best_profit = profits[window]"),
    },
}


def run(text, edits=None):
    """Return the variables of a notebook, after some edits to its code."""
    cells = nbformat.reads(text, 4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    for old, new in (edits or {}).items():
        assert old in code
        code = code.replace(old, new)
    exec(code, variables := {})
    return variables


def marked(handout, edits=None, text=None):
    scheme = handout.scheme
    variables = run(text or handout.for_instructor(), edits)
    outcomes = [scheme.run(case, variables) for case in scheme.cases]
    return scheme.earned([outcome.credit for outcome in outcomes]), outcomes


def lost(handout, edits):
    return {q for q, points in marked(handout, edits)[0].items() if points < POINTS[q]}


@pytest.mark.parametrize("model", MODELS)
def test_marks(model):
    handout = make_handout(model, "fall")
    points, outcomes = marked(handout)
    assert points == POINTS and not any(outcome.doubt for outcome in outcomes)
    # An ID of their own, and answers worked from another student's numbers.
    copied = {f'"{model}", STUDENT_ID': f'"{model}", "friend"'}
    assert lost(handout, copied) == {"derive", "decide", "flaw"}
    points, outcomes = marked(handout, SLIPS[model])
    assert not any(outcome.doubt for outcome in outcomes)
    assert all(points[question] < most for question, most in POINTS.items())
    assert points["derive"] > 0  # a slip in one step costs only a part

    points, outcomes = marked(handout, text=handout.for_student("ab1"))
    assert not any(points.values())
    for case, outcome in zip(handout.scheme.cases, outcomes, strict=True):
        if case.hidden:  # even a blank is told the right answer, and how it is reached
            assert case.lesson and (outcome.right or "right" in outcome.why)


@pytest.mark.parametrize("model", MODELS)
def test_a_handout_holds_no_answers(model):
    blank = make_handout(model, "fall").for_student("ab1")
    tests = run(blank)["grader"]._scheme.to_json()
    for secret in ("SOLUTION", "Rubric", "test_derive_1", "mark_steps(", "near(", "well posed"):
        assert secret not in blank + tests
    assert (
        "test_derive_form" in tests and "pip install" in json.loads(blank)["cells"][0]["source"][0]
    )


@pytest.mark.parametrize(
    ("model", "edits"),
    [
        ("capacity", {"return min((corner": "return 0.9995 * min((corner"}),
        ("life_cycle", {"return made if": "return [1.0005 * each for each in made] if"}),
        ("customization", {"return optimize": "return 1.0005 * optimize"}),
        ("retail", {"return lam * (1 - full)": "return 1.0005 * lam * (1 - full)"}),
    ],
)
def test_the_stated_tolerance_is_the_one_applied(model, edits):
    handout = make_handout(model, "fall")
    assert not lost(handout, edits)
    ((old, new),) = edits.items()
    assert lost(handout, {old: new.replace("1.0005", "1.0015").replace("0.9995", "0.9985")})


@pytest.mark.parametrize(
    ("model", "format"), [(model, old) for model in MODELS for old in formats_of(model)[:-1]]
)
def test_an_older_format_keeps_its_questions_and_its_marks(model, format):
    handout = make_handout(model, "fall", format)
    assert "mark_steps" not in handout.scheme.to_json() and marked(handout)[0] == POINTS


def test_practice_gives_verdicts_and_a_handout_only_hints(capsys):
    handout = make_handout("retail", "fall")
    guess = {"faulty_step = ...": "faulty_step = 2", "lost_per_hour = ...": "lost_per_hour = 99"}
    run(handout.for_student("ab1"), guess)
    said = capsys.readouterr().out
    assert "derive: not ready. Hint: Write your steps" in said and "flaw: the form is fine" in said
    variables = run(handout.for_student("ab1", practice=True), guess)
    said = capsys.readouterr().out
    assert "Right: faulty_step = 2\n  Wrong: lost_per_hour = 99\n" in said and "too" not in said
    exec("grader.reveal('flaw')", variables)
    right = re.search(r"Right: ([\d.]+)\n.*too high", capsys.readouterr().out)[1]
    exec(f"lost_per_hour = {right}; grader.check('flaw')", variables)
    assert capsys.readouterr().out == "flaw: right.\n"


@pytest.mark.parametrize("model", MODELS)
def test_every_draw_is_well_posed_and_punishes_the_usual_wrong_method(model):
    """Run the source for 100 students. Its last cell asserts what each problem needs."""
    cells = [c.source for c in nbformat.read(source_path(model), 4).cells if c.cell_type == "code"]
    quick = [cell for cell in cells if "TEST CONFIG" not in cell]
    for number in range(100):
        code = "\n".join(cells if number < 3 else quick)
        exec(code.replace('"practice"', f'"student {number}"'), variables := {})
        for method, (test, answers) in MISCONCEPTIONS[model].items():
            (cell,) = (cell for cell in cells if f"def {test}(" in cell)
            exec(answers, mistaken := dict(variables))
            assert not passes(cell, mistaken), (method, number)
            assert number > 3 or passes(cell, variables)


def passes(test, variables):
    try:
        exec(test, variables)
    except AssertionError:
        return False
    return True
