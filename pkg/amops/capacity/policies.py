"""The policies of section 3.2: for each m, a cycle's cost in closed form and its orders.

Under every policy the cost is convex in m, and if some m is infeasible then so is every larger
one. The second fact holds because the ratio of two exponential demands moves one way only.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from amops.capacity.center import ROUNDING, DataCenter, Pair, exp_remainder, purchases
from amops.capacity.orders import Order
from amops.core.validation import as_tuple

#: No cycle with a larger m is built.
LARGEST_M = 100_000


@dataclass(frozen=True)
class Span:
    """A cycle's dates, its two clusters, and the units of each that it must buy."""

    center: DataCenter
    pair: tuple[Pair, Pair]
    start: float
    end: float
    totals: Pair

    def demand(self) -> Pair:
        """Return the new demand for both attributes."""
        growth = self.center.growth
        return growth(0, self.start, self.end), growth(1, self.start, self.end)

    def relief(self) -> float:
        """Return Σ h_i F_i: the holding cost avoided because capacity is put to use."""
        area = self.center.growth_area
        return self.center.idle_cost((area(0, self.start, self.end), area(1, self.start, self.end)))

    def batch_times(self, attribute: int, amount: float, count: int) -> np.ndarray:
        """Return the months after the start at which equal batches of an attribute fall due."""
        used = amount / self.center.level(attribute, self.start) * np.arange(count) / count
        return np.log1p(used) / self.center.growth_rates[attribute]


class Policy(ABC):
    """A family of plans for one cycle, indexed by m."""

    #: The smallest m.
    fewest = 0
    #: Which of the pair leads, if either does.
    lead: int | None = None

    def __init__(self, span: Span) -> None:
        self.span = span

    @abstractmethod
    def cost(self, m: int) -> float:
        """Return the fixed plus holding cost; infinity if the plan is infeasible."""

    @abstractmethod
    def orders(self, m: int) -> list[Order]:
        """Return the orders of a feasible plan."""

    def best_m(self) -> int:
        """Return the first m after which the cost stops falling, by doubling and bisection."""
        low = high = self.fewest
        while self.cost(high + 1) < self.cost(high):
            if high == LARGEST_M:
                raise ValueError(
                    f"order_cost {self.span.center.order_cost:g} is too small for this demand: "
                    f"the best cycle has more than {LARGEST_M} orders"
                )
            low, high = high + 1, min(2 * high + 1, LARGEST_M)
        while low < high:
            middle = (low + high) // 2
            if self.cost(middle + 1) < self.cost(middle):
                low = middle + 1
            else:
                high = middle
        return low


class Sequential(Policy):
    """m orders of the leading cluster, then one of the other (section 3.2.1)."""

    fewest = 1
    lead: int

    def __init__(self, span: Span, lead: int) -> None:
        super().__init__(span)
        center, leader, follower = span.center, span.pair[lead], span.pair[1 - lead]
        self.lead, self.leader = lead, leader
        #: f, the attribute in which the leader is poor. It runs out before each order.
        self.scarce = int(leader[0] * follower[1] > leader[1] * follower[0])
        self.supply = leader[self.scarce] * span.totals[lead]
        #: The months from the start to the follower's order (Lemma 3.3).
        self.run = center.lifetime(self.scarce, span.start, self.supply)
        self.feasible = self.run > 0 and self.covers(self.run)
        #: 0 if the leader alone matches demand, so that the follower is never ordered.
        self.followers = int(span.totals[1 - lead] > 0)
        self.last_interval = span.end - span.start - self.run
        self.psi = self.last_interval * center.idle_cost(span.demand()) - span.relief()

    def covers(self, months: float) -> bool:
        """Say whether leaders that last this long in one attribute last in the other too."""
        growth, start = self.span.center.growth, self.span.start
        scarce, ample = self.scarce, 1 - self.scarce
        have = self.leader[ample] * growth(scarce, start, start + months)
        need = self.leader[scarce] * growth(ample, start, start + months)
        return have >= need * (1 - 10 * ROUNDING)

    def total(self, m: int, mean_supply: float) -> float:
        """Return Lemma 3.1's cost, given the mean supply of attribute f while the leader runs."""
        center = self.span.center
        holding = center.idle_cost(self.leader) / self.leader[self.scarce] * self.run * mean_supply
        return center.order_cost * (m + self.followers) + holding + self.psi

    def schedule(self, offsets: np.ndarray, batches: np.ndarray) -> list[Order]:
        """Return the leader's orders, at these months after the start, and the follower's."""
        start, totals = self.span.start, self.span.totals
        unit = np.eye(2)
        orders = [
            Order(time=start + offset, quantities=tuple(batch * unit[self.lead]))
            for offset, batch in zip(offsets, batches, strict=True)
        ]
        if self.followers:
            orders.append(
                Order(time=start + self.run, quantities=tuple(unit[1 - self.lead] * totals))
            )
        return orders


