"""The answers to the problems in retail.yaml, found without their formulas."""

from dataclasses import replace

import numpy as np
from scipy import stats

from amops import retail

from .tools import argmax, edge, mixed_store, root, sales, steady, store


def problem_25_1(lam, mu, cw, top, p, p0):
    offer = lambda p: retail.cutoff_offer(store(lam, mu, cw, [top], p0), p, 1)
    now = offer(p)
    return dict(
        K=now.cutoffs[0],
        B=1 - now.print_share,
        gain=now.profit,
        tip=edge(lambda x: offer(x).cutoffs == now.cutoffs, p, top),
    )


def problem_25_2(lam, mu):
    gain = lambda R, K: (1 - retail.blocking(lam / mu, 1, K)) * (R - K)
    return dict(R=root(lambda R: gain(R, 2) - gain(R, 1), 1, 100))


def problem_25_3(lam, mu, cw, top, p0):
    shop = store(lam, mu, cw, [top], p0)
    seen = max(retail.cutoff_offer(shop, top - K * cw / mu - 1e-7, 1).profit for K in range(1, 7))
    gain = lambda x: x * (top - p0 - cw / (mu - x))
    rate = argmax(gain, 0, min(lam, mu - 0.01))
    return dict(
        seen=seen,
        rate=rate,
        hidden=gain(rate),
        pick="show the line" if seen > gain(rate) else "hide the line",
    )


def problem_26_1(top, p0, w, N):
    offer = lambda p: retail.logit_offer(store(N, 1, w, [top], p0), p, 2)
    best = offer(argmax(lambda p: offer(p).profit, p0, top + 5))
    return dict(p=best.price, q=best.print_shares[0], gain=best.profit)


def problem_26_2(N, q, w, k):
    return dict(C=argmax(lambda C: N * q * (20 - w / C**2) - k * C, 0.3, 30))


def problem_26_3(top, p, p0, w, N, k):
    offer = lambda p, C: retail.logit_offer(store(N, 1, w, [top], p0, k), p, C)
    now = offer(p, 2)
    higher = root(lambda x: offer(x, 3).print_shares[0] - now.print_shares[0], p, p + 5)
    fixed = offer(p, 3).profit - now.profit
    return dict(
        fixed=fixed,
        raised=offer(higher, 3).profit - now.profit,
        pick="buy it" if fixed > 0 else "not buy it",
    )


def problem_27_1(lam, mu, beta, p, p0):
    offer = retail.cutoff_offer(
        replace(
            store(lam, mu, 2 * mu, [p + 7], p0),
            print_values=(p + 7, p + 3),
            shares=(beta, 1 - beta),
        ),
        p,
        1,
    )
    return dict(share=offer.print_share, gain=offer.profit)


def problem_27_2(a, b, p0):
    gain = lambda p: (p - p0) * min(1, (b - p) / (b - a))
    p = argmax(gain, p0, b)
    return dict(p=p, gain=gain(p))


def problem_27_3(beta, high, low, p0, vh, vl, c):
    def gain(plain, finished):
        choice = lambda top, extra: max(
            (0, 0), (top - plain, plain - p0), (top + extra - finished, finished - c - p0)
        )[1]
        return beta * choice(high, vh) + (1 - beta) * choice(low, vl)

    prices = range(60)
    premium = max(prices, key=lambda x: gain(low, x))
    menu, only = gain(low, premium), gain(99, high + vh)
    assert max(menu, only) == max(gain(x, y) for x in prices for y in prices)
    return dict(
        one=max(gain(x, 99) for x in prices),
        premium=premium,
        menu=menu,
        only=only,
        pick="offer both" if menu > only else "sell only the finished print",
    )


def problem_28_1(lam, ps, cs, h, l, md, B):
    d = np.arange(60)
    profit = lambda y, g: (
        stats.poisson.pmf(d, lam)
        @ (ps * np.minimum(d, y) - h * np.maximum(y - d, 0) + g * np.maximum(d - y, 0))
        - cs * y
    )
    g = np.average([md, -l], weights=[1 - B, B])
    return dict(
        g=g,
        y0=max(range(12), key=lambda y: profit(y, -l)),
        y1=max(range(12), key=lambda y: profit(y, g)),
    )


def problem_28_2(U, ps, cs, l, g):
    def best(g):
        profit = lambda y: ps * sales(y, U) - cs * y + g * (U / 2 - sales(y, U))
        return profit(argmax(profit, 0, U))

    return dict(worth=best(g) - best(-l))


