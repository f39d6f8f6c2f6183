r"""What an author adds for looks, such as ``\underbrace``, and older forms such as ``\over``."""

from dataclasses import replace

from stepcheck.tex.names import is_letter
from stepcheck.tex.pieces import Piece, TexError, group

_LABELED = {
    r"\underbrace": "_",
    r"\overbrace": "^",
    r"\boxed": "",
    r"\smash": "",
    r"\ensuremath": "",
}
_INFIX = {r"\over": r"\frac", r"\choose": r"\binom"}
_STEPS = {"{": 1, "(": 1, "[": 1, "}": -1, ")": -1, "]": -1}


def undecorated(found: list[Piece], tex: str) -> list[Piece]:
    """Return the pieces in their plain forms."""
    found, at = list(found), 0
    while at < len(found):
        piece = found[at]
        if piece.text in _LABELED:
            end = group(found, at + 1, tex)[1]
            if end < len(found) and found[end].text == _LABELED[piece.text]:
                del found[end : group(found, end + 1, tex)[1]]
            found[at : at + 2] = [replace(found[at + 1], gap=piece.gap)]
        elif piece.text in (r"\overset", r"\underset", r"\stackrel"):
            label, after = group(found, at + 1, tex)
            under, end = group(found, after, tex)
            if under and under[0].text in (r"\max", r"\min", r"\argmax", r"\argmin", r"\lim"):
                under += [replace(piece, text="_"), *_braced(label, piece)]
            elif len(under) != 1 or is_letter(under[0].text):
                raise TexError("a label can stand only over a sign, such as =", tex, piece.start)
            found[at:end] = under
        elif piece.text in _INFIX:
            first, last = _edge(found, at, -1), _edge(found, at, 1)
            if first < 0 or found[first].text != "{" or not found[last:] or found[last].text != "}":
                raise TexError(rf"write {_INFIX[piece.text]}{{a}}{{b}}", tex, piece.start)
            parts = _braced(found[first + 1 : at], piece) + _braced(found[at + 1 : last], piece)
            found[first + 1 : last] = [replace(piece, text=_INFIX[piece.text]), *parts]
            at = first
        elif piece.text in (r"\rm", r"\it") and at and found[at - 1].text == "{":
            last = _edge(found, at, 1)
            word = [replace(piece, text=r"\text"), *_braced(found[at + 1 : last], piece)]
            found[at:last] = word
        elif piece.text == r"\substack":
            rows, end = group(found, at + 1, tex)
            found[at:end] = [replace(p, text=",") if p.text == "\\\\" else p for p in rows]
        elif piece.text == "√":
            found[at:] = _root(found[at:], tex)
        else:
            at += 1
    return found


def _braced(inside: list[Piece], place: Piece) -> list[Piece]:
    last = inside[-1] if inside else place
    return [replace(place, text="{", gap=""), *inside, replace(last, text="}", gap="")]


def _edge(found: list[Piece], at: int, step: int) -> int:
    """Return the index of the bracket that encloses ``at``, to its left or to its right."""
    depth = 0
    while depth >= 0 and 0 <= (at := at + step) < len(found):
        depth += step * _STEPS.get(found[at].text, 0)
    return at


def _root(found: list[Piece], tex: str) -> list[Piece]:
    """Rewrite the root sign that the pieces start with. It has no bar to show how far it goes."""
    sign, following = replace(found[0], text=r"\sqrt"), found[1].text if found[1:] else ""
    if following == "{":
        return [sign, *found[1:]]
    end = _edge(found, 1, 1) + 1 if following in ("(", "[") else 2
    more = found[end] if found[end:] else None
    goes_on = more and (more.text in "_^'(" or (is_letter(more.text) and not more.gap))
    if not following or (end == 2 and goes_on):
        raise TexError("how far does this root go? Write √(...)", tex, sign.start)
    return [sign, *_braced(found[1:end], sign), *found[end:]]
