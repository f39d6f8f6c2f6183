"""Replacing each sum, integral, limit and hard derivative by a value that a rule has proved."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from stepcheck.context.conditions import Context
from stepcheck.formulas.binders import Random
from stepcheck.formulas.clock import CLOCK, or_give_up
from stepcheck.formulas.evaluation import is_unreal, needs_of, substituted
from stepcheck.formulas.functions import Abstract, Density, OfLaw, Unknown, may_jump, may_kink
from stepcheck.formulas.operators import OPERATORS, HasValue, Slope, finite, is_routine, within
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.terms import Formula, Term, operands, ranged, relation
from stepcheck.prove import derivatives, standard_series
from stepcheck.prove.antiderivatives import by_antiderivative, by_parts_of_a_law
from stepcheck.prove.cases import Rule, Undetermined, by_cases, value_of
from stepcheck.prove.limits import by_leading_terms
from stepcheck.prove.splitting import split
from stepcheck.prove.standard_integrals import by_standard_integral
from stepcheck.prove.telescoping import by_telescoping

_SERIES: tuple[Rule, ...] = (
    standard_series.by_exponential_series,
    standard_series.by_binomial_theorem,
    standard_series.by_partial_fractions,
    standard_series.by_power_series,
    by_telescoping,
)
_MOST_NODES, _FAR = 150, 10**6


class ClosedForms:
    """Replaces operators by their values. One that converges, but has no closed form, stays."""

    def __init__(self) -> None:
        #: Why an operator that is left might have no value. There is no proof while one stands.
        self.doubts: list[str] = []
        #: The proofs of the values that were put in.
        self.proofs: list[Proof] = []
        #: Whether an integral or series of an unknown function is taken to converge.
        self.converging = False
        #: Conditions under which a derivative was shown not to exist. There, 0 stands for it.
        self.kinks: list[list[Formula]] = []
        self._done: dict[tuple[Any, ...], Term] = {}

    def __call__(self, node: Any, context: Context, *, endless: bool = False) -> Any:
        """Close a term or a formula. With ``endless``, an operator may have the value ±∞."""
        if not node.has(*OPERATORS, HasValue):
            return finite(node) if node.is_Relational else node
        if isinstance(node, OPERATORS):
            if (key := (node, *context.conditions)) not in self._done:
                self._done[key] = self._closed(node, context)
            if _holds_infinity(value := self._done[key]) and not (endless and not value.args):
                return self._doubt(node, f"the {_name(node)} is infinite")
            return self._done[key]
        if isinstance(node, HasValue):
            self(node.args[0], context)
            return sp.true
        if node.is_Relational:
            endless = any(side.is_infinite for side in node.args)
            left, right = (self(side, context, endless=endless) for side in node.args)
            return finite(relation(left, node.rel_op, right))
        if isinstance(node, sp.Or):
            plain = [part for part in node.args if not part.has(*OPERATORS, HasValue)]
            if context.implies(sp.Or(*plain)):
                return sp.true
            otherwise = context.assuming(~sp.Or(*plain))
            return sp.Or(*plain, *(self(p, otherwise) for p in node.args if p not in plain))
        if isinstance(node, sp.Piecewise):
            return self._cases(node, context)
        return node.func(*(self(argument, context) for argument in node.args))

    def _cases(self, node: sp.Piecewise, context: Context) -> Term:
        pairs = []
        for branch, case in node.args:
            case = self(case, context)
            last = not case.has(*OPERATORS) and context.implies(case)
            if last or case.has(*OPERATORS) or not context.implies(~case):
                pairs.append((self(branch, context.assuming(case)), sp.true if last else case))
            if last:
                break
            context = context.assuming(~case)
        return sp.Piecewise(*pairs) if pairs else self._doubt(node, "no case applies")

    def _doubt(self, node: Term, reason: str) -> Term:
        self.doubts.append(reason)
        return node

    def _closed(self, node: Term, context: Context) -> Term:
        CLOCK.left()
        if len(self._done) > _MOST_NODES:
            return self._doubt(node, "the claim has too many sums and integrals")
        node = _apart_from(node, context)
        if isinstance(node, Slope):
            return self._slope(node, context)
        if isinstance(node, sp.Limit):
            return self._limit(node, context)
        body, x, low, high = operands(node)
        counting = not isinstance(node, sp.Integral)
        low, high = (context.resolved(self(end, context)) for end in (low, high))
        if counting and not (
            all(end.is_integer or end.is_infinite for end in (low, high))
            and context.implies(finite(relation(high, ">=", low - 1)))
        ):
            return self._doubt(
                node, f"state that the {_name(node)}'s ends are integers, and in order"
            )
        if not counting and low == high and not low.is_infinite:
            return sp.S.Zero
        inside = context.assuming(within(x, low, high, counting=counting))
        body = inside.resolved(self(body, inside))
        if not inside.defines(body):
            return self._doubt(node, f"the {_name(node)} may be undefined inside its range")
        return self._ranged(ranged(node.func, body, x, low, high), context)

    def _ranged(self, node: Term, context: Context) -> Term:
        """Close a sum, product or integral whose body is closed, and defined inside the range."""
        if not isinstance(node, OPERATORS):
            return self(node, context)
        body, x, low, high = operands(node)
        rules: Sequence[Rule] = [by_telescoping] if isinstance(node, sp.Product) else _SERIES
        if isinstance(node, sp.Integral):
            rules = [by_antiderivative, by_standard_integral]
        elif low.is_infinite:
            rules = []
        moving = [each for each in body.atoms(Unknown, *OPERATORS) if x in each.free_symbols]
        if moving or may_kink(body, x):
            rules = [by_parts_of_a_law] * (isinstance(node, sp.Integral) and body.has(OfLaw))
        if may_kink(body, x) and not isinstance(node, sp.Product):
            rules = [*rules, self._by_splitting]
        if (value := self._by_rules(rules, node, context)) is not None:
            return value
        return node if self._converges(node, context) else self._no_value(node)

    def _by_splitting(self, node: Term, context: Context) -> Proof | None:
        if (parts := split(node, context)) is None:
            return None
        return by("splitting the range at a kink", relation(node, "==", self(parts, context)))

    def _by_rules(self, rules: Sequence[Rule], node: Term, context: Context) -> Term | None:
        def first(case: Term, here: Context) -> Proof | None:
            if case != node:  # a special case, which may be of another kind
                return by("substitution", relation(case, "==", self(case, here)))
            undetermined = None
            for rule in rules:
                with or_give_up():
                    try:
                        if (proof := rule(case, here)) and not is_unreal(value_of(proof)):
                            return proof
                    except Undetermined as question:
                        undetermined = undetermined or question
                    except derivatives.NoDerivative:
                        self.kinks.append(here.conditions)
                        return by("there is none", relation(case, "=="))
            if undetermined:
                raise undetermined
            return None

        if not (proof := by_cases(first, node, context)):
            return None
        self.proofs.append(proof)
        return value_of(proof)

    def _converges(self, node: Term, context: Context) -> bool:
        """A finite sum does, and a bounded integrand on a bounded range. Or we take it to."""
        body, x, low, high = operands(node)
        if not (low.is_infinite or high.is_infinite):
            if not isinstance(node, sp.Integral):
                return True
            if is_routine(body, x) and all(context.defines(body, {x: e}) for e in (low, high)):
                if not (may_jump(body, x) and needs_of(body)):
                    return True
        trusted = any(x in call.free_symbols for call in body.atoms(Abstract, Density))
        self.converging |= trusted and not isinstance(node, sp.Product)
        return trusted and not isinstance(node, sp.Product)

    def _no_value(self, node: Term) -> Term:
        advice = "state conditions under which it converges"
        return self._doubt(node, f"found no value for the {_name(node)}; {advice}")

    def _limit(self, node: sp.Limit, context: Context) -> Term:
        body, x, point, side = node.args
        point = self(point, context)
        if point.is_infinite:
            near = relation(sp.sign(point) * x, ">", _FAR)
        else:
            sign = {"+": ">", "-": "<"}.get(str(side), "!=")
            near = relation(x, sign, point) & relation((_FAR * (x - point)) ** 2, "<", 1)
        node = sp.Limit(self(body, context.assuming(near)), x, point, side)
        value = self._by_rules([by_leading_terms], node, context)
        return self._doubt(node, "found no value for the limit") if value is None else value

    def _slope(self, node: Slope, context: Context) -> Term:
        """Close the term near the point, since a derivative looks at the points around it too."""
        body, x, point = node.args
        point = self(point, context)
        node = Slope(self(body, context.assuming(*context.around(point, x))), x, point)
        rules = [derivatives.by_formula, derivatives.by_leibniz, derivatives.by_difference_quotient]
        if (value := self._by_rules(rules, node, context)) is None:
            return self._doubt(node, "the derivative may not exist here")
        return self(value, context)


def _apart_from(node: Term, context: Context) -> Term:
    """Rename an operator's variable if the conditions speak of it, as an enclosing one's."""
    at_point = isinstance(node, Slope | sp.Limit)
    body, x, *rest = node.args if at_point else operands(node)
    if x not in context.symbols:
        return node
    y = sp.Dummy(x.name, **x.assumptions0)
    body = substituted(body, {x: y})
    return node.func(body, y, *rest) if at_point else ranged(node.func, body, y, *rest)


def _holds_infinity(value: Term) -> bool:
    """Say whether a value may be infinite. The ends of a range or of a support don't count."""
    if isinstance(value, (*OPERATORS, Random)):
        return False
    return value in (sp.oo, -sp.oo) or any(map(_holds_infinity, value.args))


def _name(node: Term) -> str:
    return "derivative" if isinstance(node, Slope) else type(node).__name__.lower()
