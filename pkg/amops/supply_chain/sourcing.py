"""One firm's choice of stock and printers, when it takes its unit costs as given."""

from dataclasses import dataclass, replace

from amops.core.result import Displayed
from amops.core.validation import check_number
from amops.supply_chain.chain import TIE, Chain
from amops.supply_chain.demand import SMALLEST_TAIL, curves


@dataclass(frozen=True, kw_only=True)
class Sourcing(Displayed):
    """How a firm meets demand, and what it expects to earn."""

    #: "manufacturing" (no printers), "printing" (no stock) or "hybrid".
    mode: str
    #: Expected profit, net of the printers.
    profit: float
    #: q_m, the units made conventionally, before demand is known.
    stock: float
    #: n, the number of printers.
    printers: float
    #: E q_p, the units printed once the stock has run out.
    expected_prints: float
    #: The units sold, from stock and printers together.
    expected_sales: float


def retailer_response(chain: Chain, wholesale_price: float, schematic_price: float) -> Sourcing:
    """Return the retailer's best stock and printers at the manufacturer's prices.

    Propositions 4.3 and 4.4. He pays ``wholesale_price`` (w_m) for each unit stocked and
    ``schematic_price`` (w_p) for each unit printed. His reservation profit plays no part:
    compare it with ``profit`` to see whether he would trade at all.
    """
    check_number("wholesale_price", wholesale_price, at_least=SMALLEST_TAIL * chain.retail_price)
    check_number("schematic_price", schematic_price, at_least=0)
    return _source(chain, wholesale_price, schematic_price + chain.print_cost)


def centralized(chain: Chain) -> Sourcing:
    """Return the plan of a single firm that owns both the factory and the store.

    Propositions 4.7 and 4.8. The profit is net of the adoption cost, if the firm prints.
    """
    without = _source(chain, chain.manufacturing_cost, chain.retail_price)
    best = _source(chain, chain.manufacturing_cost, chain.print_cost)
    net = best.profit - chain.adoption_cost
    return replace(best, profit=net) if best.printers and net >= without.profit else without


def _source(chain: Chain, stock_cost: float, print_cost: float) -> Sourcing:
    demand, price, k = curves(chain.demand), chain.retail_price, chain.capacity_cost
    margin = price - print_cost
    if k >= min(stock_cost / price, 1) * margin - TIE * price:
        mode = "manufacturing"
        stock = reach = demand.quantity(stock_cost / price) if stock_cost < price else 0
    elif k <= stock_cost - print_cost + TIE * price:
        mode, stock, reach = "printing", 0, demand.quantity(k / margin)
    else:
        mode, reach = "hybrid", demand.quantity(k / margin)
        stock = demand.quantity((stock_cost - k) / print_cost)
    sales = demand.at(reach)[1]
    prints = sales - demand.at(stock)[1]
    spent = stock_cost * stock + print_cost * prints + k * (reach - stock)
    return Sourcing(
        mode=mode,
        profit=float(price * sales - spent),
        stock=float(stock),
        printers=float((reach - stock) / chain.printer_capacity),
        expected_prints=float(prints),
        expected_sales=float(sales),
    )
