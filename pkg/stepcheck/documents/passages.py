"""A document's formulas in order, each with the prose that leads up to it."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal

from pylatexenc import latexwalker

from stepcheck.documents.macros import Place, Token, spaced

Kind = Literal["display", "inline", "steer"]
_ENVIRONMENTS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath"
_OPENING = re.compile(
    rf"\x01(?P<steer>[^\x02]*)\x02|\\begin\s*\{{(?P<name>(?:{_ENVIRONMENTS})\*?)\}}"
    r"|(?P<sign>\$\$|\\\[)|\\[\\$]|\$(?:\\.|[^$\\\x01])+?\$(?!\$(?!\S))"
    r"|\\(?P<heading>chapter|section|subsection)\b\*?(?:\{[^{}]*\})?",
    re.S,
)
_ASIDES = ("footnote", "sidenote", "marginpar", "cite", "citep", "citet", "label", "caption")
_FULL_STOP = re.compile(
    r"(?<!\bi\.e)(?<!\be\.g)(?<!\b[eE]q)(?<!\bcf)(?<!\bs\.t)(?<!\bw\.r\.t)[.?!](?:\s|$)|\n\s*[-*] "
)


@dataclass(frozen=True)
class Passage:
    """A formula, or a comment that steers the checker."""

    kind: Kind
    tex: str
    #: The place of each of its characters at which a new line starts.
    places: tuple[tuple[int, Place], ...]
    #: Its sentence so far, with $ for each inline formula, # for a display and @ for a reference.
    lead: str
    paragraph: int
    section: int
    #: How many displays and full stops come before it.
    sentence: int
    #: The prose up to the next formula.
    after: str = ""

    def place(self, offset: int = 0) -> Place:
        return self.places[max(bisect_right(self.places, offset, key=lambda p: p[0]) - 1, 0)][1]


class Passages:
    """Finds the displays first, so that a fault in one paragraph can't swallow the next."""

    def __init__(self, tokens: list[Token]) -> None:
        texts = list(spaced(tokens))
        self.text, self.tokens = "".join(texts), tokens
        self.starts = [0, *accumulate(map(len, texts))]
        self.found: list[Passage] = []
        self.lead = self.last = ""
        self.paragraph = self.section = self.sentence = 0
        at = prose = 0
        while match := _OPENING.search(self.text, at):
            at = match.end()
            if not match.lastgroup:
                at = match.start() + 1 if "\n\n" in match[0] else at
                continue
            self.prose(prose, match.start())
            if match["heading"]:
                self.section += 1
                self.paragraph, self.sentence = self.paragraph + 1, self.sentence + 1
                self.lead = self.last = ""
            elif match["steer"] is not None:
                self.add("steer", match.start() + 1, match.end() - 1)
            else:
                at = self.display(match)
            prose = at
        self.prose(prose, len(self.text))

    def display(self, opening: re.Match[str]) -> int:
        """Add the display that starts here, and return where it ends."""
        name, start = opening["name"], opening.end()
        closing = (
            rf"\\end\s*\{{{re.escape(name)}\}}"
            if name
            else r"\$\$"
            if opening[0] == "$$"
            else r"(?<!\\)\\\]"
        )
        found = re.compile(closing).search(self.text, start, start + 20_000)
        end = found.start() if found else (self.text + "\n\n").index("\n\n", start)
        for steer in re.finditer("\x01([^\x02]*)\x02", self.text[start:end]):
            self.add("steer", start + steer.start(1), start + steer.end(1))
        self.add("display", start, end)
        closed = re.search(
            r"\.(?:\s|\\\w+(?:\{[^{}]*\})?|\\\\)*$", self.text[max(start, end - 200) : end]
        )
        self.lead, self.last = "" if closed else "# ", ""
        self.sentence += bool(closed)
        return found.end() if found else end

    def add(self, kind: Kind, start: int, end: int) -> None:
        first, last = (bisect_right(self.starts, at) - 1 for at in (start, end))
        places: dict[Place, int] = {}
        for index in range(min(first, len(self.tokens) - 1), min(last + 1, len(self.tokens))):
            places.setdefault(self.tokens[index].place, self.starts[index] - start)
        tex = re.sub("\x01[^\x02]*\x02", lambda steer: " " * len(steer[0]), self.text[start:end])
        lead = self.lead if self.lead.strip() or kind != "display" else self.last
        where = tuple((offset, place) for place, offset in places.items())
        numbers = self.paragraph, self.section, self.sentence
        self.found.append(Passage(kind, tex, where, " ".join(lead.split()), *numbers))

    def prose(self, start: int, end: int) -> None:
        """Read the paragraphs between two displays. One that leads into a display runs on."""
        for match in re.finditer(
            r"(?s)(\s*)(\S.*?)(?=\n[ \t]*\n|\Z)", self.text[start:end].rstrip()
        ):
            goes_on = self.lead == "# " and match[2][0].islower()
            if match[1].count("\n") > 1 and not goes_on:
                self.paragraph += 1
                self.words(". ")
            for text, at in _parts(match[2]):
                if at is None:
                    self.words(text)
                else:
                    at += start + match.start(2)
                    self.add("inline", at, at + len(text))
                    self.lead += " $ "

    def words(self, text: str) -> None:
        if self.found and len(self.found[-1].after) < 40:
            self.found[-1] = replace(self.found[-1], after=self.found[-1].after + text[:40])
        *ended, rest = _FULL_STOP.split(text)
        if ended:
            self.last = " ".join([self.lead, ended[0]]) if len(ended) == 1 else ended[-1]
            self.lead, self.sentence = "", self.sentence + len(ended)
        self.lead = (self.lead + rest)[-600:]


def _parts(paragraph: str) -> Iterator[tuple[str, int | None]]:
    """Yield a paragraph's words, and its inline formulas with their positions."""
    try:
        waiting = latexwalker.LatexWalker(paragraph, tolerant_parsing=True).get_latex_nodes()[0][
            ::-1
        ]
    except (latexwalker.LatexWalkerError, RecursionError):
        return
    while waiting:
        node = waiting.pop()
        if isinstance(node, latexwalker.LatexMathNode):
            opening, closing = map(len, node.delimiters)
            yield paragraph[node.pos + opening : node.pos + node.len - closing], node.pos + opening
        elif isinstance(node, latexwalker.LatexCharsNode):
            yield node.chars, None
        elif isinstance(node, latexwalker.LatexMacroNode):
            name = node.macroname
            yield " @ " if name.endswith("ref") else ". " if name in ("item", "\\") else " ", None
            if name in _ASIDES or name.endswith("ref"):
                if waiting and isinstance(waiting[-1], latexwalker.LatexGroupNode):
                    waiting.pop()
            elif node.nodeargd:
                waiting += node.nodeargd.argnlist[::-1]
        elif node is not None:
            yield " ", None
            waiting += getattr(node, "nodelist", [])[::-1]
