"""The grammar, and the tokens that it is fed.

It knows only shape. What a row of items means depends on the names, and is settled in `reading`.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput

from stepcheck.tex.names import Name, letters, starts_name, take_name
from stepcheck.tex.pieces import DEEPEST, GREEK, Piece, TexError, group, pieces
from stepcheck.tex.rows import RELATIONS, punctuated
from stepcheck.tex.words import CONDITIONS, SHAPE

_GRAMMAR = """
statement: _part (JOIN _part)*
_part: chain | shape | quantified
quantified: QUANTIFIER statement _COLON statement
shape: sum SHAPE sum (_ON sum)?
chain: sum (RELATION sum)*
sum: SIGN? term (SIGN SIGN? term)*
term: item ((TIMES | SLASH) SIGN? item | item)*
item: _atom (above | below | PRIME | BANG | PART | AT)*
_atom: NUMBER | NAME | FUNCTION | OPTIMUM | BIG | D | INFINITY
     | bracket | brace | fraction | root | integral | cases
above: CARET brace
below: UNDERSCORE brace
brace: LBRACE statement _RBRACE
bracket: OPEN statement CLOSE
fraction: FRACTION brace brace
root: ROOT bracket? brace
integral: INTEGRAL (above | below)* [sum] _DIFFERENTIAL NAME
cases: CASES case (_ROW case)* _END
case: sum _TAB (statement | OTHERWISE)
%declare JOIN RELATION SIGN TIMES SLASH PRIME BANG PART AT NUMBER NAME FUNCTION BIG D
%declare INFINITY CARET UNDERSCORE LBRACE _RBRACE OPEN CLOSE FRACTION ROOT INTEGRAL _DIFFERENTIAL
%declare CASES _ROW _END _TAB OTHERWISE QUANTIFIER _COLON SHAPE _ON OPTIMUM
"""
FUNCTIONS = set(
    """exp log max min sin cos tan cot sec csc sinh cosh tanh coth sech csch arcsin arccos arctan
    arsinh arcosh artanh erf erfc sgn abs""".split()
)
BRACKETS = {"(": ")", "[": "]", r"\{": r"\}", "|": "|", r"\left.": "|"}
BRACKETS |= {r"\lfloor": r"\rfloor", r"\lceil": r"\rceil"}
_KINDS = {
    **dict.fromkeys(RELATIONS, "RELATION"),
    **dict.fromkeys(BRACKETS.values(), "CLOSE"),
    **dict.fromkeys(BRACKETS, "OPEN"),
    **dict.fromkeys((",", ";", r"\land", r"\lor", r"\implies", r"\iff", *CONDITIONS), "JOIN"),
    **dict.fromkeys((r"\forall", r"\exists"), "QUANTIFIER"),
    **dict.fromkeys((r"\sup", r"\inf", r"\argmax", r"\argmin"), "OPTIMUM"),
    **dict.fromkeys((r"\sum", r"\prod", r"\lim"), "BIG"),
    **dict.fromkeys((r"\frac", r"\binom"), "FRACTION"),
    **dict.fromkeys((r"\cdot", "*"), "TIMES"),
    **dict.fromkeys("+-", "SIGN"),
    **{"\\" + name: "FUNCTION" for name in FUNCTIONS},
    **{"/": "SLASH", "'": "PRIME", "!": "BANG", "^": "CARET", "_": "UNDERSCORE", "&": "_TAB"},
    **{":": "_COLON", "on": "_ON", r"\partial": "D", r"\infty": "INFINITY", r"\sqrt": "ROOT"},
    **{r"\int": "INTEGRAL", r"\begin cases": "CASES", r"\end cases": "_END", "\\\\": "_ROW"},
    "otherwise": "OTHERWISE",
}
_CONDITIONAL = "a conditional mean or chance can't be read, so write it as a ratio"
_ADVICE = {
    "}": "this brace was never opened",
    r"\mid": _CONDITIONAL,
    r"\%": r"\% goes after a number; write \frac{x}{100} otherwise",
    "%": r"is this a percent sign or a comment? Write 20\%, or a space and words after it",
    r"\pm": r"\pm is not supported; write the two cases, with \lor between them",
    r"\approx": r"\approx is not supported; bound the gap, as in |x - 1.41| < 0.005",
    r"\sim": r"\sim belongs in a statement that starts with random",
    **dict.fromkeys((r"\dots", r"\ldots", r"\cdots"), r"dots are not supported; write a \sum"),
}
_ENDS_VALUE = ("NUMBER", "NAME", "CLOSE", "_RBRACE", "PRIME", "BANG", "PART", "_END", "INFINITY")


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="statement", parser="lalr", lexer="basic")


def parse(tex: str, declared: Mapping[Name, object], notes: list[str] | None = None) -> Tree[Token]:
    """Return the tree of a formula. The value of a NAME token is its `Name`.

    What was assumed on the way is added to ``notes``.
    """
    bases = {name.base for name in declared}
    found = punctuated(pieces(tex, " ".join(bases)), tex, bases, notes)
    if not found:
        raise TexError("there is no formula here", tex, 0)
    parser = _parser().parse_interactive()
    for token in _Tokens(tex, declared).of(found, 0):
        try:
            parser.feed_token(token)
        except UnexpectedInput:
            start = token.start_pos or 0
            raise TexError(f"did not expect {tex[start : token.end_pos]}", tex, start) from None
    try:
        return parser.feed_eof()
    except UnexpectedInput:
        raise TexError("the formula ends too soon", tex, len(tex.rstrip())) from None


def _token(kind: str, piece: Piece, value: Any = None, end: int | None = None) -> Token:
    token = Token(kind, piece.text, start_pos=piece.start, end_pos=end or piece.end)
    token.value = value or piece.text
    return token


def _is_one(inside: list[Piece]) -> bool:
    """Say whether the first of some pieces opens a bracket that only the last closes."""
    steps = ((piece.text in "([") - (piece.text in ")]") for piece in inside[:-1])
    bars = sum(piece.text == "|" for piece in inside)
    return bars == 2 if inside[0].text == "|" else all(accumulate(steps))


def _is_function(tokens: list[Token]) -> bool:
    r"""Say whether the tokens end in a function with a short script, such as ``\log_2``."""
    return [token.type for token in tokens[-5::4]] == ["FUNCTION", "_RBRACE"]


def _awaits_operand(tokens: list[Token]) -> bool:
    """Say whether the tokens end in a sum, a limit or an optimum, with only its scripts."""
    depth = 0
    for token in reversed(tokens):
        depth += (token.type == "_RBRACE") - (token.type == "LBRACE")
        if not depth and token.type not in ("LBRACE", "CARET", "UNDERSCORE"):
            return token.type in ("BIG", "OPTIMUM")
    return False


class _Tokens:
    """Tokens in which every argument has braces, and every bar and differential has its role."""

    def __init__(self, tex: str, declared: Mapping[Name, object]) -> None:
        self.tex, self.declared = tex, declared

    def refuse(self, reason: str, piece: Piece) -> TexError:
        return TexError(reason, self.tex, piece.start)

    def of(self, found: list[Piece], depth: int) -> list[Token]:
        if depth > DEEPEST:
            raise self.refuse(f"a formula may be nested at most {DEEPEST} deep", found[0])
        found, tokens, at = list(found), [], 0
        opened: list[Piece] = []
        while at < len(found):
            piece, at = found[at], at + 1
            text, kind = piece.text, _KINDS.get(piece.text, "")
            if re.fullmatch(r"[0-9]*\.?[0-9]+", text):
                if re.match(r"0[0-9]|[0-9.]+[eE][-+]?[0-9]", self.tex[piece.start :]):
                    raise self.refuse(r"write a number as 1000, 0.5 or 2 \cdot 10^{-3}", piece)
                tokens.append(_token("NUMBER", piece))
            elif text == "{":
                at = self.braces(found, at - 1, tokens, depth)
            elif starts_name(text):
                at = self.name(found, at - 1, tokens, opened, depth)
            elif text == "|":
                tokens.append(_token(self.bar(found, at - 1, tokens, opened), piece))
            elif SHAPE.fullmatch(text):
                tokens.append(_token("SHAPE", piece))
            elif text == r"\exists" and at < len(found) and found[at].text == "!":
                tokens.append(_token(kind, piece, r"\exists!"))
                at += 1
            elif text in (r"\max", r"\min") and at < len(found) and found[at].text == "_":
                tokens.append(_token("OPTIMUM", piece))
            elif not kind:
                raise self.refuse(_ADVICE.get(text, f"{text} is not supported"), piece)
            elif text == "^" and (sign := self.sign(found, at)):
                tokens.append(_token("PART", piece, sign))
                at = group(found, at, self.tex)[1]
            else:
                if kind == "SIGN" and _awaits_operand(tokens):
                    tokens.append(_token("TIMES", piece, r"\cdot"))
                tokens.append(_token(kind, piece))
                if kind in ("OPEN", "INTEGRAL"):
                    opened.append(piece)
                elif kind == "CLOSE" and opened and opened[-1].text != r"\int":
                    opened.pop()
                if kind == "ROOT" and at < len(found) and found[at].text == "[":
                    end = next((i for i in range(at, len(found)) if found[i].text == "]"), at) + 1
                    tokens, at = tokens + self.of(found[at:end], depth + 1), end
                for _ in range(
                    {"CARET": 1, "UNDERSCORE": 1, "ROOT": 1, "FRACTION": 2}.get(kind, 0)
                ):
                    at = self.argument(found, at, tokens, depth, kind)
            if len(opened) > DEEPEST:
                raise self.refuse(f"a formula may be nested at most {DEEPEST} deep", piece)
        if any(a.text in "([" and b.text == "|" for a, b in pairwise(opened)) or (
            opened and opened[-1].text in "([" and any(t == "|" for t in tokens)
        ):
            raise self.refuse(f"a bracket or a bar is never closed; {_CONDITIONAL}", opened[-1])
        if opened:
            lacks = "has no dx at its end" if opened[-1].text == r"\int" else "is never closed"
            raise self.refuse(f"this {opened[-1].text} {lacks}", opened[-1])
        return tokens

    def sign(self, found: list[Piece], at: int) -> str:
        inside = [piece.text for piece in group(found, at, self.tex)[0]]
        if inside == ["+"] == [found[at].text] or inside == ["-"] == [found[at].text]:
            following = found[at + 1] if at + 1 < len(found) else None
            if following and not following.gap and following.text[0].isdigit():
                raise self.refuse("this exponent needs braces", found[at])
        return inside[0] if inside in (["+"], ["-"]) else ""

    def argument(
        self, found: list[Piece], at: int, tokens: list[Token], depth: int, of: str
    ) -> int:
        inside, end = group(found, at, self.tex)
        first = found[at]
        if not inside:
            raise self.refuse("these braces are empty", first)
        if re.fullmatch(r"[0-9.]{2,}", first.text):  # TeX takes one digit
            if of != "FRACTION" or "." in first.text:
                raise self.refuse("a number of several digits needs braces here", first)
            inside, end = [replace(first, text=first.text[0])], at
            found[at] = replace(first, text=first.text[1:], start=first.start + 1)
        elif starts_name(first.text):
            end = take_name(found, at, self.tex, self.declared, bare=True)[2]
            inside = found[at:end]
        elif first.text not in ("{", r"\infty", r"\partial") and not first.text.isdigit():
            raise self.refuse("this argument needs braces", first)
        inner = self.of(inside, depth + 1)
        tokens += [_token("LBRACE", first), *inner, _token("_RBRACE", found[end - 1])]
        return end

    def braces(self, found: list[Piece], at: int, tokens: list[Token], depth: int) -> int:
        """Braces that no command takes are invisible, so they must not change the meaning."""
        inside, end = group(found, at, self.tex)
        scripted = end < len(found) and found[end].text in ("^", "_", "'", "!")
        if inside and scripted and not (inside[0].text in "([" and _is_one(inside)):
            return self.argument(found, at, tokens, depth, "")
        level = 0
        before, after = tokens[-1] if tokens else None, found[end] if found[end:] else None
        lone = len(inside) < 2 or (inside[0].text in "([|" and inside[-1].text in ")]|")
        unsigned = [token.type for token in tokens[-2:] if token.type != "SIGN"]
        operator = unsigned[-1:] == ["SLASH"] or (before is not None and before.type == "FUNCTION")
        scripted_function = at and found[at - 1].text in "}0123456789" and _is_function(tokens)
        joined = any(piece.text in ("+", "-", r"\cdot", "*", "/") for piece in inside)
        joined |= any(_KINDS.get(piece.text) == "FUNCTION" for piece in inside[1:])
        reaches = inside and (
            _KINDS.get(inside[0].text) in ("BIG", "OPTIMUM")
            or [p.text for p in inside[:2]] in ([r"\max", "_"], [r"\min", "_"])
            or [p.text for p in inside[:4]] in ([r"\frac", "{", d, "}"] for d in ("d", r"\partial"))
        )
        if reaches and after is not None and after.text not in (*RELATIONS, ",", ";", "+", "-"):
            operator = joined = True
        if (operator or scripted_function) and joined and not (lone and _is_one(inside)):
            opening, closing = replace(found[at], text="("), replace(found[end - 1], text=")")
            found[at:end] = [opening, *inside, closing]  # they were typed to group
            return at
        opens = before is None or before.type in ("OPEN", "RELATION", "JOIN") or before == "+"
        closes = after is None or after.side == "right"
        closes = closes or found[end].text in (*RELATIONS, ")", "]", ",", ";", "+", "-")
        for piece in [] if opens and closes else inside:
            level += (piece.text in ("(", "[", "{", r"\{")) - (piece.text in (")", "]", "}", r"\}"))
            if not level and piece.text in "+-" and len(inside) > 1:
                raise self.refuse("braces don't show in print; use ( ) to group", found[at])
        found[at:end] = inside
        return at

    def name(
        self, found: list[Piece], at: int, tokens: list[Token], opened: list[Piece], depth: int
    ) -> int:
        first = found[at]
        base, _, after = take_name(found, at, self.tex, self.declared, bare=True)
        upright, known = first.text == r"\text", {name.base for name in self.declared}
        word = letters(found, at)
        called = found[at + len(word) :][:1] and found[at + len(word)].text in "({"
        if word not in known and (not at or first.gap or not found[at - 1].text.isalpha()):
            spelled = word in GREEK and not all(letter in known for letter in word)
            if spelled or (word in (*FUNCTIONS, "ln", "sqrt", "frac") and (called or word[2:])):
                raise self.refuse(rf"write \{word}, or space the factors", first)
        if upright and base.base in (*FUNCTIONS, "ln") and base.base not in known:
            tokens.append(_token("FUNCTION", first, "\\" + base.base.replace("ln", "log")))
            return after
        integrating = opened and opened[-1].text == r"\int"
        if base == Name("d") and word[:2] not in known - {"d"}:
            if integrating and self.ends_integral(found, at, after, len(opened)):
                opened.pop()
                tokens.append(_token("_DIFFERENTIAL", first))
                return after
            if upright:
                tokens.append(_token("D", first, "d"))
                return after
        name, scripts, end = take_name(found, at, self.tex, self.declared)
        own = [piece for piece in found[at:end] if not scripts or piece.start < scripts[0].start]
        tokens.append(_token("NAME", first, name, (own or [first])[-1].end))
        tokens += self.of(scripts, depth) if scripts else []
        return end

    def ends_integral(self, found: list[Piece], at: int, after: int, integrals: int) -> bool:
        """Say whether the d at ``at`` is a differential. It may be a declared name too."""

        def differential(index: int) -> bool:
            return index < len(found) and starts_name(found[index].text)

        if not differential(after):
            return False
        if Name("d") not in self.declared or found[at].text == r"\text":
            return True
        rest = range(after + 1, len(found))
        stop = next((i for i in rest if found[i].text in (*RELATIONS, r"\int")), len(found))
        later = [i for i in range(after + 1, stop) if found[i].text == "d"]
        if sum(differential(i + 1) or found[i - 1].text == "{" for i in later) >= integrals:
            reason = r"d is a name too; write d \cdot x for a product, and \mathrm{d}x otherwise"
            raise self.refuse(reason, found[at])
        return True

    def bar(self, found: list[Piece], at: int, tokens: list[Token], opened: list[Piece]) -> str:
        piece = found[at]
        inside = bool(opened) and opened[-1].text in ("|", r"\left.")
        after_value = bool(tokens) and tokens[-1].type in _ENDS_VALUE
        if piece.side == "right" or (not piece.side and inside and after_value):
            if inside:
                opened.pop()
                return "CLOSE"
        elif not (after_value and found[at + 1 :][:1] and found[at + 1].text == "_"):
            opened.append(piece)
            return "OPEN"
        return "AT"
