"""The cells of a parts list, as columns of numbers and of labels."""

import itertools
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from amops.sheets import numerals
from amops.sheets.cells import Grid, Labeled, text
from amops.sheets.columns import as_column, decimal_mark, texts_in
from amops.sheets.headers import Header, key
from amops.sheets.sheets import body, listing, note, report
from amops.sheets.totals import MENTION, find_totals
from amops.sheets.units import names_unit, time_units
from amops.spare_parts.list_header import LABELS, LIKE_PREMIUM
from amops.spare_parts.part import RANGES

_ROWS_AT_ONCE = 10_000
_UNIT_COLUMN = re.compile(r"(unit|units|uom)$|^per$")
_DASHES = dict.fromkeys("-–—", 0)


class Table:
    """A list's columns. Fields in ``spare`` are not needed, so a fault in one stops nothing."""

    def __init__(
        self, path: Path, grid: Grid, header: Header, decimal: str | None, spare: Collection[str]
    ) -> None:
        self.path, self.header = path, header
        periods = header.periods.positions if header.periods else []
        fields = {f: at for f, at in header.positions.items() if f in RANGES}
        needed = [at for field, at in fields.items() if field not in spare]
        needed += periods * ("history" not in spare)
        #: Each row's number in the file.
        self.rows: list[int] = []
        cells: list[list[Any]] = [[] for _ in header.titles]
        rows = body(path, grid, header, needed)
        while block := list(itertools.islice(rows, _ROWS_AT_ONCE)):
            self.rows += (number for number, _ in block)
            for kept, more in zip(cells, zip(*(row for _, row in block), strict=True), strict=True):
                kept += more
        #: The units that each field's cells are formatted with.
        self.shown = {
            field: {cell.unit for cell in cells[at] if type(cell) is Labeled}
            for field, at in fields.items()
        }
        for field, at in fields.items():  # or that the next column gives, row by row
            if at + 1 in header.unused and _UNIT_COLUMN.search(key(header.titles[at + 1])):
                self.shown[field] |= set(filter(time_units, texts_in([cells[at + 1]])))
        texts = texts_in(cells[at] for at in needed)
        if mixed := self._mixed([field for field in fields if field not in spare], texts, cells):
            raise ValueError(f"{path} {mixed}; convert to one")
        decimal = decimal or decimal_mark(texts, grid.delimiter)

        #: Each field's values, with NaN for a blank, and the faults of its cells by their places.
        self.values, self.faults = dict[str, np.ndarray](), dict[str, dict[int, str]]()
        for field, at in fields.items():
            self.values[field], self.faults[field] = as_column(cells[at], decimal)
            if field in spare and (
                mixed := self._mixed(fields, texts | texts_in([cells[at]]), cells)
            ):
                self.faults[field] = dict.fromkeys(range(len(self.rows)), f"the list {mixed}")
        self.history = np.empty((len(self.rows), len(periods)))
        self.faults["history"] = {}
        for period, at in enumerate(periods):
            values, faults = as_column([_DASHES.get(cell, cell) for cell in cells[at]], decimal)
            self.history[:, period] = values
            for row, fault in faults.items():
                self.faults["history"].setdefault(row, f"in {header.titles[at]!r}, {fault}")
        self.labels = self._labels(cells)
        self._unused = {at: cells[at] for at in header.unused if any(c != "" for c in cells[at])}
        self._mentions: dict[int, list[str]] = {}
        for column in cells:
            wordy = (cell for cell in texts_in([column]) if not cell.replace(".", "").isdecimal())
            if words := set(filter(MENTION.search, wordy)):
                for row, cell in enumerate(column):
                    if cell in words:
                        self._mentions.setdefault(row, []).append(cell)
        self._hidden = grid.hidden
        #: The rows that hold a unit where a number belongs, each with that cell.
        self._units = {
            row: cells[at][row]
            for field, at in fields.items()
            for row in self.faults[field]
            if row not in self._mentions and names_unit(text(cells[at][row]))
        }

    @property
    def ignored(self) -> list[str]:
        """The headers of the columns that hold something and were not used."""
        return [self.header.titles[at] or f"column {at + 1}" for at in self._unused]

    def like_premium(self) -> list[str]:
        """Return the ignored headers that sound like a premium, and have numbers under them."""
        return [
            self.header.titles[at]
            for at, cells in self._unused.items()
            if LIKE_PREMIUM.search(self.header.titles[at])
            and any(re.search(r"\d", str(cell)) for cell in cells)
        ]

    def entries(self) -> np.ndarray:
        """Return a mask of the rows that are parts, and note the totals."""
        blank = np.isnan(self.history).all(axis=1)
        summed = np.where(blank, np.nan, np.nansum(self.history, axis=1))
        demand = [] if "demand_rate" in self.values else [summed, self.history]
        numbers = np.column_stack([*demand, *self.values.values()])
        names = [" ".join(words).strip() for words in zip(*self.labels.values(), strict=True)]
        totals = find_totals(names, self._mentions, numbers)
        is_total = np.isin(np.arange(len(self.rows)), list(totals))
        self.check_left_out(is_total)
        if totals:
            rows = (
                f"row {self.rows[at]}" + f", {label!r}," * bool(label)
                for at, label in totals.items()
            )
            verb = "was taken for a total" if len(totals) == 1 else "were taken for totals"
            note(f"{self.path}: {listing(rows).replace(',,', ',')} {verb} and left out")
        return ~is_total

    def check_left_out(self, left_out: np.ndarray) -> None:
        """Refuse to leave out a row of units, without which the numbers would be misread."""
        problems = [
            f"row {self.rows[at]} holds units, such as {cell[:40]!r}, among the parts; "
            "move it to just under the titles, or delete it"
            for at, cell in sorted(self._units.items())
            if left_out[at]
        ]
        report(self.path, problems)

    def identify(self, kept: list[int]) -> dict[str, list[Any]]:
        """Return the names of the rows kept, and what else it takes to find them in the list."""
        labels = {field: [words[at] for at in kept] for field, words in self.labels.items()}
        rows = [self.rows[at] for at in kept]
        if hidden := [str(row) for row in rows if row in self._hidden]:
            note(f"{self.path}: hidden rows were planned too: {listing(hidden)}")
        if not self.header.positions.keys() & LABELS:
            note(f"{self.path} has no column of names or part numbers, so rows are named by number")
        keys = labels.get("part_number", labels["name"])
        if formula := next((word for word in keys if word.startswith("=")), None):
            note(f"{self.path}: the name {formula[:40]!r} may be a formula with no saved value")
        if repeated := [repr(word) for word, count in Counter(keys).items() if word and count > 1]:
            note(f"{self.path}: repeated parts were planned once for each row: {listing(repeated)}")
        found: dict[str, list[Any]] = dict(labels)
        found["name"] = [n or f"row {row}" for n, row in zip(labels["name"], rows, strict=True)]
        if repeated or ("part_number" in labels and not all(keys)):
            found["row"] = rows
        return found

    def _labels(self, cells: list[list[Any]]) -> dict[str, list[str]]:
        places = {f: at for f, at in self.header.positions.items() if f in LABELS}
        titles = {field: key(self.header.titles[at]) for field, at in places.items()}
        labels = {field: [*map(text, cells[at])] for field, at in places.items()}
        doubtful = titles.get("part_number") == "material" and len(labels) > 1
        if doubtful and not all(re.search(r"\d", word) for word in labels["part_number"] if word):
            del labels["part_number"], self.header.positions["part_number"]  # such as "steel"
        if "name" not in labels:
            other = next((f for f in ("description", "part_number") if f in labels), None)
            name = labels.pop(other) if other else [""] * len(self.rows)
            numbers = labels.get("part_number", name)
            labels = {"name": [n or m for n, m in zip(name, numbers, strict=True)]} | labels
        return labels

    def _mixed(self, fields: Collection[str], texts: set[str], cells: list[list[Any]]) -> str:
        """Name the currencies, if cells, formats, headers or a column of codes show several."""
        units = {*texts, *(self.header.units[field] for field in fields)}
        units.update(*(self.shown.get(field, ()) for field in fields))
        signs = set(map(numerals.currency, units))
        for at in self.header.unused:
            if key(self.header.titles[at]) in ("currency", "ccy", "curr"):
                signs |= {numerals.currency(code) or code.upper() for code in texts_in([cells[at]])}
        listed = sorted(signs - {""})
        return f"mixes the currencies {' and '.join(listed)}" if len(listed) > 1 else ""
