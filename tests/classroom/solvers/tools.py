"""Numerical methods, and short ways to call the package's models."""

from functools import cache
from itertools import combinations
from math import exp, pi, sqrt

import numpy as np
from scipy import integrate, optimize, stats

from amops import customization, retail, spare_parts, supply_chain


def argmin(f, low, high):
    """Search a grid, and then between the best point's neighbors."""
    grid = np.linspace(low, high, 13)
    at = int(np.argmin([f(x) for x in grid]))
    bounds = grid[max(at - 1, 0)], grid[min(at + 1, 12)]
    return optimize.minimize_scalar(f, bounds=bounds, options={"xatol": 1e-9}).x


def argmax(f, low, high):
    return argmin(lambda x: -f(x), low, high)


def root(f, low, high):
    return optimize.brentq(f, low, high)


def area(f, low, high):
    return integrate.quad(f, low, high, limit=200)[0]


def slope(f, x):
    return (f(x + 1e-4) - f(x - 1e-4)) / 2e-4


def bell(z):
    return exp(-z * z / 2) / sqrt(2 * pi)


def gumbel_share(utility, rivals):
    """The chance that an option's utility and noise beat every rival's."""
    wins = lambda e: exp(-sum(exp(rival - utility - e) for rival in rivals))
    return area(lambda e: exp(-e - exp(-e)) * wins(e), -5, 40)


def steady(rates):
    """The long-run probabilities of a chain, from its rates by (from, to)."""
    size = 1 + max(map(max, rates))
    flows = np.zeros((size, size))
    for (start, end), rate in rates.items():
        flows[end, start] += rate
        flows[start, start] -= rate
    flows[0] = 1
    return np.linalg.solve(flows, np.eye(size)[0])


def part(rate, time=1, b=1, c=0, *, L=1, K=0, h=1):
    return spare_parts.Part(
        demand_rate=rate,
        lead_time=L,
        order_cost=K,
        holding_cost=h,
        backorder_cost=b,
        print_rate=1 / time,
        print_premium=c,
    )


def print_cost(parts):
    waits = spare_parts.mean_waits(parts, range(len(parts)))
    return sum(
        p.demand_rate * (p.backorder_cost * waits[i] + p.print_premium) for i, p in enumerate(parts)
    )


def queue_times(classes):
    """Each class's time in the queue, from its rate, its service time and its cost of waiting."""
    waits = spare_parts.mean_waits([part(*each) for each in classes], range(len(classes)))
    return [waits[i] - time for i, (_, time, _) in enumerate(classes)]


def best_set(parts, stock_costs):
    sets = [s for size in range(len(parts) + 1) for s in combinations(range(len(parts)), size)]
    return min(
        sets, key=lambda s: print_cost([parts[i] for i in s]) - sum(stock_costs[i] for i in s)
    )


def sales(stock, top):
    """The expected sales under a demand that is uniform up to ``top``."""
    return area(lambda x: 1 - x / top, 0, stock)


@cache
def _uniform(top):
    return stats.uniform(0, top)


def chain(top, r, cm, cp=None, k=None, **more):
    return supply_chain.Chain(
        demand=_uniform(top),
        retail_price=r,
        manufacturing_cost=cm,
        print_cost=cp or cm,
        printer_cost=k or r,
        printer_capacity=1,
        **more,
    )


def mixed_store(**changes):
    """A store with an instant checkout, in which all that is not named is free."""
    costs = "shelf_cost shipping_cost print_cost printer_cost lost_sale_cost"
    ones = "shelf_price print_price holding_cost print_rate delivery_rate shelf_share"
    plain = dict.fromkeys(costs.split(), 0) | dict.fromkeys(ones.split(), 1)
    rest = {"checkout_rate": 1e5, "shelf_to_print": 0, "print_to_shelf": 0}
    return retail.MixedStore(**plain | rest | changes)


def market(rate, r=500, cw=1, cx=1, late=0.05):
    return customization.Market(
        demand_rate=rate,
        reservation_price=r,
        waiting_cost=cw,
        misfit_cost=cx,
        late_probability=late,
    )


def factory(rate, c=0, h=0, K=0):
    return customization.Factory(production_rate=rate, unit_cost=c, holding_cost=h, variant_cost=K)


def store(rate, mu, cw, top_prices, p0, printer_cost=0):
    """A store that is open for an hour, and whose shelf earns and offers nothing."""
    return retail.Store(
        shelf_value=0,
        shelf_price=0,
        shelf_cost=0,
        print_values=top_prices,
        print_cost=p0,
        waiting_cost=cw,
        printer_cost=printer_cost,
        arrival_rate=rate,
        print_rate=mu,
        success_probability=1,
        hours=1,
    )


def edge(holds, low, high):
    """The point at which something that holds at ``low`` stops holding."""
    return optimize.bisect(lambda x: 1 if holds(x) else -1, low, high, xtol=1e-6)


def first_printer(r, cm, cp, k):
    """The slope of the manufacturer's profit in the stock, at the best plan with no printers."""
    reach = 50 * (1 - cm / r)
    per_print = r - k / (1 - reach / 100)  # the retailer's two first-order conditions
    wholesale = lambda x: k + per_print * (1 - x / 100)
    return slope(
        lambda x: (wholesale(x) - cm) * x + (per_print - cp) * (sales(reach, 100) - sales(x, 100)),
        reach,
    )
