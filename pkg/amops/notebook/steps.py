"""How a step is shown: its TeX as typed, and a tick that opens on its assumptions."""

import re

import sympy as sp

from amops.notebook.output import publish
from stepcheck import (
    TEX_SIGNS,
    Claim,
    Decision,
    Notation,
    Relation,
    as_read,
    assumptions,
    caveats,
    is_opaque,
    related,
)

_TICK = '<details class="amops-tick"><summary aria-label="Proved. Show the assumptions">✓'
_CROSS = (
    '<details class="amops-tick amops-cross"><summary aria-label="False. Show the assumptions">✗'
)
_UNSET = r"\\(?:begin|end)\s*\{(?:equation|displaymath|subequations)\*?\}|\\label\s*\{[^{}]*\}"
_UNSET += r"|\\no(?:number|tag)\b|(?<!\\)\\[][]|\$"


def publish_step(
    tex: str, says: str = "", basis: str = "", refuted: tuple[str, str] | None = None
) -> None:
    """Show a formula. With a ``basis`` it was checked; ``refuted`` is plain text and Markdown."""
    parts = [says, '<div class="amops-step">', f"$$\n{displayed(tex)}\n$$"]
    if basis:
        parts += [f"{_CROSS if refuted else _TICK}</summary>", basis, "</details>"]
    parts += ["</div>", refuted[1] if refuted else ""]
    mark = "✗" if refuted else "✓" if basis else ""
    text = " ".join(" ".join([mark, says, tex, refuted[0] if refuted else ""]).split())
    publish(text, {"text/markdown": "\n\n".join(filter(None, parts))})


def displayed(tex: str) -> str:
    """Return TeX that can stand between dollar signs, even if it was pasted from a paper."""
    tex = re.sub(r"\\(begin|end)\s*\{(?:align|eqnarray|split)\*?\}", r"\\\1{aligned}", tex)
    tex = re.sub(r"\\(begin|end)\s*\{(?:gather|multline)\*?\}", r"\\\1{gathered}", tex)
    tex = " ".join(re.sub(_UNSET, "", tex).split())
    tex = re.sub(r"(\\q?quad) ?(?=[-+])", r"\1 {}", tex)  # or a continued row's sign hugs its term
    outside = re.sub(r"\\begin\{(\w+)\}.*?\\end\{\1\}", "", tex)
    rows = "aligned" if "&" in outside else "gathered" if "\\\\" in outside else ""
    return rf"\begin{{{rows}}} {tex} \end{{{rows}}}" if rows else tex


def assumed(notation: Notation, links: list[Claim], decision: Decision) -> str:
    """Say, in Markdown, under which assumptions a claim was decided."""
    near = related(links, notation.conditions)
    symbols = set().union(*(each.free_symbols for each in (*links, *near)))
    groups: dict[str, list[str]] = {}
    for symbol, name in notation.spellings.items():
        if symbol in symbols:
            for own in assumptions(symbol):
                groups.setdefault(f" {TEX_SIGNS[own.rel_op]} 0$", []).append(name)
            if symbol.is_integer:
                groups.setdefault("$ whole", []).append(name)
    listed = [f"${', '.join(names)}{rest}" for rest, names in groups.items()]
    for entry in notation.entries:
        if entry.keyword == "given" and any(notation.conditions[i] in near for i in entry.places):
            listed.append(f"${displayed(entry.tex) or notation.tex(entry.value)}$")
    verb = "Proved for" if decision.truth else "The point meets the assumptions:"
    text = f"{verb} {'; '.join(listed)}." if listed else "It needs no assumptions."
    if decision.domain is not sp.true:
        needs = " and ".join(f"${notation.tex(n)}$" for n in sp.And.make_args(decision.domain))
        text += f" Both sides are defined where {needs}."
    return " ".join([text, *caveats(decision)])


def witnessed(notation: Notation, decision: Decision, link: Claim | None = None) -> str:
    """Say, in Markdown, where a claim fails. ``link`` is the part of a chain that does."""
    values = []
    for key, name in notation.spellings.items():
        if isinstance(value := (decision.witness or {}).get(key), sp.Lambda):
            arguments = ", ".join(map(sp.latex, value.variables))
            values.append(f"${name}({arguments}) = {sp.latex(value.expr)}$")
        elif value is not None:
            values.append(f"${name} = {value if value.is_Rational else sp.latex(value)}$")
    for key, value in (decision.witness or {}).items():
        if key not in notation.spellings and not isinstance(value, sp.Lambda):
            values.append(f"${as_read(notation, key)} = {as_read(notation, value)}$")
    text = f"This is false at {', '.join(values)}" if values else "This is false"
    if decision.sides:
        plain = isinstance(link, Relation) and not is_opaque(link)
        tex = notation.tex(link, as_read=True) if plain else link and as_read(notation, link)
        which = f"in ${tex}$, " if link else ""
        left, right = (re.sub(r"e\+?(-?\d+)", r" \\cdot 10^{\1}", side) for side in decision.sides)
        text += f": {which}the left side is ${left}$ and the right side is ${right}$"
    there = f" There, ${as_read(notation, decision.part)}$." if decision.part else ""
    return f"{text}.{there}"
