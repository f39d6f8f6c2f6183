"""A document's files, as one run of LaTeX tokens without macros."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from markdown_it import MarkdownIt

from stepcheck.documents import LONGEST_DOCUMENT
from stepcheck.documents.encodings import decoded
from stepcheck.documents.macros import Expander, Place, Token, tokens_of

_MOST_FILES = 200
_CODE = re.compile(
    r"\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment|tikzpicture|py\w+)\}"
    r".*?(?:\\end\{\1\}|\Z)|\\verb\*?([^a-zA-Z\s]).{0,200}?\2|\\(?:url|href)\{[^{}]*\}|\\[\\%]|%[^\n]*",
    re.S,
)
_MATH = re.compile(r"\$\$.*?\$\$|\\\[.*?\\\]|\\begin\{(\w+\*?)\}.*?\\end\{\1\}|\\.|%[^\n]*", re.S)
_MARKDOWN = MarkdownIt("commonmark").disable(["code", "lheading", "inline"])


class Sources:
    """Loads a document. Its files must lie in its own ``folder``; without one it can load none."""

    def __init__(self, name: str, folder: Path | None = None) -> None:
        self.name, self.folder = name, folder and folder.resolve()
        self.expander = Expander(self.load)
        #: What could not be followed, and why.
        self.refusals: list[tuple[Place, str]] = []
        self._parents: dict[str, str] = {}
        self._length = self._loads = 0

    def tokens(self, text: str) -> list[Token]:
        """Return the tokens of the document's body."""
        text, suffix = self._counted(text), Path(self.name).suffix.lower()
        latex = re.search(r"\\documentclass|\\begin\{document\}|\\section\b", text)
        if suffix == ".ipynb" or (
            suffix != ".tex" and re.match(r'\s*\{\s*"(cells|metadata)"', text)
        ):
            found = list(self._notebook(text))
        elif suffix in (".md", ".markdown", ".rmd", ".qmd") or (suffix != ".tex" and not latex):
            found = tokens_of(_as_latex(text), self.name)
        else:
            found = self._body(text, self.name)
        found = self.expander.expanded(found)
        self.refusals += [(at, f"the macro {name} never ends") for at, name in self.expander.loops]
        return found

    def _counted(self, text: str) -> str:
        self._length += len(text)
        if self._length > LONGEST_DOCUMENT:
            raise ValueError(f"a document may have at most {LONGEST_DOCUMENT:,} characters")
        return re.sub("[\0-\x08\ufeff\u200b]", " ", re.sub("\r\n?", "\n", text))

    def _body(self, text: str, file: str) -> list[Token]:
        """Learn the macros of a file's preamble, if it has one, and return the rest."""
        text = _CODE.sub(
            lambda m: m[0] if m[0][0] == "%" or not m[0][2:] else "\n" * m[0].count("\n"), text
        )
        bare = re.sub(r"\\[\\%]|%.*", lambda m: " " * len(m[0]), text)
        if main := re.search(r"\\documentclass\[(.*?)\]\{subfiles\}", bare):
            self.load("preamble", main[1], Place(file, 1))
        elif own := re.search(r"\\documentclass(?:\[[^]]*\])?\{(.*?)\}", bare):
            self.load("class", own[1], Place(file, 1))
        opening = re.search(r"\\begin\s*\{document\}", bare)
        closing = re.search(r"\\end\s*\{document\}", bare)
        start, end = opening.end() if opening else 0, closing.start() if closing else None
        preamble = tokens_of(text[:start], file)
        self.expander.expanded(preamble, defining=True)
        steers = [token for token in preamble if token.text[0] == "\1"]
        return steers + tokens_of(text[start:end], file, 1 + text.count("\n", 0, start))

    def load(self, command: str, names: str, place: Place) -> list[Token]:
        """Return the tokens of an input. Of a style file, only learn the macros."""
        suffix = {"usepackage": ".sty", "RequirePackage": ".sty", "class": ".cls"}.get(command, "")
        for name in names.split(",") if suffix else [names]:
            path = self._found(name.strip(), suffix, place)
            if not path or not self.folder:
                continue
            file = str(Path(self.name).parent / path.relative_to(self.folder))
            chain = [place.file]
            while chain[-1] in self._parents:
                chain.append(self._parents[chain[-1]])
            if file in chain or (suffix and file in self._parents):
                self.refusals += [(place, f"{name} includes itself")] * (
                    not suffix and command != "preamble"
                )
                continue
            self._parents[file], self._loads = place.file, self._loads + 1
            if self._loads > _MOST_FILES or len(chain) > 20:
                raise ValueError(f"a document may load at most {_MOST_FILES} files, 20 deep")
            with path.open("rb") as stream:
                data = stream.read(4 * LONGEST_DOCUMENT + 8)
            try:
                text = decoded(data, name)
            except ValueError as error:
                self.refusals.append((place, str(error)))
                continue
            body = self._body(self._counted(text), file)
            if suffix:
                self.expander.expanded(body, defining=True)
            elif command != "preamble":
                return body
        return []

    def _found(self, name: str, suffix: str, place: Place) -> Path | None:
        reason = f"{name} was not found"
        for each in (name + suffix,) if suffix else (f"{name}.tex", name):
            try:
                path = self.folder and (self.folder / each).resolve()
                if path and self.folder and not path.is_relative_to(self.folder):
                    reason = f"{name} lies outside the document's folder"
                elif path and path.is_file():
                    return path
            except (OSError, RuntimeError):  # a name too long, or links in a circle
                break
        expected = suffix or place.file.endswith((".sty", ".cls"))  # TeX's own files
        self.refusals += [(place, reason)] * (not expected or "outside" in reason)
        return None

    def _notebook(self, text: str) -> Iterator[Token]:
        """Yield the tokens of the Markdown cells, each with its line in the notebook's file."""
        try:
            cells = [c["source"] for c in json.loads(text)["cells"] if c["cell_type"] == "markdown"]
            cells = [[cell] if isinstance(cell, str) else [*map(str, cell)] for cell in cells]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise ValueError(f"{self.name} is not a notebook") from None
        at, line = 0, 1
        for parts in filter(None, cells):
            lines = []
            for part in parts:
                places = (text.find(json.dumps(part, ensure_ascii=a), at) for a in (False, True))
                found = next((place for place in places if place >= 0), at)
                at, line = found + 1, line + text.count("\n", at, found)
                lines += [line] * part.count("\n")
            lines += [line] * 3
            for token in tokens_of(_as_latex(self._counted("".join(parts))) + "\n\n", self.name):
                yield token._replace(
                    place=Place(self.name, lines[min(token.place.line, len(lines)) - 1])
                )


