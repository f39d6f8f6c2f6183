"""The paper's baseline (Table 3), and our stand-ins for the three curves that it omits."""

from amops.core.validation import check_number
from amops.life_cycle.market import Market
from amops.life_cycle.plan import Plant

#: N, the size of the market.
POPULATION = 10_000
#: n. Table 3 gives c_M = 2.48, which is the unit cost with five variants.
VARIANTS = 5

#: T, p and q are the paper's. The three curves are ours, fitted to 13 of its reported profits.
MARKET = Market(
    periods=12,
    innovation=0.02,
    imitation=0.6,
    willingness_to_pay=(19.6, 9.3),
    time_sensitivity=(6,),
    product_sensitivity=(7.6, 0.1, 3.9),
)


def baseline_plant(magnitude: float = 0.5, ratio: float = 0.5, holding_cost: float = 0.5) -> Plant:
    """Return Table 3's plant. AM can serve a share κ, ``magnitude``, of the market in all.

    ``ratio`` is ρ, AM's capacity over MC's.
    """
    check_number("ratio", ratio, above=0)
    return Plant(
        am_unit_cost=3.6,
        mc_base_cost=2,
        variety_premium=0.06,
        am_fixed_cost=150 / POPULATION,
        mc_fixed_cost=100 / POPULATION,
        am_capacity=magnitude / MARKET.periods,
        mc_capacity=magnitude / MARKET.periods / ratio,
        holding_cost=holding_cost,
        stockout_cost=0.8,
        salvage_share=0.8,
    )
