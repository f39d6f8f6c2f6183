"""A ceiling on the profit of every plan, to certify the one that a search found."""

from collections.abc import Iterable

import numpy as np

from amops.core.validation import check_choice, check_number
from amops.life_cycle.market import Market
from amops.life_cycle.plan import REGIMES, Plant, Window, setups
from amops.life_cycle.relaxation import Cells, Relaxation, Stage

_FIRST_CELLS, _MOST_CELLS, _MOST_ROUNDS = 40, 400, 12


def profit_bound(
    market: Market,
    plant: Plant,
    regime: str,
    target: float,
    variants: Iterable[int] | int = range(1, 16),
    *,
    windows: Iterable[Window] | None = None,
) -> float:
    """Return a profit that no plan exceeds, working until it is down to ``target`` if it can be.

    The bound covers all prices, not just a grid. It cuts each period's prices into ranges, drops
    those through which the relaxed program cannot beat the target, and halves the rest. Its
    integrals use the midpoint rule, with an allowance for that rule's error.

    It is tight when customers are time-sensitive, so that a period competes only with its
    neighbors. When they are patient it stays valid, but may be several times the best profit.
    """
    check_choice("regime", regime, REGIMES)
    check_number("target", target)
    options = setups(market.periods, variants, windows)
    return max(
        _bound(market, plant, regime, count, [s[:2] for s in options if s[2] == count], target)
        for count in {setup[2] for setup in options}
    )


def _bound(
    market: Market, plant: Plant, regime: str, variants: int, windows: list[Window], target: float
) -> float:
    edges = np.linspace(market.top_price, 0, _FIRST_CELLS + 1)
    periods = np.arange(market.periods)
    cells = {(t, mc): (edges[1:], edges[:-1]) for t in periods.tolist() for mc in (False, True)}
    # A range's width matters in proportion to the customers near its period.
    weights = market.adopted(periods + 2) - market.adopted(periods - 1)
    coarsest = edges[-2] * weights.max()
    tolls = {window: np.zeros(market.periods) for window in windows}
    dropped = standing = -np.inf
    for level in range(_MOST_ROUNDS):
        if max(len(low) for low, _ in cells.values()) > _MOST_CELLS:
            break
        resolution = min(300 + 150 * level**2, 3000)
        program = Relaxation(
            market, plant, regime, variants, cells.__getitem__, resolution, padded=True
        )
        best: dict[Stage, np.ndarray] = {}
        standing = -np.inf
        for window in list(tolls):
            route = program.best(window, tolls.pop(window), 12, target)
            if route.value <= target:
                dropped = max(dropped, route.value)
                continue
            tolls[window], standing = route.tolls, max(standing, route.value)
            through = program.through(window, route.tolls)
            for stage, values in zip(program.stages(window), through, strict=True):
                best[stage] = np.maximum(best.get(stage, -np.inf), values)
        if not tolls:
            break
        coarsest /= 2
        dropped = max(dropped, *(v[v <= target].max(initial=-np.inf) for v in best.values()))
        cells = {
            stage: _refine(cells[stage], values > target, weights[stage[0]] / coarsest)
            for stage, values in best.items()
        }
    return float(max(dropped, standing))


def _refine(cells: Cells, keep: np.ndarray, fineness: float) -> Cells:
    """Keep some of a stage's cells, which are equally wide, and halve them if they are too wide."""
    low, high = cells[0][keep], cells[1][keep]
    if (high[0] - low[0]) * fineness < 0.999:
        return low, high
    middle = (low + high) / 2
    return np.column_stack([middle, low]).ravel(), np.column_stack([high, middle]).ravel()
