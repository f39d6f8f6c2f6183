"""Closed forms for sums, integrals and limits. One is used only if the numbers confirm it."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy.concrete.gosper import gosper_sum

from stepcheck.context.conditions import Context
from stepcheck.formulas.clock import FAILURES, briefly
from stepcheck.formulas.evaluation import (
    JUMPS,
    KINKS,
    OPERATORS,
    Abstract,
    finite,
    needs_of,
    substituted,
    switches,
    within,
)
from stepcheck.formulas.terms import linear_root, relation
from stepcheck.prove.estimates import agrees
from stepcheck.prove.limits import limit, told

_ELEMENTARY: tuple[Any, ...] = (*KINKS, sp.exp, sp.log, sp.erf, sp.erfc, sp.factorial, sp.gamma)
_ELEMENTARY += (sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh, sp.atan, sp.asin, sp.acos)
_ELEMENTARY += (sp.asinh, sp.acosh, sp.atanh, sp.binomial)


def parts(node: Any) -> tuple[Any, Any, Any, Any]:
    """Return the body, the variable and the ends of a sum, product or integral."""
    *inner, (x, low, high) = node.limits
    return (node.func(node.function, *inner) if inner else node.function), x, low, high


def _antiderivative(body: Any, x: Any) -> Any:
    """Integrate. A bell curve is first moved to zero, where sympy is many times quicker."""
    exponents = [node.exp.as_poly(x) for node in body.atoms(sp.exp) if node.has(x)]
    if len(exponents) != 1 or exponents[0] is None or exponents[0].degree() != 2:
        return sp.integrate(body, x)
    a, b, c = exponents[0].all_coeffs()
    center, bell = sp.cancel(-b / (2 * a)), next(n for n in body.atoms(sp.exp) if n.has(x))
    height = sp.Dummy("h", positive=True)
    moved = body.xreplace({bell: height}).xreplace({x: x + center}).expand()
    moved = moved.xreplace({height: height * sp.exp(a * x**2)})
    back = {x: x - center, height: sp.exp(sp.cancel(c - a * center**2))}
    return sp.Add(*(sp.integrate(term, x) for term in sp.Add.make_args(moved))).xreplace(back)


class Closing:
    """Replaces operators by their values. With ``special``, a value may use any function."""

    def __init__(self, *, special: bool = False) -> None:
        self.special = special
        #: Why an operator that is left might have no value. There is no proof while one stands.
        self.doubts: list[str] = []
        #: Whether a closed form was used.
        self.used = False
        #: Whether an integral or series of an unknown function is taken to converge.
        self.trusted = False
        self._done: dict[tuple[Any, ...], Any] = {}

    def __call__(self, node: Any, context: Context, *, endless: bool = False) -> Any:
        if not node.has(*OPERATORS):
            return finite(node) if node.is_Relational else node
        if isinstance(node, OPERATORS):
            key = (node, endless, *context.conditions)
            if key not in self._done:
                self._done[key] = self._operator(node, context, endless)
            return self._done[key]
        if node.is_Relational:
            endless = any(side.is_infinite for side in node.args)
            left, right = (self(side, context, endless=endless) for side in node.args)
            return finite(relation(left, node.rel_op, right))
        if isinstance(node, sp.Piecewise):
            pairs = []
            for branch, case in node.args:
                case = self(case, context)
                last = not case.has(*OPERATORS) and context.implies(case)
                pairs.append((self(branch, context.assuming(case)), sp.true if last else case))
                if last:
                    break
                context = context.assuming(~case)
            return sp.Piecewise(*pairs)
        return node.func(*(self(argument, context) for argument in node.args))

    def _operator(self, node: Any, context: Context, endless: bool) -> Any:
        if isinstance(node, sp.Limit):
            return self._limit(node, context, endless)
        body, x, low, high = parts(node)
        counting = not isinstance(node, sp.Integral)
        low, high = (context.resolved(self(end, context)) for end in (low, high))
        inside = context.assuming(within(x, low, high, counting=counting))
        body = inside.resolved(self(body, inside))
        name = type(node).__name__.lower()
        node = node.func(body, (x, low, high))
        if not isinstance(node, OPERATORS):
            return self(node, context)
        if counting and not (
            all(end.is_integer or end.is_infinite for end in (low, high))
            and context.implies(finite(relation(high, ">=", low - 1)))
        ):
            return self._doubt(node, f"state that the {name}'s ends are integers, and in order")
        if not all(map(inside.implies, needs_of(body))):
            return self._doubt(node, f"the {name} may be undefined inside its range")
        if not counting and (split := self._split(node, context)) is not None:
            return split
        if not body.has(Abstract, *OPERATORS):
            forms = self._series(node, context) if counting else self._integrals(node, context)
            with suppress(*FAILURES):
                for form in forms:
                    if (value := self._confirmed(node, form, context, endless)) is not None:
                        return value
        ends = [need for end in (low, high) if end.is_finite for need in needs_of(body, {x: end})]
        if low.is_infinite or high.is_infinite or not (counting or all(map(context.implies, ends))):
            if not body.has(Abstract):
                advice = "state conditions under which it converges"
                return self._doubt(node, f"found no value for the {name}; {advice}")
            self.trusted = True
        return node

    def _doubt(self, node: Any, reason: str) -> Any:
        self.doubts.append(reason)
        return node

    def _limit(self, node: Any, context: Context, endless: bool) -> Any:
        body, x, point, side = node.args
        beyond = relation(sp.sign(point) * x, ">", 10**6) if point.is_infinite else sp.true
        body = self(body, context.assuming(beyond))
        values = set()
        for way in str(side)[: 1 if point.is_infinite else 2]:
            form = limit(body, x, point, int(way + "1"), context)
            values.add(self._confirmed(sp.Limit(body, x, point, way), form, context, endless))
        if len(values) > 1 or None in values:
            return self._doubt(node, "found no value for the limit")
        return values.pop()

    def _split(self, node: Any, context: Context) -> Any:
        """Split an integral at its first kink."""
        body, x, low, high = parts(node)
        roots = (linear_root(switch, x) for switch in switches(body))
        for root in (root for root in roots if root is not None):
            if root.has(*OPERATORS) or not all(map(context.implies, needs_of(root))):
                continue
            ranged = context.assuming(within(x, low, high))
            if any(ranged.implies(relation(x, sign, root)) for sign in "<>"):
                continue
            if not context.implies(finite(relation(low, "<=", high))):
                rising = relation(low, "<=", high)
                if context.implies(finite(relation(low, ">=", high))):
                    return -self(sp.Integral(body, (x, high, low)), context)
                ways = [(1, low, high, rising), (-1, high, low, ~rising)]
                return sp.Piecewise(*(
                    (way * self(sp.Integral(body, (x, a, b)), context.assuming(case)), case)
                    for way, a, b, case in ways
                ))  # fmt: skip
            cut = context.resolved(sp.Min(sp.Max(root, low), high))
            halves = (sp.Integral(body, (x, *ends)) for ends in ((low, cut), (cut, high)))
            if len(self._done) < 60 and cut not in (low, high):
                return sp.Add(*(self(half, context) for half in halves))
        return sp.S.Zero if low == high else None

    def _integrals(self, node: Any, context: Context) -> Iterator[Any]:
        """Yield the difference of an antiderivative that has no break, then sympy's own answer."""
        body, x, low, high = parts(node)
        inside = context.assuming(within(x, low, high))
        plain, back = told(body, x, context)
        with suppress(*FAILURES):
            primitive = briefly(_antiderivative, plain, x).xreplace(back)
            primitive = inside.resolved(primitive.replace(sp.log, lambda u: sp.log(sp.Abs(u))))
            smooth = not any(jump.has(x) for jump in primitive.atoms(*JUMPS, *OPERATORS))
            if smooth and not primitive.has(sp.I) and all(map(inside.implies, needs_of(primitive))):
                values = []
                for end, other in ((high, low), (low, high)):
                    if end.is_finite and all(map(context.implies, needs_of(primitive, {x: end}))):
                        values.append(substituted(primitive, {x: end}))
                    else:
                        side = 1 if other is sp.oo or end.is_infinite else context.sign(other - end)
                        values.append(limit(primitive, x, end, side, context) if side else None)
                yield values[0] - values[1]
        forth, more = context.signed(low, high, body)
        same = {forth.get(value, value): symbol for symbol, value in back.items()}
        ends = (end.xreplace(forth).xreplace(same) for end in (low, high))
        yield briefly(sp.integrate, plain, (x, *ends)).xreplace(back | more)

    def _series(self, node: Any, context: Context) -> Iterator[Any]:
        """Yield sympy's answer, then that for the terms apart, then a limit of partial sums."""
        forth, back = context.signed(node)
        body, k, low, high = parts(node.xreplace(forth))
        indefinite = (high - low).is_finite and not body.has(*(high - low).free_symbols)
        if indefinite and isinstance(node, sp.Sum) and high.free_symbols and not self.special:
            if any(term.has(k) for term in body.atoms(sp.factorial)):
                # Gosper's method finds an elementary form at once, or shows that there is none.
                form = briefly(gosper_sum, sp.factor(body), (k, low, high))
                yield None if form is None else form.xreplace(back)
                return
        form = briefly(node.func(body, (k, low, high)).doit).xreplace(back)
        yield form
        folded = sp.piecewise_fold(form)
        if folded.is_Piecewise and (high - low).is_finite and body.has(sp.binomial):
            # sympy asks even a finite series to converge. Between rational functions of the
            # parameters, an identity that holds on an open set holds wherever it is defined.
            (value, case), *_ = folded.args
            powers = (value * body).atoms(sp.Pow)
            rational = all(p.exp.is_integer for p in powers) and not (value * body).has(*KINKS)
            loose = [r for r in case.atoms(sp.Rel) if not any(x.is_integer for x in r.free_symbols)]
            always = context.implies(case.xreplace(dict.fromkeys(loose, sp.true)))
            if rational and always and len(loose) == 1 and not case.has(sp.Eq):
                yield value
        if isinstance(node, sp.Product):
            return
        j = sp.Dummy("j", integer=True, nonnegative=True)
        if low.is_finite:
            terms = sp.Add.make_args(sp.expand(body.xreplace({k: low + j})))
            pairs = (sp.powsimp(term).as_independent(j) for term in terms)
            sums = [c * briefly(sp.summation, t, (j, 0, high - low)) for c, t in pairs]
            yield sp.Add(*sums).xreplace(back)
        if high is sp.oo:
            partial = briefly(sp.summation, sp.apart(body, k), (k, low, j))
            yield briefly(sp.limit, partial, j, sp.oo).xreplace(back)

    def _confirmed(self, node: Any, form: Any, context: Context, endless: bool) -> Any:
        """Return the closed form if it is defined, and agrees with the numbers at a few points."""
        if form is None:
            return None
        form = form.replace(sp.arg, lambda u: sp.Piecewise((0, relation(u, ">=")), (sp.pi, True)))
        form = context.resolved(form)
        if form.has(sp.nan, sp.zoo, sp.I, sp.AccumBounds, *OPERATORS):
            return None
        if form.has(sp.oo, -sp.oo) and not (endless and not form.args):
            return None
        if not self.special and not all(
            isinstance(f, _ELEMENTARY) for f in form.atoms(sp.Function)
        ):
            return None
        if not all(map(context.implies, needs_of(form))):
            return None
        seen, agreed = set(), 0
        for point in context.walk(node, form).first(20):
            if (key := tuple(point.values[x] for x in node.free_symbols)) not in seen:
                seen.add(key)
                if (agreement := agrees(node, form, point)) is False:
                    return None
                agreed += bool(agreement)
            if agreed == (3 if isinstance(node, sp.Integral) else 5) or len(seen) - agreed > 3:
                break
        if agreed < max(min(2, len(seen)), 1):
            return None
        self.used = True
        return form
