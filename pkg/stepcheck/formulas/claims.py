"""A claim as a tree: relations, the connectives that join them, and the binders over them.

Nothing here is simplified, so "ln x > 0 or ln x ≤ 0" still fails where ln x is undefined.
A relation holds where both of its sides are defined and it is true. The connectives are classical.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, Self

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.formulas.terms import Formula, Named, Term, relation


@dataclass(frozen=True)
class Node:
    """A part of a claim. Its fields are terms, further nodes, tuples of these, and plain data."""

    def children(self) -> Iterator[Node | Term]:
        """Yield the nodes and terms right below this one."""
        for field in fields(self):
            value = getattr(self, field.name)
            for each in value if isinstance(value, tuple) else (value,):
                if isinstance(each, Node | sp.Basic):
                    yield each

    def terms(self) -> Iterator[Term]:
        """Yield every term, however deep, and each bound variable."""
        for child in self.children():
            yield from child.terms() if isinstance(child, Node) else (child,)

    def mapped(self, change: Callable[[Term], Term]) -> Self:
        """Change every term, bound variables too. Use `substitution.put` to respect binders."""

        def changed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(changed, value))
            if isinstance(value, Node):
                return value.mapped(change)
            return change(value) if isinstance(value, sp.Basic) else value

        return replace(self, **{f.name: changed(getattr(self, f.name)) for f in fields(self)})

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set().union(*(child.free_symbols for child in self.children()))

    def has(self, *kinds: Any) -> bool:
        """Say whether a term holds one of these, as sympy's ``has`` does."""
        return any(term.has(*kinds) for term in self.terms())


@dataclass(frozen=True)
class Claim(Node):
    """What may be true or false."""

    def __str__(self) -> str:
        if isinstance(self, Relation):
            return f"{self.left} {self.sign.replace('==', '=')} {self.right}"
        return f"{type(self).__name__}({', '.join(map(str, self.children()))})"


@dataclass(frozen=True)
class Relation(Claim):
    left: Term
    #: One of ==, !=, <, <=, > and >=.
    sign: str
    right: Term = sp.S.Zero


@dataclass(frozen=True)
class And(Claim):
    parts: tuple[Claim, ...]


@dataclass(frozen=True)
class Or(Claim):
    parts: tuple[Claim, ...]


@dataclass(frozen=True)
class Implies(Claim):
    premise: Claim
    conclusion: Claim


@dataclass(frozen=True)
class Iff(Claim):
    left: Claim
    right: Claim


TRUE, FALSE = And(()), Or(())


@dataclass(frozen=True)
class Range(Node):
    """The values of some variables that meet some conditions.

    A variable is bound: it knows nothing of a condition or an assumption on its namesake outside.
    """

    variables: tuple[sp.Symbol, ...]
    conditions: tuple[Claim, ...] = ()
    #: Those of the variables that are integers. The others are real.
    whole: tuple[sp.Symbol, ...] = ()

    def free_in(self, *bodies: Node | Term) -> set[sp.Symbol]:
        """Return the symbols that stay free in the range and in what it governs."""
        parts = (*self.conditions, *bodies)
        return set().union(*(part.free_symbols for part in parts)) - {*self.variables}


@dataclass(frozen=True)
class ForAll(Claim):
    over: Range
    body: Claim

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.over.free_in(self.body)


@dataclass(frozen=True)
class Exists(Claim):
    over: Range
    body: Claim
    #: Whether there is exactly one.
    unique: bool = False

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.over.free_in(self.body)


@dataclass(frozen=True)
class Shape(Claim):
    """A term is increasing, decreasing, concave or convex in a variable."""

    term: Term
    kind: Literal["increasing", "decreasing", "concave", "convex"]
    strict: bool
    variable: sp.Symbol
    #: The variable's range, which binds it. None: what the conditions allow, and it stays free.
    over: Range | None = None

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        if self.over is None:
            return self.term.free_symbols | {self.variable}
        return self.over.free_in(self.term)


