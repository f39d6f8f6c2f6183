"""What the model needs of a demand distribution: its tail, its quantiles and expected sales."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import special, stats

#: The least chance of a stockout that is resolved, and so the least ratio of a cost to the price.
SMALLEST_TAIL = 1e-12

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(5)


def check_demand(demand: Any) -> None:
    """Raise ``ValueError`` unless ``demand`` is one continuous distribution on [0, inf)."""
    if not isinstance(getattr(demand, "dist", None), stats.rv_continuous):
        raise ValueError(
            "demand must be a frozen continuous scipy.stats distribution, "
            f"such as stats.gamma(4, scale=10), got {demand!r}"
        )
    curves(demand)


@lru_cache(maxsize=64)
def curves(demand: Any) -> "Curves":
    """Return the curves of a frozen distribution, in closed form where we have one."""
    low, median = demand.support()[0], demand.median()
    if np.ndim(median) or not 0 < median < np.inf:
        raise ValueError(f"demand must have one finite median > 0, got {median}")
    # A normal cut at zero may start a rounding error below it.
    if low < -1e-12 * median:
        raise ValueError(f"demand must lie in [0, inf), got a distribution that starts at {low}")
    names = [*(demand.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1} | dict(zip(names, demand.args, strict=False)) | demand.kwds
    family = type(demand.dist)
    if family is type(stats.uniform):
        return _Uniform(demand, **given)
    if family is type(stats.gamma):
        return _Gamma(demand, **given)
    # A thin slice of a normal would cancel in the closed form.
    if family is type(stats.truncnorm) and np.diff(special.ndtr([given["a"], given["b"]])) > 0.01:
        return _TruncatedNormal(demand, **given)
    return Curves(demand)


class Curves:
    """Any distribution, by quadrature. Each method takes a number or an array."""

    def __init__(self, demand: Any) -> None:
        self.demand = demand

    def quantity(self, tail: Any) -> Any:
        """Return the quantity that demand exceeds with chance ``tail``."""
        return self.demand.isf(tail)

    def at(self, quantity: Any) -> tuple[Any, Any]:
        """Return G(q) = P(D > q) and the expected sales s(q) = E min(q, D)."""
        edges, sales = self._table
        cell = np.searchsorted(edges, quantity, side="right") - 1
        return self.demand.sf(quantity), sales[cell] + self._integral(edges[cell], quantity)

    def surplus(self, quantity: Any) -> Any:
        """Return e(q) = s(q) - q G(q). A newsvendor who chooses q earns his price times this."""
        tail, sales = self.at(quantity)
        return sales - quantity * tail

    def least_quantity(self, surplus: np.ndarray) -> np.ndarray:
        """Invert `surplus` by bisection, erring upward. A surplus out of reach gives infinity."""
        cell = np.searchsorted(self._surpluses, surplus)
        inside = np.clip(cell, 1, self.nodes.size - 1)
        low, high = self.nodes[inside - 1], self.nodes[inside]
        for _ in range(42):
            middle = (low + high) / 2
            enough = self.surplus(middle) >= surplus
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return np.select([surplus <= 0, cell == self.nodes.size], [0, np.inf], high)

    @cached_property
    def nodes(self) -> np.ndarray:
        """Rising quantities from 0, close together in both probability and size."""
        body = np.linspace(0.01, 0.99, 99)
        ends = np.concatenate([np.geomspace(SMALLEST_TAIL, 1e-4, 17), np.geomspace(2e-4, 7e-3, 8)])
        quantiles = self.quantity(np.concatenate([ends, body, 1 - ends[8:]]))
        if not np.isfinite(quantiles).all():
            raise ValueError(f"demand must have finite quantiles down to a tail of {SMALLEST_TAIL}")
        nodes = np.unique([0, *np.maximum([self.demand.support()[0], *quantiles], 0)])
        # Wide cells are split, so that no search steps over a gap between two humps of demand.
        for _ in range(3):
            widths = np.diff(nodes)
            wide = widths[1:-1] > 3 * np.minimum(widths[:-2], widths[2:])
            nodes = np.union1d(nodes, (nodes[1:-2] + widths[1:-1] / 2)[wide])
        return nodes[self.demand.sf(nodes) > 0]

    def from_position(self, position: Any) -> Any:
        """Return the quantity at a fractional index into `nodes`, the scale that searches use."""
        return np.interp(position, np.arange(self.nodes.size), self.nodes)

    def position(self, quantity: Any) -> Any:
        """Invert `from_position`."""
        return np.interp(quantity, self.nodes, np.arange(self.nodes.size))

    @cached_property
    def _surpluses(self) -> np.ndarray:
        return np.maximum.accumulate(self.surplus(self.nodes))

    @cached_property
    def _table(self) -> tuple[np.ndarray, np.ndarray]:
        edges = self.from_position(np.arange(16 * self.nodes.size - 15) / 16)
        return edges, np.append(0, self._integral(edges[:-1], edges[1:]).cumsum())

    def _integral(self, low: Any, high: Any) -> Any:
        half = (high - low) / 2
        points = np.expand_dims(low + half, -1) + np.multiply.outer(half, _ROOTS)
        return half * (self.demand.sf(points) @ _WEIGHTS)


class _Uniform(Curves):
    def __init__(self, demand: Any, loc: float, scale: float) -> None:
        super().__init__(demand)
        self.low, self.width = loc, scale

    def quantity(self, tail: Any) -> Any:
        return self.low + self.width * (1 - tail)

    def at(self, quantity: Any) -> tuple[Any, Any]:
        below = np.minimum(np.maximum((quantity - self.low) / self.width, 0), 1)
        return 1 - below, np.minimum(quantity, self.low) + self.width * below * (1 - below / 2)


class _Gamma(Curves):
    def __init__(self, demand: Any, a: float, loc: float, scale: float) -> None:
        super().__init__(demand)
        self.shape, self.low, self.scale = a, loc, scale

    def quantity(self, tail: Any) -> Any:
        return self.low + self.scale * special.gammainccinv(self.shape, tail)

    def at(self, quantity: Any) -> tuple[Any, Any]:
        z = np.maximum(quantity - self.low, 0) / self.scale
        tail = special.gammaincc(self.shape, z)
        above_low = z * tail + self.shape * special.gammainc(self.shape + 1, z)
        return tail, np.minimum(quantity, self.low) + self.scale * above_low


class _TruncatedNormal(Curves):
    def __init__(self, demand: Any, a: float, b: float, loc: float, scale: float) -> None:
        super().__init__(demand)
        self.start, self.end, self.center, self.scale = a, b, loc, scale
        self.beyond = special.ndtr(-b)
        self.mass = special.ndtr(-a) - self.beyond

    def quantity(self, tail: Any) -> Any:
        z = -special.ndtri(self.beyond + tail * self.mass)
        return self.center + self.scale * np.maximum(z, self.start)

    def at(self, quantity: Any) -> tuple[Any, Any]:
        z = np.minimum(np.maximum((quantity - self.center) / self.scale, self.start), self.end)
        tail = (special.ndtr(-z) - self.beyond) / self.mass
        drop = (np.exp(-(self.start**2) / 2) - np.exp(-(z**2) / 2)) / np.sqrt(2 * np.pi)
        return tail, quantity * tail + self.center * (1 - tail) + self.scale * drop / self.mass
