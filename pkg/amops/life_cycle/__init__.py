"""When to print, over a product's life: the model of Lacroix, Timonina-Farkas and Seifert.

MC is mass customization, which offers a few variants. AM is 3D printing, which fits everyone.

>>> from amops.life_cycle.paper import MARKET, baseline_plant
>>> best = optimal_plan(MARKET, baseline_plant(), "capacitated", variants=[5])
>>> best.plan.scenario, best.plan.mc_after, best.plan.mc_until, round(best.profit, 2)
('AM-MC-AM', 3, 9, 5.78)
"""

from amops.life_cycle.bound import profit_bound
from amops.life_cycle.calibration import Observation, calibrate
from amops.life_cycle.demand import censored_forecast, expected_demand
from amops.life_cycle.market import Market
from amops.life_cycle.optimal import optimal_plan
from amops.life_cycle.plan import REGIMES, SCENARIOS, Plan, Plant, switching_times
from amops.life_cycle.population import Population, sample_population, simulate
from amops.life_cycle.production import Schedule, best_schedule, water_filling
from amops.life_cycle.profit import Optimum, Outcome, evaluate
from amops.life_cycle.sample_average import sample_average_plan

__all__ = [
    "REGIMES",
    "SCENARIOS",
    "Market",
    "Observation",
    "Optimum",
    "Outcome",
    "Plan",
    "Plant",
    "Population",
    "Schedule",
    "best_schedule",
    "calibrate",
    "censored_forecast",
    "evaluate",
    "expected_demand",
    "optimal_plan",
    "profit_bound",
    "sample_average_plan",
    "sample_population",
    "simulate",
    "switching_times",
    "water_filling",
]
