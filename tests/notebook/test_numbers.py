import numpy as np
import pandas as pd
import pytest

from amops.notebook import CheckFailed, close, compare, holds, table, tables


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: holds([True, False], ""), CheckFailed),
        (lambda: holds([], ""), ValueError),
        (lambda: holds([0.3], ""), TypeError),
        (lambda: holds((v > 0 for v in [-1]), ""), TypeError),
        (lambda: close([1, 2], [1, 2.00001], ""), CheckFailed),
        (lambda: close(1e-12, 2e-12, ""), CheckFailed),
        (lambda: close(np.nan, np.nan, ""), CheckFailed),
        (lambda: close([1, 1], [[1], [1]], ""), ValueError),
        (lambda: compare({"a": 4.2}, {"a": 4.2}, ""), TypeError),
        (lambda: compare({"a": "1"}, {"b": 1}, ""), ValueError),
    ],
)
def test_false_and_empty_claims_raise(call, error):
    with pytest.raises(error):
        call()


@pytest.mark.parametrize(
    ("printed", "value", "differs"),
    [
        ("4.2", 4.151, False),
        ("4.2", 4.149, True),
        ("4.20", 4.19, True),
        ("1,200", 1200.4, False),
        ("1,200", 1201, True),
        ("-3", 3, True),
        ("0.0", np.nan, True),
        ("both", "both", False),
        ("both", "shelf", True),
    ],
)
def test_the_tolerance_is_the_printed_precision(printed, value, differs):
    assert compare({"a": printed}, {"a": value}, "Table").against == differs


def test_tables_are_matched_by_label_and_unpublished_cells_are_skipped():
    published = pd.DataFrame({"x": ["1", None], "y": ["3", "4"]}, index=["a", "b"])
    ours = pd.DataFrame({"y": [4, 3], "x": [99, 1]}, index=["b", "a"])
    assert compare(published, ours, "T").says == "T: 3 of 3 published values come out."


def test_text_stays_text(monkeypatch):
    shown = []
    monkeypatch.setattr(tables, "publish", lambda text, rich: shown.append(rich["text/html"]))
    table(pd.DataFrame({"<u>": ["<script>"]}, index=["<b>"]), "<i>")
    assert not any(tag in shown[0] for tag in ("<u>", "<script>", "<b>", "<i>"))
