"""Polishing many starts at once, with an evolution strategy that learns the shape of a ridge.

Profit has sharp ridges, where demand equals capacity or two periods' buyers just meet. They run
across the axes, so moving one price at a time stalls on them. Matrix adaptation (MA-ES) turns
its cloud of trial points to lie along them. It uses only the ranking of the trials.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

#: Scores points of the unit cube, one a row, each under the setup in the same row.
Score = Callable[[np.ndarray, np.ndarray], np.ndarray]


class Entries(NamedTuple):
    """Candidate plans, one a row."""

    setups: np.ndarray
    points: np.ndarray
    scores: np.ndarray

    def best(self, count: int) -> "Entries":
        """Return the highest scores first; the earlier entry wins a tie."""
        order = np.argsort(-self.scores, kind="stable")[:count]
        return Entries(*(column[order] for column in self))


def join(*groups: Entries) -> Entries:
    """Return the entries of several groups as one."""
    return Entries(*(np.concatenate(column) for column in zip(*groups, strict=True)))


def race(
    score: Score,
    field: Entries,
    spread: float | np.ndarray,
    heats: Sequence[tuple[int, int]],
    rng: np.random.Generator,
) -> Entries:
    """Improve the entries, and return the best point that each finalist has seen.

    A heat ``(runners, generations)`` keeps that many of the best and evolves them further.
    ``spread`` is the first standard deviation of the trials, for all entries or for each.
    """
    setups, leaders, records = (column.copy() for column in field)
    size = leaders.shape[1]
    brood = 6 + 3 * size // 2
    weights = np.log(brood / 2 + 0.5) - np.log(np.arange(1, brood // 2 + 1))
    weights /= weights.sum()
    mass = 1 / (weights @ weights)
    path_rate = (mass + 2) / (size + mass + 5)
    one_rate = 2 / ((size + 1.3) ** 2 + mass)
    many_rate = min(1 - one_rate, 4 * (mass - 1.75 + 1 / mass) / ((size + 2) ** 2 + mass))
    usual_length = np.sqrt(size) * (1 - 1 / (4 * size) + 1 / (21 * size**2))
    identity = np.eye(size)
    means, paths, form = leaders.copy(), np.zeros_like(leaders), records.copy()
    shapes = np.broadcast_to(spread, records.shape)[:, None, None] * identity
    for runners, generations in heats:
        keep = np.argsort(-form, kind="stable")[:runners]
        setups, leaders, records, means, paths, shapes = (
            array[keep] for array in (setups, leaders, records, means, paths, shapes)
        )
        rows, repeated = np.arange(len(keep)), np.repeat(setups, brood, axis=0)
        for _ in range(generations):
            if np.abs(shapes).max() < 1e-7:
                break
            noise = rng.standard_normal((len(keep), brood, size))
            trials = means[:, None] + noise @ shapes
            inside = np.clip(trials, 0, 1)
            scores = score(repeated, inside.reshape(-1, size)).reshape(-1, brood)
            top = scores.argmax(axis=1)
            better = scores[rows, top] > records
            leaders[better], records[better] = inside[rows, top][better], scores[rows, top][better]
            strayed = np.abs(trials - inside).sum(axis=2)
            order = np.argsort(0.01 * strayed - scores, axis=1, kind="stable")
            chosen = noise[rows[:, None], order[:, : len(weights)]]
            step = weights @ chosen
            means += (step[:, None] @ shapes)[:, 0]
            paths = (1 - path_rate) * paths + np.sqrt(mass * path_rate * (2 - path_rate)) * step
            turn = one_rate * (paths[:, :, None] * paths[:, None] - identity)
            turn += many_rate * (chosen.transpose(0, 2, 1) * weights @ chosen - identity)
            growth = np.exp(path_rate / 1.5 * (np.linalg.norm(paths, axis=1) / usual_length - 1))
            shapes = (shapes + turn @ shapes / 2) * growth[:, None, None]
            shapes /= np.maximum(np.abs(shapes).max(axis=(1, 2), keepdims=True), 1)
        form = records
    return Entries(setups, leaders, records).best(len(records))
