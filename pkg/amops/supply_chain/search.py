"""Many maximizations at once: scan a grid, then zoom in on each of its highest peaks."""

from collections.abc import Callable

import numpy as np

#: Peaks of a scan that are refined, for each problem. Demand with several humps can have several.
_MOST_PEAKS = 4


def peaks(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and columns of each row's highest local maxima, at least one a row."""
    walled = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    heights = np.where((values > walled[:, :-2]) & (values >= walled[:, 2:]), values, -np.inf)
    columns = np.argsort(-heights, axis=1, kind="stable")[:, :_MOST_PEAKS]
    kept = np.isfinite(np.take_along_axis(heights, columns, axis=1))
    kept[:, 0] = True
    return np.nonzero(kept)[0], columns[kept]


def winners(rows: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Return, for each distinct entry of ``rows`` in turn, the index of its highest value."""
    order = np.lexsort((-values, rows))
    return order[np.unique(rows[order], return_index=True)[1]]


def maximize(
    objective: Callable[[np.ndarray, np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """Return each problem's best point in its range.

    ``objective(rows, points)`` values a row of points for each of the problems in ``rows``.
    """
    grid = np.linspace(low, high, 193, axis=1)
    rows, columns = peaks(objective(np.arange(low.size), grid))
    best, step, each = grid[rows, columns], (high - low)[rows, None] / 192, np.arange(rows.size)
    for _ in range(14):
        step = step / 8
        points = np.clip(best[:, None] + step * np.arange(-8, 9), low[rows, None], high[rows, None])
        values = objective(rows, points)
        best = points[each, values.argmax(axis=1)]
    return best[winners(rows, values.max(axis=1))]
