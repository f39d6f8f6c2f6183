import itertools
from dataclasses import replace

import ciw
import pytest

from amops.spare_parts import Part, evaluate, evaluate_overflow, overflow_plan

PART = Part(
    demand_rate=1, lead_time=2, order_cost=0, holding_cost=4, backorder_cost=50, print_rate=3
)
PARTS = [PART, replace(PART, demand_rate=0.3, print_rate=1, print_premium=5)]


def test_the_overflow_agrees_with_a_simulated_loss_system():
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(1)],
        service_distributions=[ciw.dists.Deterministic(2)],
        number_of_servers=[3],
        queue_capacities=[0],
    )
    ciw.seed(2)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(20_000)
    missed = len(simulation.get_all_records(only=["rejection"])) / 20_000
    on_hand = 3 * (1 - simulation.transitive_nodes[0].server_utilisation)
    plan = evaluate_overflow([PART], [3])
    assert plan.utilization == pytest.approx(missed / 3, rel=0.04)
    printing = evaluate([replace(PART, demand_rate=missed)], [0]).cost
    assert plan.cost == pytest.approx(4 * on_hand + printing, rel=0.03)


def test_no_base_stock_is_the_main_model():
    assert evaluate_overflow(PARTS, [0, None]).cost == pytest.approx(evaluate(PARTS, [0]).cost)


def test_the_search_finds_the_best_of_a_small_system():
    choices = itertools.product([None, *range(8)], repeat=2)
    best = min(evaluate_overflow(PARTS, choice).cost for choice in choices)
    assert overflow_plan(PARTS).cost == pytest.approx(best)
