"""Custom manufacturing: every customer's ideal product, made to order."""

import math
from dataclasses import dataclass

from amops.core.result import Displayed
from amops.customization.market import Factory, Market, check_keeps_up
from amops.customization.search import NO_PROFIT


@dataclass(frozen=True, kw_only=True)
class CustomPlan(Displayed):
    """A custom manufacturer's offer and what it earns."""

    #: Z, per unit of time.
    profit: float
    #: p, the price.
    price: float
    #: w, the quoted lead time.
    lead_time: float
    #: The share of customers who buy.
    coverage: float


def custom_manufacturing(market: Market, factory: Factory, *, ration: bool = False) -> CustomPlan:
    """Return the quote (11), the price (13) and their profit.

    Everyone is served, even at a loss, unless ``ration`` lets the firm take fewer orders for a
    shorter quote and a higher price. Demand may then exceed the production rate.
    """
    rate, served = float(factory.production_rate), float(market.demand_rate)
    value, waiting_cost = float(market.reservation_price), float(market.waiting_cost)
    unit_cost = float(factory.unit_cost)
    strictness = -math.log(market.late_probability)
    spare_rate = rate - served
    if ration:
        margin = value - unit_cost
        if margin * rate <= waiting_cost * strictness:
            raise ValueError(NO_PROFIT)
        best_spare_rate = math.sqrt(waiting_cost * strictness * rate / margin)
        if best_spare_rate > max(spare_rate, 0):
            served, spare_rate = rate - best_spare_rate, best_spare_rate
    if spare_rate <= 0:
        check_keeps_up(market, factory)
    quote = strictness / spare_rate
    price = value - waiting_cost * quote
    return CustomPlan(
        profit=(price - unit_cost) * served,
        price=price,
        lead_time=quote,
        coverage=float(served / market.demand_rate),
    )
