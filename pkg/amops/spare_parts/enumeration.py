"""Trying every partition: the yardstick for the other solvers."""

from collections.abc import Sequence

import numpy as np

from amops.spare_parts.part import ONE_PRINTER, Part, Printing
from amops.spare_parts.partition import Partition, Problem

MOST_PARTS = 18


def enumerated_partition(parts: Sequence[Part], printing: Printing = ONE_PRINTER) -> Partition:
    """Return the cheapest of all partitions of up to 18 printable parts."""
    problem = Problem.of(parts, printing)
    masks = every_mask(problem.queue.index.size)
    return problem.partition(masks[np.argmin(problem.cost(masks))])


def all_partitions(parts: Sequence[Part], printing: Printing = ONE_PRINTER) -> list[Partition]:
    """Return every partition of up to 18 printable parts, cheapest first."""
    problem = Problem.of(parts, printing)
    partitions = map(problem.partition, every_mask(problem.queue.index.size))
    return sorted(partitions, key=lambda partition: partition.cost)


def every_mask(count: int) -> np.ndarray:
    """Return all subsets of ``count`` parts, one to a row."""
    if count > MOST_PARTS:
        raise ValueError(
            f"enumeration takes at most {MOST_PARTS} printable parts, got {count}; "
            "use optimal_partition"
        )
    return (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
