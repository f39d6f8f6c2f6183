import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq, linprog

from amops.capacity import (
    POLICIES,
    DataCenter,
    Order,
    approximate_m,
    excess_capacity,
    free_plan,
    grid_plan,
    plan_cycle,
    plan_horizon,
    replay,
    select_clusters,
)
from amops.capacity.paper import instance, selection_study, study

BASE = instance(0.025, 1, 5000, 6, 0.4)
RICH = st.tuples(st.floats(20, 60), st.floats(2, 20) | st.just(0))
POOR = st.tuples(st.floats(2, 20) | st.just(0), st.floats(20, 60))
CENTERS = st.builds(
    DataCenter,
    demand_scale=st.floats(1e4, 1e5),
    growth_rates=st.tuples(st.floats(0.02, 0.08), st.floats(0.02, 0.08)),
    holding_costs=st.tuples(st.floats(0.1, 2), st.floats(0, 2)),
    order_cost=st.floats(3000, 20_000),
    clusters=st.tuples(RICH, POOR) | st.tuples(POOR, RICH),
    joint_order_factor=st.floats(1, 2) | st.just(2),
)
FREE_M = [policy for policy in POLICIES if policy != "all_equal"]


def demand(center, start, time):
    rates = np.array(center.growth_rates)
    return center.demand_scale * (np.exp(rates * time) - np.exp(rates * start))


def audit(plan, center, start, end):
    """Check that a plan is never short, ends level, and costs what quadrature says."""
    times = [order.time for order in plan.orders] + [end]
    assert times[0] == start and times == sorted(times)
    supply, cost, slack = np.zeros(2), 0.0, 1e-8 * demand(center, start, end)
    for order, until in zip(plan.orders, times[1:], strict=True):
        supply = supply + np.dot(order.quantities, center.clusters)
        assert np.all(supply >= demand(center, start, until) - slack)
        joint = np.count_nonzero(order.quantities) > 1
        cost += center.order_cost * (center.joint_order_factor if joint else 1)
        cost += quad(
            lambda t, s=supply: (s - demand(center, start, t)) @ center.holding_costs,
            order.time,
            until,
        )[0]
    assert supply == pytest.approx(demand(center, start, end))
    assert plan.cost == pytest.approx(cost, rel=1e-9)


def attempt(solver, *arguments):
    """Return the plan or None. A test must ``assume`` a plan, so that it fails if none comes."""
    try:
        return solver(*arguments)
    except ValueError as error:
        assert "no feasible plan" in str(error)
        return None


def cost_of(plan):
    return plan.cost if plan else math.inf


@pytest.mark.parametrize("policy", FREE_M)
@given(CENTERS, st.floats(0, 10), st.floats(0.5, 12), st.integers(1, 8) | st.none())
def test_each_closed_form_agrees_with_quadrature(policy, center, start, length, m):
    leads = [None] if "simultaneous" in policy else [0, 1]
    plans = [attempt(plan_cycle, center, start, start + length, policy, lead, m) for lead in leads]
    assume(any(plans))
    for plan in filter(None, plans):
        audit(plan, center, start, start + length)


@pytest.mark.parametrize("policy", FREE_M)
@settings(max_examples=30)
@given(CENTERS, st.floats(1, 12))
def test_the_search_for_m_agrees_with_enumeration(policy, center, end):
    counts = range(0 if "simultaneous" in policy else 1, 45)
    costs = [cost_of(attempt(plan_cycle, center, 0, end, policy, None, m)) for m in counts]
    assert cost_of(attempt(plan_cycle, center, 0, end, policy)) == pytest.approx(min(costs))
    assume(min(costs) < math.inf)


@given(CENTERS, st.floats(1, 30), st.integers(1, 8))
def test_a_plan_is_refused_only_if_it_is_infeasible(center, end, m):
    a = np.transpose(sorted(center.clusters, reverse=True))
    center = replace(center, clusters=a.T)
    totals = np.linalg.solve(a, demand(center, 0, end))
    feasible = totals.min() >= -1e-9 and a[1, 0] * totals[0] > 1e-9
    if feasible:
        last = brentq(lambda t: demand(center, 0, t)[1] - a[1, 0] * totals[0], 0, end + 1)
        needs = np.array([demand(center, 0, t) for t in np.linspace(0, last, m + 1)[1:]])
        feasible = np.all(needs[:, 1] * a[0, 0] / a[1, 0] >= needs[:, 0] * (1 - 1e-9))
    assert bool(attempt(plan_cycle, center, 0, end, "equal_interval", 0, m)) == feasible


