"""The firm: its plant, and what it decides. MC is mass customization, AM is 3D printing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from amops.core.result import Displayed
from amops.core.validation import as_numbers, check_choice, check_fields, check_number
from amops.life_cycle.market import Market

#: The paper's MTOUC, MTOC and MTS: no limit; a limit; a limit, and stock under MC.
REGIMES = ("uncapacitated", "capacitated", "stocked")
#: The five orders in which the paper lets the technologies run.
SCENARIOS = ("MC", "MC-AM", "AM-MC", "AM", "AM-MC-AM")

#: The switching times ``(mc_after, mc_until)``.
Window = tuple[int, int]
#: A window and a number of variants: all of a plan but its prices.
Setup = tuple[int, int, int]


@dataclass(frozen=True, kw_only=True)
class Plant(Displayed):
    """Costs and capacities (Table 1). Fixed costs and capacities are per head of the market."""

    #: c_A, the cost of a printed unit.
    am_unit_cost: float
    #: c_B, the cost of an MC unit when there is one variant.
    mc_base_cost: float
    #: δ, the share of c_B that each further variant adds to every MC unit.
    variety_premium: float
    #: k_A, paid once if AM runs at all.
    am_fixed_cost: float
    #: k_M, paid once if MC runs at all.
    mc_fixed_cost: float
    #: K_A, the share of the market that AM can serve in a period.
    am_capacity: float
    #: K_M, the same for MC, split equally among the variants.
    mc_capacity: float
    #: h, per unit in stock at the end of a period.
    holding_cost: float
    #: s, per order that is turned away.
    stockout_cost: float
    #: The share of the last MC period's price that leftover stock earns.
    salvage_share: float

    def __post_init__(self) -> None:
        check_fields(self, *(field.name for field in fields(self)), at_least=0)
        check_fields(self, "salvage_share", at_least=0, at_most=1)

    def mc_unit_cost(self, variants: Any) -> Any:
        """Return c_M = c_B (1 + (n - 1) δ)."""
        return self.mc_base_cost * (1 + (variants - 1) * self.variety_premium)

    def fixed_cost(self, mc: np.ndarray) -> Any:
        """Return the fixed costs, when ``mc`` says of each period whether MC runs."""
        return self.mc_fixed_cost * mc.any(axis=0) + self.am_fixed_cost * ~mc.all(axis=0)


@dataclass(frozen=True, kw_only=True)
class Plan(Displayed):
    """MC runs in the periods ``mc_after < t <= mc_until``, and AM in the others.

    Pure MC is (0, T) and pure AM is (T, T + 1).
    """

    #: T_{A→M}, the last period before MC starts.
    mc_after: int
    #: T_{M→A}, the last period of MC. T + 1 means the same as T.
    mc_until: int
    #: n, the number of variants that MC offers.
    variants: int
    #: p_t, one price for each period.
    prices: Sequence[float]

    def __post_init__(self) -> None:
        object.__setattr__(self, "prices", as_numbers("prices", self.prices, at_least=0))
        _check_window(self.mc_after, self.mc_until, len(self.prices))
        check_fields(self, "variants", at_least=1, whole=True)
        for name in ("mc_after", "mc_until", "variants"):
            object.__setattr__(self, name, int(getattr(self, name)))

    @property
    def mc(self) -> np.ndarray:
        """Whether MC runs, for each period."""
        return runs_mc(len(self.prices), self.mc_after, self.mc_until)

    @property
    def scenario(self) -> str:
        """The order of the technologies, such as "AM-MC-AM"."""
        return _scenario(len(self.prices), self.mc_after, self.mc_until)


def switching_times(periods: int, scenario: str | None = None) -> list[Window]:
    """Return every distinct ``(mc_after, mc_until)``, or those of one scenario.

    >>> switching_times(3, "AM-MC")
    [(1, 3), (2, 3)]
    """
    check_number("periods", periods, at_least=1, whole=True)
    check_choice("scenario", scenario, (None, *SCENARIOS))
    periods = int(periods)
    windows = [(a, b) for a in range(periods) for b in range(a + 1, periods + 1)]
    windows.append((periods, periods + 1))
    return [window for window in windows if scenario in (None, _scenario(periods, *window))]


def setups(periods: int, variants: Any, windows: Iterable[Window] | None) -> list[Setup]:
    """Return the distinct setups of a search, by number of variants. Pure AM appears once."""
    counts = as_numbers("variants", variants, at_least=1, whole=True)
    pairs = switching_times(periods) if windows is None else list(windows)
    if not pairs:
        raise ValueError("windows must hold at least one option, got none")
    for pair in pairs:
        if np.shape(pair) != (2,):
            raise ValueError(f"windows must hold pairs (mc_after, mc_until), got {pair!r}")
        _check_window(pair[0], pair[1], periods)
    found = {
        (int(after), int(min(until, periods)), int(count))
        if after < periods
        else (periods, periods + 1, int(min(counts)))
        for count in counts
        for after, until in pairs
    }
    return sorted(found, key=lambda setup: (setup[2], setup))


def runs_mc(periods: int, after: Any, until: Any) -> np.ndarray:
    """Say of each period (first axis) whether MC runs, for one window or an array of them."""
    t = np.arange(1, periods + 1).reshape((-1,) + (1,) * np.ndim(after))
    return (after < t) & (t <= until)


def check_plan(market: Market, plan: Plan) -> None:
    """Raise ``ValueError`` unless the plan has one price for each of the market's periods."""
    if len(plan.prices) != market.periods:
        raise ValueError(
            f"prices must hold {market.periods} numbers, one a period, got {len(plan.prices)}"
        )


def _check_window(after: int, until: int, periods: int) -> None:
    check_number("mc_after", after, at_least=0, at_most=periods, whole=True)
    check_number("mc_until", until, above=after, at_most=periods + 1, whole=True)


def _scenario(periods: int, after: int, until: int) -> str:
    if after == periods:
        return "AM"
    return "AM-" * (after > 0) + "MC" + "-AM" * (until < periods)
