"""How much to make ahead: the paper's water-filling rule, and a linear program beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linprog

from amops.core.result import Displayed
from amops.core.validation import as_numbers, check_number


@dataclass(frozen=True, kw_only=True)
class Schedule(Displayed):
    """What is made, sold and kept in each period of a run of MC."""

    #: Q_t.
    production: tuple[float, ...]
    #: S_t.
    sales: tuple[float, ...]
    #: I_(t+1), the stock at the end of the period.
    stock: tuple[float, ...]


def water_filling(
    demand: Sequence[float],
    capacity: float,
    forecast: Sequence[float] | None = None,
    as_printed: bool = False,
) -> Schedule:
    """Follow the adaptive inventory policy (equations 17 and 18) from an empty shelf.

    The target I'_t is the stock needed at the *start* of period t, so production in t aims at
    I'_(t+1). With ``as_printed`` it aims at I'_t. The forecast defaults to the demand itself.

    >>> water_filling([0, 2], capacity=1).sales
    (0.0, 2.0)
    """
    orders = np.array(as_numbers("demand", demand, at_least=0))
    expected = orders if forecast is None else _matching("forecast", forecast, len(orders))
    check_number("capacity", capacity, at_least=0)
    targets = target_stock(expected - capacity)
    flows = follow_targets(orders, capacity, targets[:-1] if as_printed else targets[1:])
    return _schedule(*flows)


def best_schedule(
    demand: Sequence[float],
    capacity: float,
    prices: Sequence[float],
    unit_cost: float,
    holding_cost: float,
    stockout_cost: float,
) -> Schedule:
    """Return the most profitable schedule for known demand, by linear programming.

    Unlike the rule, it may turn away a cheap order to fill a dear one later. Leftovers earn
    nothing: at the paper's salvage value, above cost, it would pay to make them on purpose.
    """
    orders = np.array(as_numbers("demand", demand, at_least=0))
    count = len(orders)
    earned = _matching("prices", prices, count)
    check_number("capacity", capacity, at_least=0)
    check_number("unit_cost", unit_cost, at_least=0)
    check_number("holding_cost", holding_cost, at_least=0)
    check_number("stockout_cost", stockout_cost, at_least=0)
    one, unit = np.eye(count), orders.max() or 1.0
    costs = np.r_[[unit_cost] * count, -earned - stockout_cost, [holding_cost] * count]
    limits = np.r_[[capacity] * count, orders, [orders.sum()] * count] / unit
    solved = linprog(
        costs / (np.abs(costs).max() or 1.0),
        A_eq=np.hstack([one, -one, np.eye(count, k=-1) - one]),
        b_eq=np.zeros(count),
        bounds=[(0, limit) for limit in limits],
    )
    return _schedule(*np.maximum(unit * solved.x, 0).reshape(3, count))


def target_stock(excess: np.ndarray) -> np.ndarray:
    """Return I'_1, ..., I'_(T+1) from the forecast less the capacity: the backward step."""
    targets = np.zeros((len(excess) + 1, *excess.shape[1:]))
    for t in reversed(range(len(excess))):
        targets[t] = np.maximum(0, excess[t] + targets[t + 1])
    return targets


def follow_targets(demand: np.ndarray, capacity: Any, aims: np.ndarray) -> np.ndarray:
    """Return production, sales and closing stock: the forward step. Periods are the first axis."""
    flows = np.zeros((3, *demand.shape))
    made, sold, kept = flows
    stock: Any = 0.0
    for t, orders in enumerate(demand):
        made[t] = np.minimum(capacity, np.maximum(0, aims[t] - stock + orders))
        available = stock + made[t]
        sold[t] = np.minimum(orders, available)
        kept[t] = stock = available - sold[t]
    return flows


def _matching(name: str, values: Sequence[float], count: int) -> np.ndarray:
    listed = as_numbers(name, values, at_least=0)
    if len(listed) != count:
        raise ValueError(f"{name} must hold {count} numbers, one a period, got {len(listed)}")
    return np.array(listed)


def _schedule(made: np.ndarray, sold: np.ndarray, kept: np.ndarray) -> Schedule:
    return Schedule(
        production=tuple(made.tolist()), sales=tuple(sold.tolist()), stock=tuple(kept.tolist())
    )
