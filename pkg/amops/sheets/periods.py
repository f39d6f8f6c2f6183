"""Finding the columns of a history, by headers such as "JAN96", "2024-03-01" or "week 7"."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

_FEWEST = 3
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = (
    r"(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_YEAR = r"((?:19|20)\d\d)"
_COUNTED = {"day": "day|d", "week": "week|wk|w|cw|kw", "month": "month|m", "quarter": "quarter|q"}
_COUNTED |= {"year": "year|y|fy", "": "period|p|t|"}
_NOISE = re.compile(
    r"\([^\d)]*\)|[ t]00:00(:00)?$|demand|usage|sales|issues|consumption|history|qty|units"
)
#: How many of a unit there may be in a year, after which the count starts again.
_ROUNDS = {"week": (52, 53), "month": (12,), "quarter": (4,)}


@dataclass(frozen=True)
class Periods:
    """A run of columns, one for each period."""

    #: Their places in the header, earliest first.
    positions: list[int]
    #: The length of a period, or "" if the headers don't say.
    unit: str
    #: Two headers between which a period is missing or repeated, if there are any.
    gap: tuple[str, str] | None


def find_periods(titles: Sequence[str]) -> Periods | None:
    """Return the longest run of like periods among the titles, if it has at least three.

    >>> find_periods(["part", "Mar-24", "Feb-24", "Jan-24", "2024"])
    Periods(positions=[3, 2, 1], unit='month', gap=None)
    """
    families: dict[tuple[str, str], dict[int, int]] = {}
    for at, title in enumerate(titles):
        for family, moment in _readings(title):
            families.setdefault(family, {})[at] = moment
    longest = max(map(len, families.values()), default=0)
    if longest < _FEWEST:
        return None
    if len(families.get(("month", "dated"), ())) == longest:
        families.pop(("week", "bare"), None)
    runs = [_run(*f, moments, titles) for f, moments in families.items() if len(moments) == longest]
    # 01/02/2024 may be either of two dates. Even spacing decides, or else nothing does.
    whole = [run for run in runs if not run.gap] or runs
    same = [run for run in whole if run.positions == whole[0].positions]
    return (
        whole[0]
        if len({run.unit for run in same}) == 1
        else Periods(same[0].positions, "", same[0].gap)
    )


def _run(unit: str, kind: str, moments: dict[int, int], titles: Sequence[str]) -> Periods:
    order = list(moments)
    moves = [later - earlier for earlier, later in pairwise(moments.values())]
    if kind != "counted":
        order.sort(key=moments.__getitem__)
    elif moves.count(-1) > moves.count(1):
        order.reverse()
    steps = [(moments[a], moments[b]) for a, b in pairwise(order)]
    fits = [b == a + 1 for a, b in steps]
    if unit == "date":
        days = sorted(b - a for a, b in steps)[(len(steps) - 1) // 2]
        spans = {"day": (1, 1), "week": (7, 7), "month": (28, 31), "quarter": (89, 92)}
        spans["year"] = (365, 366)
        unit = next((u for u, (low, high) in spans.items() if low <= days <= high), "")
        low, high = spans.get(unit, (days, days))
        fits = [0 < low <= b - a <= high for a, b in steps]
    elif kind == "counted":
        ends = _ROUNDS.get(unit, ()) if unit else sum(_ROUNDS.values(), ())
        fits = [b == a + 1 or (b == 1 and a in ends) for a, b in steps]
    elif unit == "week":  # each year has room for 53
        fits = [b == a + 1 or (b == a + 2 and a % 53 == 52) for a, b in steps]
    pairs = zip(pairwise(order), fits, strict=True)
    return Periods(
        order, unit, next(((titles[a], titles[b]) for (a, b), ok in pairs if not ok), None)
    )


def _readings(title: str) -> Iterator[tuple[tuple[str, str], int]]:
    """Yield each family that the title may belong to, with its moment in that family's count."""
    words = " ".join(re.findall(r"\d+|[^\W\d_]+", _NOISE.sub(" ", title.casefold())))
    words = re.sub(rf"^{_YEAR}(\d\d)$", r"\1 \2", words)
    if named := re.fullmatch(rf"(?:(\d+) )?{_MONTH}(?: (\d+))?(?: (\d+))?", words):
        month = _MONTHS.index(named[2][:3]) + 1
        numbers = [int(number) for number in named.group(1, 3, 4) if number]
        if len(numbers) == 2:
            day, year = sorted(numbers) if max(numbers) > 31 else numbers
            yield from _dated("named", year, month, day)
        elif numbers:
            yield ("month", "dated"), 12 * _year(numbers[0]) + month
        else:
            yield ("month", "counted"), month
    elif re.fullmatch(r"\d{1,4} \d\d? \d{1,4}", words):
        first, second, third = map(int, words.split())
        if first > 31:
            yield from _dated("year first", first, second, third)
        else:
            yield from _dated("day first", third, second, first)
            yield from _dated("month first", third, first, second)
    elif re.fullmatch(rf"(?:fy |year )?{_YEAR}", words):
        yield ("year", "dated"), int(words[-4:])
    else:
        for unit, word in _COUNTED.items():
            count = rf"(?:{word}) ?(\d{{1,4}})"
            if match := re.fullmatch(count, words):
                yield (unit, "counted"), int(match[1])
            match = re.fullmatch(rf"{_YEAR} ?(?:{word}) ?(\d\d?)|{count} {_YEAR}", words)
            if match and (unit := unit or "month") in _ROUNDS:
                year, number = int(match[1] or match[4]), int(match[2] or match[3])
                if number <= _ROUNDS[unit][-1]:
                    yield (unit, "dated"), _ROUNDS[unit][-1] * year + number
                if word.endswith("|"):  # 2024-07 is a week only if the likes of 2024-13 follow
                    yield ("week", "bare"), 53 * year + number


def _year(number: int) -> int:
    return number if number > 99 else number + (1900 if number >= 69 else 2000)


def _dated(kind: str, year: int, month: int, day: int) -> Iterator[tuple[tuple[str, str], int]]:
    with suppress(ValueError, OverflowError):
        yield ("date", kind), date(_year(year), month, day).toordinal()
