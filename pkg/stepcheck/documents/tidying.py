"""Rewriting an author's formula in the TeX that the checker reads."""

import re

from stepcheck.documents.dots import without_dots

TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[a-zA-Z]+|\\.|:=|=:|<=|>=|.", re.S)
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_SCRIPT = rf"(?:{_GROUP}|\\[a-zA-Z]+|[^\s{{}}\\])"
_BASE = rf"(?:\\(?:hat|bar|tilde|mathrm|mathit)\s*{_SCRIPT}|\\[a-zA-Z]+|[a-zA-Z])"
_NAME = rf"{_BASE}(?:\s*[_^]\s*{_SCRIPT}|')*"
_CALL = rf"{_NAME}(?:\([^()]*\))?"
_D = r"(?:d|\\(?:mathrm|text|textrm|operatorname)\s*\{\s*d\s*\})"
_LAYOUT = "aligned|alignedat|gathered|split|align|equation|gather|eqnarray|subequations"
#: What is dropped from a display. Blanks take its place, so that the rest keeps its lines.
_UNSEEN = re.compile(
    rf"\\(?:label|tag\*?|[hv]space\*?|[hv]?phantom)\s*{_GROUP}"
    rf"|\\(?:begin|end)\s*\{{(?:{_LAYOUT})\*?\}}(?:\{{[0-9]\}})?|^\s*\{{[0-9]\}}"
    r"|\\(?:nonumber|notag|qedhere|displaystyle|textstyle|limits|xspace|relax)(?![a-zA-Z])"
    r"|\\left\s*\\\{(?=\s*\\begin\{(?:align|array|gather))"
)
_REWRITTEN = {
    r"\\(?:operatorname|mathrm)\s*\{\s*(\\math(?:bb|sf|bf|cal)\s*\{?\w\}?)\s*\}": r"\1",
    r"\\math(?:bb|sf|rm|bf)\s*\{?E(?![a-z])\}?": r"\\mathbb{E}",
    r"\\(?:ensuremath|mathop)(?![a-zA-Z])|\\!": "",
    r"\\(?:textnormal|textrm|textit|mbox|hbox|textup)\b": r"\\text",
    r"\\[dt]frac\b": r"\\frac",
    r"\\Pi(?=_\{\w\s*=)": r"\\prod",
    rf"\\partial\s*({_CALL})\s*/\s*\\partial\s*({_NAME})": r"\\frac{\\partial \1}{\\partial \2}",
    rf"(?<![\\\w]){_D}\s*({_CALL})\s*/\s*{_D}\s*({_NAME})": r"\\frac{d \1}{d \2}",
    rf"\\frac\s*\{{\s*{_D}(?![_'])((?:[^{{}}]|{_GROUP})*)\}}"
    rf"\s*\{{\s*{_D}(?![_^'])\s*({_NAME})\s*\}}": (r"\\frac{\\mathrm{d}\1}{\\mathrm{d} \2}"),
    r"(?<![\\a-zA-Z{])(exp|ln|log|sin|cos|tan|max|min)(?=\s*(?:[({\[]|\\left))": r"\\\1",
    r"(\\[a-zA-Z]+|[a-zA-Z])\s+(?=[_^])": r"\1",
}


def without_layout(display: str) -> str:
    """Return a display of the same length, without its labels and its inner environments."""

    def blank(match: re.Match[str], start: str = "") -> str:
        return start + re.sub(r"[^\n]", " ", match[0])[len(start) :]

    display = re.sub(rf"\\(?:short)?intertext\s*{_GROUP}", lambda m: blank(m, "\\\\"), display)
    display = re.sub(
        r"\\\\\*?\[[^\[\]]*(?:pt|ex|em|mm|cm|in)\]|\\cr\b", lambda m: blank(m, "\\\\"), display
    )
    braced = bool(re.search(r"\\left\s*\\\{\s*\\begin\{(?:align|array|gather)", display))
    system = re.fullmatch(
        r"\s*\\begin\{d?cases\}(?:(?!cases\}).)*\\end\{d?cases\}[\s.,]*", display, re.S
    )
    unseen = [r"\\right\s*\.(?=[\s.,]*$)"] * braced + [r"\\(?:begin|end)\{d?cases\}"] * bool(system)
    if re.match(r"\s*(?:\\left\s*\\\{\s*)?\\begin\{array\}", display):
        unseen.append(r"\\begin\{array\}\{[^{}]*\}|\\end\{array\}")
    display = _UNSEEN.sub(blank, display)
    for pattern in unseen:
        display = re.sub(pattern, blank, display)
    if boxed := re.fullmatch(rf"(\s*\\boxed\s*)({_GROUP})([\s.,]*)", display):
        return f"{' ' * len(boxed[1])} {boxed[2][1:-1]} {boxed[3]}"
    return display


def tidied(side: str) -> str:
    """Return one side of a relation on one line, in the checker's spelling."""
    side = " ".join(side.split())
    for pattern, replacement in _REWRITTEN.items():
        side = re.sub(pattern, replacement, side)
    side = re.sub(
        rf"(\\(?:under|over)brace\s*{_GROUP})\s*[_^]\s*(?:\\text\s*)?{_SCRIPT}", r"\1", side
    )
    side = re.sub(r"^(?:\\[,;: ]|[~\s])+|(?:\\[,;: ]|(?<!\\right)[~\s.])+$", "", side)
    return without_dots(side.removesuffix("\\"))
