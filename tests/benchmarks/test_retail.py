"""The search over order size and printers, against solving the full chain at each point."""

import numpy as np

from amops.retail import optimal_strategy, profit_table, solve_chain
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
