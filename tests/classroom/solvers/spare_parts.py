"""The answers to the problems in spare_parts.yaml, found without their formulas."""

from dataclasses import replace

import numpy as np
from scipy import stats

from amops import spare_parts

from .tools import argmax, argmin, best_set, part, print_cost, queue_times, root


def problem_10_1(lam, L, h, b, K):
    free, paid = (part(lam, b=b, h=h, L=L, K=cost) for cost in (0, K))
    levels = {f"j{y}": spare_parts.stock_cost(free, y - 1, 1) for y in (1, 2, 3)}
    cost = spare_parts.stock_cost(paid, 0, 2)
    return dict(
        levels, cost=cost, pick="lowers" if spare_parts.stock_cost(paid, 0, 3) < cost else "raises"
    )


def problem_10_2(lam, w):
    return dict(
        mu=root(lambda mu: queue_times([(lam, 1 / mu, 1)])[0] + 1 / mu - w, 1.01 * lam, 100)
    )


def problem_10_3(l1, b1, l2, b2, mu, shelf):
    parts = [part(l1, 1 / mu, b1), part(l2, 1 / mu, b2)]
    own = l2 * b2 * spare_parts.mean_waits(parts, [0, 1])[1]
    added = print_cost(parts) - print_cost(parts[:1])
    return dict(
        own=own, harm=added - own, pick="print it" if added < shelf else "keep it on the shelf"
    )


def problem_11_1(lam, shelf, mu, b, c):
    saving = lambda n: n * shelf - print_cost([part(n * lam, 1 / mu, b, c)])
    real = argmax(saving, 0.1, 0.99 * mu / lam)
    rho = real * lam / mu
    return dict(
        psi=0.5 + 0.5 / (1 - rho) ** 2,
        rho=rho,
        s1=saving(int(real)),
        s2=saving(int(real) + 1),
        n=max(range(1, int(0.99 * mu / lam)), key=saving),
    )


def problem_11_2(psi, b, mu):
    each = lambda rho: print_cost([part(rho * mu, 1 / mu, b)]) / (rho * mu)
    best = argmax(lambda rho: rho * (psi * b / mu - each(rho)), 0.01, 0.99)
    return dict(
        free=root(lambda rho: each(rho) - psi * b / mu, 0.01, 0.999), toll=psi * b / mu - each(best)
    )


def problem_11_3(unit, c, b, mu, up):
    def gain(mu, c):
        saving = lambda x: x * unit - print_cost([part(x, 1 / mu, b, c)])
        return saving(argmax(saving, 0.01, 0.99 * mu))

    g1, g2 = gain(mu * (1 + up / 100), c), gain(mu, 0)
    return dict(g0=gain(mu, c), g1=g1, g2=g2, pick="speed" if g1 > g2 else "the cheaper material")


def problem_12_1(lam, b, t1, t2, shelf):
    parts = [part(lam, t, b) for t in (t1, t2)]
    d1 = print_cost(parts[:1])
    return dict(d1=d1, d2=print_cost(parts) - d1, n=len(best_set(parts, [shelf] * 2)))


def problem_12_2(lam, t):
    return dict(
        whole=print_cost([part(lam, t)]) / lam,
        halves=print_cost([part(lam, t / 2)] * 2) / (2 * lam),
    )


def problem_12_3(l1, l2, mu, b, s1, s2):
    parts = [part(rate, 1 / mu, b) for rate in (l1, l2)]
    names = {
        (): "neither part",
        (0,): "the rare part only",
        (1,): "the common part only",
        (0, 1): "both parts",
    }
    return dict(
        none=s1 + s2,
        rare=print_cost(parts[:1]) + s2,
        common=print_cost(parts[1:]) + s1,
        both=print_cost(parts),
        pick=names[best_set(parts, [s1, s2])],
    )


def problem_13_1(b, r1, r2, r3, s1, s2, s3):
    parts, shelf = [part(r, 1, b) for r in (r1, r2, r3)], [s1, s2, s3]
    alone = {f"m{i + 1}": print_cost([parts[i]]) - shelf[i] for i in range(3)}
    beside = {
        f"u{i + 1}": print_cost(parts[:2]) - print_cost([parts[1 - i]]) - shelf[i] for i in range(2)
    }
    return dict(
        alone | beside, pick={(0,): "part 1 alone", (0, 1): "parts 1 and 2"}[best_set(parts, shelf)]
    )


def problem_13_2(psi):
    return dict(limit=root(lambda rho: psi * rho - print_cost([part(rho, 1)]), 0.01, 0.99))


def problem_13_3(b, big, small, s1, s2):
    parts, shelf = [part(r, 1, b) for r in (big, small, small)], [s1, s2, s2]
    assert best_set(parts, shelf) == (1, 2)
    one, pair = s1 - print_cost(parts[:1]), 2 * s2 - print_cost(parts[1:])
    return dict(one=one, pair=pair, loss=pair - one)


def problem_14_1(lam, mu, fast, sd):
    wait = lambda mu, sd: spare_parts.mean_waits(
        [part(lam, 1 / mu)], [0], spare_parts.Printing(time_deviation=sd)
    )[0]
    return dict(
        steady=wait(mu, 0),
        erratic=wait(fast, sd),
        tie=root(lambda sd: wait(fast, sd) - wait(mu, 0), 0, 5),
    )


def problem_14_2(lam, mu, b, k):
    return dict(
        s=argmin(lambda s: k * s + s * print_cost([part(lam / s, 1 / mu, b)]), 1.01 * lam / mu, 60)
    )


def problem_14_3(lam, L, h, b, mu, c):
    parts = [part(lam, 1 / mu, b, c, L=L, h=h)]
    none, one = (spare_parts.evaluate_overflow(parts, [y]).cost for y in (0, 1))
    return dict(none=none, one=one, pick="keep the spare" if one < none else "print everything")


def problem_15_1(rate, p, k, t):
    counts = np.arange(40)
    singles, sets = (stats.poisson.pmf(counts, rate * share) for share in (1 - p, p))
    units, chances = counts[:, None] + k * counts, np.outer(singles, sets)
    lam = (units * chances).sum()
    variance = ((units - lam) ** 2 * chances).sum()
    lumpy = replace(part(lam, t), demand_variance=variance)
    return dict(
        lam=lam,
        v=variance / lam,
        wait=print_cost([lumpy]) / lam,
        plain=print_cost([part(lam, t)]) / lam,
    )


def problem_15_2(k, lam, t):
    return dict(wait=print_cost([replace(part(lam, t), demand_variance=k * lam)]) / lam)


def problem_15_3(lam, t, b, c, K, L, v):
    lumpy = lambda v: replace(part(lam, t, b, c, L=L, K=K), demand_variance=v * lam)
    order, unit = spare_parts.stock_cost(lumpy(v), -1, 1) / lam, print_cost([lumpy(v)]) / lam
    return dict(
        order=order,
        unit=unit,
        pick="print" if unit < order else "order on demand",
        limit=root(lambda v: print_cost([lumpy(v)]) / lam - order, 1, 500),
    )
