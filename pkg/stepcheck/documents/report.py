"""A document's findings as one HTML file, which needs no network and runs no script."""

import re
from collections.abc import Sequence
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from stepcheck.derivation.wording import outline
from stepcheck.documents.findings import Finding, summary
from stepcheck.documents.macros import Place

_MARKS = {"proved": "✓", "false": "✗", "undecided": "?"}
_TAGS = set(
    """math mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover
    munderover mtable mtr mtd mstyle""".split()
)
_ATTRIBUTES = set("mathvariant stretchy fence form linethickness columnalign accent".split())
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
:root { color-scheme: light dark; }
body { font: 1rem/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 52rem; padding: 0 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
article { border-left: 4px solid #8886; margin: 1rem 0; padding-left: 0.9rem; }
.proved { border-color: #1a8a4a; } .false { border-color: #d03030; }
.undecided { border-color: #c08a00; }
p { margin: 0.3rem 0; overflow-wrap: anywhere; }
.formula, pre { overflow: auto hidden; padding: 0.4rem 0; }
.formula math { font-size: 1.15rem; math-style: normal; }
small, summary { opacity: 0.8; }
"""


def report(
    name: str, displays: Sequence[Sequence[Finding]], refusals: Sequence[tuple[Place, str]]
) -> str:
    """Return the page: the suspected slips first, and then every formula."""
    findings = [finding for display in displays for finding in display]
    anchors = {place: at for at, f in reversed(list(enumerate(findings))) for place in [f.place]}
    slips = [_article(each, anchors) for each in findings if each.truth is False]
    return "\n".join(
        [
            '<!doctype html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f"<title>Check of {escape(name)}</title><style>{_STYLE}</style>",
            f"<main><h1>Check of {escape(name)}</h1><p>{summary(displays)}</p>",
            *(
                f"<p>{escape(f'{at.file}, line {at.line}: {reason}.')}</p>"
                for at, reason in refusals
            ),
            "<h2>Suspected slips</h2>",
            *(
                slips
                or ["<p>None was found. That says nothing of the steps that were not decided.</p>"]
            ),
            "<h2>Every formula</h2>",
            *(_article(each, anchors, f' id="f{at}"') for at, each in enumerate(findings)),
            "</main></html>\n",
        ]
    )


def _article(finding: Finding, anchors: dict[Place, int], own: str = "") -> str:
    word, (file, line) = finding.word, finding.place
    parts = [
        f'<article class="{word}"{own}><p><strong>{_MARKS.get(word, "")} {word.title()}</strong>',
        f"<small>{escape(file)}, line {line}</small></p>",
        f'<div class="formula" tabindex="0">{_math(finding.claim)}</div>',
    ]
    for note in finding.sentences("\0"):
        texts = (
            _math(part) if at % 2 else escape(part) for at, part in enumerate(note.split("\0"))
        )
        parts.append(f"<p>{''.join(texts)}</p>")
    if (trial := finding.trial) and finding.role == "step":
        parts.append("<details><summary>What was read, and what it rests on</summary>")
        parts.append(f'<div class="formula" tabindex="0">{_math(finding.read)}</div>')
        for fact in sorted(trial.facts, key=lambda each: each.place):
            label = f"line {fact.place.line}"
            label = (
                f'<a href="#f{anchors[fact.place]}">{label}</a>' if fact.place in anchors else label
            )
            parts.append(
                f'<div class="formula"><small>{label}:</small> {_math(fact.statement[1])}</div>'
            )
        if finding.truth and trial.decision.proof:
            proof = "\n".join(outline(trial.decision.proof))
            parts.append(f'<pre tabindex="0">{escape(proof)}</pre>')
        parts.append("</details>")
    return " ".join([*parts, "</article>"])


def _math(tex: str) -> str:
    """Return MathML, or the TeX itself as text if it has no faithful form."""
    try:
        element = convert_to_element(re.sub(r"\\[bB]igg?[lr]?(?![a-z])", "", tex))
    except Exception:  # the converter's errors share no class
        element = None
    if element is None or any(
        node.tag not in _TAGS or (node.text or "")[:1] == "\\" for node in element.iter()
    ):
        return f"<code>{escape(tex)}</code>"
    return _written(element)


def _written(node: Element) -> str:
    kept = "".join(f' {key}="{escape(value)}"' for key, value in node.items() if key in _ATTRIBUTES)
    inside = escape(unescape(node.text or "")) + "".join(map(_written, node))
    return f"<{node.tag}{kept}>{inside}</{node.tag}>"
