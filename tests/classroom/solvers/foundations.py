"""The answers to the problems in foundations.yaml, found without their formulas."""

from math import exp

import numpy as np
from scipy import special, stats

from amops import retail, supply_chain

from .tools import (
    area,
    argmax,
    argmin,
    bell,
    chain,
    gumbel_share,
    queue_times,
    root,
    sales,
    slope,
    steady,
)


def problem_1_1(c, r, lo, hi):
    leftover = lambda y: area(lambda d: y - d, lo, y) / (hi - lo)
    earned = lambda y: r * (y - leftover(y)) + leftover(y) - c * y
    y = argmax(earned, lo, hi)
    return dict(y=y, left=leftover(y), profit=earned(y))


def problem_1_2(K, lam, mu, h):
    weekly = lambda q: K * lam / q + h * (q - lam * q / mu) / 2
    q = argmin(weekly, 1, 1000)
    return dict(q=q, cost=weekly(q))


def problem_1_3(n, s, mean, h, ship):
    def cost(sd):
        miss = lambda z: (
            area(lambda d: h * (z - d) * bell(d), -9, z)
            + area(lambda d: 9 * h * (d - z) * bell(d), z, 9)
        )
        return sd * miss(stats.norm.ppf(0.9))

    apart, pooled = n * cost(s), cost((n * s**2) ** 0.5)
    return dict(
        apart=apart,
        pooled=pooled,
        limit=(apart - pooled) / n / mean,
        pick="pool" if pooled + ship * n * mean < apart else "stay apart",
    )


def problem_2_1(lam, t, u, p):
    sizes = [(lam * (1 - p), t), (lam * p, u)]
    waits = queue_times([(rate, time, time) for rate, time in sizes])
    rho = sum(rate * time for rate, time in sizes)
    wait = (
        sum(rate * time * w for (rate, time), w in zip(sizes, waits, strict=True)) / rho
    )  # work is conserved
    return dict(rho=rho, wait=wait, number=lam * wait + rho)


def problem_2_2(lam, b, k):
    mu = argmin(
        lambda mu: k * mu + b * sum(n * (1 - lam / mu) * (lam / mu) ** n for n in range(300)),
        1.1 * lam,
        10 * lam,
    )
    return dict(mu=mu, rho=lam / mu)


def problem_2_3(lam, mu, m, extra):
    two, one = retail.blocking(lam / mu, 2, 2), retail.blocking(lam / mu / 2, 1, 1)
    gain = lam * m * (1 - two) - lam * m * (1 - one)
    return dict(
        two=two,
        one=one,
        gain=gain,
        pick="the two slow printers" if gain > extra else "the fast printer",
    )


def problem_3_1(u, v, ms, md):
    before, shelf, printed = gumbel_share(u, [0]), gumbel_share(u, [0, v]), gumbel_share(v, [0, u])
    return dict(
        before=before, shelf=shelf, printed=printed, gain=ms * shelf + md * printed - ms * before
    )


def problem_3_2(k, K):
    cost = lambda n: k * (0.5 / n) ** 2 + K * n
    n = argmin(cost, 0.5, 50)
    return dict(n=n, loss=cost(n))


def problem_3_3(v, c, p):
    profit = lambda p, c: (p - c) * special.expit(v - p)
    return dict(
        s=gumbel_share(v - p, [0]),
        slope=slope(lambda x: profit(x, c), p),
        pick="raise" if argmax(lambda x: profit(x, c), 0, 30) > p else "lower",
        cost=root(lambda c: slope(lambda x: profit(x, c), p), -20, p),
    )


def problem_4_1(p, q, M):
    sales = lambda x: (p + q * x) * (1 - x)
    x = argmax(sales, 0, 1)
    return dict(
        peak=M * sales(x),
        when=area(lambda x: 1 / sales(x), 0, x),
        late=area(lambda x: 1 / sales(x), 0, 0.9),
    )


def problem_4_2(q, d):
    growth = lambda x: q * x * (1 - x) - d * x
    return dict(top=root(growth, 0.01, 1), fast=growth(argmax(growth, 0, 1)))


def problem_4_3(p, q, k, lead):
    sales = lambda x: (p + q * x) * (1 - x)
    x = root(lambda x: sales(x) - k, 0, argmax(sales, 0, 1))
    when = area(lambda x: 1 / sales(x), 0, x)
    return dict(
        x=x,
        when=when,
        pick="can wait until after the launch"
        if when > lead
        else "must be ordered before the launch",
    )


def problem_5_1(r, c, U):
    game = chain(U, r, c)
    two = supply_chain.equilibrium(game)
    lost = supply_chain.centralized(game).profit - two.manufacturer_profit - two.retailer_profit
    return dict(
        w=two.wholesale_price,
        q=two.stock,
        maker=two.manufacturer_profit,
        store=two.retailer_profit,
        lost=lost,
    )


