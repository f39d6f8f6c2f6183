"""What each form means in terms of "for all" and "for some", and what it takes to be false."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.context.laws import assumptions
from stepcheck.formulas.binders import Chosen, Opaque
from stepcheck.formulas.claims import (
    FALSE,
    And,
    Claim,
    Exists,
    ForAll,
    Iff,
    Implies,
    Node,
    Optimal,
    Or,
    Range,
    Relation,
    Shape,
    conjuncts,
    either,
    every,
    from_sympy,
    has_binder,
    unnamed,
)
from stepcheck.formulas.substitution import at, fresh, put
from stepcheck.formulas.terms import At, Named, Term, Unsupported
from stepcheck.statements.shapes import definition

_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_TURNED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def is_whole(claim: Claim) -> bool:
    """Say whether a claim has any of the forms of a whole statement."""
    return has_binder(claim) or any(isinstance(node, Opaque) for node in unnamed(claim))


def with_ranges(claim: Claim, conditions: Sequence[Claim]) -> Claim:
    """Give each shape that has no range the one that the conditions around it allow."""
    match claim:
        case And(parts) | Or(parts):
            return replace(claim, parts=tuple(with_ranges(part, conditions) for part in parts))
        case Implies(premise, conclusion):
            inner = [*conditions, *conjuncts(premise)]
            return Implies(with_ranges(premise, conditions), with_ranges(conclusion, inner))
        case Iff(left, right):
            return Iff(with_ranges(left, conditions), with_ranges(right, conditions))
        case ForAll(over, body) | Exists(over, body):
            new = fresh(over)
            body = put(body, dict(zip(over.variables, new.variables, strict=True)))
            return replace(claim, over=new, body=with_ranges(body, [*conditions, *new.conditions]))
        case Shape(variable=x, over=None):
            about = [c for c in conditions if not isinstance(c, Shape) and x in c.free_symbols]
            if any(has_binder(c) or getattr(c, "sign", "") == "==" for c in about):
                raise Unsupported(
                    f'a condition ties {x.name} to other names; give its range with "on"'
                )
            bounds = (*map(from_sympy, assumptions(x)), *about)
            return replace(claim, over=Range((x,), bounds, (x,) * bool(x.is_integer)))
    return claim


def leans_on_a_range(claim: Node, supposed: bool = False) -> bool:
    """Say whether a claim supposes a shape with no range, and so may fail under more conditions."""
    if isinstance(claim, Shape):
        return supposed and claim.over is None
    premises = [claim.premise] if isinstance(claim, Implies) else []
    both_ways = isinstance(claim, Iff) or (isinstance(claim, Exists) and claim.unique)
    below = (child for child in claim.children() if isinstance(child, Node))
    return any(leans_on_a_range(c, supposed or both_ways or c in premises) for c in below)


def expanded(claim: Claim) -> Claim:
    """Write a shape, an optimal point or "exactly one" by plain quantifiers."""
    if isinstance(claim, Shape):
        return definition(claim)
    if isinstance(claim, Optimal):
        over, value, best = _rivals(claim)
        sign = ("<" if claim.sense == "max" else ">") + "=" * (not claim.only)
        return And((feasible(claim.over, claim.point), ForAll(over, Relation(value, sign, best))))
    if isinstance(claim, Exists) and claim.unique:
        (both, solved), same = two_solutions(claim)
        return And((replace(claim, unique=False), ForAll(both, Implies(solved, same))))
    return claim


def feasible(over: Range, point: Sequence[Term]) -> Claim:
    """Say that a point is defined, and lies in a range."""
    place = dict(zip(over.variables, point, strict=True))
    parts = [put(each, place) for each in over.conditions]
    for x, value in place.items():
        if x in over.whole and not value.is_integer:
            parts.append(Relation(value, "==", sp.floor(value, evaluate=False)))
        elif not value.is_Atom and not any(x in each.free_symbols for each in over.conditions):
            parts.append(Relation(value, ">=", value))
    return every(*parts)


def _rivals(claim: Optimal) -> tuple[Range, Term, Term]:
    """Return the range of the points to compare with, the objective there, and the claimed best."""
    over, old = fresh(claim.over), claim.over.variables
    value = at(claim.objective, dict(zip(old, over.variables, strict=True)))
    best = at(claim.objective, dict(zip(old, claim.point, strict=True)))
    others = either(
        *(Relation(y, "!=", x) for y, x in zip(over.variables, claim.point, strict=True))
    )
    return replace(over, conditions=over.conditions + (others,) * claim.only), value, best


def two_solutions(claim: Exists) -> tuple[tuple[Range, Claim], Claim]:
    """Return the range of two points, that both are solutions, and that they are the same."""
    one, other = fresh(claim.over), fresh(claim.over)
    bodies = (
        put(claim.body, dict(zip(claim.over.variables, o.variables, strict=True)))
        for o in (one, other)
    )
    both = Range(
        one.variables + other.variables, one.conditions + other.conditions, one.whole + other.whole
    )
    same = every(
        *(Relation(a, "==", b) for a, b in zip(one.variables, other.variables, strict=True))
    )
    return (both, And(tuple(bodies))), same


def denial(claim: Claim) -> Claim:
    """Return a claim that can hold only if the given one is false."""
    match claim:
        case Relation():
            return _denied_relation(claim)
        case And(parts):
            return Or(tuple(map(denial, parts)))
        case Or(parts):
            return And(tuple(map(denial, parts)))
        case Implies(premise, conclusion):
            return And((premise, denial(conclusion)))
        case Iff(left, right):
            return Or((And((left, denial(right))), And((right, denial(left)))))
        case ForAll(over, body):
            return Exists(over, denial(body))
        case Exists(over, body, False):
            return ForAll(over, denial(body))
        case Exists(over, body):
            (both, solutions), same = two_solutions(claim)
            return Or((Exists(both, And((solutions, denial(same)))), ForAll(over, denial(body))))
        case Shape():  # evenly spaced points are quicker to find
            whole = definition(claim)
            points, step = whole.over.variables, sp.S.One if whole.over.whole else sp.S.Half
            even = (Relation(b, "==", a + step) for a, b in zip(points, points[1:], strict=False))
            narrow = replace(whole.over, conditions=(*whole.over.conditions, *even))
            return Or((denial(replace(whole, over=narrow)), denial(whole)))
    return denial(expanded(claim))


def opposite(claim: Relation) -> Relation:
    """Return the relation that holds where this one is defined and fails."""
    return replace(claim, sign=_OPPOSITES[claim.sign])


def _denied_relation(claim: Relation) -> Claim:
    """An identity must be defined to be false. An inequality is false where it is undefined too."""
    options: list[Claim] = [opposite(claim) if claim.sign == "==" else Implies(claim, FALSE)]
    if bound := as_bound(claim):
        sense, over, value, sign, other = bound
        beyond, short = (">", "<") if sense == "max" else ("<", ">")
        wrong: list[Claim] = []
        if sign in ("==", short, short + "="):
            wrong.append(Exists(over, Relation(value, beyond + "=" * (sign == short), other)))
        if sign in ("==", beyond, beyond + "="):
            wrong.append(ForAll(over, Relation(value, short + "=" * (sign == beyond), other)))
        better = fresh(over)
        improved = at(value, dict(zip(over.variables, better.variables, strict=True)))
        unattained = ForAll(over, Exists(better, Relation(improved, beyond, value)))
        options = [*wrong, *options, unattained]
    return either(*options)


def as_bound(claim: Relation) -> tuple[str, Range, Term, str, Term] | None:
    """Take apart "max g ⋈ t": return "max" or "min", the range, g, the sign and t."""
    turned = _TURNED.get(claim.sign, claim.sign)
    for side, sign, other in (
        (claim.left, claim.sign, claim.right),
        (claim.right, turned, claim.left),
    ):
        values: dict[sp.Symbol, Term] = {}
        while isinstance(side, Named | At):
            if isinstance(side, At):
                values |= {x: at(v, values) for x, v in zip(*side.args[1:], strict=True)}
            side = side.args[isinstance(side, Named)]
        if isinstance(side, Chosen) and side.kind in ("max", "min"):
            over = fresh(side.over, values)
            inside = values | dict(zip(side.over.variables, over.variables, strict=True))
            return side.kind, over, at(side.objective, inside), sign, other
    return None
