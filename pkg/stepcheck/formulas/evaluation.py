"""From a formula as written to plain sympy, noting on the way where it is defined."""

from collections.abc import Mapping
from functools import cache
from itertools import count
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanFunction

from stepcheck.formulas.terms import At, Named, Unsupported, build, decimal, relation

JUMPS = (sp.Piecewise, sp.sign, sp.Heaviside, sp.floor, sp.ceiling, sp.Mod)
KINKS = (*JUMPS, sp.Abs, sp.Max, sp.Min)
OPERATORS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
_EVERYWHERE: tuple[Any, ...] = (
    *KINKS,
    sp.exp,
    sp.sin,
    sp.cos,
    sp.sinh,
    sp.cosh,
    sp.tanh,
    sp.sech,
    sp.atan,
)
_EVERYWHERE += (sp.asinh, sp.erf, sp.erfc)
_FEW_TERMS = 30

Values = Mapping[Any, Any]


class Abstract(sp.Function):
    """A smooth real function, or a derivative of one, about which only the conditions speak."""

    source: Any
    orders: tuple[int, ...]
    is_real = True

    def fdiff(self, argindex: int = 1) -> Any:
        orders = tuple(n + (i == argindex) for i, n in enumerate(self.orders, start=1))
        return abstract(self.source, orders)(*self.args)

    def integrated(self) -> Any:
        """Return the function of one variable whose derivative this is."""
        return abstract(self.source, (self.orders[0] - 1,))(*self.args)

    @property
    def is_number(self) -> bool:
        return False

    def _eval_evalf(self, precision: int) -> None:
        return None


@cache
def abstract(source: Any, orders: tuple[int, ...]) -> Any:
    """Return the derivative of the given orders of a user's function."""
    return type(f"{source}{list(orders)}", (Abstract,), {"source": source, "orders": orders})


def restored(expression: Any) -> Any:
    """Put the user's own functions back."""

    def call(node: Any) -> Any:
        variables = [sp.Dummy("t") for _ in node.args]
        value = sp.diff(node.source(*variables), *zip(variables, node.orders, strict=True))
        return value.subs(list(zip(variables, node.args, strict=True)))

    return expression.replace(lambda node: isinstance(node, Abstract), call)


def switches(expression: Any) -> list[Any]:
    """Return expressions that vanish wherever this one may have a kink or a jump."""
    found = []
    for node in sorted(expression.atoms(*KINKS), key=sp.default_sort_key):
        first = node.args[0]
        if isinstance(node, sp.Piecewise):
            found += [r.lhs - r.rhs for _, when in node.args for r in when.atoms(sp.Rel)]
        elif isinstance(node, sp.Max | sp.Min):
            found += [a - b for i, a in enumerate(node.args) for b in node.args[:i]]
        elif isinstance(node, sp.floor | sp.ceiling | sp.Mod):
            first = first / node.args[1] if isinstance(node, sp.Mod) else first
            found.append(first - sp.floor(first))
        else:
            found.append(first)
    return found


def substituted(formula: Any, values: Values) -> Any:
    """Put values in for free symbols, and leave relations undecided."""
    return Evaluation()(formula, values)


def bound(taken: Any, whole: Any) -> sp.Dummy:
    """Return the first bound variable that is not taken, so that like integrals come out equal."""
    return next(x for i in count() if (x := _numbered(i, bool(whole))) not in taken)


@cache
def _numbered(number: int, whole: bool) -> sp.Dummy:
    return _dummy(sp.Symbol(f"{'k' if whole else 'x'}{number}"), integer=whole)


def within(x: Any, low: Any, high: Any, *, counting: bool = False) -> Any:
    """Say that x is an index of a sum, or lies strictly between the ends of an integral."""
    if counting:
        return finite(relation(low, "<=", x) & relation(x, "<=", high))
    rising, falling = (relation(low, sign, x) & relation(x, sign, high) for sign in "<>")
    return finite(rising) | finite(falling)


def finite(condition: Any) -> Any:
    """Decide each comparison with infinity."""
    decided = {}
    for each in condition.atoms(sp.Rel):
        if {*each.args} & {sp.oo, -sp.oo} and not each.has(*OPERATORS):
            decided[each] = each.func(*(side if side.is_infinite else 0 for side in each.args))
    return condition.xreplace(decided)


def needs_of(expression: Any, values: Values | None = None) -> list[Any]:
    """Return conditions under which an expression is surely defined, its operators aside."""
    evaluation = Evaluation()
    evaluation(expression, values or {})
    free = expression.free_symbols.union(*(v.free_symbols for v in (values or {}).values()))
    found = dict.fromkeys(evaluation.needs + evaluation.cautions)
    return [each for each in found if each.free_symbols <= free]


