"""The best partition, by branch and bound, with a lower bound that proves it."""

import heapq
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from amops.core.validation import check_number
from amops.spare_parts.enumeration import every_mask
from amops.spare_parts.heuristic import greedy, narrow
from amops.spare_parts.lumps import Lumps
from amops.spare_parts.part import ONE_PRINTER, Part, Printing
from amops.spare_parts.partition import Partition, Problem
from amops.spare_parts.relaxation import local_optimum, ratio_range, relax

#: A node's masks are all tried if they have at most this many entries in all.
_CELLS_TO_ENUMERATE = 20_000
#: The paper's recursion is quadratic at worst, so it is kept for nodes with few parts.
_PARTS_TO_SCREEN = 300
#: The most seconds that a stopped search gives to the paper's heuristic.
_HEURISTIC_SECONDS = 20


@dataclass(frozen=True)
class CertifiedPartition(Partition):
    """A partition, and a cost that no partition can beat."""

    lower_bound: float

    @property
    def gap(self) -> float:
        """The distance from the bound to the cost, as a share of the larger of the two."""
        size = max(abs(self.cost), abs(self.lower_bound))
        return (self.cost - self.lower_bound) / size if size else 0.0


def optimal_partition(
    parts: Sequence[Part],
    printing: Printing = ONE_PRINTER,
    *,
    tolerance: float = 1e-9,
    time_limit: float | None = None,
    progress: Callable[[float, float], object] | None = None,
) -> CertifiedPartition:
    """Return the cheapest partition, proved to within the relative ``tolerance``.

    The parts may overload the printer many times over. After ``time_limit`` seconds the search
    stops, with the best partition found and the bound reached. It then tries the paper's heuristic
    too, so that it never does worse; on a very long list that is cut off after 20 more seconds.
    ``progress`` is called with the cost and the bound as the search goes.
    """
    check_number("tolerance", tolerance, at_least=0, below=1)
    if time_limit is not None:
        check_number("time_limit", time_limit, at_least=0)
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    problem = Problem.of(parts, printing)
    search = _Search(problem, tolerance)
    while search.open:
        search.step()
        if progress:
            progress(search.cost, search.lower_bound)
        if time.monotonic() >= deadline:
            break
    if search.lower_bound < search.cost - tolerance * abs(search.cost) and search.open:
        rival = greedy(problem, time.monotonic() + _HEURISTIC_SECONDS)
        search.offer(np.arange(rival.size), problem, rival)
    found = problem.partition(np.isin(np.arange(problem.gain.size), search.best))
    bound = found.cost - (search.cost - search.lower_bound)
    return CertifiedPartition(found.printed, found.cost, found.utilization, bound)


@dataclass(frozen=True, order=True)
class _Node:
    """The partitions that print some of ``possibly``, and have B / A within ``ratios``."""

    bound: float
    #: Positions in the queue. The other arrays have an entry for each.
    possibly: np.ndarray = field(compare=False)
    surely: np.ndarray = field(compare=False)
    #: A fractional mask, from which to start minimizing.
    x: np.ndarray = field(compare=False)
    ratios: tuple[float, float] = field(compare=False)
    #: None if no demand is lumpy.
    lumps: Lumps | None = field(compare=False)

    def fix(self, printed: np.ndarray, stocked: np.ndarray) -> "_Node":
        """Settle the free parts in the two masks."""
        keep = self.surely | ~stocked
        surely = self.surely | printed
        lumps = self.lumps and self.lumps.take(keep)
        return _Node(
            self.bound, self.possibly[keep], surely[keep], self.x[keep], self.ratios, lumps
        )


