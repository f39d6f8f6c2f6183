"""From a term as written to plain sympy, noting on the way where it is defined."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from itertools import count
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanFunction

from stepcheck.formulas import domains
from stepcheck.formulas.binders import Chosen, Expectation, Random
from stepcheck.formulas.functions import KINKS, abstract, may_kink, switches
from stepcheck.formulas.intervals import Unsure
from stepcheck.formulas.operators import OPERATORS, HasValue, Slope, is_routine, within
from stepcheck.formulas.terms import (
    At,
    Formula,
    Held,
    Named,
    Term,
    Unsupported,
    applied,
    decimal,
    ranged,
    relation,
)
from stepcheck.formulas.values import Point

_FEW_TERMS = 30
#: A term for each of some symbols, and a ``Lambda`` for each of some functions.
Values = Mapping[Any, Term]


def substituted(formula: Any, values: Values) -> Any:
    """Put values in for free symbols, and leave relations undecided."""
    return Evaluation()(formula, values)


def needs_of(expression: Term | Formula, values: Values | None = None) -> list[Formula]:
    """Return conditions under which an expression is surely defined, its operators aside."""
    evaluation = Evaluation()
    evaluation(expression, values or {})
    free = expression.free_symbols.union(*(v.free_symbols for v in (values or {}).values()))
    found = dict.fromkeys(evaluation.needs + evaluation.cautions + evaluation.kinks)
    return [each for each in found if each.free_symbols <= free and not each.has(HasValue)]


def is_unreal(value: Any) -> bool:
    """Say whether sympy found a term or a formula to have no real value."""
    return bool(value.has(sp.nan, sp.zoo, sp.I))


class Evaluation:
    """Evaluates terms, and gathers the conditions for their values to be real numbers.

    With ``working``, derivatives are taken and each bound variable is a new one, which knows
    nothing of its namesake's assumptions. Otherwise the result stays close to what was written.
    With ``at_kinks``, the derivative of a kinked term is left as a `Slope`, to be found by limits.
    """

    def __init__(self, *, working: bool = True, at_kinks: bool = False) -> None:
        self.working, self.at_kinks = working, at_kinks
        #: Where one of these fails, the term is undefined.
        self.needs: list[Formula] = []
        #: Where one of these fails, it may be. One that has a bound variable is about all of its
        #: values.
        self.cautions: list[Formula] = []
        #: Where one of these fails, a derivative may not be what its formula says.
        self.kinks: list[Formula] = []
        self._notes = self.needs, self.cautions, self.kinks

    def __call__(self, node: Any, values: Values) -> Any:
        if node.is_Float:
            return decimal(node)
        if not node.args or isinstance(node, sp.CRootOf):
            return values.get(node, node)
        if isinstance(node, Named | Held):
            return self(node.args[-1], values)
        if isinstance(node, Chosen | Expectation):
            raise Unsupported("an optimum or an expectation can't stand here")
        if isinstance(node, Random):
            parameters = (self(each, values) for each in node.parameters)
            return Random.of(node.name, node.law, *parameters, functions=node.functions)
        if isinstance(node, At | sp.Subs):
            body, variables, point = node.args
            point = [self(value, values) for value in point]
            return self(body, {**values, **dict(zip(variables, point, strict=True))})
        if isinstance(node, Slope):
            body, x, place = node.args
            y = _dummy(x, positive=x.is_positive)
            return Slope(self._inside(body, {**values, x: y})[0], y, self(place, values))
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
        if isinstance(node, BooleanFunction | HasValue):
            return node.func(*arguments)
        if isinstance(node, AppliedUndef) and node.func in values:
            function = values[node.func]
            return self(function.expr, dict(zip(function.variables, arguments, strict=True)))
        if any(map(is_unreal, arguments)):
            return sp.nan
        if isinstance(node, AppliedUndef):
            function = abstract(node.func, (0,) * len(arguments)) if self.working else node.func
            return function(*arguments)
        self.needs += domains.needs(node.func, *arguments)
        self.cautions += domains.cautions(node.func, *arguments)
        return self._call(node.func, arguments)

    def _call(self, function: Any, arguments: list[Term]) -> Term:
        if not self.working:
            return applied(function, arguments).replace(Held, lambda inside: inside)
        if function in KINKS:
            return _kink(function, arguments)
        if function is sp.harmonic and arguments[0].is_integer and arguments[0].free_symbols:
            k = _bound(arguments[0].free_symbols, whole=True)
            return sp.Sum(1 / k ** sp.Mul(*arguments[1:]), (k, 1, arguments[0]))
        value = applied(function, arguments)
        if value.has(sp.I) and arguments[0].free_symbols:  # √(-x²) is real at 0
            return function(Held(arguments[0]), *arguments[1:], evaluate=False)
        return value

    def _inside(self, node: Any, values: Values) -> tuple[Any, "Evaluation"]:
        inner = Evaluation(working=self.working, at_kinks=self.at_kinks)
        return inner(node, values), inner

    def _cases(self, node: Term, values: Values) -> Term:
        pairs, earlier = [], sp.false
        for branch, condition in node.args:
            when, asked = self._inside(condition, values)
            if is_unreal(when):
                self.needs.append(earlier)
                break
            value, taken = self._inside(branch, values)
            for inner, skipped in ((asked, earlier), (taken, earlier | ~when)):
                for outer, found in zip(self._notes, inner._notes, strict=True):
                    outer += [skipped | (sp.false if is_unreal(n) else n) for n in found]
            if is_unreal(value):  # then any number may stand for it
                self.needs.append(earlier | ~when)
                value = sp.S.Zero if self.working else value
            pairs.append((value, _settled(when)))
            earlier |= when
        self.needs.append(earlier)
        if not pairs or (self.working and all(when is sp.false for _, when in pairs)):
            return sp.nan
        return sp.Piecewise(*pairs)

    def _derivative(self, node: Term, values: Values) -> Term:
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
            orders = ((fresh[x], n) for x, n in node.variable_count)
            return _as_written(sp.Derivative(body, *orders), back)
        for x in (fresh[x] for x, n in node.variable_count for _ in range(n)):
            if not is_routine(body, x) or (self.at_kinks and may_kink(body, x)):
                y = _dummy(x, positive=x.is_positive)
                body = Slope(body.xreplace({x: y}), y, x)
                continue
            moving = [s for s in switches(body) if s.has(x) and s.free_symbols <= body.free_symbols]
            self.kinks += [relation(substituted(switch, back), "!=") for switch in moving]
            body = differentiated(body, x)
        if body.has(Slope):
            return body.xreplace(back)
        result, inner = self._inside(body, back)
        self.kinks += inner.needs + inner.kinks
        self.cautions += inner.cautions
        if is_unreal(result) and not any(map(is_unreal, back.values())):
            raise Unsupported("the derivative's formula is undefined at this point")
        return result

    def _operator(self, node: Term, values: Values) -> Term:
        """Evaluate a sum, product, integral or limit, from its outermost variable in."""
        if isinstance(node, sp.Limit):
            body, (x, *ends), more = node.args[0], node.args[1:3], node.args[3:]
        else:
            *inner_limits, (x, *ends) = node.limits
            body = node.func(node.function, *inner_limits) if inner_limits else node.function
            if len(ends) != 2:
                raise Unsupported("give the integral both of its ends")
        ends = [self(end, values) for end in ends]
        if any(map(is_unreal, ends)):
            return sp.nan
        counting = isinstance(node, sp.Sum | sp.Product)
        low, length = ends[0], ends[-1] - ends[0] + 1
        if self.working and counting and low.is_integer and length.is_Integer:
            if 0 <= length <= _FEW_TERMS:
                terms = [self(body, {**values, x: low + i}) for i in range(length)]
                return sp.Add(*terms) if isinstance(node, sp.Sum) else sp.Mul(*terms)
        whole = counting or (isinstance(node, sp.Limit) and x.is_integer and low.is_infinite)
        taken = node.free_symbols.union(*(each.free_symbols for each in values.values()))
        fresh = _bound(taken, whole) if self.working else _dummy(x, integer=whole)
        value, inner = self._inside(body, {**values, x: fresh})
        varying = []
        for outer, found in zip(self._notes, inner._notes, strict=True):
            outer += [need for need in found if fresh not in need.free_symbols]
            varying += [need for need in found if fresh in need.free_symbols]
        if is_unreal(value):
            return sp.nan
        if not self.working and not value.has(x):
            renamed = value.xreplace({fresh: x})
            # Under its own name the variable may have assumptions that its range doesn't meet.
            if renamed.xreplace({x: fresh}) == value or _admits(x, ends, counting):
                value, fresh = renamed, x
        if isinstance(node, sp.Limit):
            value = _guarded(value, varying, {*taken, fresh}) if self.working else value
            result = sp.Limit(value, fresh, low, *more)
        else:
            self.cautions += [~within(fresh, *ends, counting=counting) | need for need in varying]
            result = ranged(node.func, value, fresh, *ends)
        self.cautions += [HasValue(result)] * self.working  # it may cancel, as in ∫ - ∫
        return result


def differentiated(body: Term, x: sp.Symbol) -> Term:
    """Return the formula of a derivative, which holds away from the kinks."""
    slope = body.diff(x).replace(sp.DiracDelta, lambda *_: sp.S.Zero)
    if slope.has(sp.Derivative, sp.Subs):
        raise Unsupported("a function here may have no derivative")
    return slope


def _guarded(value: Term, needs: list[Formula], known: set[sp.Symbol]) -> Term:
    """Return a limit's body, defined only where it was before sympy turned (√x)² into x."""
    if not all(value.has(*each.args) for need in needs for each in need.atoms(HasValue)):
        raise Unsupported("a part of the limit may have no value")
    own = needs_of(value)
    lost = [n for n in needs if n not in own and n.free_symbols <= known and not n.has(HasValue)]
    return sp.Piecewise((value, sp.And(*lost)), evaluate=False) if lost else value


