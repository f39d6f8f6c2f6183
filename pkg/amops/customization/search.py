"""Two global searches: over a whole number, and over the share of the market to serve."""

from collections.abc import Callable

import numpy as np

from amops.customization.cases import Cases

#: Costs within this relative distance are tied.
TIE = 1e-11
#: A rationed profit is within this share of (r - c) Λ of the best.
RATIONING_GAP = 1e-7
NO_BEST_VARIETY = (
    "variant_cost must be > 0 here: each further variant adds profit, so no number is best"
)
NO_PROFIT = "no price makes a profit, so the best ration is to serve no one"
_MOST_TRIALS = 4_000_000
_BLOCK = 100_000
_PIECES = 8


def cheapest(
    cost: Callable[[np.ndarray], np.ndarray],
    floor: Callable[[int], np.ndarray],
    name: str,
    first: int,
    rival: np.ndarray | float = np.inf,
) -> tuple[np.ndarray, np.ndarray]:
    """Return each case's least cost over the whole numbers from ``first``, and where it is.

    ``cost`` need not be unimodal: the scan ends only when ``floor(n)``, a lower bound on the
    cost from n on, shows that nothing further beats the best so far or the ``rival`` cost.
    Ties go to the smallest number.
    """
    best, where, start, width = np.array(np.inf), np.array(first), first, 16
    while True:
        costs = cost(np.arange(start, start + width))
        least = costs.min(axis=1, keepdims=True)
        at = start + (costs <= least * (1 + TIE)).argmax(axis=1, keepdims=True)
        better = least * (1 + TIE) < best
        best, where = np.where(better, least, best), np.where(better, at, where)
        start += width
        if (floor(start) * (1 + 2 * TIE) >= np.minimum(best, rival)).all():
            return best, where
        if start * len(costs) > _MOST_TRIALS:
            raise ValueError(
                f"the best {name} may exceed {start:,}, too many to search: the load is too near "
                "1, or holding_cost and variant_cost are too small beside the other costs"
            )
        width = max(16, min(2 * width, _BLOCK // len(costs)))


def best_coverage(
    case: Cases,
    cost: Callable[[Cases], np.ndarray],
    holding_cost: float,
    capacity: float,
) -> float:
    """Return the most profitable share of the market to serve, by branch and bound.

    Serving more raises every cost but that of stock. The stock, made at the rate ``capacity``,
    falls by no more than the open jobs rise, and by no greater a share than the spare rate does.
    That limits what profit can gain across an interval. Intervals that cannot beat the best
    point are dropped.
    """
    margin, demand = case.profit(0).item(), case.demand_rate.item()
    if margin <= 0:
        raise ValueError(NO_PROFIT)

    def profit(coverage: np.ndarray) -> np.ndarray:
        return margin * coverage - cost(case.covering(coverage)).ravel()

    coverage, best = 1.0, profit(np.ones(1)).item()
    lowest = max(best / margin, RATIONING_GAP)
    starts, width = np.array([lowest]), 1 - lowest
    while starts.size:
        width /= _PIECES
        starts = (starts[:, None] + width * np.arange(_PIECES)).ravel()
        profits = np.concatenate(
            [profit(part) for part in np.array_split(starts, 1 + starts.size // 256)]
        )
        if profits.max() > best:
            coverage, best = starts[profits.argmax()].item(), profits.max()
        spare, spare_at_end = capacity - demand * np.minimum([starts, starts + width], 1)
        costs = margin * starts - profits
        relief = np.minimum(holding_cost * capacity / spare_at_end, costs) * demand * width / spare
        gain = margin * width + relief
        starts = starts[profits + gain > max(best, 0) + RATIONING_GAP * margin]
    if best <= 0:
        raise ValueError(NO_PROFIT)
    return coverage
