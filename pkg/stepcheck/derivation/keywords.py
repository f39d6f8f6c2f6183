"""Cutting a text into its statements, and saying where a keyword is missing or misspelled."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import pairwise

from stepcheck.tex.pieces import TexError

KEYWORDS = "given define check real integer function sequence random begin end".split()
STARTS = f"a statement starts with {', '.join(KEYWORDS[:-3])} or random"
_KEYWORD = re.compile(rf"^[^\S\n]*({'|'.join(KEYWORDS)})(?::|\b)(?!_)", re.M | re.I)
_WORD = re.compile(r"^[^\S\n]*([a-zA-Z]{3,}):?[^\S\n]+(?![-+*/^_=<>&\s]|\\[lg]eq?\b|\\cdot)", re.M)
#: What people write for a keyword.
_INSTEAD = {
    **dict.fromkeys(("assume", "suppose"), "given"),
    **dict.fromkeys(("let", "def", "set"), "define"),
    **dict.fromkeys(("prove", "show", "verify", "claim", "assert"), "check"),
    **{"int": "integer", "var": "real", "declare": "real", "func": "function"},
}
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a\0]")
_NUMBER = re.compile(r"(?<![\^_])(?<![\^_]\{)[0-9](?:\\[,;: ]|~|([^\S\n]*))$")
#: What follows a percent sign that is part of a formula: little, or more of the formula.
_GOES_ON = re.compile(
    r"%\s*($|(\\?[a-zA-Z]|[0-9]+)\s*($|[-+*/)=<>])|[,*/)=<>]|[-+] ?[0-9]|\\(cdot|times|[lg]eq?)\b)"
)


def cleaned(text: str) -> str:
    """Return a text with plain line ends, and without its comments.

    A % that may be meant as a percent sign stays, for the reader of formulas to refuse.
    """
    text = _INVISIBLE.sub(" ", re.sub("\r\n?|[\x85\u2028\u2029]", "\n", text.lstrip("\ufeff")))

    def dropped(comment: re.Match[str]) -> str:
        number = not comment[1] and _NUMBER.search(
            text, max(comment.start() - 4, 0), comment.start()
        )
        goes_on = _GOES_ON.match(comment[0])
        return "%" if number and (not number[1] or goes_on) else comment[1]

    return _COMMENT.sub(dropped, text)


def is_derivation(text: str) -> bool:
    """Say whether a text begins with a keyword."""
    return bool(_KEYWORD.match(cleaned(text).lstrip()))


def _meant(word: str) -> str:
    close = get_close_matches(word.lower(), KEYWORDS[:-2], 1, 0.75)
    return _INSTEAD.get(word.lower(), "".join(close))


def spans(text: str) -> Iterator[tuple[str, int, int, TexError | None]]:
    """Yield each keyword, where its statement starts and ends, and an error if it is misspelled."""
    found = {match.start(): match for match in _WORD.finditer(text) if _meant(match[1])}
    found |= {match.start(): match for match in _KEYWORD.finditer(text)}
    matches = [found[start] for start in sorted(found)]
    if stray := re.search(r"\S", text[: matches[0].start() if matches else None]):
        yield "", stray.start(), stray.start(), TexError(STARTS, text, stray.start())
    for match, following in pairwise([*matches, None]):
        assert match
        word, end = match[1].lower(), following.start() if following else len(text)
        if word in KEYWORDS:
            yield word, match.end(), end, None
        else:
            reason = f"{match[1]} is no keyword; write {_meant(word)}. A{STARTS[1:]}"
            yield _meant(word), match.end(), end, TexError(reason, text, match.start(1))
