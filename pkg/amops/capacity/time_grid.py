"""The best plan that orders only on given dates: a mixed-integer program, beyond the paper."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from amops.capacity.center import DataCenter, check_end, required_purchases
from amops.capacity.orders import Order, Plan
from amops.capacity.scenarios import replay
from amops.core.validation import check_number


def grid_plan(center: DataCenter, months: float, dates: int, *, time_limit: float = 60) -> Plan:
    """Return the cheapest plan that orders only on ``dates`` equally spaced dates, from time 0.

    Either cluster or both may be bought on any date, and capacity must be level only at the end.
    HiGHS proves optimality, in a time that grows steeply with ``dates``. If it needs more than
    ``time_limit`` seconds, ``TimeoutError`` is raised.
    """
    check_end(center, "months", months, above=0)
    check_number("dates", dates, at_least=1, whole=True)
    check_number("time_limit", time_limit, above=0)
    n, totals = int(dates), np.array(required_purchases(center, 0, months))
    times = np.linspace(0, months, n + 1)

    # Five blocks of n variables: the share of each cluster's total that is bought on each date,
    # whether each cluster is ordered then, and whether both are.
    weights = totals * [center.idle_cost(cluster) for cluster in center.clusters]
    holding = np.outer(weights, months - times[:-1]).ravel() / center.order_cost
    objective = np.r_[holding, np.ones(2 * n), np.full(n, center.joint_order_factor - 2)]
    demand = center.demand_scale * np.expm1(np.outer(center.growth_rates, times[1:]))
    supply = np.kron(np.transpose(center.clusters) * totals, np.tri(n)) / demand.reshape(-1, 1)
    shares, ordered, both = np.split(np.eye(5 * n), [2 * n, 4 * n])
    constraints = [
        LinearConstraint(supply @ shares, lb=1),
        LinearConstraint(np.kron(np.eye(2), np.ones(n)) @ shares, totals > 0, totals > 0),
        LinearConstraint(shares - ordered, ub=0),
        LinearConstraint(np.vstack([both, both]) - ordered, ub=0),
    ]
    solved = milp(
        objective,
        constraints=constraints,
        integrality=ordered.sum(axis=0),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 1e-9, "time_limit": time_limit},
    )
    if solved.status == 1:
        raise TimeoutError(f"no optimum was proved in {time_limit:g} s: use fewer than {n} dates")
    if solved.success:
        # With the dates fixed, a linear program removes what the integer tolerance let through.
        used = np.round(ordered @ solved.x)
        solved = milp(
            objective, constraints=constraints, bounds=Bounds(0, np.r_[used, used, [1] * n])
        )
    if not solved.success or (supply @ shares @ solved.x).min() < 1 - 1e-9:
        raise ValueError(f"demand over {months:g} months spans too wide a range to solve reliably")
    bought = np.where(solved.x > 1e-14, solved.x, 0)[: 2 * n].reshape(2, n).T * totals
    orders = tuple(
        Order(time=time, quantities=tuple(units))
        for time, units in zip(times[:-1], bought, strict=True)
        if units.any()
    )
    return Plan(cost=replay(orders, center, months, (0, 0)).cost, orders=orders)
