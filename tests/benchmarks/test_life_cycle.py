"""The 15 cells of Table 5: the dynamic program against the paper's sampling and pattern search."""

from dataclasses import replace
from time import process_time

import numpy as np
import pytest

from amops.life_cycle import (
    REGIMES,
    SCENARIOS,
    Market,
    Plant,
    evaluate,
    optimal_plan,
    profit_bound,
    sample_average_plan,
    sample_population,
    switching_times,
)
from amops.life_cycle.paper import MARKET, POPULATION, VARIANTS, baseline_plant

PLANT = baseline_plant()
CELLS = [(regime, scenario) for regime in REGIMES for scenario in SCENARIOS]


def test_table_5(timed):
    crowd = sample_population(MARKET, POPULATION)
    windows = {scenario: switching_times(MARKET.periods, scenario) for scenario in SCENARIOS}

    def by_program():
        return [
            optimal_plan(MARKET, PLANT, r, variants=VARIANTS, windows=windows[s]).profit
            for r, s in CELLS
        ]

    def bounds():
        return [
            profit_bound(MARKET, PLANT, r, 1.004 * profit, VARIANTS, windows=windows[s])
            for (r, s), profit in zip(CELLS, ours, strict=True)
        ]

    def by_sampling():
        plans = [
            sample_average_plan(crowd, PLANT, r, VARIANTS, windows=windows[s]).plan
            for r, s in CELLS
        ]
        return [
            evaluate(MARKET, PLANT, plan, r).profit
            for (r, _), plan in zip(CELLS, plans, strict=True)
        ]

    ours, solving = timed(by_program)
    ceilings, bounding = timed(bounds)
    theirs, sampling = timed(by_sampling)

    print(f"\n{'Profit in the limit':24} pattern search  program   bound")
    for cell, *profits in zip(CELLS, theirs, ours, ceilings, strict=True):
        print("{:24} {:14.3f} {:8.3f} {:7.3f}".format(" ".join(cell), *profits))
    gaps, shortfalls = np.divide(ceilings, ours) - 1, 1 - np.divide(theirs, ours)
    print(
        f"program {solving:.1f} s, its bounds {bounding:.1f} s, pattern search {sampling:.1f} s: "
        f"{sampling / solving:.1f} times as fast, "
        f"or {sampling / (solving + bounding):.1f} with the bounds\n"
        f"largest gap to the bound {gaps.max():.2%}; pattern search earns "
        f"{shortfalls.mean():.1%} less on average, {shortfalls.max():.1%} at most"
    )
    assert gaps.min() >= 0 and gaps.max() < 0.005
    assert shortfalls.min() >= 0 and np.median(shortfalls) < 0.03
    assert solving + bounding < 60
    assert solving < sampling


def test_sixty_periods_against_fifteen(timed):
    market = Market(
        periods=60, innovation=0.005, imitation=0.1, willingness_to_pay=[4000, 2500],
        time_sensitivity=20, product_sensitivity=[2, 0.5, 1.5],
    )  # fmt: skip
    plant = Plant(
        am_unit_cost=900, mc_base_cost=450, variety_premium=0.08, am_fixed_cost=20,
        mc_fixed_cost=60, am_capacity=0.01, mc_capacity=0.02, holding_cost=5, stockout_cost=100,
        salvage_share=0.2,
    )  # fmt: skip
    shorter = replace(market, periods=15)
    best, ours = timed(
        lambda: optimal_plan(market, plant, "capacitated", "constant"), 1, process_time
    )
    _, baseline = timed(
        lambda: optimal_plan(shorter, plant, "capacitated", "constant"), 3, process_time
    )
    print(f"\n60 periods: {ours:.1f} s, {ours / baseline:.0f} times as long as 15")
    assert best.profit == pytest.approx(evaluate(market, plant, best.plan, "capacitated").profit)
    assert ours <= 64 * baseline
