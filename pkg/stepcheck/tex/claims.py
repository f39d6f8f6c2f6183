"""Reading a claim: chains of relations, quantifiers, shapes and optimal points."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any, Literal

import sympy as sp
from lark import Token

from stepcheck.formulas import claims
from stepcheck.formulas.claims import Claim, Range, Relation, either, every
from stepcheck.formulas.terms import Term
from stepcheck.tex.connectives import Connectives
from stepcheck.tex.ranges import INTEGERS, NATURALS, REALS, bounding
from stepcheck.tex.reading import Node, listed, only
from stepcheck.tex.words import SHAPE


class ClaimReader(Connectives):
    """The whole reader."""

    def chain(self, parts: list[Node]) -> Iterator[Claim]:
        left = None
        subject = parts[0]
        for sign, side in zip(parts[1::2], parts[2::2], strict=True):
            if sign == r"\to":
                raise self.refuse(r"write a limit as \lim_{x \to a}", sign)
            if sign in ("=", r"\in") and (items := self.best(side)):
                yield self.optimal(subject, items, only_one=sign == "=")
            elif sign == "=" and (items := self.best(subject)):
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
        over, objective = self.optimum(items[0].children[0], items[0].children[1:], items[1:])
        head = items[0].children[0]
        bracket = only(side, "bracket")
        several = bracket and listed(bracket.children[1])[1:]
        point = self.arguments(bracket) if several else [self.sum(side)]
        if len(point) != len(over.variables):
            names = ", ".join(map(str, over.variables))
            raise self.refuse(f"the point needs a value for each variable: ({names})", side)
        sense: Literal["max", "min"] = "max" if head == r"\argmax" else "min"
        return claims.Optimal(tuple(point), sense, objective, over, only_one)

    def quantified(self, quantifier: Token, where: Node, body: Node) -> Claim:
        if rows := [join for join in body.children[1::2] if join == ";"]:
            raise self.refuse("does the quantifier reach this row? Add brackets", rows[0])
        for join in [*where.children[1::2], *body.children[1::2]]:
            ahead = any(join is each for each in where.children)
            if (
                join in (r"\implies", r"\iff")
                and ahead
                or (
                    quantifier.value != r"\forall"
                    and join in (r"\implies", r"\iff", "where", "if", "for")
                )
            ):
                raise self.refuse("does the quantifier reach past this? Add brackets", join)
            if join == r"\iff":
                self.notes.append("The quantifier covers both sides of the arrow.")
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
                elif among and among.value == REALS:
                    self.refuse_narrowed(only(variable, "NAME"), x, bare=False)
                stack.enter_context(self.nested(words))
                stack.enter_context(self.binding(name, x))
            value = self.sum(term)
        if value.is_Symbol and value != x:
            raise self.refuse(
                f"this does not depend on {x}; define it, or make it a function", term
            )
        return claims.Shape(value, word, strict, x, over)
