"""Stock, postpone or customize? Wong and Eyers's three ways to serve customers who differ.

>>> market = Market(demand_rate=5, reservation_price=500, waiting_cost=30, misfit_cost=120,
...                 late_probability=0.02)
>>> factory = Factory(production_rate=8, unit_cost=100, holding_cost=10, variant_cost=15)
>>> systems = make_to_stock, delayed_differentiation, custom_manufacturing
>>> [round(system(market, factory).profit, 1) for system in systems]
[1751.4, 1808.8, 1804.4]

Each system serves every customer, even at a loss, unless it is given ``ration=True``.
"""

from amops.customization.custom import CustomPlan, custom_manufacturing
from amops.customization.delayed import DelayedPlan, delayed_differentiation, evaluate_delay
from amops.customization.market import Factory, Market
from amops.customization.pricing import Offer, best_offer
from amops.customization.stock import StockPlan, evaluate_stock, make_to_stock
from amops.customization.study import Study, run_study
from amops.customization.two_stage import two_stage_lead_time

__all__ = [
    "CustomPlan",
    "DelayedPlan",
    "Factory",
    "Market",
    "Offer",
    "StockPlan",
    "Study",
    "best_offer",
    "custom_manufacturing",
    "delayed_differentiation",
    "evaluate_delay",
    "evaluate_stock",
    "make_to_stock",
    "run_study",
    "two_stage_lead_time",
]
