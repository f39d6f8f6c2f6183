"""Checking one step of a derivation, link by link, and saying what came of it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.derivation.checker import condition, decide, seconds
from stepcheck.derivation.claim_words import ClaimWriter
from stepcheck.formulas.claims import Claim
from stepcheck.formulas.proofs import Decision

#: The most of its time limit that a failed step spends on finding when it does hold.
_FOR_CONDITION = 0.25


@dataclass(frozen=True)
class Step:
    """The outcome of a claim that may be a chain."""

    #: The relations as they were read.
    links: tuple[Any, ...]
    #: The position of the link that is false, or else of the first that is undecided.
    link: int | None
    #: The decision on that link, or on the whole if all are proved.
    decision: Decision
    #: For a false link, exactly when it holds, if that was found.
    condition: Any = None
    #: What later checks may use of it.
    lemmas: tuple[Claim, ...] = ()

    @property
    def truth(self) -> bool | None:
        return self.decision.truth

    def report(self) -> list[str]:
        """Return plain sentences on all but a simple proof."""
        decision, lines = self.decision, []
        if self.link is None:
            if decision.domain is not sp.true:
                lines.append(f"It holds where both sides are defined: {plain(decision.domain)}.")
            if decision.converging:
                lines.append("Endless sums and integrals of unknown functions must converge.")
            return lines
        lines.append(f"Read as: {', '.join(map(plain, self.links))}")
        if len(self.links) > 1:
            verb = "is undecided" if self.truth is None else "breaks"
            which = f"Link {self.link + 1} of {len(self.links)} {verb}"
            lines.append(f"{which}: {plain(self.links[self.link])}")
        if self.truth is None:
            return [*lines, decision.method[0].upper() + decision.method[1:] + "."]
        lines.append(failure(decision))
        if self.condition is sp.false:
            lines.append("It never holds under these conditions.")
        elif self.condition is not None:
            lines.append(f"It holds exactly when {plain(self.condition)}.")
        return lines


def checked(
    links: list[Any],
    given: list[Any],
    time_limit: float,
    early: Callable[[Step], Any] | None = None,
    lemmas: Sequence[Claim] = (),
) -> Step:
    """Decide each link of a chain. They share the time limit.

    ``early`` hears of a false link before the search for its condition, which a browser can stop
    only by ending the worker.
    """
    left, decisions = seconds(time_limit), []
    gained: list[Claim] = []
    decide(sp.true)  # starts the checker, which is not this step's time
    for index, link in enumerate(links):
        started = time.monotonic()
        decisions.append(decide(link, given, time_limit=left, lemmas=[*lemmas, *gained]))
        gained += filter(None, [decisions[-1].lemma(link)])
        left -= time.monotonic() - started
        if decisions[-1].truth is False:
            if early:
                early(Step(tuple(links), index, decisions[-1]))
            spare = min(left, _FOR_CONDITION * time_limit)
            when = condition(link, given, time_limit=spare) if spare > 0 else None
            return Step(tuple(links), index, decisions[-1], when)
        if left <= 0 and links[index + 1 :]:
            decisions.append(Decision(None, f"no answer within {time_limit:g} s"))
            break
    for index, decision in enumerate(decisions):
        if decision.truth is None:
            return Step(tuple(links), index, decision)
    return Step(tuple(links), None, Decision.of_all(decisions), lemmas=tuple(gained))


def point(values: dict[Any, Any]) -> str:
    """Write out a witness."""
    return ", ".join(f"{name} = {value}" for name, value in named(values).items())


def failure(decision: Decision, point: Callable[[Any], str] = point) -> str:
    """Say where a claim fails, and what its sides are there. ``point`` writes the witness."""
    place = f"At {point(decision.witness)}" if decision.witness else "Here"
    if decision.undefined:
        return f"{place} it is undefined."
    if decision.sides:
        return "{} the left side is {} and the right side is {}.".format(place, *decision.sides)
    return f"{place} it fails."


def named(values: dict[Any, Any]) -> dict[str, str]:
    """Return a witness as text, in the order of its names. A function shows its arguments."""
    found = {}
    for key, value in values.items():
        if isinstance(value, sp.Lambda):
            found[f"{key}({', '.join(map(str, value.variables))})"] = plain(value.expr)
        else:
            found[key.name] = plain(value)
    return dict(sorted(found.items()))


def plain(formula: Any) -> str:
    """Write a formula on one line, with each product and bracket explicit."""
    write = _Plain({"order": "none"}).doprint
    return ClaimWriter(write, tex=False)(formula) if isinstance(formula, Claim) else write(formula)


class _Plain(sp.printing.StrPrinter):
    def _print_Relational(self, node: Any) -> str:
        return f"{self._print(node.lhs)} {node.rel_op.replace('==', '=')} {self._print(node.rhs)}"

    def _joined(self, node: Any, word: str) -> str:
        parts = ((self._print(a), a.is_Relational or not a.args) for a in node.args)
        return f" {word} ".join(text if bare else f"({text})" for text, bare in parts)

    def _print_And(self, node: Any) -> str:
        return self._joined(node, "and")

    def _print_Or(self, node: Any) -> str:
        return self._joined(node, "or")

    def _print_Implies(self, node: Any) -> str:
        return self._joined(node, "implies")

    def _print_Equivalent(self, node: Any) -> str:
        return self._joined(node, "exactly when")

    def _print_Chosen(self, node: Any) -> str:
        write = ClaimWriter(self._print, tex=False)
        if node.kind != "solution":
            return write.best(node.kind, node.over, node.objective)
        return (
            f"(the only {self._print(node.over.variables[node.index])}: {write.range(node.over)})"
        )

    def _print_Random(self, node: Any) -> str:
        return str(node.name)

    def _print_Expectation(self, node: Any) -> str:
        return f"E[{self._print(node.args[0])}]"

    def _print_Dummy(self, symbol: Any) -> str:
        return str(symbol.name)
