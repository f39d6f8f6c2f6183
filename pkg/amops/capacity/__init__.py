"""Capacity that comes in bundles: chapter 3 of Arbabian's dissertation.

A data center needs more processors and more memory, and can buy them only together, in clusters.

>>> center = DataCenter(demand_scale=1e5, growth_rates=(0.05, 0.0125), holding_costs=(1, 0.5),
...                     order_cost=5000, clusters=((60, 10), (10, 25)))
>>> round(plan_horizon(center, 6).cost), round(free_plan(center, 6).cost)
(64960, 54017)
"""

from amops.capacity.center import DataCenter
from amops.capacity.cycle import POLICIES, Cycle, approximate_m, plan_cycle
from amops.capacity.free_times import BoundedPlan, free_plan
from amops.capacity.horizon import Horizon, plan_horizon
from amops.capacity.orders import Order, Plan, excess_capacity
from amops.capacity.scenarios import Outcome, replay
from amops.capacity.selection import Selection, select_clusters
from amops.capacity.time_grid import grid_plan

__all__ = [
    "POLICIES",
    "BoundedPlan",
    "Cycle",
    "DataCenter",
    "Horizon",
    "Order",
    "Outcome",
    "Plan",
    "Selection",
    "approximate_m",
    "excess_capacity",
    "free_plan",
    "grid_plan",
    "plan_cycle",
    "plan_horizon",
    "replay",
    "select_clusters",
]
