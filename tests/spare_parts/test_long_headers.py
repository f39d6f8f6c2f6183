"""Headers of several rows, and histories with returns."""

import itertools
import json

import numpy as np
import pytest

from amops.cli import main
from amops.spare_parts import StandIns

from .test_real_lists import read

OPTIONS = StandIns(backorder_ratio=20, print_rate="7/week", print_premium="30%")
TITLES = "Part No.,Price,Order cost,Holding cost,Lead time,week 1,week 2,week 3,week 4"
UNITS = ",,(EUR),(EUR per year),(days),,,,"
PARTS = ["A1,12,5,2.4,14,0,30,0,10", "A2,71,5,14.2,28,2,0,1,0"]


@pytest.fixture
def write(tmp_path):
    def write(*lines):
        (tmp_path / "a.csv").write_text("\n".join(lines), "utf-8")
        return tmp_path / "a.csv"

    return write


@pytest.fixture
def clean(write):
    titles = TITLES.replace("Holding cost", "Holding cost per year").replace("time", "time (days)")
    return read(write(titles, *PARTS), OPTIONS)[0].parts


def test_a_stray_number_above_the_units_changes_no_plan(write, capsys):
    options = ["--backorder-ratio=20", "--print-rate=7/week", "--print-premium=30%", "--json"]
    assert main(["plan", str(write(TITLES, ",,,0.2,,,,,", UNITS, *PARTS)), *options]) == 0
    printed = capsys.readouterr()
    plan = json.loads(printed.out)
    assert plan["cost"] == pytest.approx(6.12, abs=0.005) and "'0.2' in row 2" in printed.err
    assert [(p["reorder_point"], p["order_quantity"]) for p in plan["parts"]] == [(35, 68), (4, 6)]


@pytest.mark.parametrize("units", [UNITS, ",41.5,EUR,€/year,in days", "Unit,41.5,,p.a.,days,,,,"])
def test_the_rows_may_come_in_any_order(write, clean, units):
    titles = TITLES.partition(",week")[0] + ",HISTORY,,2012,2013"
    weeks = ",per unit,per order,,,week 51,week 52,Week 1,Week 2"
    for rows in itertools.permutations([weeks, units, ",,,20%,16w/asia", ",35.9,,,,,,,"]):
        assert read(write(titles, *rows, *PARTS), OPTIONS)[0].parts == clean, rows


@pytest.mark.parametrize(
    "rows",
    [
        [UNITS, TITLES],
        ["Stores", UNITS, ",,,0.2", TITLES],
        [TITLES, "Checked by the stores", "# a comment", "", UNITS],
        [TITLES, UNITS, ",,,,16 days from Asia"],
        [TITLES.partition(",week")[0] + ",2012,2012,2013,2013", UNITS, ",,,,,w51,w52,w1,w2"],
    ],
)
def test_other_layouts(write, clean, rows):
    assert read(write(*rows, *PARTS), OPTIONS)[0].parts == clean


def test_a_first_part_with_no_name_is_still_a_part(write, clean):
    parts = read(write(TITLES, UNITS, PARTS[0].removeprefix("A1"), PARTS[1]), OPTIONS)[0].parts
    assert [part.name for part in parts] == ["row 3", "A2"]
    assert parts[0].lead_time == clean[0].lead_time


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([PARTS[0], UNITS, PARTS[1]], "row 3 holds units"),
        ([*PARTS, UNITS], "row 4 holds units"),
        (["A0,,5,1,7,0,1,0,0", "in,,,Euro pro Jahr,Tage", *PARTS], "row 3 holds units"),
        ([",,,Euro pro Jahr,", *PARTS], "row 2, column holding_cost: 'Euro pro Jahr' may give"),
        ([UNITS, ",,,,2 weeks at most", *PARTS], "row 3, column lead_time"),
        ([UNITS, ",in thousands", *PARTS], "row 3, column unit_price"),
        (["All times are in days", ",,(EUR)", *PARTS], "row 2, column part_number"),
    ],
)
def test_units_are_never_dropped(write, rows, message):
    with pytest.raises(ValueError, match=message):
        read(write(TITLES, *rows), OPTIONS)


@pytest.mark.parametrize(("returns", "history"), [("net", [4, 0, 0, 4]), ("zero", [5, 2, 0, 4])])
def test_returns_are_treated_as_asked(write, returns, history, capsys):
    path = write(TITLES, UNITS, "A1,12,5,2.4,14,5,2,-3,4")
    listed, notes = read(path, OPTIONS, returns=returns)
    assert listed.history.tolist() == [history] and "1 negative demand" in notes
    assert listed.parts[0].demand_rate == np.mean(history)
    command = ["plan", str(path), "--backorder-ratio=20"]
    assert main(command) == 2 and f"--returns {returns}" in capsys.readouterr().err
    assert main([*command, "--returns", returns]) == 0
