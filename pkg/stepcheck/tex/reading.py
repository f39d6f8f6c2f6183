"""What a parsed formula means. Nothing is simplified, so that x/x still needs x ≠ 0."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import sympy as sp
from lark import Token, Tree

from stepcheck.formulas.terms import At, Named, relation
from stepcheck.tex.grammar import BRACKETS
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import TexError

CONSTANTS = {Name("e"): sp.E, Name(r"\pi"): sp.pi}
_ENCLOSING = {"|": sp.Abs, r"\lfloor": sp.floor, r"\lceil": sp.ceiling}
_LONGEST_NUMBER = 200


def start(node: Any) -> int:
    """Return the position at which a node starts."""
    return (node.start_pos or 0) if isinstance(node, Token) else start(node.children[0])


def kind(node: Any) -> str:
    """Return a token's type, or a tree's rule."""
    return node.type if isinstance(node, Token) else str(node.data)


def only(node: Any, rule: str) -> Any:
    """Return the node of a given kind that ``node`` consists of, or None."""
    while kind(node) != rule:
        if kind(node) == "brace":
            node = node.children[1]
        elif isinstance(node, Tree) and len(node.children) == 1:
            node = node.children[0]
        else:
            return None
    return node


def product(factors: list[Any]) -> Any:
    """Multiply without simplifying."""
    return sp.Mul(*factors, evaluate=False) if len(factors) > 1 else factors[0]


def negative(value: Any) -> Any:
    """Negate without simplifying."""
    if value.is_Number:
        return -value
    return product([sp.S.NegativeOne, *sp.Mul.make_args(value)])


class Reader:
    """Statements, sums and atoms. A subclass reads the products, in which operators live."""

    def __init__(
        self,
        tex: str,
        names: Mapping[Name, Any],
        declare: Callable[[Name, Token], Any] | None = None,
    ) -> None:
        self.tex, self.names, self.declare = tex, dict(names), declare
        #: The indices and variables of the sums and integrals that are open.
        self.bound: dict[Name, Any] = {}
        #: Those of the sums that have closed.
        self.indices: list[Any] = []

    def refuse(self, reason: str, node: Any) -> TexError:
        return TexError(reason, self.tex, start(node))

    def spelled(self, token: Token) -> str:
        return self.tex[token.start_pos : token.end_pos]

    def term(self, children: list[Any]) -> Any:
        raise NotImplementedError

    def statement(self, node: Any) -> Any:
        """Return a statement's claim, or its value if it is a bare expression."""
        bare = only(node, "sum")
        return self.sum(bare) if bare else sp.And(*self.links(node))

    def links(self, node: Any) -> list[Any]:
        """Return the claims that a statement makes, in order: one for each link of a chain."""
        parts = [[self.listed(each) for each in options.children] for options in node.children[::2]]
        if len(parts) == len(parts[0]) == 1:
            return parts[0][0]
        sides = [sp.Or(*(sp.And(*each) for each in options)) for options in parts]
        return [
            (sp.Implies if arrow.value == r"\implies" else sp.Equivalent)(a, b, evaluate=False)
            for a, arrow, b in zip(sides, node.children[1::2], sides[1:], strict=False)
        ] or sides

    def listed(self, node: Any) -> list[Any]:
        """Read chains between commas. In ``a, b > 0`` the relation holds for both."""
        links: list[Any] = []
        waiting, open_end = [], None
        for chain in node.children:
            first, *rest = chain.children
            if not rest:
                waiting.append(first)
                continue
            if open_end and len(rest) == 2 and rest[0].value[0] == open_end[0]:
                subject = only(first, "NAME")
                if subject and subject.value != open_end[1] and only(rest[1], "NUMBER"):
                    reason = "do both bounds hold for both names? Give each name its own range"
                    raise self.refuse(reason, first)
            last = only(rest[-1], "NAME")
            ranged = len(rest) == 2 and only(first, "NUMBER") and last
            open_end = (rest[0].value[0], last.value) if ranged else None
            for subject in [*waiting, first]:
                links += self.chain(self.sum(subject), rest)
            waiting = []
        if waiting:
            raise self.refuse("expected an equation or an inequality", waiting[0])
        return links

    def chain(self, left: Any, rest: list[Any]) -> Iterator[Any]:
        for sign, side in zip(rest[::2], rest[1::2], strict=True):
            if sign.value == r"\in":
                interval = only(side, "bracket")
                ends = self.arguments(interval) if interval else []
                if len(ends) != 2 or not {interval.children[0], interval.children[2]} <= {*"()[]"}:
                    raise self.refuse("expected an interval, such as (0, 1]", side)
                yield relation(ends[0], "<=" if interval.children[0] == "[" else "<", left)
                yield relation(left, "<=" if interval.children[2] == "]" else "<", ends[1])
            elif sign.value == r"\to":
                raise self.refuse(r"write a limit as \lim_{x \to a}", sign)
            else:
                right = self.sum(side)
                yield relation(left, "==" if sign.value == "=" else sign.value, right)
                left = right

    def value(self, node: Any) -> Any:
        """Read a node that must hold one expression."""
        if not (bare := only(node, "sum")):
            raise self.refuse("expected one expression here", node)
        return self.sum(bare)

    def arguments(self, bracket: Any) -> list[Any]:
        if not (listed := only(bracket.children[1], "list")):
            raise self.refuse("expected expressions here", bracket)
        return [self.value(chain) for chain in listed.children]

    def sum(self, node: Any) -> Any:
        terms: list[Any] = []
        minus, closed = False, len(self.indices)
        for child in node.children:
            if kind(child) == "SIGN":
                minus ^= child.value == "-"
                continue
            earlier = {*self.indices[closed:]} - {*self.bound.values()}
            term = self.term(child.children)
            if stray := earlier & term.free_symbols:
                reason = f"is this term under the operator over {stray.pop()}? Use brackets"
                raise self.refuse(reason, child)
            bar = any("AT" in map(kind, i.children) for i in child.children if kind(i) == "item")
            if bar and terms:
                raise self.refuse(r"what does the bar cover? Write \left. ... \right|", child)
            terms.append(negative(term) if minus else term)
            minus = False
        del self.indices[closed:]
        return sp.Add(*terms, evaluate=False) if len(terms) > 1 else terms[0]

    def meaning(self, token: Token) -> Any:
        """Return what a name stands for: a symbol, an expression or a function."""
        name = token.value
        if name in self.bound:
            return self.bound[name]
        for index, value in self.bound.items():
            if index.base in name.below + name.above and not index.below:
                counted = replace(name, below=tuple(str(value)))
                if value.is_Integer and name.below == (index.base,) and counted in self.names:
                    return self.names[counted]
                reason = f"{self.spelled(token)} is one name, and can't follow {index.base}"
                raise self.refuse(f"{reason}; declare a function of {index.base}", token)
        if name not in self.names and self.declare and (new := self.declare(name, token)):
            self.names[name] = new
        if name not in self.names and name not in CONSTANTS:
            raise self.refuse(f"{self.spelled(token)} is not declared", token)
        return self.names.get(name, CONSTANTS.get(name))

    def variable(self, node: Any, **assumed: bool) -> tuple[Name, Any]:
        """Return the name and symbol of a variable. With ``assumed``, it may be undeclared."""
        if not (token := only(node, "NAME")):
            raise self.refuse("expected the name of a variable", node)
        if assumed and token.value not in self.names and token.value not in self.bound:
            return token.value, sp.Symbol(self.spelled(token), **assumed)
        symbol = self.meaning(token)
        if not isinstance(symbol, sp.Symbol):
            raise self.refuse(f"{self.spelled(token)} is not a free variable", token)
        return token.value, symbol

    @contextmanager
    def binding(self, name: Name, value: Any) -> Iterator[None]:
        outer, self.bound = self.bound, {**self.bound, name: value}
        yield
        self.bound = outer

    def atom(self, node: Any) -> Any:
        """Read an atom that needs no neighbors."""
        rule = kind(node)
        if rule == "NUMBER":
            if len(node.value) > _LONGEST_NUMBER:
                raise self.refuse(f"a number may have at most {_LONGEST_NUMBER} digits", node)
            whole, _, decimals = node.value.partition(".")
            return sp.Rational(int(whole + decimals), 10 ** len(decimals))
        if rule == "INFINITY":
            return sp.oo
        if rule == "NAME":
            value = self.meaning(node)
            return value if value.is_Atom else Named(sp.Symbol(self.spelled(node)), value)
        if rule not in ("bracket", "brace", "fraction", "root", "cases"):
            raise self.refuse("this can't stand alone; is it part of a derivative?", node)
        return getattr(self, rule)(*node.children)

    def bracket(self, opening: Token, inside: Any, closing: Token) -> Any:
        self.match(opening, closing)
        value = self.value(inside)
        return _ENCLOSING[opening](value, evaluate=False) if opening in _ENCLOSING else value

    def match(self, opening: Token, closing: Token) -> None:
        if BRACKETS[opening] != closing:
            raise self.refuse(f"{closing} does not close {opening}", closing)

    def brace(self, opening: Token, inside: Any) -> Any:
        term = only(inside, "term")
        if not term or len(term.children) > 1:
            raise self.refuse("braces don't show in print; use ( ) to group", opening)
        return self.value(inside)

    def fraction(self, command: Token, top: Any, bottom: Any) -> Any:
        above, below = self.value(top), self.value(bottom)
        if command == r"\binom":
            return sp.binomial(above, below, evaluate=False)
        if above.is_Integer and below.is_Integer and below:
            return above / below
        inverse = sp.Pow(below, -1, evaluate=False)
        return inverse if above == 1 else product([above, inverse])

    def root(self, command: Token, *parts: Any) -> Any:
        inside = self.value(parts[-1])
        degree = self.atom(parts[0]) if len(parts) > 1 else sp.Integer(2)
        if degree.is_Integer and degree > 0:
            if degree % 2 and not (inside.is_Atom and inside.is_nonnegative):  # the real root
                size = sp.Pow(sp.Abs(inside, evaluate=False), 1 / degree, evaluate=False)
                return product([sp.sign(inside, evaluate=False), size])
            return sp.Pow(inside, 1 / degree, evaluate=False)
        return sp.Pow(inside, sp.Pow(degree, -1, evaluate=False), evaluate=False)

    def cases(self, command: Token, *cases: Any) -> Any:
        pairs = []
        for case in cases:
            value, when = case.children
            last = kind(when) == "OTHERWISE"
            if last and case is not cases[-1]:
                raise self.refuse('"otherwise" must be the last case', when)
            pairs.append((self.sum(value), sp.true if last else sp.And(*self.links(when))))
        return sp.Piecewise(*pairs, evaluate=False)

    def at(self, value: Any, script: Any) -> Any:
        """Read the ``x = 0`` under a bar."""
        listed = only(script.children[1], "list")
        chains = [chain.children for chain in listed.children] if listed else [[]]
        if any(len(chain) != 3 or chain[1].value != "=" for chain in chains):
            raise self.refuse("expected a point, such as x = 0", script)
        variables = [self.variable(chain[0])[1] for chain in chains]
        return At(value, sp.Tuple(*variables), sp.Tuple(*(self.sum(c[2]) for c in chains)))
