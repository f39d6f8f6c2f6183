"""The file for the LMS changes this assignment's marks, and nothing else."""

import warnings

import pytest

from amops.classroom.attempts import Entry
from amops.classroom.feedback import feedback
from amops.classroom.gradebook import Row
from amops.classroom.hand_marks import with_hand_marks
from amops.classroom.marking import Marks
from amops.classroom.roster import open_roster
from amops.classroom.scheme import Case, Outcome, Scheme
from amops.classroom.upload import mark_column, upload_table

SCHEME = Scheme([Case("a", "", 10, True)], written={"explain": 2})
CANVAS = (
    "Student,ID,SIS User ID,Section,Notes,Name (400),Midterm (401),Week 1 (501),Current Score\n"
    "Points Possible,,,,,1.00,50.00,15.00,(read only)\n"
    "A,1,a,S,- extra time,1,,,9\nB,2,b,S,,1,40,EX,9\nC,3,c,S,,1,,11.00,9\nD,4,d,S,,1,,,9\n"
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,Email,"
    "Week 1 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\n"
    "#0701,#a,Ash,A,a@x.org,,#\n#0702,#b,Birch,B,b@x.org,4,#\n"
)


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "roster.csv").write_text(text)
        with warnings.catch_warnings(action="ignore"):
            return open_roster(tmp_path / "roster.csv")

    return read


def graded(roster, senders, by_hand=()):
    """Give 7 points to each of the senders, and 1 more by hand to some."""
    sent = {roster.find(each) for each in senders}
    return [
        Row(
            Entry(s, ["a file"] * (s in sent)),
            SCHEME,
            Marks({"a": 7 * (s in sent)}, [Outcome(False)] * (s in sent)),
            by_hand={"explain": 1} if s.id in by_hand else {},
        )
        for s in roster.students
    ]


def upload(roster, column, *work):
    with warnings.catch_warnings(record=True, action="always") as said:
        title = mark_column(roster, column)
        header, table = upload_table(roster, graded(roster, *work), title, as_text=True)
    lines = [",".join(map(str, cells)) for cells in (header, *table)]
    return lines, " ".join(str(each.message) for each in said)


@pytest.mark.parametrize("column", ["Week 1 (501)", "week 1"])
def test_canvas_gets_no_other_assignment_and_keeps_the_cells_of_the_absent(read, column):
    lines, said = upload(read(CANVAS), column, "a")
    assert lines == [
        "Student,ID,SIS User ID,Section,Week 1 (501)",
        "Points Possible,,,,15.00",
        *("A,1,a,S,7", "B,2,b,S,EX", "C,3,c,S,11.00", "D,4,d,S,"),
    ]
    assert "sent nothing: b (EX), c (11.00), d" in said


def test_only_a_mark_by_hand_ends_an_excusal_and_a_replaced_mark_is_named(read):
    lines, said = upload(read(CANVAS), "Week 1", "bc")
    assert lines[3:5] == ["B,2,b,S,EX", "C,3,c,S,7"]
    assert "though they sent work: b (EX)" in said and "earlier mark of: c (11.00)" in said
    assert upload(read(CANVAS), "Week 1", "b", "b")[0][3] == "B,2,b,S,8"


def test_a_new_column_has_its_most_points(read):
    lines, said = upload(read(CANVAS), "Week 2", "a")
    assert lines[1:4] == ["Points Possible,,,,12", "A,1,a,S,7", "B,2,b,S,0"]
    assert "gives 0" in said


def test_moodle_keeps_what_its_importer_needs(read):
    text = (
        "Identifier,Full name,Status,Grade,Last modified (submission),Last modified (grade),"
        "Feedback comments\nParticipant 1,A,Submitted,,Monday,-,- see me\n"
    )
    assert upload(read(text), "Grade", ["Participant 1"])[0] == [
        "Identifier,Full name,Last modified (grade),Grade",
        "Participant 1,A,-,7",
    ]


@pytest.mark.parametrize("typed", ["a", "#a", "0701", "701"])
def test_brightspace_in_and_out(read, typed):
    roster = read(BRIGHTSPACE)
    assert [student.id for student in roster.students] == ["a", "b"]
    assert upload(roster, "Week 1", [typed])[0] == [
        "OrgDefinedId,Username,Week 1 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator",
        *("#0701,#a,7,#", "#0702,#b,4,#"),
    ]
    assert mark_column(roster, "Week 2") == "Week 2 Points Grade"


@pytest.mark.parametrize(
    ("column", "message"), [("SIS User ID", "the LMS needs"), ("Quiz", "all fit")]
)
def test_a_column_that_would_do_harm_is_refused(read, column, message):
    with pytest.raises(ValueError, match=message):
        mark_column(read("SIS User ID,Quiz (1),Quiz (2)\na,,\n"), column)


def test_a_gradebook_with_brightspaces_signs_still_opens_and_feedback_agrees(read, tmp_path):
    (tmp_path / "book.csv").write_text("student_id,a,explain,comment\n#a,8.5,1,'Tis fine\n")
    row, _ = with_hand_marks(graded(read(BRIGHTSPACE), "a"), tmp_path / "book.csv")
    text = feedback("Week 1", row)
    assert "Total: 9.5 of 12\n" in text and "a: 8.5 of 10" in text and "'Tis fine" in text
    assert "Missed" not in text
