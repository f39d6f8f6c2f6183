"""Expanding an author's macros. Every token keeps its place, and nothing is ever run."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

#: How deep macros may nest, and how many tokens one use of them, and all uses, may give.
_DEEPEST, _MOST_IN_ONE, _MOST_TOKENS = 50, 20_000, 4_000_000
_TOKEN = re.compile(r"\x01[^\x02]*\x02|%[^\n]*\n?[ \t]*|\\[a-zA-Z@]+|\\.|#+[1-9]|.", re.S)
_STEER = re.compile(r"%+\s*check:(.*)")
#: These give a document its structure, so they keep their meaning.
_KEPT = set(
    r"""\begin \end \section \subsection \subsubsection \chapter \label \ref \eqref \item \input
    \include \text \frac \left \right \\ \[ \] \( \) \cite \tag \footnote \par""".split()
)
_TESTS = {"NoValue": False, "Value": True, "Boolean": True}
_NO_VALUE = "-NoValue-"


class Place(NamedTuple):
    file: str
    line: int


class Token(NamedTuple):
    text: str
    place: Place
    #: How many expansions it came through. -1 marks a command that is not expanded.
    depth: int = 0


@dataclass(frozen=True)
class Macro:
    #: Each argument's kind and default. An "m" is needed; "[", "{" and "*" may be absent.
    arguments: tuple[tuple[str, str], ...]
    body: tuple[Token, ...]


def tokens_of(text: str, file: str, line: int = 1) -> list[Token]:
    """Cut LaTeX into tokens. The only comments that stay are those that steer the checker."""
    tokens = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] != "%":
            tokens.append(Token(token, Place(file, line)))
        elif steer := _STEER.match(token):
            tokens.append(Token(f"\1{steer[1].strip()}\2", Place(file, line)))
        elif text[match.end() :][:1] == "\n" or token.count("\n"):
            tokens.append(
                Token("\n" if text[match.end() :][:1] == "\n" else " ", Place(file, line))
            )
        line += token.count("\n")
    return tokens


def joined(tokens: Iterable[Token]) -> str:
    return "".join(spaced(tokens))


def spaced(tokens: Iterable[Token]) -> Iterator[str]:
    """Yield the text of each token, with a space where a command would run into a letter."""
    command = False
    for token in tokens:
        yield " " * (command and token.text[:1].isalpha()) + token.text
        command = token.text[:1] == "\\" and token.text[1:].isalpha()


class Expander:
    """Knows the macros so far. ``load`` returns the tokens of a file that a command names."""

    def __init__(self, load: Callable[[str, str, Place], list[Token]]) -> None:
        self.load, self.macros = load, dict[str, Macro]()
        self.waiting: list[Token] = []
        self.spent = self.in_this = 0
        #: Where a macro did not end, and its name.
        self.loops: list[tuple[Place, str]] = []

    def expanded(self, tokens: list[Token], *, defining: bool = False) -> list[Token]:
        """Return tokens without macros. If only ``defining``, as in a preamble, return none."""
        outer, self.waiting, done = self.waiting, tokens[::-1], []
        while self.waiting:
            token = self.waiting.pop()
            self.in_this = self.in_this if token.depth else 0
            if (
                token.text[0] != "\\"
                or token.depth < 0
                or not self.defined(token)
                and not defining
                and not self.replaced(token)
            ):
                done.append(token)
        self.waiting = outer
        return [] if defining else done

    def take(self, kind: str = "m") -> list[Token] | None:
        """Take an argument without its brackets. One that may be absent gives None then."""
        at = len(self.waiting) - 1
        while at >= 0 and self.waiting[at].text.isspace():
            at -= 1
        if at < 0 or (kind != "m" and self.waiting[at].text != kind):
            return [] if kind == "m" else None
        del self.waiting[at + 1 :]
        first = self.waiting.pop()
        if first.text != "{" and kind != "[":
            return [first]
        depth = 0
        for count, token in enumerate(reversed(self.waiting)):
            if not depth and token.text == ("]" if kind == "[" else "}"):
                inside = self.waiting[: -count - 1 : -1] if count else []
                del self.waiting[-count - 1 :]
                return inside
            depth += (token.text == "{") - (token.text == "}")
            if count > _MOST_IN_ONE:
                break
        return [first]  # it is never closed

    def word(self, kind: str = "m") -> str:
        return joined(self.take(kind) or []).strip()

    def group(self) -> tuple[Token, ...]:
        return tuple(self.take() or ())

    def defined(self, token: Token) -> bool:
        """Act on a command that defines a macro or loads a file, and say whether it was one."""
        command, macro, name = token.text[1:], None, ""
        if re.fullmatch(
            "(re)?new(command|environment)|providecommand|DeclareRobustCommand", command
        ):
            self.take("*")
            name, count, default = self.word(), self.word("["), self.take("[")
            kinds = [("m", "")] * (int(count) if count in [*"123456789"] else 0)
            kinds[:1] = kinds[:1] if default is None else [("[", joined(default))]
            macro = Macro(tuple(kinds), self.group())
            if "environment" in command:
                self.macros[f"end {name}"] = Macro((), self.group())
                name = f"begin {name}"
        elif re.fullmatch("(New|Renew|Provide|Declare)DocumentCommand", command):
            name, found = self.word(), re.findall(r"O\{([^{}]*)\}|(\S)", self.word())
            kinds = [
                ({"o": "[", "": "[", "g": "{", "s": "*"}.get(k, k), d if not k else _NO_VALUE)
                for d, k in found
            ]
            macro = Macro(tuple(kinds), self.group())
            name = name if all(kind in "m[{*" for kind, _ in kinds) else ""
        elif command in ("def", "gdef", "edef"):
            name, marks = self.word(), list[str]()
            while self.waiting and self.waiting[-1].text != "{" and len(marks) < 40:
                marks.append(self.waiting.pop().text.strip())
            macro = Macro((("m", ""),) * sum(map(bool, marks)), self.group())
            name = name if all(mark[:1] in "#" for mark in marks) else ""
        elif command == "let":
            name, _, other = self.word(), self.take("="), self.word()
            macro = self.macros.get(other) or Macro((), (Token(other or " ", token.place, -1),))
        elif command == "DeclareMathOperator":
            _, name, text = self.take("*"), self.word(), joined(self.group())
            macro = Macro((), tuple(tokens_of(rf"\operatorname{{{text}}}", *token.place)))
        elif command == "DeclarePairedDelimiter":
            name, body = self.word(), rf"\left{self.word()} #3 \right{self.word()} "
            macro = Macro((("*", ""), ("[", ""), ("m", "")), tuple(tokens_of(body, *token.place)))
        elif command in ("input", "include", "subfile", "usepackage", "RequirePackage"):
            self.take("[")
            self.waiting += self.load(command, self.file_name(), token.place)[::-1]
        elif command == "iffalse":
            while self.waiting and self.waiting.pop().text not in (r"\fi", r"\else"):
                pass
        else:
            return False
        if (
            macro
            and name
            and name not in _KEPT
            and not (command == "providecommand" and name in self.macros)
        ):
            self.macros[name] = macro
        return True

    def file_name(self) -> str:
        if (braced := self.take("{")) is not None:
            return joined(braced).strip()
        name = self.word()
        while self.waiting and not self.waiting[-1].text.isspace():
            name += self.waiting.pop().text
        return name

    def replaced(self, token: Token) -> bool:
        """Put what a macro stands for in its place, and say whether the token was one."""
        name = token.text
        if test := re.fullmatch(r"\\If(NoValue|Value|Boolean)(TF|T|F)", name):
            holds = (self.word() not in (_NO_VALUE, "")) == _TESTS[test[1]]
            branches = {letter: self.group() for letter in test[2]}
            self.waiting += branches.get("T" if holds else "F", ())[::-1]
            return True
        if name in (r"\begin", r"\end"):
            ahead = re.match(r"\s*\{([^{}]*)\}", joined(self.waiting[:-40:-1]))
            name = f"{name[1:]} {ahead[1]}" if ahead else ""
            if name in self.macros:
                self.take()
        if not (macro := self.macros.get(name)):
            return False
        values = [
            tokens_of(default, *token.place) if (found := self.take(kind)) is None else found
            for kind, default in macro.arguments
        ]
        body: list[Token] = []
        for each in macro.body:
            if re.fullmatch("#[1-9]", each.text) and int(each.text[1]) <= len(values):
                body += [t._replace(depth=t.depth or 1) for t in values[int(each.text[1]) - 1]]
            else:
                text = each.text.removeprefix("#") if each.text[:2] == "##" else each.text
                body.append(Token(text, token.place, -1 if each.depth < 0 else token.depth + 1))
        self.in_this, self.spent = self.in_this + len(body) + 1, self.spent + len(body) + 1
        if self.spent > _MOST_TOKENS:
            raise ValueError("with its macros expanded, the document is too long")
        if token.depth > _DEEPEST or self.in_this > _MOST_IN_ONE:
            self.loops.append((token.place, name))
            del self.macros[name]
            body = [Token(r"\endless", token.place)]
        self.waiting += body[::-1]
        return True
