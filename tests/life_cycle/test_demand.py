from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from amops.life_cycle import (
    REGIMES,
    Market,
    Plan,
    censored_forecast,
    evaluate,
    expected_demand,
    sample_population,
    simulate,
    switching_times,
)
from amops.life_cycle.batch import Appraiser
from amops.life_cycle.paper import MARKET, baseline_plant

PRICES = [13.9, 14.2, 15.1, 10.9, 11.9, 12.4, 11.8, 10.1, 7.9, 8.9, 7.8, 7.5]
PLAN = Plan(mc_after=3, mc_until=9, variants=5, prices=PRICES)


def knots(low, high):
    return st.lists(st.integers(10 * low, 10 * high).map(lambda k: k / 10), min_size=1, max_size=4)


@st.composite
def markets_and_plans(draw):
    periods = draw(st.integers(1, 6))
    market = Market(
        periods=periods,
        innovation=draw(st.floats(0.005, 0.5)),
        imitation=draw(st.floats(0, 2)),
        willingness_to_pay=draw(knots(5, 20)),
        time_sensitivity=draw(knots(0, 5)),
        product_sensitivity=draw(knots(0, 8)),
    )
    after, until = draw(st.sampled_from(switching_times(periods)))
    prices = np.random.default_rng(draw(st.integers(0, 999))).uniform(0.1, 1, periods)
    variants = draw(st.integers(1, 6))
    return market, Plan(
        mc_after=after, mc_until=until, variants=variants, prices=prices * market.top_price
    )


def first_purchases(market, plan, times, tastes):
    """Equations (1) and (2), read literally: each customer's period (or -1) and variant."""
    distances = np.abs(tastes[:, None] - (np.arange(plan.variants) + 0.5) / plan.variants)
    omega, gamma, lam = (
        np.interp(times, np.linspace(0, market.periods, len(curve)), curve)
        for curve in (
            market.willingness_to_pay,
            market.time_sensitivity,
            market.product_sensitivity,
        )
    )
    period = np.full(len(times), -1)
    for t, price in enumerate(plan.prices, start=1):
        misfit = distances.min(axis=1) * (plan.mc_after < t <= plan.mc_until)
        utility = omega * (1 - gamma * np.abs(times - t + 0.5) / market.periods - lam * misfit)
        period[(period < 0) & (utility >= price)] = t - 1
    return period, distances.argmin(axis=1)


@settings(max_examples=30)
@given(markets_and_plans())
def test_demand_agrees_with_a_lattice_of_customers(case):
    market, plan = case
    index = np.arange(46_368) + 0.5
    times, tastes = market.ideal_time(index / len(index)), index * (5**0.5 - 1) / 2 % 1
    period, _ = first_purchases(market, plan, times, tastes)
    counted = np.bincount(period + 1, minlength=market.periods + 1)[1:] / len(index)
    assert expected_demand(market, plan) == pytest.approx(counted, abs=6e-4)


@given(markets_and_plans(), st.sampled_from(REGIMES))
def test_the_searches_value_a_plan_as_evaluate_does(case, regime):
    market, plan = case
    plant = baseline_plant(3)
    setup = np.array([[plan.mc_after, plan.mc_until, plan.variants]])
    quick = Appraiser(market, plant, regime).profits(setup, np.array([plan.prices]))
    assert quick[0] == pytest.approx(evaluate(market, plant, plan, regime).profit, abs=0.01)


def test_demand_is_exact_where_the_misfit_cost_vanishes():
    market = Market(
        periods=1,
        innovation=0.3,
        imitation=0.4,
        willingness_to_pay=10,
        time_sensitivity=0,
        product_sensitivity=[0, 50],
    )
    plan = Plan(mc_after=0, mc_until=1, variants=1, prices=[9.9])
    exact = quad(lambda x: min(1, 0.1 / (250 * x)) * market.density(x), 0, 1, points=[4e-4, 0.01])
    assert expected_demand(market, plan)[0] == pytest.approx(exact[0], abs=1e-8)


def test_ideal_times_solve_the_bass_equation():
    times = np.arange(13)
    path = solve_ivp(
        lambda t, f: (0.02 + 0.6 * f) * (1 - f), (0, 12), [0], t_eval=times, rtol=1e-10, atol=1e-12
    ).y[0]
    assert censored_forecast(MARKET) == pytest.approx(np.diff(path) / path[-1])
    assert MARKET.ideal_time(MARKET.adopted(times)) == pytest.approx(times)


