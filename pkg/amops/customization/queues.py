"""Stock levels and lead-time quotes in closed form (section 3.3), on arrays."""

from typing import Any

import numpy as np
from scipy.special import exprel

_MOST_NEWTON_STEPS = 200


def on_hand(base_stock: Any, backlog: Any) -> Any:
    """Return the mean stock when the open jobs are geometric with mean ``backlog``.

    Equations (6) and (9).
    """
    return base_stock + backlog * np.expm1(-base_stock * np.log1p(1 / backlog))


def one_stage_quote(base_stock: Any, backlog: Any, spare_rate: Any, late: Any) -> Any:
    """Return the shortest quote that a share ``late`` of orders exceed: equation (8).

    ``spare_rate`` is the production rate less the demand rate.
    """
    return np.maximum(-np.log(late) - base_stock * np.log1p(1 / backlog), 0) / spare_rate


def two_stage_quote(base_stock: Any, demand: Any, first: Any, second: Any, late: Any) -> Any:
    """Solve equation (10) for the quote, given the two stages' rates.

    The logarithm of the tail falls and is either convex or concave, so Newton's method
    converges. Writing it with ``exprel`` covers equal and nearly equal rates.
    """
    spare_1, spare_2 = first - demand, second - demand
    log_empty = -base_stock * np.log1p(spare_1 / demand)
    slower, apart = np.minimum(spare_1, spare_2), np.abs(spare_1 - spare_2)
    in_stock, target = -np.expm1(log_empty), np.log(late)
    quote = -target / spare_2
    for _ in range(_MOST_NEWTON_STEPS):
        own = -spare_2 * quote
        held_up = log_empty - slower * quote + np.log(spare_2 * quote * exprel(-apart * quote))
        log_tail = np.logaddexp(own, held_up)
        hazard = in_stock * spare_2 * np.exp(own - log_tail) + spare_1 * np.exp(held_up - log_tail)
        quote = quote + (log_tail - target) / hazard
        if (np.abs(log_tail - target) <= 1e-10 * np.abs(target) + 1e-15).all():
            return quote
    raise ValueError("equation (10) cannot be solved in floating point at these rates")