@dataclass(frozen=True)
class Optimal(Claim):
    """A point maximizes or minimizes an objective over a range."""

    #: A value for each of the range's variables.
    point: tuple[Term, ...]
    sense: Literal["max", "min"]
    objective: Term
    over: Range
    #: Whether no other point does.
    only: bool

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.over.free_in(self.objective) | sp.Tuple(*self.point).free_symbols


def every(*parts: Claim) -> Claim:
    """Join claims by "and". One claim stands for itself."""
    return parts[0] if len(parts) == 1 else And(parts)


def either(*parts: Claim) -> Claim:
    """Join claims by "or". One claim stands for itself."""
    return parts[0] if len(parts) == 1 else Or(parts)


def conjuncts(*claims: Claim) -> list[Claim]:
    """Return the claims, with each "and" taken apart."""
    return [
        part
        for claim in claims
        for part in (conjuncts(*claim.parts) if isinstance(claim, And) else [claim])
    ]


def has_binder(claim: Node) -> bool:
    """Say whether a claim holds a quantifier, a shape or an optimal point."""
    below = (child for child in claim.children() if isinstance(child, Node))
    return isinstance(claim, ForAll | Exists | Shape | Optimal) or any(map(has_binder, below))


def from_sympy(formula: Formula | Claim) -> Claim:
    """Return the claim that a sympy relation, or a Boolean combination of them, makes."""
    if isinstance(formula, Claim):
        return formula
    if formula.is_Relational:
        return Relation(formula.lhs, formula.rel_op, formula.rhs)
    if formula in (sp.true, sp.false):
        return TRUE if formula else FALSE
    if not isinstance(formula, sp.And | sp.Or | sp.Implies | sp.Equivalent):
        if (plainer := formula.to_nnf(simplify=False)) == formula:
            raise TypeError(f"expected a sympy relation, got {formula!r}")
        return from_sympy(plainer)
    parts = tuple(map(from_sympy, formula.args))
    if isinstance(formula, sp.Implies):
        return Implies(*parts)
    if isinstance(formula, sp.Equivalent):
        return every(*map(Iff, parts, parts[1:]))
    return And(parts) if isinstance(formula, sp.And) else Or(parts)


def as_sympy(claim: Claim) -> Formula:
    """Return a claim with no binder in sympy, which may fold "a or not a" and its like."""
    match claim:
        case Relation(left, sign, right):
            return relation(left, sign, right)
        case And(parts):
            return sp.And(*map(as_sympy, parts))
        case Or(parts):
            return sp.Or(*map(as_sympy, parts))
        case Implies(premise, conclusion):
            return sp.Implies(as_sympy(premise), as_sympy(conclusion), evaluate=False)
        case Iff(left, right):
            return sp.Equivalent(as_sympy(left), as_sympy(right), evaluate=False)
    raise ValueError("sympy has no form for a quantifier, a shape or an optimal point")


def unnamed(*things: Node | Term) -> list[Term]:
    """Return every node of some terms or claims as written, but not the labels of defined names."""
    found: dict[int, Term] = {}
    waiting = [t for each in things for t in (each.terms() if isinstance(each, Node) else [each])]
    while waiting:
        if id(node := waiting.pop()) not in found:
            found[id(node)] = node
            waiting += node.args[1:] if isinstance(node, Named) else node.args
    return list(found.values())


def related(claims: Sequence[Claim], given: Sequence[Claim]) -> list[Claim]:
    """Return the conditions that are tied to the claims by a chain of shared names."""

    def names(claim: Claim) -> set[Any]:
        found = (n.func if isinstance(n, AppliedUndef) else n for n in unnamed(claim))
        return {name for name in found if isinstance(name, sp.Symbol | sp.FunctionClass)}

    reached, own = set().union(*map(names, claims)), [names(each) for each in given]
    while more := set().union(*(each for each in own if each & reached)) - reached:
        reached |= more
    return [each for each, its in zip(given, own, strict=True) if its & reached]
