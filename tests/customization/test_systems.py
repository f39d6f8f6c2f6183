import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amops.customization import (
    Factory,
    Market,
    best_offer,
    custom_manufacturing,
    delayed_differentiation,
    evaluate_delay,
    evaluate_stock,
    make_to_stock,
    run_study,
)
from amops.customization.paper import instance

pytestmark = pytest.mark.filterwarnings("error")

SYSTEMS = [make_to_stock, delayed_differentiation, custom_manufacturing]
INSTANCES = st.builds(
    instance,
    production_rate=st.floats(5.5, 30),
    reservation_price=st.floats(400, 900),
    waiting_cost=st.just(0) | st.floats(1, 150),
    misfit_cost=st.just(0) | st.floats(1, 900),
    late_probability=st.floats(0.001, 0.6),
    holding_cost=st.floats(1, 60),
    variant_cost=st.floats(2, 40),
)


def stock_profits(market, factory, coverage=1.0, most=(70, 90)):
    """Equations (3), (6), (8) and (12) as printed, on a grid of variants and stocks."""
    n, s = np.ogrid[1 : most[0], 0 : most[1]]
    served, rate = market.demand_rate * coverage, factory.production_rate
    load = served / n / (rate - served + served / n)
    stock = s - served / n / (rate - served) * (1 - load**s)
    quote = np.maximum(0, (s * np.log(load) - np.log(market.late_probability)) / (rate - served))
    price = market.reservation_price - market.waiting_cost * quote
    price -= market.misfit_cost * coverage / (2 * n)
    costs = n * (factory.holding_cost * stock + factory.variant_cost)
    return (price - factory.unit_cost) * served - costs


def delayed_profit(market, factory, share, coverage=1.0):
    """The best profit on a grid, with the unequal-rate branch of (10) solved by bisection."""
    n, s = np.arange(1, 70), np.arange(70)
    served = market.demand_rate * coverage
    first, second = factory.production_rate / share, factory.production_rate / (1 - share)
    r1, r2 = served / first, served / second
    low, high = np.zeros(s.size), np.full(s.size, 200.0)
    for _ in range(50):
        w = (low + high) / 2
        e1, e2 = np.exp(-first * (1 - r1) * w), np.exp(-second * (1 - r2) * w)
        late = e2 + (1 - r2) * r1 ** (s + 1) / (r2 - r1) * (e2 - e1) > market.late_probability
        low, high = np.where(late, w, low), np.where(late, high, w)
    holding = share * factory.holding_cost * (s - r1 * (1 - r1**s) / (1 - r1))
    variety = served * market.misfit_cost * coverage / (2 * n) + factory.variant_cost * n
    margin = market.reservation_price - factory.unit_cost - market.waiting_cost * w
    return (margin * served - holding).max() - variety.min()


@given(INSTANCES)
def test_make_to_stock_agrees_with_enumeration(pair):
    best, profits = make_to_stock(*pair), stock_profits(*pair)
    assert best.profit == pytest.approx(profits.max())
    assert best.profit == pytest.approx(profits[best.variants - 1, best.base_stock])


@given(INSTANCES)
def test_delayed_differentiation_agrees_with_enumeration(pair):
    shares = (0.2, 0.45, 0.7, 0.9)
    best = delayed_differentiation(*pair, shares)
    assert best.profit == pytest.approx(max(delayed_profit(*pair, b) for b in shares))


@given(INSTANCES)
def test_profit_adds_up_from_the_reported_plan(pair):
    market, factory = pair
    stocked, delayed = make_to_stock(*pair), delayed_differentiation(*pair)
    for plan, share in ((stocked, 1), (delayed, delayed.share)):
        sales = (plan.price - factory.unit_cost) * market.demand_rate
        holding = share * factory.holding_cost * plan.inventory
        assert plan.profit == pytest.approx(sales - holding - factory.variant_cost * plan.variants)


