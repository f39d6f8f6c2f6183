"""The small derivation that one step needs of all that a document has said."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stepcheck.documents.facts import Fact, Facts
from stepcheck.documents.names import Use, spelling
from stepcheck.tex.names import Name

#: The most definitions, and the most conditions, in one slice.
_MOST = 40


class Line(NamedTuple):
    keyword: str
    tex: str
    fact: Fact | None = None


@dataclass
class Slice:
    """The statements that lead up to one check."""

    statements: list[Line] = field(default_factory=list)
    names: set[Name] = field(default_factory=set)
    #: Whether a definition had to be left out.
    partial: bool = False


def slice_for(
    facts: Facts,
    claim: str,
    equations: Sequence[Fact] = (),
    *,
    defining: bool = True,
    conditions: bool = True,
) -> Slice:
    """Return the declarations, definitions and conditions that a claim needs."""
    return _Slicer(facts, claim, defining).sliced(list(equations), conditions)


def implicit_slice(facts: Facts, claim: str, equations: list[Fact]) -> Slice:
    """Return a slice in which what the equations fix is their only solution, as a derivative needs.

    An equation that fixes only the variable of a derivative picks a point, and is left out.
    """
    texts = (claim, *(each.tex for each in equations))
    varied = {use.name for tex in texts for use in facts.names.uses(tex) if use.role == "varied"}
    unknowns = {x for each in equations for x in each.subjects if not facts.definition(x)} - varied
    kept: list[Line] = []
    fixing: list[Fact] = []
    for line in slice_for(facts, claim, equations).statements:
        if line.fact and line.keyword == "given" and facts.names.of(line.tex) & unknowns:
            fixing.append(line.fact)
        elif line.fact not in equations:
            kept.append(line)
    if fixing:
        names, terms = sorted(map(spelling, unknowns)), (each.tex for each in fixing)
        kept.append(Line("define", f"{', '.join(names)} : {', '.join(terms)}", fixing[-1]))
    return Slice(kept, partial=True)


class _Slicer:
    def __init__(self, facts: Facts, claim: str, defining: bool) -> None:
        self.facts, self.defining, self.result = facts, defining, Slice()
        self.uses: list[Use] = []
        self.defined: dict[Name, Fact] = {}
        self.free = {use.name for use in facts.names.uses(claim) if use.role in ("varied", "index")}
        reached = facts.reached(claim)
        if any(fact.inverse for name in reached for fact in facts.definitions.get(name, ())):
            inner = (facts.names.uses(fact.tex) for fact in map(facts.definition, reached) if fact)
            self.free |= {
                u.name
                for uses in inner
                for u in uses
                if u.role == "varied" and facts.definition(u.name)
            }
        #: A derivative in a defined name holds fixed what the inverse formulas do.
        self.inverse = any(map(facts.definition, self.free))
        self.result.partial = self.inverse
        self.claim = claim

    def need(self, tex: str, above: tuple[Name, ...] = (), own: tuple[Name, ...] = ()) -> None:
        uses = self.facts.names.uses(tex)
        self.uses += uses
        for name in dict.fromkeys(use.name for use in uses):
            if name in self.result.names or name in own:
                continue
            self.result.names.add(name)
            fact = self.facts.definition(name, inverse=self.inverse) if self.defining else None
            if not fact or name in self.free:
                continue
            depends = self.facts.reached(fact.tex) - {*fact.arguments}
            depends -= {name} if fact.kind == "random" else set()
            if (
                (not self.inverse and name in depends)
                or (depends & {*above} and not fact.inverse)
                or len(self.defined) + len(above) > _MOST
            ):
                self.result.partial = True
                continue
            self.need(fact.tex, (*above, name), fact.arguments)
            self.defined[name] = fact

    def sliced(self, equations: list[Fact], conditions: bool) -> Slice:
        for tex in (self.claim, *(each.tex for each in equations)):
            self.need(tex)
        near = self.conditions(within=False) if conditions else []
        for fact in near:
            self.need(fact.tex)
        near = list(dict.fromkeys([*near, *self.conditions(within=True)])) if conditions else []
        late = {x for fact in self.defined.values() for x in fact.arguments}
        late |= {use.name for use in self.uses if use.role in ("varied", "index")}
        called = {name for name, fact in self.defined.items() if fact.arguments}

        def turn(fact: Fact) -> int:
            """An argument must still be free when its function is defined."""
            return -1 if called & {*fact.arguments} else int(fact.subjects[0] in late - called)

        definitions = sorted(self.defined.values(), key=turn)
        statements: list[Line] = [*self.declarations(late)]
        statements += [Line(*fact.statement, fact) for fact in (*definitions, *near, *equations)]
        return replace(self.result, statements=statements)

    def conditions(self, *, within: bool) -> list[Fact]:
        """Return the conditions ``within`` the names so far, or else some that bring in more.

        Those are each name's latest in this section, and its first, unless many models share it.
        """
        facts, names, found = self.facts, self.result.names, set[Fact]()
        for name in names:
            live = [f for f in facts.conditions.get(name, {}).values() if facts.holds(f)]
            if within:
                found.update(f for f in live if facts.names.of(f.tex) <= names)
            else:
                standing = live[:4] if len(live) <= 8 else []
                found.update(standing, (f for f in live[-8:] if facts.said[f] == facts.section))
        return sorted(found, key=lambda fact: (fact.place, fact.tex))[-_MOST:]

    def declarations(self, late: set[Name]) -> Iterator[Line]:
        whole = {use.name for use in self.uses if use.role in ("index", "counted")}
        bare = {use.name for use in self.uses if not use.arguments and not use.primes}
        kinds: dict[str, list[str]] = {"real": [], "integer": [], "function": [], "sequence": []}
        names = (self.result.names | late) - self.facts.names.constants
        indices = {use.name.base for use in self.uses if use.role == "index"}
        families = {
            Name(x.base, (), x.above) for x in names - self.defined.keys() if {*x.below} & indices
        }
        families |= {name for name, kind in self.facts.declared.items() if kind == "sequence"}
        for name in sorted(names - (self.defined.keys() - late), key=spelling):
            family = Name(name.base, (), name.above)
            kind = "function" if name in self.facts.names.functions - bare else "real"
            kind = self.facts.declared.get(name) or (
                "integer" if name in whole and name not in self.defined else kind
            )
            name, kind = (family, "sequence") if name.below and family in families else (name, kind)
            kinds[kind] += [spelling(name)] * (spelling(name) not in kinds[kind])
        yield from (Line(kind, ", ".join(each)) for kind, each in kinds.items() if each)
