"""A condition that holds for every value of some variables, and its instances."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

import sympy as sp

from stepcheck.formulas.evaluation import is_unreal, needs_of, substituted
from stepcheck.formulas.functions import Abstract, OfLaw
from stepcheck.formulas.operators import finite
from stepcheck.formulas.terms import Formula, Term, linear_root, ordered

_MOST_INSTANCES = 36


@dataclass(frozen=True)
class Universal:
    """For all values of the variables that meet the guard, the condition holds."""

    variables: tuple[sp.Symbol, ...]
    guard: Formula
    condition: Formula

    def at(self, *values: Term) -> Formula:
        """Return what this says of some values, wherever they are defined."""
        place = dict(zip(self.variables, values, strict=True))
        if any(x.is_integer and not value.is_integer for x, value in place.items()):
            return sp.true
        instance = finite(substituted(~self.guard | self.condition, place))
        undefined = ~sp.And(*needs_of(sp.Tuple(*values)))
        return sp.true if is_unreal(instance) else undefined | instance

    def instances(self, calls: Sequence[Term]) -> Iterator[Formula]:
        """Yield what this says wherever a function of its own is one of the calls."""
        places = [list(dict.fromkeys(self._places(x, calls))) for x in self.variables]
        for x, own in zip(self.variables, places, strict=True):  # a recursion is run from its start
            if x.is_integer and (
                numbers := [n for n in own if n.is_Integer and n < _MOST_INSTANCES]
            ):
                own += [sp.S(n) for n in range(max(numbers)) if n not in own]
        for values in islice(product(*places), _MOST_INSTANCES):
            yield self.at(*values)

    def _places(self, x: sp.Symbol, calls: Sequence[Term]) -> Iterator[Term]:
        for own in ordered(self.condition.atoms(Abstract, OfLaw)):
            for call in (call for call in calls if _family(call) == _family(own)):
                for pattern, argument in zip(own.args, call.args, strict=False):
                    if pattern == x:
                        yield argument
                    elif pattern.free_symbols & {*self.variables} == {x}:
                        unknown = sp.Dummy(real=True)
                        if (root := linear_root(pattern - unknown, x)) is not None:
                            yield root.xreplace({unknown: argument})


def _family(call: Term) -> object:
    """Return the function whose derivative a call is, or the law that it speaks of."""
    return call.source if isinstance(call, Abstract) else call.args[-1]
