"""Judging a reader's answer to an exercise, without giving the right one away."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.derivation.checker import decide
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.steps import point
from stepcheck.derivation.typesetting import as_read
from stepcheck.formulas.claims import as_sympy, every, from_sympy, related, unnamed
from stepcheck.formulas.evaluation import OPERATORS
from stepcheck.formulas.terms import Named, relation
from stepcheck.tex import reading
from stepcheck.tex.grammar import parse
from stepcheck.tex.pieces import TexError, pieces
from stepcheck.tex.reading import only
from stepcheck.tex.typed import as_tex

_UNFINISHED = (*OPERATORS, sp.Derivative)


@dataclass(frozen=True)
class Reply:
    """What a reader hears."""

    #: True if the answer is right, False if it is wrong, and None if it wasn't judged.
    truth: bool | None
    #: Plain text.
    message: str
    #: The answer as it was read, in TeX; empty if it couldn't be read.
    read: str = ""


class Question:
    """An answer to compare with: a formula, "name = formula", or a condition such as "b > h"."""

    def __init__(
        self, notation: Notation, answer: str, point: Callable[[Any], str] = point
    ) -> None:
        self.notation, self._point = notation, point
        left, right = sides(answer)
        self.is_condition = not left and not self._is_formula(answer)
        self.answer = self._read(right)
        #: What the name on the left stands for, if it has a meaning of its own.
        self.subject = None
        with suppress(TexError):
            if left and not (subject := notation.value(left)).is_Symbol:
                self.subject = subject

    def _is_formula(self, tex: str) -> bool:
        with reading(tex):
            return bool(only(parse(tex, self.notation.names), "sum"))

    def _read(self, tex: str) -> Any:
        if not self.is_condition:
            return self.notation.value(tex)
        with reading(tex):
            return as_sympy(every(*self.notation.links(tex)))

    def judge(self, text: str, time_limit: float = 20) -> Reply:
        """Judge what a reader typed, in TeX or as in a program."""
        if not text.strip():
            return Reply(None, "Type an answer first.")
        try:
            tex = as_tex(text, self.notation.names)
            tex = tex if self.is_condition else sides(tex)[1]
            theirs = self._read(tex)
        except TexError as error:
            reason, symbols = error.reason, ", ".join(self.notation.spellings.values())
            if "not declared" in reason and symbols:
                reason += f". The symbols here are typed {symbols}"
            return Reply(None, f"That can't be read: {reason}.\n{error.pointer()}")
        read = as_read(self.notation, theirs)
        if self._restates(theirs):
            return Reply(None, "That restates the question. Work it out further.", read)
        return Reply(*self._compared(theirs, tex.strip(), time_limit), read)

    def _restates(self, theirs: Any) -> bool:
        def unfinished(formula: Any) -> set[Any]:
            nodes = unnamed(formula)
            labels = {node.args[0] for node in nodes if isinstance(node, Named)}
            return labels & own | {type(n) for n in _shown(formula) if isinstance(n, _UNFINISHED)}

        own = {self.subject.args[0]} if isinstance(self.subject, Named) else set()
        return bool(unfinished(theirs) - unfinished(self.answer))

    def _compared(self, theirs: Any, tex: str, time_limit: float) -> tuple[bool | None, str]:
        given, ours = self.notation.conditions, self.answer
        if self.is_condition:
            claim = sp.Equivalent(theirs, ours, evaluate=False)
        else:
            claim = relation(theirs, "==", ours)
        decision = decide(claim, given, time_limit=time_limit)
        ranges = sp.And.make_args(decision.domain)
        if decision.truth and not all(isinstance(r, sp.Ne) or r is sp.true for r in ranges):
            defined = [*given, relation(ours, ">=", ours), *(r for r in ranges if r.func is sp.Ne)]
            decision = decide(relation(theirs, ">=", theirs), defined, time_limit=time_limit)
        if decision.truth:
            return True, "Right."
        if decision.truth is None:
            return None, "The checker can't tell whether that is right. Try a simpler form."
        if not self.is_condition and (digits := re.fullmatch(r"-?[0-9]*\.([0-9]+)", tex)):
            half = sp.Rational(1, 2 * 10 ** len(digits[1]))
            near = relation(theirs - half, "<=", ours) & relation(ours, "<=", theirs + half)
            if decide(near, given, time_limit=time_limit).truth:
                if len(re.sub(r"\D", "", tex).lstrip("0")) >= 3:
                    return True, "Right, to the digits that you gave."
                return None, "That is close. Give at least three digits, or the exact value."
        near = related([from_sympy(claim)], given)
        shown = claim.free_symbols.union(*(c.free_symbols for c in near))
        at = {x: v for x, v in (decision.witness or {}).items() if x in shown or callable(v)}
        if not at or not claim.free_symbols:
            return False, "Not right."
        if self.is_condition:
            return False, f"Not right. Your condition gives the wrong answer at {self._point(at)}."
        value = "undefined" if decision.undefined else [*decision.sides, "wrong"][0]
        return False, f"Not right. It fails at {self._point(at)}, where your formula is {value}."


def _shown(formula: Any) -> list[Any]:
    """Return the nodes that were typed, and not those inside defined names, save for primes."""
    if isinstance(formula, Named):
        primed = "'" in str(formula.args[0].func) if formula.args[0].is_Function else False
        return unnamed(formula) if primed else []
    return [formula, *(node for argument in formula.args for node in _shown(argument))]


def sides(tex: str) -> tuple[str, str]:
    """Split "name = formula". Anything else has an empty left side."""
    depth, signs = 0, []
    for piece in pieces(tex):
        depth += (piece.text in ("{", r"\begin cases")) - (piece.text in ("}", r"\end cases"))
        if not depth and piece.text in ("=", "<", ">", "<=", ">=", "!="):
            signs.append(piece)
    if [sign.text for sign in signs] != ["="]:
        return "", tex
    return tex[: signs[0].start], tex[signs[0].end :]