class _Search:
    """A best-first search. ``best`` holds the queue positions of the cheapest print set found."""

    def __init__(self, problem: Problem, tolerance: float) -> None:
        self.problem, self.tolerance = problem, tolerance
        self.best = np.empty(0, int)
        self.cost = float(problem.cost(np.zeros(problem.gain.size, bool)))
        self.closed = math.inf  # the least bound of the nodes dropped within the tolerance
        self.open: list[_Node] = []
        queue = problem.queue
        # What each part saves with the printer to itself. In company it saves less.
        alone = problem.gain * (1 - queue.load) - queue.weight * (
            queue.residual * queue.load + queue.lump
        )
        if (hopeful := np.flatnonzero((queue.load < 1) & (alone > 0))).size:
            saving = alone[hopeful] / (1 - queue.load[hopeful])
            self.offer(hopeful[[saving.argmax()]], problem.take(hopeful[[saving.argmax()]]), True)
            bound = problem.fixed_cost + problem.stock_cost.sum() - saving.sum()
            root, none = problem.take(hopeful), np.zeros(hopeful.size, bool)
            x = local_optimum(root) if hopeful.size > _PARTS_TO_SCREEN else none * 0.0
            self.offer(hopeful, root, _roundings(x, root.queue.load, none))
            lumps = Lumps.unknown(hopeful.size) if root.queue.lumpy else None
            self.open = [_Node(float(bound), hopeful, none, x, ratio_range(root), lumps)]

    @property
    def lower_bound(self) -> float:
        return min(self.cost, self.closed, self.open[0].bound if self.open else math.inf)

    def offer(self, positions: np.ndarray, problem: Problem, masks: np.ndarray | bool) -> None:
        """Keep the cheapest of some masks over ``positions``, if it beats the best so far."""
        masks = np.atleast_2d(masks)
        costs = problem.cost(masks)
        if costs.min() < self.cost:
            self.cost, self.best = float(costs.min()), positions[masks[costs.argmin()]]

    def step(self) -> None:
        """Replace the most promising node by what is left of it."""
        node = heapq.heappop(self.open)
        if not self._prune(node):
            for child in self._expand(node):
                heapq.heappush(self.open, child)

    def _prune(self, node: _Node) -> bool:
        if pruned := node.bound >= self.cost - self.tolerance * abs(self.cost):
            self.closed = min(self.closed, node.bound)
        return pruned

    def _expand(self, node: _Node) -> list[_Node]:
        problem = self.problem.take(node.possibly)
        if problem.queue.load @ node.surely >= 1:
            return []
        if node.possibly.size <= _PARTS_TO_SCREEN:
            surely, possibly, _ = narrow(problem, node.surely)
            node, problem = node.fix(surely, ~possibly), problem.take(np.flatnonzero(possibly))
        elif node.lumps and node.surely.any():
            # Test (16) drops the many cheap parts, which lumpy bounds are slow to settle.
            worth = node.surely | (problem.gain >= problem.queue.marginal_costs(node.surely))
            node, problem = node.fix(node.surely, ~worth), problem.take(np.flatnonzero(worth))
        free = np.flatnonzero(~node.surely)
        if free.size == 0 or node.possibly.size << free.size <= _CELLS_TO_ENUMERATE:
            masks = np.tile(node.surely, (1 << free.size, 1))
            masks[:, free] = every_mask(free.size)
            self.offer(node.possibly, problem, masks)
            return []

        if node.lumps:
            node = replace(node, lumps=node.lumps.given(problem.queue, node.surely))
            if not node.lumps:
                return []
        tangent = relax(problem, node.surely, node.x, node.ratios, node.lumps, self.cost)
        self.offer(node.possibly, problem, _roundings(tangent.x, problem.queue.load, node.surely))
        improved = tangent.bound - node.bound
        node = replace(node, bound=max(node.bound, tangent.bound), x=tangent.x)
        if self._prune(node):
            return []

        # Going against the tangent's slope in a decided part costs more than the gap.
        gap = self.cost - tangent.bound
        decided = ~node.surely & (np.abs(tangent.slope) >= gap)
        lump_error, narrowed = 0.0, False
        if node.lumps:
            lump_error = node.lumps.errors(problem.queue, node.x).sum()
            lumps = node.lumps.within(problem.queue, node.surely, tangent.slope, gap)
            narrowed = lump_error - lumps.errors(problem.queue, node.x).sum() > gap / 8
            node = replace(node, lumps=lumps)
        fixed = node.fix(decided & (tangent.slope < 0), decided & (tangent.slope > 0))
        if narrowed:
            return [fixed]
        if decided.sum() > free.size / 2 or (tangent.unconverged > gap / 2 and improved > gap / 20):
            return [fixed]
        if fixed.lumps and lump_error > max(tangent.range_error, gap / 4):
            queue = self.problem.queue.take(fixed.possibly)
            return [replace(fixed, lumps=half) for half in fixed.lumps.split(queue, fixed.x)]
        if tangent.range_error > gap / 4:
            low, high = node.ratios
            middle = math.sqrt(low * high)
            return [replace(fixed, ratios=half) for half in ((low, middle), (middle, high))]
        return _branch(fixed, self.problem.take(fixed.possibly))


def _roundings(x: np.ndarray, load: np.ndarray, surely: np.ndarray) -> np.ndarray:
    """Round down, to the nearest, and so that the running load stays near the fractional one."""
    carried = x > 1 - 1e-9
    debt = 0.0
    for k in np.flatnonzero((x > 1e-9) & ~carried).tolist():
        debt += x[k] * load[k]
        if debt > load[k] / 2:
            carried[k], debt = True, debt - load[k]
    return np.array([x > 1 - 1e-9, x > 0.5, carried]) | surely


def _branch(node: _Node, problem: Problem) -> list[_Node]:
    """Split on the heaviest fractional part, carrying along those that are better or worse.

    A part is better than another if it gains no less and burdens the printer no more. Some optimal
    partition prints the better one first. Among twins, the earlier counts as better.
    """
    queue, free = problem.queue, ~node.surely
    shares = np.array([queue.load, queue.lump])
    burdens = np.array([*shares, *(queue.weight * shares), queue.residual, -problem.gain])
    doubt = (node.x * (1 - node.x) + 1e-9) * queue.weight * queue.load**2
    chosen = np.where(free, doubt, -1).argmax()
    twins = np.flatnonzero(free & (burdens[:-1] == burdens[:-1, [chosen]]).all(axis=0))
    twins = twins[np.argsort(burdens[-1, twins], kind="stable")]
    chosen = twins[min(int(node.x[twins].sum()), twins.size - 1)]
    better = (burdens <= burdens[:, [chosen]]).all(axis=0)
    worse = (burdens >= burdens[:, [chosen]]).all(axis=0)
    order, none = np.arange(free.size), np.zeros(free.size, bool)
    return [
        node.fix(better & (~worse | (order <= chosen)), none),
        node.fix(none, worse & (~better | (order >= chosen))),
    ]
