"""What a parsed formula means. Nothing is simplified, so that x/x still needs x ≠ 0."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import sympy as sp
from lark import Token, Tree

from stepcheck.formulas.binders import Random
from stepcheck.formulas.claims import Claim, as_sympy, every, has_binder
from stepcheck.formulas.terms import At, Formula, Named, Term
from stepcheck.tex.grammar import BRACKETS
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import TexError, pieces

#: A part of a parsed formula. The grammar settles which of the two it is.
Node: TypeAlias = Any
#: What a name may stand for.
Meaning: TypeAlias = sp.Expr | sp.Lambda | sp.FunctionClass

CONSTANTS = {Name("e"): sp.E, Name(r"\pi"): sp.pi}
_ENCLOSING = {"|": sp.Abs, r"\lfloor": sp.floor, r"\lceil": sp.ceiling}
_LONGEST_NUMBER = 200
_STRAY = "is this term under the operator over {}? Use brackets"


class Undeclared(TexError):
    """A name has no meaning."""


def start(node: Node) -> int:
    """Return the position at which a node starts."""
    return (node.start_pos or 0) if isinstance(node, Token) else start(node.children[0])


def kind(node: Node) -> str:
    """Return a token's type, or a tree's rule."""
    return node.type if isinstance(node, Token) else str(node.data)


def only(node: Node, rule: str) -> Node:
    """Return the node of a given kind that ``node`` consists of, or None."""
    while kind(node) != rule:
        if kind(node) == "brace":
            node = node.children[1]
        elif isinstance(node, Tree) and len(node.children) == 1:
            node = node.children[0]
        else:
            return None
    return node


def listed(node: Node) -> list[Node]:
    """Return the parts of a statement that are between commas, or none if it has more to it."""
    children = only(node, "statement").children
    return children[::2] if {*children[1::2]} <= {",", ";"} else []


def tokens(node: Node, rule: str) -> list[Token]:
    """Return the tokens of one kind in a node, in the order in which they were written."""
    found = node.scan_values(lambda each: each is not None) if isinstance(node, Tree) else [node]
    return [token for token in found if token.type == rule]


def one_name(name: str, index: str) -> str:
    """Say why a name with an index in it can't stand under an operator over that index."""
    return f"{name} is one name, and can't follow {index}; declare a sequence or a function"


def is_bounded(node: Node, name: Name) -> bool:
    """Say whether a name is compared with a plain number, as no constant would be."""
    waiting: list[Node] = []
    for chain in (each for each in node.iter_subtrees_topdown() if each.data == "chain"):
        sides = chain.children[::2]
        pairs = [*pairwise(sides), *((each, sides[1]) for each in waiting if sides[1:])]
        waiting = [] if sides[1:] else [*waiting, sides[0]]
        for one, other in [*pairs, *(pair[::-1] for pair in pairs)]:
            if (token := only(one, "NAME")) and token.value == name and not tokens(other, "NAME"):
                return True
    return False


def product(factors: list[Term]) -> Term:
    """Multiply without simplifying."""
    return sp.Mul(*factors, evaluate=False) if len(factors) > 1 else factors[0]


def negative(value: Term) -> Term:
    """Negate without simplifying."""
    if value.is_Number:
        return -value
    return product([sp.S.NegativeOne, *sp.Mul.make_args(value)])


@dataclass
class Scope:
    """What the names of a formula mean, and what has been said of them."""

    names: dict[Name, Meaning] = field(default_factory=dict)
    conditions: list[Claim] = field(default_factory=list)
    #: The names that were declared only as arguments of a definition.
    arguments: set[Name] = field(default_factory=set)
    #: The derivatives that were written with d, and so hold nothing fixed.
    totals: set[Term] = field(default_factory=set)
    #: The sums and integrals that came from sympy, where no name hides a dependence.
    derived: set[Term] = field(default_factory=set)


