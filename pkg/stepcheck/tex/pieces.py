"""TeX as a list of commands and characters, without what only affects its looks."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace

#: The longest formula, in characters, and the deepest nesting of brackets and braces.
LONGEST, DEEPEST = 5000, 30

GREEK = set(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi
    pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega ell Gamma Delta Theta
    Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()
)
_SAME = {
    "<=": r"\le \leq \leqslant \leqq ≤ ⩽ ≦",
    ">=": r"\ge \geq \geqslant \geqq ≥ ⩾ ≧",
    "!=": r"\ne \neq ≠",
    "<": r"\lt",
    ">": r"\gt",
    "=": r"\equiv \coloneqq \triangleq := ≡ ≔ ==",
    "-": "− – — ‐ ‑",
    "*": r"\ast ∗",
    "/": r"\div ÷ ∕ ⁄",
    "'": r"\prime ′ ’",
    "[": r"\lbrack",
    "]": r"\rbrack",
    "|": r"\vert",
    r"\{": r"\lbrace",
    r"\}": r"\rbrace",
    r"\cdot": r"\times · ⋅ × ∙ •",
    r"\frac": r"\dfrac \tfrac \cfrac \nicefrac",
    r"\binom": r"\dbinom \tbinom",
    r"\hat": r"\widehat",
    r"\bar": r"\overline",
    r"\tilde": r"\widetilde",
    r"\text": r"\mathrm \mathit \textrm \textit \textnormal \operatorname \mbox",
    r"\log": r"\ln",
    r"\infty": "∞",
    r"\partial": "∂",
    r"\sum": "∑",
    r"\prod": "∏",
    r"\int": "∫",
    r"\lfloor": "⌊",
    r"\rfloor": "⌋",
    r"\lceil": "⌈",
    r"\rceil": "⌉",
    "\\\\": r"\cr",
    r"\in": "∈",
    r"\to": r"\rightarrow → ->",
    r"\implies": r"\Rightarrow \Longrightarrow ⇒ ⟹ =>",
    r"\iff": r"\Leftrightarrow \Longleftrightarrow ⇔ ⟺ <=>",
    r"\land": r"\wedge ∧",
    r"\lor": r"\vee ∨",
    r"\forall": "∀",
    r"\exists": "∃",
    r"\sim": "∼",
    ":": r"\colon",
    r"\lambda": "λ",
    r"\mu": "µ",
    r"\ell": "ℓ",
    r"\epsilon": "ϵ",
    r"\phi": "ϕ",
}
_SPELLING = {other: usual for usual, others in _SAME.items() for other in others.split()}
_UNSEEN = set(
    r"\! \displaystyle \textstyle \limits \nolimits \nonumber \notag $ \[ \] \( \)".split()
)
_UNSEEN |= set(r"\$ \qed \qedhere \mathstrut \strut \middle \allowbreak \hfill \protect".split())
#: Characters that stand for several pieces.
_SEVERAL = {"″": "' '", r"\Pr": r"\text { P r }"}
_SEVERAL |= {
    letter: rf"\mathbb {{ {unicodedata.normalize('NFKC', letter)} }}" for letter in "ℝℤℕ𝔼ℙ"
}
_SEVERAL |= {
    part: r"\frac {{ {} }} {{ {} }}".format(*unicodedata.normalize("NFKC", part).split("⁄"))
    for part in "½⅓⅔¼¾⅕⅙⅛"
}
_SPACES = {*r"\, \; \: \> ~ \thinspace \enspace \medspace \thickspace".split(), "\\ ", "\\\n"}
_SIZE = re.compile(r"\\(left|right|[bB]igg?[lrm]?)")
_PIECE = re.compile(
    r"""(?P<unseen> \\(?:label|tag\*?|[hv]space\*?|[hv]?phantom|color|textcolor)\s*\{[^{}]*\}
        | \\(?:begin|end)\s*\{(?:align|aligned|equation|gather|gathered|split|multline|eqnarray
            |displaymath|subequations)\*?\} )
    | (?P<cases> \\(?P<side>begin|end)\s*\{d?cases\} )
    | (?P<best> (?:\\arg|\\(?:operatorname\*?|mathrm|text)\s*\{arg\})(?:\s|\\[,;!])*\\?m(?:ax|in)
        | \\(?:operatorname\*?|mathrm|text)\s*\{\s*\\?arg(?:\s|\\[,;! ])*\\?m(?:ax|in)\s*\} )
    | (?P<row> \\\\\*?(?:\[\s*-?[\d.]+\s*(?:pt|ex|em|mm|cm)\s*\])? )
    | (?P<raised> [⁰¹²³⁴-⁹⁺⁻ⁿⁱ]+ ) | (?P<lowered> [₀-₉₊₋ₐₑₕ-ₜᵢⱼ]+ )
    | (?: (?P<grouped> [1-9][0-9]{0,2}(?:\{,\}[0-9]{3})+(?![0-9])(?:\.[0-9]+)? )
        | (?P<number> [0-9]+\{,\}[0-9]+ | [0-9]*\.?[0-9]+ ) ) (?P<percent> (?:\s|\\,)*\\% )?
    | (?P<unequal> \\not\s*= | (?<=\s)!=(?!=) ) | (?P<tight> (?<!\\exists)!=(?!=) )
    | \\[a-zA-Z]+ | \\. | <=> | => | -> | == | <= | >= | := | .""",
    re.VERBOSE | re.DOTALL,
)
#: Another factorial on the same side, as in (n+1)!=(n+1)n!, shows that != is no "not equal".
_FACTORIAL_FOLLOWS = re.compile(r"(?:(?!\\(?:implies|iff|land|lor|text)|[,;<>=]).)*(?<!\\)!(?!=)")


class TexError(ValueError):
    """TeX that is undeclared, ambiguous or unsupported. The message points at the place."""

    def __init__(self, reason: str, tex: str, position: int) -> None:
        super().__init__(reason, tex, position)
        self.reason, self.tex, self.position = reason, tex, position

    def __str__(self) -> str:
        return f"{self.reason} (at character {self.position + 1})\n{self.pointer()}"

    def pointer(self) -> str:
        """Return the text around the place, above a caret."""
        before = self.tex[: self.position].rpartition("\n")[2][-50:]
        after = self.tex[self.position :].partition("\n")[0][:30]
        line = "".join(c if c.isprintable() else " " for c in before + after)
        return f"  {line}\n  {' ' * len(before)}^"


@dataclass(frozen=True)
class Piece:
    """A command, a number or a character."""

    text: str
    start: int
    end: int
    #: The widest space before it: "", "blank", "line", "thin" or "quad".
    gap: str = ""
    #: For a delimiter, "left" or "right" if its size command says so.
    side: str = ""


def pieces(tex: str, declared: str = "") -> list[Piece]:
    """Split TeX into pieces. ``declared`` holds the names, which settle what ε and φ stand for."""
    if len(tex) > LONGEST:
        raise TexError(f"a formula may have at most {LONGEST} characters", tex, LONGEST)
    found: list[Piece] = []
    gap, side, depth = "", "", 0
    for text, start, end in _spelled(tex, declared):
        if text in (r"\quad", r"\qquad"):
            gap = "quad"
        elif text in _SPACES or text == "$":
            gap = "quad" if gap == "quad" else "thin"
        elif text.isspace():
            gap = gap if gap not in ("", "blank") else "line" if text == "\n" else "blank"
        elif _SIZE.fullmatch(text):
            side = {"l": "left", "r": "right"}.get(text[-1] if text[-1] != "t" else text[1], "")
        elif text not in _UNSEEN:
            if text in (r"\lvert", r"\rvert"):
                text, side = "|", "left" if text == r"\lvert" else "right"
            depth += (text in ("{", "(", "[", r"\{")) - (text in ("}", ")", "]", r"\}"))
            if depth > DEEPEST:
                raise TexError(f"brackets may be nested at most {DEEPEST} deep", tex, start)
            found.append(Piece(text, start, end, gap, side))
            gap = side = ""
    return _without_blank_delimiters(found)


def _spelled(tex: str, declared: str) -> Iterator[tuple[str, int, int]]:
    """Yield each piece in one standard spelling."""
    for match in _PIECE.finditer(tex):
        text = match[0]
        if match["unseen"]:
            texts = [r"\quad"] * text.startswith(r"\hspace")
        elif match["cases"]:
            texts = ["\\" + match["side"] + " cases"]
        elif match["best"]:
            texts = [r"\argmax" if "max" in text else r"\argmin"]
        elif text in _SEVERAL:
            texts = _SEVERAL[text].split()
        elif match["grouped"] or match["number"]:
            number = (match["grouped"] or "").replace("{,}", "") or match["number"].replace(
                "{,}", "."
            )
            texts = [_hundredth(number) if match["percent"] else number]
        elif match["unequal"]:
            texts = ["!="]
        elif match["tight"]:
            if not _FACTORIAL_FOLLOWS.match(tex, match.end()):
                reason = r"is this a factorial? Write \ne, or n! = with a space"
                raise TexError(reason, tex, match.start())
            texts = ["!", "="]
        elif match["row"]:
            texts = ["\\\\"]
        elif match["raised"] or match["lowered"]:
            script = re.findall("[0-9]+|.", unicodedata.normalize("NFKC", text).replace("−", "-"))
            texts = ["^" if match["raised"] else "_", "{", *script, "}"]
        else:
            if text not in _SPELLING and len(plain := unicodedata.normalize("NFKC", text)) == 1:
                text = plain if not plain.isdigit() else text  # a full-width or italic form
            texts = [_SPELLING.get(text) or _greek(text, declared) or text]
        yield from ((each, *match.span()) for each in texts)


def _hundredth(number: str) -> str:
    whole, _, decimals = number.partition(".")
    whole = whole.zfill(3)
    return f"{whole[:-2]}.{whole[-2:]}{decimals}"


def _greek(text: str, declared: str) -> str:
    words = unicodedata.name(text, "").split() if len(text) == 1 else []
    if len(words) != 4 or words[0] != "GREEK":
        return ""
    name = words[3].lower().replace("lamda", "lambda")
    if words[1] == "CAPITAL":
        return "\\" + name.title()
    variant = rf"\var{name}"
    return variant if name in ("epsilon", "phi") and variant in declared else "\\" + name


def _without_blank_delimiters(found: list[Piece]) -> list[Piece]:
    r"""Drop each ``\left.`` and ``\right.``, but keep ``\left. ... \right|`` as a bracket."""
    opened, kept = [], {}
    for index, piece in enumerate(found):
        if piece.side == "left":
            opened.append(index)
        elif piece.side == "right" and opened:
            first = opened.pop()
            if found[first].text == "." and piece.text == "|":
                kept[first] = replace(found[first], text=r"\left.")
    return [kept.get(i, p) for i, p in enumerate(found) if i in kept or p.text != "." or not p.side]


def group(found: list[Piece], at: int, tex: str) -> tuple[list[Piece], int]:
    """Return the argument that starts at ``at``, without its braces, and the index after it."""
    if at >= len(found) or found[at].text in ("}", "^", "_"):
        place = found[at].start if at < len(found) else len(tex)
        raise TexError("something is missing here", tex, place)
    if found[at].text != "{":
        return [found[at]], at + 1
    depth = 0
    for end in range(at, len(found)):
        depth += (found[end].text == "{") - (found[end].text == "}")
        if not depth:
            return found[at + 1 : end], end + 1
    raise TexError("this brace is never closed", tex, found[at].start)
