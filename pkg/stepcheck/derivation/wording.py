"""What came of a step, in sentences. The command, the browser and the pages all use these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.derivation.notation import Notation
from stepcheck.derivation.steps import Step
from stepcheck.derivation.typesetting import as_read, chained, plain
from stepcheck.formulas.claims import Claim
from stepcheck.formulas.proofs import Decision, Proof, Witness
from stepcheck.formulas.terms import Formula, Term

WORDS = {True: "proved", False: "false", None: "undecided"}
VACUOUS = "This says nothing: its premise never holds, or its range is empty."


def _pairs(values: Witness) -> Iterator[tuple[Term, Term]]:
    """Yield each name of a witness with its value. A function shows its arguments."""
    for key, value in values.items():
        called = isinstance(value, sp.Lambda) and isinstance(key, sp.FunctionClass)
        yield (key(*value.variables), value.expr) if called else (key, value)


def named(values: Witness) -> dict[str, str]:
    """Return a witness as text, in the order of its names."""
    return dict(sorted((plain(key), plain(value)) for key, value in _pairs(values)))


@dataclass(frozen=True)
class Wording:
    """Writes sentences. Their formulas are plain text, or a notation's TeX between two marks."""

    notation: Notation | None = None
    mark: str = "$"

    def formula(self, formula: Term | Formula | Claim) -> str:
        if self.notation is None:
            return plain(formula)
        return f"{self.mark}{as_read(self.notation, formula)}{self.mark}"

    def point(self, values: Witness) -> str:
        """Write out a witness."""
        parts = []
        for key, value in sorted(_pairs(values), key=lambda pair: plain(pair[0])):
            if self.notation is None:
                parts.append(f"{plain(key)} = {plain(value)}")
            else:
                tex = str(value) if value.is_Rational else as_read(self.notation, value)
                parts.append(f"{self.mark}{as_read(self.notation, key)} = {tex}{self.mark}")
        return ", ".join(parts)

    def failure(self, decision: Decision) -> str:
        """Say where a claim fails, and what its sides are there."""
        place = f"At {self.point(decision.witness)}" if decision.witness else "Here"
        if decision.undefined:
            return f"{place} it is undefined."
        if decision.sides:
            return "{} the left side is {} and the right side is {}.".format(place, *decision.sides)
        return f"{place} it fails."

    def report(self, step: Step, assumed: Sequence[str] = ()) -> list[str]:
        """Return the sentences on a step, and after them what was ``assumed`` in reading it."""
        return [*self._outcome(step), *caveats(step.decision), *assumed]

    def _outcome(self, step: Step) -> Iterator[str]:
        decision = step.decision
        if step.link is None:
            if decision.domain is not sp.true:
                yield f"It holds where both sides are defined: {self.formula(decision.domain)}."
            return
        if step.links[1:]:
            verb = "is undecided" if step.truth is None else "breaks"
            link = self.formula(step.links[step.link])
            yield f"Link {step.link + 1} of {len(step.links)} {verb}: {link}."
        if step.truth is None:
            yield sentence(decision.method)
            if decision.part is not None and decision.part != step.links[step.link]:
                yield f"What is left open: {self.formula(decision.part)}."
            return
        yield self.failure(decision)
        if decision.part is not None:
            yield f"There, {self.formula(decision.part)}."
        if step.condition is sp.false:
            yield "It never holds under these conditions."
        elif step.condition is not None:
            when = self.formula(step.condition)
            if when != self.formula(step.links[step.link]):
                yield f"It holds exactly when {when}."


#: These write plain text.
point, failure, report = Wording().point, Wording().failure, Wording().report


def sentence(text: str) -> str:
    """Return a phrase with a capital and a full stop."""
    return f"{text[:1].upper()}{text[1:].rstrip('.')}."


def caveats(decision: Decision) -> list[str]:
    """Return the sentences on what a decision took for granted."""
    converging = "Endless sums and integrals of unknown functions are taken to converge."
    return [*[VACUOUS] * decision.vacuous, *[converging] * decision.converging, *decision.notes]


def outline(proof: Proof, depth: int = 0) -> Iterator[str]:
    """Yield a proof as indented lines: each claim, its rule, and under them what the rule needs."""
    yield f"{'  ' * depth}{plain(proof.claim)}   [{proof.rule}]"
    for part in proof.parts:
        yield from outline(part, depth + 1)


def as_data(step: Step, notation: Notation, assumed: Sequence[str] = ()) -> dict[str, Any]:
    """Return a result as it stands in JSON."""
    witness = step.decision.witness
    return {
        "truth": step.truth,
        "witness": None if witness is None else named(witness),
        "read": chained(notation, step.links, rows=False),
        "notes": report(step, assumed),
        "proof": proof_as_data(notation, step.decision.proof if step.truth else None),
    }


def proof_as_data(notation: Notation, proof: Proof | None) -> dict[str, Any] | None:
    """Return a proof as nested dictionaries, with its claims in TeX."""
    if proof is None:
        return None
    parts = [proof_as_data(notation, part) for part in proof.parts]
    return {"rule": proof.rule, "claim": as_read(notation, proof.claim), "parts": parts}
