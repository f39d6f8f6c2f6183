"""The model's inputs. Use one unit of time and one currency throughout."""

from dataclasses import dataclass

from amops.core.result import Displayed
from amops.core.validation import check_fields


@dataclass(frozen=True, kw_only=True)
class Market(Displayed):
    """Customers whose tastes are spread evenly over a line of length 1 (section 3.2)."""

    #: Λ, the Poisson rate at which potential customers arrive.
    demand_rate: float
    #: r, what a customer would pay for the ideal product, delivered at once.
    reservation_price: float
    #: c_w, what a customer loses per unit of quoted lead time.
    waiting_cost: float
    #: c_x, what a customer loses per unit of distance from the ideal product.
    misfit_cost: float
    #: β, the share of orders that may take longer than quoted.
    late_probability: float

    def __post_init__(self) -> None:
        check_fields(self, "demand_rate", "reservation_price", above=0)
        check_fields(self, "waiting_cost", "misfit_cost", at_least=0)
        check_fields(self, "late_probability", above=0, below=1)


@dataclass(frozen=True, kw_only=True)
class Factory(Displayed):
    """A plant with exponential processing times and no changeovers (section 3.1)."""

    #: μ, one over the mean time to make a whole product.
    production_rate: float
    #: c, the cost of making a unit.
    unit_cost: float
    #: h, per finished unit in stock per unit of time.
    holding_cost: float = 0
    #: K, per variant on offer per unit of time.
    variant_cost: float = 0

    def __post_init__(self) -> None:
        check_fields(self, "production_rate", above=0)
        check_fields(self, "unit_cost", "holding_cost", "variant_cost", at_least=0)


def check_keeps_up(market: Market, factory: Factory) -> None:
    """Raise ``ValueError`` unless a single stage can serve the whole market."""
    if factory.production_rate <= market.demand_rate:
        raise ValueError(
            f"production_rate must be > demand_rate ({market.demand_rate}), or the queue grows "
            f"without end; got {factory.production_rate}"
        )
