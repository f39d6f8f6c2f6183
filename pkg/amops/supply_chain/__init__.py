"""Who should own the printers? Arbabian's game between a manufacturer and a retailer.

>>> from scipy import stats
>>> chain = Chain(demand=stats.uniform(0, 100), retail_price=90, manufacturing_cost=40,
...               print_cost=40, printer_cost=150, printer_capacity=15)
>>> for adopter in (None, "manufacturer", "retailer"):
...     outcome = equilibrium(chain, adopter)
...     print(outcome.mode, round(outcome.manufacturer_profit), round(outcome.retailer_profit))
manufacturing 694 347
manufacturing 694 347
hybrid 1170 281
"""

from amops.supply_chain.chain import Chain
from amops.supply_chain.game import Equilibrium, EquilibriumMap, equilibrium, equilibrium_map
from amops.supply_chain.reference import price_search
from amops.supply_chain.sourcing import Sourcing, centralized, retailer_response

__all__ = [
    "Chain",
    "Equilibrium",
    "EquilibriumMap",
    "Sourcing",
    "centralized",
    "equilibrium",
    "equilibrium_map",
    "price_search",
    "retailer_response",
]
