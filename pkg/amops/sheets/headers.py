"""Matching a table's header, of one row or several, to the columns that are wanted."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from amops.sheets.cells import text
from amops.sheets.header_rows import MOST_ROWS, Places, count_below, is_number, rows_above
from amops.sheets.periods import Periods, find_periods
from amops.sheets.units import BRACKETS, TIME_WORD, is_unit, names_unit

#: Each column's name, and the other headers that it may have, best first.
Columns = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Remark:
    """A cell under the titles that is neither a unit nor a period."""

    row: int
    position: int
    text: str


@dataclass(frozen=True)
class Header:
    """A row of titles, with the rows of units, periods and remarks around it."""

    #: Each column's title, with the words under it.
    titles: list[str]
    #: Where each wanted column is, if the table has it.
    positions: dict[str, int]
    #: The wanted columns that more than one title fits equally well, and how many do.
    rivals: dict[str, int]
    #: What each title says beyond the column's name, such as "(weeks)".
    units: dict[str, str]
    periods: Periods | None
    #: How many rows the header takes, from its titles down.
    height: int
    remarks: list[Remark]

    @property
    def unused(self) -> list[int]:
        """The places of the columns that are neither wanted nor periods."""
        used = {*self.positions.values(), *(self.periods.positions if self.periods else ())}
        return [at for at in range(len(self.titles)) if at not in used]


@lru_cache(maxsize=4096)
def key(title: str) -> str:
    """Reduce "Lead Time (weeks)" to "leadtime"."""
    return re.sub(r"[\W_]", "", BRACKETS.sub("", title).casefold())


def read_header(
    rows: Sequence[tuple[int, list[Any]]], at: int, columns: Columns, numeric: Collection[str]
) -> Header | None:
    """Read ``rows[at]`` as titles, or return None if none of them is wanted."""
    titles = [*map(text, rows[at][1])]
    if not (found := _match(titles, columns, numeric)):
        return None
    above = [[*map(text, cells)] for _, cells in rows[max(at - MOST_ROWS, 0) : at]]
    below = [[*map(text, cells)] for _, cells in rows[at + 1 : at + 1 + MOST_ROWS]]
    lengths = [len(line) for line in (titles, *below)]
    span = max(map(len, (titles, *above, *below)))
    for line in (titles, *above, *below):
        line += [""] * (span - len(line))
    # A title may stand a row higher than its neighbors, or be merged with the cells below it.
    over = above[-1] if above else [""] * span
    raised = ["" if title else top for title, top in zip(titles, over, strict=True)]
    for name, rivals in _match(raised, columns, numeric).items():
        if name in numeric and name not in found:
            found[name], titles[rivals[0]] = rivals, raised[rivals[0]]
    below = [["" if a == b else a for a, b in zip(line, titles, strict=True)] for line in below]

    positions = {name: found[name][0] for name in columns if name in found}
    numbers = [place for name, place in positions.items() if name in numeric]
    places = Places(numbers, set(positions.values()) - set(numbers))
    below = below[: count_below(titles, below, places)]
    width = max([*lengths[: 1 + len(below)], *(place + 1 for place in numbers)])
    periods = _periods(
        [line[:width] for line in (titles, *below, over, *rows_above(above))], positions
    )

    words: list[list[str]] = [[] for _ in range(span)]
    for line in rows_above(above):
        for place in numbers:
            if names_unit(line[place]) and line[place] != titles[place]:
                words[place].append(line[place])
    remarks = []
    for (number, _), line in zip(rows[at + 1 :], below, strict=False):
        for place, cell in enumerate(line):
            if cell and place in positions.values() and not is_unit(cell):
                remarks.append(Remark(number, place, cell))
            elif cell and (not is_number(cell) or (periods and place in periods.positions)):
                words[place].append(cell)
    return Header(
        titles=[" ".join(" ".join([titles[p], *words[p]]).split()) for p in range(width)],
        positions=positions,
        rivals={name: len(rivals) for name, rivals in found.items() if len(rivals) > 1},
        units={
            name: " ".join([_units(titles[place], (name, *columns[name])), *words[place]])
            for name, place in positions.items()
        },
        periods=periods,
        height=1 + len(below),
        remarks=remarks,
    )


def _periods(lines: list[list[str]], positions: Mapping[str, int]) -> Periods | None:
    """Return the longest run of periods. Weeks come before the years that stand over them."""
    runs = (
        find_periods(["" if at in positions.values() else cell for at, cell in enumerate(line)])
        for line in lines
    )
    return max(
        filter(None, runs),
        key=lambda run: (len(run.positions), run.unit not in ("", "year"), not run.gap),
        default=None,
    )


def _match(titles: list[str], columns: Columns, numeric: Collection[str]) -> dict[str, list[int]]:
    """Return the places of each column's best titles. Exact names come before those with units."""
    found: dict[str, list[int]] = {}
    keys: dict[str, list[int]] = {}
    for at, title in enumerate(titles):
        keys.setdefault(key(title), []).append(at)
    together = " ".join(keys)
    for name, synonyms in columns.items():
        for each in (name, *synonyms):
            places = keys.get(key(each), [])
            if not places and name in numeric and key(each) in together:
                places = [at for at, title in enumerate(titles) if _beyond(title, each) is not None]
            if places := [at for at in places if all(at != other[0] for other in found.values())]:
                found[name] = places
                break
    return found


@lru_cache(maxsize=4096)
def _beyond(title: str, name: str) -> str | None:
    """Return what a title says before and after the name, or None if that is more than units."""
    letters = r"[\W_]*".join(map(re.escape, key(name)))
    bare = BRACKETS.sub("", title).casefold()
    if not (match := re.fullmatch(rf"(|.*[\W_]){letters}(|[\W_].*)", bare, re.DOTALL)):
        return None
    before = re.findall(r"[^\W_]+", match[1])
    after = match[2].strip(" _\n")
    # "Annual demand" and "demand per year" are demands. "Last order cost" is no order cost.
    if any(not re.fullmatch(r"annual|\w+ly|mean|average|avg", word) for word in before):
        return None
    opens = re.match(rf"[^\w]|(per|in|an?|each|{TIME_WORD}|eur|usd|gbp)(?![^\W_])|$", after)
    return f"{match[1]} {after}" if opens and is_unit(after) else None


def _units(title: str, names: Sequence[str]) -> str:
    beyond = next((words for name in names if (words := _beyond(title, name)) is not None), "")
    return " ".join([beyond, *BRACKETS.findall(title)])
