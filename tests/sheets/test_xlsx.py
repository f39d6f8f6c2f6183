"""Workbooks as other programs write them."""

import zipfile

import pytest

from amops.classroom.roster import open_roster
from amops.sheets.export import write_sheet
from amops.sheets.grids import grids
from amops.spare_parts import read_parts

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def workbook(path, rows, *, shared=True, fill="<fill><patternFill/></fill>"):
    """Write the rows' text as it is, in a table of strings as Excel does, or in the cells."""
    strings = []

    def cell(value):
        if not isinstance(value, str):
            return f"<c><v>{value}</v></c>"
        strings.append(f"<si><t>{value}</t></si>")
        inline = f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c t="s"><v>{len(strings) - 1}</v></c>' if shared else inline

    data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    write_sheet(path, ["empty"], [])
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData></worksheet>'
    parts["xl/worksheets/sheet1.xml"] = sheet
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{MAIN}">{"".join(strings * shared)}</sst>'
    listed = (
        f'<Override PartName="/xl/sharedStrings.xml" ContentType="{OFFICE}.sharedStrings+xml"/>'
    )
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Ty", f"{listed}</Ty")
    parts["xl/styles.xml"] = parts["xl/styles.xml"].replace("</fills>", f"{fill}</fills>")
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


def cells(path):
    return [cell for _, row in grids(path, None, None)[0].rows for cell in row]


@pytest.mark.parametrize("shared", [True, False])
def test_escapes_are_decoded_once(shared, tmp_path):
    meant = {
        "a_x000D_\nb_x000d_": "a\r\nb",
        "Part_x0020_No_x002E_": "Part No.",
        "_x005F_x000D_": "_x000D_",
        "_xD83D__xDE00_ _xD83D_": "\U0001f600 \ufffd",
        "M8_x20_": "M8_x20_",
    }
    assert cells(workbook(tmp_path / "a.xlsx", [meant], shared=shared)) == [*meant.values()]


def test_a_name_that_looks_like_an_escape_survives_writing(tmp_path):
    names = ["bolt_x0041_", "_x005F_", "_x0041_x0042_"]
    write_sheet(tmp_path / "a.xlsx", names, [])
    assert cells(tmp_path / "a.xlsx") == names


@pytest.mark.filterwarnings("ignore:.*no print_rate column")
def test_a_header_may_break_its_line(tmp_path):
    header = ["part", "demand_x000D_\nrate", "lead_x000D_\ntime", "order cost", "holding cost"]
    rows = [[*header, "backorder cost"], ["Seal_x000D_", 2, 3, 4, 5, 6]]
    (part,) = read_parts(workbook(tmp_path / "parts.xlsx", rows))
    assert (part.name, part.demand_rate, part.lead_time) == ("Seal", 2, 3)


def test_a_roster_may_have_an_empty_style_and_escapes(tmp_path):
    rows = [["Name", "SID_x000D_"], ["A", 4521], ["B", "jsmith_x000D_"]]
    roster = open_roster(workbook(tmp_path / "class.xlsx", rows, fill="<fill/>"))
    assert [student.id for student in roster.students] == ["4521", "jsmith"]
