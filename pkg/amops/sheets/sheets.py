"""Reading named columns from a table as people save it: CSV, TSV, xlsx, xls or ods.

What had to be assumed about a file is reported as a `SheetWarning`.
"""

import difflib
import itertools
import warnings
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from amops.sheets.cells import Grid, Rows, SheetWarning
from amops.sheets.grids import BROKEN_QUOTE
from amops.sheets.headers import Columns, Header, key, read_header

MOST_ROWS = 1_000_000
_ROWS_BEFORE_HEADER = 100
_MOST_PROBLEMS = 200
_MOST_NAMED = 12


def report(path: Path, problems: Sequence[str]) -> None:
    """Raise one ``ValueError`` that lists the problems, if there are any."""
    if problems:
        more = len(problems) - _MOST_PROBLEMS
        lines = [*problems[:_MOST_PROBLEMS], *([f"and {more:,} more"] if more > 0 else [])]
        count = f"{len(problems):,} problem{'s' * (len(problems) > 1)}"
        raise ValueError("\n  ".join([f"{path} has {count}:", *lines]))


def note(message: str) -> None:
    """Say what was assumed about a file."""
    warnings.warn(message, SheetWarning, stacklevel=3)


def listing(items: Iterable[str], most: int = _MOST_NAMED) -> str:
    """Join the first few items, and count the rest."""
    listed = list(items)
    return ", ".join(listed[:most]) + f" and {len(listed) - most:,} more" * (len(listed) > most)


def find_header(
    path: Path,
    readings: list[Grid],
    columns: Columns,
    numeric: Collection[str],
    lacks: Callable[[Header | None], list[str]],
    advice: Callable[[list[str]], str] = lambda missing: "",
) -> tuple[Grid, Header]:
    """Return the reading with a header that ``lacks`` nothing. Its rows start at that header."""
    found, nearest, widest = [], None, list[Any]()
    for grid in readings:
        top = list(itertools.islice(grid.rows, _ROWS_BEFORE_HEADER + 1))
        top = [row for row in top if any(cell != "" for cell in row[1])]
        for at, (_, cells) in enumerate(top):
            header = read_header(top, at, columns, numeric)
            if header and not lacks(header):
                found.append((replace(grid, rows=itertools.chain(top[at:], grid.rows)), header))
                break
            if header and (not nearest or len(header.positions) > len(nearest.positions)):
                nearest = header
            widest = max(widest, [str(cell) for cell in cells if cell != ""], key=len)
    if not found:
        missing = lacks(nearest)
        seen = listing(repr(t[:40]) for t in (nearest.titles if nearest else widest) if t)
        raise ValueError(
            f"{path}: found no header row with the columns {', '.join(missing)}.\n"
            f"  The headers found: {seen or 'none'}{advice(missing)}"
        )
    if len(found) > 1 and not found[0][0].delimiter:
        titles = ", ".join(repr(grid.title) for grid, _ in found)
        raise ValueError(f"{path}: the sheets {titles} all fit; choose one with the sheet option")
    return max(found, key=lambda fit: len(fit[1].positions))


def check_header(path: Path, header: Header, names: Collection[str]) -> None:
    """Refuse a header in which one of these columns appears twice, or seems to be misspelled."""
    problems = [
        f"{count} columns are headed {name}; keep one"
        for name, count in header.rivals.items()
        if name in names
    ]
    ignored = {key(header.titles[at]): header.titles[at] for at in header.unused}
    for name in names:
        near = difflib.get_close_matches(key(name), ignored, n=1, cutoff=0.85)
        if name not in header.positions and near:
            problems.append(f"is the column {ignored[near[0]]!r} meant to be {name}? Rename it")
    report(path, problems)


def body(path: Path, grid: Grid, header: Header, needed: Collection[int]) -> Rows:
    """Yield the rows under the header, each as wide as it. ``needed`` cells should be there."""
    problems, short, count, reach = [], [], 0, max(needed) + 1
    repeated = [cells for _, cells in itertools.islice(grid.rows, header.height)]
    width = len(header.titles)
    for number, cells in grid.rows:
        is_comment = bool(cells) and str(cells[0]).startswith("#") and set(cells[1:]) <= {""}
        if is_comment or cells.count("") == len(cells) or cells in repeated:
            continue
        if (count := count + 1) > MOST_ROWS:
            raise ValueError(f"{path} has more than {MOST_ROWS:,} rows, the most that can be read")
        if cells == [BROKEN_QUOTE]:
            problems.append(f"row {number} has a quote mark that is out of place or never closed")
        if grid.delimiter and any(cells[width:]):
            problems.append(
                f"row {number} has {len(cells)} cells under {width} headers; "
                f"put quotes around any cell that holds {grid.delimiter!r}"
            )
        if len(cells) < reach and grid.delimiter:
            short.append(number)
        yield number, cells if len(cells) == width else (cells + [""] * width)[:width]
    report(path, problems)
    if not count:
        raise ValueError(f"{path}: there are no rows under the header")
    if short:
        note(f"{path}: {len(short)} row(s) end early, first row {short[0]}; read as blank there")
