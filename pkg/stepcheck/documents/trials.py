"""One claim, with its slice of the document, read and decided as a derivation."""

from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from stepcheck.derivation.checker import condition, decide
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import read_statement
from stepcheck.derivation.steps import Step
from stepcheck.derivation.worker import Exhausted, limited
from stepcheck.documents.facts import Fact, Facts
from stepcheck.documents.names import spelling
from stepcheck.documents.slices import Slice, slice_for
from stepcheck.documents.survey import Survey, survey
from stepcheck.formulas.claims import Claim, Relation, every, related, unnamed
from stepcheck.formulas.proofs import Decision
from stepcheck.formulas.terms import Formula
from stepcheck.tex.pieces import TexError


@lru_cache(maxsize=256)
def _lightened(given: tuple[Claim, ...]) -> list[Claim]:
    """Drop each bound on a hard formula that the other conditions imply. It would cost time."""

    def hard(claim: Claim) -> bool:
        powers = (node for node in unnamed(claim) if node.is_Pow and not node.exp.is_Rational)
        return isinstance(claim, Relation) and claim.sign != "==" and any(True for _ in powers)

    easy = [each for each in given if not hard(each)]
    try:
        return [c for c in given if not hard(c) or not decide(c, easy, time_limit=1).truth]
    except ValueError:
        return list(given)


@dataclass
class Trial:
    """Raises `TexError` if the claim can't be read. A fact that can't be is left out."""

    claim: str
    part: Slice
    notation: Notation = field(default_factory=Notation)
    #: The derivation's text, and the facts that it holds.
    lines: list[str] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    #: What each assumed equation says.
    equations: dict[Fact, list[Claim]] = field(default_factory=dict)
    decision: Decision = field(default_factory=lambda: Decision(None, "it was not tried"))
    #: Whether its conditions contradict each other.
    contradictory: bool = False

    def __post_init__(self) -> None:
        for keyword, tex, fact in self.part.statements:
            try:
                read = read_statement(self.notation, keyword, tex)
            except TexError:
                if keyword == "define" and fact and fact.kind != "define":
                    raise  # or the names that it fixes would be held fixed
                self.part.partial = True
                if fact and fact.kind in ("define", "random"):
                    self._declare(fact)
                continue
            self.part.partial |= any("bracket" in note for note in self.notation.notes)
            self.lines.append(f"{keyword} {tex}" + (f"  % line {fact.place.line}" if fact else ""))
            self.facts += [fact] if fact else []
            if fact and fact.kind == "equation" and keyword == "given":
                self.equations[fact] = read
        self.links = self.notation.links(self.claim)
        if any(note.endswith("its bracket is a factor.") for note in self.notation.notes):
            raise TexError("a name is both a number and a function here", self.claim, 0)
        self.assumed = self.notation.notes_on(self.links)
        self._count_upward()

    def _declare(self, fact: Fact) -> None:
        keyword, name = "function" if fact.arguments else "real", spelling(fact.subjects[0])
        if fact.subjects[0] not in self.notation.names:
            read_statement(self.notation, keyword, name)
            self.lines.append(f"{keyword} {name}")

    def _count_upward(self) -> None:
        """Assume, as authors do, that a sum's upper end is not below its lower end."""
        claims = [*self.links, *self.notation.conditions]
        free = every(*claims).free_symbols
        sums = (node for node in unnamed(*claims) if isinstance(node, sp.Sum | sp.Product))
        for _, low, high in sorted({node.limits[0] for node in sums}, key=str):
            ends = low.free_symbols | high.free_symbols
            if ends and ends <= free and high.is_finite is not False:
                tex = rf"{self.notation.tex(high)} \ge {self.notation.tex(low)}"
                try:
                    self.notation.assume(tex)
                except TexError:
                    continue
                self.lines.append(f"given {tex}  % a sum runs upward")
                self.assumed.append("Each sum is taken to run upward.")

    def decided(
        self, seconds: float, *, positive: bool = False, instead: Claim | None = None
    ) -> Decision:
        """Decide the claim. On the side, ask it or another ``instead`` for ``positive`` symbols."""
        claim, given = instead or every(*self.links), _lightened(tuple(self.notation.conditions))
        symbols = claim.free_symbols.union(*(c.free_symbols for c in related([claim], given)))
        signs = [Relation(x, ">") for x in sorted(symbols, key=str)] * positive
        try:
            decision = decide(claim, [*given, *signs], time_limit=seconds)
        except ValueError as error:
            self.contradictory |= not positive
            decision = Decision(None, str(error))
        if decision.vacuous:
            decision = Decision(None, "its premise never holds")
        self.decision = self.decision if positive else decision
        return decision

    def condition(self, seconds: float) -> Formula | None:
        return condition(every(*self.links), self.notation.conditions, time_limit=seconds)

    def surveyed(self, seconds: float) -> Survey:
        link, *more = self.links
        equations = [c for each in self.equations.values() for c in each if isinstance(c, Relation)]
        if more or not isinstance(link, Relation):
            return Survey()
        meanings = (self.notation.names.get(x) for fact in self.equations for x in fact.subjects)
        unknowns = [x for x in dict.fromkeys(meanings) if isinstance(x, sp.Symbol)]
        try:
            return limited(survey, link, equations, unknowns, seconds=seconds)
        except Exhausted:
            return Survey()

    @property
    def step(self) -> Step:
        return Step((every(*self.links),), None if self.decision.truth else 0, self.decision)

    @property
    def script(self) -> list[str]:
        return [*self.lines, f"check {self.claim}"]


def reading_of(facts: Facts, claim: str) -> Trial:
    """Read a claim with only its definitions, or raise `TexError`."""
    return Trial(claim, slice_for(facts, claim, conditions=False))
