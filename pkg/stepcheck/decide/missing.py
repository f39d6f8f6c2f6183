"""Finding when a claim holds. Conditions are guessed from its factors, and then proved exact."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import sympy as sp

from stepcheck.context.conditions import BRIEF, Context
from stepcheck.context.solver import fraction
from stepcheck.decide.turns import decided, parts
from stepcheck.formulas.claims import Claim, as_sympy, every
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.functions import SIGNS, Unknown, switches
from stepcheck.formulas.operators import OPERATORS
from stepcheck.formulas.terms import Formula, Term, linear_root, ordered, relation
from stepcheck.prove.problem import Problem, read_for_all
from stepcheck.prove.prover import Prover

_MOST_EDGES, _MOST_PROOFS = 10, 12
#: Two terms that are equal where the truth of a claim may change.
Edge = tuple[Term, Term]


def exact_condition(claim: Claim, given: Sequence[Claim]) -> Formula | None:
    """Return a condition that, with the given ones, is equivalent to the claim; or None."""
    if decided(claim, given, hastily=True).truth:
        return sp.true
    found = []
    for part, premises in parts(claim):
        condition, known = None, [*given, *premises]
        with or_give_up():
            problem = Problem(part, [*known, *read_for_all(part, known)])
            if (exact := _condition(problem)) is not None:
                condition = problem.theirs(exact)
        if condition is None:
            return None
        found.append(sp.Implies(as_sympy(every(*premises)), condition) if premises else condition)
    return sp.And(*found)


def _condition(problem: Problem) -> Formula | None:
    context, goals = problem.region, problem.goals
    if problem.closed.doubts or not all(map(problem.is_pointwise, goals)):
        return None
    cautions = [] if problem.identity else [*problem.worked.cautions, *problem.worked.kinks]
    if not all(map(context.implies, cautions)):
        return None
    needs = [need for need in goals[:-1] if not context.implies(need)]
    whole, prove = sp.And(*needs, goals[-1]), Prover(4 * BRIEF, problem.universals, depth=2)
    points = [] if whole.has(Unknown) else list(context.walk(whole).first(60))
    truths = [(p, p.shows(whole)) for p in points if p.shows(whole) or p.shows(~whole)]
    edges = [edge for goal in (*needs, goals[-1]) for edge in _edges(goal, context)]
    edges = list(dict.fromkeys(edges))[:_MOST_EDGES]
    proofs = 0
    for guess in _guesses(edges, goals[-1], context):
        if not all(point.shows(guess if truth else ~guess) for point, truth in truths):
            continue
        if not context.defines(guess):
            continue
        for wrong in (guess & ~whole, whole & ~guess):
            models = context.models(wrong, BRIEF, 1)
            near = (point for model in models for point in context.walk(whole).near(model))
            if point := next((each for each in near if each.shows(wrong)), None):
                truths.insert(0, (point, point.shows(whole)))
                break
        else:
            if prove(whole, context.assuming(guess)) and prove(~whole, context.assuming(~guess)):
                return guess
            if (proofs := proofs + 1) == (_MOST_PROOFS if points else 10 * _MOST_PROOFS):
                break
    return None


def _guesses(edges: list[Edge], goal: Formula, context: Context) -> Iterator[Formula]:
    """Yield conditions, the simplest first."""
    yield from (sp.true, sp.false)
    singles = [[relation(left, sign, right) for sign in SIGNS] for left, right in edges]
    yield from (each for options in singles for each in options)
    for first, second in combinations(singles, 2):
        for a, b in product(first, second):
            yield from (a & b, a | b)
    if goal.is_Relational and not goal.has(*OPERATORS):
        rest = sp.prod(f ** (2 - k % 2) for f, k in _open_factors(goal, context))
        yield from (relation(rest, sign) for sign in SIGNS)
    for trio in combinations((options[:4] for options in singles[:5]), 3):
        for a, b, c in product(*trio):
            yield from (a & b & c, (a & b) | c, (a & c) | b, (b & c) | a)


def _open_factors(comparison: Formula, context: Context) -> list[tuple[Term, int]]:
    """Return the factors of a relation's gap whose sign can change, with their powers."""
    t = context.translation()
    sides = fraction(t.term(comparison.lhs - comparison.rhs))
    factors = [(t.meaning(f.as_expr()), k) for side in sides for f, k in side.factor_list()[1]]
    return [(sp.S(factor).doit(), k) for factor, k in factors if not context.sign(factor)]


def _edges(formula: Formula, context: Context) -> Iterator[Edge]:
    """Yield pairs of expressions that are equal where the formula's truth may change."""
    for comparison in ordered(formula.atoms(sp.Rel)):
        gap = context.resolved(comparison.lhs - comparison.rhs)
        gaps = [*switches(gap), gap]
        with or_give_up():
            folded = sp.piecewise_fold(gap.rewrite(sp.Piecewise))
            gaps[-1:] = [value for value, _ in folded.args] if folded.is_Piecewise else [gap]
        for each in gaps:
            for factor, _ in _open_factors(relation(each, ">"), context):
                for plain in _plainer(factor, context):
                    yield from _solved(plain, context)


def _plainer(factor: Term, context: Context, depth: int = 3) -> Iterator[Term]:
    """Yield what is left when a root is squared away, or logarithms are joined; then the factor."""
    roots = [p for p in ordered(factor.atoms(sp.Pow)) if p.exp.is_Rational and p.exp.q == 2]
    roots = [root for root in roots if root.free_symbols]
    others = []
    if roots and depth:
        flipped = {p: -p for p in roots if p.base == roots[0].base}
        others = [sp.expand(factor * factor.xreplace(flipped))]
    elif depth and factor.has(sp.exp, sp.log):
        y = sp.Dummy(real=True)
        joined = sp.logcombine(factor, force=True)
        for call in ordered(joined.atoms(sp.exp, sp.log)):
            level = linear_root(joined.xreplace({call: y}), y)
            if level is not None and not level.free_symbols & call.free_symbols:
                if isinstance(call, sp.log) or context.sign(level) > 0:
                    yield call.args[0] - call.inverse()(level)
                    others += [call.args[0] - sp.exp(level)] * isinstance(call, sp.log)
    for other in others:
        for part, _ in _open_factors(relation(other, ">"), context):
            yield from _plainer(part, context, depth - 1)
    yield factor


def _solved(factor: Term, context: Context) -> Iterator[Edge]:
    """Write ``factor = 0`` as a person would: a symbol on the left, or else no minus signs."""
    symbols = ordered(factor.free_symbols)
    if len(symbols) == 1 and (polynomial := factor.as_poly(*symbols)) and not factor.has(Unknown):
        if polynomial.domain in (sp.ZZ, sp.QQ):
            for root in dict.fromkeys(polynomial.real_roots()):
                if not context.sign(symbols[0] - root):
                    yield symbols[0], root
            return
    roots = [(x, root) for x in symbols if (root := linear_root(factor, x)) is not None]
    roots = [(x, root) for x, root in roots if context.defines(root)]
    if roots:
        x, root = min(roots, key=lambda pair: sp.count_ops(pair[1]))
        yield x, min(root, sp.factor(root), key=sp.count_ops)
    else:
        terms = sp.Add.make_args(factor)
        right = -sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
        yield factor + right, right
