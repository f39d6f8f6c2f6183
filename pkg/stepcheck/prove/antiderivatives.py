"""Integrals by the fundamental theorem of calculus. sympy only suggests the antiderivative."""

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import attempt
from stepcheck.formulas.evaluation import differentiated, is_unreal, substituted
from stepcheck.formulas.functions import Density, Distribution, Leftover, Mean, OfLaw, may_jump
from stepcheck.formulas.operators import OPERATORS, within
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Term, operands, ordered, relation
from stepcheck.prove.algebra import identity
from stepcheck.prove.cases import Undetermined, require_defined, sign_of
from stepcheck.prove.limits import limit

_ELEMENTARY: tuple[sp.FunctionClass, ...] = (
    sp.exp,
    sp.log,
    sp.erf,
    sp.erfc,
    sp.sin,
    sp.cos,
    sp.tan,
    sp.sinh,
    sp.cosh,
    sp.tanh,
)
_ELEMENTARY += (sp.atan, sp.asin, sp.acos, sp.asinh, sp.acosh, sp.atanh)


def by_antiderivative(node: sp.Integral, context: Context) -> Proof | None:
    """Prove the value of an integral whose integrand f is continuous between the ends.

    If G is continuous between a and b, with G' = f there, and has finite limits at both ends, then
    the integral converges to G(b) - G(a), where these stand for the limits.

    >>> x = sp.Symbol("x", real=True)
    >>> by_antiderivative(sp.Integral(x * sp.exp(-x), (x, 0, sp.oo)), Context()).claim.right
    1
    """
    body, x, low, high = operands(node)
    inside = context.assuming(within(x, low, high))
    if (primitive := _suggested(body, x, context)) is None:
        for parameter in ordered(body.free_symbols - {x}) if body.is_rational_function(x) else []:
            sign_of(parameter, context)  # sympy may do better when it knows the sign
        return None
    primitive = inside.resolved(primitive.replace(sp.log, lambda u: _real_log(u, x, context)))
    require_defined(primitive, context, x)
    if may_jump(primitive, x) or not inside.defines(primitive):
        return None
    if not (slope := identity(differentiated(primitive, x), body, inside)):
        return None
    top, bottom = (_at_end(primitive, x, *ends, context) for ends in ((high, low), (low, high)))
    if is_unreal(top - bottom):
        return None
    derivative = relation(sp.Derivative(primitive, x), "==", body)
    value = relation(node, "==", top - bottom)
    return by("the fundamental theorem of calculus", value, by(slope.rule, derivative))


def by_parts_of_a_law(node: sp.Integral, context: Context) -> Proof | None:
    """Prove the integral of a straight line times an unknown density f, or of its F.

    With L(x) the mean of max(x - D, 0), the functions F, x F(x) - L(x) and L are integrals of f,
    x f(x) and F on the whole line. At -∞ all three tend to 0, and at ∞ the first two to 1 and E[D].
    """
    body, x, low, high = operands(node)
    names = {call.args[1] for call in body.atoms(OfLaw) if call.has(x)}
    if len(names) != 1 or (name := names.pop()).has(x):
        return None
    f, whole = sp.Dummy("f"), sp.Dummy("F")
    plain = body.xreplace({Density(x, name): f, Distribution(x, name): whole})
    if (polynomial := plain.as_poly(x, f, whole)) is None:
        return None
    total = sp.S.Zero
    for end, way in ((high, 1), (low, -1)):
        share, left = Distribution(end, name), Leftover(end, name)
        known = {(0, 1, 0): share, (1, 1, 0): end * share - left, (0, 0, 1): left}
        known |= {(n, 0, 0): end ** (n + 1) / (n + 1) for n in range(4)}
        if end.is_infinite:
            known = {(0, 1, 0): 1, (1, 1, 0): Mean(name)} if end is sp.oo else {}
            known = known or dict.fromkeys([(0, 1, 0), (1, 1, 0), (0, 0, 1)], 0)
        if not {*polynomial.monoms()} <= known.keys():
            return None
        total += way * sp.Add(*(c * known[powers] for powers, c in polynomial.terms()))
    return by("integration by parts", relation(node, "==", total))


def _at_end(primitive: Term, x: sp.Symbol, end: Term, other: Term, context: Context) -> Term:
    moving_powers = any(p.base.has(x) and p.exp.has(x) for p in primitive.atoms(sp.Pow))
    if not end.is_infinite and not moving_powers and context.defines(primitive, {x: end}):
        return substituted(primitive, {x: end})
    if end.is_infinite or other.is_infinite:
        return limit(primitive, x, end, 1 if other is sp.oo else -1, context)
    if not (side := context.sign(other - end)):
        raise Undetermined(other - end)
    return limit(primitive, x, end, side, context)


