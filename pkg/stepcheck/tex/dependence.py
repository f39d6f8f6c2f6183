"""Refusing a formula in which a name hides that it depends on a variable.

Under a derivative, a sum, an integral, a limit or a range, every other name is held fixed. That is
wrong for ``d_i`` under a sum over i, and for q under d/dp if a condition says that q = 10 - p.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.formulas import claims
from stepcheck.formulas.binders import Chosen, Opaque
from stepcheck.formulas.claims import Claim, Node, Range, Relation, unnamed
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.terms import At, Named, Term, Unsupported
from stepcheck.tex.derivatives import defined_call
from stepcheck.tex.names import Name
from stepcheck.tex.reading import Scope, negative, one_name

#: The letters that are surely an index in a subscript, and no label such as the m of c_m.
_INDICES = {*"ijknt", r"\tau"}
_Thing: TypeAlias = sp.Symbol | sp.FunctionClass


def _things(*terms: Term) -> set[_Thing]:
    """Return the free symbols and the unknown functions of some terms."""
    calls = {node.func for node in unnamed(*terms) if isinstance(node, AppliedUndef)}
    return calls.union(*(term.free_symbols for term in terms))


@dataclass(frozen=True)
class _Equation:
    things: frozenset[_Thing]
    #: The symbols that stand alone on one side.
    solved: frozenset[_Thing]
    #: The symbols that are arguments of an unknown function, and those of its derivatives.
    arguments: frozenset[_Thing]
    varied: frozenset[_Thing]
    #: Its left side less its right.
    gap: Term = sp.S.One


def _equations(claim: Node, bound: frozenset[_Thing] = frozenset()) -> Iterator[_Equation]:
    if isinstance(claim, claims.Optimal):
        things = claim.free_symbols - bound
        yield _Equation(frozenset(things), frozenset(things & {*claim.point}), bound, bound)
    elif not isinstance(claim, Relation):
        over = getattr(claim, "over", None)
        for child in claim.children():
            if isinstance(child, Node):
                yield from _equations(child, bound | {*(over.variables if over else ())})
    elif claim.sign == "==":
        nodes = unnamed(claim)
        arguments = [n for n in nodes if isinstance(n, AppliedUndef)]
        arguments += [n for n in nodes if defined_call(n) and n.args[1].has(AppliedUndef)]
        varied = {x for n in nodes if n.is_Derivative for x in n.variables}
        sides = [(claim.left, claim.right), (claim.right, claim.left)]
        yield _Equation(
            frozenset(_things(claim.left, claim.right) - bound),
            frozenset(a for a, b in sides if a.is_Symbol and a not in b.free_symbols),
            frozenset().union(*(call.free_symbols for call in arguments)),
            frozenset(varied),
            sp.Add(claim.left, negative(claim.right), evaluate=False),
        )


def _ranges(claim: Node) -> Iterator[Range]:
    for child in claim.children():
        if isinstance(child, Node):
            yield from [child] if isinstance(child, Range) else _ranges(child)
        else:
            yield from (node.over for node in _written(child) if isinstance(node, Chosen))


def _written(term: Term) -> Iterator[Term]:
    """Yield the nodes that were typed here, and not those inside defined names."""
    yield term
    for argument in () if isinstance(term, Named) else term.args:
        yield from _written(argument)


@dataclass(frozen=True)
class Guard:
    """Walks claims and terms. It raises `Unsupported`, or notes what was held fixed."""

    scope: Scope
    names: dict[_Thing, Name]
    notes: list[str]
    equations: tuple[_Equation, ...] = ()
    #: The variables of the binders that are open.
    bound: frozenset[_Thing] = frozenset()

    def supposing(self, conditions: Iterable[Claim]) -> "Guard":
        more = (equation for each in conditions for equation in _equations(each))
        return replace(self, equations=(*self.equations, *more))

    def inside(self, variables: Iterable[sp.Symbol]) -> "Guard":
        """Bind variables. What the equations said of their namesakes no longer holds of them."""
        bound = frozenset(variables)
        kept = tuple(replace(each, things=each.things - bound) for each in self.equations)
        return replace(self, equations=kept, bound=self.bound | bound)

    def whole(self, claim: Claim) -> None:
        """Guard a claim. One of several variables of a range may not be a parameter of it too."""
        for over in _ranges(claim):
            both = claim.free_symbols & {*over.variables}
            if both and over.variables[1:] and over.conditions:
                x = min(both, key=str)
                raise Unsupported(
                    f"is {x} a variable of the range? If not, state it in a given first"
                )
        self.claim(claim)

    def claim(self, claim: Node) -> None:
        guard, over = self, getattr(claim, "over", None)
        below = [child for child in claim.children() if child is not over]
        if isinstance(claim, claims.Implies):
            guard = self.supposing([claim.premise])
        elif isinstance(claim, claims.Shape) and not over:
            if tied := self.tied(claim.variable, laws=True):
                raise Unsupported(self.advice(min(tied, key=str), claim.variable))
            self.varying([claim.variable], [claim.term])
        elif over:
            own = [claim.objective] if isinstance(claim, claims.Optimal) else below
            terms = [
                t for each in own for t in (each.terms() if isinstance(each, Node) else [each])
            ]
            guard = self.ranging(over, terms)
        for child in below:
            guard.claim(child) if isinstance(child, Node) else guard.term(child)

    def ranging(self, over: Range, terms: list[Term]) -> "Guard":
        self.varying(list(over.variables), terms, counted=bool(over.whole))
        guard = self.inside(over.variables)
        for each in over.conditions:
            guard.claim(each)
        return guard.supposing(over.conditions)

    def term(self, term: Term) -> None:
        seen: set[int] = set()
        waiting = [term]
        while waiting:
            if id(node := waiting.pop()) in seen or node in self.scope.derived:
                continue
            seen.add(id(node))
            if isinstance(node, Chosen):
                self.ranging(node.over, [node.objective]).term(node.objective)
                continue
            if isinstance(node, sp.Sum | sp.Product | sp.Integral | sp.Limit):
                variables = [node.args[1]] if isinstance(node, sp.Limit) else node.variables
                self.varying(variables, [node.args[0]], counted=not isinstance(node, sp.Integral))
                self.inside(variables).term(node.args[0])
                waiting += node.args[1:]
                continue
            if node.is_Derivative:
                self.derivative(node)
            elif isinstance(node, At):
                moved = [x for x, value in zip(*node.args[1:], strict=True) if x != value]
                self.inside(set(node.args[1]) - {*moved}).moving(moved, node.args[0])
            waiting += node.args[1:] if isinstance(node, Named) else node.args
            if (
                (call := defined_call(node))
                and call.args[0].is_Derivative
                and "'" in str(node.args[0].func)
            ):
                seen.add(id(call.args[0]))
                x, body = call.args[1][0], call.args[0].expr
                self.varying([x], [body], own=self.picks_point(x, body), laws=False)
                waiting.append(call.args[0].expr)

    def derivative(self, node: Term) -> None:
        body = node.expr
        while body.is_Derivative:
            body = body.expr
        call = defined_call(body)
        arguments = call.args[2] if call else body.args if isinstance(body, AppliedUndef) else ()
        partial = bool(arguments) and node not in self.scope.totals
        guard = self.inside(_things(*arguments) - {*node.variables}) if partial else self
        for x in dict.fromkeys(node.variables):
            chosen = any(x in each.varied for each in self.equations)  # a first-order condition
            own = chosen or (bool(call) and (partial or self.picks_point(x, body)))
            held = own and not partial and not chosen and not _things(*arguments) <= {x}
            guard.varying([x], [body], own=own and not held, laws=False)

    def picks_point(self, x: sp.Symbol, body: Term) -> bool:
        """Say whether each equation in x is solved for it, or is a first-order condition."""
        open_ = (e for e in self.equations if x in e.things - e.varied - e.arguments)
        return all(each.gap.args[:1] == (x,) or _is_stationary(body, x, each.gap) for each in open_)

    def moving(self, variables: list[sp.Symbol], body: Term) -> None:
        """Guard a value at another point, where only what is solved for a variable would move."""
        for x in variables:
            self.indexed(x, _things(body) - self.bound, counted=False)
            for y in self.solved_in(x) & _things(body) - {*variables}:
                raise Unsupported(self.advice(y, x))

    def varying(
        self,
        variables: list[sp.Symbol],
        terms: list[Term],
        *,
        counted: bool = False,
        own: bool = False,
        laws: bool = True,
    ) -> None:
        """Guard terms in which some variables vary.

        A function that was defined with the variable as its ``own`` argument has parameters. An
        equation that ties them to it, such as a first-order condition, picks a point. It refuses
        them only if it is solved for one.
        """
        things = _things(*terms) - {*variables} - self.bound
        for x in variables:
            self.indexed(x, things, counted=counted)
            exposed = set() if own else self.exposed(terms, x, slope=not laws)
            chosen = set().union(*(each.varied for each in self.equations))
            tied = self.tied(x, laws=laws) & things
            for y in sorted(tied, key=lambda each: (each not in chosen, str(each))):
                if y in exposed or y in self.solved_in(x):
                    raise Unsupported(self.advice(y, x))
                self.notes.append(f"{y} is held fixed, though an equation ties it to {x}.")

    def exposed(self, terms: list[Term], x: sp.Symbol, *, slope: bool) -> set[_Thing]:
        """Return the names in some terms, but not the parameters of a defined function of x."""
        found: set[_Thing] = set()
        waiting, seen = list(terms), set()
        while waiting:
            if id(node := waiting.pop()) in seen:
                continue
            seen.add(id(node))
            call = defined_call(node)
            if call and x in call.args[2].free_symbols and (not slope or self.picks_point(x, node)):
                waiting += call.args[2]
            else:
                found |= (
                    {node}
                    if node.is_Symbol
                    else {node.func}
                    if isinstance(node, AppliedUndef)
                    else set()
                )
                waiting += node.args[1:] if isinstance(node, Named) else node.args
        return found

    def indexed(self, x: sp.Symbol, things: set[_Thing], *, counted: bool) -> None:
        index = self.names.get(x) or Name(x.name)
        for y in sorted(things & self.names.keys() if index == Name(index.base) else (), key=str):
            name = self.names[y]
            letters = [part for part in name.below if part[-1].isalpha()]
            worded = len(letters) > 2 and "," not in name.below and not {*letters} <= {*"ijklmnst"}
            worded = worded or "".join(name.below) == "min"
            if index.base in name.below + name.above * counted and not worded:
                if counted or index.base in _INDICES:
                    raise Unsupported(one_name(str(y), str(x)))
                self.notes.append(f"{y} is one name, which does not depend on {x}.")

    def tied(self, x: sp.Symbol, *, laws: bool) -> set[_Thing]:
        """Return what a chain of equations ties to x.

        With ``laws``, an equation in f(x) is about all x, and ties nothing to it.
        """
        own = [each for each in self.equations if x in each.things]
        explicit = {
            y
            for each in own
            if x in each.arguments
            for y in each.things
            if not isinstance(y, sp.Symbol)
        }
        others = [
            each.things
            for each in self.equations
            if not (laws and each in own and x in each.arguments)
        ]
        reached: set[_Thing] = {x}
        while (
            more := set().union(*(each for each in others if each & reached - explicit)) - reached
        ):
            reached |= more
        return (reached | self.solved_in(x)) - {x} - explicit

    def solved_in(self, x: sp.Symbol) -> set[_Thing]:
        """Return the symbols for which a chain of equations gives a formula in x."""
        reached: set[_Thing] = {x}
        while True:
            found = (e.solved & e.things for e in self.equations if (e.things - e.solved) & reached)
            if not (more := set().union(*found) - reached):
                return reached - {x}
            reached |= more

    def advice(self, y: _Thing, x: sp.Symbol) -> str:
        return (
            f"an equation ties {y} to {x}, so does {y} vary with it? If so, write define {y} = ... "
            f"or define {y} : its equation. If not, define a function of both, or rename {x} here"
        )


def _is_stationary(body: Term, x: sp.Symbol, gap: Term) -> bool:
    """Say whether an expression is a factor of a function's slope."""
    if len(nodes := unnamed(body, gap)) > 200 or any(isinstance(n, Opaque) for n in nodes):
        return False
    slope, gap = (Evaluation()(each, {}) for each in (sp.Derivative(body, x), gap))
    ratio = sp.cancel(sp.numer(sp.together(slope)) / sp.numer(sp.together(gap)))
    return not sp.denom(ratio).has(x)


def guarded(scope: Scope, names: dict[Name, Term], notes: list[str]) -> Guard:
    """Return a guard that knows some names, and no equation yet."""
    free = (item for item in names.items() if isinstance(item[1], sp.Symbol | sp.FunctionClass))
    return Guard(scope, {thing: name for name, thing in reversed([*free])}, notes)