def problem_5_2(a, c):
    reply = lambda w: argmax(lambda p: (p - w) * (a - p), w, a)
    w = argmax(lambda w: (w - c) * (a - reply(w)), c, a)
    return dict(p=reply(w), single=reply(c))


def problem_5_3(r, c, f):
    game = chain(100, r, c)
    old, single = supply_chain.equilibrium(game), supply_chain.centralized(game)
    earned = lambda q, w: f * r * sales(q, 100) - w * q
    w = root(lambda w: slope(lambda q: earned(q, w), single.stock), 0, r)
    store = earned(single.stock, w)
    pick = (
        "the retailer refuses"
        if store < old.retailer_profit
        else "the manufacturer refuses"
        if single.profit - store < old.manufacturer_profit
        else "both agree"
    )
    return dict(w=w, store=store, pick=pick)


def problem_6_1(lam, mu, nu):
    density = lambda t: mu * nu * (exp(-mu * t) - exp(-nu * t)) / (nu - mu)
    mean_of = lambda f: area(lambda t: f(lam * t) * density(t), 0, 20)
    return dict(
        none=mean_of(lambda a: exp(-a)),
        one=mean_of(lambda a: a * exp(-a)),
        mean=mean_of(lambda a: a),
    )


def problem_6_2(mu, p, t):
    n = np.arange(1, 80)
    return dict(late=stats.geom.pmf(n, p) @ stats.gamma.sf(t, n, scale=1 / mu))


def problem_6_3(lam, spare, t, price, fine):
    def late(mu):
        n = np.arange(400)
        return (1 - lam / mu) * (lam / mu) ** n @ special.gammaincc(n + 1, mu * t)

    best = argmin(lambda mu: price * mu + lam * fine * late(mu), lam + spare, 4 * lam)
    return dict(late=late(lam + spare), best=best, after=late(best))


def problem_7_1(l1, t1, l2, t2):
    w1, w2 = queue_times([(l1, t1, 1000), (l2, t2, 1)])
    return dict(w1=w1, w2=w2, w0=(l1 * t1 * w1 + l2 * t2 * w2) / (l1 * t1 + l2 * t2))


def problem_7_2(rho, f):
    (plain,) = queue_times([(rho, 1, 1)])
    first, second = queue_times([(f * rho, 1, 2), ((1 - f) * rho, 1, 1)])
    return dict(fast=first / plain, slow=second / plain)


def problem_7_3(l1, t1, c1, l2, t2, c2):
    def cost(c1, rank):
        w1, w2 = queue_times([(l1, t1, rank), (l2, t2, 1)])
        return c1 * l1 * w1 + c2 * l2 * w2

    one, two = cost(c1, 1e3), cost(c1, 1e-3)
    return dict(
        one=one,
        two=two,
        pick="repairs" if one < two else "samples",
        tie=root(lambda c: cost(c, 1e3) - cost(c, 1e-3), 1, 1e4),
    )


def problem_8_1(lam, mu, jam, fix):
    p = steady({(0, 1): lam, (1, 0): mu, (1, 2): jam, (2, 0): fix})
    return dict(idle=p[0], busy=p[1], down=p[2], made=mu * p[1])


def problem_8_2(f, g):
    return dict(both=steady({(0, 1): 2 * f, (1, 2): f, (2, 1): g, (1, 0): g})[2])


def problem_8_3(lam, nu, m, h, van):
    now, fast = (steady({(1, 0): lam, (0, 1): rate})[0] for rate in (nu, 2 * nu))
    two = steady({(2, 1): lam, (1, 0): lam, (0, 1): nu, (1, 2): nu})[0]
    g1, g2 = lam * m * (now - two) - h, lam * m * (now - fast) - van
    return dict(
        now=now,
        fast=fast,
        two=two,
        g1=g1,
        g2=g2,
        pick="the second place" if g1 > g2 else "the faster van",
    )


def problem_9_1(a, b, z, k):
    cost = lambda x: k * sum(n * (1 - x) * x**n for n in range(600))
    return dict(alone=cost(a), after=cost(a + b) - cost(b), last=cost(a + b + z) - cost(b + z))


def problem_9_2(lam, b, k, mu):
    return dict(best=argmax(lambda n: -b * lam / n / mu - k * n, 0.1, 100))


def problem_9_3(n, dn, m, dm, ads, tool):
    gain = lambda x, y: (n + x * dn) * (m + y * dm) - x * ads - y * tool - n * m
    best = max([(0, 0), (0, 1), (1, 0), (1, 1)], key=lambda plan: gain(*plan))
    return dict(
        g1=gain(1, 0),
        g2=gain(0, 1),
        both=gain(1, 1),
        pick={(0, 0): "do neither", (1, 1): "do both"}[best],
    )