class EqualInterval(Sequential):
    """m-EI-Sequential, equation (3.12): the leader's orders are equally spaced."""

    def cost(self, m: int) -> float:
        if not (self.feasible and self.covers(self.run / m)):
            return math.inf
        return self.total(m, _staircase(self.span, self.scarce, self.run, m))

    def orders(self, m: int) -> list[Order]:
        center, offsets = self.span.center, np.linspace(0, self.run, m + 1)
        growth = np.diff(np.expm1(center.growth_rates[self.scarce] * offsets))
        return self.schedule(offsets[:-1], self.span.totals[self.lead] * growth / growth.sum())


class AllEqual(EqualInterval):
    """EI-Sequential: the follower's interval is as long as the others, which fixes m."""

    def cost(self, m: int) -> float:
        fits = not self.followers or math.isclose(self.run, m * self.last_interval, rel_tol=1e-9)
        return super().cost(m) if fits else math.inf

    def best_m(self) -> int:
        if not self.followers or self.run > LARGEST_M * self.last_interval:
            return super().best_m()
        return max(round(self.run / self.last_interval), 1)


class EqualBatch(Sequential):
    """EB-Sequential, equation (3.13): the leader's orders are of one size."""

    def cost(self, m: int) -> float:
        first = self.span.center.lifetime(self.scarce, self.span.start, self.supply / m)
        if not (self.feasible and self.covers(first)):
            return math.inf
        mean_time = float(self.span.batch_times(self.scarce, self.supply, m).mean())
        return self.total(m, self.supply * (1 - mean_time / self.run))

    def orders(self, m: int) -> list[Order]:
        offsets = self.span.batch_times(self.scarce, self.supply, m)
        return self.schedule(offsets, np.full(m, self.span.totals[self.lead] / m))


class Joint(Policy):
    """m + 1 orders, each of both clusters (section 3.2.2)."""

    def total(self, m: int, holding: float) -> float:
        """Return Lemma 3.2's cost, given the cost of holding all that is bought until the end."""
        center = self.span.center
        factor = center.joint_order_factor if min(self.span.totals) > 0 else 1
        return factor * center.order_cost * (m + 1) + holding - self.span.relief()


class Simultaneous(Joint):
    """EI-Simultaneous, equation (3.17): each order exactly meets one interval's demand."""

    def batch(self, k: int, m: int) -> Pair | None:
        """Return the quantities of order k, counted from 0, if they exist."""
        span = self.span
        step = (span.end - span.start) / (m + 1)
        return purchases(span.center, span.pair, span.start + k * step, span.start + (k + 1) * step)

    def cost(self, m: int) -> float:
        if self.batch(0, m) is None or self.batch(m, m) is None:
            return math.inf
        length = self.span.end - self.span.start
        supply = _staircase(self.span, 0, length, m + 1), _staircase(self.span, 1, length, m + 1)
        return self.total(m, length * self.span.center.idle_cost(supply))

    def orders(self, m: int) -> list[Order]:
        times = np.linspace(self.span.start, self.span.end, m + 2)
        batches = (self.batch(k, m) for k in range(m + 1))
        return [
            Order(time=time, quantities=as_tuple("quantities", batch))
            for time, batch in zip(times[:-1], batches, strict=True)
        ]


class SimultaneousBatch(Joint):
    """EB-Simultaneous: equal shares of both totals, bought when either attribute runs out.

    The attribute that grows more slowly always runs out first, as more of its demand comes early.
    """

    def offsets(self, m: int) -> np.ndarray:
        """Return the order times, in months after the start."""
        slow = int(np.argmin(self.span.center.growth_rates))
        return self.span.batch_times(slow, self.span.demand()[slow], m + 1)

    def cost(self, m: int) -> float:
        held = self.span.end - self.span.start - float(self.offsets(m).mean())
        return self.total(m, held * self.span.center.idle_cost(self.span.demand()))

    def orders(self, m: int) -> list[Order]:
        batch = tuple(total / (m + 1) for total in self.span.totals)
        return [Order(time=self.span.start + t, quantities=batch) for t in self.offsets(m)]


def _staircase(span: Span, attribute: int, months: float, steps: int) -> float:
    """Return the mean of new demand at the ends of equal steps: a geometric series."""
    x = span.center.growth_rates[attribute] * months
    series = exp_remainder(x) + steps * exp_remainder(-x / steps)
    return span.center.level(attribute, span.start) * series / (-steps * math.expm1(-x / steps))
