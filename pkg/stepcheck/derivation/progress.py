"""How far a formula has come from the one that a question starts with.

Equality can't tell: every right line equals the start. So this goes by the written form.
"""

from collections.abc import Mapping
from enum import Enum
from types import MappingProxyType

import sympy as sp

from stepcheck.derivation.comparing import operations
from stepcheck.formulas.terms import At, Named, Term, Unsupported
from stepcheck.tex import tidied

#: A symbol or a number as text, or an operation's name followed by its parts.
Shape = str | tuple["Shape", ...]


class Stage(Enum):
    """What is left to do."""

    #: It still holds an integral, a sum, a derivative or the like that the answer lacks.
    UNDER_WAY = "under way"
    #: It is worked out, but far longer than the answer or in other symbols.
    UNTIDY = "untidy"
    DONE = "done"


def shape(formula: Term, put: Mapping[Term, Shape] = MappingProxyType({})) -> Shape:
    """Return a formula's form, apart from defined names, order, and any + 0 or factor of 1."""
    if isinstance(formula, Named):
        return shape(formula.args[1], put)
    if isinstance(formula, At):  # a defined function's formula, at its arguments
        body, variables, values = formula.args
        return shape(
            body, {**put, **{x: shape(v, put) for x, v in zip(variables, values, strict=True)}}
        )
    if formula in put:
        return put[formula]
    if formula.is_Atom:
        return "a bound name" if formula.is_Dummy else str(formula)
    parts = [shape(argument, put) for argument in formula.args]
    if formula.is_Add or formula.is_Mul:
        head, flat = formula.func.__name__, list[Shape]()
        for part in parts:
            flat += part[1:] if isinstance(part, tuple) and part[0] == head else [part]
        neutral = str(formula.identity)
        flat = [part for part in flat if part != neutral] or [neutral]
        return (head, *sorted(flat, key=str)) if flat[1:] else flat[0]
    if formula.is_Pow and "1" in parts:
        return parts[0]
    return (formula.func.__name__, *parts)


def _within(form: Shape) -> list[Shape]:
    inner = form[1:] if isinstance(form, tuple) else ()
    return [form, *(each for part in inner for each in _within(part))]


def size(formula: Term) -> int:
    """Count the symbols and numbers in a formula, with its names written out."""
    return sum(not isinstance(form, tuple) and form != "-1" for form in _within(shape(formula)))


def restates(formula: Term, earlier: Term) -> bool:
    """Say whether a formula is an earlier one again, perhaps with something around it."""
    new, old = shape(formula), shape(earlier)
    if _is_padded(formula, earlier):
        return True
    if not isinstance(old, tuple):
        return new == old
    # Among a sum's or a product's own terms, the earlier one has no brackets to be known by.
    return any(
        form == old
        or (
            old[0] in ("Add", "Mul")
            and isinstance(form, tuple)
            and form[0] == old[0]
            and all(form.count(part) >= old.count(part) for part in old)
        )
        for form in _within(new)
    )


def _is_padded(formula: Term, earlier: Term) -> bool:
    """Say whether a formula only adds what cancels at sight, as 2x/2 does to x."""
    if operations(formula) or operations(earlier) or size(formula) <= size(earlier):
        return False
    try:
        return bool(tidied(formula) == tidied(earlier))
    except (Unsupported, ValueError):
        return False


def _has_brackets(formula: Term) -> bool:
    return any(isinstance(form, tuple) and form[0] == "Add" for form in _within(shape(formula))[1:])


def _is_sum(formula: Term) -> bool:
    return shape(formula)[0] == "Add"


def stage(formula: Term, start: Term, answer: Term) -> Stage:
    """Say how near the form of the answer a formula is that does not restate the start."""
    if operations(formula) - operations(answer):
        return Stage.UNDER_WAY
    if formula.free_symbols - answer.free_symbols:
        return Stage.UNTIDY
    if operations(start) - operations(answer):
        return Stage.DONE
    if _has_brackets(answer) and not (_is_sum(answer) or _has_brackets(start)):  # to factor
        return Stage.UNTIDY if _is_sum(formula) else Stage.DONE
    if size(start) <= size(answer):  # to expand, or to rewrite
        is_done = _has_brackets(answer) or not _has_brackets(formula)
        return Stage.DONE if is_done else Stage.UNTIDY
    # The task was to simplify. A result may be somewhat longer than ours, but not than the start.
    allowed = max((size(start) + size(answer)) / 2, 1.5 * size(answer))
    is_simple = size(formula) <= allowed and size(formula) < size(start)
    return Stage.DONE if is_simple else Stage.UNTIDY


def resembles(formula: Term, answer: Term) -> bool:
    """Say whether a wrong formula has at least half of the answer's symbols, as a slip leaves."""
    wanted: set[sp.Symbol] = answer.free_symbols
    return 2 * len(formula.free_symbols & wanted) >= len(wanted)
