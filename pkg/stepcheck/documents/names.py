"""What a document's names are, from how it uses them: labels or powers, functions or factors."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from stepcheck.documents.displays import EQUAL, Link
from stepcheck.tex.grammar import FUNCTIONS
from stepcheck.tex.names import Name, is_letter, starts_name, take_name
from stepcheck.tex.pieces import Piece, TexError, group, pieces

_NO_NAMES = {*FUNCTIONS, *"d ln if otherwise else and or for when Var Pr".split()}
_NO_NAMES |= {rf"\mathbb{{{letter}}}" for letter in "ZRNEP"}
E, PI = Name("e"), Name(r"\pi")


def spelling(name: Name) -> str:
    """Return TeX for a name."""

    def script(mark: str, parts: tuple[str, ...]) -> str:
        text = "".join(part + " " * (part[0] == "\\") for part in parts).strip()
        return "" if not parts else mark + (text if len(text) == 1 else f"{{{text}}}")

    base = rf"\mathrm{{{name.base}}}" if name.base.isalpha() and name.base[1:] else name.base
    return base + script("_", name.below) + script("^", name.above) + "'" * name.primes


@dataclass(frozen=True)
class Use:
    """One occurrence of a name."""

    name: Name
    #: The TeX of each part of the round bracket that follows it, if one does.
    arguments: tuple[str, ...] = ()
    #: The scripts that are no part of it: its primes, and the pieces of its exponent.
    primes: int = 0
    raised: tuple[str, ...] = ()
    #: "varied" under a d, "index" in a sum's lower end, "counted" in its upper end or before a !.
    role: str = ""
    #: Whether it is all that there is, with its arguments or not.
    whole: bool = False

    @property
    def is_lettered(self) -> bool:
        """Whether what is raised on it could be a label."""
        numbered = self.raised[::2] == ("(", ")") and len(self.raised) == 3
        return bool(self.raised) and (numbered or all(map(is_letter, self.raised)))


class Names:
    """Knows which of a document's names carry labels, and which are functions."""

    def __init__(self, links: Iterable[Link]) -> None:
        links = list(links)
        self.known: dict[Name, None] = {}
        self.uses = cache(self._uses)
        sides = [side for link in links for side in (link.left, link.right)]
        found = [use for side in sides for use in self.uses(side)]
        subjects = [use for link in links for use in self.uses(link.left)[:1] if use.whole]
        equated = [u for link in links if link.sign in EQUAL for u in self.uses(link.left)[:1]]
        simple = (
            u
            for u in found
            if u.arguments and (u.primes or u.arguments[1:] or self.is_simple(u.arguments[0]))
        )
        called = [*simple, *(u for u in equated if u.whole and u.arguments)]
        labels = self._labels(found, [*subjects, *called])
        self.functions = {labels.get((use.name, use.raised), use.name) for use in called}
        numbers = {use.name for use in found if not use.arguments and not use.primes}
        primed = (
            replace(use.name, primes=use.primes)
            for use in found
            if use.primes
            and (use.name not in self.functions or (not use.arguments and use.name in numbers))
        )
        self.known = dict.fromkeys([*labels.values(), *primed])
        self.uses.cache_clear()
        #: The letters e and π, unless the document has them as variables.
        self.constants = {E} - {use.name for use in found if not use.raised}
        variables = self.functions | {use.name for use in subjects if not use.raised}
        if PI not in variables and not any(re.search(r"\\partial *\\pi", side) for side in sides):
            self.constants.add(PI)

    def _labels(
        self, found: list[Use], subjects: list[Use]
    ) -> dict[tuple[Name, tuple[str, ...]], Name]:
        """Return the names whose raised letters are labels."""
        marked = [use for use in found if use.is_lettered]
        alone = {use.name for use in found if not use.is_lettered and use.role != "exponent"}
        counts = {use.name for use in found if use.role in ("index", "counted")}
        named = {(use.name, use.raised) for use in subjects}
        labels = {}
        for use in marked:
            letters = {Name(letter) for letter in use.raised if is_letter(letter)}
            if use.name == E or letters & counts or any(x.base[0] == "\\" for x in letters):
                continue
            own = use.name not in alone or (use.name, use.raised) in named
            if not letters or not letters <= alone or (own and use.raised not in (("t",), ("n",))):
                labels[use.name, use.raised] = replace(use.name, above=use.name.above + use.raised)
        return labels

    def declare(self, kinds: dict[Name, str]) -> None:
        """Take the author's word for what some names are."""
        self.known |= {
            name: None
            for name in kinds
            if name.above or name.primes or name.base.isalpha() and name.base[1:]
        }
        self.functions = (self.functions - kinds.keys()) | {
            x for x in kinds if kinds[x] == "function"
        }
        self.constants -= kinds.keys()
        self.uses.cache_clear()

    def is_simple(self, tex: str) -> bool:
        """Say whether a formula is one name or one number, which no factor would be in brackets."""
        return bool(re.fullmatch(r"[0-9.]+", tex) or self.lone(tex, called=False))

    def lone(self, tex: str, *, called: bool = True) -> Use | None:
        """Return the name that a formula consists of. If ``called``, it may have arguments."""
        use = next(iter(self.uses(tex)), None)
        if not use or not use.whole or use.raised or use.primes or (use.arguments and not called):
            return None
        return use

    def of(self, tex: str) -> set[Name]:
        """Return the names in a formula."""
        return {use.name for use in self.uses(tex)} - self.constants

    def _uses(self, tex: str) -> list[Use]:
        found: list[Use] = []
        with suppress(TexError, IndexError):
            found += self._walk(pieces(tex), tex, "")
        return found

    def _walk(self, found: list[Piece], tex: str, role: str) -> Iterator[Use]:
        at, following, integrals = 0, "", 0
        while at < len(found):
            text, start = found[at].text, at
            if text in (r"\sum", r"\prod", "|") and found[at + 1 :] and found[at + 1].text in "_^":
                at += 1
                while at < len(found) and found[at].text in "_^":
                    below = found[at].text == "_"
                    inside, at = group(found, at + 1, tex)
                    for count, use in enumerate(self._walk(inside, tex, role)):
                        point = re.search(
                            rf"(^|,)[\s\\,]*{re.escape(use.name.base)}[^,=]*=",
                            tex[inside[0].start : inside[-1].end],
                        )
                        own = (
                            ("varied" if point else role)
                            if text == "|"
                            else "index"
                            if below and not count
                            else "counted"
                        )
                        yield replace(use, role=own, whole=False)
                continue
            integrals += text == r"\int"
            if not starts_name(text):
                following, at = "varied" * (text == r"\partial" and _is_below(found, at)), at + 1
                continue
            try:
                name, scripts, at = take_name(found, at, tex, self.known)
            except TexError:
                if text != r"\text":
                    raise
                at = group(found, at + 1, tex)[1]
                continue
            closes = (
                integrals
                and name == Name("d")
                and not scripts
                and found[at:]
                and starts_name(found[at].text)
            )
            if closes or (name.base in _NO_NAMES and (text != "d")):
                integrals -= bool(closes)
                following = "varied" * bool(
                    closes or (name.base == "d" and _is_below(found, start))
                )
                continue
            raised = [piece for piece in scripts if piece.text != "'"][2:-1]
            arguments, end = _arguments(found, at, tex)
            own = following or ("counted" if found[at:] and found[at].text == "!" else role)
            primes, whole = sum(p.text == "'" for p in scripts), not start and end == len(found)
            yield Use(
                name, arguments, primes, tuple(p.text for p in raised), own, whole and not role
            )
            lettered = all(is_letter(piece.text) for piece in raised)
            for use in self._walk(raised, tex, "exponent" if lettered else role):
                yield replace(use, whole=False)
            following = ""


def _is_below(found: list[Piece], at: int) -> bool:
    """Say whether a d stands in a denominator."""
    depth = 0
    for index in range(at - 1, 0, -1):
        depth += (found[index].text == "}") - (found[index].text == "{")
        if depth < 0:
            return found[index - 1].text == "}"
    return False


def _arguments(found: list[Piece], at: int, tex: str) -> tuple[tuple[str, ...], int]:
    """Return the parts of the round bracket at ``at``, and the index after it."""
    if at >= len(found) or found[at].text != "(":
        return (), at
    depth, cuts = 0, [at]
    for end in range(at, len(found)):
        depth += (found[end].text in "({[") - (found[end].text in ")}]")
        cuts += [end] * (not depth or (depth == 1 and found[end].text in ",;"))
        if not depth:
            runs = (found[a + 1 : b] for a, b in zip(cuts, cuts[1:], strict=False))
            return tuple(tex[run[0].start : run[-1].end] for run in runs if run), end + 1
    return (), at