@settings(max_examples=20)
@given(INSTANCES)
def test_rationed_stock_beats_every_point_of_a_grid(pair):
    best = make_to_stock(*pair, ration=True)
    grid = max(stock_profits(*pair, f).max() for f in np.linspace(0.01, 1, 200))
    assert best.profit >= grid - 1e-3
    assert best.profit == pytest.approx(stock_profits(*pair, best.coverage).max())


@pytest.mark.parametrize(
    "changes",
    [
        {"reservation_price": 190, "waiting_cost": 75, "production_rate": 5.5},
        {"reservation_price": 300, "misfit_cost": 240, "variant_cost": 320},
    ],
)
def test_rationed_delay_beats_every_point_of_a_grid(changes):
    pair, shares = instance(**changes), (0.4, 0.8)
    best = delayed_differentiation(*pair, shares, ration=True)
    grid = itertools.product(shares, np.linspace(0.02, 1, 50))
    assert best.coverage < 1
    assert best.profit >= max(delayed_profit(*pair, b, f) for b, f in grid) - 1e-4
    assert best.profit == pytest.approx(delayed_profit(*pair, best.share, best.coverage))


def test_rationing_a_nearly_full_factory_with_dear_stock_ends():
    pair = instance(production_rate=5.001, waiting_cost=0.001, holding_cost=1e4)
    best = make_to_stock(*pair, ration=True)
    grid = max(stock_profits(*pair, f).max() for f in 1 - np.geomspace(1e-6, 0.1, 200))
    assert best.profit >= grid - 1e-3
    assert best.profit == pytest.approx(stock_profits(*pair, best.coverage).max())


@pytest.mark.parametrize("system", SYSTEMS)
def test_narrow_numpy_integers_do_not_overflow(system):
    plain = {"demand_rate": 100, "production_rate": 120, "reservation_price": 500}
    narrow = {name: np.int16(value) for name, value in plain.items()}
    assert system(*instance(**narrow), ration=True) == system(*instance(**plain), ration=True)


@pytest.mark.parametrize("rate", [3, 5, 6, 12])
def test_rationed_custom_manufacturing_agrees_with_a_grid(rate):
    served = np.linspace(0, min(5, rate - 1e-6), 200_001)
    profits = served * (400 - 75 * math.log(50) / (rate - served))
    best = custom_manufacturing(*instance(production_rate=rate, waiting_cost=75), ration=True)
    assert best.profit == pytest.approx(profits.max())
    assert 5 * best.coverage == pytest.approx(served[profits.argmax()], abs=1e-4)


@given(st.floats(0, 600), st.floats(1, 2000), st.integers(1, 6), st.floats(0, 5))
def test_the_best_offer_agrees_with_customers_choosing(cost, misfit, variants, quote):
    market, _ = instance(misfit_cost=misfit)
    tastes, places = (np.arange(12_000) + 0.5) / 12_000, (np.arange(variants) + 0.5) / variants
    values = np.sort(500 - 30 * quote - misfit * np.abs(tastes[:, None] - places).min(axis=1))
    margins = (values - cost) * 5 * np.arange(values.size, 0, -1) / values.size
    offer = best_offer(market, cost, variants, quote)
    assert offer.margin == pytest.approx(max(margins.max(), 0), abs=0.5)
    if offer.margin > 0.5:
        assert variants * offer.first_choice == pytest.approx(
            (values >= offer.price).mean(), abs=2e-3
        )


@pytest.mark.parametrize(
    ("changes", "most"),
    [
        ({"production_rate": 5.005}, (60, 6000)),
        ({"misfit_cost": 1e5, "variant_cost": 0.01, "holding_cost": 0.1}, (6000, 20)),
        ({"late_probability": 1e-200, "holding_cost": 0.5}, (40, 900)),
        ({"variant_cost": 0, "holding_cost": 1}, (500, 30)),
        ({"holding_cost": 0}, (40, 40)),
        ({"holding_cost": 0, "variant_cost": 0, "misfit_cost": 0}, (40, 40)),
    ],
)
def test_make_to_stock_far_from_the_paper(changes, most):
    pair = instance(**changes)
    assert make_to_stock(*pair).profit == pytest.approx(stock_profits(*pair, most=most).max())


