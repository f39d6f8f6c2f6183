"""A class from start to finish, through the commands."""

import csv
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from amops.classroom import MODELS, draw
from amops.cli import main

HERE = Path(__file__).parent
ROSTER = (
    "Student,ID,SIS User ID,Quiz\nPoints Possible,,,5\n"
    "=1+1,1,ab1,-\nZoë,2,ab2,3\nC,3,007,\nD,4,../x,\n"
)


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def stored(name, edits=None):
    text = (HERE / name).read_text("utf-8")
    for old, new in (edits or {}).items():
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "roster.csv").write_text(ROSTER, "utf-16")
    options = ["--output", str(folder), "--roster", str(folder / "roster.csv"), "--key", "fall"]
    assert main(["assign", "supply_chain", *options]) == 0
    return folder


def test_each_student_gets_a_notebook_that_needs_no_otter_and_no_file(course, tmp_path):
    names = sorted(path.name for path in (course / "student").iterdir())
    assert names == [f"supply_chain-{name}.ipynb" for name in (".._x", "007", "ab1", "ab2")]
    notebook = nbformat.read(course / "student" / "supply_chain-ab2.ipynb", 4)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    script = "\n".join(["import sys; sys.modules['otter'] = None", *code, "print(given)"])
    said = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert str(draw("supply_chain", "ab2", "fall")) in said
    assert "Hint: Write your steps" in said


def test_from_the_zip_to_the_upload(course, tmp_path, monkeypatch):
    """The notebooks are of both formats, and one has lost its metadata and rounded its formula."""
    monkeypatch.chdir(tmp_path)
    old = json.loads(stored("format-1/supply_chain.ipynb"))
    old["metadata"] = {"kernelspec": {"name": "conda-base-py"}}
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.writestr("a_1_10_any name.ipynb", json.dumps(old))
        archive.writestr("a_1_11_report.pdf", "%PDF")
        slip = {"faulty_step = 3": "faulty_step = 1", '"Stock is': '"=\\ud83d Stock is'}
        archive.writestr("zoe_2_12_hw.ipynb", stored("format-2/supply_chain.ipynb", slip))
        archive.writestr("c_3_13_hw.ipynb", "{ not json")
    grade = ["grade", "supply_chain", "in.zip", "--roster", str(course / "roster.csv")]
    assert main([*grade, "-o", "book.csv", "--jobs", "1"]) == 0
    rows = {row["student_id"]: row for row in table(Path("book.csv"))}
    assert ",".join(rows["ab1"]) == (
        "student_id,name,file,derive,implement,decide,flaw,total,explain,note,explanation,comment"
    )
    assert {key: (row["total"], row["note"][:16]) for key, row in rows.items()} == {
        "ab1": ("10", "not marked: a_1_"),
        "ab2": ("9.5", ""),
        "007": ("0", "corrupt notebook"),
        "../x": ("0", "no submission"),
    }
    assert (rows["ab1"]["name"], rows["ab2"]["explanation"][:9]) == ("'=1+1", "'=? Stock")

    def fill_in(mark):
        rows["ab2"]["explain"], rows["007"]["decide"], rows["007"]["student_id"] = mark, "3", "7"
        rows["ab2"]["comment"] = '\'- Good; but\nsay "why".'
        with open("book.csv", "w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows["ab1"], delimiter=";")
            writer.writeheader()
            writer.writerows(rows.values())
        return main([*grade, "--marks", "book.csv", "--upload", "up.csv", "--feedback", "notes"])

    assert [fill_in(mark) for mark in ("15", "good", "1,5")] == [2, 2, 0]
    assert [list(row.values()) for row in table(Path("up.csv"))] == [
        ["Points Possible", "", "", "12"],
        ["'=1+1", "1", "ab1", "10"],
        ["Zoë", "2", "ab2", "11"],
        ["C", "3", "007", "3"],
        ["D", "4", "../x", "0"],
    ]
    assert sorted(os.listdir("notes")) == ["007.txt", "_._x.txt", "ab1.txt", "ab2.txt"]
    feedback = Path("notes/ab2.txt").read_text("utf-8")
    assert "Total: 11 of 12" in feedback and "explain: 1.5 of 2" in feedback
    assert "Yours: faulty_step = 1\n    Right: 3\n    Why: They differ. Steps 1" in feedback
    assert 'From your instructor:\n  - Good; but\n  say "why".' in feedback
    assert "explain: 1.5 of 2\n  Rubric. One point for each." in feedback
    overridden, absent = (Path("notes", f).read_text("utf-8") for f in ("007.txt", "_._x.txt"))
    assert "Total: 3 of 12\n" in overridden and "decide: 3 of 3\n  Your instructor" in overridden
    assert "Total: 0 of 12\n" in absent and "to be marked" not in absent


def test_a_notebook_of_format_1_keeps_its_marks(tmp_path):
    (tmp_path / "a.ipynb").write_text(stored("format-1/spare_parts.ipynb"), "utf-8-sig")
    assert main(["grade", "spare_parts", str(tmp_path), "-o", str(tmp_path / "out.csv")]) == 0
    assert table(tmp_path / "out.csv")[0]["total"] == "10"


def test_steps_that_cannot_be_read_are_named_to_the_instructor(tmp_path, capsys):
    for name, edits in {
        "ab1": {},
        "ab2": {'\\"ab1\\"': '\\"AB1 \\"', "\\\\frac{": "\\\\frak{"},
    }.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "a.ipynb").write_text(
            stored("format-3/supply_chain.ipynb", edits), "utf-8"
        )
    assert main(["grade", "supply_chain", str(tmp_path), "-o", str(tmp_path / "out.csv")]) == 0
    right, unread = table(tmp_path / "out.csv")
    assert right["derive"] == "2" and "needs your eye" not in right["note"]
    assert "derive needs your eye: Line 3 can't be read" in unread["note"]
    assert "check the marks of AB1" in capsys.readouterr().err


