"""Writing a page's arranged blocks as the notebook that Sphinx reads."""

import re
from collections.abc import Iterator
from html import escape
from itertools import count
from typing import Any
from urllib.parse import quote

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from amops.book.blocks import Block, read_blocks, walk
from amops.book.layout import arrange, statement_label
from amops.notebook.verdicts import badge, explanation

#: Markdown, or a finished cell.
Piece = Any


def for_site(page: Any, *, open_code: bool = False, checker: str = "") -> Any:
    """Return an executed notebook in the layout of the site. ``checker`` is that page's address."""
    blocks = read_blocks(page, open_code=open_code)
    for record in (block.data for block in walk(blocks) if block.kind == "verdict"):
        record["link"] = _link(record, checker) if checker and record["steps"] else ""
    pieces = _pieces(arrange(blocks), count(1))
    cells = [new_markdown_cell(piece) if isinstance(piece, str) else piece for piece in pieces]
    return new_notebook(cells=cells, metadata=page.metadata)


def _pieces(blocks: list[Block], figures: Iterator[int]) -> Iterator[Piece]:
    for block in blocks:
        match block.kind:
            case "code":
                yield f'<div class="{"amops-open-code" if block.shown else "amops-code"}">'
                yield from (new_code_cell(block.text), "</div>")
            case "output":  # MyST-NB would skip a cell with no source
                hidden = {"tags": ["remove-input"]}
                yield new_code_cell("...", outputs=[block.data], metadata=hidden)
            case "fold" | "solution":
                inside = list(_pieces(block.children, figures))
                yield from _fold(f"amops-{block.kind}", _inline(block.text), inside)
            case "checks":
                yield from _checks(block.children)
            case "figure":
                yield from ('<figure class="amops-exhibit">', _raw(block.text), "<figcaption>")
                yield f"**Figure {next(figures)}.** {block.data}"
                yield from (*_badges(block.children), "</figcaption></figure>")
            case "table":
                yield from ('<div class="amops-exhibit">', _raw(block.text))
                yield from (*_badges(block.children), "</div>")
            case "badges":
                yield from _badges(block.children)
            case "statement":
                yield from _statement(block)
            case "verdict":
                yield from _verdict(block)
            case _:
                yield block.text


def _statement(statement: Block) -> Iterator[str]:
    records = [verdict.data for verdict in statement.children]
    alone = len(records) == 1 and statement_label(statement).startswith(records[0]["label"])
    text = statement.text
    if alone:
        text = re.sub(r"(?s)\*\*.+?\*\*", lambda b: f"{b[0]} {badge(records[0])}", text, count=1)
    yield from ('<div class="amops-statement">', text)
    for record in records:
        yield '<div class="amops-note">'
        yield record["note"] if alone else f"{_named(record)} {record['note']}"
        if forms := explanation(record | {"note": ""}):
            title = "What the paper prints"
            yield from [forms] if record["major"] else _fold("amops-forms", title, [forms])
        yield from (record["link"], "</div>")
    yield "</div>"


def _verdict(verdict: Block) -> Iterator[str]:
    """Show a verdict that has no statement on the page."""
    record = verdict.data
    if record["verdict"] in ("corrected", "refuted") and not (record["major"] or verdict.shown):
        yield from _fold("amops-erratum", _named(record), [explanation(record), record["link"]])
    else:
        yield f'<div class="amops-statement">\n\n{_named(record)}\n\n{explanation(record)}'
        yield from (record["link"], "</div>")


def _link(record: dict[str, Any], checker: str) -> str:
    steps = record["steps"]
    address = f"{checker}?length={len(steps)}#text={quote(steps, safe='')}"
    words = "Open these steps in the checker"
    name = escape(f"{words}: {record['label']}")
    return f'<p class="amops-open"><a href="{address}" aria-label="{name}">{words}</a></p>'


def _badges(blocks: list[Block]) -> Iterator[str]:
    """Show verdicts on exhibits as one line, which opens on their notes and checks."""
    records = [block.data for block in blocks if block.kind == "verdict"]
    if records:
        line = " ".join(f'<span class="amops-item">{_named(each)}</span>' for each in records)
        notes = [_note(block) for block in sorted(blocks, key=lambda b: b.kind != "verdict")]
        major = any(record["major"] for record in records)
        yield from _fold("amops-badges", f"In the paper: {line}", notes, opened=major)


def _checks(ticks: list[Block]) -> Iterator[str]:
    against = sum(tick.text.startswith("**✗") for tick in ticks)
    counts = {"✓ {} numeric check": len(ticks) - against, "✗ {} numeric counterexample": against}
    title = ", ".join(name.format(n) + "s" * (n > 1) for name, n in counts.items() if n)
    yield from _fold("amops-checks", title, list(map(_note, ticks)))


def _note(block: Block) -> str:
    if block.kind == "verdict":
        return f"**{block.data['label']}.** {explanation(block.data)}"
    return block.text.removesuffix(" *(numerically)*")


def _named(record: dict[str, Any]) -> str:
    return f"<b>{escape(record['label'], quote=False)}</b> {badge(record)}"


def _fold(kind: str, title: str, inside: list[Piece], *, opened: bool = False) -> Iterator[Piece]:
    yield _raw(f'<details class="{kind}"{" open" * opened}><summary>{title}</summary>')
    yield from (*inside, "</details>")


def _inline(title: str) -> str:
    """Return a fold's title as HTML, with its ``$math$`` marked for MathJax."""
    return re.sub(
        r"\$(\S(?:[^$]*\S)?)\$(?!\d)", r'<span class="math">\\(\1\\)</span>', escape(title)
    )


def _raw(html: str) -> str:
    """Keep HTML on one line: in Markdown a blank line would end it."""
    return html.replace("\r", "").replace("\n", "&#10;")
