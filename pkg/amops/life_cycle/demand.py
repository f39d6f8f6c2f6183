"""Expected demand, integrated exactly in place of sampling customers (equations 4 and 5).

Of the customers with ideal time τ, a share a_t(τ) would buy in period t. Those who would are
the ones nearest to a variant, so the sets are nested, and max(a_1, ..., a_t) have left by the
end of t. That maximum is smooth between the roots of some cubics, where we cut the integral.
"""

import numpy as np

from amops.life_cycle.market import CURVES, Market
from amops.life_cycle.plan import Plan, check_plan

_THIRDS = np.linspace(0, 1, 4)
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_THIRDS, increasing=True))
_GAUSS = np.polynomial.legendre.leggauss(10)


def expected_demand(market: Market, plan: Plan) -> np.ndarray:
    """Return the share of the market that orders in each period: the uncensored forecast.

    A customer orders in the first period whose price is at most her utility, and then leaves,
    served or not. Demand therefore does not depend on the plant.
    """
    check_plan(market, plan)
    prices, mc = np.array(plan.prices)[:, None], plan.mc
    edges = corners(market)
    times = thirds(edges)
    surplus = market.worth(times) - prices
    first, second = np.triu_indices(mc.sum(), 1)
    vanishing = [
        surplus,
        surplus[mc] - market.misfit(times, plan.variants),
        surplus[mc][first] - surplus[mc][second],
    ]
    # a_t has a pole where ωλ vanishes, which can only be at a knot: close in on each corner.
    near = edges[:, None] + np.outer([-1, 1], 0.5 ** np.arange(1, 20, 2)).ravel()
    cuts = [edges, near.ravel(), bass_cuts(market), _roots(np.concatenate(vanishing), edges)]
    points = np.unique(np.clip(np.concatenate(cuts), 0, market.periods))
    half = np.diff(points)[:, None] / 2
    times = (points[:-1, None] + half * (1 + _GAUSS[0])).ravel()
    weights = (half * _GAUSS[1]).ravel() * market.density(times)
    misfit = mc[:, None] * market.misfit(times, plan.variants)
    gone = np.maximum.accumulate(willing(market.worth(times) - prices, misfit))
    return np.diff(gone, axis=0, prepend=0) @ weights


def censored_forecast(market: Market) -> np.ndarray:
    """Return the share of the market whose ideal time falls in each period.

    This is equation (3), moved one period back so that period t is (t - 1, t] as in (1).
    """
    return np.diff(market.adopted(np.arange(market.periods + 1)))


def willing(surplus: np.ndarray, misfit: np.ndarray | float) -> np.ndarray:
    """Return the share who would buy, if each loses a uniform part of ``misfit`` from ``surplus``.

    >>> willing(np.array([-1.0, 1.0, 5.0]), 4.0).tolist()
    [0.0, 0.25, 1.0]
    """
    # The tiny term settles 0/0: with no misfit, a surplus of exactly zero is enough to buy.
    tiny = 1e-150
    return np.clip((surplus + tiny) / (misfit + tiny), 0, 1)


def corners(market: Market) -> np.ndarray:
    """Return the times between which utility is a cubic in τ: the knots and the mid-periods."""
    knots = [np.linspace(0, market.periods, max(len(getattr(market, c)), 2)) for c in CURVES]
    return np.unique(np.concatenate([np.arange(market.periods) + 0.5, *knots]))


def bass_cuts(market: Market) -> np.ndarray:
    """Return times close enough together to follow the Bass density, however sharp its peak."""
    p, q = market.innovation, market.imitation
    peak = min(np.log(max(q, p) / p) / (p + q), market.periods)
    times = peak + np.arange(-40, 41) * 0.75 / (p + q)
    return times[(times > 0) & (times < market.periods)]


def thirds(edges: np.ndarray) -> np.ndarray:
    """Return the four times in each stretch between edges whose values fix a cubic."""
    return (edges[:-1, None] + np.diff(edges)[:, None] * _THIRDS).ravel()


def turning_points(values: np.ndarray) -> np.ndarray:
    """Return where in [0, 1] each cubic turns, given its values at the `thirds`; 0 if nowhere."""
    _, c, b, a = _TO_COEFFICIENTS @ values.reshape(-1, 4).T
    with np.errstate(all="ignore"):
        pivot = -(b + np.copysign(np.sqrt(b * b - 3 * a * c), b))
        turns = np.array([pivot / (3 * a), c / pivot])
    sloped = np.abs(a) + np.abs(b) > 1e-11 * np.abs(values).max()
    return np.where(sloped & (turns > 0) & (turns < 1), turns, 0)


def _roots(values: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Find by bisection where piecewise cubics, one a row, change sign."""
    cubics = _TO_COEFFICIENTS @ values.reshape(-1, 4).T
    turns = np.sort(turning_points(values), axis=0)
    ends = np.vstack([np.zeros_like(turns[0]), turns, np.ones_like(turns[0])])
    positive = np.polynomial.polynomial.polyval(ends, cubics, tensor=False) >= 0
    part, which = np.nonzero(positive[:-1] != positive[1:])
    low, width = ends[part, which], ends[part + 1, which] - ends[part, which]
    (d, c, b, a), at_low = cubics[:, which], positive[part, which]
    for _ in range(48):
        width = width / 2
        x = low + width
        low = np.where((((a * x + b) * x + c) * x + d >= 0) == at_low, x, low)
    stretch = which % (len(edges) - 1)
    return edges[stretch] + low * np.diff(edges)[stretch]
