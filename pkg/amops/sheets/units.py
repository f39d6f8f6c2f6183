"""Units, of time above all, as people write them in headers: "(days)", "per year", "weekly"."""

import re

from amops.sheets import numerals

#: The length of each unit, in weeks.
WEEKS = {"hour": 1 / 168, "day": 1 / 7, "week": 1, "month": 52 / 12, "quarter": 13, "year": 52}
CALENDAR = "a year is 12 months or 52 weeks, and a week is 7 days of 24 hours"
_WORDS = {
    "hour": r"hours?|hourly|hrs?|h|stunden?|heures?|horas?",
    "day": r"days?|daily|d|tage?n?|jours?|d[ií]as?",
    "week": r"weeks?|weekly|wks?|w|wochen?|semaines?|semanas?",
    "month": r"months?|monthly|mos?|mths?|monate?n?|mois|mes(?:es)?",
    "quarter": r"quarters?|quarterly|qtrs?|quartale?",
    "year": r"years?|yearly|annual|annually|annum|yrs?|y|p\.?a|jahre?n?|ans?|ann[ée]es?|años?",
    # These have no fixed length, or none that a parts list is likely to mean.
    "minute": r"minutes?|mins?",
    "second": r"seconds?|secs?",
    "fortnight": r"fortnights?|fortnightly|biweekly",
    "shift": r"shifts?",
    "workday": r"workdays?|weekdays?",
}
TIME_WORD = "|".join(_WORDS.values())
_UNIT = re.compile(
    r"(?<![^\W_])(?:(\d+)[ -]?(?=[a-z]{3})|(working|business|work)[ _-])?"
    rf"(?:{'|'.join(f'(?P<{unit}>{words})' for unit, words in _WORDS.items())})(?![^\W_])"
)
BRACKETS = re.compile(r"\(.*\)|\[.*\]", re.DOTALL)
_UNIT_WORD = re.compile(
    rf"{TIME_WORD}|per|in|an?|of|each|ea|units?|pcs?|pieces?|items?|parts?|orders?|prints?|qty"
    r"|working|business|calendar|squared|money|currency|cost|euros?|dollars?|pounds?|eur|usd|gbp"
)


def time_units(text: str) -> list[str]:
    """Return the units of time that the text names. Only those in `WEEKS` can be converted.

    >>> time_units("(€ per unit/yr)"), time_units("in working days"), time_units("per 4 weeks")
    (['year'], ['working day'], ['4 week'])
    """
    found = (
        f"{match[1] or match[2] or ''} {match.lastgroup}".removeprefix("1 ")
        for match in _UNIT.finditer(text.casefold())
    )
    return list(dict.fromkeys(unit.strip() for unit in found))


def is_unit(cell: str) -> bool:
    """Whether a cell holds nothing but units, or anything in brackets that is not a number."""
    if any(numerals.parse(cell, mark) is not None for mark in ".,"):
        return False
    return bool(BRACKETS.fullmatch(cell)) or _only_units(cell)


def names_unit(cell: str) -> bool:
    """Whether a cell plainly names a unit, and is no amount.

    >>> [names_unit(cell) for cell in ("(€)", "Euro pro Jahr", "2 weeks", "(obsolete)", "-")]
    [True, True, False, False, False]
    """
    if re.match(r"\W*\d(?!/)", cell) or not (re.search(r"\w", cell) or numerals.currency(cell)):
        return False
    return bool(time_units(cell)) or _only_units(cell)


def _only_units(cell: str) -> bool:
    words = re.findall(r"[^\W_²]+", cell.replace("p.a", "pa").replace("1/", "/"))
    return all(_UNIT_WORD.fullmatch(word.casefold()) or numerals.currency(word) for word in words)