def test_positive_quantities_do_not_make_a_short_plan_feasible():
    center = replace(BASE, growth_rates=(0.03, 0.06), clusters=((50, 125), (10, 100)))
    with pytest.raises(ValueError, match="runs short"):
        plan_cycle(center, 0, 24, "equal_interval", lead=0, m=6)
    audit(plan_cycle(center, 0, 24, "equal_interval", lead=0), center, 0, 24)


def test_each_policy_keeps_equal_what_it_names():
    def spread(policy, lead=None):
        orders = plan_cycle(BASE, 0, 24, policy, lead, 4).orders[:-1]
        return np.ptp(np.diff([o.time for o in orders])), np.ptp([o.quantities[0] for o in orders])

    for intervals, batches in (spread("equal_interval", 0), spread("simultaneous")):
        assert intervals < 1e-9 < batches
    for intervals, batches in (spread("equal_batch", 0), spread("simultaneous_batch")):
        assert batches < 1e-9 < intervals


def test_all_intervals_are_equal_only_at_special_lengths():
    def last_order(end):
        return plan_cycle(BASE, 0, end, "equal_interval", 0).orders[-1].time

    end = brentq(lambda end: last_order(end) - end / 2, 6, 30)
    plan = plan_cycle(BASE, 0, end, "all_equal", 0)
    assert [order.time for order in plan.orders] == pytest.approx([0, end / 2])
    audit(plan, BASE, 0, end)
    with pytest.raises(ValueError, match="last interval"):
        plan_cycle(BASE, 0, 6, "all_equal")


def test_a_cluster_that_matches_demand_is_bought_alone():
    center = replace(BASE, growth_rates=(0.05, 0.05), clusters=((3, 3), (1, 5)))
    plans = [plan_cycle(center, 0, 6, policy) for policy in POLICIES]
    plans += [free_plan(center, 6), grid_plan(center, 6, 6), plan_horizon(center, 6)]
    for plan in [*plans, select_clusters(center, 6, "heuristic")]:
        audit(plan, center, 0, 6)
        assert all(order.quantities[1] == 0 for order in plan.orders)


@pytest.mark.parametrize("lead", [0, 1, None])
def test_the_square_root_rule_is_exact_for_nearly_linear_demand(lead):
    center = replace(BASE, demand_scale=1e13, growth_rates=(5e-10, 2.5e-10), order_cost=0.01)
    plan = plan_cycle(center, 0, 6, "simultaneous" if lead is None else "equal_interval", lead)
    assert plan.m > 500
    assert abs(plan.m - approximate_m(center, 0, 6, lead)) < 1
    assert plan.cost == pytest.approx(replay(plan.orders, center, 6, (1, 1)).cost)


@settings(max_examples=25)
@given(CENTERS)
def test_the_dynamic_program_agrees_with_every_division(center):
    cost = {
        dates: cost_of(attempt(plan_cycle, center, *dates, "equal_interval"))
        for dates in itertools.combinations(range(7), 2)
    }
    best = min(
        sum(cost[dates] for dates in itertools.pairwise((0, *cuts, 6)))
        for count in range(6)
        for cuts in itertools.combinations(range(1, 6), count)
    )
    plan = attempt(plan_horizon, center, 6)
    assert cost_of(plan) == pytest.approx(best)
    assume(plan)
    if forward := attempt(plan_horizon, center, 6, "forward"):
        audit(plan, center, 0, 6)
        audit(forward, center, 0, 6)
        assert forward.cycles[0].end == min(range(1, 7), key=lambda end: cost[0, end] / end)


def test_the_forward_heuristic_reports_a_dead_end():
    center = instance(0.0125, 2, 7500, 6, 0.4)
    with pytest.raises(ValueError, match="month 11"):
        plan_horizon(center, 12, "forward")
    audit(plan_horizon(center, 12, dates_per_month=2), center, 0, 12)


