"""Reading a row of factors, where calls, derivatives, sums and slashes compete for scope."""

from typing import Any

import sympy as sp
from lark import Token, Tree

from stepcheck.formulas.terms import At, Named
from stepcheck.tex.names import Name
from stepcheck.tex.reading import Reader, kind, negative, only, product

_SYMPY_NAMES = {"max": "Max", "min": "Min", "abs": "Abs", "sgn": "sign"}
_TRIGONOMETRIC = (r"\sin", r"\cos", r"\tan", r"\sinh", r"\cosh", r"\tanh")
_HIGHEST_ORDER, _MOST_ARGUMENTS, _MOST_OPERATORS = 10, 20, 8


def _head(item: Any) -> str:
    return kind(item.children[0]) if kind(item) == "item" else kind(item)


def _plain_bracket(item: Any) -> bool:
    return _head(item) == "bracket" and item.children[0].children[0] in ("(", "[", r"\{")


def _is_function(value: Any) -> bool:
    return isinstance(value, sp.Lambda | sp.FunctionClass)


class Formula(Reader):
    """The whole reader. Each method takes what it reads off the front of ``row``."""

    def term(self, children: list[Any]) -> Any:
        operators = [item for item in children if _head(item) in ("BIG", "FUNCTION", "fraction")]
        if sum(_head(item) == "BIG" for item in operators) > _MOST_OPERATORS or operators[60:]:
            raise self.refuse("this product has too many operators", operators[-1])
        row, factors = list(children), []
        last, divided = None, False
        while row:
            sign = row.pop(0) if kind(row[0]) in ("TIMES", "SLASH") else None
            minus = kind(row[0]) == "SIGN" and row.pop(0).value == "-"
            item = row[0]
            if sign is None and last is not None:
                if divided:
                    raise self.refuse(
                        r"is this factor below the slash? Use \frac or brackets", item
                    )
                self.side_by_side(last, item)
            before = list(row)
            value = self.factor(row)
            last, divided = before[len(before) - len(row) - 1], sign == "/"
            value = negative(value) if minus else value
            factors.append(sp.Pow(value, -1, evaluate=False) if divided else value)
            if "AT" in map(kind, last.children) and len(factors) > 1:
                raise self.refuse(r"what does the bar cover? Write \left. ... \right|", last)
        return product(factors)

    def side_by_side(self, left: Any, right: Any) -> None:
        """Refuse neighbors that might not be a product: 2 3, x2 and a mixed number."""
        number = len(left.children) == 1 and _head(left) == "NUMBER"
        if _head(right) == "NUMBER":
            if number or (_head(left) == "NAME" and len(left.children + right.children) == 2):
                raise self.refuse(r"write \cdot before this number, if it is a factor", right)
        elif number and _head(right) == "fraction" and right.children[0].children[0] == r"\frac":
            if all(only(part, "NUMBER") for part in right.children[0].children[1:]):
                raise self.refuse(r"this could be a mixed number; write + or \cdot", right)

    def factor(self, row: list[Any]) -> Any:
        head, *scripts = row.pop(0).children
        rule = kind(head)
        if rule == "brace" and (inner := only(head, "NAME")):
            head, rule = inner, "NAME"
        if rule == "FUNCTION":
            return self.standard(head, scripts, row)
        if rule == "BIG":
            return self.big(head, scripts, row)
        if rule == "integral":
            if scripts:
                raise self.refuse("put the integral in brackets first", scripts[0])
            return self.integral(*head.children)
        if rule == "NAME" and _is_function(function := self.meaning(head)):
            return self.call(head, function, scripts, row)
        if rule == "fraction" and (found := self.derivative(head, scripts, row)) is not None:
            return found
        if rule == "bracket" and head.children[0] == r"\left.":
            scripts.insert(0, Token("AT", "|", start_pos=head.children[2].start_pos))
        return self.scripted(self.atom(head), scripts)

    def scripted(self, value: Any, scripts: list[Any]) -> Any:
        kinds = [kind(script) for script in scripts]
        if kinds[-2:] == ["AT", "below"]:
            return self.at(self.scripted(value, scripts[:-2]), scripts[-1])
        if kinds == ["BANG", "above"]:
            return self.scripted(self.scripted(value, scripts[:1]), scripts[1:])
        if not kinds:
            return value
        if len(kinds) > 1:
            raise self.refuse("use brackets to show what this applies to", scripts[1])
        if kinds == ["above"]:
            exponent = self.value(scripts[0].children[1])
            if value is sp.E:
                return sp.exp(exponent, evaluate=False)
            return sp.Pow(value, exponent, evaluate=False)
        if kinds == ["BANG"]:
            return sp.factorial(value, evaluate=False)
        if kinds == ["PART"] and scripts[0].value == "+":
            return sp.Max(value, 0, evaluate=False)
        reasons = {
            "PRIME": "a prime needs a declared function, or a declared name that has one",
            "PART": r"authors differ on the sign of x^-; write \max(-x, 0), or x^{-1} for a power",
        }
        raise self.refuse(reasons.get(kinds[0], "this script can't be read here"), scripts[0])

    def called_on(self, row: list[Any]) -> tuple[list[Any], list[Any]]:
        """Take a bracket of arguments, and return them with the scripts that follow."""
        bracket, *scripts = row.pop(0).children
        self.match(bracket.children[0], bracket.children[2])
        arguments = self.arguments(bracket)
        if len(arguments) > _MOST_ARGUMENTS:
            raise self.refuse(f"a function takes at most {_MOST_ARGUMENTS} arguments", bracket)
        return arguments, scripts

    def call(self, name: Token, function: Any, scripts: list[Any], row: list[Any]) -> Any:
        """Read a declared function. A defined one that has no brackets takes its own variables."""
        order = next((i for i, s in enumerate(scripts) if kind(s) != "PRIME"), len(scripts))
        scripts, defined = scripts[order:], isinstance(function, sp.Lambda)
        if len(scripts) == 1 and kind(scripts[0]) == "above" and not order:
            bracket = only(scripts[0].children[1], "bracket")
            if bracket and (number := only(bracket.children[1], "NUMBER")) and number.isdigit():
                order, scripts = int(number[:3]), []
        label = self.spelled(name) + "'" * order
        if row and _plain_bracket(row[0]):
            if scripts:
                reason = f"this could be a power, an inverse or a repetition of {label}"
                raise self.refuse(f"{reason}; write {label}(x)^2, or declare it", scripts[0])
            arguments, scripts = self.called_on(row)
        elif defined and {*function.variables} <= {*self.names.values()}:
            arguments = list(function.variables)
        else:
            raise self.refuse(f"{label} is a function, and needs its argument in brackets", name)
        if len(arguments) not in function.nargs or (order and arguments[1:]):
            raise self.refuse(f"{label} can't take {len(arguments)} arguments", name)
        if order > _HIGHEST_ORDER:
            raise self.refuse(f"the highest order of a derivative is {_HIGHEST_ORDER}", name)
        if not defined and not order:
            return self.scripted(function(*arguments, evaluate=False), scripts)
        variables = function.variables if defined else (sp.Dummy("t", real=True),)
        body = function.expr if defined else function(*variables)
        body = sp.Derivative(body, (variables[0], order)) if order else body
        value = At(body, sp.Tuple(*variables), sp.Tuple(*arguments))
        return self.scripted(Named(sp.Function(label)(*arguments, evaluate=False), value), scripts)

    def standard(self, name: Token, scripts: list[Any], row: list[Any]) -> Any:
        """Read log, max, sin and their kind."""
        word = name.value[1:].replace("arc", "a", name.value != r"\arcosh").replace("ar", "a")
        function = getattr(sp, _SYMPY_NAMES.get(word, word))
        marks = {kind(script): script for script in scripts}
        if len(marks) < len(scripts) or {*marks} - {"above", "below" if word == "log" else ""}:
            raise self.refuse(f"this script on {name.value} is not supported", scripts[-1])
        if not row or kind(row[0]) != "item":
            raise self.refuse(f"{name.value} needs an argument", name)
        after: list[Any] = []
        if _plain_bracket(row[0]):
            arguments, after = self.called_on(row)
            if after and kind(after[0]) != "AT" and word not in ("max", "min", "exp", "abs"):
                reason = f"is this inside {name.value} or outside? Add brackets"
                raise self.refuse(reason, after[0])
        else:
            arguments = [self.unbracketed(name, row)]
        if (len(arguments) > 1) != (word in ("max", "min")):
            raise self.refuse(f"{name.value} can't take {len(arguments)} arguments", name)
        value = function(*arguments, evaluate=False)
        if "below" in marks:
            base = sp.log(self.value(marks["below"].children[1]), evaluate=False)
            value = product([value, sp.Pow(base, -1, evaluate=False)])
        if "above" in marks:
            power = self.value(marks["above"].children[1])
            if not (power.is_Integer and power > 0):
                raise self.refuse("this could be an inverse; write the power last", marks["above"])
            value = sp.Pow(value, power, evaluate=False)
        return self.scripted(value, after)

    def unbracketed(self, name: Token, row: list[Any]) -> Any:
        """Read the x of log x, or the 2x of sin 2x. Anything longer has two readings."""
        multiple = name.value in _TRIGONOMETRIC and only(row[0], "NUMBER")
        factors = [self.factor(row)]
        if multiple and row and _head(row[0]) == "NAME":
            factors.append(self.factor(row))
        rest = row[1:] if row and kind(row[0]) == "SLASH" else row
        if rest and _head(rest[0]) not in ("FUNCTION", "TIMES", "BIG", "integral"):
            reason = f"where does the argument of {name.value} end? Put it in brackets"
            raise self.refuse(reason, rest[0])
        return product(factors)

    def rest(self, operator: Any, row: list[Any]) -> list[Any]:
        """Take all that is left of the term."""
        if not row or kind(row[0]) != "item":
            raise self.refuse("this operator needs something to act on", operator)
        taken, row[:] = row[:], []
        return taken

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
        tokens = Tree("term", body).scan_values(lambda t: t is not None and kind(t) == "NAME")
        listed = any(token.value.below == (name.base,) for token in tokens)
        if listed and low.is_Integer and high.is_Integer and 0 <= high - low < 10:
            if sum(value.is_Integer for value in self.bound.values()) < 2:  # x_1 + x_2 + x_3
                terms = []
                for count in range(low, high + 1):
                    with self.binding(name, sp.Integer(count)):
                        terms.append(At(self.term(body), sp.Tuple(symbol), sp.Tuple(count)))
                return join(*terms, evaluate=False)
        with self.binding(name, symbol):
            value = self.term(body)
        self.indices.append(symbol)
        return whole(Named(value, value) if value.has(sp.Piecewise) else value, (symbol, low, high))

    def limit(self, variable: Any, target: Any, body: list[Any]) -> Any:
        name, symbol = self.variable(variable, real=True)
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
        if not all(map(_is_d, marks)) or any(_head(item) != "NAME" for item in items):
            return None
        if _head(marks[0]) == "NAME" and Name("d") in self.names:
            raise self.refuse(r"d is a name too; write \mathrm{d} or \partial", marks[0])
        orders = [(self.variable(i.children[0])[1], self.order(i)) for i in items]
        total = self.order(top.children[0])
        if total != sum(count for _, count in orders) or any(m.children[1:] for m in marks):
            raise self.refuse("the orders above and below don't agree", fraction)
        variables, inside = [variable for variable, _ in orders], top.children[1:]
        if inside:
            token = only(inside[0], "NAME") if len(inside) == 1 else None
            function = self.meaning(token) if token else None
            if isinstance(function, sp.FunctionClass) and marks[0].children[0] != r"\partial":
                value = function(*dict.fromkeys(variables))
            else:
                value = self.term(self.rest(fraction, inside))
        elif scripts:
            raise self.refuse("this script can't be read here", scripts[0])
        else:
            value = self.operand(fraction, self.rest(fraction, row), variables)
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
        closed = _plain_bracket(row[len(row) - len(left) - 1]) or kind(left[0]) == "TIMES"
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
        if scripts[1:] or not (order.is_Integer and 0 < order <= _HIGHEST_ORDER):
            raise self.refuse(f"expected an order from 1 to {_HIGHEST_ORDER}", scripts[0])
        return int(order)


def _is_d(item: Any) -> bool:
    return _head(item) == "D" or (_head(item) == "NAME" and item.children[0].value == Name("d"))
