"""From orders to profit, under the three regimes (equations 7 to 9, and EC.4 to EC.6)."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from amops.core.result import Displayed
from amops.core.validation import check_choice
from amops.life_cycle.demand import censored_forecast, expected_demand
from amops.life_cycle.market import Market
from amops.life_cycle.plan import REGIMES, Plan, Plant
from amops.life_cycle.production import follow_targets, target_stock

FORECASTS = ("uncensored", "censored")


@dataclass(frozen=True, kw_only=True)
class Outcome(Displayed):
    """What a plan brings, per head of the market. Each tuple has one entry a period."""

    profit: float
    demand: tuple[float, ...]
    sales: tuple[float, ...]
    lost_sales: tuple[float, ...]
    production: tuple[float, ...]
    #: At the end of the period, before any salvage.
    stock: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Optimum(Displayed):
    """The best plan that a search found, and its profit per head of the market."""

    plan: Plan
    profit: float


class Books(NamedTuple):
    """The accounts of several plans: periods are rows, and plans are columns."""

    profit: np.ndarray
    demand: np.ndarray
    sales: np.ndarray
    production: np.ndarray
    stock: np.ndarray

    def outcome(self) -> Outcome:
        """Return the first plan's accounts."""
        flows = {name: getattr(self, name)[:, 0] for name in self._fields[1:]}
        flows["lost_sales"] = np.maximum(flows["demand"] - flows["sales"], 0)
        tuples = {name: tuple(flow.tolist()) for name, flow in flows.items()}
        return Outcome(profit=float(self.profit[0]), **tuples)


def evaluate(
    market: Market, plant: Plant, plan: Plan, regime: str, *, forecast: str = "uncensored"
) -> Outcome:
    """Return a plan's outcome in an infinitely large market: the limit in Theorem 1.

    ``regime`` is "uncapacitated", "capacitated" or "stocked". Stock is built for the expected
    demand, or with ``forecast="censored"`` for the Bass curve, which ignores prices.
    """
    check_choice("regime", regime, REGIMES)
    check_choice("forecast", forecast, FORECASTS)
    demand = expected_demand(market, plan)
    expected = demand if forecast == "uncensored" else censored_forecast(market)
    prices, mc = np.array(plan.prices)[:, None], plan.mc[:, None]
    orders = demand[:, None, None]
    return settle(plant, regime, prices, mc, plan.variants, orders, expected[:, None]).outcome()


def settle(
    plant: Plant,
    regime: str,
    prices: np.ndarray,
    mc: np.ndarray,
    variants: Any,
    orders: np.ndarray,
    forecast: np.ndarray,
) -> Books:
    """Serve ``orders[period, plan, line]``. The lines split MC's capacity and forecast equally."""
    lines = orders.shape[2]
    demand = orders.sum(axis=2)
    stock = np.zeros_like(demand)
    sales = made = demand
    if regime != "uncapacitated":
        printed = np.minimum(demand, plant.am_capacity)
        capacity = plant.mc_capacity / lines
        if regime == "capacitated":
            sales = made = np.where(mc, np.minimum(orders, capacity).sum(axis=2), printed)
        else:
            aims = target_stock((forecast - plant.mc_capacity) * mc)[1:] * mc / lines
            flows = follow_targets(orders * mc[..., None], capacity, aims[..., None]).sum(axis=3)
            made, sales = np.where(mc, flows[:2], printed)
            stock = flows[2] * mc
    last_mc = mc & ~np.vstack([mc[1:], np.zeros_like(mc[:1])])
    unit_cost = np.where(mc, plant.mc_unit_cost(variants), plant.am_unit_cost)
    by_period = (
        prices * sales
        - unit_cost * made
        - plant.stockout_cost * (demand - sales)
        - plant.holding_cost * stock
        + plant.salvage_share * prices * stock * last_mc
    )
    return Books(by_period.sum(axis=0) - plant.fixed_cost(mc), demand, sales, made, stock)