@pytest.mark.parametrize(("p", "q"), [(1e-9, 0), (1e-6, 40), (200, 0), (0.02, 0.6)])
def test_everyone_buys_at_once_at_a_price_equal_to_utility(p, q):
    market = Market(
        periods=30,
        innovation=p,
        imitation=q,
        willingness_to_pay=[7],
        time_sensitivity=[0],
        product_sensitivity=[0],
    )
    plan = Plan(mc_after=0, mc_until=31, variants=2, prices=[7] * 30)
    assert expected_demand(market, plan) == pytest.approx([1] + [0] * 29, abs=1e-9)


@pytest.mark.parametrize("regime", REGIMES)
def test_a_population_agrees_with_a_ledger_kept_variant_by_variant(regime):
    size, plant = 700, baseline_plant(0.4)
    crowd = sample_population(MARKET, size, seed=3)
    period, variant = first_purchases(MARKET, PLAN, crowd.ideal_times, crowd.tastes)
    limited = regime != "uncapacitated"
    printer, line = (
        (size * plant.am_capacity, size * plant.mc_capacity / 5) if limited else (size, size)
    )
    total = -size * 0.025
    for t in (0, 1, 2, 9, 10, 11):
        orders = np.sum(period == t)
        total += (PRICES[t] - 3.6) * min(orders, printer) - 0.8 * max(orders - printer, 0)
    excess = size * censored_forecast(MARKET) / 5 - line
    for j in range(5):
        stock = 0
        for t in range(3, 9):
            orders = np.sum((period == t) & (variant == j))
            target = max([0, *np.cumsum(excess[t + 1 : 9])]) * (regime == "stocked")
            made = min(line, max(0, target - stock + orders))
            sold = min(orders, stock + made)
            stock += made - sold
            total += PRICES[t] * sold - 2.48 * made - 0.5 * stock - 0.8 * (orders - sold)
        total += 0.8 * PRICES[8] * stock
    outcome = simulate(crowd, plant, PLAN, regime, forecast="censored")
    assert outcome.profit == pytest.approx(total / size)


@pytest.mark.parametrize("forecast", ["censored", "uncensored"])
def test_a_large_population_approaches_the_limit(forecast):
    plan, plant = replace(PLAN, mc_after=0, prices=[11] * 12), baseline_plant()
    crowd = sample_population(MARKET, 200_000)
    sampled = simulate(crowd, plant, plan, "stocked", forecast=forecast, pooled=True)
    limit = evaluate(MARKET, plant, plan, "stocked", forecast=forecast)
    assert max(limit.stock) > 0.05
    assert sampled.profit == pytest.approx(limit.profit, abs=0.04)
    assert sampled.stock == pytest.approx(limit.stock, abs=0.004)


def test_only_a_technology_that_runs_pays_its_fixed_cost():
    def idle(after, until):
        plan = Plan(mc_after=after, mc_until=until, variants=5, prices=[99] * 12)
        return evaluate(MARKET, baseline_plant(), plan, "stocked").profit

    profits = [idle(0, 12), idle(0, 13), idle(12, 13), idle(3, 13)]
    assert profits == pytest.approx([-0.01, -0.01, -0.015, -0.025])


@pytest.mark.parametrize(
    ("inputs", "field", "value"),
    [
        (MARKET, "periods", 2.5),
        (MARKET, "innovation", 0),
        (MARKET, "imitation", float("nan")),
        (MARKET, "willingness_to_pay", [0, 0]),
        (MARKET, "willingness_to_pay", []),
        (MARKET, "time_sensitivity", [1, -1]),
        (MARKET, "product_sensitivity", "high"),
        (baseline_plant(), "mc_capacity", -1),
        (baseline_plant(), "salvage_share", 1.2),
        (PLAN, "mc_after", 13),
        (PLAN, "mc_until", 3),
        (PLAN, "variants", 0),
        (PLAN, "prices", [float("inf")] * 12),
    ],
)
def test_a_bad_field_is_named(inputs, field, value):
    with pytest.raises(ValueError, match=field):
        replace(inputs, **{field: value})


def test_bad_arguments_are_named():
    plant = baseline_plant()
    with pytest.raises(ValueError, match="prices must hold 12"):
        expected_demand(MARKET, replace(PLAN, prices=PRICES[:10]))
    with pytest.raises(ValueError, match="regime"):
        evaluate(MARKET, plant, PLAN, "mts")
    with pytest.raises(ValueError, match="forecast"):
        evaluate(MARKET, plant, PLAN, "stocked", forecast="perfect")
    with pytest.raises(ValueError, match="size"):
        sample_population(MARKET, 0)
