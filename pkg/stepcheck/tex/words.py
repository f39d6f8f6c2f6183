r"""Words among the symbols, in ``\text`` or bare: connectives, shapes, conditions and remarks."""

import re
from collections.abc import Collection
from dataclasses import replace

from stepcheck.tex.names import letters, starts_name
from stepcheck.tex.pieces import Piece, TexError, group

SHAPE = re.compile("is(strictly|weakly)?(concave|convex|(?:non-?)?(?:in|de)creasing)in")
#: The words that put a condition after its claim.
CONDITIONS = ("if", "where", "for")
_MEANINGS = {
    r"\land": "and but",
    r"\lor": "or",
    r"\implies": "implies",
    r"\iff": "iff ifandonlyif exactlywhen",
    r"\forall": "forall forevery foreach forany",
    r"\exists": "thereexists thereis",
    ":": "suchthat s.t",
    "otherwise": "otherwise else",
    "if": "if when whenever provided providedthat assuming",
    "where": "where with",
    "for": "for",
    "on": "on",
    "then": "then",
}
_WORDS = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()}
_REASONS = ("since", "because", "by", "using", "from", "as")
#: Words that deny a claim or narrow it, and so make a phrase more than a remark.
_QUALIFIERS = set(
    """not no never cannot false fails wrong impossible contradiction unless except only if when
    positive negative nonnegative nonzero large small even odd integer integers""".split()
)
#: Bare words that are never products. Those of two letters may be, and are judged by their place.
_ENGLISH = set(
    """and but implies iff only exactly when whenever for all every each any there exists such that
    otherwise else provided assuming where with then not the are also hence thus therefore since
    because unless except given let strictly weakly concave convex increasing decreasing
    nondecreasing nonincreasing positive negative nonnegative integer real some between
    or if is in on to so""".split()
)
_ROW, _END = "\\\\", r"\end cases"


def with_words(
    found: list[Piece], tex: str, declared: Collection[str], notes: list[str]
) -> list[Piece]:
    """Turn each phrase into one piece, and drop the remarks. ``declared`` holds the names."""
    kept: list[Piece] = []
    at = cases = 0
    while at < len(found):
        piece = found[at]
        cases += (piece.text == r"\begin cases") - (piece.text == _END)
        scripted = _in_script(kept)
        word, end = (None, at) if scripted else _phrase(found, at, tex, declared)
        meaning = _WORDS.get(word or "") or (word if SHAPE.fullmatch(word or "") else "")
        if word is None or word in declared:
            kept.append(piece)
            end = at + 1
        elif cases and meaning in ("if", "for"):
            kept += [replace(piece, text="&")] * (kept[-1].text != "&")
        elif meaning:
            kept.append(replace(piece, text=meaning, end=found[end - 1].end))
        elif word and piece.text != r"\text":
            reason = "words can't be read here; join claims by and, or, \\implies or commas"
            raise TexError(reason, tex, piece.start)
        elif word and (stop := _remark(found, at, end, word, tex)) and not cases:
            notes.append("A remark in words was skipped.")
            end = stop
        elif word:
            kept.append(piece)
            end = at + 1
        at = end
    return _quantifier_first(_without_then(kept, tex), tex)


def _in_script(kept: list[Piece]) -> bool:
    before = [piece.text for piece in kept[-2:]]
    return before[-1:] in (["_"], ["^"]) or before in (["_", "{"], ["^", "{"], [r"\text", "{"])


def _phrase(
    found: list[Piece], at: int, tex: str, declared: Collection[str]
) -> tuple[str | None, int]:
    """Return the words at ``at``, without their spaces, and the index after them."""
    if found[at].text == r"\text":
        inside, end = group(found, at + 1, tex)
        word = "".join(piece.text for piece in inside).strip(".,;")
        return word if word in declared else word.lower(), end
    words: list[str] = []
    end = at
    while bare := _bare(found, end, declared, first=not words):
        words.append(bare.lower())
        end += len(bare)
    return ("".join(words) if words else None), end


def _bare(found: list[Piece], at: int, declared: Collection[str], *, first: bool) -> str | None:
    word = letters(found, at)
    if word.lower() not in _ENGLISH or word in declared or not word[1:].islower():
        return None
    before, after = found[at - 1].text if at else "", found[at + len(word) :][:1]
    if (before.isalpha() and not found[at].gap) or (after and after[0].text in "_^'"):
        return None
    if not first or (word[2:] and not all(letter in declared for letter in word)):
        return word
    ends = before[-1:].isalnum() or before in (")", "]", "}", "*", "'", "|", ",", r"\}")
    ends = ends and (before[0] != "\\" or starts_name(before) or before in (r"\infty", r"\}"))
    begins = after and after[0].gap and after[0].text not in ("=", "<", ">", "<=", ">=", "+")
    product = word != "or" and not word[2:] and all(letter in declared for letter in word)
    placed = (ends and found[at].gap) or (not at and word.lower() == "if")
    return word if placed and begins and not product else None


def _remark(found: list[Piece], at: int, end: int, word: str, tex: str) -> int | None:
    """Return the index after a remark that closes a row, or None if these words are no remark."""
    stop = next((i for i in range(end, len(found)) if found[i].text == _ROW), len(found))
    apart = found[at].gap == "quad" or (at > 0 and found[at - 1].text in ("&", ","))
    first, *rest = re.split(
        r"\W+", tex[found[at + 1].end : found[end - 1].start].strip(" (").lower()
    )
    if (apart or word[0] == "(") and first in _REASONS and rest[:1] not in (["well"], ["long"]):
        return stop
    if first in (*_WORDS, "as", "given", "is") or _QUALIFIERS & {first, *rest}:
        return None  # it would change the claim
    closes = all(piece.text in ".,;&" for piece in found[end:stop])
    after_sign = [p.text for p in found[max(at - 2, 0) : at] if p.text != "&"][-1:] == ["="]
    return end if at and closes and (apart or word[0] == "(") and not after_sign else None


def _without_then(found: list[Piece], tex: str) -> list[Piece]:
    """Write "if A then B" with an arrow."""
    then = [i for i, piece in enumerate(found) if piece.text == "then"]
    if not then:
        return found
    if then[1:] or found[0].text != "if":
        raise TexError(r"write A \implies B", tex, found[then[0]].start)
    return [*found[1 : then[0]], replace(found[then[0]], text=r"\implies"), *found[then[0] + 1 :]]


def _quantifier_first(found: list[Piece], tex: str) -> list[Piece]:
    """Move a "for all" that follows its claim to the front."""
    at = max((i for i, p in enumerate(found) if p.text in (r"\forall", r"\exists")), default=None)
    if at is None or any(piece.text == ":" for piece in found[at:]):
        return found
    body, over = found[:at], [piece for piece in found[at:] if piece.text != "."]
    while body and body[-1].text in (",", "&", ";"):
        body = body[:-1]
    depth, related, several = 0, False, False
    for piece in over[:-1]:
        depth += (piece.text in ("(", "[", "{")) - (piece.text in (")", "]", "}"))
        several |= related and not depth and piece.text in (",", _ROW, r"\land")
        related |= piece.text in ("<", ">", "<=", ">=", r"\in")
    unclear = any(piece.text in (_ROW, r"\exists", r"\iff") for piece in body)
    if several or unclear or not body or found[at].text != r"\forall":
        reason = rf"write the range, a colon and the claim, as in {found[at].text} x > 0: ..."
        raise TexError(reason, tex, found[at].start)
    return [*over, replace(found[at], text=":"), *body]
