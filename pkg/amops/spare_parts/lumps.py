"""A convex lower bound on the waiting that lumpy demand adds.

That waiting costs the sum of drop × G / s along the queue, where G is the running total of
lump × x, and s = 1 - z is the slack. Each term is convex in s, but not in G and s together. So we
keep a range for every G, and a ceiling on every s, and use the term's convex envelope there.
The envelope closes on the term as the range narrows.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from amops.spare_parts.printer import Queue

#: How many multipliers `_reach` tries.
_MULTIPLIERS = 12


@dataclass(frozen=True)
class Lumps:
    """What is known of G and s, at each place in a queue, in the partitions still of interest."""

    low: np.ndarray
    high: np.ndarray
    slack: np.ndarray

    @classmethod
    def unknown(cls, count: int) -> Self:
        """Return ranges that rule nothing out."""
        return cls(np.zeros(count), np.full(count, np.inf), np.ones(count))

    def take(self, keep: np.ndarray) -> Self:
        """Return the ranges at some of the places."""
        return type(self)(self.low[keep], self.high[keep], self.slack[keep])

    def given(self, queue: Queue, surely: np.ndarray) -> Self | None:
        """Narrow each range by its neighbors and by the parts surely printed; None if empty."""
        least, most = np.cumsum(queue.lump * surely), np.cumsum(queue.lump)
        rounding = 1e-12 * most
        low = least + np.maximum.accumulate(np.maximum(self.low - least, 0))
        low = np.maximum(low, most + np.maximum.accumulate((low - most)[::-1])[::-1] - rounding[-1])
        high = most + np.minimum.accumulate(np.minimum(self.high - most + rounding, 0))
        high = least + np.minimum.accumulate((high - least)[::-1])[::-1]
        used = np.cumsum(queue.load * surely)
        slack = np.minimum.accumulate(np.minimum(self.slack + used, 1)) - used
        if np.any(low > high + 1e3 * rounding[-1]) or slack[-1] <= 0:
            return None
        return type(self)(np.minimum(low, np.maximum(high, 0)), np.maximum(high, 0), slack)

    def within(self, queue: Queue, surely: np.ndarray, slope: np.ndarray, gap: float) -> Self:
        """Narrow the ranges to the masks at which a plane is within ``gap`` of its least value."""
        printed, price = surely | (slope < 0), np.abs(slope)
        total, used = np.cumsum(queue.lump * printed), np.cumsum(queue.load * printed)
        leaving = printed & ~surely
        return type(self)(
            np.maximum(self.low, total - _reach(queue.lump * leaving, price, gap)),
            np.minimum(self.high, total + _reach(queue.lump * ~printed, price, gap)),
            np.minimum(self.slack, 1 - used + _reach(queue.load * leaving, price, gap)),
        )

    def split(self, queue: Queue, x: np.ndarray) -> list[Self]:
        """Cut in two the range around which the envelope loses most at the fractional mask x."""
        lost, total = np.cumsum(self.errors(queue, x)), np.cumsum(queue.lump * x)
        # The loss may lie in two clusters, and a cut between them helps neither. So cut in the
        # middle of the shortest stretch of G that holds two fifths of it.
        tenths = np.searchsorted(lost, lost[-1] * (np.arange(10) + 0.5) / 10)
        start = np.argmin(total[tenths[4:]] - total[tenths[:-4]])
        place = np.arange(x.size) == tenths[start + 2]
        middle = (total + (np.sqrt(self.low) + np.sqrt(self.high)) ** 2 / 4) / 2
        return [
            replace(self, high=np.where(place, middle, self.high)),
            replace(self, low=np.where(place, middle, self.low)),
        ]

    def errors(self, queue: Queue, x: np.ndarray) -> np.ndarray:
        """Return how far each term's envelope lies below the term, at a fractional mask."""
        total, slack = np.cumsum(queue.lump * x), np.maximum(1 - np.cumsum(queue.load * x), 1e-7)
        return queue.drop * np.maximum(total / slack - self.envelope(total, slack, 1e-7)[0], 0)

    def envelope(
        self, total: np.ndarray, slack: np.ndarray, least: np.ndarray | float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the envelope of G / s, its slope in G, and its slope in z.

        For any price p, G / s >= h(G) - p s, where h(G) is the least of G / s + p s under the
        ceiling. h is concave, so it lies above its chord. That gives a plane for each p, and we
        take the highest. Below the slack ``least`` the price stops rising, so it stays finite.
        """
        a, b = self._roots
        share = (total - self.low) / (self.high - self.low + 1e-12 * self.high + 1e-100)
        mean, s = (total + a * b) / (a + b), np.maximum(slack, 1e-3 * least)
        capped = (s * b > mean * self.slack) & (share < 1)
        root = np.where(
            capped, a * (1 - share) / np.maximum(s - share * self.slack, 1e-30), mean / s
        )
        root = np.maximum(np.minimum(root, b / least), a / self.slack)
        # h(G) = 2 √(G p), plus the square of any excess of √G over ceiling × √p, over the ceiling.
        over = np.maximum(b - root * self.slack, 0)
        chord = (2 * root + over * over / (self.slack * np.maximum(b - a, over + 1e-300))) / (a + b)
        price = root * root
        return 2 * a * root + chord * (total - self.low) - price * slack, chord, price

    @cached_property
    def _roots(self) -> tuple[np.ndarray, np.ndarray]:
        return np.sqrt(self.low), np.sqrt(self.high) + 1e-100


def _reach(sizes: np.ndarray, prices: np.ndarray, budget: float) -> np.ndarray:
    """Bound, at each place, the total size of earlier items that the budget could buy.

    For any multiplier m, that total is at most m × budget + the sum of (size - m × price)+.
    """
    sizes = sizes * (prices < budget)
    reach, items = np.cumsum(sizes), np.flatnonzero(sizes * prices)
    if items.size:
        ratios = np.sort(sizes[items] / prices[items])[::-1]
        ranks = np.unique(np.geomspace(1, items.size, _MULTIPLIERS).astype(int)) - 1
        for multiplier in ratios[ranks]:
            bought = np.cumsum(np.maximum(sizes - multiplier * prices, 0))
            reach = np.minimum(reach, multiplier * budget + bought)
    return reach