def problem_28_3(U, ps, cs, l, g, rent):
    profit = lambda y, g: ps * sales(y, U) - cs * y + g * (U / 2 - sales(y, U))
    y0, y1 = argmax(lambda y: profit(y, -l), 0, U), argmax(lambda y: profit(y, g), 0, U)
    same, best = (profit(y, g) - profit(y0, -l) - rent for y in (y0, y1))
    return dict(y0=y0, y1=y1, same=same, best=best, pick="rent it" if best > 0 else "not rent it")


def problem_29_1(lam, nu, y, ms, l, h, ship):
    p = steady({(i, i - 1): lam for i in range(1, y + 1)} | {(0, y): nu})
    shop = mixed_store(
        arrival_rate=lam,
        delivery_rate=nu,
        shelf_price=ms,
        lost_sale_cost=l,
        holding_cost=h,
        shipping_cost=ship,
    )
    return dict(
        s=p[0], orders=p[0] * nu, profit=retail.evaluate_strategy(shop, "shelf_only", y, 0).profit
    )


def problem_29_2(lam, nu, y):
    return dict(
        s=steady({(i, i - 1): lam for i in range(1, y + 2)} | {(0, y): nu, (1, y + 1): nu})[0]
    )


def problem_29_3(lam, mu, md, l, rent):
    shop = mixed_store(
        arrival_rate=lam, print_rate=mu, print_price=md, lost_sale_cost=l, printer_cost=rent
    )
    profits = {
        f"p{C}": retail.evaluate_strategy(shop, "print_only", 0, C).profit for C in (1, 2, 3)
    }
    return dict(profits, n=retail.optimal_strategy(shop, "print_only").printers)


def problem_30_1(lam, nu, y, ms, md, l, beta):
    short = lam * steady({(i, i - 1): lam for i in range(1, y + 1)} | {(0, y): nu})[0]
    worth = lambda beta: np.average([md, -l], weights=[beta, 1 - beta])
    return dict(
        g=worth(beta),
        short=short,
        cost=short * ms - short * worth(beta),
        point=short * (worth(beta + 0.1) - worth(beta)),
    )


def problem_30_2(b0, b, md, l):
    return dict(d=argmax(lambda x: (b0 + b * x) * (md - x) - (1 - b0 - b * x) * l, 0, md + l))


def problem_30_3(lam, mu, ms, md, l, rent, beta, sign):
    def profit(C, beta):
        B = retail.blocking(lam / mu, C, C)
        return (
            lam * ((1 - B) * md + B * beta * ms - B * (1 - beta) * l) - rent * C - sign * (beta > 0)
        )

    gains = {
        name: profit(*plan) - profit(1, 0)
        for name, plan in {
            "the printer": (2, 0),
            "the display": (1, beta),
            "both": (2, beta),
        }.items()
    }
    return dict(
        zip(("more", "show", "both"), gains.values(), strict=True), pick=max(gains, key=gains.get)
    )


def problem_31_1(lam, mu, md, l, rent):
    each = lambda n: (
        retail.evaluate_strategy(
            mixed_store(
                arrival_rate=n * lam,
                print_rate=mu,
                print_price=md,
                lost_sale_cost=l,
                printer_cost=rent,
            ),
            "print_only",
            0,
            n,
        ).profit
        / (n * lam)
    )
    return dict(
        apart=each(1), joint=each(2), u=lam * (1 - retail.blocking(2 * lam / mu, 2, 2)) / mu
    )


def problem_31_2(lam, md, l, k):
    return dict(
        mu=argmax(
            lambda mu: (
                retail.evaluate_strategy(
                    mixed_store(
                        arrival_rate=lam,
                        print_rate=mu,
                        print_price=md,
                        lost_sale_cost=l,
                        printer_cost=k * mu,
                    ),
                    "print_only",
                    0,
                    1,
                ).profit
            ),
            0.5,
            50,
        )
    )


def problem_31_3(lam, mu, ms, md, l, rent, h, ship):
    shop = mixed_store(
        arrival_rate=lam,
        print_rate=mu,
        print_price=md,
        lost_sale_cost=l,
        printer_cost=rent,
        shelf_price=ms,
        holding_cost=h,
        shipping_cost=ship,
        delivery_rate=1e9,
    )
    best = retail.optimal_strategy(shop, "shelf_only")
    prints = lambda rent: (
        retail.evaluate_strategy(replace(shop, printer_cost=rent), "print_only", 0, 2).profit
    )
    return dict(
        y=best.order_size,
        shelf=best.profit,
        prints=prints(rent),
        pick="print" if prints(rent) > best.profit else "keep the shelf",
        tie=root(lambda x: prints(x) - best.profit, 0, 99),
    )
