import csv
import json
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock

import openpyxl
import pytest
from matplotlib.font_manager import fontManager

from amops.cli import main
from amops.spare_parts import (
    Printing,
    contested_parts,
    enumerated_partition,
    evaluate,
    sample_parts,
    write_parts,
)


@pytest.fixture(autouse=True)
def parts_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["plan", "--template", "parts.csv"]) == 0
    capsys.readouterr()
    return tmp_path / "parts.csv"


def test_the_json_plan_is_the_optimum_and_its_lines_add_up(capsys):
    assert main(["plan", "parts.csv", "--json"]) == 0
    plan, best = json.loads(capsys.readouterr().out), enumerated_partition(sample_parts())
    printed = [i for i, part in enumerate(plan["parts"]) if part["decision"] == "print"]
    assert tuple(printed) == best.printed
    total = sum(part["cost"] for part in plan["parts"])
    assert [plan["cost"], plan["lower_bound"], total] == pytest.approx([best.cost] * 3)
    assert plan["stock_only_cost"] == pytest.approx(evaluate(sample_parts(), []).cost)
    assert plan["utilization"] == pytest.approx(best.utilization)


def test_the_summary_gives_the_cost_and_the_proof(capsys):
    main(["plan", "parts.csv"])
    text = capsys.readouterr().out
    assert f"{enumerated_partition(sample_parts()).cost:.2f}" in text
    assert "(proved best)" in text


def test_a_failure_factor_uses_prices_or_says_that_it_has_none(capsys):
    main(["plan", "parts.csv", "--failure-factor", "1.2"])
    assert "10 printable part(s) have no unit_price" in capsys.readouterr().err
    parts = [replace(part, unit_price=200, lead_time_variance=2) for part in sample_parts()]
    write_parts("priced.csv", parts)
    main(["plan", "priced.csv", "--failure-factor", "1.2", "--json"])
    out, err = capsys.readouterr()
    best = enumerated_partition(parts, Printing(failure_factor=1.2))
    assert sum(line["cost"] for line in json.loads(out)["parts"]) == pytest.approx(best.cost)
    assert not err


