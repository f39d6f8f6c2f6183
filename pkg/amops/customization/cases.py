"""Many markets and factories as columns, so that one pass of numpy solves them all."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from amops.customization.market import Factory, Market


@dataclass(frozen=True)
class Cases:
    """The fields of `Market` and `Factory`, each as a column with one row a case."""

    demand_rate: np.ndarray
    reservation_price: np.ndarray
    waiting_cost: np.ndarray
    misfit_cost: np.ndarray
    late_probability: np.ndarray
    production_rate: np.ndarray
    unit_cost: np.ndarray
    holding_cost: np.ndarray
    variant_cost: np.ndarray

    @classmethod
    def of(cls, pairs: Sequence[tuple[Market, Factory]]) -> Self:
        """Stack pairs of a market and a factory."""
        rows = [vars(market) | vars(factory) for market, factory in pairs]
        return cls(*(np.array([[row[f.name]] for row in rows], dtype=float) for f in fields(cls)))

    def covering(self, coverage: Any) -> Self:
        """Turn one case into one for each share of its market that might be served.

        Those who buy are the nearest to a variant, so serving a share of a market is serving
        all of one whose demand and misfit cost are both that much smaller.
        """
        share = np.reshape(coverage, (-1, 1))
        return replace(
            self, demand_rate=self.demand_rate * share, misfit_cost=self.misfit_cost * share
        )

    def price(self, lead_time: Any, variants: Any) -> np.ndarray:
        """Return the highest price at which everyone buys: equation (3)."""
        misfit = self.misfit_cost / (2 * variants)
        return self.reservation_price - self.waiting_cost * lead_time - misfit

    def profit(self, cost: Any) -> np.ndarray:
        """Return the profit left after this cost of waiting, misfit, stock and variants."""
        return (self.reservation_price - self.unit_cost) * self.demand_rate - cost

    def variety_cost(self, variants: Any) -> np.ndarray:
        """Return the discount for misfit plus the cost of the variants, per unit of time."""
        return self.demand_rate * self.misfit_cost / (2 * variants) + self.variant_cost * variants

    def best_variety(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the least `variety_cost`, and the fewest variants that reach it.

        Where variants are free and misfit is not, these are the limits 0 and infinity.
        """
        free = self.variant_cost == 0
        ratio = self.demand_rate * self.misfit_cost / (2 * np.where(free, 1, self.variant_cost))
        # Variant N + 1 pays if N (N + 1) < ratio. The factor settles a tie on the smaller N.
        variants = np.maximum(np.ceil((np.sqrt(0.25 + ratio) - 0.5) * (1 - 1e-12)), 1)
        cost = np.where(free, 0, self.variety_cost(variants))
        return cost, np.where(free & (ratio > 0), np.inf, variants)
