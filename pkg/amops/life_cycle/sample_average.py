"""The paper's method: maximize the profit from one sampled population, by pattern search."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from amops.core.validation import check_choice
from amops.life_cycle.demand import censored_forecast
from amops.life_cycle.plan import REGIMES, Plan, Plant, Window, check_plan, setups
from amops.life_cycle.population import Population, Till
from amops.life_cycle.profit import FORECASTS, Optimum, settle

#: The first and the last step of the search, as shares of the highest willingness to pay.
_FIRST_STEP, _LAST_STEP = 2.0**-5, 2.0**-11


def sample_average_plan(
    population: Population,
    plant: Plant,
    regime: str,
    variants: Iterable[int] | int = range(1, 16),
    *,
    windows: Iterable[Window] | None = None,
    start: Sequence[float] | None = None,
    forecast: str = "uncensored",
    pooled: bool = False,
) -> Optimum:
    """Search each setup's prices, and return the best plan with its profit *in the sample*.

    Each round tries every price one step up and one step down. It takes the best move and
    doubles the step, or halves the step if none gains. The result is a local optimum.

    The paper gives no settings, so these are ours. The search starts from ``start``, or else
    at 80% of the willingness to pay in mid-period. The uncensored forecast is the sample's
    own demand, summed over variants.
    """
    market = population.market
    check_choice("regime", regime, REGIMES)
    check_choice("forecast", forecast, FORECASTS)
    if start is None:
        start = (0.8 * market.curve("willingness_to_pay", np.arange(market.periods) + 0.5)).tolist()
    found = []
    for after, until, count in setups(market.periods, variants, windows):
        plan = Plan(mc_after=after, mc_until=until, variants=count, prices=start)
        check_plan(market, plan)
        found.append(_pattern_search(population, plant, regime, plan, forecast, pooled))
    return max(found, key=lambda optimum: round(optimum.profit / market.top_price, 12))


def _pattern_search(
    population: Population, plant: Plant, regime: str, plan: Plan, forecast: str, pooled: bool
) -> Optimum:
    market, mc = population.market, plan.mc[:, None]
    till = Till(population, plan.mc, plan.variants, pooled)
    top, bass = market.top_price, censored_forecast(market)[:, None]
    one = np.eye(market.periods)
    moves = np.hstack([np.zeros((market.periods, 1)), one, -one])
    prices, step = np.array(plan.prices), _FIRST_STEP
    while step >= _LAST_STEP:
        trials = np.clip(prices[:, None] + step * top * moves, 0, top)
        orders = till.orders(trials)
        expected = bass if forecast == "censored" else orders.sum(axis=2)
        profits = settle(plant, regime, trials, mc, plan.variants, orders, expected).profit
        best = np.argmax(np.round((profits - profits[0]) / top, 12))  # staying put wins a tie
        prices, step = trials[:, best], min(2 * step, _FIRST_STEP) if best else step / 2
    return Optimum(plan=replace(plan, prices=prices.tolist()), profit=float(profits[best]))