@settings(max_examples=25)
@given(CENTERS, st.lists(RICH | POOR, max_size=3))
def test_selection_agrees_with_planning_each_pair(center, more):
    center = replace(center, clusters=(*center.clusters, *more))
    pairs = [p for p in itertools.combinations(center.clusters, 2) if abs(np.linalg.det(p)) > 1e-6]
    best = min(
        cost_of(attempt(plan_cycle, replace(center, clusters=pair), 0, 6, "equal_interval"))
        for pair in pairs
    )
    assert cost_of(attempt(select_clusters, center, 6)) == pytest.approx(best)
    assume(best < math.inf)
    for method in ("exact", "heuristic"):
        if chosen := attempt(select_clusters, center, 6, method):
            audit(chosen, center, 0, 6)
            assert chosen.orders[0].quantities[chosen.lead] > 0


def test_the_heuristic_leads_with_the_nearest_and_follows_with_the_farthest():
    for key, ratios in {(1 / 4, 1, 5000): [6, 0.1], (7 / 8, 1, 5000): [15, 0.8]}.items():
        chosen = select_clusters(selection_study()[key], 6, "heuristic")
        assert [first / second for first, second in chosen.clusters] == pytest.approx(ratios)


@pytest.mark.parametrize("rates", [(0.04, 0.02), (0.052, 0.03), (0.06, 0.026), (0.07, 0.01)])
def test_replay_agrees_with_small_time_steps(rates):
    orders, actual = plan_horizon(BASE, 6).orders, replace(BASE, growth_rates=rates)
    stock, lost, holding = np.zeros(2), np.zeros(2), 0.0
    for order, until in zip(orders, [o.time for o in orders[1:]] + [6], strict=True):
        stock += np.dot(order.quantities, BASE.clusters)
        for now, then in itertools.pairwise(np.linspace(order.time, until, 1001)):
            new = demand(actual, now, then)
            served = new * min(1, *(stock / new))
            holding += (stock - served / 2).sum() * (then - now)
            stock, lost = stock - served, lost + new - served
    outcome = replay(orders[::-1], actual, 6, (2, 3))
    assert outcome.holding_cost == pytest.approx(holding, rel=1e-5)
    assert outcome.lost == pytest.approx(lost, abs=0.01)
    assert outcome.cost == pytest.approx(5000 * len(orders) + holding + lost @ (2, 3), rel=1e-5)


def test_a_plan_facing_its_own_forecast_loses_nothing():
    for center in list(study().values())[::9]:
        plan = plan_horizon(center, 12)
        outcome = replay(plan.orders, center, 12, (1e9, 1e9))
        assert outcome.lost == (0, 0)
        assert outcome.cost == pytest.approx(plan.cost)


def test_excess_capacity_counts_an_order_from_its_own_time():
    orders = [Order(time=1, quantities=(2, 0)), Order(time=3, quantities=(0, 4))]
    bought = np.dot([(2, 0), (2, 0), (2, 4)], BASE.clusters)
    expected = bought - [demand(BASE, 1, t) for t in (1, 2, 3)]
    assert excess_capacity(orders, BASE, [1, 2, 3]) == pytest.approx(expected.T)


@pytest.mark.parametrize("factor", [1, 1.4, 2])
def test_the_milp_agrees_with_a_linear_program_for_each_pattern(factor):
    center, times = replace(BASE, joint_order_factor=factor), np.array([0, 2, 4])
    a = np.transpose(center.clusters)
    needs = np.transpose([demand(center, 0, t + 2) for t in times])
    relief = quad(lambda t: demand(center, 0, t).sum(), 0, 6)[0]
    costs = []
    for pattern in itertools.product((0, 1), repeat=6):
        solved = linprog(
            np.outer(a.sum(axis=0), 6 - times).ravel(),
            -np.kron(a, np.tri(3)),
            -needs.ravel(),
            np.kron(a, np.ones(3)),
            needs[:, -1],
            [(0, None if used else 0) for used in pattern],
        )
        if solved.success:
            fixed = sum((0, 1, factor)[types] for types in np.reshape(pattern, (2, 3)).sum(axis=0))
            costs.append(solved.fun - relief + 5000 * fixed)
    plan = grid_plan(center, 6, 3)
    audit(plan, center, 0, 6)
    assert plan.cost == pytest.approx(min(costs))


@settings(max_examples=12)
@given(CENTERS)
def test_free_times_beat_every_other_plan(center):
    assume(best := attempt(free_plan, center, 6))
    audit(best, center, 0, 6)
    on_grid = grid_plan(center, 6, 5, time_limit=3600)
    audit(on_grid, center, 0, 6)
    rivals = [attempt(plan_cycle, center, 0, 6, policy) for policy in POLICIES]
    rivals += [attempt(plan_horizon, center, 6), on_grid]
    assert best.lower_bound <= best.cost <= min(map(cost_of, rivals)) * (1 + 1e-9)


