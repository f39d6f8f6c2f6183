"""Reading the range of a maximum or of a quantifier, and the best values over it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import sympy as sp
from lark import Token, Tree

from stepcheck.formulas.binders import Chosen
from stepcheck.formulas.claims import TRUE, Claim, Range, Relation, conjuncts, has_binder
from stepcheck.formulas.terms import Term
from stepcheck.tex.chances import Chances
from stepcheck.tex.names import Name
from stepcheck.tex.products import head_of
from stepcheck.tex.reading import CONSTANTS, Node, is_bounded, kind, listed, only, start, tokens

MOST_VARIABLES, DEEPEST_BINDER = 6, 6
INTEGERS, REALS, NATURALS = (Name(rf"\mathbb{{{letter}}}") for letter in "ZRN")


def bounding(conditions: list[Claim]) -> tuple[Claim, ...]:
    """Drop the conditions that say nothing of a real number, such as x < ∞."""

    def idle(each: Claim) -> bool:
        if not isinstance(each, Relation) or each.sign[0] not in "<>":
            return each == TRUE
        low, high = (each.left, each.right)[:: 1 if each.sign[0] == "<" else -1]
        return (low is -sp.oo and high.is_Symbol) or (high is sp.oo and low.is_Symbol)

    return tuple(each for each in conjuncts(*conditions) if not idle(each))


class Ranges(Chances):
    """Adds max, min, sup, inf, arg max and arg min over a range."""

    def headed(self, head: Node, scripts: list[Node], row: list[Node]) -> Term:
        if kind(head) != "OPTIMUM":
            return super().headed(head, scripts, row)
        over, objective = self.optimum(head, scripts, row)
        if head.value.startswith(r"\arg") and over.variables[1:]:
            reason = "this is a point of several numbers; write (a, b) = or define a, b = before it"
            raise self.refuse(reason, head)
        return self.chosen(head.value[1:], over, objective, head)

    def sum(self, node: Node) -> Term:
        return super().sum(self.run_on(node))

    def run_on(self, total: Node) -> Node:
        """Put a whole sum under the optimum that it starts with, if only that makes sense of it."""
        first, *others = total.children
        if not others or kind(first) != "term" or head_of(first.children[0]) != "OPTIMUM":
            return total
        head, *rest = first.children
        if not rest or [kind(script) for script in head.children[1:]] != ["below"]:
            return total
        later = [each for each in others if kind(each) == "term"]
        own = {token.value for token in self.variables(head.children[1].children[1])}
        used = own & {token.value for each in later for token in tokens(each, "NAME")}
        known = (self.names.keys() - self.scope.arguments) | self.bound.keys()
        if any(tokens(each, "OPTIMUM") for each in later):
            return total
        if not used - known:
            if head.children[0].startswith(r"\arg"):
                raise self.refuse("is this term part of the objective? Use brackets", later[0])
            return total
        opening, closing = (Token("OPEN", text, start_pos=start(rest[0])) for text in "()")
        whole = Tree("bracket", [opening, Tree("sum", [Tree("term", rest), *others]), closing])
        return Tree("sum", [Tree("term", [head, Tree("item", [whole])])])

    def best(self, node: Node) -> list[Node] | None:
        r"""Return the items of a side that is one ``\arg\max`` or ``\arg\min``, or None."""
        if not (total := only(node, "sum")) or not (term := only(self.run_on(total), "term")):
            return None
        head = term.children[0].children[0]
        return list(term.children) if head in (r"\argmax", r"\argmin") else None

    def chosen(self, rule: str, over: Range, objective: Term, place: Node, index: int = 0) -> Term:
        if any(map(has_binder, over.conditions)):
            raise self.refuse("only equations and inequalities can stand in this range", place)
        return Chosen.of(rule, over, objective, index)

    def optimum(self, head: Token, scripts: list[Node], row: list[Node]) -> tuple[Range, Term]:
        """Read a range and an objective, which runs to the end of the term."""
        if [kind(script) for script in scripts] != ["below"]:
            raise self.refuse(rf"give the range, as in {head.value}_{{x \ge 0}}", head)
        with self.ranging(scripts[0].children[1]) as over:
            items = self.rest(head, row)
            if later := [item for item in items[1:] if head_of(item) == "OPTIMUM"]:
                if head_of(items[0]) != "OPTIMUM":
                    raise self.refuse(
                        "is this inside the optimum before it? Add brackets", later[0]
                    )
            objective = self.term(items)
        self.indices += over.variables
        if idle := [x for x in over.variables if x not in objective.free_symbols]:
            if not any(
                c.free_symbols & objective.free_symbols & {*over.variables} for c in over.conditions
            ):
                raise self.refuse(
                    f"what follows has no {idle[0]}; use brackets, or a name that is not declared",
                    head,
                )
        return over, objective

    @contextmanager
    def ranging(self, node: Node, variables: list[Token] | None = None) -> Iterator[Range]:
        """Bind the variables of a list of conditions, or of bare names, and yield their range."""
        bare = [only(part, "NAME") for part in listed(node)]
        bare = bare if all(bare) else []
        inferred = not (variables or bare)
        variables = variables or bare or self.variables(node)
        if len({each.value for each in variables}) < len(variables) or variables[MOST_VARIABLES:]:
            raise self.refuse(f"a range has at most {MOST_VARIABLES} variables, each once", node)
        sets, symbols, whole = self.memberships(node), [], []
        with ExitStack() as stack:
            for token in variables:
                counted = sets.get(token.value) == INTEGERS
                name, x = self.variable(token, **{"integer" if counted else "real": True})
                if bare or sets.get(name) == REALS:
                    self.refuse_narrowed(token, x, bare=bool(bare))
                symbols.append(x)
                whole += [x] * (counted or bool(x.is_integer))
                stack.enter_context(self.binding(name, x, whole=x in whole))
            stack.enter_context(self.nested(node))
            conditions = () if bare else bounding(self.links(node))
            if inferred and any(c.free_symbols.isdisjoint(symbols) for c in conditions):
                names = ", ".join(map(self.spelled, variables))
                reason = f"only {names} varies here, as the other names are declared; rename them"
                raise self.refuse(f"{reason}, or move their conditions to a given", node)
            yield Range(tuple(symbols), conditions, tuple(whole))

    @contextmanager
    def nested(self, place: Node) -> Iterator[None]:
        if self.depth == DEEPEST_BINDER:
            raise self.refuse(f"ranges may be nested at most {DEEPEST_BINDER} deep", place)
        self.depth += 1
        try:
            yield
        finally:
            self.depth -= 1

    def refuse_narrowed(self, token: Token, x: sp.Symbol, *, bare: bool) -> None:
        """Refuse a range of all numbers, if the variable is known to have a narrower one."""
        name = self.spelled(token)
        if not bare and x.is_integer:
            raise self.refuse(f"{name} is an integer; give this variable another name", token)
        signed = x.is_nonnegative or x.is_nonpositive or x.is_nonzero
        if bare and (signed or any(x in each.free_symbols for each in self.scope.conditions)):
            reason = f"do the conditions on {name} hold here? Write its range, such as {name} > 0"
            raise self.refuse(rf"{reason} or {name} \in \mathbb{{R}}", token)

    def variables(self, node: Node) -> list[Token]:
        """Return the names of a range that are not yet declared, or else its first."""
        inner = {id(t) for s in node.find_data("integral") for t in tokens(s, "NAME")}
        named: dict[Name, Token] = {}
        for token in tokens(node, "NAME"):
            constant = token.value in CONSTANTS and token.value not in self.names | self.bound
            lone = any(only(side, "NAME") is token for c in listed(node) for side in c.children)
            if constant and is_bounded(node, token.value):
                named.setdefault(token.value, token)
            elif constant and lone and token.value.base == "e" and self.spelled(token) == "e":
                raise self.refuse(r"is e a variable? Write real e first, or \mathrm{e}", token)
            elif id(token) not in inner and not self.is_standard(token):
                named.setdefault(token.value, token)
        known = (self.names.keys() - self.scope.arguments) | self.bound.keys()
        if new := [token for name, token in named.items() if name not in known]:
            return new
        meanings = self.names | self.bound
        free = [token for name, token in named.items() if isinstance(meanings[name], sp.Symbol)]
        if not free:
            raise self.refuse("this range has no variable; give it a name that is free", node)
        if free[1:]:
            name = self.spelled(free[0])
            self.notes.append(
                f"Every name of the range is declared, so only {name}, the first, varies."
            )
        return free[:1]

    def is_standard(self, token: Token) -> bool:
        """Say whether a name that is not declared is a constant, a set, or a call such as E[D]."""
        if token.value in self.names | self.bound:
            return False
        after = self.tex[token.end_pos :].lstrip()
        called = after.startswith(("(", "[", r"\left", "^{-1}"))
        if called and token.value.base in ("E", "P", "Pr", "Var", r"\Phi", r"\phi", r"\varphi"):
            return True
        return token.value in CONSTANTS or token.value.base.startswith(r"\mathbb")

    def memberships(self, node: Node) -> dict[Name, Name]:
        """Return the set of numbers that each name of a range is said to be in."""
        found: dict[Name, Name] = {}
        waiting: list[Token | None] = []
        children = only(node, "statement").children
        for part in children[::2] if {*children[1::2]} <= {",", r"\land"} else []:
            first, *rest = part.children
            waiting.append(only(first, "NAME"))
            if len(rest) == 2 and rest[0] == r"\in" and (among := only(rest[1], "NAME")):
                found |= {each.value: among.value for each in waiting if each}
            waiting = [] if rest else waiting
        return found
