"""Each assignment, through the real Otter."""

import csv
import json
import zipfile

import nbformat
import pytest

from amops.classroom import MODELS
from amops.classroom.marking import POINTS
from amops.cli import main
from amops.core.sources import source_root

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
        "(given.retail_price - p) * made": "given.retail_price * made - p * y",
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


def source_cells(model):
    path = source_root() / "book" / "assignments" / f"{model}.ipynb"
    return [c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code"]


def edited(text, edits):
    for old, new in edits.items():
        old, new = json.dumps(old)[1:-1], json.dumps(new)[1:-1]
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize("model", MODELS)
def test_marks(model, tmp_path):
    assert main(["assign", model, "--output", str(tmp_path), "--key", "fall"]) == 0
    solution = (tmp_path / "instructor" / f"{model}.ipynb").read_text("utf-8")
    blank = (tmp_path / "student" / f"{model}.ipynb").read_text("utf-8")
    submissions = {
        "solution": solution,
        "blank": edited(blank, {'STUDENT_ID = ""': 'STUDENT_ID = "blank"'}),
        # An ID of their own, and answers worked from another student's numbers.
        "copied": edited(solution, {f'"{model}", STUDENT_ID': f'"{model}", "friend"'}),
        "slips": edited(solution, SLIPS[model]),
    }
    (tmp_path / "in").mkdir()
    for name, text in submissions.items():
        (tmp_path / "in" / f"{name}.ipynb").write_text(text, "utf-8")
    book = tmp_path / "marks.csv"
    assert main(["grade", model, str(tmp_path / "in"), "-o", str(book), "--timeout", "300"]) == 0

    rows = {r["file"][:-6]: r for r in csv.DictReader(book.read_text("utf-8-sig").splitlines())}
    lost = {name: {q for q in POINTS if float(row[q]) < POINTS[q]} for name, row in rows.items()}
    assert float(rows["solution"]["total"]) == sum(POINTS.values())
    assert "raised" not in rows["solution"]["note"]
    assert float(rows["blank"]["total"]) == 0
    assert lost["copied"] == {"derive", "decide", "flaw"}
    assert lost["slips"] == set(POINTS)

    for secret in (
        "SOLUTION",
        "Rubric",
        "hidden=True",
        "test_derive_1",
        "equivalent(",
        "well posed",
    ):
        assert secret not in blank
    with zipfile.ZipFile(tmp_path / "instructor" / f"{model}-autograder.zip") as archive:
        assert "files/amops/classroom/draws.py" in archive.namelist()


@pytest.mark.parametrize("model", MODELS)
def test_every_draw_is_well_posed_and_its_solution_passes(model):
    """Run the source for 200 students. Its last cell asserts what each problem needs."""
    cells = source_cells(model)
    # The derivation is slow, and has the same form for any numbers.
    quick = [cell for cell in cells if "sp.symbols" not in cell and "test_derive" not in cell]
    for number in range(200):
        code = "\n".join(quick if number > 2 else cells)
        exec(code.replace('"practice"', f'"student {number}"'), {})
