r"""Names such as ``\hat\rho``, ``\pi_r^D`` and ``c_{t+1}``, however their author spells them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from stepcheck.tex.pieces import GREEK, Piece, TexError, group, pieces

_ACCENTS = set(
    r"""\hat \bar \tilde \check \underline \mathbb \mathcal \mathbf \boldsymbol \mathsf \mathscr
    \mathfrak \dot \ddot \vec""".split()
)
_MARKS = {"*", r"\star", r"\dagger", r"\circ"}
_IN_SCRIPTS = {*"+-,()_^'/.", *_MARKS, *_ACCENTS, r"\infty"}


@dataclass(frozen=True)
class Name:
    """A name's parts, each in one standard spelling."""

    base: str
    below: tuple[str, ...] = ()
    above: tuple[str, ...] = ()
    primes: int = 0


def is_letter(text: str) -> bool:
    """Say whether a piece is a Latin or Greek letter."""
    return bool(re.fullmatch("[a-zA-Z]", text)) or (text[:1] == "\\" and text[1:] in GREEK)


def starts_name(text: str) -> bool:
    """Say whether a name can start with this piece."""
    return is_letter(text) or text in _ACCENTS or text == r"\text"


@lru_cache(maxsize=4096)
def name_of(tex: str) -> Name:
    """Read TeX that is one name, with every letter and script a part of it."""
    found = pieces(tex)
    if not found or not starts_name(found[0].text):
        raise TexError("a name starts with a letter", tex, 0)
    name, rest, end = take_name(found, 0, tex, None)
    if rest or end < len(found):
        raise TexError("expected one name", tex, (rest or found[end:])[0].start)
    return name


def is_sequence(meaning: object) -> bool:
    """Say whether a name stands for a function whose argument is written as a subscript."""
    return getattr(meaning, "subscripted", False)


def take_name(
    found: list[Piece],
    at: int,
    tex: str,
    declared: Mapping[Name, object] | None,
    *,
    bare: bool = False,
) -> tuple[Name, list[Piece], int]:
    """Return the name at ``at``, the scripts on it that are not part of it, and the next index.

    A ``bare`` name is a command's argument without braces, and so takes no scripts.
    """
    name, at = _base(found, at, tex, declared, bare)
    if bare:
        return name, [], at
    above: list[Piece] = []
    primes: list[Piece] = []
    index: list[Piece] = []
    caret = None
    counted = any(n.base == name.base and is_sequence(v) for n, v in (declared or {}).items())
    while at < len(found) and found[at].text in ("_", "^", "'"):
        mark = found[at]
        if mark.text == "'":
            primes, at = [*primes, mark], at + 1
            continue
        if (name.below or index) if mark.text == "_" else caret:
            raise TexError(
                "a second script needs braces around what it applies to", tex, mark.start
            )
        inside, at = _script(found, at + 1, tex)
        if mark.text == "_" and counted:
            index = [mark, replace(mark, text="{"), *inside, replace(inside[-1], text="}")]
        elif mark.text == "_":
            name = replace(name, below=_spelling(inside, tex))
        else:
            while inside and inside[0].text == "'":
                primes.append(inside.pop(0))
            above, caret = inside, mark
    if above:
        marks = next((i for i, p in enumerate(above) if p.text not in _MARKS), len(above))
        whole = replace(name, above=_spelling(above, None))
        worded = above[0].text == r"\text" and len(above) > 4
        if declared is None or worded or {whole, replace(whole, primes=len(primes))} & {*declared}:
            name, above = replace(name, above=_spelling(above, tex)), []
        elif marks:  # w^{*2}
            name, above = replace(name, above=_spelling(above[:marks], tex)), above[marks:]
    for count in range(len(primes), 0, -1):
        if declared is None or replace(name, primes=count) in declared:
            name, primes = replace(name, primes=count), primes[count:]
            break
    if above and caret:
        primes += [caret, replace(caret, text="{"), *above, replace(above[-1], text="}")]
    if index and not is_sequence((declared or {}).get(name)):
        name, index = replace(name, below=_spelling(index[1:], tex)), []
    return name, index + primes, at


def _script(found: list[Piece], at: int, tex: str) -> tuple[list[Piece], int]:
    inside, end = group(found, at, tex)
    if found[at].text in (*_ACCENTS, r"\text"):
        end = group(found, end, tex)[1]
        return found[at:end], end
    if not inside:
        raise TexError("this script is empty", tex, found[at].start)
    if found[at].text != "{" and re.fullmatch(r"[0-9.]{2,}", found[at].text):
        raise TexError("a script of several digits needs braces", tex, found[at].start)
    if found[at].text in (r"\frac", r"\sqrt", "("):
        raise TexError("this script needs braces", tex, found[at].start)
    return inside, end


def _base(
    found: list[Piece], at: int, tex: str, declared: Mapping[Name, object] | None, bare: bool
) -> tuple[Name, int]:
    first = found[at]
    if first.text == r"\text":
        inside, end = group(found, at + 1, tex)
        word = "".join(piece.text for piece in inside)
        if not re.fullmatch("[a-zA-Z]+", word) or any(piece.gap for piece in inside[1:]):
            reason = r"words can't be read here; drop them, or put them last, after \quad"
            raise TexError(reason, tex, first.start)
        if declared is not None and Name(word) not in declared and word[1:]:
            if inside[0].gap or found[end - 1].gap:
                raise TexError(f"the word {word} can't be read here; drop it", tex, first.start)
        return Name(word), end
    if first.text in _ACCENTS:
        inside, end = _script(found, at + 1, tex)
        if starts_name(inside[0].text):
            inner, rest, used = take_name(inside, 0, tex, None)
            if not rest and used == len(inside):
                return replace(inner, base=f"{first.text}{{{inner.base}}}"), end
        raise TexError("an accent goes on one name", tex, first.start)
    word = letters(found, at)
    if declared is None:
        return Name(word or first.text), at + max(len(word), 1)
    bases = {name.base for name in declared}
    for size in range(0 if bare else len(word), 1, -1):
        if word[:size] in bases:
            if all(Name(letter) in declared for letter in word[:size]):
                reason = rf"{word[:size]} could be a product; write \mathrm{{{word[:size]}}}"
                raise TexError(reason + " for the name, or space the factors", tex, first.start)
            return Name(word[:size]), at + size
    return Name(first.text), at + 1


def letters(found: list[Piece], at: int) -> str:
    """Return the Latin letters that stand together from ``at`` on."""
    word = ""
    for piece in found[at : at + 40]:
        if not re.fullmatch("[a-zA-Z]", piece.text) or (word and piece.gap):
            break
        word += piece.text
    return word


def _spelling(inside: list[Piece], tex: str | None) -> tuple[str, ...]:
    """Spell a script. Given ``tex``, refuse what has no place in a name."""
    parts: list[str] = []
    for piece in inside:
        text = piece.text
        if text in (r"\max", r"\min") or text[0].isdigit():
            parts += text.lstrip("\\")
        elif text not in ("{", "}", r"\text"):
            if tex is not None and not (is_letter(text) or text in _IN_SCRIPTS):
                raise TexError(f"{text} can't be part of a name", tex, piece.start)
            parts.append(text)
    return tuple(parts)
