"""Exam papers and their key, as HTML that prints with no network and no script."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from amops.classroom.bank import Posed, chapters

_RULES = (
    "You may use a calculator, and the formula sheet at the end. Show your work: each step earns "
    "points, and a slip costs only its own. Give numbers to three significant figures."
)
_MARKING = (
    "Answers are in bold. Give a step's points for a right method on the student's own earlier "
    "numbers, and for any other sound route. The steps show four figures but carry more, so allow "
    "for rounding. In a derivation, accept any equivalent form."
)
#: A browser may break the line between a formula and the punctuation after it.
_PUNCTUATED = re.compile(r'<span class="math inline">(?:(?!</span>).)*</span>[.,;:?)]+')


def _mathml(tex: str, options: Mapping[str, bool]) -> str:
    # The converter leaves out the space that TeX puts around these, and lets a slash stretch.
    tex = re.sub(r"\\(iff|implies)\b", r"\\;\g<0>\\;", tex)
    tex = re.sub(r"(?<=[\w}])(?=\\ln)|(?<=\\ln)(?!\()", r"\\,", tex)
    mathml = convert(tex, display="block" if options["display_mode"] else "inline")
    return mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0" stretchy="false">&#x0002F;')


_MARKDOWN = MarkdownIt().use(dollarmath_plugin, double_inline=True, renderer=_mathml)


def exam_paper(paper: Sequence[Posed], version: int) -> str:
    """Return what a student gets: a cover, a page for each problem, and the formula sheet."""
    total = sum(posed.points for posed in paper)
    rows = "".join(
        f"<tr><td>{at}. {posed.problem.title}<td>{posed.points}<td>"
        for at, posed in enumerate(paper, 1)
    )
    cover = (
        '<p class="blank">Name</p><p class="blank">Student ID</p>'
        f"<p>There are {total} points in all. {_RULES}</p>"
        '<table class="scores"><tr><th>Problem<th>Points<th>Earned'
        f"{rows}<tr><th>Total<th>{total}<td></table>"
    )
    problems = [
        _problem(posed, f"Problem {at}", "sheet", f"Version {version}")
        for at, posed in enumerate(paper, 1)
    ]
    return _document(f"Exam, version {version}", [cover, *problems, _formula_sheet(paper)])


def problem_set(paper: Sequence[Posed]) -> str:
    """Return problems under their numbers in the book, with no room to write."""
    problems = [_problem(posed, posed.problem.name, "listed") for posed in paper]
    return _document("Problems", [*problems, _formula_sheet(paper)])


def answer_key(papers: Mapping[str, Sequence[Posed]], command: str) -> str:
    """Return each paper's questions with their worked solutions, and the points of each step."""
    body = [f"<p>{_MARKING}</p><p>To make these again: <code>{escape(command)}</code></p>"]
    for title, paper in papers.items():
        body.append(f'<div class="version"><h2>{title}</h2>')
        for at, posed in enumerate(paper, 1):
            is_exam = title.startswith("Version")
            name = f"Problem {at}" if is_exam else posed.problem.name
            source = f"{title}; the book's {posed.problem.label}" if is_exam else ""
            body.append(_problem(posed, name, "solved", source))
        body.append("</div>")
    return _document("Key and marking scheme", body)


def _problem(posed: Posed, name: str, layout: str, aside: str = "") -> str:
    problem = posed.problem
    setting = "" if problem.kind == "project" else chapters()[problem.chapter].setting
    html = [
        f'<section class="{layout}"><p class="aside">{aside}</p>',
        f"<h3>{name}. {problem.title} ({_points(posed.points)})</h3>",
        _MARKDOWN.render(f"{setting}\n\n{posed.opening}"),
    ]
    for part in posed.parts:
        html.append(
            f'<div class="part"><p><b>({part.letter})</b> {_MARKDOWN.renderInline(part.question)}'
            f' <span class="points">[{_points(part.points)}]</span></p>'
        )
        if layout == "solved":
            steps = (f"<tr><td>{_MARKDOWN.renderInline(s)}<td>{n}" for n, s in part.steps)
            html.append(f'<table class="steps">{"".join(steps)}</table>')
        html.append("</div>")
    return "\n".join([*html, "</section>"])


def _points(points: int) -> str:
    return f"{points} point{'s' * (points != 1)}"


def _formula_sheet(paper: Sequence[Posed]) -> str:
    """List the formulas by the problems that they serve, since chapters reuse their letters."""
    html = ['<section class="formulas"><h2>Formula sheet</h2>']
    for number in dict.fromkeys(posed.problem.chapter for posed in paper):
        titles = "; ".join(each.problem.title for each in paper if each.problem.chapter == number)
        lines = "".join(f"<li>{_MARKDOWN.renderInline(f)}" for f in chapters()[number].formulas)
        html.append(f"<h3>{titles}</h3><ul>{lines}</ul>")
    return "\n".join([*html, "</section>"])


def _document(title: str, body: Iterable[str]) -> str:
    style = Path(__file__).with_name("papers.css").read_text("utf-8")
    head = (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>\n{style}</style>"
        f"<main><p>Operations Models for 3D Printing</p><h1>{title}</h1>"
    )
    html = "\n".join([head, *body, "</main></html>\n"])
    return _PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', html)
