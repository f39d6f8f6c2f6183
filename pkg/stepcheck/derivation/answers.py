"""Judging a reader's answer to an exercise, without giving the right one away."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.derivation.checker import decide
from stepcheck.derivation.comparing import equal, names_in, operations, signs
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.numerals import Numeral, bare_number, with_decimals
from stepcheck.derivation.typesetting import as_read
from stepcheck.derivation.wording import point
from stepcheck.formulas.claims import as_sympy, every, from_sympy, related
from stepcheck.formulas.terms import relation
from stepcheck.tex import reading
from stepcheck.tex.grammar import parse
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import TexError, pieces
from stepcheck.tex.reading import only
from stepcheck.tex.typed import Typed

_RESTATED = "That restates the question. Work it out further."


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
        self._left = _outline(left)
        self._used = names_in(right, notation)
        #: The names that only the question's own side has.
        self._sought = names_in(left, notation) - self._used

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
            typed = Typed(bare_number(text), self.notation.names)
            with typed.errors():
                start = 0 if self.is_condition else _last_side(typed.tex)
            with typed.errors(start):
                tex = typed.tex[start:]
                if self._restates(tex):  # not echoed, since a name may be shown as its value
                    return Reply(None, _RESTATED)
                theirs = self._read(tex)
        except TexError as error:
            reason, symbols = error.reason, ", ".join(self._symbols())
            reason = reason.partition("; write ")[0] if "not declared" in reason else reason
            if "not declared" in reason and symbols:
                reason += f". The symbols here are typed {symbols}"
            return Reply(None, f"That can't be read: {reason}.\n{error.pointer()}")
        numeral = None if self.is_condition else Numeral.read(typed.source(start))
        read = numeral.tex if numeral else as_read(self.notation, with_decimals(theirs, tex))
        if operations(theirs, primed_only=True) - operations(self.answer):
            return Reply(None, _RESTATED, read)
        truth, message = self._compared(theirs, numeral, time_limit)
        if truth and self._leans_on(names_in(tex, self.notation) - self._used):
            return Reply(None, _RESTATED)
        return Reply(truth, message, read)

    def _is_defined(self, name: Name) -> bool:
        return self.notation.names[name] not in self.notation.spellings

    def _restates(self, tex: str) -> bool:
        """Say whether an answer is the question's own side, or uses a name that it asks about."""
        if self._left and _outline(tex) == self._left:
            return True
        names = names_in(tex, self.notation)
        is_numerical = not (self._used or self.is_condition)
        return any(map(self._is_defined, names if is_numerical else names & self._sought))

    def _leans_on(self, names: set[Name]) -> bool:
        """Say whether a true answer is true only by what these names, which ours lacks, mean."""
        if names & self._sought or (self.is_condition and any(map(self._is_defined, names))):
            return True
        ours = self.answer.free_symbols
        # An abbreviation is welcome, unless it stands for the whole answer.
        meanings = [self.notation.names[name] for name in names if self._is_defined(name)]
        return not self.is_condition and any(
            isinstance(each, sp.Expr)
            and not isinstance(each, sp.Lambda)
            and (each.free_symbols >= ours)
            and equal(each, self.answer, self.notation.conditions, 5).truth
            for each in meanings
        )

    def _symbols(self) -> list[str]:
        """List the free symbols, and the defined names that the answer itself uses."""
        defined = [
            entry.tex.partition("=")[0].strip()
            for entry in self.notation.entries
            if entry.name in self._used and self._is_defined(entry.name)
        ]
        return list(dict.fromkeys([*self.notation.spellings.values(), *defined]))

    def _compared(
        self, theirs: Any, numeral: Numeral | None, time_limit: float
    ) -> tuple[bool | None, str]:
        given, ours = self.notation.conditions, self.answer
        if self.is_condition:
            claim = sp.Equivalent(theirs, ours, evaluate=False)
            decision = decide(claim, given, time_limit=time_limit)
        else:
            claim, decision = relation(theirs, "==", ours), equal(theirs, ours, given, time_limit)
        if decision.truth:
            return True, "Right."
        if decision.truth is None:
            return None, "The checker can't tell whether that is right. Try a simpler form."
        if numeral and (nearly := numeral.against(ours, given, time_limit)):
            return nearly
        near = related([from_sympy(claim)], given)
        shown = claim.free_symbols.union(*(c.free_symbols for c in near))
        at = {x: v for x, v in (decision.witness or {}).items() if x in shown or callable(v)}
        if not at or not claim.free_symbols:
            return False, "Not right."
        if self.is_condition:
            return False, f"Not right. Your condition gives the wrong answer at {self._point(at)}."
        value = "undefined" if decision.undefined else [*decision.sides, "wrong"][0]
        return False, f"Not right. It fails at {self._point(at)}, where your formula is {value}."


def sides(tex: str) -> tuple[str, str]:
    """Split "name = formula". Anything else has an empty left side."""
    found = signs(tex)
    if [sign.text for sign in found] != ["="]:
        return "", tex
    return tex[: found[0].start], tex[found[0].end :]


def _outline(tex: str) -> list[str]:
    """Return what x^{*} and x* have in common."""
    return [piece.text for piece in pieces(tex) if piece.text not in ("^", "{", "}")]


def _last_side(tex: str) -> int:
    """Return where the result starts in "k = 80/3 = 26.7"."""
    found = signs(tex)
    return found[-1].end if {sign.text for sign in found} == {"="} else 0
