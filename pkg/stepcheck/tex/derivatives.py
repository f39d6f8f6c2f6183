"""Reading derivatives in Leibniz's notation."""

import sympy as sp
from lark import Token, Tree
from sympy.core.function import AppliedUndef

from stepcheck.formulas.claims import unnamed
from stepcheck.formulas.terms import At, Named, Term
from stepcheck.tex.names import Name, is_sequence
from stepcheck.tex.products import HIGHEST_ORDER, Products, head_of, is_function, plain_bracket
from stepcheck.tex.reading import Node, kind, only, tokens

_BAR = r"\left. ... \right|_{x = a}"


def defined_call(term: Term) -> At | None:
    """Return the body, the variables and the arguments of a call of a defined function."""
    is_call = isinstance(term, Named) and term.args[0].is_Function
    return term.args[1] if is_call and isinstance(term.args[1], At) else None


class Derivatives(Products):
    """Adds d/dx and its kind."""

    def headed(self, head: Node, scripts: list[Node], row: list[Node]) -> Term:
        if kind(head) == "fraction" and (found := self.derivative(head, scripts, row)) is not None:
            return found
        return super().headed(head, scripts, row)

    def derivative(self, fraction: Node, scripts: list[Node], row: list[Node]) -> Term:
        """Read Leibniz's notation. Return None if the fraction is an ordinary one."""
        top, bottom = only(fraction.children[1], "term"), only(fraction.children[2], "term")
        if top and bottom and Name("d") not in self.names and bottom.children[1:]:
            if (
                _is_d(top.children[0])
                and _is_d(bottom.children[0])
                and head_of(bottom.children[1]) != "NAME"
            ):
                raise self.refuse("a derivative is taken in one name; use the chain rule", fraction)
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
                value = self.term(self.rest(fraction, list(inside)))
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
        slope = self.differentiated(value, orders, fraction)
        if marks[0].children[0] != r"\partial":
            self.scope.totals.add(slope)
        if inside and not scripts and row and plain_bracket(row[0]):
            if self.is_point(row[0], inside, items):
                return self.at_point(slope, value, row)
        return self.scripted(slope, scripts)

    def differentiated(self, value: Term, orders: list[tuple[sp.Symbol, int]], place: Node) -> Term:
        """Return a derivative. That of C(0) in q is taken at 0, if q is the argument of C."""
        lost = {x for x, _ in orders} - value.free_symbols
        call = defined_call(value)
        if call and lost & {*call.args[1]}:
            body, variables, point = call.args
            self.notes.append("The derivative is taken first, and then the arguments are put in.")
            own = Named(value.args[0].func(*variables), At(body, variables, variables))
            return At(sp.Derivative(own, *orders), variables, point)
        if lost and isinstance(value, AppliedUndef):
            raise self.refuse(
                f"this has no {lost.pop()}; for a value at a point, write {_BAR}", place
            )
        if lost:
            self.notes.append(f"What is differentiated does not depend on {lost.pop()}.")
        return sp.Derivative(value, *orders)

    def is_point(self, item: Node, numerator: list[Node], variables: list[Node]) -> bool:
        """Say whether the bracket after a derivative holds a point, and not a factor."""
        opening, inside, _ = item.children[0].children
        total = only(inside, "sum")
        if opening != "(" or not (
            total and sum(kind(each) == "term" for each in total.children) > 1
        ):
            own = {each.children[0].value for each in variables} & {
                t.value for t in tokens(inside, "NAME")
            }
            if opening == "(" and own and total and not only(inside, "NAME"):
                raise self.refuse(rf"is this a point or a factor? Write {_BAR}, or \cdot", item)
            return opening == "("
        name = numerator[0].children[0]
        if len(numerator) == 1 and kind(name) == "NAME" and is_function(self.meaning(name)):
            raise self.refuse(rf"is this a point or a factor? Write {_BAR}, or \cdot", item)
        self.notes.append("The bracket after a derivative is a factor.")
        return False

    def at_point(self, slope: Term, value: Term, row: list[Node]) -> Term:
        place, call = row[0], defined_call(value)
        point, scripts = self.called_on(row)
        variables = call.args[2] if call else value.args if isinstance(value, AppliedUndef) else ()
        variables = tuple(variables) or tuple(dict.fromkeys(slope.variables))
        if (
            len(point) != len(variables)
            or not {*slope.variables} <= {*variables}
            or not all(x.is_Symbol for x in variables)
        ):
            raise self.refuse(rf"is this a point or a factor? Write {_BAR}, or \cdot", place)
        self.notes.append("The bracket after a derivative is the point at which it is taken.")
        return self.scripted(At(slope, sp.Tuple(*variables), sp.Tuple(*point)), scripts)

    def operand(self, operator: Node, row: list[Node], variables: list[sp.Symbol]) -> Term:
        """Read what d/dx acts on. After a bracket or a call, it may or may not go on."""
        left = list(row)
        if any("AT" in map(kind, item.children) for item in row if kind(item) == "item"):
            raise self.refuse(r"what does the bar cover? Write \left. ... \right|", row[-1])
        later = (item for item in row[1:] if head_of(item) == "fraction")
        for item in () if _is_leibniz(row[0]) else filter(_is_leibniz, later):
            raise self.refuse("is this factor differentiated too? Add brackets", item)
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

    def order(self, item: Node) -> int:
        scripts = item.children[1:]
        if not scripts:
            return 1
        order = self.value(scripts[0].children[1]) if kind(scripts[0]) == "above" else sp.nan
        if scripts[1:] or not (order.is_Integer and 0 < order <= HIGHEST_ORDER):
            raise self.refuse(f"expected an order from 1 to {HIGHEST_ORDER}", scripts[0])
        return int(order)


def _is_leibniz(item: Node) -> bool:
    if head_of(item) != "fraction":
        return False
    sides = [only(side, "term") for side in item.children[0].children[1:]]
    return all(side and _is_d(side.children[0]) for side in sides)


def _is_d(item: Node) -> bool:
    return head_of(item) == "D" or (head_of(item) == "NAME" and item.children[0].value == Name("d"))
