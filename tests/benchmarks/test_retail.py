"""The search over order size and printers, against solving the full chain at each point."""

from time import process_time

import numpy as np
import pytest

from amops.retail import MixedStore, optimal_strategy, profit_table, solve_chain
from amops.retail.paper import INSOLES


def test_the_cycle_method_is_100_times_faster_than_the_full_chain(timed):
    def full_chain():
        plans = [(y, c) for y in range(1, 61) for c in range(1, 13)]
        return np.reshape([solve_chain(INSOLES, "both", *plan).profit for plan in plans], (60, 12))

    fast, fast_time = timed(lambda: profit_table(INSOLES, "both", 60, 12), repeats=5)
    best, search_time = timed(lambda: optimal_strategy(INSOLES, "both"), repeats=5)
    slow, slow_time = timed(full_chain)
    print(
        f"\nretail, 60 order sizes by 12 printers: full chain {slow_time:.1f} s, "
        f"cycles {fast_time:.3f} s ({slow_time / fast_time:.0f} times faster), "
        f"optimal_strategy {search_time:.3f} s; largest gap {np.abs(fast - slow).max():.0e}"
    )
    np.testing.assert_allclose(fast, slow, rtol=0, atol=1e-6)
    assert (best.order_size - 1, best.printers - 1) == np.unravel_index(slow.argmax(), slow.shape)
    assert slow_time >= 100 * fast_time


def test_large_orders_against_a_table_of_every_size(timed):
    store = MixedStore(
        shelf_price=27, shelf_cost=9, shipping_cost=140, print_price=25, print_cost=8,
        printer_cost=5, holding_cost=0.01, lost_sale_cost=6, arrival_rate=40, checkout_rate=120,
        print_rate=0.5, delivery_rate=0.1, shelf_share=0.6, shelf_to_print=0.7, print_to_shelf=0.45,
    )  # fmt: skip
    best, ours = timed(lambda: optimal_strategy(store, "both"), clock=process_time)
    limits = best.order_size + 100, best.printers + 2
    table, baseline = timed(lambda: profit_table(store, "both", *limits), clock=process_time)
    print(f"\nlarge orders: {ours:.1f} s, a table of {limits} {baseline:.1f} s; {best}")
    assert best.profit == pytest.approx(table.max(), rel=1e-8)
    assert ours <= 3 * baseline  # the table is told where to stop; the search must find that out
