"""Make-to-stock: a few variants, each finished ahead of demand."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from amops.core.result import Displayed
from amops.core.validation import check_number
from amops.customization.cases import Cases
from amops.customization.market import Factory, Market, check_keeps_up
from amops.customization.queues import on_hand, one_stage_quote
from amops.customization.search import NO_BEST_VARIETY, TIE, best_coverage, cheapest


@dataclass(frozen=True, kw_only=True)
class StockPlan(Displayed):
    """A make-to-stock product line and what it earns."""

    #: Z, per unit of time.
    profit: float
    #: p, the price of every variant.
    price: float
    #: w, the quoted lead time.
    lead_time: float
    #: N, the number of variants.
    variants: int
    #: S, the base stock of each variant.
    base_stock: int
    #: The mean number of finished units on hand, over all variants.
    inventory: float
    #: The share of customers who buy.
    coverage: float


def make_to_stock(market: Market, factory: Factory, *, ration: bool = False) -> StockPlan:
    """Return the most profitable variety, stock, quote and price (section 3.4).

    Profit is not unimodal in the number of variants, so every number is tried up to a bound.
    Ties go to the fewest. Everyone is served, even at a loss, unless ``ration`` lets the price
    turn some away; the profit is then within one part in ten million of (r - c) Λ of the best.
    """
    check_keeps_up(market, factory)
    if factory.variant_cost == factory.holding_cost == 0 < market.misfit_cost:
        raise ValueError(NO_BEST_VARIETY)
    case, coverage = Cases.of([(market, factory)]), 1.0
    if ration:
        coverage = best_coverage(
            case,
            lambda cases: best_stock_designs(cases)[0],
            factory.holding_cost,
            factory.production_rate,
        )
    _, variants, base_stock = best_stock_designs(case.covering(coverage))
    if np.isinf(variants.item()):
        raise ValueError(NO_BEST_VARIETY)
    return evaluate_stock(market, factory, variants.item(), base_stock.item(), coverage=coverage)


def evaluate_stock(
    market: Market, factory: Factory, variants: int, base_stock: int, *, coverage: float = 1.0
) -> StockPlan:
    """Return what a given line earns when priced so that a share ``coverage`` buys."""
    check_keeps_up(market, factory)
    check_number("variants", variants, at_least=1, whole=True)
    check_number("base_stock", base_stock, at_least=0, whole=True)
    check_number("coverage", coverage, above=0, at_most=1)
    case = Cases.of([(market, factory)]).covering(coverage)
    cost, quote, inventory = _outcome(case, variants, float(base_stock))
    return StockPlan(
        profit=case.profit(cost).item(),
        price=case.price(quote, variants).item(),
        lead_time=quote.item(),
        variants=int(variants),
        base_stock=int(base_stock),
        inventory=inventory.item(),
        coverage=float(coverage),
    )


def best_stock_designs(cases: Cases) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each case's least cost, with its variants and base stock."""
    spare_rate = cases.production_rate - cases.demand_rate
    bare, bare_variants = cases.best_variety()
    bare_quote = -np.log(cases.late_probability) / spare_rate
    bare = bare + cases.demand_rate * cases.waiting_cost * bare_quote

    def floor(variants: int) -> np.ndarray:
        one_each = on_hand(1, cases.demand_rate / (variants * spare_rate))
        return variants * (cases.variant_cost + cases.holding_cost * one_each)

    cost, variants = cheapest(
        lambda counts: _stocked(cases, counts)[0], floor, "number of variants", 1, bare
    )
    empty = np.where(bare_variants <= variants, bare <= cost * (1 + TIE), bare * (1 + TIE) < cost)
    return (
        np.where(empty, bare, cost),
        np.where(empty, bare_variants, variants),
        np.where(empty, 0, _stocked(cases, variants)[1]),
    )


def _stocked(cases: Cases, variants: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the least cost with at least one unit of each variant, and that base stock.

    Cost is convex in the stock. Each unit saves the same waiting until the quote reaches zero,
    and unit S + 1 is on the shelf with probability 1 - exp(-decay (S + 1)).
    """
    spare_rate = cases.production_rate - cases.demand_rate
    decay = np.log1p(variants * spare_rate / cases.demand_rate)
    saving = cases.demand_rate * cases.waiting_cost * decay / spare_rate
    holding = variants * cases.holding_cost
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        worthwhile = np.where(saving < holding, -np.log1p(-saving / holding), np.inf)
    low = np.maximum(np.minimum(worthwhile, -np.log(cases.late_probability)) // decay, 1)
    at_low, above = (_outcome(cases, variants, stock)[0] for stock in (low, low + 1))
    return np.minimum(at_low, above), low + (above * (1 + TIE) < at_low)


def _outcome(cases: Cases, variants: Any, stock: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return a design's cost, quote and mean inventory."""
    spare_rate = cases.production_rate - cases.demand_rate
    backlog = cases.demand_rate / (variants * spare_rate)
    quote = one_stage_quote(stock, backlog, spare_rate, cases.late_probability)
    inventory = variants * on_hand(stock, backlog)
    waiting = cases.demand_rate * cases.waiting_cost * quote
    return waiting + cases.holding_cost * inventory + cases.variety_cost(variants), quote, inventory
