"""The paper's parameters (Table 2), and our value for the lateness target that it omits."""

from dataclasses import replace
from typing import Any

from amops.customization.market import Factory, Market

#: Ours, fitted to what the paper's text says of Figures 6 to 8.
LATE_PROBABILITY = 0.02
#: The values that Table 2 crosses for make-to-stock and delayed differentiation.
GRID = {
    "production_rate": (6, 7, 8, 9, 10),
    "holding_cost": (5, 10, 15, 20),
    "waiting_cost": (15, 30, 45, 60, 75),
    "misfit_cost": (40, 80, 120, 160, 200),
    "variant_cost": (5, 10, 15, 20, 25),
}
#: The unit costs that Table 2 gives custom manufacturing.
CUSTOM_COSTS = (100, 105, 110, 115, 120)

_MARKET = Market(
    demand_rate=5,
    reservation_price=500,
    waiting_cost=30,
    misfit_cost=120,
    late_probability=LATE_PROBABILITY,
)
_FACTORY = Factory(production_rate=8, unit_cost=100, holding_cost=10, variant_cost=15)


def instance(**changes: Any) -> tuple[Market, Factory]:
    """Return a market and a factory from the middle of Table 2, with any fields changed."""
    of_market = {name: changes.pop(name) for name in vars(_MARKET) if name in changes}
    return replace(_MARKET, **of_market), replace(_FACTORY, **changes)
