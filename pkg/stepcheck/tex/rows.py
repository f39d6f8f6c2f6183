r"""The layout of a display, turned into punctuation: ``&``, ``\\``, words and closing marks."""

import re
from dataclasses import replace

from stepcheck.tex.pieces import Piece, TexError, group

RELATIONS = ("=", "<", ">", "<=", ">=", "!=", r"\in", r"\to")
_ARROWS = (r"\implies", r"\iff")
_JOINS = (*RELATIONS, *_ARROWS, "+", "-", r"\cdot", "*", "/", r"\land", r"\lor", ":", "on")
_OPENS = (*_JOINS, ",", "(", "[", "{", r"\{", "&", "\\\\", r"\begin cases")
_WORDS = {"and": r"\land", "or": r"\lor", "otherwise": "otherwise", "else": "otherwise"}
_WORDS |= {"on": "on", "suchthat": ":", "s.t": ":"}
SHAPE = re.compile("is(strictly|weakly)?(concave|convex|(?:non-?)?(?:in|de)creasing)in")
_ROW, _END = "\\\\", r"\end cases"


def punctuated(found: list[Piece], tex: str) -> list[Piece]:
    """Join the rows that continue a formula, and put commas between the others."""
    found = _with_words(found, tex)
    kept: list[Piece] = []
    cases, tabs, related = 0, 0, False
    for index, piece in enumerate(found):
        text = "," if piece.text == ";" else piece.text
        rest = [p.text for p in found[index + 1 :]]
        row = rest[: rest.index(_ROW)] if _ROW in rest else rest
        after = next((t for t in rest if t not in ("&", _ROW)), "")
        before = kept[-1].text if kept else ","
        cases += (text == r"\begin cases") - (text == _END)
        if text in (",", "."):
            closes = rest[:1] in ([], [_ROW], [_END], ["&"], [","]) or after in _ARROWS
            if closes and (cases or not after or after in _JOINS and after != "-"):
                continue
            text = "," if closes else text
        elif cases and text == _ROW and after == _END:
            continue
        elif not cases and text == "&":
            tabs += 1
            if tabs % 2 or before in _OPENS or after in ("", *RELATIONS):
                continue
            text = ","  # a second column
        elif not cases and text == _ROW:
            tabs = 0
            anew = after == "-" and related and any(t in RELATIONS for t in row)
            if anew and before not in _OPENS and (row[0] == "&" or "&" not in row):
                reason = "this row could continue the last or start anew; end that with a comma"
                raise TexError(reason, tex, piece.start)
            if before in _OPENS or not after or (after in _JOINS and not anew):
                continue
            text = ","
        elif related and not cases and before not in _OPENS:
            begins = text not in (*_JOINS, ")", "]", "}", r"\}", _END)
            clause = row[: row.index(",")] if "," in row else row
            line = next((i for i, p in enumerate(found[index + 1 :]) if p.gap == "line"), None)
            second = piece.gap == "line" and any(t in RELATIONS for t in clause[:line])
            if begins and (piece.gap == "quad" or second):
                reason = r"this could be a factor or a new statement; write \cdot or a comma"
                raise TexError(reason, tex, piece.start)
        if text == "," and before in (",", r"\land", r"\lor"):
            continue
        if text in (r"\land", r"\lor") and kept and before == ",":
            kept.pop()
        if not cases and (text in (",", ":", r"\land") or text in RELATIONS):
            inner = sum((p.text in "{(") - (p.text in "})") for p in kept) if kept else 0
            related = related if inner else text in RELATIONS
        kept.append(replace(piece, text=text))
    return kept


def _with_words(found: list[Piece], tex: str) -> list[Piece]:
    kept: list[Piece] = []
    at = cases = 0
    while at < len(found):
        piece, end = found[at], at + 1
        cases += (piece.text == r"\begin cases") - (piece.text == _END)
        if piece.text == r"\text" and (not at or found[at - 1].text not in ("_", "^")):
            inside, after = group(found, end, tex)
            word = "".join(p.text for p in inside).strip(".,;").lower()
            if word in _WORDS:
                piece, end = replace(piece, text=_WORDS[word]), after
            elif SHAPE.fullmatch(word):
                piece, end = replace(piece, text=word), after
            elif not word or (cases and word in ("if", "for", "when")):
                if word and kept[-1].text != "&":
                    kept.append(replace(piece, text="&"))
                at = after
                continue
        kept.append(piece)
        at = end
    return kept
