"""Formulas as they are typed into a program, such as sqrt(2*K*lambda/h), turned into TeX."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from decimal import Decimal

from stepcheck.tex.grammar import FUNCTIONS
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import GREEK, LONGEST, TexError, pieces

_WORD = re.compile(
    r"\\(?:text|mathrm|mathit|operatorname|begin|end)\s*\{[^{}]*\}|\\[a-zA-Z]+"
    r"|(?P<word>[a-zA-Z]+)(?P<digits>[0-9]*)(?:_(?P<below>[a-zA-Z0-9]{2,}))?"
)
_COMMANDS = {*FUNCTIONS, *GREEK, "sqrt", "ln"}
_ALIASES = {"oo": r"\infty ", "inf": r"\infty ", "lamda": r"\lambda ", "lam": r"\lambda "}
_ALIASES |= {"eps": r"\epsilon "} | {word: rf"\text{{ {word} }}" for word in ("and", "or")}
_ACCENT = re.compile(r"\\(bar|hat|tilde)\{\\?(\w+)\}")
#: A Greek letter that is typed as itself, or a command, with digits or letters right after it.
_GREEK_WITH_TAIL = re.compile(r"([α-ωΑ-Ωµϵϕ]|\\[a-zA-Z]+(?=[0-9]))([a-zA-Z0-9]+)")
_EXPONENT = r"\^\s*(-\s*(?:[0-9.]++|\\?[a-zA-Z]++(?:_\w++)?+)|[0-9.]{2,}+)"


class Typed:
    r"""What a reader typed, and its TeX. What is TeX already stays as it is.

    >>> Typed("sqrt(2*lambda)*x**(n - 1)", []).tex
    '\\sqrt{2*\\lambda }*x^{n - 1}'
    """

    def __init__(self, text: str, declared: Collection[Name]) -> None:
        self.text = self.tex = text
        self._declared = declared
        #: For each character of the TeX, its place in the text.
        self._places = list(range(len(text) + 1))
        if len(text) <= LONGEST:
            with self.errors():
                self._rewrite()

    def source(self, start: int) -> str:
        """Return the text that became the TeX from ``start`` on."""
        return self.text[self._places[start] :]

    @contextmanager
    def errors(self, start: int = 0) -> Iterator[None]:
        """Point a `TexError` in the TeX from ``start`` on at what was typed."""
        try:
            yield
        except TexError as error:
            at, reason = self._places[min(start + error.position, len(self.tex))], error.reason
            words = re.finditer(r"(?<![\\a-zA-Z])[a-zA-Z]{3,}", self.text)
            word = next((w for w in words if w.start() <= at < w.end()), None)
            if word and "not declared" in reason:
                at, reason = word.start(), f"{word[0]} is not declared"
            reason = re.sub("(?<=not declared);.*", "", reason)  # a student can declare nothing
            raise TexError(reason, self.text, at) from None

    def _put(self, start: int, end: int, new: str) -> None:
        if new != self.tex[start:end]:
            self.tex = self.tex[:start] + new + self.tex[end:]
            self._places[start:end] = [self._places[start]] * len(new)

    def _sub(self, pattern: str | re.Pattern[str], new: Callable[[re.Match[str]], str]) -> None:
        for match, text in reversed([(m, new(m)) for m in re.finditer(pattern, self.tex)]):
            self._put(*match.span(), text)

    def _rewrite(self) -> None:
        self._sub(r"(?<![0-9.])([0-9]*\.?[0-9]+)\s*\\?%", lambda m: f"{Decimal(m[1]).scaleb(-2):f}")
        self._sub(r"\*\*|==|!=", lambda m: {"**": "^", "==": "=", "!=": "≠"}[m[0]])
        self._sub(_GREEK_WITH_TAIL, self._greek)
        self._sub(_WORD, self._word)
        self._sub(r"(\\?[a-zA-Z]+|[α-ωΑ-Ω]) ?\*(?=\s*([-+/)=<>^]|$))", self._star)
        self._sub(r"\\(?:var)?(epsilon|phi)(?![a-zA-Z])", self._variant)
        if unclear := re.search(r"\^\s*(?:-\s*[0-9.]++|[0-9]*\.[0-9]++)[^\W\d]", self.tex):
            reason = "where does this exponent end? Put it in brackets, as in e^(-0.5*t)"
            raise TexError(reason, self.tex, unclear.start())
        self._sub(_EXPONENT + r"(?![_^(])", lambda m: f"^{{{m[1]}}}")
        while opening := re.search(r"(\^|\\sqrt)\s*\(", self.tex):
            depth, end = 1, opening.end()
            while depth and end < len(self.tex):
                depth, end = depth + (self.tex[end] == "(") - (self.tex[end] == ")"), end + 1
            if depth:
                break
            self._put(end - 1, end, "}")
            self._put(opening.end(1), opening.end(), "{")

    def _greek(self, match: re.Match[str]) -> str:
        """Read λ1 or λM as a name with that subscript, if there is one."""
        base = "".join(piece.text for piece in pieces(match[1]))
        subscripted = Name(base, (*match[2],)) in self._declared
        is_product = Name(base) in self._declared and Name(match[2]) in self._declared
        return f"{base}_{{{match[2]}}}" if subscripted and not is_product else match[0]

    def _word(self, match: re.Match[str]) -> str:
        word, digits, below = match["word"], match["digits"], match["below"]
        if not word or match.string[: match.start()].endswith(("_{", "_")):
            return f"\\{word} {match[0][len(word) :]}" if word in GREEK else match[0]
        lower = word.lower() if word.lower() in (*FUNCTIONS, "sqrt") else word
        scripted = match.string.startswith(("_", "^*", "^{*", "*", "'"), match.end("word"))
        is_base = any(name.base == word for name in self._declared)
        is_product = all(Name(x) in self._declared for x in word[:-1]) and any(
            name == Name(word[-1]) or (scripted and name.base == word[-1])
            for name in self._declared
        )
        if not is_base and (word in _ALIASES or lower in _COMMANDS):
            word = _ALIASES.get(word) or f"\\{lower} "
        elif not (is_base or is_product) and (
            joined := self._run_together(word + digits, scripted)
        ):
            word, digits = joined, ""
        if digits and any(n.base == word.strip() and n.below == (*digits,) for n in self._declared):
            digits = f"_{{{digits}}}"
        if below and any(name.below == (*below,) for name in self._declared):
            return f"{word}{digits}_{{{below}}}"
        return word + digits + (f"_{below}" if below else "")

    def _run_together(self, word: str, scripted: bool) -> str:
        """Read wm as w_m, rhohat as a name with an accent, and lambdamu as a product."""
        names: dict[str, str] = {}
        bases: dict[str, str] = {}
        for name in self._declared:
            accent = _ACCENT.fullmatch(name.base)
            below, star = "".join(name.below), "star" * (name.above == ("*",))
            tex = name.base + f"_{{{below}}}" * bool(below) + "^*" * bool(star)
            for base in [accent[2] + accent[1], accent[1] + accent[2]] if accent else [name.base]:
                bases[base.lstrip("\\")] = name.base
                names.setdefault(base.lstrip("\\") + below + star, tex)
        # For each length, a reading of that much of the word, with as few names as can be.
        read: dict[int, list[str]] = {0: []}
        for end in range(1, len(word) + 1):
            known = bases | names if scripted and end == len(word) else names
            ways = [
                [*tex, known[word[at:end]]] for at, tex in read.items() if word[at:end] in known
            ]
            if ways:
                read[end] = min(ways, key=len)
        return " ".join(read.get(len(word), []))

    def _star(self, match: re.Match[str]) -> str:
        """Read the * of C*/h as part of a name, if a starred name ends in that letter."""
        base = match[1] if match[1][0] == "\\" else pieces(match[1][-1])[0].text
        if Name(base, above=("*",)) not in self._declared:
            return match[0]
        if match[2] in ("+", "-") and Name(base) in self._declared:
            name = base.lstrip("\\")
            # With a space after the star, as in q* - 2, nobody means a product.
            if match.string[match.end()] == match[2]:
                reason = f"write {name}^* for that name, or {name}*({match[2]}...) for a product"
                raise TexError(reason, match.string, match.end() - 1)
        return f"{{{match[1]}^*}}" if match[2] == "^" and match[1] == base else f"{match[1]}^*"

    def _variant(self, match: re.Match[str]) -> str:
        """Take either shape of epsilon or phi for the one that is declared."""
        bases = {name.base for name in self._declared}
        shapes = (match[0], f"\\{match[1]}", f"\\var{match[1]}")
        return next((shape for shape in shapes if shape in bases), match[0])
