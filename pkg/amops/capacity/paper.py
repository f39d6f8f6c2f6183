"""The parameters of the dissertation's numerical study (section 3.4)."""

import itertools
from dataclasses import replace

from amops.capacity.center import DataCenter


def instance(
    growth: float, holding: float, order_cost: float, first_ratio: float, second_ratio: float
) -> DataCenter:
    """Return the study's center with the given λ_2, h_2, A, R_1 and R_2."""
    return DataCenter(
        demand_scale=1e5,
        growth_rates=(0.05, growth),
        holding_costs=(1, holding),
        order_cost=order_cost,
        clusters=((50, 50 / first_ratio), (10, 10 / second_ratio)),
    )


def study() -> dict[tuple[float, ...], DataCenter]:
    """Return the 162 instances of sections 3.4.1 and 3.4.2, by the arguments of `instance`."""
    design = itertools.product(
        (0.0125, 0.025, 0.0375), (0.5, 1, 2), (5000, 7500), (6, 8, 10), (0.4, 0.6, 0.8)
    )
    return {values: instance(*values) for values in design}


def selection_study() -> dict[tuple[float, ...], DataCenter]:
    """Return section 3.4.3's 315 instances, each with 18 candidates, by (λ_2/λ_1, h_2, A)."""
    catalog = (
        *((50, 50 / ratio) for ratio in range(6, 16)),
        *((10, 100 / tenths) for tenths in range(1, 9)),
    )
    design = itertools.product(
        (1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 4 / 5, 5 / 6, 6 / 7, 7 / 8),
        (1 / 6, 1 / 4, 1 / 2, 1, 2, 4, 6),
        (5000, 7500, 10_000, 15_000, 20_000),
    )
    return {
        (pace, holding, cost): replace(
            instance(0.05 * pace, holding, cost, 6, 0.1), clusters=catalog
        )
        for pace, holding, cost in design
    }


def illustration() -> DataCenter:
    """Return the center in the caption of Figure 3.2. Its costs are ours and move no order."""
    return DataCenter(
        demand_scale=1e5,
        growth_rates=(0.05, 0.075),
        holding_costs=(1, 1),
        order_cost=5000,
        clusters=((50, 40), (10, 60)),
    )
