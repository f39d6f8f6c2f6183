"""The equilibrium of the game, for one chain or for a whole grid of costs."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from amops.core.result import Displayed
from amops.core.validation import check_choice
from amops.supply_chain.chain import TIE, Chain
from amops.supply_chain.demand import curves
from amops.supply_chain.pricing import Costs, Offer, best_two_prices, best_wholesale

#: The fields of a `Chain` that a map can vary.
_VARIABLE = (
    "manufacturing_cost",
    "print_cost",
    "printer_cost",
    "adoption_cost",
    "reservation_profit",
)
#: Printers in the store must raise her profit by this share, or the gain is taken for rounding.
_LEAST_GAIN = 1e-11
#: Points of a map that are solved together. More would only take more memory.
_BATCH = 2048


@dataclass(frozen=True, kw_only=True)
class Equilibrium(Displayed):
    """The manufacturer's best prices and the retailer's answer to them."""

    #: "manufacturing" (no printers), "printing" (nothing made conventionally) or "hybrid".
    mode: str
    #: Her expected profit, net of the adoption cost and of any printers that she owns.
    manufacturer_profit: float
    #: His expected profit, net of any printers that he owns.
    retailer_profit: float
    #: q_m, the units made conventionally.
    stock: float
    #: n, the number of printers.
    printers: float
    #: w_m, for a finished unit. If the retailer only prints, any higher price does as well.
    wholesale_price: float
    #: w_p, for each unit that he prints. If he has no printers, a price that keeps it so.
    schematic_price: float


@dataclass(frozen=True, kw_only=True, eq=False)
class EquilibriumMap(Displayed):
    """The fields of `Equilibrium`, each an array with the shape of the grid.

    Where no offer suits both firms, the mode is "no trade" and the numbers are NaN.
    """

    mode: np.ndarray
    manufacturer_profit: np.ndarray
    retailer_profit: np.ndarray
    stock: np.ndarray
    printers: np.ndarray
    wholesale_price: np.ndarray
    schematic_price: np.ndarray


def equilibrium(chain: Chain, adopter: str | None = None) -> Equilibrium:
    """Return the outcome when the manufacturer sets prices and the retailer then orders.

    ``adopter`` is the firm that may buy printers: None (section 4.1), "manufacturer" (4.2) or
    "retailer" (4.3). The search covers all quantities, so demand need not meet Assumption 4.1.
    Raises ``ValueError`` if the retailer's reservation profit would leave her with a loss.
    """
    solved = equilibrium_map(chain, adopter)
    if solved.mode == "no trade":
        raise ValueError(
            "reservation_profit must be no more than the two firms can earn together, "
            f"got {chain.reservation_profit}"
        )
    return Equilibrium(**{f.name: getattr(solved, f.name).item() for f in fields(solved)})


def equilibrium_map(chain: Chain, adopter: str | None = None, **grid: ArrayLike) -> EquilibriumMap:
    """Return the `equilibrium` at every point of a grid, much faster than a loop would.

    Each keyword replaces a field of ``chain`` by an array, and the arrays broadcast together. They
    may be ``manufacturing_cost``, ``print_cost``, ``printer_cost``, ``adoption_cost`` and
    ``reservation_profit``.

    >>> from amops.supply_chain.paper import figure_chain
    >>> equilibrium_map(figure_chain(), "retailer", print_cost=[20, 50, 80]).mode.tolist()
    ['printing', 'hybrid', 'manufacturing']
    """
    check_choice("adopter", adopter, (None, "manufacturer", "retailer"))
    for name, values in grid.items():
        check_choice("a field of the grid", name, _VARIABLE)
        array = np.asarray(values)
        if array.size == 0 or array.dtype.kind not in "iuf":
            raise ValueError(f"{name} must be one or more numbers, got {values!r}")
        for extreme in array.min(), array.max():
            replace(chain, **{name: extreme.item()})  # raises if it is out of range
    arrays = np.broadcast_arrays(
        *(np.asarray(grid.get(name, getattr(chain, name)), dtype=float) for name in _VARIABLE)
    )
    making, printing, printer, adoption, reservation = (array.ravel() for array in arrays)
    price = np.full(making.size, float(chain.retail_price))
    costs = Costs(price, making, printing, printer / chain.printer_capacity, reservation)
    batches = (slice(start, start + _BATCH) for start in range(0, making.size, _BATCH))
    solved = np.hstack([_solve(chain, adopter, costs.take(b), adoption[b]) for b in batches])
    solved = solved.reshape(-1, *arrays[0].shape)
    trade = Offer(*solved).manufacturer_profit >= 0
    best = Offer(*np.where(trade, solved, np.nan))
    return EquilibriumMap(
        mode=np.select(
            [~trade, best.reach == best.stock, best.stock == 0],
            ["no trade", "manufacturing", "printing"],
            "hybrid",
        ),
        manufacturer_profit=best.manufacturer_profit,
        retailer_profit=best.retailer_profit,
        stock=best.stock,
        printers=(best.reach - best.stock) / chain.printer_capacity,
        wholesale_price=best.wholesale_price,
        schematic_price=best.schematic_price,
    )


def _solve(chain: Chain, adopter: str | None, costs: Costs, adoption: np.ndarray) -> np.ndarray:
    """Return the chosen offers, net of the adoption cost, with a row for each field of `Offer`."""
    demand = curves(chain.demand)
    benchmark = best_wholesale(demand, costs)
    if adopter is None:
        return np.array(benchmark)
    if adopter == "manufacturer":
        unit_cost = costs.printing + costs.capacity
        rival = best_wholesale(demand, costs._replace(making=np.minimum(unit_cost, costs.making)))
        rival = rival._replace(stock=np.zeros_like(unit_cost))
        # As in Proposition 4.2, a tie goes to the printers.
        adopts = unit_cost <= costs.making + TIE * costs.price
        adopts &= rival.manufacturer_profit - adoption >= benchmark.manufacturer_profit
    else:
        rival = best_two_prices(demand, costs)
        hurdle = benchmark.manufacturer_profit * (1 + _LEAST_GAIN)
        adopts = rival.manufacturer_profit - adoption > hurdle
    rival = rival._replace(manufacturer_profit=rival.manufacturer_profit - adoption)
    return np.where(adopts & (rival.reach > rival.stock), rival, benchmark)
