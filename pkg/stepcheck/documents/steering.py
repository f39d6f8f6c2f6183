"""An author's comments to the checker, such as ``% check: given x > 0``."""

from collections.abc import Iterator
from dataclasses import replace

from stepcheck.derivation.declarations import KINDS
from stepcheck.documents.displays import chains_of
from stepcheck.documents.facts import Fact
from stepcheck.documents.passages import Passage
from stepcheck.documents.prose import Prose, definition_of
from stepcheck.documents.trials import reading_of
from stepcheck.tex.names import name_of
from stepcheck.tex.pieces import TexError

_FORMS = f"a comment may say skip, given, define name = formula, random, {', '.join(KINDS)}"


class Steering:
    def __init__(self, prose: Prose) -> None:
        self.prose, self.facts = prose, prose.facts
        #: Whether the next display is to be skipped.
        self.skip = False

    def follow(self, passage: Passage) -> Iterator[str]:
        """Do what a comment says, or yield why that can't be done."""
        keyword, _, tex = passage.tex.strip().partition(" ")
        try:
            if not self._followed(keyword, replace(passage, tex=tex.strip())):
                yield _FORMS
        except TexError as error:
            yield f"this comment can't be read: {error.reason}"

    def _followed(self, keyword: str, passage: Passage) -> bool:
        facts, tex = self.facts, passage.tex
        if keyword == "skip":
            self.skip = True
        elif keyword in KINDS:
            declared = {name_of(each.strip()): keyword for each in tex.split(",")}
            facts.declared |= declared
            facts.names.declare(declared)
        elif keyword == "given":
            reading_of(facts, tex)
            facts.add(Fact("given", tex, passage.place()))
        elif keyword == "define":
            links = [link for chain in chains_of(tex) for link in chain.links]
            if len(links) != 1 or not (fact := definition_of(facts, links[0], passage)):
                return False
            reading_of(facts, f"0 = {fact.tex}")
            facts.add(fact)
            facts.doubted -= {*fact.subjects}
        else:
            return keyword == "random" and self.prose.law(passage)
        return True
