"""A convex lower bound on the cost of a family of partitions.

The waiting cost A B is not convex. But while B / A lies in [s, t], (B - s A)(t A - B) >= 0, so

    A B >= (√(s t) A + B)² / (√s + √t)²,

which is convex in the mask x, and exact as t approaches s. Any tangent plane of it is a lower
bound too, so the bound holds whether or not the minimization converges. `lumps` does the same
for the waiting that lumpy demand adds.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from amops.spare_parts.lumps import Lumps
from amops.spare_parts.partition import Problem
from amops.spare_parts.printer import from_here_on

_ITERATIONS = 200
_BACKTRACKS = 30
_LEAST_SLACK = 1e-7
_STARTING_LOADS = 1 - 0.5 ** np.arange(12)


@dataclass(frozen=True)
class Tangent:
    """The relaxed cost's tangent plane at a fractional mask."""

    x: np.ndarray
    #: The plane's slope in each part.
    slope: np.ndarray
    #: The plane's least value over the free parts: the bound.
    bound: float
    #: What better minimization could still add to the bound.
    unconverged: float
    #: What the relaxation can lose by the width of [s, t].
    range_error: float


def ratio_range(problem: Problem) -> tuple[float, float]:
    """Return a range that holds B / A at every partition that beats stocking everything."""
    queue = problem.queue
    alone = queue.weight * queue.load / queue.residual
    largest_b = _largest_b(problem)
    crowded = alone.max() * (1 + largest_b / queue.weight[-1]) ** 2
    return float(alone.min()), float(min(crowded, largest_b / queue.residual.min()))


def relax(
    problem: Problem,
    surely: np.ndarray,
    start: np.ndarray,
    ratios: tuple[float, float],
    lumps: Lumps | None,
    enough: float,
) -> Tangent:
    """Bound the cost of the masks that include ``surely``, and keep to ``ratios`` and ``lumps``.

    The minimization stops once the bound reaches ``enough``, or plainly can't.
    """
    queue, gain = problem.queue, problem.gain
    low, high = np.sqrt(ratios)
    of_a, of_b = low * high / (low + high), 1 / (low + high)
    least = _least_slack(problem)

    def root(x: np.ndarray, z: np.ndarray) -> tuple[float, np.ndarray]:
        odds, rise = _odds(z, least)
        return of_a * (queue.residual @ x) + of_b * (queue.drop @ odds), of_b * rise

    def relaxed(x: np.ndarray) -> tuple[float, np.ndarray]:
        z = np.cumsum(x * queue.load)
        side, rise = root(x, z)
        waiting, slope, by_z = side**2, 2 * side * of_a * queue.residual - gain, 2 * side * rise
        if lumps:
            terms, by_g, more = lumps.envelope(np.cumsum(x * queue.lump), 1 - z, least)
            waiting, by_z = waiting + queue.drop @ terms, by_z + more
            slope += queue.lump * from_here_on(queue.drop * by_g)
        return waiting, slope + queue.load * from_here_on(queue.drop * by_z)

    stock_only = problem.fixed_cost + problem.stock_cost.sum()
    best = None
    for x, waiting, slope in _descend(relaxed, gain, queue.load, surely, start):
        unconverged = float(slope @ (x - (surely | (slope < 0))))
        bound = float(stock_only - gain @ x + waiting - unconverged)
        if best is None or bound > best.bound:
            best = Tangent(x, slope, bound, unconverged, 0.0)
        if bound >= enough or unconverged < (enough - bound) / 10:
            break
    assert best is not None
    square = root(best.x, np.cumsum(best.x * queue.load))[0] ** 2
    return replace(best, range_error=float(square * (high - low) ** 2 / (4 * low * high)))


def local_optimum(problem: Problem) -> np.ndarray:
    """Return a fractional mask at which the true cost has a local minimum. It bounds nothing."""
    queue, gain, least = problem.queue, problem.gain, _least_slack(problem)

    def cost(x: np.ndarray) -> tuple[float, np.ndarray]:
        odds, rise = _odds(np.cumsum(x * queue.load), least)
        a, b, total = queue.residual @ x, queue.drop @ odds, np.cumsum(x * queue.lump)
        slope = queue.residual * b + queue.load * from_here_on(queue.drop * rise * (a + total))
        slope += queue.lump * from_here_on(queue.drop * (1 + odds))
        return a * b + queue.drop @ (total * (1 + odds)), slope - gain

    # From an empty printer the first step overloads it, and descent is slow to recover. So start
    # with the parts that gain most for their load, and as many of them as is best.
    order = np.argsort(-gain / queue.load)
    filled = np.empty(gain.size)
    filled[order] = np.cumsum(queue.load[order])
    start = min((filled <= load for load in _STARTING_LOADS), key=problem.cost)
    for x, waiting, slope in _descend(cost, gain, queue.load, np.zeros(gain.size), start):
        if slope @ (x - (slope < 0)) < 1e-5 * (gain @ x - waiting):
            break
    return x


def _least_slack(problem: Problem) -> np.ndarray:
    """No good partition leaves less idle time than this."""
    weight = problem.queue.weight
    return np.maximum(weight / (weight + _largest_b(problem)), _LEAST_SLACK)


def _odds(z: np.ndarray, least: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return z/(1 - z) and its slope.

    Past the ``least`` slack it is continued by its Taylor parabola, which lies below it and stays
    finite on an overloaded printer.
    """
    inverse, past = 1 / np.maximum(1 - z, least), np.maximum(z - (1 - least), 0)
    over = past * inverse
    return inverse * (z - past + over * (1 + over)), inverse**2 * (1 + 2 * over)


def _descend(
    relaxed: Callable[[np.ndarray], tuple[float, np.ndarray]],
    gain: np.ndarray,
    load: np.ndarray,
    floor: np.ndarray,
    start: np.ndarray,
) -> Iterator[tuple[np.ndarray, float, np.ndarray]]:
    """Yield the iterates of spectral projected gradient descent between ``floor`` and 1.

    scipy's L-BFGS-B needs fewer steps, but on long lists takes far longer to read the bounds.
    """
    x = np.maximum(floor, start)
    waiting, slope = relaxed(x)
    values = [waiting - gain @ x]
    pace = 1 / np.max(gain / load)
    for _ in range(_ITERATIONS):
        yield x, waiting, slope
        move = np.clip(x - pace * slope / load, floor, 1) - x
        for _ in range(_BACKTRACKS):
            waiting, next_slope = relaxed(x + move)
            value = waiting - gain @ (x + move)
            if value < max(values[-5:]) or next_slope @ move <= 0:
                break
            move /= 4
        curvature = move @ (next_slope - slope)
        if curvature <= 0:
            return
        x, slope, pace = x + move, next_slope, (move**2 @ load) / curvature
        values.append(value)


def _largest_b(problem: Problem) -> float:
    """Printing pays only if A B <= gain · x, which caps B."""
    return float(np.max(problem.gain / problem.queue.residual))