def test_a_deep_component_stock_is_found():
    pair = instance(production_rate=4.52, holding_cost=0.01)
    best = delayed_differentiation(*pair, [0.9])
    profits = [evaluate_delay(*pair, best.variants, s, 0.9).profit for s in range(0, 3000, 20)]
    assert best.base_stock > 500
    assert best.profit >= max(profits)


def test_free_components_leave_only_the_second_stage():
    best = delayed_differentiation(*instance(holding_cost=0))
    assert (best.share, best.lead_time) == (0.9, pytest.approx(math.log(50) / 75))


def test_two_stages_can_serve_more_than_one():
    assert delayed_differentiation(*instance(production_rate=3)).share == 0.5


def test_ties_go_to_the_fewest_variants():
    pair = instance(waiting_cost=0)
    assert evaluate_stock(*pair, 4, 0).profit == pytest.approx(evaluate_stock(*pair, 5, 0).profit)
    assert make_to_stock(*pair).variants == delayed_differentiation(*pair).variants == 4


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("scale", [1e-8, 1e8])
def test_the_unit_of_time_does_not_matter(system, scale):
    market, factory = instance()
    rescaled = system(
        replace(market, demand_rate=5 * scale, waiting_cost=30 * scale),
        Factory(
            production_rate=8 * scale,
            unit_cost=100,
            holding_cost=10 * scale,
            variant_cost=15 * scale,
        ),
    )
    assert rescaled.profit / scale == pytest.approx(system(market, factory).profit)


def test_the_study_agrees_with_the_solvers():
    study = run_study(0.05, custom_speed=1.5)
    for at in range(0, 2500, 97):
        row = {name: values[at] for name, values in study.settings.items()}
        market, factory = instance(late_probability=0.05, **row)
        stocked, delayed = make_to_stock(market, factory), delayed_differentiation(market, factory)
        printer = Factory(production_rate=1.5 * factory.production_rate, unit_cost=110)
        assert study.stock_profit[at] == pytest.approx(stocked.profit)
        assert study.delayed_profit[at] == pytest.approx(delayed.profit)
        assert study.stock_variants[at] == stocked.variants
        assert study.delayed_variants[at] == delayed.variants
        assert study.custom_profit[110][at] == custom_manufacturing(market, printer).profit


@pytest.mark.parametrize("value", [-1, math.nan, math.inf, "5", None])
@pytest.mark.parametrize("field", [*Market.__annotations__, *Factory.__annotations__])
def test_bad_fields_are_named(field, value):
    with pytest.raises(ValueError, match=field):
        instance(**{field: value})


@pytest.mark.parametrize("shares", [[], None, [0], [None, 1], [math.nan]])
def test_bad_shares_are_refused(shares):
    with pytest.raises(ValueError, match="shares"):
        delayed_differentiation(*instance(), shares)


@pytest.mark.parametrize("system", SYSTEMS)
def test_overload_and_certain_loss_are_refused(system):
    with pytest.raises(ValueError, match="production_rate must be >"):
        system(*instance(production_rate=2.5))
    for price in (90, 101):
        with pytest.raises(ValueError, match="no price makes a profit"):
            system(*instance(reservation_price=price), ration=True)


@pytest.mark.parametrize("system", SYSTEMS[:2])
@pytest.mark.parametrize("holding_cost", [0, 200])
def test_endless_variety_is_refused(system, holding_cost):
    with pytest.raises(ValueError, match="variant_cost must be > 0"):
        system(*instance(variant_cost=0, holding_cost=holding_cost))


def test_a_search_too_long_is_refused_and_not_cut_short():
    with pytest.raises(ValueError, match="too many to search"):
        make_to_stock(*instance(variant_cost=1e-13, holding_cost=1e-13))
