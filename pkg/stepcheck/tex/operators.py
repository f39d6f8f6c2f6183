"""Reading sums, products, limits, integrals and derivatives."""

from typing import Any

import sympy as sp
from lark import Token, Tree

from stepcheck.formulas.claims import unnamed
from stepcheck.formulas.terms import At, Named, Term
from stepcheck.tex.names import Name, is_sequence
from stepcheck.tex.products import HIGHEST_ORDER, Products, head_of, plain_bracket
from stepcheck.tex.reading import Node, kind, only, tokens


class Operators(Products):
    """Adds the operators of calculus."""

    def headed(self, head: Node, scripts: list[Node], row: list[Node]) -> Term:
        rule = kind(head)
        if rule == "BIG":
            return self.big(head, scripts, row)
        if rule == "integral":
            if scripts:
                raise self.refuse("put the integral in brackets first", scripts[0])
            return self.integral(*head.children)
        if rule == "fraction" and (found := self.derivative(head, scripts, row)) is not None:
            return found
        return super().headed(head, scripts, row)

    def big(self, operator: Token, scripts: list[Any], row: list[Any]) -> Any:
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
        return whole(Named(value, value) if value.has(sp.Piecewise) else value, (symbol, low, high))

    def limit(self, variable: Any, target: Any, body: list[Any]) -> Any:
        name, symbol = self.variable(variable, real=True)
        counts = any(is_sequence(self.names.get(t.value)) for i in body for t in tokens(i, "NAME"))
        if counts and name not in self.names and only(target, "INFINITY"):
            name, symbol = self.variable(variable, integer=True)
        item, side = only(target, "item"), "+-"
        if item and kind(item.children[-1]) == "PART":
            side = item.children[-1].value
            point = self.term([Tree("item", item.children[:-1])])
        else:
            point = self.sum(target)
        with self.binding(name, symbol):
            value = self.term(body)
        self.indices.append(symbol)
        return sp.Limit(value, symbol, point, side)

    def integral(self, operator: Token, *parts: Any) -> Any:
        *scripts, body, variable = parts
        ends = {kind(script): self.value(script.children[1]) for script in scripts}
        if len(scripts) != 2 or len(ends) != 2:
            raise self.refuse(r"give both ends, as in \int_a^b", operator)
        name, symbol = self.variable(variable, real=True)
        with self.binding(name, symbol):
            value = self.sum(body) if body else sp.S.One
        value = Named(value, value) if value.has(sp.Piecewise) else value  # or sympy would fold it
        return sp.Integral(value, (symbol, ends["below"], ends["above"]))

    def derivative(self, fraction: Any, scripts: list[Any], row: list[Any]) -> Any:
        """Read Leibniz's notation. Return None if the fraction is an ordinary one."""
        top, bottom = only(fraction.children[1], "term"), only(fraction.children[2], "term")
        if not (top and bottom and _is_d(top.children[0]) and len(bottom.children) % 2 == 0):
            return None
        marks, items = bottom.children[::2], bottom.children[1::2]
        if not all(map(_is_d, marks)) or any(head_of(item) != "NAME" for item in items):
            return None
        if head_of(marks[0]) == "NAME" and Name("d") in self.names:
            raise self.refuse(r"d is a name too; write \mathrm{d} or \partial", marks[0])
        orders = [(self.variable(i.children[0])[1], self.order(i)) for i in items]
        total = self.order(top.children[0])
        if total != sum(count for _, count in orders) or any(m.children[1:] for m in marks):
            raise self.refuse("the orders above and below don't agree", fraction)
        variables, inside = [variable for variable, _ in orders], top.children[1:]
        if inside:
            token = only(inside[0], "NAME") if len(inside) == 1 else None
            function = self.meaning(token) if token else None
            total_d = marks[0].children[0] != r"\partial"
            if isinstance(function, sp.FunctionClass) and total_d and not is_sequence(function):
                value = function(*dict.fromkeys(variables))
            else:
                value = self.term(self.rest(fraction, inside))
        elif scripts:
            raise self.refuse("this script can't be read here", scripts[0])
        else:
            value = self.operand(fraction, self.rest(fraction, row), variables)
        calls = (call for call in unnamed(value) if is_sequence(call.func))
        if any(call.free_symbols & {*variables} for call in calls):
            raise self.refuse("a sequence has no derivative; write a difference", fraction)
        if value.is_Symbol and value not in variables:
            reason = f"{value} does not depend on {variables[0]}; define it, or make it a function"
            raise self.refuse(reason, fraction)
        return self.scripted(sp.Derivative(value, *orders), scripts)

    def operand(self, operator: Any, row: list[Any], variables: list[Any]) -> Any:
        """Read what d/dx acts on. After a bracket or a call, it may or may not go on."""
        left = list(row)
        if any("AT" in map(kind, item.children) for item in row if kind(item) == "item"):
            raise self.refuse(r"what does the bar cover? Write \left. ... \right|", row[-1])
        first = self.factor(left)
        if not left:
            return first
        closed = plain_bracket(row[len(row) - len(left) - 1]) or kind(left[0]) == "TIMES"
        if closed and first.free_symbols & {*variables}:
            one = Tree("item", [Token("NUMBER", "1", start_pos=0)])
            others = self.term([one, *left] if kind(left[0]) != "item" else left)
            if others.free_symbols & {*variables}:
                raise self.refuse("is this factor differentiated too? Add brackets", left[0])
        return self.term(row)

    def order(self, item: Any) -> int:
        scripts = item.children[1:]
        if not scripts:
            return 1
        order = self.value(scripts[0].children[1]) if kind(scripts[0]) == "above" else sp.nan
        if scripts[1:] or not (order.is_Integer and 0 < order <= HIGHEST_ORDER):
            raise self.refuse(f"expected an order from 1 to {HIGHEST_ORDER}", scripts[0])
        return int(order)


def _is_d(item: Any) -> bool:
    return head_of(item) == "D" or (head_of(item) == "NAME" and item.children[0].value == Name("d"))