def _real_log(u: Term, x: sp.Symbol, context: Context) -> Term:
    return sp.log(sp.Abs(u) if u.has(x) or context.sign(u) < 0 else u)


def _suggested(body: Term, x: sp.Symbol, context: Context) -> Term | None:
    """Ask sympy, with each coefficient and rate of known sign written as a signed symbol."""
    names: dict[Term, Term] = {}

    def named(constant: Term) -> Term:
        plain = constant.is_number or constant.is_positive or constant.is_negative
        if plain or not (sign := context.sign(constant)):
            return constant
        return sign * names.setdefault(sign * constant, sp.Dummy("c", positive=True))

    def rewritten(node: Term) -> Term:
        base, exponent = node.as_base_exp()
        if not exponent.has(x):
            return base ** named(exponent) if base.has(x) else node
        if not base.has(x) and exponent.is_polynomial(x) and context.sign(base) > 0:
            rates = ((n, c * sp.log(base)) for (n,), c in sp.Poly(exponent, x).terms())
            return sp.exp(sp.Add(*(x**n * (named(rate) if n else rate) for n, rate in rates)))
        return node

    factor, body = body.as_independent(x, as_Add=False)
    body = sp.powsimp(body).replace(lambda node: node.is_Pow or node.func is sp.exp, rewritten)
    opaque = {
        n: sp.Dummy("c", real=True) for n in body.atoms(sp.Function, sp.Max, sp.Min) if not n.has(x)
    }
    forth, back = context.signed(body)
    guess = attempt(_integrated, body.xreplace(opaque).xreplace(forth), x)
    if guess is None or is_unreal(guess) or guess.has(*OPERATORS, sp.RootSum):
        return None
    if not all(isinstance(call, _ELEMENTARY) for call in guess.atoms(sp.Function)):
        return None
    guess = guess.xreplace(back | {symbol: value for value, symbol in opaque.items()})
    return factor * guess.xreplace({symbol: value for value, symbol in names.items()})


def _integrated(body: Term, x: sp.Symbol) -> Term:
    """Integrate for generic parameters. The usual terms take a quicker way than sympy's."""
    terms = sp.Add.make_args(sp.expand_mul(sp.expand_multinomial(body)))
    quick = [_by_reduction(term, x) for term in terms]
    return sp.Add(*quick) if None not in quick else generic(sp.integrate(body, x, conds="none"))


def _by_reduction(term: Term, x: sp.Symbol) -> Term | None:
    """Integrate a polynomial times the exponential of a straight line or of a parabola."""
    powers = [each for each in sp.Mul.make_args(term) if isinstance(each, sp.exp)]
    rest = sp.Mul(*(each for each in sp.Mul.make_args(term) if each not in powers))
    exponent = sp.Add(*(each.exp for each in powers))
    if not (rest.is_polynomial(x) and exponent.is_polynomial(x)):
        return None
    left, slope = sp.Poly(rest, x), sp.Poly(exponent.diff(x), x)
    if slope.is_zero:
        return left.integrate().as_expr() * sp.exp(exponent)
    if slope.degree() > 1:
        return None
    factor = sp.S.Zero  # (p exp u)' = (p' + p u') exp u, so take off the highest power each time
    while not left.is_zero and left.degree() >= slope.degree():
        step = sp.cancel(left.LC() / slope.LC()) * x ** (left.degree() - slope.degree())
        factor += step
        left = sp.Poly(sp.cancel(left.as_expr() - step.diff(x) - step * slope.as_expr()), x)
    if left.is_zero:
        return factor * sp.exp(exponent)
    width, center = sp.sqrt(sp.factor(-slope.LC() / 2)), sp.cancel(-slope.TC() / slope.LC())
    height = sp.exp(sp.cancel(exponent.xreplace({x: center})))
    bell = height * sp.sqrt(sp.pi) / (2 * width) * sp.erf(width * (x - center))
    return factor * sp.exp(exponent) + left.as_expr() * bell


def generic(form: Term) -> Term:
    """Take from each of sympy's cases the one that holds for most values, to be proved later."""

    def usual(*rows: sp.Tuple) -> Term:
        likely = (value for value, when in rows if not isinstance(when, sp.Eq))
        return next((value for value in likely if not value.has(*OPERATORS)), rows[0][0])

    return form.replace(sp.Piecewise, usual)