def autograded(course, tmp_path, notebook):
    """Run the zip's own entry point, as Gradescope does."""
    with zipfile.ZipFile(course / "instructor" / "supply_chain-autograder.zip") as archive:
        archive.extractall(tmp_path / "source")
    for name in ("submission", "results"):
        (tmp_path / name).mkdir()
    (tmp_path / "submission_metadata.json").write_text("{}")
    (tmp_path / "submission" / "renamed.ipynb").write_text(notebook, "utf-8")
    entry = tmp_path / "source" / "run_otter.py"
    entry.write_text(entry.read_text().replace('"/autograder"', repr(str(tmp_path))))
    subprocess.run([sys.executable, entry], check=True, capture_output=True)
    return json.loads((tmp_path / "results" / "results.json").read_text())["tests"]


def test_the_autograder_carries_the_checker_and_gives_part_marks(course, tmp_path):
    slip = stored("format-3/supply_chain.ipynb", {"q + 81z}": "q - 81z}"})
    _, derive, *_ = autograded(course, tmp_path, slip)
    assert (
        derive["score"] == pytest.approx(4 / 3, abs=1e-3) and "Line 3 does not" in derive["output"]
    )
    assert (tmp_path / "source" / "files" / "stepcheck" / "__init__.py").is_file()


def test_the_autograder_gives_the_same_marks_once_grades_are_published(course, tmp_path):
    slip = stored("format-1/supply_chain.ipynb", {"faulty_step = 3": "faulty_step = 1"})
    public, *tests = autograded(course, tmp_path, slip)
    assert [test["score"] for test in tests] == [2, 3, 3, 1.5]
    assert {test["visibility"] for test in tests} == {"after_published"}
    assert "Yours: faulty_step = 1\n    Right: 3" in tests[-1]["output"]
    assert "the form is fine" in public["output"] and "Right" not in public["output"]


OWN_QUESTION = [
    ("raw", "# BEGIN QUESTION\nname: markup"),
    ("markdown", "Add the tax in `tax.txt` to `given.price`."),
    ("raw", "# BEGIN SOLUTION"),
    ("code", "gross = given.price + float(open('tax.txt').read())  # SOLUTION"),
    ("raw", "# END SOLUTION"),
    ("raw", "# BEGIN TESTS"),
    ("code", "# HIDDEN\ndef test_gross(given, gross):\n    assert gross == given.price + 4"),
    ("raw", "# END TESTS"),
    ("raw", "# END QUESTION"),
]


def test_an_instructor_copies_an_assignment_and_edits_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["assign", "retail", "--copy", "week3.ipynb"]) == 0
    source = nbformat.read("week3.ipynb", 4)
    source.cells[0].source += "\nfiles: [tax.txt]"
    source.cells[3].source = (
        'STUDENT_ID = "practice"\n'
        'given = draw("retail", STUDENT_ID, "COURSE_KEY", ranges={"price": (1, 9, 1)})'
    )
    source.cells += [getattr(nbformat.v4, f"new_{kind}_cell")(text) for kind, text in OWN_QUESTION]
    source.nbformat_minor = 5
    Path("week3.ipynb").write_text(json.dumps(source).replace("step == 2", "step == 1"))
    assert main(["assign", "week3.ipynb", "-o", "out"]) == 2
    assert "'tax.txt', which is not in its folder" in capsys.readouterr().err
    Path("tax.txt").write_text("4")
    assert main(["assign", "week3.ipynb", "-o", "out"]) == 0
    said = capsys.readouterr()
    assert "gets 10.5 of 11" in said.out and "fails a test of flaw" in said.err
    assert sorted(os.listdir("out/student")) == ["tax.txt", "week3.ipynb"]
    assert main(["grade", "week3.ipynb", "out/instructor", "-o", "book.csv"]) == 0
    (row,) = table(Path("book.csv"))
    assert (row["markup"], row["total"]) == ("1", "10.5")
    assert main(["assign", "out/student/week3.ipynb", "-o", "again"]) == 2
    assert "is not a source" in capsys.readouterr().err


@pytest.mark.parametrize("model", MODELS)
def test_the_numbers_of_format_1_never_move(model):
    for student_id, numbers in json.loads(stored("format-1/draws.json"))[model].items():
        assert numbers.items() <= vars(draw(model, student_id, "fall")).items()
    assert len({repr(draw(model, i, key)) for i in "abcdefgh" for key in ("fall", "spring")}) == 16


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("assign supply_chain -o . --key fall", "already exists"),
        ("assign supply_chain --copy instructor/supply_chain.ipynb", "already exists"),
        ("assign suply_chain -o new", "nor one of spare_parts"),
        ("grade supply_chain student -o roster.csv", "already exists"),
        ("grade supply_chain student --roster roster.csv --upload roster.csv", "already exists"),
        ("grade supply_chain student --upload new.csv", "needs --roster"),
        ("grade supply_chain student -o new.csv --jobs 0", "jobs"),
        ("grade supply_chain student", "give --output"),
    ],
)
def test_bad_input_writes_nothing(arguments, message, course, capsys, monkeypatch):
    monkeypatch.chdir(course)
    before = {path: path.stat().st_mtime_ns for path in course.rglob("*")}
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err
    assert before == {path: path.stat().st_mtime_ns for path in course.rglob("*")}
