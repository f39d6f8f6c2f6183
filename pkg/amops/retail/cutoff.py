"""Price and printers for customers who look at the queue before they choose (section 3.2)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from amops.core.result import Displayed
from amops.core.validation import as_numbers, check_number
from amops.retail.queueing import CutoffMarket
from amops.retail.search import best_printers
from amops.retail.stores import Store


@dataclass(frozen=True, kw_only=True)
class CutoffOffer(Displayed):
    """A price and a number of printers, and what they earn from cut-off customers."""

    #: p_d. None if any price was allowed and no print is worth selling.
    price: float | None
    #: C, the number of printers.
    printers: int
    #: Φ, for a day.
    profit: float
    #: K for each type: a customer prints if that makes no more than K at the printers.
    cutoffs: tuple[int, ...]
    #: The share of all customers who print.
    print_share: float


def cutoff_offer(store: Store, price: float, printers: int) -> CutoffOffer:
    """Return what one price and one number of printers earn (equations 3.9 and 3.13)."""
    check_number("price", price, at_least=0)
    return cutoff_optimum(store, [price], printers=printers)


def cutoff_optimum(
    store: Store, prices: Iterable[float] | None = None, *, printers: int | None = None
) -> CutoffOffer:
    """Return the best price, from ``prices`` or from all prices >= 0, and the best printers.

    Sections 3.2.1 and 3.2.3. Give ``printers`` to choose only the price. If no printer pays, the
    result has none, and its price is the first of ``prices``.
    """
    listed = None if prices is None else np.array(as_numbers("prices", prices, at_least=0))
    margin = store.shelf_price - store.shelf_cost
    market = CutoffMarket(
        limits=np.array(store.print_values) - store.shelf_value + store.shelf_price,
        shares=np.array(store.shares),
        delay_cost=store.waiting_cost / (store.print_rate * store.success_probability),
        load=store.arrival_rate / store.print_rate,
        break_even=store.print_cost / store.success_probability + margin,
        scale=max(*store.print_values, store.shelf_value, store.shelf_price),
    )
    customers = store.arrival_rate * store.hours

    def gain(count: int) -> float:
        price = market.best_price(listed, count)
        return 0 if price is None else customers * market.gains(np.array([price]), count).item()

    if printers is None:
        printers = best_printers(gain, customers * market.ceiling(listed), store.printer_cost)
    check_number("printers", printers, at_least=0, whole=True)
    printers = int(printers)
    price = market.best_price(listed, printers)
    posted = np.array([market.limits.max() if price is None else price])
    return CutoffOffer(
        price=price,
        printers=printers,
        profit=float(customers * margin + gain(printers) - store.printer_cost * printers),
        cutoffs=tuple(map(int, market.cutoffs(posted, printers)[0])),
        print_share=market.print_share(posted, printers).item(),
    )
