"""A proof as a value, and the answer on a claim."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.formulas.claims import And, Claim, Implies, from_sympy
from stepcheck.formulas.terms import Formula, Term

#: An exact number for each symbol, and a ``Lambda`` for each function.
Witness = dict[Any, Term]
FOR_ALL = "A condition on a function of a summed or integrated variable holds for all its values."


@dataclass(frozen=True)
class Proof:
    """A claim, the rule that gives it, and the proofs of that rule's hypotheses."""

    #: The rule, in a textbook's words.
    rule: str
    claim: Claim
    parts: tuple[Proof, ...] = ()

    def nodes(self) -> Iterator[Proof]:
        """Yield this proof, and all those below it."""
        yield self
        for part in self.parts:
            yield from part.nodes()


def by(rule: str, claim: Claim | Formula, *parts: Proof) -> Proof:
    """Return the proof of a claim by a rule."""
    return Proof(rule, from_sympy(claim), parts)


@dataclass(frozen=True)
class Decision:
    """The answer on a claim."""

    #: True if it is proved, False if there is a witness, and None if it is undecided.
    truth: bool | None
    #: How it was proved or refuted, or why it is undecided.
    method: str
    #: If False: an exact value for each symbol, and a ``Lambda`` for each function.
    witness: Witness | None = None
    #: If False: the two sides at the witness, to a few digits, if they are numbers.
    sides: tuple[str, ...] = ()
    #: If False: whether that is because the claim is undefined at the witness.
    undefined: bool = False
    #: If True: where both sides of an identity are defined, beyond the conditions.
    domain: Formula = sp.true
    #: If True: whether an endless sum or integral of an unknown function is taken to converge.
    converging: bool = False
    #: If True: the proof, a tree whose nodes each have a ``rule``, a ``claim`` and ``parts``.
    proof: Proof | None = None
    #: If True: whether that is only because a premise never holds, or a range is empty.
    vacuous: bool = False
    #: If None: the part of a whole statement that was left open. If False: what holds at the
    #: witness instead, such as that another point is better.
    part: Claim | None = None
    #: Sentences on what was assumed.
    notes: tuple[str, ...] = ()

    @classmethod
    def of_all(cls, decisions: Sequence[Decision]) -> Decision:
        """Join the decisions on a claim's parts, all of which are proved."""
        if len(decisions) == 1:
            return decisions[0]
        proofs = tuple(each.proof for each in decisions if each.proof)
        return cls(
            True,
            "; ".join(dict.fromkeys(each.method for each in decisions)),
            domain=sp.And(*(each.domain for each in decisions)),
            converging=any(each.converging for each in decisions),
            proof=Proof("each part in turn", And(tuple(p.claim for p in proofs)), proofs),
            vacuous=any(each.vacuous for each in decisions),
            notes=tuple(dict.fromkeys(note for each in decisions for note in each.notes)),
        )

    def lemma(self, claim: Claim) -> Claim | None:
        """Return what later claims may use of a claim that was decided so, if anything."""
        if not self.truth or self.converging or FOR_ALL in self.notes:
            return None
        return claim if self.domain is sp.true else Implies(from_sympy(self.domain), claim)
