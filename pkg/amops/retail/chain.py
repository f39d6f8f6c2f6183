"""Chapter 5's store as one Markov chain, built event by event. Slow, and easy to check."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from amops.core.queues import blocking
from amops.core.result import Displayed
from amops.core.validation import check_choice, check_number
from amops.retail.search import TIE
from amops.retail.stores import STRATEGIES, MixedStore

#: (n, i, d): customers in the store, units in stock, and customers at the printers.
State = tuple[int, int, int]
#: The checkout queue is cut off where less than this share of customers would reach it.
NEGLIGIBLE = 1e-10
_MOST_STATES = 1_000_000
#: The cap on the checkout queue starts no higher than this, and grows while it matters.
FIRST_QUEUE = 48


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

    def checkout_load(self, crowded: float | None = None) -> float:
        """Return the checkout's load while there is stock.

        No printer is free for the share ``crowded`` of the time. By default that is Erlang's
        share, which holds when the shelf has been stocked for long.
        """
        shelf, prints = self.joining(True, True)
        if crowded is None:
            load = prints / self.store.print_rate
            crowded = blocking(load, self.printers, self.printers) if load else 0
        return (shelf + self.store.print_to_shelf * prints * crowded) / self.store.checkout_rate

    def growth(self, order_size: int) -> tuple[float, float]:
        """Return how many customers join a long checkout queue in a cycle, and how many leave it.

        The queue is stable exactly when fewer join than leave (Neuts's drift condition). They
        leave by buying the ``order_size`` units, or for a printer during the stock-out.
        """
        store, printers = self.store, self.printers
        printed = 0 if self.printing_pauses else printers * store.print_rate / store.delivery_rate
        if self.drops_prints:
            return order_size * self.checkout_load(), order_size + printed
        # The law of the busy printers, sale by sale, from the delivery when all were busy.
        busy = np.arange(printers + 1)
        up, down = self.joining(True, True)[1] * (busy < printers), store.print_rate * busy
        sale = store.checkout_rate * np.linalg.inv(leaving(up, down, store.checkout_rate))
        law, crowded = (busy == printers).astype(float), 0.0
        for _ in range(order_size):
            law = law @ sale
            crowded += law[-1] / order_size
        idle = float(law @ (printers - busy))
        return order_size * self.checkout_load(crowded), order_size + idle + printed

    def is_stable(self, order_size: int) -> bool:
        """Say whether the checkout queue settles down. A load below 1 suffices for any order."""
        if self.checkout_load() < 1:
            return True
        joining, served = self.growth(order_size)
        return bool(joining < served * (1 - TIE))

    def check_stable(self, order_size: int) -> None:
        """Raise ``ValueError`` if the checkout queue grows without bound."""
        if not self.is_stable(order_size):
            joining, served = self.growth(order_size)
            raise ValueError(
                f"the checkout is unstable: with checkout_rate {self.store.checkout_rate:g}, "
                f"order_size {order_size} and printers {self.printers}, a long queue gains "
                f"{joining:.4g} customers between deliveries and loses only {served:.4g}; any "
                f"checkout_rate > {self.checkout_load() * self.store.checkout_rate:g} keeps up "
                "with this arrival_rate"
            )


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
    queue = longest_queue
    if queue is None:
        layout.check_stable(int(stock))
        queue = first_queue(layout.checkout_load(1)) + layout.drops_prints * layout.printers
    check_number("longest_queue", queue, at_least=1, whole=True)
    while True:
        states, cash, generator = build(layout, int(stock), int(queue))
        probabilities = stationary(generator)
        full = probabilities @ [n - d >= queue for n, _, d in states]
        if longest_queue is not None or full <= NEGLIGIBLE:
            break
        queue *= 2
    return SolvedChain(
        profit=float(probabilities @ cash),
        probabilities=dict(zip(states, probabilities.tolist(), strict=True)),
    )


def first_queue(load: float) -> int:
    """Return a length that an M/M/1 queue at this load almost never reaches, or `FIRST_QUEUE`."""
    if load >= 1:
        return FIRST_QUEUE
    length = 1 + math.ceil(math.log(NEGLIGIBLE) / math.log(max(load, NEGLIGIBLE)))
    return min(length, FIRST_QUEUE)


def leaving(up: np.ndarray, down: np.ndarray, exits: np.ndarray | float) -> np.ndarray:
    """Return minus the generator of a birth-death chain that is left at the rates ``exits``."""
    return np.diag(up + down + exits) - np.diag(up[:-1], 1) - np.diag(down[1:], -1)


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
