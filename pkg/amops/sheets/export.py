"""Writing a table in which text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell

SUFFIXES = (".csv", ".tsv", ".xlsx")
_FORMULA_STARTS = ("=", "+", "-", "@")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: A spreadsheet would read the text _x0041_ as A.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def write_sheet(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write CSV, TSV or xlsx, by the suffix. None is a blank cell.

    In CSV and TSV, text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    if path.suffix.lower() == ".xlsx":
        _write_workbook(path, header, rows)
        return
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter="\t" if path.suffix.lower() == ".tsv" else ",")
    writer.writerow(header)
    writer.writerows([_inert(cell) for cell in row] for row in rows)
    text = buffer.getvalue()
    # Excel needs a byte-order mark to read accents; other programs are happier without one.
    path.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _inert(cell: Any) -> Any:
    runs = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if runs else cell


def _write_workbook(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")
    sheet.freeze_panes = "A2"
    for position in range(len(header)):
        letter = openpyxl.utils.get_column_letter(position + 1)
        sheet.column_dimensions[letter].width = 16 if position else 32

    def typed(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_XML.sub("\ufffd", value)))
        cell.data_type = "s"
        return cell

    sheet.append([typed(title) for title in header])
    for row in rows:
        sheet.append([typed(value) for value in row])
    book.save(path)
