"""Reading a claim: chains of relations, connectives, quantifiers, shapes and optimal points."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any, Literal

import sympy as sp
from lark import Token

from stepcheck.formulas import claims
from stepcheck.formulas.claims import Claim, Range, Relation, either, every
from stepcheck.formulas.terms import Term
from stepcheck.tex.ranges import INTEGERS, NATURALS, REALS, Ranges, bounding
from stepcheck.tex.reading import Node, kind, listed, only
from stepcheck.tex.rows import SHAPE

_ARROWS = {r"\implies": claims.Implies, r"\iff": claims.Iff}


def _split(children: list[Node], *joins: str) -> tuple[list[list[Node]], list[Token]]:
    """Cut a statement's children at some of its joins. Return the runs, and those joins."""
    cuts = [i for i in range(1, len(children), 2) if children[i] in joins]
    ends = zip([-1, *cuts], [*cuts, len(children)], strict=True)
    return [children[a + 1 : b] for a, b in ends], [children[i] for i in cuts]


def _bracketed(node: Node) -> Node:
    """Return the claim inside brackets that a node consists of, or None."""
    bracket = only(node, "bracket")
    if not bracket or bracket.children[0] not in ("(", "[", r"\{"):
        return None
    inside = bracket.children[1]
    return inside if not only(inside, "sum") or _bracketed(inside) else None


def best(node: Node) -> list[Node] | None:
    r"""Return the items of a side that is one ``\arg\max`` or ``\arg\min``, or None."""
    term = only(node, "term")
    head = term.children[0].children[0] if term else None
    return list(term.children) if head in (r"\argmax", r"\argmin") else None


