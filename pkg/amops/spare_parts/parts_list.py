"""Parts lists as files."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from amops.core.files import check_output, replacing
from amops.core.validation import check_choice, check_number
from amops.sheets.export import SUFFIXES, write_sheet
from amops.sheets.grids import grids
from amops.sheets.sheets import listing, note, report
from amops.sheets.units import WEEKS
from amops.spare_parts.list_header import REQUIRED, find_list, time_factors
from amops.spare_parts.list_history import RETURNS, read_history, refuse_returns
from amops.spare_parts.list_table import Table
from amops.spare_parts.part import RANGES, Part
from amops.spare_parts.stand_ins import Amount, StandIns
from amops.spare_parts.stocking import check_size

#: Columns that are written only if some part has a value for them.
_RARE = ("unit_price", "lead_time_variance", "demand_variance", "minimum_order")
_HINTS = {"print_rate": "; leave it blank if the part can't be printed"}
_PERCENT_HINTS = {"holding_cost": "; see --holding-rate", "print_premium": "; see --print-premium"}


@dataclass(frozen=True, kw_only=True, eq=False)
class PartsList:
    """The parts in a file, and what else the file says about them."""

    parts: list[Part]
    #: Whichever of "part_number", "description" and "row" help to find each part in the file.
    labels: dict[str, list[Any]]
    #: The unit of time of every rate and cost, such as "week", or "" if nothing names it.
    unit: str
    #: Each part's demand in each period, earliest first, if the file has a history.
    history: np.ndarray | None
    #: The length of a period of the history, in the unit of time.
    period: float
    #: The headers of the columns that were not used.
    ignored: list[str]


def read_parts(
    path: str | PathLike[str],
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> list[Part]:
    """Read a CSV, TSV, xlsx, xls or ods file whose columns are the fields of `Part`.

    The decimal mark, the encoding and the sheet are found from the file unless given. One
    ``ValueError`` lists every bad cell by row and column. An unnamed part is named by its row.
    """
    return read_list(path, decimal=decimal, encoding=encoding, sheet=sheet).parts


def read_list(
    path: str | PathLike[str],
    stand_ins: StandIns | None = None,
    *,
    unit: str | None = None,
    returns: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> PartsList:
    """Read a list as `read_parts` does, with ``stand_ins`` for the columns that it lacks.

    Without a column of demand rates, a history gives each part's mean and sample variance.
    ``unit`` is the unit of time of the result, and of every column whose header names none.
    A negative demand is refused, unless ``returns`` is "net", which takes it off the latest
    earlier demands, or "zero", which reads it as no demand.
    """
    check_choice("returns", returns, (None, *RETURNS))
    check_choice("decimal", decimal, (None, ".", ","))
    check_choice("unit", unit, (None, *WEEKS))
    path, given = Path(path), (stand_ins or StandIns()).amounts()
    grid, header = find_list(path, grids(path, encoding, sheet), given)
    priced = any(amount.times == "unit_price" for amount in given.values())
    fitted = "demand_rate" not in header.positions
    if fitted and header.periods and header.periods.gap:
        first, second = header.periods.gap
        raise ValueError(
            f"{path}: the history skips or repeats a period between {first!r} and {second!r}"
        )
    spare = ["unit_price"] * (not priced) + ["history"] * (not fitted)
    table = Table(path, grid, header, decimal, spare)
    if not returns:
        refuse_returns(table)
    unit, factors = time_factors(path, header, table.shown, given, unit)
    _check_printing(table, {*header.positions, *given})

    kept = table.entries()
    kept &= _with_prices(table, kept) if priced else True
    if not kept.any():
        raise ValueError(f"{path} has no rows left to plan")
    _check_cells(table, kept, spare)
    values = {field: column[kept] * factors.get(field, 1) for field, column in table.values.items()}
    history, period = read_history(table, kept, unit, fitted, returns)
    if fitted and history is not None:
        values["demand_rate"] = history.mean(axis=1) / period
        values.setdefault("demand_variance", history.var(axis=1, ddof=1) / period)
    _stand_in(values, given, factors)
    if steady := np.sum(values.get("demand_variance", np.inf) < values["demand_rate"] * (1 - 1e-9)):
        note(f"{path}: {steady:,} part(s) vary less than Poisson demand, and were taken as Poisson")

    places = np.flatnonzero(kept).tolist()
    labels = table.identify(places)
    parts = _parts(path, [table.rows[at] for at in places], labels.pop("name"), values)
    unused = bool(header.periods and history is None)
    ignored = table.ignored + ["the history"] * unused
    return PartsList(
        parts=parts, labels=labels, unit=unit, history=history, period=period, ignored=ignored
    )


def write_parts(path: str | PathLike[str], parts: Sequence[Part]) -> None:
    """Write parts to a new CSV, TSV or xlsx file that `read_parts` can read."""
    path = Path(path)
    check_output(path, SUFFIXES)
    if path.exists():
        raise ValueError(f"{path} already exists; choose another name")
    header = ["name", *(f for f in RANGES if f not in _RARE or any(getattr(p, f) for p in parts))]
    with replacing(path) as scratch:
        write_sheet(scratch, header, ([getattr(p, field) for field in header] for p in parts))


def _check_printing(table: Table, fields: set[str]) -> None:
    ignored = f"; ignored: {listing(map(repr, table.ignored))}" * bool(table.ignored)
    if "print_rate" not in fields:
        note(f"{table.path} has no print_rate column, so no part can be printed{ignored}")
    elif "print_premium" not in fields:
        if alike := table.like_premium():
            raise ValueError(
                f"{table.path}: is the column {alike[0]!r} meant to be print_premium, the printed "
                "less the bought cost of a unit? Rename it, or give --print-premium, which may be 0"
            )
        note(
            f"{table.path} has no print_premium column, so a printed unit was taken to cost the "
            f"same as a bought one{ignored}"
        )


def _with_prices(table: Table, kept: np.ndarray) -> np.ndarray:
    """Return a mask of the rows whose price is not blank or 0, and note the others."""
    free = kept & (np.nan_to_num(table.values["unit_price"]) == 0)
    free[list(table.faults["unit_price"])] = False
    table.check_left_out(free)
    if free.any():
        words = table.labels.get("part_number", table.labels["name"])
        rows = (f"row {table.rows[at]} ({words[at]!r})" for at in np.flatnonzero(free))
        note(f"{table.path}: left out {free.sum():,} part(s) with no price: {listing(rows)}")
    return ~free


def _check_cells(table: Table, kept: np.ndarray, spare: list[str]) -> None:
    """Report every bad cell together. One in a spare column is taken as blank."""
    problems = []
    for field, faults in table.faults.items():
        if field in RANGES:
            faults = _out_of_range(field, table.values[field]) | faults
        found = [(table.rows[at], field, fault) for at, fault in faults.items() if kept[at]]
        if field not in spare:
            problems += found
        elif found and field in RANGES:
            table.values[field][list(faults)] = np.nan
            note(f"{table.path}: {len(found):,} cell(s) of {field} were ignored: {found[0][2]}")
    problems.sort(key=lambda problem: problem[0])
    report(
        table.path,
        [
            f"row {row}, column {field}: {fault}"
            + (_PERCENT_HINTS if "percentage" in fault else _HINTS).get(field, "")
            for row, field, fault in problems
        ],
    )


def _out_of_range(field: str, values: np.ndarray) -> dict[int, str]:
    faults = dict.fromkeys(np.flatnonzero(np.isnan(values)).tolist(), "the cell is blank")
    faults = faults if field in REQUIRED else {}
    for value in np.unique(values[values <= 0]).tolist():  # every range is bounded only by 0
        try:
            check_number("it", value, **RANGES[field])
        except ValueError as error:
            faults |= dict.fromkeys(np.flatnonzero(values == value).tolist(), str(error))
    return faults


def _stand_in(
    values: dict[str, np.ndarray], given: Mapping[str, Amount], factors: Mapping[str, float]
) -> None:
    for field, amount in given.items():  # the holding cost comes before its multiple
        base = values[amount.times] if amount.times else np.ones(len(values["demand_rate"]))
        values[field] = amount.value * factors.get(field, 1) * base


def _parts(
    path: Path, rows: list[int], names: list[str], values: dict[str, np.ndarray]
) -> list[Part]:
    parts, problems = [], []
    for row, name, numbers in zip(rows, names, np.column_stack([*values.values()]), strict=True):
        pairs = zip(values, numbers.tolist(), strict=True)
        try:
            parts.append(Part(name=name, **{f: x for f, x in pairs if not math.isnan(x)}))
            check_size(parts[-1])
        except ValueError as error:
            problems.append(f"row {row}, {error}")
    report(path, problems)
    return parts
