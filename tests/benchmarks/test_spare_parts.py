"""Give a real list as BENCH="--parts=FILE". Without one, generated parts stand in for it."""

import tracemalloc
from dataclasses import replace
from time import process_time

import numpy as np
import pytest
from stockpyl.rq import r_q_poisson_exact

from amops.spare_parts import (
    contested_parts,
    decisions,
    heuristic_partition,
    optimal_partition,
    read_parts,
    stock_policies,
    stock_policy,
    write_parts,
)


@pytest.fixture
def parts_file(request, tmp_path):
    if path := request.config.getoption("--parts"):
        return path
    print("\nNo --parts=FILE was given, so these are generated parts.")
    parts = [replace(p, lead_time=20, holding_cost=0.5) for p in contested_parts(5000, load=40)]
    write_parts(tmp_path / "parts.csv", parts)
    return tmp_path / "parts.csv"


def test_stock_policies_against_stockpyl(parts_file, timed, request):
    # stockpyl needs a lead time, and takes minutes on one fast mover, which would swamp the rest.
    usable = [p for p in read_parts(parts_file) if p.lead_time > 0 and p.demand_rate <= 1]
    sample = [usable[i] for i in np.random.default_rng(0).choice(len(usable), 100, replace=False)]
    inputs = [
        (p.holding_cost, p.backorder_cost, p.order_cost, p.demand_rate, p.lead_time) for p in sample
    ]
    theirs, baseline = timed(lambda: [r_q_poisson_exact(*each)[2] for each in inputs])
    ours, together = timed(lambda: stock_policies(sample), repeats=5)
    _, singly = timed(lambda: [stock_policy(part) for part in sample], repeats=5)
    print(f"\n100 (r, q) policies: stockpyl {baseline:.2f} s")
    print(f"  stock_policies {together * 1e3:.1f} ms, {baseline / together:,.0f} times faster")
    print(f"  stock_policy   {singly * 1e3:.1f} ms, {baseline / singly:,.0f} times faster")
    assert [policy.cost for policy in ours] == pytest.approx(theirs, rel=1e-8)
    if request.config.getoption("--parts"):  # the generated lots are small, and easy for stockpyl
        assert baseline / together >= 300


def test_file_to_plan_against_the_heuristic(parts_file, timed):
    def plan(solver):
        parts = read_parts(parts_file)
        found = solver(parts)
        decisions(parts, found.printed)
        return found

    best, ours = timed(lambda: plan(optimal_partition), repeats=3)
    greedy, theirs = timed(lambda: plan(heuristic_partition), repeats=3)
    print(f"\nFile to plan: {ours:.2f} s, cost {best.cost:,.2f}, gap {best.gap:.1e}")
    print(
        f"  the paper's heuristic: {theirs:.2f} s ({theirs / ours:.1f} times as long), "
        f"cost {greedy.cost:,.2f} ({greedy.cost / best.cost - 1:.2%} more)"
    )
    assert best.gap <= 1e-6
    assert best.cost <= greedy.cost


@pytest.mark.parametrize("load", [0.9, 40])
def test_scaling(load, timed):
    rows = []
    print(f"\nContested parts with a full load of {load}:")
    for count in (1_000, 10_000, 100_000):
        parts = contested_parts(count, load)
        best, seconds = timed(lambda parts=parts: optimal_partition(parts), repeats=3)
        tracemalloc.start()
        optimal_partition(parts)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows.append((seconds, peak))
        print(f"  {count:>7,}: {seconds:.3f} s, {peak / 1e6:.1f} MB, gap {best.gap:.1e}")
        assert best.gap <= 1e-6
    time_ratios, memory_ratios = (np.array(rows[1:]) / rows[:-1]).T
    print(f"  ratios: time {time_ratios.round(1)}, memory {memory_ratios.round(1)}")
    assert max(time_ratios) <= 20
    assert max(memory_ratios) <= 12
    assert peak < 1e9


def test_waiting_costs_in_proportion_to_price(parts_file, timed):
    parts = [
        replace(p, print_rate=7, backorder_cost=20 * p.holding_cost) for p in read_parts(parts_file)
    ]
    best, ours = timed(lambda: optimal_partition(parts), 3, process_time)
    greedy, theirs = timed(lambda: heuristic_partition(parts), 3, process_time)
    stopped = optimal_partition(parts, time_limit=0)
    print(f"\nWaiting at 20 times holding: {ours:.2f} s, the heuristic {theirs:.2f} s")
    print(f"  best {best.cost:,.2f}, stopped {stopped.cost:,.2f}, heuristic {greedy.cost:,.2f}")
    assert best.gap <= 2e-9 and best.cost <= stopped.cost <= greedy.cost
    assert ours <= 3 * theirs


@pytest.mark.filterwarnings("ignore:.*repeated parts")
def test_ten_times_the_rows_for_one_printer(parts_file, timed, tmp_path):
    """The longer list fills the printer, which is the search's hardest case."""

    def plan(path):
        parts = read_parts(path)
        best = optimal_partition(parts)
        decisions(parts, best.printed)
        return best

    write_parts(tmp_path / "ten.csv", read_parts(parts_file) * 10)
    _, baseline = timed(lambda: plan(parts_file), 3, process_time)
    best, ours = timed(lambda: plan(tmp_path / "ten.csv"), 3, process_time)
    print(
        f"\nTen times the rows: {ours:.2f} s against {baseline:.2f} s, {ours / baseline:.1f} times"
    )
    print(f"  the printer is {best.utilization:.0%} full")
    assert best.gap <= 2e-9
    assert ours <= 13 * baseline
