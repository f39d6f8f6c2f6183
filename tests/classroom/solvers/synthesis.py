"""The answers to the problems in synthesis.yaml, found without their formulas."""

from amops import supply_chain

from .tools import argmax, argmin, chain, edge, part, print_cost, root


def problem_40_1(c, lam, K, k, F, r, m):
    least = lambda f: f(argmin(f, 0.1, 300))
    sale = edge(
        lambda extra: supply_chain.centralized(chain(100, r, c, c + extra, m)).printers > 0,
        0,
        r - c - 1e-3,
    )
    return dict(
        stock=least(lambda q: K * lam / q + c / 4 * q / 2) / lam,
        fit=least(lambda n: k / (2 * n) + F * n),
        sale=sale,
    )


def problem_40_2(K, h, d, b, t):
    def saving(lam):
        cost = lambda q: K * lam / q + h * q / 2
        return cost(argmin(cost, 0.01, 99)) - lam * (d + b * t)

    return dict(lam=root(saving, 0.1, 200))


def problem_40_3(mu, b, s1, s2, x2):
    gain = lambda x1: s1 * x1 + s2 * x2 - print_cost([part(x1 + x2, 1 / mu, b)])
    x1 = argmax(gain, 0, 0.99 * mu - x2)
    return dict(x1=x1, gain=gain(x1))
