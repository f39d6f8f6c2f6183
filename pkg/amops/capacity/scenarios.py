"""What a fixed plan costs when demand is not what was forecast (section 3.3.3)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from amops.capacity.center import ROUNDING, DataCenter, Pair, as_pair, check_end
from amops.capacity.orders import Order, delivery, fixed_cost, in_sequence
from amops.core.result import Displayed


@dataclass(frozen=True, kw_only=True)
class Outcome(Displayed):
    """The result of facing one demand scenario."""

    #: TC, the sum of the three costs below.
    cost: float
    #: The orders' fixed costs.
    fixed_cost: float
    #: HC_1 + HC_2.
    holding_cost: float
    #: SC_1 + SC_2.
    shortage_cost: float
    #: The demand lost, in units of each attribute.
    lost: Pair


def replay(orders: Iterable[Order], center: DataCenter, end: float, penalties: Pair) -> Outcome:
    """Run the orders against this center's demand, from the first order until ``end``.

    Once either attribute is used up, new demand for both is lost until the next order, at
    ``penalties`` (π_1, π_2) a unit. What is left of the other stays in stock. The result is exact,
    whichever attribute runs out and however many cycles there are; Lemma 3.4 is a special case.
    """
    sequence = in_sequence(orders, center)
    check_end(center, "end", end, at_least=sequence[-1].time)
    prices = as_pair("penalties", penalties, at_least=0)
    stock, lost, holding = [0.0, 0.0], [0.0, 0.0], 0.0
    for order, until in zip(sequence, [*(o.time for o in sequence[1:]), end], strict=True):
        now = order.time
        stock = [old + new for old, new in zip(stock, delivery(order, center), strict=True)]
        out = now + min(center.lifetime(i, now, stock[i]) for i in (0, 1))
        if out >= until * (1 - ROUNDING):
            out = until
        for i in (0, 1):
            left = max(stock[i] - center.growth(i, now, out), 0.0)
            area = stock[i] * (out - now) - center.growth_area(i, now, out) + left * (until - out)
            holding += center.holding_costs[i] * area
            lost[i] += center.growth(i, out, until)
            stock[i] = left
    fixed = math.fsum(fixed_cost(order, center) for order in sequence)
    shortage = prices[0] * lost[0] + prices[1] * lost[1]
    return Outcome(
        cost=fixed + holding + shortage,
        fixed_cost=fixed,
        holding_cost=holding,
        shortage_cost=shortage,
        lost=(lost[0], lost[1]),
    )
