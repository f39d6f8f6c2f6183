"""The newsvendor whose shortfall is printed (chapter 4)."""

import bisect
from dataclasses import dataclass

import numpy as np
from scipy import special

from amops.core import poisson
from amops.core.result import Displayed
from amops.core.validation import check_number
from amops.retail.queueing import CutoffMarket
from amops.retail.search import best_printers
from amops.retail.stores import Newsvendor


@dataclass(frozen=True, kw_only=True)
class NewsvendorPlan(Displayed):
    """A stock, a print price and a number of printers, and what they earn."""

    #: p_d. None if no print is offered.
    price: float | None
    #: y, the units bought for the shelf.
    stock: int
    #: C, the number of printers.
    printers: int
    #: Φ, for the period.
    profit: float
    #: K: a customer prints if that makes no more than K at the printers.
    cutoff: int
    #: g, what the store earns on average from a customer who finds the shelf empty.
    shortage_value: float


def evaluate_newsvendor(
    newsvendor: Newsvendor, printers: int, price: float | None, stock: int | None = None
) -> NewsvendorPlan:
    """Return what a plan earns (equations 4.5 and 4.6).

    A ``price`` of None offers no print. A ``stock`` of None is chosen by Proposition 4.
    """
    check_number("printers", printers, at_least=0, whole=True)
    value, cutoff = -newsvendor.lost_sale_cost, 0
    if price is not None:
        check_number("price", price, at_least=0)
        market, posted = _market(newsvendor), np.array([price], dtype=float)
        value += market.gains(posted, int(printers)).item()
        cutoff = int(market.cutoffs(posted, int(printers)).item())
    stock = _best_stock(newsvendor, value) if stock is None else stock
    check_number("stock", stock, at_least=0, whole=True)
    return NewsvendorPlan(
        price=None if price is None else float(price),
        stock=int(stock),
        printers=int(printers),
        profit=float(_earnings(newsvendor, value, stock) - newsvendor.printer_cost * printers),
        cutoff=cutoff,
        shortage_value=float(value),
    )


def newsvendor_optimum(newsvendor: Newsvendor, printers: int | None) -> NewsvendorPlan:
    """Return the best print price >= 0 and stock (Propositions 4 and 5).

    With 0 ``printers`` this is the benchmark of Corollary 4.1. With None, their number is chosen
    too. The price does not depend on the stock, so it is found first.
    """
    market = _market(newsvendor)

    def plan(count: int) -> NewsvendorPlan:
        return evaluate_newsvendor(newsvendor, count, market.best_price(None, count))

    if printers is None:
        benchmark, cost = plan(0).profit, newsvendor.printer_cost
        utmost = market.ceiling(None) - newsvendor.lost_sale_cost
        ceiling = _earnings(newsvendor, utmost, _best_stock(newsvendor, utmost)) - benchmark
        printers = best_printers(lambda c: plan(c).profit + cost * c - benchmark, ceiling, cost)
    check_number("printers", printers, at_least=0, whole=True)
    return plan(int(printers))


def _market(store: Newsvendor) -> CutoffMarket:
    return CutoffMarket(
        limits=np.array([store.print_value], dtype=float),
        shares=np.ones(1),
        delay_cost=store.waiting_cost / (store.print_rate * store.success_probability),
        load=store.arrival_rate / store.print_rate,
        break_even=store.print_cost / store.success_probability - store.lost_sale_cost,
        scale=store.print_value,
    )


def _earnings(store: Newsvendor, shortage_value: float, stock: int) -> float:
    """Return the profit before the printers are paid for."""
    left_over, short = poisson.losses(stock, store.arrival_rate)
    revenue = store.shelf_price * (stock - left_over) + shortage_value * short
    return float(revenue - store.shelf_cost * stock - store.holding_cost * left_over)


def _best_stock(store: Newsvendor, shortage_value: float) -> int:
    under = store.shelf_price - store.shelf_cost - shortage_value
    over = store.shelf_cost + store.holding_cost
    if under <= 0:
        return 0
    check_number("to choose the stock, shelf_cost + holding_cost", over, above=0)

    def enough(stock: int) -> bool:
        return bool(special.pdtrc(stock, store.arrival_rate) <= over / (under + over))

    top = 1
    while not enough(top):
        top *= 2
    return bisect.bisect_left(range(top), True, key=enough)