class Evaluation:
    """Evaluates formulas, and gathers the conditions for their values to be real numbers.

    With ``working``, derivatives are taken and each bound variable is a new one, which knows
    nothing of its namesake's assumptions. Otherwise the result stays close to what was written.
    """

    def __init__(self, *, working: bool = True) -> None:
        self.working = working
        #: Where one of these fails, the formula is undefined.
        self.needs: list[Any] = []
        #: Where one of these fails, it may be: a derivative at a kink, say. One that has a bound
        #: variable is about all of its values.
        self.cautions: list[Any] = []

    def __call__(self, node: Any, values: Values) -> Any:
        if node.is_Float:
            return decimal(node)
        if not node.args or isinstance(node, sp.CRootOf):
            return values.get(node, node)
        if isinstance(node, Named):
            return self(node.args[1], values)
        if isinstance(node, At | sp.Subs):
            body, variables, point = node.args
            point = [self(value, values) for value in point]
            return self(body, {**values, **dict(zip(variables, point, strict=True))})
        if isinstance(node, sp.Derivative):
            return self._derivative(node, values)
        if isinstance(node, OPERATORS):
            return self._operator(node, values)
        if isinstance(node, sp.Piecewise):
            return self._cases(node, values)
        arguments = [self(argument, values) for argument in node.args]
        if node.is_Relational:
            return relation(arguments[0], node.rel_op, arguments[1])
        if isinstance(node, sp.Implies | sp.Equivalent):
            return node.func(*arguments, evaluate=False)
        if isinstance(node, AppliedUndef) and node.func in values:
            function = values[node.func]
            return self(function.expr, dict(zip(function.variables, arguments, strict=True)))
        if isinstance(node, AppliedUndef) and self.working:
            return abstract(node.func, (0,) * len(arguments))(*arguments)
        if not isinstance(node, BooleanFunction | Abstract | AppliedUndef):
            self._note(node.func, *arguments)
        if any(map(_unreal, arguments)):
            return sp.nan
        return build(node.func, arguments)

    def _note(self, function: Any, x: Any, *more: Any) -> None:
        need = self.needs.append
        if function is sp.Pow:
            (power,) = more
            if power.is_Rational:
                if power.q > 1 or power < 0:
                    need(relation(x, "!=" if power.q == 1 else ">=" if power > 0 else ">"))
            elif not x.is_positive:
                if not power.is_nonnegative:
                    need(relation(x, "!=") | relation(power, ">="))
                if not power.is_integer:
                    need(relation(x, ">=") | relation(power, "==", sp.floor(power)))
                    self.cautions.append(relation(x, ">="))
        elif function is sp.log:
            self.needs += [relation(each, ">") for each in (x, *more)]
        elif function in (sp.tan, sp.sec):
            need(relation(sp.cos(x), "!="))
        elif function in (sp.cot, sp.csc):
            need(relation(sp.sin(x), "!="))
        elif function in (sp.coth, sp.csch, sp.Mod):
            need(relation(more[0] if more else x, "!="))
        elif function in (sp.asin, sp.acos, sp.atanh):
            sign = "<" if function is sp.atanh else "<="
            self.needs += [relation(-1, sign, x), relation(x, sign, 1)]
        elif function is sp.acosh or (function is sp.LambertW and not more):
            need(relation(x, ">=", 1 if function is sp.acosh else -1 / sp.E))
        elif function in (sp.factorial, sp.gamma, sp.binomial, sp.harmonic):
            positive = relation(x, ">", 0 if function is sp.gamma else -1)
            certain = x.is_integer and function in (sp.factorial, sp.gamma)
            (self.needs if certain else self.cautions).append(positive)
        elif issubclass(function, sp.Function) and function not in _EVERYWHERE:
            value = function(x, *more)
            if not value.is_real:
                self.cautions.append(relation(sp.im(value, evaluate=False), "=="))

    def _inside(self, node: Any, values: Values) -> tuple[Any, "Evaluation"]:
        inner = Evaluation(working=self.working)
        return inner(node, values), inner

    def _cases(self, node: Any, values: Values) -> Any:
        pairs, earlier = [], sp.false
        for branch, condition in node.args:
            when, asked = self._inside(condition, values)
            value, taken = self._inside(branch, values)
            for inner, skipped in ((asked, earlier), (taken, earlier | ~when)):
                self.needs += [skipped | need for need in inner.needs]
                self.cautions += [skipped | caution for caution in inner.cautions]
            if _unreal(value):  # then its needs fail, and any number may stand for it
                self.needs.append(earlier | ~when)
                value = sp.S.Zero if self.working else value
            pairs.append((value, _settled(when)))
            earlier |= when
        self.needs.append(earlier)
        if self.working and all(when is sp.false for _, when in pairs):
            return sp.nan
        return sp.Piecewise(*pairs)

    def _derivative(self, node: Any, values: Values) -> Any:
        calls = [x for x, _ in node.variable_count if isinstance(x, AppliedUndef)]
        if calls:  # sympy writes u'(g(x)) as a derivative with respect to g(x)
            y = sp.Dummy("y", real=True)
            return self(At(node.xreplace({calls[0]: y}), sp.Tuple(y), sp.Tuple(calls[0])), values)
        if not all(x.is_Symbol and sp.S(n).is_Integer for x, n in node.variable_count):
            raise Unsupported("differentiate with respect to a symbol, a whole number of times")
        self(node.expr, values)  # for its needs
        point = {x: values.get(x, x) for x, _ in node.variable_count}
        fresh = {x: _dummy(x, positive=value.is_positive) for x, value in point.items()}
        back = {fresh[x]: value for x, value in point.items()}
        body = self._inside(node.expr, {**values, **fresh})[0]
        if not self.working:
            result = sp.Derivative(body, *((fresh[x], n) for x, n in node.variable_count))
            for variable, value in back.items():
                free = value.is_Symbol and not result.has(value)
                result = (
                    result.xreplace({variable: value}) if free else sp.Subs(result, variable, value)
                )
            return result
        for x in (fresh[x] for x, n in node.variable_count for _ in range(n)):
            for operator in body.atoms(*OPERATORS):
                if any(jump.has(x) for jump in operator.args[0].atoms(*JUMPS)):
                    raise Unsupported("split the sum or integral at its jump first")
            for switch in switches(body):
                if switch.has(x) and switch.free_symbols <= body.free_symbols:
                    self.cautions.append(relation(switch.xreplace(back), "!="))
            body = body.diff(x).replace(sp.DiracDelta, lambda *_: sp.S.Zero)
            if body.has(sp.Derivative, sp.Subs):
                raise Unsupported("sympy can't take this derivative")
        result, inner = self._inside(body, back)
        self.cautions += inner.needs + inner.cautions
        if _unreal(result) and not any(map(_unreal, back.values())):
            raise Unsupported("the derivative's formula is undefined at this point")
        return result

    def _operator(self, node: Any, values: Values) -> Any:
        """Evaluate a sum, product, integral or limit, from its outermost variable in."""
        if isinstance(node, sp.Limit):
            body, (x, *ends), more = node.args[0], node.args[1:3], node.args[3:]
        else:
            *inner_limits, (x, *ends) = node.limits
            body = node.func(node.function, *inner_limits) if inner_limits else node.function
            if len(ends) != 2:
                raise Unsupported("give the integral both of its ends")
        ends = [self(end, values) for end in ends]
        if any(map(_unreal, ends)):
            return sp.nan
        counting = isinstance(node, sp.Sum | sp.Product)
        low, length = ends[0], ends[-1] - ends[0] + 1
        if self.working and counting and low.is_integer and length.is_Integer:
            if 0 <= length <= _FEW_TERMS:
                terms = [self(body, {**values, x: low + i}) for i in range(length)]
                return sp.Add(*terms) if isinstance(node, sp.Sum) else sp.Mul(*terms)
        whole = counting or (isinstance(node, sp.Limit) and x.is_integer and low.is_infinite)
        taken = node.free_symbols.union(*(each.free_symbols for each in values.values()))
        fresh = bound(taken, whole) if self.working else _dummy(x, integer=whole)
        value, inner = self._inside(body, {**values, x: fresh})
        for outer, found in ((self.needs, inner.needs), (self.cautions, inner.cautions)):
            for need in found:
                if fresh not in need.free_symbols:
                    outer.append(need)
                elif not isinstance(node, sp.Limit):
                    self.cautions.append(~within(fresh, *ends, counting=counting) | need)
        if _unreal(value):
            return sp.nan
        if not self.working and not value.has(x):
            renamed = value.xreplace({fresh: x})
            # Under its own name the variable may have assumptions that its range doesn't meet.
            if renamed.xreplace({x: fresh}) == value or _admits(x, ends, counting):
                value, fresh = renamed, x
        if isinstance(node, sp.Limit):
            return sp.Limit(value, fresh, low, *more)
        return node.func(value, (fresh, *ends))


def _admits(x: Any, ends: list[Any], counting: bool) -> bool:
    if x.is_integer and not counting or len(ends) < 2 or not x.is_nonnegative:
        return False
    strict = x.is_positive and counting
    return all(end.is_extended_positive if strict else end.is_extended_nonnegative for end in ends)


def _dummy(like: Any, **assumed: Any) -> sp.Dummy:
    return sp.Dummy(like.name, real=True, **{name: True for name, so in assumed.items() if so})


def _unreal(value: Any) -> bool:
    return isinstance(value, sp.Expr) and value.has(sp.nan, sp.zoo, sp.I)


def _settled(condition: Any) -> Any:
    """Decide the comparisons between plain numbers."""
    plain = [r for r in condition.atoms(sp.Rel) if r.lhs.is_Rational and r.rhs.is_Rational]
    return condition.xreplace({r: r.func(*r.args) for r in plain})
