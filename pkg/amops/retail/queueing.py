"""The printers' queue, when each customer joins only if it is short enough (section 3.2)."""

import math
from dataclasses import dataclass

import numpy as np

from amops.core.queues import log_geometric, log_idle
from amops.retail.search import TIE

#: A surplus within this share of the prices counts as zero, and the customer prints.
_ROUNDING = 1e-14
#: The pieces into which the price search cuts a range of cut-offs.
_PIECES = 16


@dataclass(frozen=True, kw_only=True)
class CutoffMarket:
    """Customers who print whenever that is at least as good as their other option."""

    #: The price at which each type would just accept an instant print.
    limits: np.ndarray
    #: Each type's share of the customers.
    shares: np.ndarray
    #: c_w/(μp), what the wait for one's own print costs.
    delay_cost: float
    #: λ/μ.
    load: float
    #: The price at which the store gains nothing by a customer's printing.
    break_even: float
    #: The largest amount that went into ``limits``, which sets the size of rounding errors.
    scale: float

    def cutoffs(self, prices: np.ndarray, printers: int) -> np.ndarray:
        """Return K by price and type (equation 3.7), or 0 if even an idle printer is too slow."""
        surplus = self.limits - prices[:, None] + _ROUNDING * self.scale
        cutoffs = np.floor(surplus * printers / self.delay_cost)
        return np.where(cutoffs >= printers, cutoffs, 0)

    def print_share(self, prices: np.ndarray, printers: int) -> np.ndarray:
        """Return the share of all customers who print, at each price (equation 3.14)."""
        if printers == 0:
            return np.zeros(len(prices))
        order = [j for j in np.argsort(self.limits) if self.shares[j] > 0]
        joining = np.cumsum(self.shares[order][::-1])[::-1]
        # Logarithms of weights, relative to the state with every printer busy and no one waiting.
        idle, waiting = np.full((2, len(prices)), -np.inf)
        weight, willing = np.zeros((2, len(prices)))
        length = np.full(len(prices), float(printers))
        for cutoff, share in zip(self.cutoffs(prices, printers).T[order], joining, strict=True):
            first = (cutoff > 0) & (willing == 0)
            idle[first], willing[first] = log_idle(self.load * share, printers), share
            places = np.maximum(cutoff - length, 0)
            ratio = math.log(self.load * share / printers)
            waiting = np.logaddexp(waiting, weight + ratio + log_geometric(ratio, places))
            weight, length = weight + places * ratio, length + places
        # As many customers start a print as finish one, and a queue keeps every printer busy.
        total = np.logaddexp(np.logaddexp(idle, 0), waiting)
        return willing * np.exp(idle - total) + printers / self.load * np.exp(waiting - total)

    def gains(self, prices: np.ndarray, printers: int) -> np.ndarray:
        """Return what printing adds to the store's profit per customer, at each price."""
        return self.print_share(prices, printers) * (prices - self.break_even)

    def ceiling(self, prices: np.ndarray | None) -> float:
        """Return the best gain per customer if no one ever had to queue."""
        prices = np.maximum(self.limits - self.delay_cost, 0) if prices is None else prices
        return float(
            ((self.cutoffs(prices, 1) > 0) @ self.shares * (prices - self.break_even)).max()
        )

    def best_price(self, prices: np.ndarray | None, printers: int) -> float | None:
        """Return the best of ``prices``, or else the best price >= 0; None if no price gains.

        Only breakpoints, the highest prices for their cut-offs, can be best. A range of them earns
        at most its highest price times its largest share, so few ranges need to be opened.
        """
        if prices is not None:
            return float(prices[self.gains(prices, printers).argmax()])
        if printers == 0:
            return None
        best, most = None, 0.0
        step = self.delay_cost / printers
        longest = self.cutoffs(np.array([max(self.break_even, 0)]), printers)[0]
        for limit, last in zip(self.limits[longest > 0], longest[longest > 0], strict=True):
            low, high = np.array([float(printers)]), np.array([last])
            while low.size:
                cuts = np.round(np.linspace(low, high, _PIECES + 1, axis=1))
                tried = np.maximum(limit - cuts * step, 0)
                shares = self.print_share(tried.ravel(), printers).reshape(tried.shape)
                margins = tried - self.break_even
                if (gains := shares * margins).max() > most:
                    best, most = float(tried.flat[gains.argmax()]), gains.max()
                hopeful = shares[:, 1:] * margins[:, :-1] > most * (1 + TIE)
                hopeful &= np.diff(cuts) > 1
                low, high = cuts[:, :-1][hopeful], cuts[:, 1:][hopeful]
        return best
