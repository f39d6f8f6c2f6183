r"""The layout of a display, turned into punctuation: ``&``, ``\\`` and closing marks.

A comma separates the items of a list. A semicolon separates whole claims, as rows do.
"""

from collections.abc import Collection
from dataclasses import replace

from stepcheck.tex.decorations import undecorated
from stepcheck.tex.pieces import Piece, TexError
from stepcheck.tex.words import CONDITIONS, with_words

RELATIONS = ("=", "<", ">", "<=", ">=", "!=", r"\in", r"\to")
_ARROWS = (r"\implies", r"\iff")
_WORDED = (r"\land", r"\lor", ":", *CONDITIONS)
_JOINS = (*RELATIONS, *_ARROWS, *_WORDED, "+", "-", r"\cdot", "*", "/", "on")
_OPENS = (*_JOINS, ",", ";", "(", "[", "{", r"\{", "&", "\\\\", r"\begin cases")
_ROW, _END = "\\\\", r"\end cases"


def punctuated(
    found: list[Piece], tex: str, declared: Collection[str] = (), notes: list[str] | None = None
) -> list[Piece]:
    """Join the rows that continue a formula, and put semicolons between the others."""
    found = with_words(undecorated(found, tex), tex, declared, [] if notes is None else notes)
    kept: list[Piece] = []
    cases, tabs, depth, related, bridge = 0, 0, 0, False, None
    for index, piece in enumerate(found):
        text = "," if piece.text == ";" and (depth or cases) else piece.text
        rest = [p.text for p in found[index + 1 :]]
        row = rest[: rest.index(_ROW)] if _ROW in rest else rest
        after = next((t for t in rest if t not in ("&", _ROW)), "")
        before = kept[-1].text if kept else ";"
        cases += (text == r"\begin cases") - (text == _END)
        depth += (text in ("{", "(", "[")) - (text in ("}", ")", "]"))
        if text in (",", ".", ";"):
            closes = rest[:1] in ([], [_ROW], [_END], ["&"], [","]) or after in _ARROWS
            if closes and (cases or not after or after in _JOINS and after != "-"):
                continue
            text = ";" if closes and (text == "." or rest[0] == _ROW) and related else text
        elif cases and text == _ROW and after == _END:
            continue
        elif not cases and text == "&":
            tabs += 1
            if related and tabs % 2 and before not in _OPENS and after not in ("", *_JOINS):
                if (
                    rest[0] != "&"
                    and found[index - 1].text != _ROW
                    and any(t in RELATIONS for t in row)
                ):
                    raise TexError(r"is this & an 'and'? Write a comma", tex, piece.start)
            if tabs > 2 and after in RELATIONS and found[index - 1].text == "&" and related:
                raise TexError("write each column as a check of its own", tex, piece.start)
            if tabs % 2 or before in _OPENS or after in ("", *RELATIONS):
                continue
            text = ";"  # a second column
        elif not cases and text == _ROW:
            tabs = 0
            anew = after == "-" and related and any(t in RELATIONS for t in row)
            if anew and before not in _OPENS and (row[0] == "&" or "&" not in row):
                reason = "this row could continue the last or start anew; end that with a comma"
                raise TexError(reason, tex, piece.start)
            bridge = piece if {before, after} & {*_ARROWS, r"\lor", *CONDITIONS} else bridge
            last = next((p.text for p in reversed(kept) if p.text in (";", *CONDITIONS)), ";")
            if after in RELATIONS and last != ";":
                reason = "this row would continue the condition; put that last, or in a given"
                raise TexError(reason, tex, piece.start)
            if before in _OPENS or not after or (after in _JOINS and not anew):
                continue
            text = ";"
        elif related and not cases and before not in _OPENS:
            _refuse_run_on(found[index:], row, tex)
        if text in (",", ";") and before in (",", ";", r"\land", r"\lor"):
            continue
        if text in _WORDED and kept and before in (",", ";"):
            kept.pop()
        if not cases and depth <= 0 and text in (",", ";", *_WORDED, *RELATIONS):
            related = text in RELATIONS
        kept.append(replace(piece, text=text))
    if bridge and any(piece.text == ";" for piece in kept):
        reason = r"which rows does this connective join? Use \land and brackets, or two statements"
        raise TexError(reason, tex, bridge.start)
    return kept


def _refuse_run_on(found: list[Piece], row: list[str], tex: str) -> None:
    """Refuse a wide space or a new line, after which a second relation may begin."""
    piece = found[0]
    begins = piece.text not in (*_JOINS, ")", "]", "}", r"\}", _END)
    clause = row[: row.index(",")] if "," in row else row
    line = next((i for i, p in enumerate(found[1:]) if p.gap == "line"), None)
    second = piece.gap == "line" and any(t in RELATIONS for t in clause[:line])
    second |= piece.gap == "line" and "," in row[:line] and any(t in RELATIONS for t in row[:line])
    if begins and (piece.gap == "quad" or second):
        reason = r"this could be a factor or a new statement; write \cdot or a comma"
        raise TexError(reason, tex, piece.start)
