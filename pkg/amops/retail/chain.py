"""Chapter 5's store as one Markov chain, built event by event. Slow, and easy to check."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from amops.core.result import Displayed
from amops.core.validation import check_choice, check_number
from amops.retail.stores import STRATEGIES, MixedStore

#: (n, i, d): customers in the store, units in stock, and customers at the printers.
State = tuple[int, int, int]
#: The checkout queue is cut off where less than this share of customers would reach it.
NEGLIGIBLE = 1e-10
_MOST_STATES = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A store under one strategy, with a given number of printers."""

    store: MixedStore
    printers: int
    #: Whether a delivery sends everyone at the printers back to the checkout.
    drops_prints: bool
    printing_pauses: bool

    @classmethod
    def of(cls, store: MixedStore, strategy: str, printers: int, pauses: bool = False) -> "Layout":
        """Check the arguments, and give every customer the strategy's first choice."""
        check_choice("strategy", strategy, STRATEGIES)
        check_number("printers", printers, at_least=0, whole=True)
        if strategy == "print_only":
            store = replace(store, shelf_share=0, print_to_shelf=0)
        elif strategy != "both":
            store = replace(store, shelf_share=1)
        return cls(
            store=store,
            printers=0 if strategy == "shelf_only" else int(printers),
            drops_prints=strategy != "both",
            printing_pauses=pauses,
        )

    def joining(self, in_stock: bool, printer_free: bool) -> tuple[float, float]:
        """Return the rates at which customers join the checkout, and the printers."""
        store = self.store
        shelf = store.arrival_rate * store.shelf_share
        prints = store.arrival_rate - shelf
        if in_stock:
            return (shelf, prints) if printer_free else (shelf + store.print_to_shelf * prints, 0)
        return 0, (prints + store.shelf_to_print * shelf if printer_free else 0)

    def cash_rate(self, in_stock: bool, printer_free: bool) -> float:
        """Return what arrivals bring in. As in equation 5.7, each is booked on entering."""
        store = self.store
        buying, printing = self.joining(in_stock, printer_free)
        return (
            buying * store.shelf_price
            + printing * (store.print_price - store.print_cost)
            - (store.arrival_rate - buying - printing) * store.lost_sale_cost
        )

    def checkout_load(self) -> float:
        """Return the checkout's load when every printer is busy, which must be below 1."""
        peak, capacity = self.joining(True, False)[0], self.store.checkout_rate
        if peak >= capacity:
            raise ValueError(
                f"the checkout is unstable: checkout_rate must be > {peak:g}, the part of "
                f"arrival_rate that it gets when no printer is free, got {capacity:g}"
            )
        return peak / capacity


@dataclass(frozen=True, kw_only=True)
class SolvedChain(Displayed):
    """The long-run behavior of the full chain."""

    #: Φ, per unit of time.
    profit: float
    #: π of each state (n, i, d): customers in the store, stock, and customers at the printers.
    probabilities: dict[State, float] = field(repr=False)


def solve_chain(
    store: MixedStore,
    strategy: str,
    order_size: int,
    printers: int,
    printing_pauses: bool = False,
    *,
    longest_queue: int | None = None,
) -> SolvedChain:
    """Solve the balance equations over all states (equations 5.1, 5.8 and 5.13).

    The arguments are those of `evaluate_strategy`, which is much faster. ``longest_queue`` caps
    the checkout queue, and so admits a checkout that can't keep up.
    """
    layout = Layout.of(store, strategy, printers, printing_pauses)
    stock = 0 if strategy == "print_only" else order_size
    check_number("order_size", order_size, at_least=int(strategy != "print_only"), whole=True)
    if longest_queue is None:
        longest_queue = queue_limit(layout.checkout_load()) + layout.drops_prints * layout.printers
    check_number("longest_queue", longest_queue, at_least=1, whole=True)
    states, cash, generator = build(layout, int(stock), int(longest_queue))
    probabilities = stationary(generator)
    return SolvedChain(
        profit=float(probabilities @ cash),
        probabilities=dict(zip(states, probabilities.tolist(), strict=True)),
    )


def queue_limit(load: float) -> int:
    """Return a length that an M/M/1 queue at this load almost never reaches."""
    return 1 + math.ceil(math.log(NEGLIGIBLE) / math.log(max(load, NEGLIGIBLE)))


def build(
    layout: Layout, order_size: int, longest_queue: int
) -> tuple[list[State], np.ndarray, sparse.csc_array]:
    """Return the reachable states, the profit rate in each, and the transposed generator."""
    store = layout.store
    states: list[State] = [(0, order_size, 0)]
    number, entries, cash = {states[0]: 0}, [], []
    delivery = store.shelf_cost * order_size + store.shipping_cost if order_size else 0
    for source, (n, i, d) in enumerate(states):
        for rate, target in _events(layout, order_size, longest_queue, (n, i, d)):
            if rate > 0:
                if target not in number:
                    number[target] = len(states)
                    states.append(target)
                entries += [(rate, number[target], source), (-rate, source, source)]
        if len(states) > _MOST_STATES:
            raise ValueError(f"the chain has over {_MOST_STATES:,} states; use evaluate_strategy")
        upkeep = store.holding_cost * i if i else store.delivery_rate * delivery
        cash.append(layout.cash_rate(i > 0, d < layout.printers) - upkeep)
    rates, rows, columns = np.reshape(entries, (-1, 3)).T
    generator = sparse.csc_array(
        (rates, (rows.astype(int), columns.astype(int))), shape=(len(states),) * 2
    )
    return states, np.array(cash) - store.printer_cost * layout.printers, generator


def stationary(generator: sparse.csc_array) -> np.ndarray:
    """Solve the balance equations with the first state's weight fixed, and normalize."""
    others = spsolve(generator[1:, 1:], -generator[1:, :1].toarray()) if generator.nnz else []
    weights = np.append(1.0, others)
    return weights / weights.sum()


def _events(
    layout: Layout, order_size: int, longest_queue: int, state: State
) -> Iterator[tuple[float, State]]:
    """Yield the rate of each thing that can happen in a state, and where it leads."""
    store, (n, i, d) = layout.store, state

    def sold_out(customers: int) -> State:
        return customers, 0, min(customers, layout.printers)

    buying, printing = layout.joining(i > 0, d < layout.printers)
    yield printing, (n + 1, i, d + 1)
    if i > 0:
        yield buying * (n - d < longest_queue), (n + 1, i, d)
        yield store.checkout_rate * (n > d), (n - 1, i - 1, d) if i > 1 else sold_out(n - 1)
        yield store.print_rate * d, (n - 1, i, d - 1)
    else:
        yield store.print_rate * d * (n == d or not layout.printing_pauses), sold_out(n - 1)
        if order_size:
            yield store.delivery_rate, (n, order_size, 0 if layout.drops_prints else d)
