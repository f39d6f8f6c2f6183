"""A derivation on a page. The TeX that is typeset is the TeX that is checked."""

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from amops.notebook.answer_boxes import answer_box
from amops.notebook.evidence import PATIENCE, CheckFailed, Evidence
from amops.notebook.steps import assumed, publish_step, witnessed
from stepcheck import (
    Claim,
    Decision,
    Lemma,
    Notation,
    Question,
    Step,
    as_read,
    checked,
    decide,
    decide_at,
    failure,
    from_sympy,
    is_opaque,
    name_of,
    reading,
    related,
    relation,
    report,
    tidied,
)


class BrokenAssumption(CheckFailed, ValueError):
    """A would-be counterexample lies outside the assumptions."""


class Derivation:
    r"""The notation and the standing assumptions of some steps.

    Each of ``symbols`` is a sympy symbol or function, named as sympy typesets it, or TeX that
    lists real symbols. ``given`` holds conditions in TeX or sympy; new symbols in them are real.

    >>> d = Derivation(given=r"\mu > 0, 0 < \rho < 1")
    >>> _ = d.define(r"W = \frac{1}{\mu(1 - \rho)}")
    W = \frac{1}{\mu(1 - \rho)}
    >>> _ = d.check(r"\frac{\partial W}{\partial \rho} = \mu W^2 > 0")
    ✓ \frac{\partial W}{\partial \rho} = \mu W^2 > 0
    """

    def __init__(self, *symbols: Any, given: Any = (), time_limit: float = PATIENCE) -> None:
        self.notation, self.time_limit = Notation(), time_limit
        for symbol in symbols:
            if isinstance(symbol, str):
                self.notation.declare("real", symbol)
            else:
                self.notation.adopt(symbol)
        self.assume(given)

    def declare(
        self, *, real: str = "", integer: str = "", function: str = "", sequence: str = ""
    ) -> None:
        """Declare more names, in TeX, with commas between them."""
        kinds = {"real": real, "integer": integer, "function": function, "sequence": sequence}
        for kind, names in kinds.items():
            if names:
                self.notation.declare(kind, names)

    def random(self, tex: str) -> None:
        r"""Typeset "D \sim U(a, b)" or another law, and make the name random."""
        self.notation.random(tex)
        publish_step(tex)

    def assume(self, given: Any) -> None:
        """Add standing assumptions from here on. Raises ``ValueError`` if they contradict."""
        wider = self.assuming(given).notation
        if len(wider.conditions) > len(self.notation.conditions):
            decide(sp.true, wider.conditions, time_limit=self.time_limit)
        self.notation = wider

    def assuming(self, given: Any = ()) -> "Derivation":
        """Return a copy with more assumptions, for one case of an argument."""
        case = copy.copy(self)
        case.notation = self.notation.copy()
        case.notation.assume(given)
        return case

    def __getitem__(self, tex: str) -> Any:
        """Return any formula as a sympy expression, to derive or compute with."""
        with reading(tex):
            value = tidied(self.notation.value(tex))
            return value if is_opaque(value) else value.doit(integrals=False, sums=False)

    def define(self, tex: str) -> Any:
        """Typeset "W = ..." or "C(q) = ...", give the name that meaning, and return it in sympy."""
        written = self.notation.define(tex)
        with reading(tex):
            value = tidied(written)
        publish_step(tex)
        return value

    def let(self, name: str, expression: Any) -> None:
        """Give a name, such as "q^*" or "C(q)", to something that sympy derived. Shows nothing."""
        self.notation.let(name, expression)

    def check(self, claim: Any, says: str = "", given: Any = ()) -> Evidence:
        """Prove a claim, each link of it if it is a chain, and typeset it. Or raise `CheckFailed`.

        ``given`` holds assumptions for this step alone. ``says`` is shown above the formula.
        """
        notation, tex, links = self._read(claim, given)
        step = checked(links, notation.conditions, self.time_limit, lemmas=notation.proved())
        if not step.truth or step.decision.vacuous:
            verdict = {False: "False", None: "Not proved", True: "Empty"}[step.truth]
            raise CheckFailed(_message(verdict, tex, step, notation))
        if notation.conditions == self.notation.conditions:
            self.notation.lemmas.append(Lemma(step.links, list(step.lemmas)))
        publish_step(tex, says, assumed(notation, links, step.decision))
        return Evidence(says=says or tex, symbolic=True, step=(notation, claim))

    def refute(
        self, claim: Any, says: str = "", at: Mapping[Any, Any] | None = None, given: Any = ()
    ) -> Evidence:
        """Typeset a claim with a point at which it is false, and which meets every assumption.

        ``at`` gives a value, as a number or TeX, for each symbol or its name. Without it, the
        checker finds a point.
        """
        notation, tex, links = self._read(claim, given)
        for link in links:
            found = self._against(link, notation, at)
            if found.truth is False and not found.undefined:
                near = link.free_symbols.union(
                    *(c.free_symbols for c in related([link], notation.conditions))
                )
                idle = {x for x in notation.spellings if isinstance(x, sp.Symbol)} - near
                idle -= found.part.free_symbols if found.part else set()
                shown = {x: v for x, v in (found.witness or {}).items() if x not in idle}
                found = replace(found, witness=shown)
                place = witnessed(notation, found, link if links[1:] else None)
                basis = assumed(notation, links, found)
                publish_step(tex, says, basis, refuted=(failure(found), place))
                return Evidence(
                    says=says or tex, symbolic=True, against=True, step=(notation, claim)
                )
        reason = "it is proved" if found.truth and at is None else found.method
        reason = failure(found) if found.undefined else reason
        raise CheckFailed(f"No counterexample to {tex}: {reason}")

    def ask(self, question: str, answer: Any, hint: str = "") -> None:
        """Show an answer box, in which a reader types a formula and hears whether it is right.

        ``answer`` is TeX: a formula, or a condition such as "b > h". In "W = ...", where the
        left side has a meaning already, the equation is checked first.
        """
        notation = self.notation.copy()
        tex = answer if isinstance(answer, str) else notation.tex(notation.own(answer))
        asked = Question(notation, tex)
        if asked.subject is not None:
            claim = from_sympy(relation(asked.subject, "==", asked.answer))
            if not (step := checked([claim], notation.conditions, self.time_limit)).truth:
                raise CheckFailed(_message("The answer is not proved", tex, step, notation))
        answer_box(question, asked, tex, hint)

    def _read(self, claim: Any, given: Any) -> tuple[Notation, str, list[Claim]]:
        notation = self.assuming(given).notation
        if isinstance(claim, str):
            return notation, claim, notation.links(claim)
        if not isinstance(claim, sp.logic.boolalg.Boolean) or not claim.args:
            raise TypeError(f"expected a claim in TeX, or a sympy relation; got {claim!r}")
        return (
            notation,
            notation.tex(notation.own(claim)),
            [*map(from_sympy, sp.And.make_args(claim))],
        )

    def _against(self, link: Claim, notation: Notation, at: Mapping[Any, Any] | None) -> Decision:
        if at is None:
            return decide(link, notation.conditions, time_limit=self.time_limit)
        values = {}
        for key, value in at.items():
            symbol = notation.names.get(name_of(key)) if isinstance(key, str) else key
            if symbol not in notation.spellings:
                raise ValueError(f"{key} is not a free symbol or function of this derivation")
            values[symbol] = self[value] if isinstance(value, str) else value
        try:
            return decide_at(link, notation.conditions, values, time_limit=self.time_limit)
        except ValueError as error:
            raise BrokenAssumption(f"No counterexample: {error}") from None


def _message(verdict: str, tex: str, step: Step, notation: Notation) -> str:
    read = ", ".join(as_read(notation, link) for link in step.links)
    lines = report(step, notation.notes_on(list(step.links)))
    return "\n".join([f"{verdict}: {' '.join(tex.split())}", f"Read as: {read}", *lines])
