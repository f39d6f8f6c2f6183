"""What the header of a parts list means: its columns, and their units."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from amops.sheets import numerals
from amops.sheets.cells import Grid
from amops.sheets.headers import Header, key
from amops.sheets.sheets import check_header, find_header, listing, note, report
from amops.sheets.units import BRACKETS, CALENDAR, WEEKS, time_units
from amops.spare_parts.part import RANGES
from amops.spare_parts.stand_ins import POWERS, Amount

REQUIRED = ("demand_rate", "lead_time", "order_cost", "holding_cost", "backorder_cost")
LABELS = ("name", "part_number", "description")
_THINGS = ("part", "item", "sku", "material", "article", "stock", "product", "spare", "catalog")
_NUMBERS = ("number", "no", "nr", "num", "id", "code", "ref", "ref no", "reference")
COLUMNS: dict[str, Sequence[str]] = {
    "name": ("part name", "part", "part number", "item", "sku", "id"),
    "part_number": (
        *(f"{thing} {number}" for thing in _THINGS for number in _NUMBERS),
        *("pn", "mpn", "nsn", "niin", "sku", "id", "ref", "ref no", "reference", "code", "number"),
        *("no", "nr", "article", "artikelnummer", "teilenummer", "part", "item", "material"),
    ),
    "description": (
        *(f"{thing} {word}" for thing in _THINGS for word in ("name", "description", "desc")),
        *("desc", "nomenclature", "designation", "bezeichnung", "product", "spare part"),
    ),
    **dict.fromkeys(RANGES, ()),
    "demand_rate": ("demand", "usage"),
    "order_cost": ("ordering cost", "fixed order cost", "fixed cost", "cost per order"),
    "holding_cost": ("inventory cost", "carrying cost"),
    "backorder_cost": ("waiting cost",),
    "print_premium": ("printing premium", "premium"),
    "unit_price": ("price", "unit cost", "cost price", "purchase price", "standard cost"),
    "minimum_order": ("minimum order quantity", "min order quantity", "min order qty", "moq"),
}
_ADVICE = {
    "demand_rate": "three or more columns of history, headed like 'Jan 2024' or 'week 1'",
    "lead_time": "--lead-time",
    "order_cost": "--order-cost",
    "holding_cost": "--holding-rate, with a column of prices",
    "backorder_cost": "--backorder-cost or --backorder-ratio",
    "unit_price": "amounts, in place of the options that are shares of the price",
}
#: A header that may be the premium under another name.
LIKE_PREMIUM = re.compile(
    r"premium|surcharge|mark-?up|upcharge|aufpreis|(extra|added|additional).*(cost|price)"
    r"|(print|3d|\bam[ _]).*(cost|price|extra)|(cost|price).*(print|3d)",
    re.IGNORECASE | re.DOTALL,
)
_SCALE = re.compile(
    r"%|['’]000|\b(per ?cent|thousands?|millions?|cents|pence|000s|[kmt]([$€£]|eur|usd|gbp)"
    r"|(per|x) ?10+\b(?! (hours|days|weeks|months|years)))"
)


def find_list(path: Path, readings: list[Grid], given: Mapping[str, Amount]) -> tuple[Grid, Header]:
    """Return the reading that holds the list, and its header without the columns ``given``."""
    priced = ["unit_price"] * any(amount.times == "unit_price" for amount in given.values())

    def lacks(header: Header | None) -> list[str]:
        has = {*given, *(header.positions if header else ())}
        has |= {"demand_rate"} if header and header.periods else set()
        return [field for field in (*REQUIRED, *priced) if field not in has]

    def advice(missing: list[str]) -> str:
        lines = [f"For {field}, you may give {_ADVICE[field]}." for field in missing]
        lines += ["To print, give a column print_rate or --print-rate, and --print-premium."]
        lines += ['See --template, and "A list as a warehouse keeps it" in the manual.']
        return "".join(f"\n  {line}" for line in lines)

    grid, header = find_header(path, readings, COLUMNS, RANGES, lacks, advice)
    dropped = set(given)
    exact = {f for f, at in header.positions.items() if key(header.titles[at]).startswith(key(f))}
    if header.periods and "demand_rate" not in exact:  # "Demand" may be the history's own total
        dropped |= {"demand_rate"}
    if "demand_rate" in exact and "minimum_order" not in exact:
        dropped |= {"minimum_order"}  # a list made for the planner names the columns that it means
    checked = {"name", *REQUIRED, "print_rate", "print_premium", *priced} - dropped
    check_header(path, header, sorted(checked - {"demand_rate"} if header.periods else checked))
    if header.periods and "demand_rate" in exact:
        check_header(path, header, ["demand_rate"])
    kept = {field: at for field, at in header.positions.items() if field not in dropped}
    return grid, replace(header, positions=kept)


def time_factors(
    path: Path,
    header: Header,
    shown: Mapping[str, Collection[str]],
    given: Mapping[str, Amount],
    unit: str | None,
) -> tuple[str, dict[str, float]]:
    """Return the plan's unit of time, or "" if none is named, and what converts each field to it.

    ``shown`` holds the units that each column's cells are formatted with.
    """
    named, problems, unknown = {}, [], []
    for field in (field for field in header.positions if field in RANGES):
        title = header.titles[header.positions[field]]
        words = " ".join([header.units[field], *sorted(shown.get(field, ()))]).casefold()
        units = time_units(words) if field in POWERS else []
        if scale := _SCALE.search(words) if field != "unit_price" or given else None:
            problems.append(f"{title!r} is in {scale[0]!r}; give plain amounts")
        elif len(units) > 1:
            problems.append(f"{title!r} mixes the units {' and '.join(units)}; convert to one")
        elif units and field.endswith("_rate") and re.search(r"(per |/ ?)(print|part|unit)", words):
            problems.append(f"{title!r} is a time for each unit; give units for each unit of time")
        elif units:
            named[field] = units[0]
        elif BRACKETS.search(words) and not numerals.currency(words) and "unit" not in words:
            unknown.append(repr(title))
    report(path, problems)
    if unknown:
        note(f"{path}: units in headers are not converted: {listing(unknown)}")

    bare = [field for field in header.positions if field in POWERS and field not in named]
    _check_remarks(path, header, named, unsettled=bool(bare and not unit))
    if header.periods and "demand_rate" not in header.positions:
        if header.periods.unit:
            named = {"history": header.periods.unit} | named
        elif named and not unit:
            raise ValueError(
                f"{path}: the headers don't say how long the history's periods are; give --unit"
            )
    kinds = list(dict.fromkeys(named.values()))
    described = listing(f"{field} in {kind}s" for field, kind in named.items())
    if len(kinds) > 1 and bare and not unit:
        raise ValueError(
            f"{path} mixes units of time, with {described}, and gives none for {listing(bare)}; "
            "put the unit in each header, as in 'lead_time (days)', or give it with --unit"
        )
    plan = unit or named.get("history") or ("week" if len(kinds) > 1 else "".join(kinds))
    optional = {field: amount.unit for field, amount in given.items() if amount.unit}
    if optional and not plan:
        raise ValueError(
            f"{path} names no unit of time, so the option for {listing(optional)} can't be "
            "converted to it; give the list's unit with --unit"
        )
    foreign = {field: kind for field, kind in (named | optional).items() if kind != plan}
    if odd := {plan, *foreign.values()} - set(WEEKS) if foreign else None:
        raise ValueError(
            f"{path} has {described}, and can't convert {min(odd)}s; use one unit of time"
        )
    if converted := [f"{field} from {named[field]}s" for field in foreign if field in named]:
        note(f"{path}: converted {listing(converted)} to {plan}s; {CALENDAR}")
    if bare and named and not unit:
        note(f"{path}: the unit of time for {listing(bare)} was taken to be the {plan}")
    foreign.pop("history", None)
    return plan, {f: (WEEKS[kind] / WEEKS[plan]) ** POWERS[f] for f, kind in foreign.items()}


def _check_remarks(path: Path, header: Header, named: Mapping[str, str], unsettled: bool) -> None:
    """Note the remarks in the header, and refuse one that may change what the numbers mean.

    ``named`` holds the columns' units of time, and ``unsettled`` is whether one still lacks it.
    """
    fields = {at: field for field, at in header.positions.items()}
    remarks = [remark for remark in header.remarks if remark.position in fields]
    problems = []
    for remark in remarks:
        field, units = fields[remark.position], set(time_units(remark.text))
        if field in POWERS:
            doubtful = bool({unit.lstrip("0123456789 ") for unit in units} - {named.get(field)})
        else:
            doubtful = bool(units) and field in LABELS and unsettled
        if doubtful or _SCALE.search(re.sub(r"\d ?%", "", remark.text.casefold())):
            problems.append(
                f"row {remark.row}, column {field}: {remark.text[:60]!r} may give a unit; "
                "write just the unit under its column's title, as in '(days)', or delete it"
            )
    report(path, problems)
    if remarks:
        listed = listing(f"{remark.text[:40]!r} in row {remark.row}" for remark in remarks)
        note(f"{path}: these were taken for remarks in the header, and ignored: {listed}")