@pytest.mark.parametrize(("months", "order_cost"), [(24, 5000), (12.5, 5000), (1, 20)])
def test_a_plan_too_fine_for_the_lattice_is_no_worse_than_the_best_cycles(months, order_cost):
    center = DataCenter(
        demand_scale=1e6,
        growth_rates=(0.02, 0.015),
        holding_costs=(2, 1),
        order_cost=order_cost,
        clusters=((64, 14), (18, 33)),
    )
    best = free_plan(center, months)
    audit(best, center, 0, months)
    assert best.lower_bound <= best.cost <= plan_horizon(center, math.ceil(months)).cost


def test_the_lower_bound_closes_as_the_lattice_is_refined():
    coarse, fine = free_plan(BASE, 6), free_plan(BASE, 6, resolution=400)
    assert coarse.lower_bound < fine.lower_bound <= fine.cost < 1.02 * fine.lower_bound
    assert coarse.cost == pytest.approx(fine.cost, rel=1e-3)


@pytest.mark.parametrize(
    "change",
    [
        {"demand_scale": 0},
        {"demand_scale": math.nan},
        {"growth_rates": (0.05, 0)},
        {"growth_rates": 0.05},
        {"holding_costs": (1, -1)},
        {"holding_costs": (1, 1, 1)},
        {"order_cost": 0},
        {"clusters": ((1, 2),)},
        {"clusters": ((1, 2), (0, 0))},
        {"clusters": ((1, 2), (math.inf, 1))},
        {"joint_order_factor": 2.5},
    ],
)
def test_a_bad_field_is_named(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        replace(BASE, **change)


ORDER = Order(time=1, quantities=(1, 1))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: plan_cycle(BASE, -1, 6, "equal_batch"), "start"),
        (lambda: plan_cycle(BASE, 6, 6, "equal_batch"), "end"),
        (lambda: plan_cycle(BASE, 0, 1e5, "equal_batch"), "overflows"),
        (lambda: plan_cycle(BASE, 0, 6, "eoq"), "policy"),
        (lambda: plan_cycle(BASE, 0, 6, "equal_batch", lead=2), "lead"),
        (lambda: plan_cycle(BASE, 0, 6, "simultaneous", lead=0), "lead"),
        (lambda: plan_cycle(BASE, 0, 6, "equal_batch", m=0), "m must"),
        (lambda: plan_cycle(BASE, 0, 6, "simultaneous", m=1.5), "m must"),
        (lambda: plan_cycle(replace(BASE, order_cost=1e-7), 0, 6, "simultaneous"), "too small"),
        (lambda: plan_horizon(replace(BASE, clusters=((1, 2), (2, 4))), 6), "proportions"),
        (lambda: plan_horizon(replace(BASE, clusters=((1, 2),) * 3), 6), "exactly two"),
        (lambda: plan_horizon(BASE, 120), "no mix"),
        (lambda: plan_horizon(BASE, 2.5), "months"),
        (lambda: plan_horizon(BASE, 6, "greedy"), "method"),
        (lambda: plan_horizon(BASE, 6, policy="all_equal"), "every division"),
        (lambda: select_clusters(BASE, 120), "no pair"),
        (lambda: grid_plan(BASE, 6, 0), "dates"),
        (lambda: replay([], BASE, 6, (1, 1)), "orders"),
        (lambda: replay([Order(time=0, quantities=(1,))], BASE, 6, (1, 1)), "2 quantities"),
        (lambda: replay([ORDER], BASE, 0.5, (1, 1)), "end"),
        (lambda: replay([ORDER], BASE, 6, (1, -1)), "penalties"),
        (lambda: excess_capacity([ORDER], BASE, [0]), "times"),
        (lambda: Order(time=0, quantities=(-1, 1)), "quantities"),
    ],
)
def test_a_bad_call_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_milp_does_not_pass_off_an_unfinished_search():
    with pytest.raises(TimeoutError, match="fewer"):
        grid_plan(BASE, 6, 60, time_limit=1e-6)


@pytest.mark.parametrize("lead", [0, 1])
def test_a_horizon_can_keep_one_leader(lead):
    plan = plan_horizon(BASE, 6, lead=lead)
    audit(plan, BASE, 0, 6)
    assert {cycle.lead for cycle in plan.cycles} == {lead}
