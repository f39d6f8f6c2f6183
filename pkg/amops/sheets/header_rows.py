"""The rows around a table's titles: units, the names of periods, and remarks."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from amops.sheets import numerals
from amops.sheets.periods import find_periods
from amops.sheets.units import is_unit, names_unit

#: How far from the titles a row of the header may be.
MOST_ROWS = 12
_UNIT_LABEL = re.compile(r"\W*(units?( of measure)?|uom|einheit)?\W*|\(.*\)|\[.*\]", re.IGNORECASE)


@dataclass(frozen=True)
class Places:
    """Where a table's titles put its numbers and its labels."""

    numbers: Collection[int]
    labels: Collection[int]


def rows_above(rows: Sequence[list[str]]) -> list[list[str]]:
    """Return the rows just above the titles, as far as one that begins as a heading does."""
    found: list[list[str]] = []
    for row in reversed(rows[-MOST_ROWS:]):
        if not _UNIT_LABEL.fullmatch(row[0]):
            break
        found.insert(0, row)
    return found


def count_below(titles: list[str], rows: Sequence[list[str]], places: Places) -> int:
    """Return how many rows under the titles belong to the header.

    It runs to the last row of units or periods that comes before the first entry, and then on
    through any remarks that have no label. With no such row, it is the titles alone.
    """
    count, history = 0, _history(titles, places)
    for at, row in enumerate(rows[:MOST_ROWS]):
        under = [row[place] for place in places.numbers if row[place]]
        labeled = any(row[place] for place in places.labels)
        numbers = sum(map(is_number, under))
        if under and all(map(is_unit, under)):
            count = at + 1
        elif _is_entry(row, places, history):
            break
        elif any(map(names_unit, under)) or (not labeled and _history(row, places)):
            count = at + 1
        elif 0 < count == at and not labeled and (places.labels or not numbers):
            count += 1
        history = max(history, _history(row, places), key=len)
    return count


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return any(numerals.parse(cell, mark) is not None for mark in ".,")


def _history(row: list[str], places: Places) -> list[int]:
    wanted = {*places.numbers, *places.labels}
    periods = find_periods(["" if at in wanted else cell for at, cell in enumerate(row)])
    return periods.positions if periods else []


def _is_entry(row: list[str], places: Places, history: list[int]) -> bool:
    """A row with a label needs one number. A row without needs most of its numbers."""
    numbers = sum(is_number(row[at]) for at in places.numbers)
    has_history = any(is_number(row[at]) for at in history)
    holds_units = any(names_unit(row[at]) for at in places.numbers)
    labels = [row[at] for at in places.labels if row[at]]
    if labels and not (holds_units and all(map(_UNIT_LABEL.fullmatch, labels))):
        return bool(numbers or has_history)
    is_full = numbers > len(places.numbers) / 2
    return is_full and (has_history or not (history or holds_units))