def _kink(function: Any, arguments: list[Term]) -> Term:
    """Apply a floor, a maximum or their like. Irrational constants are kept from sympy."""

    def held(argument: Term) -> Term:
        constant, rest = argument.as_independent(*argument.free_symbols, as_Add=True)
        if not argument.free_symbols:
            constant, rest = argument, sp.S.Zero
        plain = constant.is_Number or isinstance(constant, Held) or not constant.is_number
        return argument if plain else rest + Held(constant)

    node = function(*map(held, arguments))
    if not node.free_symbols and node.has(Held):
        with suppress(Unsure):
            return Point({}).exactly(node)
    return node


def _as_written(derivative: Term, point: Values) -> Term:
    for x, value in point.items():
        free = value.is_Symbol and not derivative.has(value)
        derivative = derivative.xreplace({x: value}) if free else sp.Subs(derivative, x, value)
    return derivative


def _bound(taken: set[sp.Symbol], whole: bool) -> sp.Dummy:
    """Return the first bound variable that is not taken, so that like integrals come out equal."""
    return next(x for i in count() if (x := _numbered(i, bool(whole))) not in taken)


@cache
def _numbered(number: int, whole: bool) -> sp.Dummy:
    return _dummy(sp.Symbol(f"{'k' if whole else 'x'}{number}"), integer=whole)


def _admits(x: sp.Symbol, ends: list[Term], counting: bool) -> bool:
    if x.is_integer and not counting or len(ends) < 2 or not x.is_nonnegative:
        return False
    strict = x.is_positive and counting
    return all(end.is_extended_positive if strict else end.is_extended_nonnegative for end in ends)


def _dummy(like: sp.Symbol, **assumed: bool | None) -> sp.Dummy:
    return sp.Dummy(like.name, real=True, **{name: True for name, so in assumed.items() if so})


def _settled(condition: Formula) -> Formula:
    """Decide the comparisons between plain numbers."""
    plain = [r for r in condition.atoms(sp.Rel) if r.lhs.is_Rational and r.rhs.is_Rational]
    return condition.xreplace({r: r.func(*r.args) for r in plain})
