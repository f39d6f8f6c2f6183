r"""Sums with dots, such as ``1 + a + a^2 + \dots + a^n``, where the pattern is beyond doubt."""

import re
from collections.abc import Iterator
from itertools import combinations

_DOTS = re.compile(r"\+\s*(?:\\[lc]?dots[bc]?|\.\.\.|…|⋯)\s*(\+)?")
_INDEX = "\0"


def without_dots(tex: str) -> str:
    """Write each such sum with a sum sign, from its last listed term on. Leave any other."""
    for dots in reversed(list(_DOTS.finditer(tex))):
        start = _edge(tex, dots.start(), -1)
        end = _edge(tex, dots.end() - 1, 1) if dots[1] else dots.end()
        earlier = (
            tex[_edge(tex, start - 1, -1) : start - 1] if tex[start - 1 : start] == "+" else ""
        )
        term, last = tex[start : dots.start()], tex[dots.end() : end]
        negated = "-" in (
            tex[start - 1 : start],
            tex[: start - 1 - len(earlier)][-1:] if earlier else "",
        )
        found = next(_patterns(_plain(earlier), _plain(term), _plain(last)), None)
        if found and not negated:
            pattern, low, high = found
            index = next(
                x for x in (*"jkimlr", r"\nu ", r"\iota ") if x not in tex or x == r"\iota "
            )
            body = pattern.replace(_INDEX, f" {index} ")
            tex = (
                rf"{tex[:start]} \left(\sum_{{{index}={low}}}^{{{high}}} {body}\right) {tex[end:]}"
            )
    return tex


def _edge(tex: str, at: int, step: int) -> int:
    """Return where the term beside ``at`` starts, or ends."""
    depth = 0
    while 0 <= (at := at + step) < len(tex):
        depth += step * ((tex[at] in "({[") - (tex[at] in ")}]"))
        if depth < 0 or (not depth and tex[at] in "+-"):
            break
    if step < 0:
        return at + 1
    size = re.search(r"\\(?:right|[bB]igg?r?)\s*\\?$", tex[:at])
    return size.start() if size else at


def _plain(term: str) -> str:
    """Return a term without idle spaces, and with braces around each script."""
    term = re.sub(r"([_^])\s*(\\[a-zA-Z]+|\w)", r"\1{\2}", term)
    return re.sub(r"(\\[a-zA-Z]+ (?=[a-zA-Z]))|\s|\\[,;]", r"\1", term)


def _patterns(earlier: str, term: str, last: str) -> Iterator[tuple[str, int, str]]:
    """Yield each pattern that fits the terms, with its first index and its last."""
    raised = [
        f"{term[: m.end()]}^{{1}}{term[m.end() :]}" for m in re.finditer(r"\\?[a-zA-Z]+|\)", term)
    ]
    for shown in (term, *(raised if last else ())):
        numbers = list(re.finditer("[0-9]+", shown))[:6]
        for chosen in (c for size in (3, 2, 1) for c in combinations(numbers, size)):
            low, pattern = int(chosen[0][0][:9]), shown
            if any(each[0] != str(low) for each in chosen):
                continue
            for each in reversed(chosen):
                pattern = pattern[: each.start()] + _INDEX + pattern[each.end() :]
            before = pattern.replace(_INDEX, str(low - 1)).replace("^{1}", "")
            forms = (before, re.sub(r"(?<![\w{])1(?=[a-zA-Z\\])", "", before))
            fits = earlier in (*forms, re.sub(r"\{\(([^()]*)\)\}", r"{\1}", before))
            head, *tail = map(re.escape, pattern.split(_INDEX))
            high = re.fullmatch(head + "(.+)" + r"\1".join(tail), last)
            if (fits and not last) or (
                high
                and (
                    fits
                    or (low <= 1 and (len(term) > 1 or not term.isdigit() or high[1].isalpha()))
                )
            ):
                yield pattern, low, high[1] if high else r"\infty"
