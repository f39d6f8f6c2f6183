import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from amops.customization import (
    delayed_differentiation,
    evaluate_delay,
    evaluate_stock,
    two_stage_lead_time,
)
from amops.customization.paper import instance

pytestmark = pytest.mark.filterwarnings("error")

ORDERS = 1_500_000


def departures(arrivals, rate, rng):
    work = rng.exponential(1 / rate, arrivals.size)
    total = work.cumsum()
    return total + np.maximum.accumulate(arrivals - total + work)


def lagged(times, stock):
    return np.concatenate([np.zeros(stock), times])[: times.size]


def test_the_stock_quote_and_inventory_agree_with_simulation():
    rng = np.random.default_rng(1)
    arrivals = rng.exponential(1 / 5, ORDERS).cumsum()
    done, mine = departures(arrivals, 8, rng), rng.integers(3, size=ORDERS) == 0
    waits = lagged(done[mine], 2) - arrivals[mine]
    plan = evaluate_stock(*instance(), 3, 2)
    assert (waits > plan.lead_time).mean() == pytest.approx(0.02, rel=0.06)
    assert 3 * np.maximum(-waits, 0).sum() / arrivals[-1] == pytest.approx(plan.inventory, rel=0.01)


@pytest.mark.parametrize(("stock", "share"), [(1, 0.5), (2, 0.5), (3, 0.7), (1, 0.3)])
def test_the_exact_quote_agrees_with_simulation(stock, share):
    rng = np.random.default_rng(2)
    arrivals = rng.exponential(1 / 5, ORDERS).cumsum()
    ready = np.maximum(arrivals, lagged(departures(arrivals, 6 / share, rng), stock))
    waits = departures(ready, 6 / (1 - share), rng) - arrivals
    pair = instance(production_rate=6, late_probability=0.2)
    quote = two_stage_lead_time(*pair, stock, share, exact=True)
    assert quote == pytest.approx(np.quantile(waits, 0.8), rel=0.008)


@settings(max_examples=20)
@given(st.floats(0.1, 0.9), st.floats(6, 40), st.floats(1e-6, 0.99))
def test_the_approximation_is_exact_with_no_stock_or_endless_stock(share, rate, late):
    pair = instance(production_rate=rate, late_probability=late)
    for stock in (0, 500):
        assert two_stage_lead_time(*pair, stock, share, exact=True) == pytest.approx(
            two_stage_lead_time(*pair, stock, share)
        )


@pytest.mark.parametrize("late", [1e-300, 0.02, 1 - 1e-6])
@pytest.mark.parametrize("share", [0.5, 0.5 + 1e-13, 0.5 - 1e-9])
def test_equal_stages_without_stock_give_an_erlang_quote(share, late):
    quote = two_stage_lead_time(*instance(late_probability=late), 0, share)
    assert quote == pytest.approx(stats.gamma.isf(late, 2) / 11)


@pytest.mark.parametrize("changes", [{}, {"holding_cost": 90}, {"waiting_cost": 0}])
def test_the_exact_search_agrees_with_enumeration(changes):
    pair, shares = instance(**changes), (0.4, 0.5, 0.7)
    best = delayed_differentiation(*pair, shares, exact=True)
    profits = [evaluate_delay(*pair, 4, s, b, exact=True).profit for s in range(12) for b in shares]
    assert best.profit == pytest.approx(max(profits), rel=1e-10)


def test_exact_quotes_can_change_the_best_design():
    pairs = [instance(production_rate=6, holding_cost=h) for h in np.arange(20, 120, 0.5)]
    gains = []
    for pair in pairs:
        rough = delayed_differentiation(*pair, [0.5])
        kept = evaluate_delay(*pair, rough.variants, rough.base_stock, 0.5, exact=True)
        gains.append(delayed_differentiation(*pair, [0.5], exact=True).profit - kept.profit)
    assert min(gains) == 0 < max(gains)


@pytest.mark.parametrize(
    ("stock", "share", "message"),
    [
        (-1, 0.5, "base_stock"),
        (1.5, 0.5, "base_stock"),
        (1, math.nan, "share"),
        (1, 0.9, "keep up"),
    ],
)
def test_bad_designs_are_refused(stock, share, message):
    with pytest.raises(ValueError, match=message):
        two_stage_lead_time(*instance(production_rate=4), stock, share)


def test_what_the_chain_cannot_do_is_refused():
    with pytest.raises(ValueError, match="too large"):
        two_stage_lead_time(*instance(production_rate=2.501), 3, 0.5, exact=True)
    with pytest.raises(ValueError, match="exact and ration"):
        delayed_differentiation(*instance(), exact=True, ration=True)
