"""Closed forms and tables of expected sales, against scipy and adaptive quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

from amops.supply_chain.demand import Curves, curves
from amops.supply_chain.paper import NORMAL, UNIFORM

FAST = [
    UNIFORM,
    NORMAL,
    stats.uniform(loc=40, scale=20),
    stats.truncnorm(-1, 2, 30, 10),
    stats.truncnorm(a=0, b=np.inf),
    stats.gamma(0.5, scale=80),
    stats.gamma(a=9, loc=5, scale=4),
]
GENERAL = [
    stats.lognorm(1.5, scale=50),
    stats.weibull_min(0.7, scale=50),
    stats.pareto(0.8),
    stats.beta(0.5, 0.5, scale=100),
    stats.truncnorm(8, 9),
]


@pytest.mark.parametrize("demand", FAST + GENERAL)
def test_curves_match_quadrature(demand):
    tails = np.array([0.99, 0.7, 0.3, 0.01])
    orders, low = demand.isf(tails), max(demand.support()[0], 0)
    sales = [low + integrate.quad(demand.sf, low, order, epsabs=1e-11)[0] for order in orders]
    np.testing.assert_allclose(curves(demand).quantity(tails), orders, rtol=1e-9)
    np.testing.assert_allclose(curves(demand).at(orders), [tails, sales], rtol=1e-8)
    assert curves(demand).at(low / 2) == pytest.approx((1, low / 2), abs=1e-12)


@pytest.mark.parametrize("demand", FAST)
def test_three_families_skip_the_quadrature(demand):
    assert type(curves(demand)) is not Curves


@pytest.mark.parametrize("demand", [UNIFORM, NORMAL, GENERAL[0]])
def test_surplus_is_inverted(demand):
    known, orders = curves(demand), demand.ppf([0.01, 0.5, 0.99])
    np.testing.assert_allclose(known.least_quantity(known.surplus(orders)), orders, rtol=1e-9)
    assert known.least_quantity(np.array([0, 1.01 * demand.mean()])).tolist() == [0, np.inf]
