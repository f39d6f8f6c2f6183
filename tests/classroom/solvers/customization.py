"""The answers to the problems in customization.yaml, found without their formulas."""

from math import exp

from scipy import stats

from amops import customization

from .tools import area, argmax, argmin, edge, factory, market, root


def problem_32_1(lam, v, c, cx, N):
    offer = lambda N: customization.best_offer(market(lam, v, cx=cx), c, N)
    return dict(
        every=lam * (edge(lambda p: 2 * N * (v - p) >= cx, -cx, v) - c),
        p=offer(N).price,
        margin=offer(N).margin,
        n=next(n for n in range(1, 99) if offer(n).first_choice * n > 1 - 1e-9),
    )


def problem_32_2(lam, cx, K):
    loss = lambda N: lam * cx * 0.5 / N + K * N * N
    N = argmin(loss, 0.5, 60)
    return dict(N=N, loss=loss(N))


def problem_32_3(lam, cx, K, extra):
    loss = lambda n, lam=lam: lam * cx * 0.5 / n + K * n
    N = min(range(1, 60), key=loss)
    size = root(lambda x: loss(argmin(lambda n: loss(n, x), 0.1, 99), x) - x * extra, 1, 999)
    return dict(
        N=N, loss=loss(N), pick="print" if lam * extra < loss(N) else "keep the sizes", size=size
    )


def problem_33_1(lam, spare, N, S, beta):
    plan = lambda S: customization.evaluate_stock(
        market(lam, late=beta), factory(lam + spare), N, S
    )
    return dict(
        w=plan(S).lead_time,
        stock=plan(S).inventory,
        need=next(s for s in range(99) if plan(s).lead_time == 0),
    )


def problem_33_2(lam, spare, cw, b):
    w = argmin(
        lambda w: cw * w + b * area(lambda t: (t - w) * spare * exp(-spare * t), w, 60), 0, 10
    )
    return dict(w=w, late=stats.expon.sf(w, scale=1 / spare))


def problem_33_3(lam, spare, N, beta, h, k, w):
    plan = lambda S, mu: customization.evaluate_stock(market(lam, late=beta), factory(mu), N, S)
    S = next(s for s in range(99) if plan(s, lam + spare).lead_time <= w)
    stock, speed = (
        h * plan(S, lam + spare).inventory,
        k * root(lambda x: plan(0, lam + spare + x).lead_time - w, 0, 99),
    )
    return dict(S=S, stock=stock, speed=speed, pick="stock" if stock < speed else "speed")


def problem_34_1(lam, spare, N, S, cw, cx, K, h):
    inputs = market(lam, 500, cw, cx, 0.02), factory(lam + spare, 100, h, K)
    return dict(
        custom=customization.custom_manufacturing(*inputs).profit,
        stock=customization.evaluate_stock(*inputs, N, S).profit,
    )


def problem_34_2(lam, cw, k):
    cost = lambda mu: (
        500 * lam
        - customization.custom_manufacturing(market(lam, 500, cw, late=0.02), factory(mu)).profit
        + k * mu
    )
    mu = argmin(cost, lam + 0.5, 60)
    return dict(mu=mu, each=cost(mu) / lam)


def problem_34_3(lam, spare, N, cx, K, h, cw):
    def plans(cw):
        inputs = market(lam, 5000, cw, cx, 0.02), factory(lam + spare, 0, h, K)
        return customization.custom_manufacturing(*inputs), customization.evaluate_stock(
            *inputs, N, 1
        )

    lead = lambda cw: plans(cw)[0].profit - plans(cw)[1].profit
    return dict(
        cut=plans(cw)[0].lead_time - plans(cw)[1].lead_time,
        cost=lead(1e-9),
        tie=root(lead, 1, 900),
        pick="make to stock" if lead(cw) < 0 else "make to measure",
    )


def problem_35_1(lam, spare, m, cw, L):
    inputs = market(lam, m, cw, late=exp(-L)), factory(lam + spare)
    plan = customization.custom_manufacturing(*inputs, ration=True)
    return dict(
        full=customization.custom_manufacturing(*inputs).profit,
        rate=lam * plan.coverage,
        quote=plan.lead_time,
        best=plan.profit,
    )


def problem_35_2(m, cw, L, k):
    def profit(nu):
        earned = lambda x: x * (m - cw * L / (nu - x))
        return earned(argmax(earned, 0, 0.999 * nu)) - k * nu

    return dict(nu=root(profit, cw * L / m, 200))


def problem_35_3(lam, R, cw, L, s1, d1, s2, d2):
    gain = lambda spare, extra: (
        customization.custom_manufacturing(
            market(lam, 500, cw, late=exp(-L)), factory(lam + spare, 100 + extra)
        ).profit
        - (400 * lam - R)
    )
    b1, b2, top = (root(lambda x, s=s: gain(s, x), -90, 200) for s in (s1, s2, 1e9))
    gains = {"neither": 0, "the slow printer": gain(s1, d1), "the fast printer": gain(s2, d2)}
    return dict(b1=b1, b2=b2, top=top, pick=max(gains, key=gains.get))
