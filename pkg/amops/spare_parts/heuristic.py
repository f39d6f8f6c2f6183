"""The paper's methods: the recursion (6.1), the no-queue rule (6.2) and the greedy (6.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from amops.core.result import Displayed
from amops.spare_parts.part import ONE_PRINTER, Part, Printing
from amops.spare_parts.partition import Partition, Problem


@dataclass(frozen=True)
class Screening(Displayed):
    """What the recursion settles. Some optimal partition agrees with it."""

    printed: tuple[int, ...]
    stocked: tuple[int, ...]
    undecided: tuple[int, ...]
    #: How many times it tested inequality (16) or (17).
    tests: int


def screen(parts: Sequence[Part], printing: Printing = ONE_PRINTER) -> Screening:
    """Settle as many parts as Proposition 9 can, by the recursion of section 6.1."""
    problem = Problem.of(parts, printing)
    surely, possibly, tests = narrow(problem)
    stocked = sorted(set(range(len(parts))) - set(problem.indices(possibly)))
    undecided = problem.indices(possibly & ~surely)
    return Screening(problem.indices(surely), tuple(stocked), undecided, tests)


def heuristic_partition(parts: Sequence[Part], printing: Printing = ONE_PRINTER) -> Partition:
    """Run the recursion, then add the undecided part that saves most for as long as one saves."""
    problem = Problem.of(parts, printing)
    x, possibly, _ = narrow(problem)
    while (candidates := possibly & ~x).any():
        saving = np.where(candidates, problem.gain - problem.queue.marginal_costs(x), 0)
        if saving.max() <= 0:
            break
        x[saving.argmax()] = True
    return problem.partition(x)


def no_queue_partition(parts: Sequence[Part], printing: Printing = ONE_PRINTER) -> Partition:
    """Print each part that would gain at an idle printer (rule 19), and report the true cost."""
    problem = Problem.of(parts, printing)
    return problem.partition(problem.gain > 0)


def narrow(
    problem: Problem, surely: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, int]:
    """Return masks of the parts surely and possibly printed; also count the tests made."""
    gain, marginal_costs, tests = problem.gain, problem.queue.marginal_costs, 0
    surely = np.zeros(gain.size, bool) if surely is None else surely
    possibly = np.ones(gain.size, bool)
    while (undecided := possibly & ~surely).any():
        possibly = surely | (undecided & (gain > marginal_costs(surely)))  # (16)
        remaining = possibly & ~surely
        tests += int(undecided.sum() + remaining.sum())
        if not remaining.any():
            break
        settled = remaining & (gain >= marginal_costs(possibly))  # (17)
        if not settled.any():
            break
        surely = surely | settled
    return surely, possibly, tests
