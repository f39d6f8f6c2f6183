"""The parameters of the dissertation's figures."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import stats

from amops.supply_chain.chain import Chain

#: The upper end is implied, not stated: section 4.3.2.2 gives the normal "the same mean" of 50.
UNIFORM = stats.uniform(0, 100)
#: Section 4.3.2.2. We take 50 and 15 to describe the normal before it is cut at zero.
NORMAL = stats.truncnorm(-50 / 15, np.inf, loc=50, scale=15)


def figure_chain(capacity_cost: float = 10, **changes: Any) -> Chain:
    """Return the chain of Figures 4.5 and 4.6, with K set to give K/Q = ``capacity_cost``."""
    chain = Chain(
        demand=UNIFORM,
        retail_price=90,
        manufacturing_cost=40,
        print_cost=40,
        printer_cost=15 * capacity_cost,
        printer_capacity=15,
    )
    return replace(chain, **changes)
