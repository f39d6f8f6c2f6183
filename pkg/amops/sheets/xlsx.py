"""Reading an xlsx workbook, plain or strict."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from amops.sheets.cells import Grid, Merge, Rows, formatted, unmerged

_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?row(?=[^>]*\shidden=["'][1t])[^>]*?\sr=["'](\d+)""")
#: How a workbook writes a character that XML can't hold, such as _x000D_ for a carriage return.
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
#: The escape of an underscore. openpyxl decodes this spelling alone, which makes new escapes.
_UNDERSCORE = b"_x005F_"
#: The parts of a style sheet that are only for looks, and in which programs disagree.
_LOOKS = re.compile(
    rb"<((?:\w+:)?(?:fonts|fills|borders|dxfs|colors|cellStyles))\b[^>]*(?<!/)>.*?</\1>", re.S
)


def sheets(archive: zipfile.ZipFile, data: bytes) -> list[Grid]:
    """Return the workbook's sheets."""
    index = _part(archive, "workbook.xml")
    is_plain = not _STRICT.search(index) and _UNDERSCORE not in _part(archive, "sharedStrings.xml")
    try:
        book = _open(data, values=False) if is_plain else None
    except (TypeError, ValueError):
        book = None
    if book is None:
        data = _plain(archive)
        book = _open(data, values=False)
    # A program that can't calculate saves 0 for each formula, and asks to be calculated later.
    uncalculated = bool(re.search(rb"""fullCalcOnLoad=["'][1t]""", index))

    def rows(sheet: Any, hidden: set[int]) -> Rows:
        source = archive.read(sheet._worksheet_path)
        hidden.update(map(int, _HIDDEN.findall(source) if b"hidden=" in source else ()))
        merges: list[Merge] = []
        for reference in _MERGE.findall(source) if b"mergeCell" in source else ():
            left, top, right, bottom = range_boundaries(reference.decode())
            merges.append((top, left - 1, bottom, right - 1))
        del source
        yield from unmerged(_rows(data, sheet, uncalculated), merges)

    hidden: list[set[int]] = [set() for _ in book.worksheets]
    return [
        Grid(rows(sheet, numbers), _unescaped(sheet.title), hidden=numbers)
        for sheet, numbers in zip(book.worksheets, hidden, strict=True)
    ]


def _part(archive: zipfile.ZipFile, ending: str) -> bytes:
    return b"".join(archive.read(name) for name in archive.namelist() if name.endswith(ending))


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    halves = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _open(data: bytes, *, values: bool) -> Any:
    # openpyxl warns of what it would drop on saving, and we never save.
    warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)


def _plain(archive: zipfile.ZipFile) -> bytes:
    """Return the workbook in the usual namespaces, with no styles but its number formats."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name in archive.namelist():
            part = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
            if name.endswith("styles.xml"):
                part = re.sub(rb"<((?:\w+:)?cellStyleXfs)\b.*?</\1>", b"", part, flags=re.S)
                part = _LOOKS.sub(b"", part)
            part = part.replace(_UNDERSCORE, _UNDERSCORE.lower())
            copy.writestr(name, part.replace(b' conformance="strict"', b""))
    return buffer.getvalue()


def _rows(data: bytes, sheet: Any, uncalculated: bool) -> Rows:
    """Yield rows. A formula gives its saved value, or its own text if none was saved."""

    def numbered(sheet: Any) -> Iterator[tuple[int, Any]]:
        sheet.reset_dimensions()  # some programs record the wrong size
        return enumerate(sheet.iter_rows(), start=1)

    saved = None
    for number, row in numbered(sheet):
        values = [cell.value for cell in row]
        if formulas := [at for at, cell in enumerate(row) if cell.data_type == "f"]:
            saved = saved or numbered(_open(data, values=True)[sheet.title])
            results = next(cells for at, cells in saved if at == number)
            for at in formulas:
                result = results[at].value
                missing = result is None and results[at].data_type != "str"
                if missing or (uncalculated and result in (0, "0")):
                    values[at] = getattr(values[at], "text", values[at])  # an array formula
                else:
                    values[at] = result
        values = [_unescaped(value) if type(value) is str else value for value in values]
        yield (
            number,
            [
                formatted(value, cell.number_format if type(value) in (int, float) else None)
                for value, cell in zip(values, row, strict=True)
            ],
        )
