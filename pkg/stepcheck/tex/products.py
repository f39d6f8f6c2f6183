"""Reading a row of factors, where calls and slashes compete for scope."""

import sympy as sp
from lark import Token

from stepcheck.formulas.claims import unnamed
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.terms import At, Named, Term
from stepcheck.tex.names import Name, is_sequence
from stepcheck.tex.reading import Meaning, Node, Reader, kind, negative, only, product, start

_SYMPY_NAMES = {"max": "Max", "min": "Min", "abs": "Abs", "sgn": "sign"}
_TRIGONOMETRIC = (r"\sin", r"\cos", r"\tan", r"\sinh", r"\cosh", r"\tanh")
HIGHEST_ORDER, _MOST_ARGUMENTS, _MOST_OPERATORS = 10, 20, 8


def head_of(item: Node) -> str:
    return kind(item.children[0]) if kind(item) == "item" else kind(item)


def plain_bracket(item: Node) -> bool:
    return head_of(item) == "bracket" and item.children[0].children[0] in ("(", "[", r"\{")


def is_function(value: Meaning) -> bool:
    return isinstance(value, sp.Lambda | sp.FunctionClass)


class Products(Reader):
    """Products and calls. Each method takes what it reads off the front of ``row``."""

    def term(self, children: list[Node]) -> Term:
        operators = [item for item in children if head_of(item) in ("BIG", "FUNCTION", "fraction")]
        if sum(head_of(item) == "BIG" for item in operators) > _MOST_OPERATORS or operators[60:]:
            raise self.refuse("this product has too many operators", operators[-1])
        row, factors = list(children), []
        last, divided = None, False
        while row:
            sign = row.pop(0) if kind(row[0]) in ("TIMES", "SLASH") else None
            minus = kind(row[0]) == "SIGN" and row.pop(0).value == "-"
            item = row[0]
            if sign == "*" and minus and last is not None and (name := only(last, "NAME")):
                if not self.gaps.get(start(sign)) and self.gaps.get(start(item)):
                    raise self.refuse(rf"is this {self.spelled(name)}^*? Write ^* or \cdot", sign)
            if sign is None and last is not None:
                if divided:
                    raise self.refuse(
                        r"is this factor below the slash? Use \frac or brackets", item
                    )
                self.side_by_side(last, item, factors[-1])
            before = list(row)
            value = self.factor(row)
            last, divided = before[len(before) - len(row) - 1], sign == "/"
            value = negative(value) if minus else value
            factors.append(sp.Pow(value, -1, evaluate=False) if divided else value)
            if "AT" in map(kind, last.children) and len(factors) > 1:
                raise self.refuse(r"what does the bar cover? Write \left. ... \right|", last)
        return product(factors)

    def side_by_side(self, left: Node, right: Node, value: Term) -> None:
        """Refuse neighbors that might not be a product: 2 3, x2, a mixed number and W(0)."""
        inside = right.children[0].children[1] if plain_bracket(right) else None
        simple = inside and (only(inside, "NUMBER") or only(inside, "NAME"))
        name = only(left, "NAME")
        lone = name and not value.is_Symbol and inside and only(inside, "term")  # W(2x), W(√K)
        if (
            lone
            and not simple
            and (only(inside, "fraction") or right.children[0].children[0] != "(")
        ):
            lone = None
        if name and value.free_symbols and not value.is_Symbol and inside and not (simple or lone):
            if not self.gaps.get(start(right)):
                self.notes.append(
                    f"{self.spelled(name)} has no arguments, so its bracket is a factor."
                )
        if (simple or lone) and (not right.children[1:] or only(inside, "NUMBER")):
            if name and value.is_Symbol and not self.gaps.get(start(right)):
                self.notes.append(f"{self.spelled(name)} is a number, so its bracket is a factor.")
            elif (name and value.free_symbols) or any(n.is_Derivative for n in unnamed(value)):
                if not value.is_Symbol and (name or plain_bracket(left)):
                    reason = r"is this a value at a point? Define a function, or write \cdot"
                    raise self.refuse(reason, right)
        number = len(left.children) == 1 and head_of(left) == "NUMBER"
        if head_of(right) == "NUMBER":
            if number or (head_of(left) == "NAME" and len(left.children + right.children) == 2):
                raise self.refuse(r"write \cdot before this number, if it is a factor", right)
        elif number and head_of(right) == "fraction" and right.children[0].children[0] == r"\frac":
            if all(only(part, "NUMBER") for part in right.children[0].children[1:]):
                raise self.refuse(r"this could be a mixed number; write + or \cdot", right)

    def factor(self, row: list[Node]) -> Term:
        head, *scripts = row.pop(0).children
        if kind(head) == "brace":
            head = only(head, "NAME") or head
        return self.headed(head, scripts, row)

    def headed(self, head: Node, scripts: list[Node], row: list[Node]) -> Term:
        """Read the factor that starts with ``head``. Subclasses know of more kinds."""
        rule = kind(head)
        if rule == "FUNCTION":
            return self.standard(head, scripts, row)
        if rule == "NAME" and (own := self.unknowns.get(head.value)) and not scripts:
            if row and plain_bracket(row[0]):
                arguments, scripts = self.called_on(row)
                if arguments != own:
                    raise self.refuse(r"write its own arguments, or \cdot for a product", head)
        if rule == "NAME" and is_function(function := self.meaning(head)):
            if is_sequence(function):
                return self.entry(head, function, scripts)
            return self.call(head, function, scripts, row)
        if rule == "bracket" and head.children[0] == r"\left.":
            scripts.insert(0, Token("AT", "|", start_pos=head.children[2].start_pos))
        return self.scripted(self.atom(head), scripts)

    def scripted(self, value: Term, scripts: list[Node]) -> Term:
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
            if value.is_Symbol and self.names.get(Name("e")) == value and not exponent.is_Number:
                self.notes.append(r"e is a variable here; \exp is the exponential.")
            if value is sp.E:
                return sp.exp(exponent, evaluate=False)
            return sp.Pow(value, exponent, evaluate=False)
        if kinds == ["BANG"]:
            return sp.factorial(value, evaluate=False)
        if kinds == ["PART"] and scripts[0].value == "+":
            if value.is_Number:
                raise self.refuse(r"for a limit from the right, write \lim_{x \to 0^+}", scripts[0])
            if value.is_Symbol:
                self.notes.append(f"{value}^+ is the positive part of {value}.")
            return sp.Max(value, 0, evaluate=False)
        reasons = {
            "PRIME": "a prime needs a declared function, or a declared name that has one",
            "PART": r"authors differ on the sign of x^-; write \max(-x, 0), or x^{-1} for a power",
        }
        raise self.refuse(reasons.get(kinds[0], "this script can't be read here"), scripts[0])

    def called_on(self, row: list[Node]) -> tuple[list[Term], list[Node]]:
        """Take a bracket of arguments, and return them with the scripts that follow."""
        bracket, *scripts = row.pop(0).children
        self.match(bracket.children[0], bracket.children[2])
        arguments = self.arguments(bracket)
        commas = bracket.children[1].children[1::2]
        spaced = any(self.tex[comma.end_pos :][:1].isspace() for comma in commas)
        tight = any(self.tex.startswith(r"\!", comma.end_pos) for comma in commas)
        for comma in commas if commas[1:] or tight else []:
            self.refuse_in_number(comma, surely=spaced)
        if len(arguments) > _MOST_ARGUMENTS:
            raise self.refuse(f"a function takes at most {_MOST_ARGUMENTS} arguments", bracket)
        return arguments, scripts

    def call(self, name: Token, function: Meaning, scripts: list[Node], row: list[Node]) -> Term:
        """Read a declared function. A defined one that has no brackets takes its own variables."""
        order = next((i for i, s in enumerate(scripts) if kind(s) != "PRIME"), len(scripts))
        scripts, defined = scripts[order:], isinstance(function, sp.Lambda)
        if len(scripts) == 1 and kind(scripts[0]) == "above" and not order:
            bracket = only(scripts[0].children[1], "bracket")
            if bracket and (number := only(bracket.children[1], "NUMBER")) and number.isdigit():
                order, scripts = int(number[:3]), []
        label = self.spelled(name) + "'" * order
        if row and plain_bracket(row[0]):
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
        if order > HIGHEST_ORDER:
            raise self.refuse(f"the highest order of a derivative is {HIGHEST_ORDER}", name)
        if not defined and not order:
            return self.scripted(function(*arguments, evaluate=False), scripts)
        variables = function.variables if defined else (sp.Dummy("t", real=True),)
        body = function.expr if defined else function(*variables)
        body = sp.Derivative(body, (variables[0], order)) if order else body
        value = At(body, sp.Tuple(*variables), sp.Tuple(*arguments))
        return self.scripted(Named(sp.Function(label)(*arguments, evaluate=False), value), scripts)

    def entry(self, name: Token, sequence: sp.FunctionClass, scripts: list[Node]) -> Term:
        """Read one value of a sequence."""
        if not scripts or kind(scripts[0]) != "below":
            label = self.spelled(name)
            raise self.refuse(f"{label} is a sequence; write a value as {label}_t", name)
        index = self.value(scripts[0].children[1])
        whole = {x: sp.Dummy(integer=True) for x in self.whole}
        if not Evaluation(working=False)(index, whole).is_integer:
            reason = r"a subscript of a sequence is whole; write integer t, or t \in \mathbb{Z}"
            raise self.refuse(reason, scripts[0])
        return self.scripted(sequence(index), scripts[1:])

    def standard(self, name: Token, scripts: list[Node], row: list[Node]) -> Term:
        """Read log, max, sin and their kind."""
        word = name.value[1:].replace("arc", "a", name.value != r"\arcosh").replace("ar", "a")
        function = getattr(sp, _SYMPY_NAMES.get(word, word))
        marks = {kind(script): script for script in scripts}
        if len(marks) < len(scripts) or {*marks} - {"above", "below" if word == "log" else ""}:
            raise self.refuse(f"this script on {name.value} is not supported", scripts[-1])
        if not row or kind(row[0]) != "item":
            raise self.refuse(f"{name.value} needs an argument", name)
        after: list[Node] = []
        if plain_bracket(row[0]):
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

    def unbracketed(self, name: Token, row: list[Node]) -> Term:
        """Read the x of log x, or the 2x of sin 2x. Anything longer has two readings."""
        multiple = name.value in _TRIGONOMETRIC and only(row[0], "NUMBER")
        factors = [self.factor(row)]
        if multiple and row and head_of(row[0]) == "NAME":
            factors.append(self.factor(row))
        rest = row[1:] if row and kind(row[0]) == "SLASH" else row
        if rest and head_of(rest[0]) not in ("FUNCTION", "TIMES", "BIG", "integral"):
            reason = f"where does the argument of {name.value} end? Put it in brackets"
            raise self.refuse(reason, rest[0])
        return product(factors)
