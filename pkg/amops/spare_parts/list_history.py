"""The history of demand in a parts list, with its blanks and its returns."""

import numpy as np

from amops.sheets.sheets import note
from amops.sheets.units import WEEKS
from amops.spare_parts.list_table import Table

#: The ways to treat a negative demand.
RETURNS = {"net": "taken off the latest earlier demands", "zero": "read as no demand"}


def refuse_returns(table: Table) -> None:
    """Count each row's first negative demand among the table's faults."""
    positions = table.header.periods.positions if table.header.periods else []
    for row, period in np.argwhere(table.history < 0).tolist():
        table.faults["history"].setdefault(
            row,
            f"in {table.header.titles[positions[period]]!r}, a demand can't be negative; "
            "if it is a return, give --returns net or --returns zero",
        )


def read_history(
    table: Table, kept: np.ndarray, unit: str, fitted: bool, returns: str | None
) -> tuple[np.ndarray | None, float]:
    """Return the history and its period. Beside demand rates, only a sound one is used."""
    periods = table.header.periods
    if not periods:
        return None, 1.0
    dated = periods.unit in WEEKS and unit in WEEKS
    if not fitted and (not dated or periods.gap or any(kept[at] for at in table.faults["history"])):
        return None, 1.0
    history = table.history[kept]
    # A calendar may have columns for periods still to come. It shows, if zeros are written out.
    ahead = int(np.isnan(history).all(axis=0)[::-1].argmin())
    if 0 < ahead < history.shape[1] - 1 and not np.isnan(history[:, :-ahead]).any():
        note(f"{table.path}: the history's last {ahead} period(s) are blank, and were left out")
        history = history[:, :-ahead]
    if blanks := np.isnan(history).sum():
        note(f"{table.path}: {blanks:,} blank cell(s) in the history were read as no demand")
    history = np.nan_to_num(history)
    if count := np.sum(history < 0):
        note(f"{table.path}: {count:,} negative demand(s) were {RETURNS[str(returns)]}")
        history = _netted(history) if returns == "net" else np.maximum(history, 0)
    return history, WEEKS[periods.unit] / WEEKS[unit] if dated else 1.0


def _netted(history: np.ndarray) -> np.ndarray:
    """Cancel each return against the latest demands before it. What is left of it is dropped.

    >>> _netted(np.array([[5, 2, -3, 4], [1, -3, 0, 4]])).tolist()
    [[4, 0, 0, 4], [0, 0, 0, 4]]
    """
    netted, owed = history.copy(), np.zeros_like(history[:, 0])
    for period in reversed(range(history.shape[1])):
        net = history[:, period] + owed
        netted[:, period], owed = np.maximum(net, 0), np.minimum(net, 0)
    return netted
