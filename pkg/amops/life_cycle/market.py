"""The customers: when they would like to buy, and what the product is worth to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from amops.core.result import Displayed
from amops.core.validation import as_numbers, check_fields, check_number

CURVES = ("willingness_to_pay", "time_sensitivity", "product_sensitivity")


@dataclass(frozen=True, kw_only=True)
class Market(Displayed):
    """The Hotelling-Lancaster-Bass market ("Demand side: customer choice model").

    The last three fields are curves over the ideal buying time τ: values at equally spaced
    knots from 0 to T, joined by straight lines. One value gives a constant.
    """

    #: T, the number of selling periods. Period t runs from t - 1 to t.
    periods: int
    #: p, Bass's coefficient of innovation, per period.
    innovation: float
    #: q, Bass's coefficient of imitation, per period.
    imitation: float
    #: ω, what the ideal product at the ideal time is worth.
    willingness_to_pay: Sequence[float]
    #: γ, the share of ω that buying a whole horizon early or late would lose.
    time_sensitivity: Sequence[float]
    #: λ, the share of ω lost per unit of distance from the ideal variant.
    product_sensitivity: Sequence[float]

    def __post_init__(self) -> None:
        check_fields(self, "periods", at_least=1, whole=True)
        check_fields(self, "innovation", above=0)
        check_fields(self, "imitation", at_least=0)
        object.__setattr__(self, "periods", int(self.periods))
        for name in CURVES:
            object.__setattr__(self, name, as_numbers(name, getattr(self, name), at_least=0))
        check_number("the largest willingness_to_pay", self.top_price, above=0)

    @property
    def top_price(self) -> float:
        """The most that anyone would pay."""
        return max(self.willingness_to_pay)

    def curve(self, name: str, times: ArrayLike) -> np.ndarray:
        """Return the curve in the field ``name`` at these ideal times."""
        values = getattr(self, name)
        knots = np.arange(len(values)) * self.periods / max(len(values) - 1, 1)
        return np.interp(np.asarray(times), knots, values)

    def adopted(self, times: ArrayLike) -> np.ndarray:
        """Return the share of the market whose ideal time has come: F(t) / F(T)."""
        return self._bass(np.clip(times, 0, self.periods)) / self._bass(self.periods)

    def density(self, times: ArrayLike) -> np.ndarray:
        """Return the density of the ideal time, at times from 0 to T."""
        p, q = self.innovation, self.imitation
        decay = np.exp(-(p + q) * np.asarray(times))
        scale = (p + q) / (p + q * decay)
        return (p * scale) * (decay * scale) / self._bass(self.periods)

    def ideal_time(self, shares: ArrayLike) -> np.ndarray:
        """Return the time by which these shares of the market have come: `adopted` inverted."""
        p, q = self.innovation, self.imitation
        level = np.asarray(shares) * self._bass(self.periods)
        return (np.log1p(level * q / p) - np.log1p(-level)) / (p + q)

    def worth(self, times: np.ndarray, period: int | None = None) -> np.ndarray:
        """Return equation (1) for a perfect fit: a row for each period, a column for each time.

        ``period`` picks one period, counted from 0, in place of them all.
        """
        middles = np.arange(self.periods)[:, None] + 0.5 if period is None else period + 0.5
        value = self.curve("willingness_to_pay", times)
        impatience = value * self.curve("time_sensitivity", times) / self.periods
        return value - impatience * np.abs(times - middles)

    def misfit(self, times: np.ndarray, variants: Any) -> np.ndarray:
        """Return what the customer farthest from any variant loses: ωλ / 2n."""
        value = self.curve("willingness_to_pay", times)
        return value * self.curve("product_sensitivity", times) / (2 * variants)

    def _bass(self, times: Any) -> np.ndarray:
        p, q = self.innovation, self.imitation
        return -p * np.expm1(-(p + q) * times) / (p + q * np.exp(-(p + q) * times))
