"""Dividing a horizon into cycles (section 3.3.1)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from amops.capacity.center import DataCenter, check_end, purchases, required_purchases, two_clusters
from amops.capacity.cycle import Choice, Cycle, cheapest, check_policy
from amops.capacity.orders import Plan
from amops.capacity.policies import Span
from amops.core.validation import check_choice, check_number

#: Gives the best cycle between two dates, by their indices; None if there is none.
Cycles = Callable[[int, int], Choice | None]


@dataclass(frozen=True, kw_only=True)
class Horizon(Plan):
    """A plan of one or more cycles."""

    #: In order of time.
    cycles: tuple[Cycle, ...]


def plan_horizon(
    center: DataCenter,
    months: int,
    method: str = "dp",
    *,
    policy: str = "equal_interval",
    lead: int | None = None,
    dates_per_month: int = 1,
) -> Horizon:
    """Divide the first ``months`` months into cycles, each with its best m and leading cluster.

    "dp" finds the cheapest division, by the recursion (3.20). "forward" is the FL-heuristic: it
    ends each cycle where that cycle's cost per month is lowest, and raises ``ValueError`` if this
    leads to a date from which no cycle is feasible. Cycles end on whole months, or on
    ``dates_per_month`` equally spaced dates in each. A ``lead`` fixes the leader of every cycle.
    """
    check_end(center, "months", months, at_least=1, whole=True)
    check_choice("method", method, ("dp", "forward"))
    check_policy(policy, lead)
    check_number("dates_per_month", dates_per_month, at_least=1, whole=True)
    required_purchases(center, 0, months)
    pair = two_clusters(center)

    def between(first: int, last: int) -> Choice | None:
        start, end = first / dates_per_month, last / dates_per_month
        totals = purchases(center, pair, start, end)
        return cheapest(Span(center, pair, start, end, totals), policy, lead) if totals else None

    divide = _dynamic_program if method == "dp" else _forward
    cycles = tuple(choice.cycle() for choice in divide(between, int(months * dates_per_month)))
    return Horizon(
        cost=math.fsum(cycle.cost for cycle in cycles),
        orders=tuple(order for cycle in cycles for order in cycle.orders),
        cycles=cycles,
    )


def _dynamic_program(between: Cycles, final: int) -> list[Choice]:
    onward: dict[int, tuple[float, list[Choice]]] = {final: (0.0, [])}
    for first in reversed(range(final)):
        options = [
            (choice.cost + cost, [choice, *rest])
            for last, (cost, rest) in onward.items()
            if (choice := between(first, last))
        ]
        if options:
            onward[first] = min(options, key=lambda option: option[0])
    if 0 not in onward:
        raise ValueError("no feasible plan: every division of the horizon has an infeasible cycle")
    return onward[0][1]


def _forward(between: Cycles, final: int) -> list[Choice]:
    chosen: list[Choice] = []
    first = 0
    while first < final:
        options = [
            (choice.cost / (last - first), last, choice)
            for last in range(first + 1, final + 1)
            if (choice := between(first, last))
        ]
        if not options:
            reached = chosen[-1].policy.span.end if chosen else 0
            raise ValueError(
                f"no feasible plan: the forward heuristic reaches month {reached:g}, from which "
                "no cycle is feasible; try method='dp'"
            )
        _, first, choice = min(options, key=lambda option: option[0])
        chosen.append(choice)
    return chosen
