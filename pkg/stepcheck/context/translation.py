"""Turning a formula into polynomials, with a new variable for each root, maximum or function.

A variable is tied to its meaning only by laws that are true of it. So if the polynomials have no
solution, neither has the formula; but a solution of theirs need not be one of the formula.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.context.solver import Polynomials, both, either, fraction, same, when
from stepcheck.formulas.functions import Mean, OfLaw, cases, through_others
from stepcheck.formulas.terms import Formula, Held, Term, Unsupported, relation

_CONNECTIVES: dict[Term, Term] = {sp.And: both, sp.Or: either, sp.Implies: when}


@dataclass(frozen=True)
class Atom:
    """What a new variable stands for."""

    symbol: sp.Symbol
    function: Any
    #: Rational functions of the symbols and of earlier atoms.
    arguments: tuple[Term, ...]
    meaning: Term


class Translation(Polynomials):
    """The atoms of some formulas. ``known`` says if the conditions plainly imply a relation."""

    def __init__(self, known: Callable[[Formula], bool]) -> None:
        super().__init__()
        self.known = known
        self.atoms: dict[Any, Atom] = {}
        #: Pairs (t, v) with v = exp(t), wherever both are defined.
        self.exponentials: dict[tuple[Term, Term], None] = {}
        #: Laws that define an atom by cases.
        self.definitions: list[str] = []
        #: The integer-valued expressions that were compared with zero.
        self.whole: dict[Term, None] = {}
        self._terms: dict[Term, Term] = {}

    def formula(self, condition: Formula) -> str:
        """Translate a condition. The result means nothing where the condition is undefined."""
        if condition.is_Relational:
            gap = self.term(condition.lhs) - self.term(condition.rhs)
            if gap.is_integer and gap.free_symbols:
                self.whole[gap] = None
            return self.sign(gap, condition.rel_op)
        if not condition.args:
            return "true" if condition else "false"
        if condition.func not in _CONNECTIVES:
            if (plainer := condition.to_nnf(simplify=False)) == condition:
                raise Unsupported("a sum, an integral or a limit may have no value")
            return self.formula(plainer)
        return _CONNECTIVES[condition.func](*map(self.formula, condition.args))

    def meaning(self, term: Term) -> Term:
        """Put back what the atoms stand for."""
        return term.xreplace({atom.symbol: atom.meaning for atom in self.atoms.values()})

    def defined(self, *terms: Term) -> str:
        """Say that no denominator is zero, and that each root and logarithm is real."""
        parts = []
        for term in map(sp.S, terms):
            bases = [p.base for p in term.atoms(sp.Pow) if p.exp < 0 and not p.base.is_nonzero]
            parts += [self.sign(base, "!=") for base in sorted(bases, key=sp.default_sort_key)]
            for atom in self.atoms.values():
                if term.has(atom.symbol):
                    parts.append(self.domain(atom))
        return both(*dict.fromkeys(parts))

    def domain(self, atom: Atom) -> str:
        """Say that an atom has its true value."""
        sign = {sp.log: ">", sp.root: ">="}.get(atom.function)
        own = [self.sign(atom.arguments[0], sign)] if sign else []
        if atom.function in (sp.asin, sp.erfinv):
            own = [self.sign(atom.arguments[0] ** 2 - 1, "<=" if atom.function is sp.asin else "<")]
        return both(self.defined(*atom.arguments), *own)

    def term(self, node: Term) -> Term:
        """Return a rational function of symbols and atoms, equal to ``node`` where defined."""
        if node.is_Symbol or node.is_Rational:
            return node
        if node not in self._terms:
            value = self._translated(node)
            self._terms[node] = self._atom(node, (), node) if value.has(sp.nan, sp.zoo) else value
        return self._terms[node]

    def _translated(self, node: Term) -> Term:
        if node.is_infinite or node.has(sp.I, sp.nan):
            raise Unsupported("the claim holds a value that is not a real number")
        if node.is_Add or node.is_Mul:
            return node.func(*map(self.term, node.args))
        if node is sp.E or isinstance(node, sp.exp):
            return self._exponential(self.term(node.exp if node.args else sp.S.One))
        if node.is_Pow:
            return self._power(*node.args)
        if isinstance(node, sp.log):
            value = self._logarithm(node.args[0])
            self.exponentials[value, self.term(self._size(node.args[0]))] = None
            return value
        if isinstance(node, sp.Abs | sp.Max | sp.Min | sp.Piecewise | sp.sign | sp.Heaviside):
            return self._cases(node)
        if isinstance(node, Held):
            return self.term(node.args[0])
        if isinstance(node, OfLaw):  # each law has functions of its own
            return self._atom((node.func, node.args[1]), (_lowest(self.term(node.args[0])),), node)
        if (other := through_others(node)) is not None:
            return self.term(other)
        if isinstance(node, sp.sin | sp.cos) and all(abs(n) < 13 for n in node.atoms(sp.Integer)):
            if (expanded := sp.expand_trig(node.func(node.args[0].expand()))) != node:
                return self.term(expanded)
        if isinstance(node, sp.factorial | sp.binomial):
            if (shifted := self._counted(node)) is not None:
                return self.term(shifted)
        if node.is_Function and not isinstance(node, Mean):
            return self._atom(node.func, tuple(_lowest(self.term(a)) for a in node.args), node)
        return self._atom(node, (), node)

    def _atom(
        self, function: Any, arguments: tuple[Term, ...], meaning: Term, **assumed: bool
    ) -> Term:
        if (function, arguments) not in self.atoms:
            whole = {"integer": True} if function is sp.floor else {}
            symbol = sp.Dummy(f"a{len(self.atoms):03}", real=True, **assumed, **whole)
            self.atoms[function, arguments] = Atom(symbol, function, arguments, meaning)
        return self.atoms[function, arguments].symbol

    def _size(self, node: Term) -> Term:
        """Return the absolute value, without bars if the sign is known."""
        if self.known(relation(node, ">=")):
            return node
        return -node if self.known(relation(node, "<=")) else sp.Abs(node, evaluate=False)

    def _factors(self, node: Term) -> list[tuple[Term, Term]]:
        """Return factors and exponents whose product has the same absolute value as ``node``."""
        if node.is_Rational:
            powers = sp.factorrat(abs(node), limit=1000).items()
            return [(sp.Integer(prime), sp.Integer(power)) for prime, power in powers]
        if node.is_Mul:
            return [pair for factor in node.args for pair in self._factors(factor)]
        if isinstance(node, sp.Abs):
            return self._factors(node.args[0])
        if node.is_Pow and (node.exp.is_Rational or self.known(relation(node.base, ">"))):
            return [(factor, power * node.exp) for factor, power in self._factors(node.base)]
        if not node.is_Add:
            return [(sp.E, node.exp) if isinstance(node, sp.exp) else (node, sp.S.One)]
        found = []
        for side, polynomial in zip((1, -1), fraction(self.term(node)), strict=True):
            content, factors = polynomial.factor_list()
            found += [(f, side * power) for f, power in self._factors(sp.Integer(content))]
            for factor, power in factors:
                part = self.meaning(factor.as_expr())
                inner = self._factors(part) if factor.is_generator else [(part, sp.S.One)]
                found += [(f, side * power * more) for f, more in inner]
        return found

    def _logarithm(self, node: Term) -> Term:
        total = sp.S.Zero
        for factor, power in self._factors(node):
            size = self._size(factor)
            if factor is sp.E:
                total += self.term(power)
            else:
                argument = _lowest(self.term(size))
                symbol = self._atom(sp.log, (argument,), sp.log(size, evaluate=False))
                self.exponentials[symbol, argument] = None
                total += self.term(power) * symbol
        return total

    def _exponential(self, exponent: Term) -> Term:
        """Split exp(2x - y) into powers of exp(x) and exp(y)."""
        logarithms = {a.symbol: a for a in self.atoms.values() if a.function is sp.log}
        top, bottom = fraction(exponent)
        ring, (scale, divisor) = top.ring.clone(domain=sp.QQ), bottom.primitive()
        whole, rest = (top.set_ring(ring) / scale).div(divisor.set_ring(ring))
        parts = [*sp.Add.make_args(whole.as_expr())]
        parts += [part / divisor.as_expr() for part in sp.Add.make_args(rest.as_expr())]
        value = sp.S.One
        for part in filter(None, parts):
            times, unit = part.as_coeff_Mul()
            if unit in logarithms:
                value *= self.term(logarithms[unit].meaning.args[0] ** times)
                continue
            if max(abs(times.p), times.q) > 12:
                times, unit = sp.sign(times), unit * abs(times)
            symbol = self._atom(sp.exp, (unit,), sp.exp(self.meaning(unit)), positive=True)
            self.exponentials[unit, symbol] = None
            value *= self._root(symbol, times.q) ** times.p
        self.exponentials[exponent, value] = None
        return value

    def _root(self, radicand: Term, degree: int) -> Term:
        if degree == 1:
            return radicand
        meaning = sp.Pow(self.meaning(radicand), sp.Rational(1, degree), evaluate=False)
        arguments = (_lowest(radicand), sp.Integer(degree))
        return self._atom(sp.root, arguments, meaning, nonnegative=True)

    def _power(self, base: Term, exponent: Term) -> Term:
        if exponent.is_Integer:
            return self.term(base) ** exponent
        if exponent.is_Rational and exponent.q <= 12:
            value, unsigned = sp.S.One, sp.S.One
            for factor, power in self._factors(base) if base != 0 else [(base, sp.S.One)]:
                size, total = self._size(factor), power * exponent
                if factor is sp.E or not total.is_Rational:
                    value *= self.term(size**total)
                elif isinstance(size, sp.Abs) and total.q > 1 and power.is_Integer:
                    unsigned *= factor**power
                else:
                    value *= self._root(self.term(size), total.q) ** total.p
            if unsigned != 1:
                value *= self._root(self.term(self._size(unsigned)), exponent.q) ** exponent.p
            return value
        if self.known(relation(base, ">")):
            logarithm = self.term(sp.log(base, evaluate=False))
            return self._exponential(self.term(exponent) * logarithm)
        if exponent.is_integer and base != -1 and self.known(relation(base, "<")):
            return self._power(sp.S.NegativeOne, exponent) * self._power(-base, exponent)
        shift, rest = exponent.as_coeff_Add()
        if shift.is_Integer and shift:
            safe = relation(base, "!=") | (relation(rest, ">=") & relation(shift, ">"))
            if self.known(safe):
                return self.term(base) ** shift * self._power(base, rest)
        return self._atom(sp.Pow, (self.term(base), self.term(exponent)), base**exponent)

    def _counted(self, node: Term) -> Term | None:
        """Write (n + 2)! by n!, and a binomial coefficient by factorials."""
        if isinstance(node, sp.binomial):
            n, k = node.args
            if k.is_Integer and 0 <= k <= 12:
                return sp.prod(n - i for i in range(k)) / sp.factorial(k)
            ordinary = self.known(relation(k, ">=") & relation(k, "<=", n))
            return sp.factorial(n) / sp.factorial(k) / sp.factorial(n - k) if ordinary else None
        shift, n = node.args[0].as_coeff_Add()
        if not (shift.is_Integer and 0 < abs(shift) <= 12):
            return None
        if shift < 0:
            safe = self.known(relation(n + shift, ">", -1))
            return sp.factorial(n) / sp.prod(n - i for i in range(-shift)) if safe else None
        safe = self.known(relation(n, ">", -1))
        return sp.factorial(n) * sp.prod(n + i + 1 for i in range(shift)) if safe else None

    def _cases(self, node: Term) -> Term:
        pairs = cases(node)
        pairs = [(value, case) for value, case in pairs if not self.known(~case)] or pairs
        if len(pairs) == 1 or self.known(pairs[0][1]):
            return self.term(pairs[0][0])
        terms = [self.term(value) for value, _ in pairs]
        symbol = self._atom(node, (), node)
        earlier: list[str] = []
        for term, (_, case) in zip(terms, pairs, strict=True):
            here = self.formula(case)
            chosen = both(here, same(either(*earlier), "false"), self.defined(term))
            self.definitions.append(when(chosen, self.sign(symbol - term, "==")))
            earlier.append(here)
        return symbol


def _lowest(term: Term) -> Term:
    top, bottom = fraction(term)
    return top.as_expr() / bottom.as_expr()
