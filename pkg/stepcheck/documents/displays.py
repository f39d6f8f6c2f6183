"""Cutting a formula into its chains of relations, and those into links."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from stepcheck.documents.tidying import TOKEN, tidied, without_layout

DEFINING = (":=", r"\equiv", r"\coloneqq", r"\triangleq", r"\doteq", "≡", "≔")
EQUAL = ("=", "=:", r"\eqqcolon", *DEFINING)
UNEQUAL = (
    *r"< > <= >= \le \leq \leqslant \ge \geq \geqslant \ne \neq \lt \gt ≤ ≥ ≠ \in ∈".split(),
)
_OTHER = r"""\approx \simeq \sim \propto \to \rightarrow \ll \gg \subset \subseteq \notin \cong ≈
    \mapsto""".split()
_ARROWS = r"""\Rightarrow \Longrightarrow \implies \Leftrightarrow \Longleftrightarrow \iff
    \therefore ⇒ ⇔""".split()
_OPEN = ("{", "(", "[", r"\{", r"\lfloor", r"\lceil", r"\langle")
_CLOSE = ("}", ")", "]", r"\}", r"\rfloor", r"\rceil", r"\rangle")
_OPERATORS = ("+", "-", r"\cdot", r"\times", "/")
_QUALIFIES = re.compile(r"\b(for|if|when|whenever|where|with|provided|given|at|subject|s\.t)\b")
_WORDS = re.compile(r"\s*\{((?:[^{}]|\{[^{}]*\})*)\}")


@dataclass(frozen=True)
class Link:
    """One relation. Its offset is that of its sign, in the display."""

    left: str
    sign: str
    right: str
    offset: int = 0

    @property
    def tex(self) -> str:
        return f"{self.left} {'=' if self.sign in EQUAL else self.sign} {self.right}"


@dataclass
class Chain:
    """Sides with signs between them, as they are being gathered."""

    #: What stands before it: "", "row", "comma", "arrow", "iff", or words.
    after: str = ""
    sides: list[str] = field(default_factory=lambda: [""])
    signs: list[tuple[str, int]] = field(default_factory=list)
    #: Whether it only says where the others hold, as "for x > 0" does.
    qualifies: bool = False

    @property
    def links(self) -> list[Link]:
        sides = [tidied(side) for side in self.sides]
        return [Link(sides[i], sign, sides[i + 1], at) for i, (sign, at) in enumerate(self.signs)]

    @property
    def is_open(self) -> bool:
        """Whether it ends in a sign or an operator."""
        return not self.sides[-1].strip() or self.sides[-1].rstrip().endswith(_OPERATORS)


def chains_of(formula: str) -> list[Chain]:
    """Return a formula's chains. A row that starts with a sign or an operator goes on with one."""
    chains: list[Chain] = []
    for part in _parts(without_layout(formula)):
        last, first = chains[-1] if chains else None, part.sides[0].strip()
        operator = first.startswith(_OPERATORS) and not (
            first[0] == "-" and part.signs and last and last.signs and part.after != "row&"
        )
        broken = part.after.startswith(("row", "quad"))
        if last and (not first or ((operator or last.is_open) and broken)):
            last.sides[-1] += " " + part.sides[0]
            last.sides += part.sides[1:]
            last.signs += part.signs
        elif (
            last
            and broken
            and not part.signs
            and last.signs
            and first.startswith(("(", r"\left", r"\frac"))
            and part.after != "row"
        ):
            last.sides[-1] += r" \\ " + first  # a factor, or something else
        else:
            qualifies = bool(last) and bool(_QUALIFIES.search(part.after))
            part.qualifies = qualifies or bool(last and last.qualifies and "row" not in part.after)
            chains.append(part)
    return list(_spread(chains))


def _spread(chains: list[Chain]) -> Iterator[Chain]:
    """Write "a, b > 0" as two chains."""
    for at, chain in enumerate(chains):
        later = chains[at + 1 : at + 12]
        end = next((i for i, each in enumerate(later) if each.signs or each.after != "comma"), None)
        if not chain.signs and end is not None and later[end].after == "comma":
            if len(later[end].signs) == 1 and later[end].signs[0][0] in UNEQUAL:
                chain.sides, chain.signs = [chain.sides[0], later[end].sides[1]], later[end].signs
        yield chain


def _parts(formula: str) -> Iterator[Chain]:
    """Cut at every comma, row, wide space, arrow and phrase that stands outside all brackets."""
    part, depth, at, tabs, remark = Chain(), 0, 0, 0, False
    while match := TOKEN.match(formula, at):
        text, at, cut = match[0], match.end(), ""
        previous = part.sides[-1].rstrip()[-6:]
        depth += text in _OPEN or text.startswith(r"\begin")
        depth -= text in _CLOSE or text.startswith(r"\end")
        words = text in (r"\text", r"\mbox", r"\textrm") and _WORDS.match(formula, at)
        if depth > 0 or text in _CLOSE or previous.endswith(("_", "^")):
            part.sides[-1] += "" if remark else text
        elif text == "\\\\":
            cut, tabs, remark = "row", 0, False
        elif remark:
            continue
        elif text == "&":
            tabs += 1
            following = TOKEN.match(formula[at:].lstrip())
            signed = following and following[0] in (*EQUAL, *UNEQUAL, *_OTHER)
            remark = bool(following and following[0] == "&" and part.signs and not part.is_open)
            part.after += "&" * (part.after == "row" and not part.sides[0].strip())
            cut = "comma" if not tabs % 2 and part.signs and not part.is_open and not signed else ""
        elif text in (",", ";") and not re.fullmatch(r"[0-9],[0-9]{3}", formula[at - 2 : at + 3]):
            cut = "comma"
        elif text in (r"\quad", r"\qquad"):
            cut = "quad"
        elif text in _ARROWS:
            cut = "iff" if "ff" in text or "eftr" in text or text == "⇔" else "arrow"
        elif text in (r"\forall", r"\land", r"\wedge"):
            cut = "for all" if text == r"\forall" else "comma"
        elif words and (
            " " in words[1]
            or words[1].strip(" .,") in ("", "and", "or", "for", "if", "where", "so", "with")
            or words[1][0] == "("
        ):
            cut, at = f"words {words[1].strip().lower()}", words.end()
        elif text in (*EQUAL, *UNEQUAL, *_OTHER):
            part.sides.append("")
            part.signs.append((text, match.start()))
        else:
            part.sides[-1] += text
        if cut and (part.signs or tidied(part.sides[0])):
            yield part
            part = Chain(cut)
        elif cut and (
            cut not in ("quad", "comma", "row")
            or (cut == "row" and part.after in ("comma", "quad"))
        ):
            part.after = cut if cut != "row" or part.after == "quad" else "comma, row"
    if part.signs or tidied(part.sides[0]):
        yield part
