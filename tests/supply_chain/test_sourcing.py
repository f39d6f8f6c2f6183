"""The retailer and the single firm, against a linear program over sampled demand."""

import numpy as np
import pytest
from scipy import optimize, sparse, stats

from amops.supply_chain import centralized, retailer_response
from amops.supply_chain.paper import NORMAL, UNIFORM, figure_chain


def linear_program(chain, stock_cost, print_cost, count=600):
    """Choose stock, capacity, and each scenario's sales from both, assuming no order of use."""
    demands = chain.demand.ppf((np.arange(count) + 0.5) / count)
    each, ones, r = sparse.eye(count), np.ones((count, 1)), chain.retail_price
    limits = sparse.bmat(
        [[-ones, None, each, None], [None, -ones, None, each], [None, None, each, each]]
    )
    margins = np.repeat([r, r - print_cost], count) / count
    best = optimize.linprog(
        [stock_cost, chain.capacity_cost, *-margins], limits, [*np.zeros(2 * count), *demands]
    )
    return -best.fun, best.x[0], best.x[1] / chain.printer_capacity


@pytest.mark.parametrize("demand", [UNIFORM, NORMAL, stats.lognorm(0.6, scale=40)])
@pytest.mark.parametrize(
    ("k", "wholesale", "schematic", "mode"),
    [
        (10, 50, 20, "printing"),
        (26, 50, 20, "hybrid"),
        (40, 50, 20, "manufacturing"),
        (10, 120, 20, "printing"),
        (10, 50, 200, "manufacturing"),
        (70, 120, 20, "manufacturing"),
    ],
)
def test_retailer_response(demand, k, wholesale, schematic, mode):
    chain = figure_chain(k, demand=demand, print_cost=10)
    plan = retailer_response(chain, wholesale, schematic)
    profit, stock, printers = linear_program(chain, wholesale, schematic + 10)
    assert plan.mode == mode
    assert plan.profit == pytest.approx(profit, rel=1e-4, abs=1e-9)
    assert (plan.stock, 15 * plan.printers) == pytest.approx((stock, 15 * printers), abs=0.3)


@pytest.mark.parametrize("print_cost", [0, 20, 45, 80, 100])
@pytest.mark.parametrize("adoption_cost", [0, 60, 2000])
def test_centralized(print_cost, adoption_cost):
    chain = figure_chain(demand=NORMAL, print_cost=print_cost, adoption_cost=adoption_cost)
    printing = linear_program(chain, 40, print_cost)[0] - adoption_cost
    without = linear_program(chain, 40, 1000)[0]
    assert centralized(chain).profit == pytest.approx(max(printing, without), rel=1e-4)
    assert (centralized(chain).printers > 0) == (printing > without + 1e-6)


def test_the_edges_of_the_hybrid_region_are_pure():
    assert retailer_response(figure_chain(20, print_cost=10), 50, 20).mode == "printing"
    assert retailer_response(figure_chain(100 / 3, print_cost=10), 50, 20).mode == "manufacturing"


@pytest.mark.parametrize("prices", [(0, 20), (np.nan, 20), (50, -1), (50, np.inf), ("50", 20)])
def test_bad_prices_are_refused(prices):
    with pytest.raises(ValueError, match="_price must be"):
        retailer_response(figure_chain(), *prices)
