"""The answers to the problems in life_cycle.yaml, found without their formulas."""

from math import sqrt

import numpy as np
from scipy import stats

from amops import life_cycle

from .tools import area, argmax, argmin, bell, edge, root


def problem_36_1(w1, w2, w3, p1, p2, p3, k, n):
    misfit = k * (np.arange(200_000) + 0.5) / 200_000 / (2 * n)
    period = np.argmax([w1 - misfit >= p1, w2 - misfit >= p2, w3 - 0 * misfit >= p3], axis=0)
    shares = np.bincount(period) / period.size
    return dict(a1=shares[0], d2=shares[1], d3=shares[2], revenue=shares @ [p1, p2, p3])


def problem_36_2(W, k, n, cm, ca):
    molded = lambda p: min(1, (W - p) / k / (0.5 / n))
    p = argmax(lambda p: molded(p) * (p - cm) + (1 - molded(p)) * (W - ca), 0, W)
    return dict(p=p, share=molded(p))


def problem_36_3(gap, p, k, cb, delta, ca):
    willing = lambda n: min(1, gap / k / (0.5 / n))
    profits = {n: willing(n) * (p - cb - cb * delta * (n - 1)) for n in range(1, 60)}
    n = max(profits, key=profits.get)
    return dict(
        full=edge(lambda n: willing(n) < 1, 1, 99),
        n=n,
        best=profits[n],
        pick="mold" if profits[n] > p - ca else "print",
    )


def problem_37_1(w, m, ca, cm, b1, b2, K):
    def best(B, v, c, most=np.inf):
        profit = lambda p: (p - c) * min(B * (v - p), most)
        p = argmax(profit, c, v)
        return p, profit(p)

    price, busy = best(b2, w, ca, K)
    return dict(
        quiet=best(b1, w, ca, K)[1],
        q2=best(b1, w - m, cm)[1],
        price=price,
        busy=busy,
        molded=best(b2, w - m, cm)[1],
    )


def problem_37_2(b1, b2, w1, w2):
    best = lambda f: f(argmax(f, 4, w1))
    early, late = (lambda p: (p - 4) * b1 * (w1 - p)), (lambda p: (p - 4) * b2 * (w2 - p))
    return dict(loss=best(early) + best(late) - best(lambda p: early(p) + late(p)))


def problem_37_3(a1, a2, a3, a4, m1, m2, m3, m4, F):
    total = lambda start, end: sum(
        [a1, a2, a3, a4][:start] + [m1, m2, m3, m4][start:end] + [a1, a2, a3, a4][end:]
    )
    start, last = max(((s, e) for e in range(5) for s in range(e)), key=lambda x: total(*x))
    assert start == 1
    most = total(start, last) - total(0, 0)
    return dict(last=last, most=most, pick="make the mold" if most > F else "print throughout")


def problem_38_1(d1, d2, d3, d4, K, h):
    best = life_cycle.best_schedule([d1, d2, d3, d4], K, [100] * 4, 1, h, 0)
    return dict(
        {f"q{t + 1}": made for t, made in enumerate(best.production)}, cost=h * sum(best.stock)
    )


def problem_38_2(D, h, k):
    held = np.polynomial.Polynomial.fit(
        [1, 2, 3],
        [h * sum(life_cycle.water_filling([0] * 3 + [D], D / n).stock) for n in (1, 2, 3)],
        2,
    )
    n = argmin(lambda n: k * D / n + held(n), 1, 20)
    return dict(K=D / n, n=n)


def problem_38_3(K, extra, p, c, h, ca):
    demand = [0] * 5 + [K * (extra + 1)]
    best, filled = (
        life_cycle.best_schedule(demand, K, [ca] * 6, c, h, 0),
        life_cycle.water_filling(demand, K),
    )
    molded = sum(best.production)
    cost = lambda plan: (
        c * sum(plan.production) + h * sum(plan.stock) + ca * (demand[5] - sum(plan.sales))
    )
    return dict(molded=molded, printed=demand[5] - molded, saving=cost(filled) - cost(best))


def problem_39_1(N, x, m):
    orders = np.arange(N + 1)
    chances = stats.binom.pmf(orders, N, x)
    return dict(smooth=m * min(chances @ orders, 2), true=m * chances @ np.minimum(orders, 2))


def problem_39_2(x, t, risk):
    one = stats.bernoulli(x)
    N = root(lambda N: N * one.var() / (t * N * one.mean()) ** 2 - risk, 1, 1e8)
    assert (
        stats.binom.sf(N * x * (1 + t), round(N), x) + stats.binom.cdf(N * x * (1 - t), round(N), x)
        < risk
    )
    return dict(N=N)


def problem_39_3(D, n, m, extra):
    lost = lambda mean: area(lambda z: sqrt(mean) * z * bell(z), 0, 9)
    apart, pooled = n * lost(D / n), lost(D)
    gain = lambda extra: (m - extra) * (D - pooled) - m * (D - apart)
    return dict(
        apart=apart,
        pooled=pooled,
        most=root(gain, 0, m),
        pick="the flexible line" if gain(extra) > 0 else "the separate lines",
    )
