"""Each assignment's questions and tests, as Otter hands them out."""

import json
import re

import nbformat
import pytest

from amops.classroom import MODELS
from amops.classroom.handout import make_handout
from amops.classroom.source import source_path

POINTS = {"derive": 2, "implement": 3, "decide": 3, "flaw": 2}
#: A typical slip in each question, as an edit to the solution.
SLIPS = {
    "spare_parts": {
        "lam * square /": "lam * mean**2 /",
        "left_over - level + mean": "mean - level",
        "optimal_partition(parts).printed": "range(5)",
        "faulty_step = 3": "faulty_step = 4",
    },
    "capacity": {
        "* idle) / T": "* idle)",
        " if corner.min() >= 0": "",
        '"simultaneous"': '"equal_interval"',
        "times[deferred.argmax()]": "3",
    },
    "supply_chain": {
        "(given.retail_price - p) * made": "given.retail_price * made - p * z",
        "max(r - p, 0)": "(r - p)",
        " - before.manufacturer_profit": "",
        "after.retailer_profit - before.retailer_profit": "after.retailer_profit",
    },
    "retail": {
        "mu * (1 - 1 /": "lam * (1 - 1 /",
        "min(n, printers)": "printers",
        "cutoff_optimum(store, tags).profit": "cutoff_optimum(store).profit",
        "given.arrival_rate * blocking": "blocking",
    },
    "customization": {
        "lam + sp.solve": "sp.solve",
        "else w": "else 0",
        "market.demand_rate + spare_needed": "spare_needed",
        "1 + given.deviations": "given.deviations",
    },
    "life_cycle": {
        "2 * n *": "n *",
        " if owed < 1e-12 else None": "",
        '"capacitated"': '"uncapacitated"',
        "printing.profit - molding.profit": "molding.profit - printing.profit",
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
    return scheme.earned([outcome.passed for outcome in outcomes]), outcomes


def lost(handout, edits):
    return {q for q, points in marked(handout, edits)[0].items() if points < POINTS[q]}


@pytest.mark.parametrize("model", MODELS)
def test_marks(model):
    handout = make_handout(model, "fall")
    assert marked(handout)[0] == POINTS
    # An ID of their own, and answers worked from another student's numbers.
    copied = {f'"{model}", STUDENT_ID': f'"{model}", "friend"'}
    assert lost(handout, copied) == {"derive", "decide", "flaw"}
    assert lost(handout, SLIPS[model]) == set(POINTS)

    points, outcomes = marked(handout, text=handout.for_student("ab1"))
    assert not any(points.values())
    for case, outcome in zip(handout.scheme.cases, outcomes, strict=True):
        if case.hidden:  # even a blank is told the right answer, and how it is reached
            assert case.lesson and (outcome.right or "right" in outcome.why)


@pytest.mark.parametrize("model", MODELS)
def test_a_handout_holds_no_answers(model):
    blank = make_handout(model, "fall").for_student("ab1")
    tests = run(blank)["grader"]._scheme.to_json()
    for secret in ("SOLUTION", "Rubric", "test_derive_1", "equivalent(", "near(", "well posed"):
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
        ("retail", {"= mu * (1 - 1 /": "= 1.0005 * mu * (1 - 1 /"}),
    ],
)
def test_the_stated_tolerance_is_the_one_applied(model, edits):
    handout = make_handout(model, "fall")
    assert not lost(handout, edits)
    ((old, new),) = edits.items()
    assert lost(handout, {old: new.replace("1.0005", "1.0015").replace("0.9995", "0.9985")})


def test_a_leader_who_forgets_the_royalties_loses_a_point():
    edits = {" + (p - given.print_cost) * made": ""}
    assert marked(make_handout("supply_chain", "fall"), edits)[0]["derive"] == 1


def test_practice_gives_verdicts_and_a_handout_only_hints(capsys):
    handout = make_handout("retail", "fall")
    guess = {"faulty_step = ...": "faulty_step = 2", "lost_per_hour = ...": "lost_per_hour = 99"}
    run(handout.for_student("ab1"), guess)
    said = capsys.readouterr().out
    assert "derive: not ready. Hint: give a sympy" in said and "flaw: the form is fine" in said
    variables = run(handout.for_student("ab1", practice=True), guess)
    said = capsys.readouterr().out
    assert "Right: faulty_step = 2\n  Wrong: lost_per_hour = 99\n" in said and "too" not in said
    exec("grader.reveal('flaw')", variables)
    right = re.search(r"Right: ([\d.]+)\n.*too high", capsys.readouterr().out)[1]
    exec(f"lost_per_hour = {right}; grader.check('flaw')", variables)
    assert capsys.readouterr().out == "flaw: right.\n"


@pytest.mark.parametrize("model", MODELS)
def test_every_draw_is_well_posed(model):
    """Run the source for 100 students. Its last cell asserts what each problem needs."""
    cells = [c.source for c in nbformat.read(source_path(model), 4).cells if c.cell_type == "code"]
    # The derivation is slow, and has the same form for any numbers.
    quick = [cell for cell in cells if "sp.symbols" not in cell and "TEST CONFIG" not in cell]
    for number in range(100):
        code = "\n".join(quick if number else cells)
        exec(code.replace('"practice"', f'"student {number}"'), {})
