"""A map of equilibria under normal demand, against a nested search over prices at each point."""

from dataclasses import replace

import numpy as np

from amops.supply_chain import equilibrium_map, price_search
from amops.supply_chain.paper import NORMAL, figure_chain


def test_normal_demand_map(timed):
    chain = figure_chain(20, demand=NORMAL)
    costs = np.linspace(0.5, 89.5, 101)
    solved, map_seconds = timed(
        lambda: equilibrium_map(
            chain, "retailer", manufacturing_cost=costs[:, None], print_cost=costs
        ),
        repeats=3,
    )
    # Every tenth row and column, so both methods meet the same mix of easy and hard points.
    sample = [
        replace(chain, manufacturing_cost=making, print_cost=printing)
        for making in costs[5::10].tolist()
        for printing in costs[5::10].tolist()
    ]
    profits, search_seconds = timed(lambda: [price_search(each) for each in sample], repeats=3)

    fast, slow = map_seconds / costs.size**2, search_seconds / len(sample)
    print(
        f"\n101 x 101 map, normal demand: {map_seconds:.2f} s, {fast * 1e6:.0f} µs a point; "
        f"nested price search: {slow * 1e3:.1f} ms a point; ratio {slow / fast:.0f}"
    )
    np.testing.assert_allclose(solved.manufacturer_profit[5::10, 5::10].ravel(), profits, rtol=1e-7)
    assert slow / fast >= 500
