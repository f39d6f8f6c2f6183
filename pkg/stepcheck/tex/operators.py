"""Reading sums, products, limits and integrals."""

from contextlib import suppress
from itertools import dropwhile

import sympy as sp
from lark import Token, Tree

from stepcheck.formulas.terms import At, Term, ranged
from stepcheck.tex.derivatives import Derivatives
from stepcheck.tex.names import Name, is_sequence
from stepcheck.tex.pieces import TexError
from stepcheck.tex.products import head_of, plain_bracket
from stepcheck.tex.reading import CONSTANTS, Node, kind, negative, only, tokens


class Operators(Derivatives):
    """Adds the operators that bind a variable."""

    def headed(self, head: Node, scripts: list[Node], row: list[Node]) -> Term:
        between = {kind(each) for each in scripts if kind(each) != "AT"} == {"above", "below"}
        if between and kind(head) == "bracket" and head.children[0] in ("[", r"\left."):
            return self.between_ends(
                head, {kind(s): s.children[1] for s in scripts if kind(s) != "AT"}
            )
        rule = kind(head)
        if rule == "BIG":
            return self.big(head, scripts, row)
        if rule == "integral":
            if scripts:
                raise self.refuse("put the integral in brackets first", scripts[0])
            if head.children[-2] is None and row and kind(row[0]) == "item":
                raise self.refuse(r"write the integrand before its dx, or \cdot", row[0])
            return self.integral(*head.children)
        return super().headed(head, scripts, row)

    def big(self, operator: Token, scripts: list[Node], row: list[Node]) -> Term:
        """Read a sum, a product or a limit. It runs to the end of the term."""
        marks = {kind(s): s.children[1] for s in scripts if isinstance(s, Tree)}
        chain = only(marks["below"], "chain") if "below" in marks else None
        parts = chain.children if chain and len(marks) == len(scripts) else []
        shape = [part.value for part in parts[1::2]] + ["above"] * ("above" in marks)
        body = self.rest(operator, row)
        if operator == r"\lim":
            if shape != [r"\to"]:
                raise self.refuse(r"write a limit as \lim_{x \to a}", operator)
            return self.limit(parts[0], parts[2], body)
        if shape == ["<=", "<="]:
            index, low, high = parts[2], self.sum(parts[0]), self.sum(parts[4])
        elif shape in (["=", "above"], [">="]):
            index, low = parts[0], self.sum(parts[2])
            high = self.value(marks["above"]) if "above" in marks else sp.oo
        else:
            raise self.refuse(rf"give both ends, as in {operator}_{{k=0}}^{{n}}", operator)
        name, symbol = self.variable(index, integer=True)
        if operator == r"\prod":
            cut = self.end_of_product(body, name, symbol)
            body, row[:] = body[:cut], body[cut:]
        whole, join = (sp.Sum, sp.Add) if operator == r"\sum" else (sp.Product, sp.Mul)
        listed = any(t.value.below == (name.base,) for item in body for t in tokens(item, "NAME"))
        if listed and low.is_Integer and high.is_Integer and 0 <= high - low < 10:
            if sum(value.is_Integer for value in self.bound.values()) < 2:  # x_1 + x_2 + x_3
                terms = []
                for count in range(low, high + 1):
                    with self.binding(name, sp.Integer(count)):
                        terms.append(At(self.term(body), sp.Tuple(symbol), sp.Tuple(count)))
                return join(*terms, evaluate=False)
        with self.binding(name, symbol, whole=True):
            value = self.term(body)
        self.indices.append(symbol)
        return ranged(whole, value, symbol, low, high)

    def between_ends(self, bracket: Node, ends: dict[str, Node]) -> Term:
        """Read [G(x)]_a^b as G(b) - G(a). Its variable is named below, or is its only new name."""
        inside, low = bracket.children[1], only(ends["below"], "chain")
        known = self.names.keys() | self.bound.keys() | CONSTANTS.keys()
        new = {t.value: t for t in tokens(inside, "NAME") if t.value not in known}
        if low and len(low.children) == 3 and low.children[1] == "=":
            variable, first = low.children[0], self.sum(low.children[2])
        elif len(new) == 1:
            (variable,), first = new.values(), self.value(ends["below"])
        else:
            raise self.refuse("name the variable, as in [G(x)]_{x=0}^{q}", bracket)
        name, x = self.variable(variable, real=True)
        with self.binding(name, x):
            value = self.value(inside)
        top, bottom = (
            sp.Limit(value, x, end) if end.is_infinite else At(value, sp.Tuple(x), sp.Tuple(end))
            for end in (self.value(ends["above"]), first)
        )
        return sp.Add(top, negative(bottom), evaluate=False)

    def end_of_product(self, body: list[Node], name: Name, index: sp.Symbol) -> int:
        """Return where a product ends: at another operator that doesn't use its index."""
        for at, item in enumerate(body):
            signed = kind(item) in ("TIMES", "SLASH")
            signed = signed or (plain_bracket(item) and bool(tokens(item, "BIG")))
            if not at or not (signed or head_of(item) in ("BIG", "integral", "OPTIMUM")):
                continue
            tail = list(dropwhile(lambda each: kind(each) != "item", body[at:]))
            with suppress(TexError), self.binding(name, index, whole=True):
                if index in self.term(tail).free_symbols:
                    continue
                break
        else:
            return len(body)
        if head_of(tail[0]) not in ("BIG", "integral", "OPTIMUM"):
            raise self.refuse("is this under the product, or after it? Add brackets", tail[0])
        return at

    def limit(self, variable: Node, target: Node, body: list[Node]) -> Term:
        name, symbol = self.variable(variable, real=True)
        counts = any(is_sequence(self.names.get(t.value)) for i in body for t in tokens(i, "NAME"))
        if counts and name not in self.names and only(target, "INFINITY"):
            name, symbol = self.variable(variable, integer=True)
        *terms, term = target.children
        *items, item = term.children
        side = "+-"
        if kind(item.children[-1]) == "PART":
            if (terms or items) and plain_bracket(item):
                reason = r"is this a side or a positive part? Write (...)^+ for all, or \max"
                raise self.refuse(reason, item.children[-1])
            side, item = item.children[-1].value, Tree("item", item.children[:-1])
        point = self.sum(Tree("sum", [*terms, Tree("term", [*items, item])]))
        with self.binding(name, symbol):
            value = self.term(body)
        self.indices.append(symbol)
        return sp.Limit(value, symbol, point, side)

    def integral(self, operator: Token, *parts: Node) -> Term:
        *scripts, body, variable = parts
        ends = {kind(script): self.value(script.children[1]) for script in scripts}
        if len(scripts) != 2 or len(ends) != 2:
            raise self.refuse(r"give both ends, as in \int_a^b", operator)
        name, symbol = self.variable(variable, real=True)
        with self.binding(name, symbol):
            value = self.sum(body) if body else sp.S.One
        return ranged(sp.Integral, value, symbol, ends["below"], ends["above"])