def test_names_stay_text(parts_file):
    text = parts_file.read_text().replace("Door seal", "=1+1").replace("Air duct", r"$\frac$")
    parts_file.write_text(text)
    assert main(["plan", "parts.csv", "--output", "plan.xlsx", "--plot", "plan.png"]) == 0
    cell = openpyxl.load_workbook("plan.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert Path("plan.png").read_bytes().startswith(b"\x89PNG")
    main(["plan", "parts.csv", "--output", "plan.csv"])
    assert next(csv.DictReader(Path("plan.csv").read_text().splitlines()))["name"] == "'=1+1"


def test_a_list_with_no_demand_costs_nothing(parts_file, capsys):
    parts_file.write_text(parts_file.read_text().splitlines()[0] + "\nidle,0,5,50,1,10,2,-1\n")
    assert main(["plan", "parts.csv"]) == 0
    assert "Best cost 0.00" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["parts.csv", "--output", "./parts.csv"], "is the input"),
        (["parts.csv", "--output", "link.csv"], "is the input"),
        (["parts.csv", "--template"], "already exists"),
        (["parts.csv", "--output", "plan.csv", "--plot", "no/plan.png"], "does not exist"),
        (["parts.csv", "--output", "plan.doc"], "must end in"),
        (["parts.csv", "--time-limit", "-1"], "time_limit"),
        (["missing.csv", "--output", "plan.csv"], "does not exist"),
    ],
)
def test_a_refusal_says_why_and_touches_nothing(parts_file, capsys, arguments, message):
    Path("link.csv").symlink_to(parts_file)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["plan", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


STAND_INS = ["--order-cost", "50", "--holding-rate", "25%", "--backorder-ratio", "20"]
STAND_INS += ["--print-rate", "7/week", "--print-premium", "30%"]
WAREHOUSE = """Part No.,Description,Bin,Lead time (months),Price (£),JAN24,FEB24,MAR24,APR24
007,Seal,A1,2,12,0,0,40,0
008,Seal,A2,9,900,1,0,0,0
009,Shim,A3,1,0,1,1,1,1
"""


def test_a_warehouse_list_plans_in_one_command_and_joins_back(parts_file, capsys):
    parts_file.write_text(WAREHOUSE, "utf-8")
    assert main(["plan", "parts.csv"]) == 2
    err = capsys.readouterr().err
    assert all(word in err for word in ("'Price (£)'", "--holding-rate", "--template"))
    assert main(["plan", "parts.csv", *STAND_INS, "--json", "--output", "plan.csv"]) == 0
    out, err = capsys.readouterr()
    plan, rows = json.loads(out), list(csv.DictReader(Path("plan.csv").read_text().splitlines()))
    for lines in (plan["parts"], rows):
        assert [(x["part_number"], x["name"], x["decision"]) for x in lines] == [
            ("007", "Seal", "stock"),
            ("008", "Seal", "print"),
        ]
    assert "no price: row 4 ('009')" in err and "ignored: 'Bin'" in err
    assert (plan["unit"], plan["lumpy_parts"], plan["proved"]) == ("month", 1, True)
    assert plan["stocked_cost"] == plan["parts"][0]["cost"]


def test_the_summary_names_its_demand_and_costs_it_on_the_history(parts_file, capsys):
    parts_file.write_text(WAREHOUSE, "utf-8")
    costs = {}
    for words, options in (("negative binomial", []), ("as Poisson, one", ["--poisson"])):
        main(["plan", "parts.csv", *STAND_INS, *options])
        text = capsys.readouterr().out
        assert words in text and "per month" in text
        costs[words] = float(text.split("On the history")[1].split()[0])
    assert costs["negative binomial"] < costs["as Poisson, one"]


def test_an_open_gap_is_not_called_proved(capsys):
    write_parts("hard.csv", contested_parts(3000, 40))
    main(["plan", "hard.csv", "--time-limit", "0"])
    assert "not proved best" in capsys.readouterr().out


def test_a_plain_list_keeps_its_columns_and_short_flags():
    assert main(["plan", "parts.csv", "--o", "plan.csv", "--time", "9000"]) == 0
    assert Path("plan.csv").read_text().split()[0] == (
        "name,decision,reorder_point,order_quantity,priority,mean_wait,cost,stock_cost"
    )


def test_a_name_that_xml_forbids_leaves_the_workbook_readable(parts_file):
    parts_file.write_text(parts_file.read_text().replace("Door ", "a\uffff\ufffe\x01"), "utf-8")
    assert main(["plan", "parts.csv", "--output", "plan.xlsx"]) == 0
    assert openpyxl.load_workbook("plan.xlsx").active["A2"].value == "a\ufffd\ufffd\ufffdseal"


def test_names_are_never_drawn_as_boxes(parts_file, capsys, monkeypatch):
    text = parts_file.read_text().replace("Door seal", "轴承").replace("Air duct", "シール")
    parts_file.write_text(text, "utf-8")
    main(["plan", "parts.csv", "--plot", "plan.png"])
    assert "Glyph" not in capsys.readouterr().err
    fonts = [font for font in fontManager.ttflist if font.name == "DejaVu Sans"]
    monkeypatch.setattr(fontManager, "ttflist", fonts)
    main(["plan", "parts.csv", "--plot", "plan.svg"])
    assert [line[:34] for line in capsys.readouterr().err.splitlines()] == [
        "Note: no installed font can draw 2"
    ]
    assert "part 8" in Path("plan.svg").read_text("utf-8")


def test_running_out_of_memory_is_one_line(capsys, monkeypatch):
    monkeypatch.setattr("amops.cli.plan.read_list", Mock(side_effect=MemoryError))
    assert main(["plan", "parts.csv"]) == 2
    assert "not enough memory" in capsys.readouterr().err
