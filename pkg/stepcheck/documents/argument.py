"""Following a display: each of its relations is a definition, an assumption or a step."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from stepcheck.documents.displays import EQUAL, UNEQUAL, Chain, Link, chains_of
from stepcheck.documents.facts import OPERATORS, Fact
from stepcheck.documents.findings import Finding
from stepcheck.documents.passages import Passage
from stepcheck.documents.prose import Prose, definition_of, is_bound, is_readable
from stepcheck.documents.roles import Roles, Setting
from stepcheck.documents.trials import reading_of
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import LONGEST

#: A definition with one of these is worth replacing by a closed form.
_UNFINISHED = re.compile(rf"{OPERATORS.pattern}|E\b|\\m[ai][xn]")
_ARROWS = {"iff": r"\iff", "arrow": r"\implies"}


class Argument(Roles):
    """Takes displays in order, and adds what they establish to the facts."""

    def __init__(self, prose: Prose, seconds: float, is_complex: bool) -> None:
        super().__init__(prose.facts, seconds, is_complex)
        self.prose = prose

    def display(self, passage: Passage, skip: str = "") -> list[Finding]:
        """Return the findings on a display. With a reason to ``skip`` it, they are all unread."""
        self.referee.stuck = 0
        too_long = len(passage.tex) > LONGEST
        chains = [] if too_long else [chain for chain in chains_of(passage.tex) if chain.signs]
        if not chains:
            place = passage.place(len(passage.tex) - len(passage.tex.lstrip()))
            reason = "It is too long." if too_long else "It states no relation."
            return [
                Finding(place, " ".join(passage.tex.split())[:LONGEST], "unread", notes=[reason])
            ]
        links = [link for chain in chains for link in chain.links]
        if skip:
            return [self.unread(link, passage, skip) for link in links]
        if not links[1:] and self.prose.law(replace(passage, tex=links[0].tex, lead="")):
            return [Finding(passage.place(links[0].offset), links[0].tex, "assumption")]
        asides = [chain for chain in chains[1:] if self.is_aside(chain, links[0])]
        main = [chain for chain in chains if chain not in asides]
        found = {id(chain): list(self.aside(chain, passage)) for chain in asides}
        if links[0].sign in UNEQUAL and any(chain.after in _ARROWS for chain in main[1:]):
            found[id(main[0])] = list(self.implications(main, passage))
            main = []
        proved = False
        for chain in main:
            found[id(chain)] = self.chain(chain, passage, proved)
            proved |= any(each.truth for each in found[id(chain)])
        return [each for chain in chains for each in found.get(id(chain), [])]

    def is_aside(self, chain: Chain, first: Link) -> bool:
        """Say whether a chain only says where the rest of its display holds."""
        bounds = all(is_bound(self.facts, link) for link in chain.links)
        return chain.qualifies or (
            bounds and chain.after in ("comma", "quad") and first.sign in EQUAL
        )

    def aside(self, chain: Chain, passage: Passage) -> Iterator[Finding]:
        """Take a clause such as "for x > 0" as said before the rest of its display."""
        standing = not chain.qualifies or re.search("where|with", chain.after)
        for link in chain.links:
            fact = definition_of(self.facts, link, passage)
            if fact and standing and not self.facts.definition(fact.subjects[0]):
                yield self.defined(fact, link, passage)
            elif link.sign in UNEQUAL and is_readable(self.facts, link.tex):
                fact = Fact("given", link.tex, passage.place(link.offset), section=passage.section)
                self.facts.add(fact if standing else replace(fact, paragraph=passage.paragraph))
                yield Finding(
                    fact.place, link.tex, "assumption", trial=reading_of(self.facts, link.tex)
                )
            else:
                yield self.unread(link, passage, "it only says where the rest holds")

    def implications(self, chains: list[Chain], passage: Passage) -> Iterator[Finding]:
        """Check inequalities that arrows join, as claims about each other."""
        for before, chain in pairwise(chains):
            left, right = (r" \land ".join(k.tex for k in each.links) for each in (before, chain))
            link = Link(left, _ARROWS.get(chain.after, r"\land"), right, chain.signs[0][1])
            finding = self.step(link, passage)
            if finding.trial and not finding.truth:
                self.referee.weigh(finding, link, passage.lead, asserted=False)
            yield finding

    def chain(self, chain: Chain, passage: Passage, proved: bool) -> list[Finding]:
        """Follow a chain. ``proved`` says that an earlier one of its display was."""
        links, results = chain.links, dict[int, Finding]()
        # In "0 < x = a/b", the name is defined first.
        names = {
            at: self.names.lone(link.left) for at, link in enumerate(links) if link.sign in EQUAL
        }
        early = [at for at, use in names.items() if use and self.is_new(use.name)][:1]
        for at in dict.fromkeys([*early * (links[0].sign in UNEQUAL), *range(len(links))]):
            inner = at > 0 and links[at - 1].sign in EQUAL
            first = links[0 if all(link.sign in EQUAL for link in links[:at]) else at].left
            finding = self.relation(links[at], Setting(passage, chain, first, inner, proved))
            if finding.truth is False and any(each.truth is False for each in results.values()):
                finding.truth, finding.notes = None, ["It may only undo the slip before it."]
            results[at] = finding
        found = [results[at] for at in range(len(links))]
        equal = [
            k.sign in EQUAL and f.role in ("step", "definition")
            for k, f in zip(links, found, strict=True)
        ]
        run = [*equal, False].index(False)
        self.learn(links[:run], found[:run], passage)
        return found

    def learn(self, links: list[Link], results: list[Finding], passage: Passage) -> None:
        """Take from a run of equalities the formula that it gives for each name in it."""
        facts = self.facts
        slip = next((at for at, each in enumerate(results) if each.truth is False), None)
        if slip:  # what came before it still stands
            self.learn(links[:slip], results[:slip], passage)
        for at, (link, result) in enumerate(zip(links, results, strict=True)):
            fact = definition_of(facts, replace(link, right=links[-1].right), passage)
            if not fact or not result.trial:
                continue
            name, old = fact.subjects[0], facts.definition(fact.subjects[0])
            failed = result.role == "step" and result.trial.decision.truth is False
            proved = all(each.truth for each in results[at:] if each.role == "step")
            closes = old and _UNFINISHED.search(old.tex) and not OPERATORS.search(fact.tex)
            if slip is not None or (
                failed and old and self.names.of(fact.tex) <= facts.reached(link.left)
            ):
                facts.slips[name] = fact
            elif name in facts.reached(fact.tex):
                if not old and result.truth:
                    facts.add(replace(fact, inverse=True))
            elif (
                not old
                or failed
                or (proved and closes and len(old.arguments) == len(fact.arguments))
            ):
                self.solved(fact, result, passage)
                facts.doubted |= {name} if failed else set()

    def solved(self, fact: Fact, result: Finding, passage: Passage) -> None:
        """Give a name the formula that a step found for it, while that step's facts hold."""
        name, used = fact.subjects[0], result.trial.facts if result.trial else []
        equations = [each for each in self.facts.equations if name in each.subjects]
        local = any(each.paragraph is not None and each.kind == "define" for each in used)
        fact = replace(fact, paragraph=passage.paragraph if local else None)
        self.facts.add(fact)
        if equations and name == Name(name.base) and not name.base.endswith("}"):
            self.facts.plainly_solved[name] = passage.section
        self.sections[name] = passage.section
        if result.truth and len(equations) == 1:
            result.notes += self.referee.second_order(
                equations[0], self.leads.get(equations[0], "")
            )
