"""The best plan for one cycle, which starts and ends with no idle capacity (section 3.2)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from amops.capacity import policies
from amops.capacity.center import DataCenter, Pair, check_end, required_purchases, two_clusters
from amops.capacity.orders import Plan
from amops.capacity.policies import LARGEST_M, Policy, Span
from amops.core.validation import check_choice, check_number

_SEQUENTIAL: dict[str, Callable[[Span, int], Policy]] = {
    "equal_interval": policies.EqualInterval,
    "equal_batch": policies.EqualBatch,
    "all_equal": policies.AllEqual,
}
_JOINT: dict[str, Callable[[Span], Policy]] = {
    "simultaneous": policies.Simultaneous,
    "simultaneous_batch": policies.SimultaneousBatch,
}
#: The paper's m-EI-, EB- and EI-Sequential policies, then its EI- and EB-Simultaneous ones.
POLICIES = (*_SEQUENTIAL, *_JOINT)


@dataclass(frozen=True, kw_only=True)
class Cycle(Plan):
    """A plan for one cycle."""

    #: T_n, when the cycle starts.
    start: float
    #: T_{n+1}, when it ends.
    end: float
    #: l, the index of the leading cluster. None under a simultaneous policy.
    lead: int | None
    #: m, the number of orders before the last.
    m: int


class Choice(NamedTuple):
    """A costed cycle whose orders have not been written out."""

    cost: float
    policy: Policy
    m: int

    def cycle(self) -> Cycle:
        """Write out the orders."""
        return Cycle(
            cost=self.cost,
            orders=tuple(self.policy.orders(self.m)),
            start=float(self.policy.span.start),
            end=float(self.policy.span.end),
            lead=self.policy.lead,
            m=self.m,
        )


def cheapest(
    span: Span, policy: str, lead: int | None = None, m: int | None = None
) -> Choice | None:
    """Return the cheapest feasible choice of whichever of ``lead`` and ``m`` are None."""
    if policy in _JOINT:
        families = [_JOINT[policy](span)]
    else:
        families = [_SEQUENTIAL[policy](span, j) for j in (0, 1) if lead in (None, j)]
    best = None
    for family in families:
        count = family.best_m() if m is None else m
        cost = family.cost(count)
        if cost < (best.cost if best else math.inf):
            best = Choice(cost, family, count)
    return best


def plan_cycle(
    center: DataCenter,
    start: float,
    end: float,
    policy: str,
    lead: int | None = None,
    m: int | None = None,
) -> Cycle:
    """Return the cheapest plan for one cycle under one of the `POLICIES` (section 3.2).

    ``lead`` is the index of the leading cluster, and ``m`` the number of orders before the last.
    Each is chosen if it is None. A plan that would run short or need a negative quantity is
    never returned: if there is no other, ``ValueError`` is raised.
    """
    _check(center, start, end, policy, lead)
    if m is not None:
        fewest = 0 if policy in _JOINT else 1
        check_number("m", m, at_least=fewest, at_most=LARGEST_M, whole=True)
        m = int(m)
    span = Span(center, two_clusters(center), start, end, required_purchases(center, start, end))
    best = cheapest(span, policy, lead, m)
    if best is None:
        fault = "needs a negative quantity" if policy in _JOINT else "runs short"
        uneven = " or has a last interval unlike the others" if policy == "all_equal" else ""
        raise ValueError(
            f"no feasible plan: from {start:g} to {end:g}, the {policy!r} policy with "
            f"lead={lead} and m={m} {fault}{uneven}"
        )
    return best.cycle()


def approximate_m(center: DataCenter, start: float, end: float, lead: int | None = None) -> float:
    """Return the best real m if demand kept growing at its rate at ``start``.

    With a ``lead`` this is Proposition 3.3, for the sequential policies. With None it is
    Proposition 3.5, for the simultaneous ones. The result may be below the smallest allowed m.
    """
    _check(center, start, end, "equal_interval", lead)
    first, second = (center.growth_rates[i] * center.level(i, start) for i in (0, 1))
    slopes: Pair = first, second
    if lead is None:
        joint_cost = center.joint_order_factor * center.order_cost
        return (end - start) * math.sqrt(center.idle_cost(slopes) / (2 * joint_cost)) - 1
    pair = two_clusters(center)
    leader, follower = pair if lead == 0 else pair[::-1]
    alpha = leader[0] * follower[1] - leader[1] * follower[0]
    scarce = int(alpha > 0)
    units = (end - start) * (slopes[0] * follower[1] - slopes[1] * follower[0]) / alpha
    weight = center.idle_cost(leader) * leader[scarce] / slopes[scarce]
    return units * math.sqrt(weight / (2 * center.order_cost))


def check_policy(policy: str, lead: int | None) -> None:
    """Raise ``ValueError`` unless the policy exists and can have this leading cluster."""
    check_choice("policy", policy, POLICIES)
    check_choice("lead", lead, (None, 0, 1))
    if policy in _JOINT and lead is not None:
        raise ValueError(f"lead must be None under the {policy!r} policy, got {lead}")


def _check(center: DataCenter, start: float, end: float, policy: str, lead: int | None) -> None:
    check_number("start", start, at_least=0)
    check_end(center, "end", end, above=start)
    check_policy(policy, lead)
