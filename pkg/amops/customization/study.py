"""The experiment of section 4: all 5,125 instances of Table 2."""

import itertools
from dataclasses import dataclass

import numpy as np

from amops.core.result import Displayed
from amops.core.validation import check_number
from amops.customization.cases import Cases
from amops.customization.custom import custom_manufacturing
from amops.customization.delayed import SHARES, best_delayed_designs
from amops.customization.paper import CUSTOM_COSTS, GRID, LATE_PROBABILITY, instance
from amops.customization.stock import best_stock_designs


@dataclass(frozen=True, kw_only=True)
class Study(Displayed):
    """The best plans in the 2,500 settings of Table 2, with everyone served."""

    #: Each varied field's value in each setting.
    settings: dict[str, np.ndarray]
    #: The profit of make-to-stock in each setting.
    stock_profit: np.ndarray
    #: Its number of variants.
    stock_variants: np.ndarray
    #: The profit of delayed differentiation in each setting.
    delayed_profit: np.ndarray
    #: Its number of variants.
    delayed_variants: np.ndarray
    #: The profit of custom manufacturing in each setting, by its unit cost.
    custom_profit: dict[int, np.ndarray]


def run_study(late_probability: float = LATE_PROBABILITY, custom_speed: float = 1) -> Study:
    """Solve the paper's test bed. The paper states neither argument.

    ``custom_speed`` is μ'/μ, how many times as fast custom manufacturing works.
    """
    check_number("custom_speed", custom_speed, at_least=1)
    rows = [dict(zip(GRID, values, strict=True)) for values in itertools.product(*GRID.values())]
    cases = Cases.of([instance(late_probability=late_probability, **row) for row in rows])
    stock_cost, stock_variants, _ = best_stock_designs(cases)
    delayed_cost, delayed_variants, *_ = best_delayed_designs(cases, np.array(SHARES))
    custom = {
        (rate, waiting, cost): custom_manufacturing(
            *instance(
                late_probability=late_probability,
                production_rate=custom_speed * rate,
                waiting_cost=waiting,
                unit_cost=cost,
            )
        ).profit
        for rate, waiting, cost in itertools.product(
            GRID["production_rate"], GRID["waiting_cost"], CUSTOM_COSTS
        )
    }
    return Study(
        settings={name: np.array([row[name] for row in rows]) for name in GRID},
        stock_profit=cases.profit(stock_cost).ravel(),
        stock_variants=stock_variants.astype(int).ravel(),
        delayed_profit=cases.profit(delayed_cost).ravel(),
        delayed_variants=delayed_variants.astype(int).ravel(),
        custom_profit={
            cost: np.array([custom[r["production_rate"], r["waiting_cost"], cost] for r in rows])
            for cost in CUSTOM_COSTS
        },
    )
