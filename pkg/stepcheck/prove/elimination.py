"""Using the equations among the conditions to write some symbols by the others."""

from collections.abc import Iterator

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.context.laws import assumptions
from stepcheck.formulas.evaluation import is_unreal, substituted
from stepcheck.formulas.functions import KINKS
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.terms import Formula, Term, linear_root, ordered, relation


def eliminated(goal: Formula, context: Context) -> tuple[Formula, Context]:
    """Return an equivalent goal with fewer symbols, and its conditions.

    If a x + b = 0 and a ≠ 0, then -b/a may stand for x.

    >>> x, y = sp.symbols("x y", real=True)
    >>> eliminated(x * y < 1, Context([sp.Eq(x + y, 1)]))[0]
    y*(1 - y) < 1
    """
    kept: list[Formula] = []
    conditions = list(context.conditions)
    while found := next(_solved(conditions, Context(conditions + kept)), None):
        equation, x, value = found
        rest = [each for each in [goal, *conditions, *assumptions(x)] if each is not equation]
        rest = [substituted(each, {x: value}) for each in rest]
        if any(map(is_unreal, rest)) or goal is equation:
            break
        kept.append(equation)
        goal, *conditions = rest
    return (goal, Context(conditions + kept, context.facts)) if kept else (goal, context)


def _solved(
    conditions: list[Formula], context: Context
) -> Iterator[tuple[Formula, sp.Symbol, Term]]:
    for equation in (each for each in conditions if isinstance(each, sp.Eq)):
        for x in sorted(ordered(equation.free_symbols), key=lambda x: x not in equation.args):
            root = linear_root(equation, x)
            if root is None or root.has(*KINKS, *OPERATORS):
                continue
            slope = sp.numer(sp.together(equation.lhs - equation.rhs)).diff(x)
            if (root.is_integer or not x.is_integer) and context.implies(relation(slope, "!=")):
                yield equation, x, root
