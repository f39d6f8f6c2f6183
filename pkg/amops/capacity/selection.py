"""Choosing two types of cluster from a catalog (section 3.3.2)."""

import itertools
import math
from dataclasses import dataclass, replace

from amops.capacity.center import DataCenter, Pair, check_end, purchases
from amops.capacity.cycle import cheapest
from amops.capacity.orders import Order, Plan
from amops.capacity.policies import Span
from amops.core.validation import check_choice

#: The indices of two candidates, and which of the two leads (None: try both).
Trial = tuple[int, int, int | None]


@dataclass(frozen=True, kw_only=True)
class Selection(Plan):
    """The chosen pair and its plan. Each order has a quantity for every candidate."""

    #: The two clusters, in the catalog's order.
    clusters: tuple[Pair, Pair]
    #: l, the leading cluster's index among the candidates.
    lead: int


def select_clusters(center: DataCenter, months: float, method: str = "exact") -> Selection:
    """Choose two of ``center.clusters`` for one m-EI-Sequential cycle of ``months`` months.

    "exact" tries every pair, with either cluster leading. "heuristic" is Definition 3.1: it
    splits the candidates at the opening ratio of demand growth, lets the nearest on one side lead
    and the farthest on the other follow, and keeps the cheaper of the two ways to do so.
    """
    check_end(center, "months", months, above=0)
    check_choice("method", method, ("exact", "heuristic"))
    everything = range(len(center.clusters))
    trials: list[Trial] = (
        [(j, k, None) for j, k in itertools.combinations(everything, 2)]
        if method == "exact"
        else _shortlist(center)
    )
    options = []
    for j, k, lead in trials:
        pair = center.clusters[j], center.clusters[k]
        totals = purchases(center, pair, 0, months)
        if totals and (
            choice := cheapest(Span(center, pair, 0, months, totals), "equal_interval", lead)
        ):
            options.append((choice, (j, k)))
    if not options:
        raise ValueError(
            f"no feasible plan: no pair of clusters that the {method} method tries can meet "
            f"{months:g} months of demand in one cycle"
        )
    choice, indices = min(options, key=lambda option: option[0].cost)
    cycle = choice.cycle()

    def widen(order: Order) -> Order:
        bought = dict(zip(indices, order.quantities, strict=True))
        return replace(order, quantities=tuple(bought.get(j, 0.0) for j in everything))

    return Selection(
        cost=cycle.cost,
        orders=tuple(map(widen, cycle.orders)),
        clusters=(center.clusters[min(indices)], center.clusters[max(indices)]),
        lead=indices[cycle.lead == 1],
    )


def _shortlist(center: DataCenter) -> list[Trial]:
    """Return Definition 3.1's two trials. A cluster that matches demand joins both groups."""
    ratios = [first / second if second else math.inf for first, second in center.clusters]
    opening = center.growth_rates[0] / center.growth_rates[1]
    ranked = sorted(range(len(ratios)), key=ratios.__getitem__)
    matching = [math.isclose(ratio, opening) for ratio in ratios]
    above = [j for j in ranked if ratios[j] > opening or matching[j]]
    below = [j for j in ranked if ratios[j] < opening or matching[j]]
    return [(above[0], below[0], 0), (below[-1], above[-1], 0)] if above and below else []
