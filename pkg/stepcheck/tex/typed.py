"""Formulas as they are typed into a program, such as sqrt(2*K*lambda/h), turned into TeX."""

import re
from collections.abc import Collection

from stepcheck.tex.grammar import FUNCTIONS
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import GREEK, LONGEST

_WORD = re.compile(
    r"\\(?:text|mathrm|mathit|operatorname|begin|end)\s*\{[^{}]*\}|\\[a-zA-Z]+"
    r"|(?P<word>[a-zA-Z]+)(?P<digits>[0-9]*)(?:_(?P<below>[a-zA-Z0-9]{2,}))?"
)
_COMMANDS = {*FUNCTIONS, *GREEK, "sqrt", "ln"}
_ALIASES = {"oo": r"\infty ", "inf": r"\infty ", "lamda": r"\lambda ", "lam": r"\lambda "}
_ALIASES |= {word: rf"\text{{ {word} }}" for word in ("and", "or")}


def _accented(word: str, bases: Collection[str]) -> str:
    """Return the declared name that a word such as cbar or rhohat stands for, if any."""
    found = re.fullmatch(r"(.+)(bar|hat|tilde)", word)
    names = [rf"\{found[2]}{{{slash}{found[1]}}}" for slash in ("", "\\")] if found else []
    return next((name for name in names if name in bases), "")


def _star(match: re.Match[str], declared: Collection[Name]) -> str:
    """Read the * of C*/h as part of a name, if a starred name ends in that letter."""
    letter = match.string[match.start() - 1]
    return "^*" if any(n.base[-1] == letter and n.above == ("*",) for n in declared) else "*"


def as_tex(text: str, declared: Collection[Name]) -> str:
    r"""Return TeX for what a reader typed. What is TeX already stays as it is.

    >>> as_tex("sqrt(2*lambda)*x**(n - 1)", [])
    '\\sqrt{2*\\lambda }*x^{n - 1}'
    """
    if len(text) > LONGEST:
        return text
    bases = {name.base for name in declared}

    def spelled(match: re.Match[str]) -> str:
        word, digits, below = match["word"], match["digits"], match["below"]
        if not word:
            return match[0]
        if word not in bases and (joined := _accented(word, bases)):
            word = joined
        elif word not in bases:
            lower = word.lower() if word.lower() in (*FUNCTIONS, "sqrt") else word
            word = _ALIASES.get(word) or (f"\\{lower} " if lower in _COMMANDS else word)
        if digits and any(n.base == word.strip() and n.below == (*digits,) for n in declared):
            digits = f"_{{{digits}}}"
        if below and any(name.below == (*below,) for name in declared):
            return f"{word}{digits}_{{{below}}}"
        return word + digits + (f"_{below}" if below else "")

    text = re.sub(r"([0-9]*\.?[0-9]+)\s*\\?%", r"\\frac{\1}{100}", text)
    text = re.sub(r"(?<=[a-zA-Z])\*(?=\s*(?:[-+/)=<>]|$))", lambda m: _star(m, declared), text)
    text = _WORD.sub(spelled, text.replace("**", "^").replace("==", "=").replace("!=", "≠"))
    text = re.sub(r"\^\s*(-\s*(?:[0-9.]+|\\?[a-zA-Z]+)|[0-9.]{2,})(?![\w^(])", r"^{\1}", text)
    while opening := re.search(r"(\^|\\sqrt)\s*\(", text):
        depth, end = 1, opening.end()
        while depth and end < len(text):
            depth, end = depth + (text[end] == "(") - (text[end] == ")"), end + 1
        if depth:
            break
        text = f"{text[: opening.end(1)]}{{{text[opening.end() : end - 1]}}}{text[end:]}"
    return text
