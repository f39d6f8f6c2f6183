"""The names that a ``given`` declares by using them, and the guesses that this must not make."""

import re
from collections.abc import Iterator
from contextlib import suppress
from string import ascii_lowercase

import sympy as sp
from lark import Token

from stepcheck.tex.claims import ClaimReader
from stepcheck.tex.names import Name, is_letter, name_of, take_name
from stepcheck.tex.pieces import TexError, pieces
from stepcheck.tex.ranges import INTEGERS
from stepcheck.tex.reading import CONSTANTS, Node, is_bounded, only, start, tokens


def uses(tex: str) -> Iterator[tuple[Name, str]]:
    """Yield each name in some TeX. If letters alone are raised on it, their spelling comes too."""
    with suppress(TexError):
        found, at = pieces(tex), 0
        while at < len(found):
            if not is_letter(found[at].text) and found[at].text not in (
                r"\hat",
                r"\bar",
                r"\tilde",
            ):
                at += 1
                continue
            name, scripts, end = take_name(found, at, tex, {})
            raised = [piece.text for piece in scripts[2:-1]]
            numbered = len(raised) == 3 and raised[::2] == ["(", ")"]
            if scripts[:1] and scripts[0].text == "^" and (numbered or all(map(is_letter, raised))):
                yield name, tex[found[at].start : found[end - 1].end]
            else:
                yield name, ""
                found[end:end] = scripts
            at = end


def alone(tex: str) -> set[Name]:
    """Return the names that stand somewhere without a raised letter."""
    return {name for name, raised in uses(tex) if not raised}


def labeled(tex: str, declared: set[Name], elsewhere: set[Name]) -> list[str]:
    """Return the names such as w^c or p^H whose raised letters are labels, and no exponents.

    They are if the base never stands alone, or if they are capitals that never do.
    """
    free = declared | elsewhere | alone(tex)
    found = []
    for base, spelled in uses(tex):
        capitals = spelled and all(
            x.isupper() and Name(x) not in free for x in name_of(spelled).above
        )
        if capitals and base == Name("e") and name_of(spelled) not in declared:
            raise TexError(
                rf"is {spelled} one name? Write real {spelled} first, or \exp",
                tex,
                max(tex.find(spelled), 0),
            )
        if (
            spelled
            and base not in CONSTANTS.keys() - {Name(r"\pi")}
            and name_of(spelled) not in declared
        ):
            label = name_of(spelled).above
            if base not in free or all(x.isupper() and Name(x) not in free for x in label):
                found.append(spelled)
    return list(dict.fromkeys(found))


class NewNames:
    """Declares each unknown name of a condition as a number, as the reader comes to it."""

    def __init__(self, reader: ClaimReader, tree: Node) -> None:
        self.reader, self.tree = reader, tree
        self.symbols: dict[str, sp.Symbol] = {}

    def __call__(self, name: Name, token: Token) -> sp.Symbol | None:
        reader = self.reader
        spelled = reader.spelled(token).strip()
        if name in CONSTANTS and self.is_constant(name, token):
            return None
        if reader.tex[token.end_pos :].startswith(("(", r"\left(", "'")):
            reason = f"is {spelled} a function or a factor? Declare it first, as function or real"
            raise reader.refuse(reason, token)
        if name_of(spelled) != name or name.base.startswith(r"\mathbb"):
            raise reader.refuse("declare this name first", token)
        if re.search(r"_[a-zA-Z]$", spelled) and re.match("[a-z]{2}", reader.tex[token.end_pos :]):
            raise reader.refuse("a subscript of several letters needs braces", token)
        after = reader.tex[token.end_pos :]
        if name == Name(r"\Delta") and _starts_with_letter(after):
            raise reader.refuse(r"is this one name? Write \Delta_x, or real \Delta first", token)
        if re.match(r"\^\{?[01](?![0-9./])", after):
            raise reader.refuse("is this a label? Declare the whole name first, with real", token)
        self.refuse_word(token)
        whole = reader.memberships(self.tree).get(name) == INTEGERS
        return self.symbols.setdefault(
            spelled, sp.Symbol(spelled, **{"integer" if whole else "real": True})
        )

    def is_constant(self, name: Name, token: Token) -> bool:
        """Say whether an e or a π is the number. It is a variable if a number bounds it."""
        reader = self.reader
        if is_bounded(self.tree, name) and reader.spelled(token) in ("e", r"\pi", "π"):
            return False
        after = reader.tex[token.end_pos :].lstrip()
        if name.base == "e" and (after.startswith("^") or reader.spelled(token) != "e"):
            return True
        self.refuse_word(token)
        if name.base == "e" or re.match(r"[<>=≤≥]|\\[lg]eq?\b|\\in\b", after):
            sides = (side for chain in self.tree.find_data("chain") for side in chain.children)
            if name.base == "e" or any(only(side, "NAME") is token for side in sides):
                number = r"\mathrm{e}" if name.base == "e" else r"x < \pi, with it last"
                reason = f"is {name.base} the number or a variable? Write {number}, or first real"
                raise reader.refuse(f"{reason} {name.base}", token)
        reader.notes.append(r"\pi is the number 3.14159...")
        return True

    def refuse_word(self, token: Token) -> None:
        """Refuse a word such as "price", in which this letter would be a factor."""
        same = (each for each in tokens(self.tree, "NAME") if each.value == token.value)
        words = [self.word_at(each) for each in same]
        if all(word[1:] for word in words):
            word = words[0]
            if (
                word[2:]
                and re.search("[aeiou]", word)
                and word[1:].islower()
                and word not in ascii_lowercase
            ):
                reason = (
                    f"is {word} one name? Write real {word} first, or put spaces between factors"
                )
                raise self.reader.refuse(reason, token)
            self.reader.notes.append(f"{word} is the product of its letters.")

    def word_at(self, token: Token) -> str:
        for match in re.finditer(r"[\\_^][a-zA-Z]+|[a-zA-Z]+", self.reader.tex):
            if match.start() <= start(token) < match.end():
                return match[0] if match[0].isalpha() else ""
        return ""


def _starts_with_letter(tex: str) -> bool:
    found = re.match(r"\s*(\\?[a-zA-Z]+)", tex)
    return bool(found and is_letter(found[1]))
