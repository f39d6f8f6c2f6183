"""The Poisson distribution at whole numbers of either sign, for scalars and arrays alike."""

from typing import Any

import numpy as np
from scipy import special


def distribution(level: Any, mean: Any) -> tuple[Any, Any, Any]:
    """Return P(D = level), P(D <= level) and P(D > level), each accurate in its own tail."""
    inside, y = level >= 0, np.maximum(level, 0)
    mass = np.exp(special.xlogy(y, mean) - mean - special.gammaln(y + 1))
    above = special.pdtrc(y, mean) * inside + (level < 0)
    return mass * inside, special.pdtr(y, mean) * inside, above


def losses(level: Any, mean: Any) -> tuple[Any, Any]:
    """Return the expected leftover E(level - D)+ and the expected shortage E(D - level)+.

    >>> [round(float(loss), 4) for loss in losses(1, 1.0)]
    [0.3679, 0.3679]
    """
    mass, below, above = distribution(level, mean)
    return (level - mean) * below + mean * mass, (mean - level) * above + mean * mass


def summed_losses(level: Any, mean: Any) -> tuple[Any, Any]:
    """Return the leftover summed over levels up to ``level``, and the shortage over those above."""
    mass, below, above = distribution(level, mean)
    # Two forms of E[(D - y)(D - y - 1)]; each avoids cancellation on its own side of zero.
    moment = np.where(
        level < 0, mean * (mean - 2 * level) + level * (level + 1), (mean - level) ** 2 + level
    )
    edge = mean * (mean - level) * mass
    return (moment * below - edge) / 2, (moment * above + edge) / 2
