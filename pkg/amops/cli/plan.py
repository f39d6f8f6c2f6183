"""Decide which parts of a list to stock and which to print, and prove the plan best."""

import argparse
import json
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from tqdm import tqdm

from amops.cli.plan_summary import demand_check, is_proved, summary
from amops.core.files import check_output, replacing
from amops.sheets.export import SUFFIXES, write_sheet
from amops.sheets.sheets import listing
from amops.sheets.units import WEEKS
from amops.spare_parts import (
    CertifiedPartition,
    Decision,
    PartsList,
    Printing,
    StandIns,
    decisions,
    optimal_partition,
    read_list,
    sample_parts,
    write_parts,
)
from amops.spare_parts.list_history import RETURNS

_PICTURES = (".png", ".svg", ".pdf")
#: A file of this many bytes takes long enough that each stage is announced.
_LARGE_FILE = 1_000_000
_STAND_INS = {
    "lead_time": ("TIME", "from order to delivery, such as '30 days'"),
    "order_cost": ("AMOUNT", "for each order"),
    "holding_rate": ("SHARE", "the holding cost a year, as a share of the price, such as 25%%"),
    "backorder_cost": ("AMOUNT", "for each waiting demand, such as 100/week"),
    "backorder_ratio": ("TIMES", "the backorder cost as a multiple of the holding cost"),
    "print_rate": ("RATE", "prints if the printer made nothing else, such as 40/week"),
    "print_premium": ("AMOUNT", "printed less bought unit cost, or a share of the price: 30%%"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the parts list: CSV, TSV, xlsx, xls or ods")
    add("--template", action="store_true", help="write a sample list to FILE, and stop")
    add(
        "--output", "-o", type=Path, help="write each part's decision to this CSV, TSV or xlsx file"
    )
    add("--plot", type=Path, help="draw the plan in this PNG, SVG or PDF file")
    add("--json", action="store_true", help="print the plan as JSON")
    add("--time-limit", type=float, default=60, metavar="SECONDS", help="(default: 60)")
    add(
        "--failure-factor",
        type=float,
        default=1,
        metavar="TIMES",
        help="how many times as often a printed part fails (default: 1)",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", help="a text file's encoding, such as cp1250")
    add("--sheet", help="the workbook's sheet that holds the list")
    add("--unit", choices=WEEKS, help="the plan's unit of time, and that of any column with none")
    add(
        "--returns",
        choices=RETURNS,
        help="take a negative demand off the latest earlier ones (net), or as no demand (zero)",
    )
    add("--poisson", action="store_true", help="ignore any variance of demand, as the paper does")
    group = parser.add_argument_group("one value for every part, in place of a column")
    for name, (value, meaning) in _STAND_INS.items():
        group.add_argument(f"--{name.replace('_', '-')}", metavar=value, help=meaning)
    # These prefixes are short for one option each, though others begin with them too.
    add("--o", dest="output", type=Path, help=argparse.SUPPRESS)
    add("--p", dest="plot", type=Path, help=argparse.SUPPRESS)


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    with suppress(MemoryError):
        return _run(options)
    raise ValueError(f"there is not enough memory to plan {options.file}; use a shorter list")


def _run(options: argparse.Namespace) -> int:
    if options.template:
        write_parts(options.file, sample_parts())
        print(f"Wrote a sample list, in weeks and dollars. Try: amops plan {options.file}")
        return 0
    for path, suffixes in ((options.output, SUFFIXES), (options.plot, _PICTURES)):
        if path:
            check_output(path, suffixes, [options.file])

    def announce(stage: str) -> None:
        if options.file.is_file() and options.file.stat().st_size > _LARGE_FILE:
            print(stage, file=sys.stderr, flush=True)

    printing = Printing(failure_factor=options.failure_factor)
    announce(f"Reading {options.file}...")
    listed = _read(options)
    parts = listed.parts
    unpriced = sum(part.print_rate is not None and not part.unit_price for part in parts)
    if unpriced and options.failure_factor != 1:
        message = (
            f"{unpriced:,} printable part(s) have no unit_price, so the units that "
            "--failure-factor adds or saves are valued at their premium alone"
        )
        warnings.warn(message, stacklevel=1)
    announce(f"Planning {len(parts):,} parts...")
    with tqdm(
        bar_format="Searching [{elapsed}] {desc}", delay=2, mininterval=1, leave=False
    ) as bar:

        def progress(cost: float, bound: float) -> None:
            bar.set_description_str(f"best {cost:,.6g}, bound {bound:,.6g}", refresh=False)
            bar.update()

        best = optimal_partition(parts, printing, time_limit=options.time_limit, progress=progress)
    lines = decisions(parts, best.printed, printing)
    announce("Writing the plan...")
    text = _as_json(best, lines, listed) if options.json else summary(best, lines, listed)
    _write_files(lines, listed, options.output, options.plot)
    print(text)
    return 0


def _read(options: argparse.Namespace) -> PartsList:
    listed = read_list(
        options.file,
        StandIns(**{name: getattr(options, name) for name in _STAND_INS}),
        returns=options.returns,
        **{name: getattr(options, name) for name in ("unit", "decimal", "encoding", "sheet")},
    )
    if listed.ignored:
        ignored = listing(map(repr, listed.ignored), most=40)
        warnings.warn(f"{options.file}: these columns were ignored: {ignored}", stacklevel=1)
    if options.poisson:
        return replace(listed, parts=[replace(p, demand_variance=None) for p in listed.parts])
    return listed


def _records(lines: list[Decision], listed: PartsList) -> Iterator[dict[str, Any]]:
    for at, line in enumerate(lines):
        yield vars(line) | {label: values[at] for label, values in listed.labels.items()}


def _as_json(best: CertifiedPartition, lines: list[Decision], listed: PartsList) -> str:
    stated, replayed = demand_check(lines, listed)
    plan = {
        "cost": best.cost,
        "lower_bound": best.lower_bound,
        "stock_only_cost": sum(line.stock_cost for line in lines),
        "utilization": best.utilization,
        "proved": is_proved(best),
        "unit": listed.unit or None,
        "lumpy_parts": sum(part.lumpiness > 1 for part in listed.parts),
        "stocked_cost": stated,
        "history_cost": replayed,
        "parts": list(_records(lines, listed)),
    }
    return json.dumps(plan, allow_nan=False)


def _write_files(
    lines: list[Decision], listed: PartsList, output: Path | None, plot: Path | None
) -> None:
    """Write both files or neither."""
    with ExitStack() as files:
        if output:
            header = [field.name for field in fields(Decision)] + list(listed.labels)
            rows = ([*record.values()] for record in _records(lines, listed))
            write_sheet(files.enter_context(replacing(output)), header, rows)
        if plot:
            from amops.cli.plan_picture import picture  # matplotlib is slow to import

            picture(lines, listed).savefig(files.enter_context(replacing(plot)))
