"""A plan as a picture, for ``amops plan --plot``."""

import numpy as np
from matplotlib.figure import Figure

from amops.cli.plan_summary import short_name
from amops.notebook import COLORS, figure
from amops.spare_parts import Decision

_BARS = 12


def picture(lines: list[Decision]) -> Figure:
    """Draw the total cost with and without the printer, and the parts that matter most."""
    fig, (totals, parts) = figure(rows=2, height=5.6, height_ratios=(1, 3.4))
    fig.set_figwidth(7.4)
    printed = np.array([line.decision == "print" for line in lines])
    cost, stock_cost = np.array([(line.cost, line.stock_cost) for line in lines]).T
    plans, shelf = ["best plan", "stock everything"], cost[~printed].sum()
    totals.barh(plans, [shelf, stock_cost.sum()], color=COLORS["stock"], label="stocked")
    totals.barh(plans[:1], cost[printed].sum(), left=shelf, color=COLORS["print"], label="printed")
    totals.set(title=f"Print {printed.sum():,} of {len(lines):,} parts")
    totals.set(xlabel="total cost per unit of time")

    top = np.lexsort((-stock_cost, cost - stock_cost))[:_BARS]
    rows = np.arange(top.size)
    colors = np.where(printed[top], COLORS["print"], COLORS["stock"])
    parts.barh(rows, stock_cost[top], color="#d5d5d5", label="if it were stocked")
    parts.barh(rows, cost[top], height=0.5, color=colors)
    parts.set_yticks(rows, [short_name(lines[i]) for i in top], parse_math=False)
    parts.invert_yaxis()
    parts.set(title="The largest savings, then the largest costs", xlabel="cost per unit of time")
    fig.legend(loc="outside lower center", ncols=3)
    return fig