class ClaimReader(Ranges):
    """The whole reader."""

    def links(self, node: Node) -> list[Claim]:
        """Return the claims that a statement makes, in order: one for each link of a chain."""
        runs, arrows = _split(only(node, "statement").children, *_ARROWS)
        sides = [self.alternatives(run) for run in runs]
        if {*arrows} == {*_ARROWS}:
            self.notes.append("Each arrow joins the two claims beside it.")
        pairs = zip(sides, arrows, sides[1:], strict=False)
        return [_ARROWS[arrow](every(*a), every(*b)) for a, arrow, b in pairs] or sides[0]

    def alternatives(self, children: list[Node]) -> list[Claim]:
        options = [self.conjunction(run) for run in _split(children, r"\lor")[0]]
        return [either(*(every(*each) for each in options))] if options[1:] else options[0]

    def conjunction(self, children: list[Node]) -> list[Claim]:
        """Read claims that all hold. In ``a, b > 0`` the relation holds for both."""
        links: list[Claim] = []
        waiting, open_end = [], None
        for part in children[::2]:
            first, *rest = part.children
            if kind(part) != "chain":
                links.append(getattr(self, kind(part))(first, *rest))
            elif inside := _bracketed(part):
                bracket = only(part, "bracket")
                self.match(bracket.children[0], bracket.children[2])
                links.append(every(*self.links(inside)))
            elif not rest:
                waiting.append(first)
                continue
            else:
                if open_end and len(rest) == 2 and rest[0].value[0] == open_end[0]:
                    subject = only(first, "NAME")
                    if subject and subject.value != open_end[1] and only(rest[1], "NUMBER"):
                        reason = "do both bounds hold for both names? Give each name its own range"
                        raise self.refuse(reason, first)
                last = only(rest[-1], "NAME")
                ranged = len(rest) == 2 and only(first, "NUMBER") and last
                open_end = (rest[0].value[0], last.value) if ranged else None
                for subject in [*waiting, first]:
                    links += self.chain([subject, *rest])
                waiting = []
            if waiting:
                break
        if waiting:
            raise self.refuse("expected an equation or an inequality", waiting[0])
        return links

    def chain(self, parts: list[Node]) -> Iterator[Claim]:
        left = None
        subject = parts[0]
        for sign, side in zip(parts[1::2], parts[2::2], strict=True):
            if sign == r"\to":
                raise self.refuse(r"write a limit as \lim_{x \to a}", sign)
            if sign in ("=", r"\in") and (items := best(side)):
                yield self.optimal(subject, items, only_one=sign == "=")
            elif sign == "=" and (items := best(subject)):
                yield self.optimal(side, items, only_one=True)
            else:
                left = self.sum(subject) if left is None else left
                if sign == r"\in":
                    yield from self.member(left, side)
                else:
                    right = self.sum(side)
                    yield Relation(left, "==" if sign == "=" else sign.value, right)
                    left, subject = right, side
                continue
            left, subject = None, subject if sign == r"\in" else side

    def member(self, value: Term, side: Node) -> list[Claim]:
        """Say that a value is in an interval, in a list, or among the integers or the reals."""
        name, bracket = only(side, "NAME"), only(side, "bracket")
        if name and name.value == NATURALS:
            raise self.refuse(r"is 0 in it? Write n \in \mathbb{Z}, n \ge 1 or n \ge 0", side)
        if name and name.value in (INTEGERS, REALS):
            if value.is_Symbol and (name.value == REALS or value.is_integer or value in self.whole):
                return [claims.TRUE]
            whole = name.value == INTEGERS
            return [
                Relation(value, "==", sp.floor(value, evaluate=False))
                if whole
                else Relation(value, ">=", value)
            ]
        ends = self.arguments(bracket) if bracket else []
        opening, closing = bracket.children[::2] if bracket else ("", "")
        if (opening, closing) == (r"\{", r"\}"):
            return [either(*(Relation(value, "==", each) for each in ends))]
        if len(ends) != 2 or not {opening, closing} <= {*"()[]"}:
            raise self.refuse(r"expected an interval, such as (0, 1], or \mathbb{Z}", side)
        return [
            Relation(ends[0], "<=" if opening == "[" else "<", value),
            Relation(value, "<=" if closing == "]" else "<", ends[1]),
        ]

    def optimal(self, side: Node, items: list[Node], *, only_one: bool) -> Claim:
        head, *scripts = items[0].children
        over, objective = self.optimum(head, scripts, items[1:])
        bracket = only(side, "bracket")
        several = bracket and listed(bracket.children[1])[1:]
        point = self.arguments(bracket) if several else [self.sum(side)]
        if len(point) != len(over.variables):
            names = ", ".join(map(str, over.variables))
            raise self.refuse(f"the point needs a value for each variable: ({names})", side)
        sense: Literal["max", "min"] = "max" if head == r"\argmax" else "min"
        return claims.Optimal(tuple(point), sense, objective, over, only_one)

    def quantified(self, quantifier: Token, where: Node, body: Node) -> Claim:
        with self.ranging(where) as over:
            claim = every(*self.links(body))
        if quantifier.value == r"\forall":
            return claims.ForAll(over, claim)
        return claims.Exists(over, claim, unique=quantifier.value == r"\exists!")

    def shape(self, term: Node, words: Token, variable: Node, interval: Node = None) -> Claim:
        found: Any = SHAPE.fullmatch(words)
        strict, word = found[1] == "strictly", found[2]
        if word.startswith("non"):
            if strict:
                raise self.refuse("write strictly increasing or strictly decreasing", words)
            word = "increasing" if word.endswith("decreasing") else "decreasing"
        name, x = self.variable(variable, **({"real": True} if interval else {}))
        over = None
        with ExitStack() as stack:
            if interval:
                over = Range((x,), bounding(self.member(x, interval)), (x,) * bool(x.is_integer))
                if (among := only(interval, "NAME")) and among.value == INTEGERS:
                    over = Range((x,), (), (x,))
                stack.enter_context(self.nested(words))
                stack.enter_context(self.binding(name, x))
            value = self.sum(term)
        return claims.Shape(value, word, strict, x, over)
