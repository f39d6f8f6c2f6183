"""Orders, and the idle capacity that they leave."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from amops.capacity.center import DataCenter, Pair
from amops.core.result import Displayed
from amops.core.validation import as_tuple, check_number


@dataclass(frozen=True, kw_only=True)
class Order(Displayed):
    """One purchase, delivered at once."""

    #: τ, in months.
    time: float
    #: Q_j, the units of each of the center's clusters. They need not be whole.
    quantities: tuple[float, ...]

    def __post_init__(self) -> None:
        check_number("time", self.time, at_least=0)
        quantities = as_tuple("quantities", self.quantities)
        for quantity in quantities:
            check_number("quantities", quantity, at_least=0)
        object.__setattr__(self, "time", float(self.time))
        object.__setattr__(self, "quantities", tuple(map(float, quantities)))


@dataclass(frozen=True, kw_only=True)
class Plan(Displayed):
    """Orders that never run short and leave nothing idle at the end."""

    #: Fixed plus holding cost. The purchase cost is the same for all plans, and is left out.
    cost: float
    #: In order of time.
    orders: tuple[Order, ...]


def in_sequence(orders: Iterable[Order], center: DataCenter) -> list[Order]:
    """Return the orders sorted by time, having checked that they fit the center."""
    given = as_tuple("orders", orders)
    if not given:
        raise ValueError("orders must hold at least one Order, got none")
    for order in given:
        if not isinstance(order, Order) or len(order.quantities) != len(center.clusters):
            raise ValueError(
                f"orders must each be an Order with {len(center.clusters)} quantities, "
                f"one for each cluster, got {order!r}"
            )
    return sorted(given, key=lambda order: order.time)


def delivery(order: Order, center: DataCenter) -> Pair:
    """Return how much of each attribute an order adds."""
    first, second = np.dot(order.quantities, center.clusters).tolist()
    return first, second


def fixed_cost(order: Order, center: DataCenter) -> float:
    """Return A for the first type of cluster in an order, and (β - 1)A for each further one."""
    types = sum(quantity > 0 for quantity in order.quantities)
    return center.order_cost * (1 + (types - 1) * (center.joint_order_factor - 1)) if types else 0.0


def excess_capacity(orders: Iterable[Order], center: DataCenter, times: ArrayLike) -> np.ndarray:
    """Return supply less new demand since the first order, a row for each attribute.

    An order counts from its own time on. A negative entry is a shortage.
    """
    sequence = in_sequence(orders, center)
    start, at = sequence[0].time, np.atleast_1d(np.asarray(times, dtype=float))
    if at.ndim > 1 or not np.all(np.isfinite(at) & (at >= start)):
        raise ValueError(f"times must be a list of finite numbers >= {start:g}, got {times!r}")
    supply = np.cumsum([delivery(order, center) for order in sequence], axis=0)
    latest = np.searchsorted([order.time for order in sequence], at, side="right") - 1
    levels = np.array([[center.level(0, start)], [center.level(1, start)]])
    return supply[latest].T - levels * np.expm1(np.outer(center.growth_rates, at - start))
