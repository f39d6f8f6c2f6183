"""The thesis's parameter sets. Money is in dollars."""

from dataclasses import replace

from amops.retail.stores import MixedStore, Newsvendor, Store

#: Sections 3.2.2 and 3.3.2. Rates are by the hour.
STORE = Store(
    shelf_value=20,
    shelf_price=15,
    shelf_cost=8,
    print_values=(28,),
    print_cost=3,
    waiting_cost=3,
    printer_cost=10,
    arrival_rate=20,
    print_rate=21,
    success_probability=0.8,
    hours=8,
)

#: Section 4.4.
NEWSVENDOR = Newsvendor(
    shelf_price=30,
    shelf_cost=8,
    print_value=30,
    print_cost=8,
    waiting_cost=4,
    printer_cost=10,
    holding_cost=5,
    lost_sale_cost=22,
    arrival_rate=25,
    print_rate=10,
    success_probability=0.8,
)

#: Section 5.4: a store that sells shoe insoles. Rates are by the day.
INSOLES = MixedStore(
    shelf_price=18,
    shelf_cost=4,
    shipping_cost=10,
    print_price=18,
    print_cost=3,
    printer_cost=12,
    holding_cost=3,
    lost_sale_cost=14,
    arrival_rate=18,
    checkout_rate=90,
    print_rate=5,
    delivery_rate=3,
    shelf_share=0.5,
    shelf_to_print=1,
    print_to_shelf=1,
)


def two_types(high: float = 1.5, low: float = 1.3, high_share: float = 0.5) -> Store:
    """Return the store of sections 3.2.4 and 3.3.4, with α_h, α_l and β_h as given."""
    values = (high * STORE.shelf_value, low * STORE.shelf_value)
    return replace(STORE, print_values=values, shares=(high_share, 1 - high_share))
