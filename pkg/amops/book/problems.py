"""Ending each chapter with its problems from the bank: ``python -m amops.book.problems``.

They are stored in the notebook as one cell of Markdown, so a downloaded page has them too.
"""

from pathlib import Path

import nbformat

from amops.book.execution import read, tags
from amops.classroom.bank import Chapter, Problem, chapters
from amops.core.files import replacing
from amops.core.sources import source_root

_TAG = "problems"


def section(chapter: Chapter) -> str:
    """Return a chapter's problems, and any project, without their solutions."""
    shared = " They share this setting." * bool(chapter.setting)
    paragraphs = ["## Problems", f"The book gives no solutions to these.{shared}", chapter.setting]
    for problem in chapter.problems:
        paragraphs += ["## Project"] * (problem.kind == "project") + _posed(problem)
    return "\n\n".join(filter(None, paragraphs))


def _posed(problem: Problem) -> list[str]:
    posed = problem.in_book()
    questions = [f"({part.letter}) {part.question}" for part in posed.parts]
    title = problem.title if problem.title.endswith("?") else f"{problem.title}."
    return [f"**{problem.name}. {title}** {posed.opening}", *questions]


def update(root: Path) -> list[Path]:
    """Rewrite the last cell of each page that is out of date, and return those pages."""
    changed = []
    for chapter in chapters().values():
        path = root / "book" / f"{chapter.page}.ipynb"
        page, text = read(path), section(chapter)
        if page.cells[-1].source != text:
            page.cells = [cell for cell in page.cells if _TAG not in tags(cell)]
            cell = nbformat.v4.new_markdown_cell(text, metadata={"tags": [_TAG]})
            cell.id = f"cell-{len(page.cells)}"
            page.cells.append(cell)
            with replacing(path) as scratch:
                nbformat.write(page, scratch)
            changed.append(path)
    return changed


if __name__ == "__main__":
    print(f"Updated {len(update(source_root()))} page(s).")
