"""Fitting a market's three curves to reported profits, since the paper does not print them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from amops.core.result import Displayed
from amops.core.validation import check_choice, check_fields, check_number
from amops.life_cycle.market import CURVES, Market
from amops.life_cycle.optimal import PRICINGS, optimal_plan
from amops.life_cycle.plan import REGIMES, Plant, Window


@dataclass(frozen=True, kw_only=True)
class Observation(Displayed):
    """A reported best profit, and the choices under which it was earned."""

    regime: str
    pricing: str
    #: The switching times ``(mc_after, mc_until)``.
    window: Window
    variants: int
    profit: float

    def __post_init__(self) -> None:
        check_choice("regime", self.regime, REGIMES)
        check_choice("pricing", self.pricing, PRICINGS)
        check_fields(self, "profit")

    def predicted(self, market: Market, plant: Plant) -> float:
        """Return the model's best profit under the same choices."""
        return optimal_plan(
            market, plant, self.regime, self.pricing, self.variants, windows=[self.window]
        ).profit


def calibrate(
    start: Market, plant: Plant, observations: Sequence[Observation], steps: int = 8
) -> Market:
    """Move the knots of ``start`` to fit the observations, by at most ``steps`` of least squares.

    Each step optimizes prices once for every observation and knot. The fit is local, and quite
    different curves may fit about equally well.
    """
    check_number("the number of observations", len(observations), at_least=1)
    check_number("steps", steps, at_least=1, whole=True)
    curves = [getattr(start, name) for name in CURVES]
    splits = np.cumsum([len(curve) for curve in curves])[:-1]
    scale = np.concatenate([np.full(len(curve), max(curve) or 1.0) for curve in curves])

    def market(x: np.ndarray) -> Market:
        omega, gamma, lam = (part.tolist() for part in np.split((x - 1) * scale, splits))
        return replace(
            start, willingness_to_pay=omega, time_sensitivity=gamma, product_sensitivity=lam
        )

    def errors(x: np.ndarray) -> list[float]:
        return [seen.predicted(market(x), plant) - seen.profit for seen in observations]

    # Knots are shifted by 1 so that a relative difference step stays far above the search's noise.
    first = 1 + np.concatenate(curves) / scale
    fit = least_squares(errors, first, bounds=(1, np.inf), diff_step=0.01, max_nfev=steps + 1)
    return market(fit.x)