class Reader:
    """Sums and atoms. Subclasses read products, operators, chances and claims, in that order."""

    def __init__(
        self, tex: str, scope: Scope, declare: Callable[[Name, Token], Term | None] | None = None
    ) -> None:
        self.tex, self.scope, self.names, self.declare = tex, scope, dict(scope.names), declare
        #: The variables of the operators and quantifiers that are open.
        self.bound: dict[Name, Term] = {}
        #: Those of the operators that have closed.
        self.indices: list[sp.Symbol] = []
        #: The variables that their ranges make whole numbers.
        self.whole: set[sp.Symbol] = set()
        #: How many ranges and shapes are open.
        self.depth = 0
        #: The names that equations are defining, each with its arguments.
        self.unknowns: dict[Name, list[sp.Symbol]] = {}
        #: Sentences on what was assumed, where the text had another reading.
        self.notes: list[str] = []

    @cached_property
    def gaps(self) -> dict[int, str]:
        """The space before each piece, by its position."""
        return {piece.start: piece.gap for piece in reversed(pieces(self.tex))}

    def refuse(self, reason: str, node: Node) -> TexError:
        return TexError(reason, self.tex, start(node))

    def spelled(self, token: Token) -> str:
        return self.tex[token.start_pos : token.end_pos]

    def refuse_in_number(self, comma: Token, *, surely: bool) -> None:
        """Refuse a comma between two digits, if ``surely`` or if it may mark the thousands."""
        around = re.sub(r",\\[!,]\s*(?=[0-9]{3})", ",", self.tex[max(start(comma) - 1, 0) :])
        if re.match(r"[0-9],[0-9]" if surely else r"[0-9],[0-9]{3}(?![0-9])", around):
            reason = "is this comma part of a number? Write 1200 or 0.5, or put a space after it"
            raise self.refuse(reason, comma)

    def undeclared(self, token: Token) -> TexError:
        name = self.spelled(token)
        before = re.search(r"[a-zA-Z]*$", self.tex[: token.start_pos])
        word = re.match(r"[a-zA-Z]*", self.tex[before.start() if before else 0 :])
        called = self.tex[token.end_pos :].startswith(("(", "'", r"\left("))
        advice = f"write {'function' if called else 'real'} {name} on a line before this"
        if word and word[0][2:] and name in word[0]:
            advice += f", or real {word[0]} if that is one name"
        return Undeclared(f"{name} is not declared; {advice}", self.tex, start(token))

    def term(self, children: list[Node]) -> Term:
        raise NotImplementedError

    def links(self, node: Node) -> list[Claim]:
        raise NotImplementedError

    def rest(self, operator: Node, row: list[Node]) -> list[Node]:
        """Take all that is left of the term."""
        if not row or (kind(row[0]) != "item" and kind(row[1]) != "SIGN"):
            raise self.refuse("this operator needs something to act on", operator)
        taken, row[:] = row[:], []
        return taken

    def value(self, node: Node) -> Term:
        """Read a node that must hold one expression."""
        if not (bare := only(node, "sum")):
            raise self.refuse("expected one expression here", node)
        return self.sum(bare)

    def arguments(self, bracket: Node) -> list[Term]:
        if not (parts := listed(bracket.children[1])):
            raise self.refuse("expected expressions here", bracket)
        return [self.value(chain) for chain in parts]

    def sum(self, node: Node) -> Term:
        terms: list[Term] = []
        minus, closed = False, len(self.indices)
        for child in node.children:
            if kind(child) == "SIGN":
                minus ^= child.value == "-"
                continue
            earlier = {*self.indices[closed:]} - {*self.bound.values()}
            try:
                term = self.term(child.children)
            except Undeclared as error:
                if stray := {x for x in earlier if error.reason.startswith(f"{x} ")}:
                    raise self.refuse(_STRAY.format(stray.pop()), child) from None
                raise
            if stray := earlier & term.free_symbols:
                raise self.refuse(_STRAY.format(stray.pop()), child)
            bar = any("AT" in map(kind, i.children) for i in child.children if kind(i) == "item")
            if bar and terms:
                raise self.refuse(r"what does the bar cover? Write \left. ... \right|", child)
            terms.append(negative(term) if minus else term)
            minus = False
        del self.indices[closed:]
        return sp.Add(*terms, evaluate=False) if len(terms) > 1 else terms[0]

    def meaning(self, token: Token) -> Meaning:
        """Return what a name stands for: a symbol, an expression or a function."""
        name = token.value
        if name == Name("e") and self.spelled(token).startswith(r"\mathrm"):
            return sp.E
        if name in self.bound:
            return self.bound[name]
        for index, value in self.bound.items():
            if index.base in name.below + name.above and not index.below and not self.depth:
                counted = replace(name, below=tuple(str(value)))
                if value.is_Integer and name.below == (index.base,) and counted in self.names:
                    return self.names[counted]
                known = self.names.get(name, value)
                if known.is_Atom is True or isinstance(known, Random):
                    raise self.refuse(one_name(self.spelled(token), index.base), token)
        if name not in self.names and self.declare and (new := self.declare(name, token)):
            self.names[name] = new
        if name not in self.names and name not in CONSTANTS:
            raise self.undeclared(token)
        return self.names.get(name, CONSTANTS.get(name))

    def variable(self, node: Node, **assumed: bool) -> tuple[Name, sp.Symbol]:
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
    def binding(self, name: Name, value: Term, *, whole: bool = False) -> Iterator[None]:
        outer = self.bound, self.whole
        self.bound = {**self.bound, name: value}
        self.whole = self.whole | {value} if whole else self.whole - {value}
        try:
            yield
        finally:
            self.bound, self.whole = outer

    def atom(self, node: Node) -> Term:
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
            if isinstance(value, sp.Lambda | sp.FunctionClass):
                raise self.refuse(f"{self.spelled(node)} is a function", node)
            return value if value.is_Atom else Named(sp.Symbol(self.spelled(node)), value)
        if rule not in ("bracket", "brace", "fraction", "root", "cases"):
            raise self.refuse("this can't stand alone; is it part of a derivative?", node)
        return getattr(self, rule)(*node.children)

    def bracket(self, opening: Token, inside: Node, closing: Token) -> Term:
        self.match(opening, closing)
        value = self.value(inside)
        return _ENCLOSING[opening](value, evaluate=False) if opening in _ENCLOSING else value

    def match(self, opening: Token, closing: Token) -> None:
        if BRACKETS[opening] != closing:
            raise self.refuse(f"{closing} does not close {opening}", closing)

    def brace(self, opening: Token, inside: Node) -> Term:
        term = only(inside, "term")
        if not term or len(term.children) > 1:
            raise self.refuse("braces don't show in print; use ( ) to group", opening)
        return self.value(inside)

    def fraction(self, command: Token, top: Node, bottom: Node) -> Term:
        above, below = self.value(top), self.value(bottom)
        if command == r"\binom":
            return sp.binomial(above, below, evaluate=False)
        if above.is_Integer and below.is_Integer and below:
            return above / below
        inverse = sp.Pow(below, -1, evaluate=False)
        return inverse if above == 1 else product([above, inverse])

    def root(self, command: Token, *parts: Node) -> Term:
        inside = self.value(parts[-1])
        degree = self.atom(parts[0]) if len(parts) > 1 else sp.Integer(2)
        if degree.is_Integer and degree > 0:
            if degree % 2 and not (inside.is_Atom and inside.is_nonnegative):  # the real root
                size = sp.Pow(sp.Abs(inside, evaluate=False), 1 / degree, evaluate=False)
                return product([sp.sign(inside, evaluate=False), size])
            return sp.Pow(inside, 1 / degree, evaluate=False)
        return sp.Pow(inside, sp.Pow(degree, -1, evaluate=False), evaluate=False)

    def cases(self, command: Token, *cases: Node) -> Term:
        pairs = []
        for case in cases:
            value, when = case.children
            last = kind(when) == "OTHERWISE"
            if last and case is not cases[-1]:
                raise self.refuse('"otherwise" must be the last case', when)
            pairs.append((self.sum(value), sp.true if last else self.event(when)))
        return sp.Piecewise(*pairs, evaluate=False)

    def event(self, node: Node) -> Formula:
        """Read a condition that stands inside a term."""
        if has_binder(claim := every(*self.links(node))):
            raise self.refuse("only equations and inequalities can stand here", node)
        return as_sympy(claim)

    def at(self, value: Term, script: Node) -> Term:
        """Read the ``x = 0`` under a bar."""
        chains = [chain.children for chain in listed(script.children[1])] or [[]]
        if any(len(chain) != 3 or chain[1].value != "=" for chain in chains):
            raise self.refuse("expected a point, such as x = 0", script)
        variables = [self.variable(chain[0])[1] for chain in chains]
        return At(value, sp.Tuple(*variables), sp.Tuple(*(self.sum(c[2]) for c in chains)))
