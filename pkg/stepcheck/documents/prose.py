"""What the inline formulas of the prose say: conditions, definitions and laws."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from stepcheck.documents import cues
from stepcheck.documents.displays import EQUAL, UNEQUAL, Chain, Link, chains_of
from stepcheck.documents.facts import Fact, Facts
from stepcheck.documents.names import spelling
from stepcheck.documents.passages import Passage
from stepcheck.documents.tidying import tidied
from stepcheck.documents.trials import reading_of
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import TexError

#: The words between a random name and its parameters, and its law.
_LAWS = {
    r"uniform(?:ly)?(?: distribut\w+)? (?:on|over)(?: the interval)? \$": "U{}",
    r"exponential(?:ly)?(?: distribut\w+)? with (?:rate|parameter) \$": r"\text{{Exp}}({})",
    r"exponential(?:ly)?(?: distribut\w+)? with mean \$": r"\text{{Exp}}(\frac{{1}}{{{}}})",
    r"Poisson(?: distribut\w+)? with (?:mean|rate|parameter) \$": r"\text{{Poisson}}({})",
    r"normal(?:ly)?(?: distribut\w+)? with mean \$ and variance \$": "N({}, {})",
    r"normal(?:ly)?(?: distribut\w+)? with mean \$ and standard deviation \$": "N({}, ({})^2)",
}
_VALUE_OF = re.compile(
    r"\$ (?:be|for|denotes?|is) the value of \$ (?:at|when) \$((?: ,? ?(?:and )?\$)*)$"
)
_DENSITY = re.compile(
    r"(distribution( function)?|c\.?d\.?f\.?) \$ ,? ?(and|with) "
    r"(\w+ ){0,2}(density( function)?|p\.?d\.?f\.?)$",
    re.I,
)
_NUMBER = re.compile(r"[-\s0-9./{},]*(?:\\frac)?[-\s0-9./{},]+|[(\[][-\s0-9.,/]+(?:\\infty)?[)\]]")


def is_readable(facts: Facts, claim: str) -> bool:
    try:
        reading_of(facts, claim)
    except TexError:
        return False
    return True


def definition_of(facts: Facts, link: Link, passage: Passage) -> Fact | None:
    """Return the definition that an equation would be, if its left side is a name or a call."""
    names, right = facts.names, link.right
    use = names.lone(link.left)
    if (
        not use
        or link.sign not in EQUAL
        or use.name in names.of(right)
        or use.name in names.constants
    ):
        return None
    arguments = list(use.arguments)
    if len(arguments) == 1 and names.of(arguments[0]) and not names.is_simple(arguments[0]):
        right, inside = right.replace(f"({arguments[0]})", r"\xi "), names.of(arguments[0])
        arguments = [] if names.of(right) & inside or r"\xi" in link.right else [r"\xi"]  # p(x + y)
    own = [names.lone(each, called=False) for each in arguments]
    variables = tuple(each.name for each in own if each)
    if len({*variables}) != len(use.arguments):
        return None
    if any(
        x.above
        or x.primes
        or (facts.definition(x) and facts.definition(use.name))
        and x not in getattr(facts.definition(use.name), "arguments", ())
        for x in variables
    ):
        return None  # a value at a point, such as C(q^*)
    return Fact("define", right, passage.place(link.offset), (use.name,), variables)


def is_bound(facts: Facts, link: Link) -> bool:
    """Say whether an inequality only compares names and numbers."""
    simple = (
        facts.names.is_simple(side) or _NUMBER.fullmatch(side) for side in (link.left, link.right)
    )
    return link.sign in UNEQUAL and (
        all(simple) or (link.sign == r"\in" and facts.names.is_simple(link.left))
    )


class Prose:
    """Adds to the facts what the inline formulas say."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        #: The inline formulas of the sentence so far.
        self.sentence: list[Passage] = []

    def read(self, passage: Passage) -> None:
        self.sentence = [
            *(p for p in self.sentence[-9:] if p.sentence == passage.sentence),
            passage,
        ]
        if self.law(passage) or self.value(passage):
            return
        self.density(passage)
        for chain in chains_of(passage.tex):
            for link in chain.links:
                self.link(link, chain, passage)

    def law(self, passage: Passage) -> bool:
        name, sign, law = passage.tex.partition(r"\sim")
        for words, form in {} if sign else _LAWS.items():
            if found := re.search(rf"\$ [^$]{{0,40}}{words}$", passage.lead + " $", re.I):
                name, *values = (p.tex for p in self.sentence[-found[0].count("$") :])
                law = form.format(*values) if len(values) == found[0].count("$") - 1 else ""
        use = self.facts.names.lone(tidied(name), called=False)
        if use and law:
            self.facts.add(
                Fact("random", rf"{name} \sim {tidied(law)}", passage.place(), (use.name,))
            )
        return bool(use and law)

    def value(self, passage: Passage) -> bool:
        """Read "let x^* be the value of x at a = 1 and b = 2"."""
        found = _VALUE_OF.search(passage.lead + " $")
        if not found or found[0].count("$") > len(self.sentence):
            return False
        name, formula, *points = (tidied(p.tex) for p in self.sentence[-found[0].count("$") :])
        pairs = [
            f"{side} = {chain.sides[-1]}"
            for p in points
            for chain in chains_of(p)
            for side in chain.sides[:-1]
        ]
        link = Link(name, "=", rf"\left. {formula} \right|_{{{', '.join(pairs)}}}")
        if fact := definition_of(self.facts, link, passage):
            self.facts.add(fact)
        return True

    def density(self, passage: Passage) -> None:
        """Read "distribution F and density f"."""
        if _DENSITY.search(passage.lead) and self.sentence[1:]:
            pair = [next(iter(self.facts.names.uses(p.tex)), None) for p in self.sentence[-2:]]
            if pair[0] and pair[1]:
                self.facts.names.functions |= {pair[0].name, pair[1].name}
                slope, x = rf"{spelling(pair[0].name)}'(\xi)", Name(r"\xi")
                self.facts.add(Fact("define", slope, passage.place(), (pair[1].name,), (x,)))

    def link(self, link: Link, chain: Chain, passage: Passage) -> None:
        facts, lead = self.facts, passage.lead
        clause = re.split(r"[;:]|, (?:and|but|so)\b", lead)[-1]
        near = " ".join(re.split(r"\b(?:where|with)\b", clause)[-1].split()[-8:])
        local = bool(cues.SUPPOSES.search(near) or near.endswith(" at")) or chain.qualifies
        if link.sign in EQUAL:
            self.equation(link, passage, local=local)
        elif link.sign in UNEQUAL and (
            local or cues.RESTRICTS.search(lead) or is_bound(facts, link)
        ):
            argued = cues.ARGUES.search(" ".join(clause.split()[-4:]))
            local = local and not re.match(r"\W*(denotes?|is|be)\b", passage.after)
            if not argued and is_readable(facts, link.tex):
                paragraph = passage.paragraph if local else None
                facts.add(Fact("given", link.tex, passage.place(), paragraph=paragraph))

    def equation(self, link: Link, passage: Passage, *, local: bool) -> None:
        facts, names, lead = self.facts, self.facts.names, passage.lead
        if fact := definition_of(facts, link, passage):
            special = not names.of(link.right) or names.lone(link.right, called=False)
            brief = (local or special) and (link.sign == "=" or not names.of(link.right))
            name, explicit = fact.subjects[0], link.sign != "=" or cues.DEFINES.search(lead)
            wanted = name not in facts.reached(fact.tex) and (
                explicit or brief or not facts.definition(name)
            )
            if wanted and is_readable(facts, f"0 = {fact.tex}"):
                facts.add(replace(fact, paragraph=passage.paragraph if brief else None))
                facts.doubted |= {name} if brief else set()
            elif wanted or not self.follows(link):
                facts.doubted.add(name)
        elif not self.follows(link):
            assumed = cues.ASSUMES.search(lead) or re.search(r"\b(where|with) ?$", lead)
            fresh = names.of(link.tex) - facts.seen
            if assumed and not local and is_readable(facts, link.tex):
                if facts.assume(Fact("equation", link.tex, passage.place()), fresh, set()).subjects:
                    return
            facts.doubted |= names.of(link.tex)

    def follows(self, link: Link) -> bool:
        """Say whether an inline equation seems only to repeat what is known."""
        try:
            found = reading_of(self.facts, link.tex).surveyed(1)
        except TexError:
            return False
        return found.tried == found.held > 0


def in_reading_order(passages: Sequence[Passage]) -> Iterator[Passage]:
    """Yield the passages, but a clause such as "where x > 0" before the display that it follows."""
    early: set[int] = set()
    for at, passage in enumerate(passages):
        for later in (
            range(at + 1, min(at + 20, len(passages))) if passage.kind == "display" else ()
        ):
            clause = passages[later]
            if clause.kind != "inline" or not re.match(
                r"# \W*(where|with|for|provided|if|when)\b", clause.lead
            ):
                break
            early.add(later)
            yield clause
        if at not in early:
            yield passage
