"""The model's inputs and its demand. Time is in months; attributes are indexed 0 and 1."""

import math
from dataclasses import dataclass
from typing import Any

from amops.core.result import Displayed
from amops.core.validation import as_numbers, as_tuple, check_number

#: One number for each attribute, or for each of two clusters.
Pair = tuple[float, float]
#: Differences below this share of the amounts involved are rounding error.
ROUNDING = 1e-12
_LARGEST_LOG_DEMAND = 300


@dataclass(frozen=True, kw_only=True)
class DataCenter(Displayed):
    """A firm that buys two attributes, such as processors and memory, in bundles (section 3.1)."""

    #: γ. Demand for attribute i stands at γ exp(λ_i t) at time t.
    demand_scale: float
    #: (λ_1, λ_2), per month.
    growth_rates: Pair
    #: (h_1, h_2), per idle unit per month.
    holding_costs: Pair
    #: A, the fixed cost of ordering one type of cluster. Were it 0, no plan would be best.
    order_cost: float
    #: (a_1j, a_2j), what a unit of each type of cluster holds. The types may come in any order.
    clusters: tuple[Pair, ...]
    #: β. Ordering two types at once costs βA.
    joint_order_factor: float = 2

    def __post_init__(self) -> None:
        check_number("demand_scale", self.demand_scale, above=0)
        check_number("order_cost", self.order_cost, above=0)
        check_number("joint_order_factor", self.joint_order_factor, at_least=1, at_most=2)
        given = as_tuple("clusters", self.clusters)
        clusters = tuple(as_pair(f"clusters[{j}]", c, at_least=0) for j, c in enumerate(given))
        if len(clusters) < 2 or (0, 0) in clusters:
            raise ValueError(f"clusters must be two or more, none of them empty, got {clusters}")
        checked = {
            "growth_rates": as_pair("growth_rates", self.growth_rates, above=0),
            "holding_costs": as_pair("holding_costs", self.holding_costs, at_least=0),
            "clusters": clusters,
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def level(self, attribute: int, time: float) -> float:
        """Return the demand for an attribute at one time."""
        return self.demand_scale * math.exp(self.growth_rates[attribute] * time)

    def growth(self, attribute: int, start: float, end: float) -> float:
        """Return D_i(start, end), the new demand for an attribute."""
        rate = self.growth_rates[attribute]
        return self.level(attribute, start) * math.expm1(rate * (end - start))

    def growth_area(self, attribute: int, start: float, end: float) -> float:
        """Return F_i(start, end), the integral of D_i(start, t) up to ``end``."""
        rate = self.growth_rates[attribute]
        return self.level(attribute, start) * exp_remainder(rate * (end - start)) / rate

    def lifetime(self, attribute: int, start: float, amount: float) -> float:
        """Return how long new demand takes, from ``start``, to use up ``amount``."""
        return math.log1p(amount / self.level(attribute, start)) / self.growth_rates[attribute]

    def idle_cost(self, amounts: Pair) -> float:
        """Return the monthly cost of holding these amounts; for a cluster, that is w_j."""
        return self.holding_costs[0] * amounts[0] + self.holding_costs[1] * amounts[1]


def exp_remainder(x: float) -> float:
    """Return exp(x) - 1 - x, without cancellation near 0."""
    if abs(x) < 1e-3:
        return x * x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5)))
    return math.expm1(x) - x


def as_pair(name: str, values: Any, **bounds: Any) -> Pair:
    """Return two numbers within the bounds, or raise ``ValueError``."""
    pair = as_tuple(name, values)
    if len(pair) != 2:
        raise ValueError(f"{name} must be two numbers, one for each attribute, got {values!r}")
    first, second = as_numbers(name, pair, **bounds)
    return first, second


def check_end(center: DataCenter, name: str, end: float, **bounds: Any) -> None:
    """Raise ``ValueError`` unless ``end`` is within the bounds and demand is representable."""
    check_number(name, end, **bounds)
    room = _LARGEST_LOG_DEMAND - max(math.log(center.demand_scale), 0)
    if end > (latest := room / max(center.growth_rates)):
        raise ValueError(f"{name} must be at most {latest:g}, or demand overflows, got {end}")


def two_clusters(center: DataCenter) -> tuple[Pair, Pair]:
    """Return the center's clusters, which must be two and in different proportions."""
    if len(center.clusters) != 2:
        raise ValueError(
            f"clusters must be exactly two to plan with, got {len(center.clusters)}; "
            "select_clusters chooses a pair"
        )
    first, second = center.clusters
    if _cross(first, second) == 0:
        raise ValueError(f"clusters must differ in their proportions, got {center.clusters}")
    return first, second


def purchases(center: DataCenter, pair: tuple[Pair, Pair], start: float, end: float) -> Pair | None:
    """Return the units of each cluster that exactly meet the new demand; None if none do."""
    demand = center.growth(0, start, end), center.growth(1, start, end)
    if (alpha := _cross(*pair)) == 0:
        return None
    units = _cross(demand, pair[1]) / alpha + 0.0, _cross(pair[0], demand) / alpha + 0.0
    return units if min(units) >= 0 else None


def required_purchases(center: DataCenter, start: float, end: float) -> Pair:
    """Return the `purchases` of the center's own two clusters, or raise ``ValueError``."""
    totals = purchases(center, two_clusters(center), start, end)
    if totals is None:
        ratio = center.growth(0, start, end) / center.growth(1, start, end)
        raise ValueError(
            f"no feasible plan: from {start:g} to {end:g} demand grows in the ratio {ratio:.4g} "
            f"to 1, which no mix of the clusters {center.clusters} matches"
        )
    return totals


def _cross(u: Pair, v: Pair) -> float:
    """Return the determinant of two bundles, as 0 if they are parallel up to rounding."""
    plus, minus = u[0] * v[1], u[1] * v[0]
    return 0.0 if abs(plus - minus) <= ROUNDING * (plus + minus) else plus - minus
