"""The best partition, with a lower bound that proves it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from amops.spare_parts.heuristic import narrow
from amops.spare_parts.part import ONE_PRINTER, Part, Printing
from amops.spare_parts.partition import Partition, Problem


@dataclass(frozen=True)
class CertifiedPartition(Partition):
    """A partition, and a cost that no partition can beat."""

    lower_bound: float


def optimal_partition(
    parts: Sequence[Part], printing: Printing = ONE_PRINTER
) -> CertifiedPartition:
    """Return the cheapest partition, branching on the parts that the recursion leaves open."""
    problem = Problem.of(parts, printing)
    best = np.zeros(problem.gain.size, bool)
    nodes = [(best, ~best)]
    while nodes:
        surely, possibly, _ = narrow(problem, *nodes.pop())
        best = min(best, surely, key=problem.cost)
        if (undecided := possibly & ~surely).any():
            part = np.arange(best.size) == undecided.argmax()
            nodes += [(surely, possibly & ~part), (surely | part, possibly)]
    found = problem.partition(best)
    return CertifiedPartition(found.printed, found.cost, found.utilization, found.cost)
