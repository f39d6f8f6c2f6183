"""The answers to the problems in supply_chain.yaml, found without their formulas."""

from dataclasses import replace

from scipy import stats

from amops import supply_chain

from .tools import argmax, chain, edge, first_printer, root, sales


def problem_20_1(r, cm, cp, k, U):
    before, after = (
        supply_chain.equilibrium(chain(U, r, cm, cp, k), who) for who in (None, "manufacturer")
    )
    return dict(
        w=after.wholesale_price,
        q=after.printers,
        most=after.manufacturer_profit - before.manufacturer_profit,
        store=after.retailer_profit - before.retailer_profit,
    )


def problem_20_2(r, c, U):
    game = supply_chain.equilibrium(replace(chain(U, r, c), demand=stats.powerlaw(2, scale=U)))
    return dict(q=game.stock, w=game.wholesale_price)


def problem_20_3(r, cm, c, A, S):
    game = chain(100, r, cm, c - 1, 1, reservation_profit=A)
    before, after = (supply_chain.equilibrium(game, who) for who in (None, "manufacturer"))
    most = after.manufacturer_profit - before.manufacturer_profit
    return dict(
        w=after.wholesale_price,
        q=before.stock,
        most=most,
        pick="adopt" if most > S else "not adopt",
    )


def problem_21_1(r, w, t, k, U):
    plan = supply_chain.retailer_response(chain(U, r, 1, 1, k), w, t - 1)
    return dict(
        x=plan.stock, y=plan.stock + plan.printers, prints=plan.expected_prints, profit=plan.profit
    )


def problem_21_2(w, t, k, v):
    profit = lambda x: (
        120 * sales(x, 100)
        + v * (x - sales(x, 100))
        - w * x
        - k * (100 - x)
        + (120 - t) * (50 - sales(x, 100))
    )
    return dict(x=argmax(profit, 0, 100))


def problem_21_3(r, w, t, k):
    plan = lambda k: supply_chain.retailer_response(chain(100, r, 1, 1, k), w, t - 1)
    return dict(
        gain=plan(k).profit - plan(r).profit, limit=edge(lambda k: plan(k).printers > 0, k, r)
    )


def problem_22_1(r, cm, cp, k, x, y):
    game = chain(100, r, cm, cp, k)
    reply = lambda w, fee: supply_chain.retailer_response(game, w, fee)
    fee = root(lambda fee: reply(r - 1e-6, fee).printers - y, 0, r - cp - k - 1)
    w = root(lambda w: reply(w, fee).stock - x, k, r - 1e-6)
    profit = (w - cm) * x + fee * reply(w, fee).expected_prints
    return dict(
        fee=fee,
        w=w,
        profit=profit,
        gain=profit - supply_chain.equilibrium(game).manufacturer_profit,
    )


def problem_22_2(cm, cp, k):
    earned = lambda w: (
        (w - cm) * supply_chain.retailer_response(chain(100, 120, cm, cp, k), w, 0).stock
    )
    w = argmax(earned, cm, cp + k)
    return dict(w=w, profit=earned(w))


def problem_22_3(r, cp, k, fee, A):
    paying, free = (
        supply_chain.retailer_response(chain(100, r, r, cp, k), r - 1e-6, each) for each in (fee, 0)
    )
    return dict(y=paying.printers, royalty=fee * paying.expected_prints, license=free.profit - A)


def problem_23_1(r, cm, cp, k1, k2, k3):
    words = {"printing": "only prints", "hybrid": "does both", "manufacturing": "only stocks"}
    modes = {
        f"m{i}": words[supply_chain.equilibrium(chain(100, r, cm, cp, k), "retailer").mode]
        for i, k in enumerate((k1, k2, k3), 1)
    }
    return dict(modes, most=root(lambda cp: first_printer(r, cm, cp, k3), -r, r))


def problem_23_2(cm, cp, r):
    threshold = lambda r: root(lambda k: first_printer(r, cm, cp, k), 0.1, r)
    return dict(rise=(threshold(r + 0.2) - threshold(r - 0.2)) / 0.4)


def problem_23_3(r, cm, cp, k, cost):
    gap, material = (
        root(lambda x: first_printer(r, cm, cp, k - x), 0, k - 1),
        root(lambda x: first_printer(r, cm, cp - x, k), 0, cp),
    )
    return dict(
        gap=gap, material=material, pick="material" if material < cost * gap else "capacity"
    )


def problem_24_1(r, cp, k, U):
    early, late = (
        supply_chain.centralized(chain(U, r, cp + k)),
        supply_chain.centralized(chain(U, r, r - 1e-6, cp, k)),
    )
    return dict(q=early.stock, factory=early.profit, y=late.printers, store=late.profit)


def problem_24_2(r, cp, k):
    early = supply_chain.centralized(chain(100, r, cp + k)).profit
    return dict(
        most=root(
            lambda j: supply_chain.centralized(chain(100, r, r - 1e-6, cp, j)).profit - early,
            k,
            r - cp - 1,
        )
    )


def problem_24_3(r, cm, cp, k):
    game = chain(100, r, cm, cp, k)
    printers = lambda k: supply_chain.centralized(chain(100, r, cm, cp, k)).printers
    return dict(
        one=edge(lambda k: printers(k) > 0, 0.1, r),
        two=root(lambda k: first_printer(r, cm, cp, k), 0.1, r),
        pick="keep some printers" if printers(k) else "sell the printers",
        before=supply_chain.equilibrium(game).stock,
        after=supply_chain.centralized(chain(100, r, cm)).stock,
    )
