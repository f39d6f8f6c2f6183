import openpyxl
import pytest

from amops.classroom.roster import Student, open_roster

pytestmark = pytest.mark.filterwarnings("ignore:.*left out")

#: Each export, the column to use, and the IDs in it.
EXPORTS = {
    "canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (77),Final Score\n"
        ",,,,,Manual Posting,\n"
        "    Points Possible,,,,,5.00,(read only)\n"
        '"Ash, A",881,007,aash,A,,\n"Birch, B",882,012,bbirch,A,,\n"Student, Test",899,,9f3c,A,,\n',
        "SIS User ID",
        ["007", "012"],
    ),
    "canvas without the school's IDs": (
        'Student,ID,SIS Login ID\nPoints Possible,,\n"Ash, A",881,aash\nTest Student,899,9f3c\n',
        "SIS Login ID",
        ["aash"],
    ),
    "moodle": (
        '"First name","Last name","ID number","Email address",Total\nA,Ash,7,a@x.org,-\n'
        "B,Birch,,b@x.org,-\n",
        "Email address",
        ["a@x.org", "b@x.org"],
    ),
    "moodle's worksheet": (
        'Identifier,"Full name","Email address",Grade\n"Participant 31","A Ash",a@x.org,\n',
        "Email address",
        ["a@x.org"],
    ),
    "blackboard": (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: 5 Score] |9"\n'
        '"Ash"\t"A"\t"aash"\t"0071"\t""\n"Elm_PreviewUser"\t"E"\t"elm_previewuser"\t""\t""\n',
        "Student ID",
        ["0071"],
    ),
    "gradescope": (
        "Name,SID,Email,Role\nA,007,a@x.org,Student\nE,,e@x.org,Instructor\nF,9,f@x.org,TA\n"
        "G,10,g@x.org,Auditor\n",
        "SID",
        ["007"],
    ),
    "roles in another language": ("id,role\na,Étudiant\nb,Instructor\n", "id", ["a"]),
    "a total": ("id,name\na,A\nTotal,1\n", "id", ["a"]),
    "a count": ("name,id\nSum,41\nTotal:,1\nAverage,\n", "id", ["41"]),
    "a student called Total": ("id,name\nab1,Total\nmean,M\n", "id", ["ab1", "mean"]),
    "kept as text": ('id\n="007"\n\'008\n', "id", ["007", "008"]),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "roster.csv"


@pytest.mark.parametrize("name", EXPORTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_exports(name, encoding, path):
    text, column, ids = EXPORTS[name]
    path.write_text(text, encoding)
    roster = open_roster(path)
    assert (roster.id_column, [student.id for student in roster.students]) == (column, ids)


def test_what_is_left_out_is_named_and_any_id_finds_a_student(path):
    path.write_text(EXPORTS["canvas"][0])
    with pytest.warns(UserWarning, match=r"row 3 \(points possible\), row 6 \(the test student\)"):
        roster = open_roster(path)
    assert {roster.find(each) for each in ("007", "7", "881", " AASH")} == {
        Student("007", "Ash, A")
    }
    assert [roster.find(each) for each in ("", "0", "899")] == [None] * 3


def test_the_column_can_be_named(path):
    path.write_text("Matrikel,Last name,First name,Email\n004,B,A,a@x.org\n")
    assert open_roster(path).students == [Student("a@x.org", "A B")]
    assert open_roster(path, id_column="matrikel").students == [Student("004", "A B")]
    with pytest.raises(ValueError, match="no column headed 'Nummer'"):
        open_roster(path, id_column="Nummer")


def test_a_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Name", "SID"], ["A", 4521], ["B", "0077"], ["C", 20270012345.0]):
        book.active.append(row)
    book.active["B2"].number_format = "000000"
    book.save(tmp_path / "roster.xlsx")
    ids = [student.id for student in open_roster(tmp_path / "roster.xlsx").students]
    assert ids == ["004521", "0077", "20270012345"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\nab1,A\n,B\nAB1,C\n", "(?s)row 3, column id.*row 4, column id"),
        ("id,name\n2.027E+10,A\n", "rounded this ID"),
        ("id,name\n1,Ash, A\n", "3 cells under 2 headers"),
        ("name\nA\n", "--id-column"),
        ("id,role\n1,TA\n", "no students"),
    ],
)
def test_faults_are_named(text, message, path):
    path.write_text(text)
    with pytest.raises(ValueError, match=message):
        open_roster(path)