def _as_latex(text: str, depth: int = 0) -> str:
    """Rewrite Markdown, line for line: its code goes, and its math directives become displays."""
    lines = text.split("\n")
    if front := re.match(r"---\n.*?\n---(?=\n)", text, re.S):
        lines[: front[0].count("\n") + 1] = [""] * (front[0].count("\n") + 1)
    for block in _MARKDOWN.parse("\n".join(lines)):
        first, last = block.map or (0, 0)
        if block.type == "heading_open":
            lines[first] = rf"\{'sub' * (block.tag > 'h2')}section{{}}"
        elif block.type == "fence":
            directive = re.fullmatch(r"\{([\w:-]+)\}(.*)|(math)", block.info.strip())
            name = (directive[1] or directive[3]) if directive else "code"
            inside = re.sub(r"(?m)^\s*?:[\w-]+:.*", "", block.content.removesuffix("\n"))
            if name == "math" and directive:
                new = f"\\[{directive[2] or ''}\n{inside}\n\\]".split("\n")
            else:
                kept = "code" not in name and name not in ("raw", "literalinclude") and depth < 5
                new = ["", *_as_latex(inside, depth + 1).split("\n")] if kept else []
            lines[first:last] = (new + [""] * (last - first))[: last - first]
    if depth:
        return "\n".join(lines)
    text = re.sub(r"<!--(.*?)-->", _comment, "\n".join(lines), flags=re.S)
    text = re.sub(r"(?:\{([\w:]+)\})?`([^`\n]*)`", _role, text)
    text = re.sub(r"(?m)(?<=\$\$) *\([\w:.-]+\) *$", "", text)
    return _MATH.sub(_percent, text)


def _comment(match: re.Match[str]) -> str:
    steer = match[1].strip().startswith("check:") and "\n" not in match[1]
    return f"\1{match[1].strip()[6:].strip()}\2" if steer else "\n" * match[0].count("\n")


def _role(match: re.Match[str]) -> str:
    return {"math": f"${match[2]}$", "eq": r"\eqref{}"}.get(match[1], " ")


def _percent(match: re.Match[str]) -> str:
    """Outside a display, a percent sign starts a comment only at the start of a line."""
    own_line = match.string[match.start() - 1 : match.start()] in ("", "\n")
    return re.sub("%", r"\\%", match[0]) if match[0][0] == "%" and not own_line else match[0]
