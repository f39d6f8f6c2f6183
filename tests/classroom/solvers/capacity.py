"""The answers to the problems in capacity.yaml, found without their formulas."""

import numpy as np

from .tools import area, argmin, root


def problem_16_1(a, b, d1, d2, T):
    q1, q2 = np.linalg.solve([[a, 10], [10, b]], [d1 * T, d2 * T])
    run = root(lambda t: min(a * q1 - d1 * t, 10 * q1 - d2 * t), 0, T)
    return dict(q1=q1, q2=q2, run=run, pile=a * q1 - d1 * run)


def problem_16_2(R, d1, d2, T):
    units = max(d1 * T / R, d2 * T)
    return dict(cost=area(lambda t: R * units - d1 * t + units - d2 * t, 0, T))


def problem_16_3(R1, R2, d, T, A, beta):
    first, _ = np.linalg.solve([[R1, R2], [1, 1]], [2 * d * T, d * T])
    idle = lambda supply, start, end: area(lambda t: supply - 3 * d * t, start, end)
    joint = lambda beta: beta * A + idle(3 * d * T, 0, T)
    turn = 2 * A + idle((R1 + 1) * first, 0, first / d) + idle(3 * d * T, first / d, T)
    return dict(
        joint=joint(beta),
        turn=turn,
        tie=root(lambda x: joint(x) - turn, 0, 9),
        pick="together" if joint(beta) < turn else "in turn",
    )


def problem_17_1(d1, d2, h1, B, T):
    cost = lambda n: n * (B + area(lambda t: (h1 * d1 + d2) * (T / n - t), 0, T / n))
    real = argmin(cost, 0.5, 30)
    return dict(
        real=real, c1=cost(int(real)), c2=cost(int(real) + 1), n=min(range(1, 30), key=cost)
    )


def problem_17_2(T):
    held = lambda s: area(lambda t: s**2 - t**2, 0, s) + area(lambda t: T**2 - t**2, s, T)
    s = argmin(held, 0, T)
    return dict(s=s, saved=100 * (1 - held(s) / held(T / 2)))


def problem_17_3(H, B, cut):
    monthly = lambda t, B: (B + area(lambda u: H * (t - u), 0, t)) / t
    t = argmin(lambda t: monthly(t, B), 0.1, 20)
    free, deal = monthly(t, B), monthly(1, B - B * cut / 100)
    return dict(
        t=t,
        free=free,
        deal=deal,
        pick="accept" if deal < free else "decline",
        need=root(lambda x: monthly(1, B - B * x / 100) - free, 0, 100),
    )


def problem_18_1(a, b, c, d, e, f):
    K = {(0, 1): a, (0, 2): b, (0, 3): c, (1, 2): d, (1, 3): e, (2, 3): f}
    start = ahead = 0
    while start < 3:
        start, cost = min(
            ((t, K[s, t]) for s, t in K if s == start), key=lambda x, s=start: x[1] / (x[0] - s)
        )
        ahead += cost
    return dict(v0=min(c, a + e, b + f, a + d + f), ahead=ahead)


def problem_18_2(A, P, T):
    return dict(n=min(range(1, 40), key=lambda n: n * (A + P * (T / n) ** 2)))


def problem_18_3(A, P, g, room, rent):
    monthly = lambda x: (A + 900 * x + P * x * x) / x
    best, short = argmin(monthly, 0.1, 30), argmin(monthly, 0.1, room / g)
    loss = monthly(short) - monthly(best)
    return dict(
        best=best, short=short, loss=loss, pick="rent it" if rent < loss else "shorten the cycles"
    )


def problem_19_1(p1, p2, p3, x, y):
    bill = lambda cluster, price: (
        np.linalg.solve(np.transpose([(60, 10), cluster]), [x, y]) @ [p1, price]
    )
    old = bill((10, 25), p2)
    return dict(
        old=old, new=bill((30, 20), p3), tie=root(lambda p: bill((30, 20), p) - old, 0, 5000)
    )


def problem_19_2(d, t, x, p):
    cost = lambda rate: area(lambda u: d * t - rate * u, 0, d * t / rate) + p * (rate - d) * t
    return dict(change=cost((1 + x) * d) - cost(d))


def problem_19_3(lo, hi, t, p, q):
    cost = lambda stock, rate: (
        area(lambda u: stock - rate * u, 0, min(t, stock / rate)) + p * max(rate * t - stock, 0)
    )
    small, large = ((1 - q) * cost(rate * t, lo) + q * cost(rate * t, hi) for rate in (lo, hi))
    return dict(small=small, large=large, pick="the boom" if large < small else "the usual rate")
