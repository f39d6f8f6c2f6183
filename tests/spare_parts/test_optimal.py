from dataclasses import replace

import numpy as np
import pytest

from amops.spare_parts import (
    contested_parts,
    enumerated_partition,
    evaluate,
    heuristic_partition,
    optimal,
    optimal_partition,
    symmetric_optimum,
)
from amops.spare_parts.paper import figure_part


def lumpy(parts, seed, most):
    """Give about two parts in three a variance of up to ``most`` times their mean."""
    ratios = most ** np.random.default_rng(seed).uniform(-0.5, 1, len(parts))
    return [
        replace(p, demand_variance=v * p.demand_rate) for p, v in zip(parts, ratios, strict=True)
    ]


KINDS = {
    "lumpy": lambda seed: lumpy(contested_parts(12, 1.5, seed), seed, 3),
    "lumpy twins": lambda seed: lumpy(contested_parts(3, 0.5, seed) * 4, seed, 2),
    "very lumpy, and crowded": lambda seed: [
        replace(p, order_cost=30 * p.order_cost)
        for p in lumpy(contested_parts(12, 2, seed), seed, 50)
    ],
    "stable": lambda seed: contested_parts(12, 0.9, seed),
    "overloaded": lambda seed: contested_parts(12, 4, seed),
    "identical": lambda seed: contested_parts(3, 0.5, seed) * 4,
    "twins with other gains": lambda seed: [
        replace(p, print_premium=i % 5) for i, p in enumerate(contested_parts(2, 0.3, seed) * 6)
    ],
    "unprintable": lambda seed: [
        replace(p, print_rate=None) if i % 4 == 0 else p
        for i, p in enumerate(contested_parts(14, 2, seed))
    ],
    "negative premiums": lambda seed: [
        replace(p, print_premium=-(10 ** (i % 5)))
        for i, p in enumerate(contested_parts(12, 2, seed))
    ],
}


@pytest.mark.parametrize("shortcuts", [True, False], ids=["as shipped", "by the bound alone"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_search_agrees_with_enumeration(kind, shortcuts, monkeypatch):
    if not shortcuts:
        monkeypatch.setattr(optimal, "_CELLS_TO_ENUMERATE", 0)
        monkeypatch.setattr(optimal, "_PARTS_TO_SCREEN", 0)
    for seed in range(25):
        parts, bounds = KINDS[kind](seed), []
        truth = enumerated_partition(parts).cost
        best = optimal_partition(parts, progress=lambda _, bound, seen=bounds: seen.append(bound))
        assert best.cost == pytest.approx(truth, rel=1e-9)
        assert best.cost == evaluate(parts, best.printed).cost
        assert 0 <= best.gap <= 1.001e-9
        assert max([best.lower_bound, *bounds]) <= truth + 1e-12 * abs(truth)


@pytest.mark.parametrize("total_rate", [1, 2.5, 100])
def test_many_identical_parts_agree_with_the_closed_form(total_rate):
    part = figure_part(2000, total_rate, backorder_cost=5, print_premium=50)
    best = optimal_partition([part] * 2000)
    assert best.cost == pytest.approx(symmetric_optimum(part, 2000).cost, rel=1e-9)


@pytest.mark.parametrize("load", [0.9, 40])
def test_thousands_of_parts_are_certified(load):
    parts = contested_parts(2000, load, seed=0)
    best = optimal_partition(parts)
    assert best.gap <= 1.001e-9
    assert best.cost <= heuristic_partition(parts).cost


def test_a_time_limit_gives_a_feasible_plan_and_an_honest_gap():
    parts = contested_parts(2000, 40, seed=0)
    hurried, best = optimal_partition(parts, time_limit=0), optimal_partition(parts)
    assert hurried.lower_bound < best.cost < hurried.cost < evaluate(parts, []).cost
    assert hurried.gap > 1e-6


@pytest.mark.parametrize("count", [15, 60, 400])
def test_a_stopped_search_is_no_worse_than_the_heuristic(count, monkeypatch):
    monkeypatch.setattr("amops.spare_parts.optimal._HEURISTIC_SECONDS", float("inf"))
    for seed in range(8):
        parts = lumpy(contested_parts(count, 3, seed), seed, 1 + seed % 2)
        assert optimal_partition(parts, time_limit=0).cost <= heuristic_partition(parts).cost


def test_thousands_of_lumpy_parts_are_certified():
    parts = lumpy(contested_parts(2000, 4, seed=0), 0, 3)
    best = optimal_partition(parts)
    assert best.gap <= 1.001e-9
    assert best.cost <= heuristic_partition(parts).cost


@pytest.mark.parametrize("option", [{"time_limit": -1}, {"tolerance": float("nan")}])
def test_bad_options_are_refused(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        optimal_partition([], **option)
