"""Claims that z3 decides, as polynomials in the symbols and in atoms that obey true laws."""

from collections.abc import Sequence
from itertools import chain, islice

from stepcheck.context.conditions import Context
from stepcheck.context.solver import NoModel
from stepcheck.formulas.functions import algebraic
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula
from stepcheck.prove.theorems import with_theorems
from stepcheck.prove.universals import Universal


def by_real_arithmetic(
    goal: Formula,
    context: Context,
    universals: Sequence[Universal] = (),
    effort: float = 1,
    rounds: Sequence[int] = (1, 1),
) -> Proof | None:
    """Prove a goal by showing that its negation, the conditions and the laws have no solution.

    Each point at which the goal failed would be a solution, with the atoms at their true values.
    ``rounds`` gives, for each depth of the laws, how often a near miss may be ruled out.

    >>> import sympy as sp
    >>> x = sp.Symbol("x", real=True)
    >>> by_real_arithmetic(x**2 + 1 > x, Context()).rule
    'real arithmetic'
    """
    context, theorems = with_theorems(goal, context, universals)
    if all(map(algebraic, (goal, *context.conditions, *context.facts))):
        rounds = rounds[:1]
    else:
        effort /= 2
    tries = (islice(context.solutions(~goal, effort, depth=d), n) for d, n in enumerate(rounds))
    answers = chain.from_iterable(tries)
    if NoModel.IMPOSSIBLE not in answers:
        return None
    return by(", with ".join(["real arithmetic", *[" and ".join(theorems)] * bool(theorems)]), goal)
