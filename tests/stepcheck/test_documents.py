"""A paper is checked as its author wrote it, and a false alarm costs more than a miss."""

import json
import re

import pytest

from amops.cli import main
from amops.core.sources import source_root
from stepcheck.documents.dots import without_dots

MODEL = r"""
Let $a > c > 0$. The profit is
\[ \Pi(q) = (a - q - c) q. \]
The best quantity $q^*$ satisfies
\[ \Pi'(q^*) = 0, \]
so that
\[ q^* = \frac{a - c}{2}. \]
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *options, name="paper.tex", **files):
        for file, content in {name: text, **files}.items():
            path = tmp_path / file
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["check", str(tmp_path / name), "--time-limit=120", *map(str, options)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def words(run):
    def words(text, **files):
        entries = json.loads(run(text, "--json", **files)[1])
        truths = {True: "proved", False: "false", None: "undecided"}
        return " ".join(truths[e["truth"]] if e["role"] == "step" else e["role"] for e in entries)

    return words


def test_the_manuals_paper_gives_what_the_manual_shows(run, tmp_path):
    page = (source_root() / "book/manual/check-a-paper.md").read_text("utf-8")
    paper, shown = re.findall(r"```(?:latex|text)\n(.*?)```", page, re.S)[:2]
    status, out, _ = run(paper)
    assert status == 1
    assert [line for line in shown.splitlines() if line.strip() != "..." and line not in out] == []


def test_a_slip_is_found_with_its_lines_and_is_not_blamed_on_what_follows(run):
    text = (
        MODEL
        + r"""Substituting gives
\[ \Pi(q^*) = \frac{(a - c)^2}{2}. \]
Let $V = \Pi(q^*)$. Then
\[ V = \frac{(a - c)^2}{3}, \]
and hence
\[ 3V = (a - c)^2. \]"""
    )
    status, out, _ = run(text, "--json")
    *_, solved, slip, other, carried = json.loads(out)
    assert status == 1 and (slip["truth"], slip["line"], other["truth"]) == (False, 9, False)
    assert [use["line"] for use in slip["uses"]] == [2, 3, 7]
    assert carried["truth"] is None and "slip of line 11" in carried["notes"][0]
    assert "second-order condition holds" in solved["notes"][0]


QUIET = {
    "a sign that is never stated": r"We have \[ \sqrt{x^2} = x. \]",
    "an order that is never stated": r"Hence \[ y = \sqrt{(a - c)^2} = a - c. \]",
    "an interior case": r"Let $x > 0$. Thus \[ s = \min(x, 1) = x. \]",
    "a special case in words": MODEL + r"With free inputs we get \[ q^* = \frac{a}{2}. \]",
    "a special case in symbols": MODEL + r"If $c = 0$, then \[ q^* = \frac{a}{2}. \]",
    "a new model": MODEL + r"\section{Two firms} Now the profit is \[ \Pi(q) = (a - 2q - c)q. \]",
    "a market that clears": r"\[ D = a - p, \quad S = 2p. \] The market clears, so \[ D = S. \]",
    "two conditions": r"Hence \[ a - 2x - y = 0 \] \[ a - x - 2y = 0 \]",
    "an approximation": r"Let $x > 0$. To first order, approximately, \[ y = e^x = 1 + x. \]",
    "rounding": r"Hence \[ r = \sqrt{2} = 1.414. \]",
    "a relation in the prose": r"Here $a + b = 1$. Then \[ y = (a + b)(a - b) = a - b. \]",
    "complex numbers": r"\[ z = e^{i t} = \cos t + i \sin t \]",
    "a missing assumption": r"Let $a > 0$ and $b > 0$. Then \[ d = (a - b)(a + b) > 0. \]",
    "a function that is not known": r"Then \[ m = \int_0^1 f(x)\,dx = 1. \]",
    "an unread definition": r"\[ v = \det A \] Thus \[ w = v + 1 = 2v. \]",
    "a name that an equation fixes": (
        r"Let $q > 0$ solve \[ q^2 = c. \] Hence \[ \frac{d}{dc}(q + c) = 1 + \frac{1}{2q}. \]"
    ),
}


@pytest.mark.parametrize("case", QUIET)
def test_no_false_alarm(words, case):
    assert "false" not in words(QUIET[case])


CASES = {
    r"""\[ D(p) = a - p \] \[ R = (p - w) D(p) \] At the optimum \[ \frac{dR}{dp} = 0, \]
    which gives \[ p(w) = \frac{a + w}{2}. \] Hence \[ M(w) = w D(p(w)) = w (a - w) / 2. \]
    Then \[ M'(w) = 0, \] so \[ w^* = a/3. \]""": (
        "definition definition assumption proved definition proved assumption false"
    ),
    r"Let $x > 0$. Then \[ y = (x + 1)^2 = x^2 + x + 1. \]": "definition false",
    r"Let $x > 0$ and $f(x) = 1/x$. Then \[ f'(x) = -x^{-2} > 0. \]": "proved false",
    MODEL.replace("{2}", "{3}"): "definition assumption false",
    r"Let $q > 0$ solve \[ q^2 = c. \] So \[ \frac{\partial}{\partial c}(q + c) = 1. \]": (
        "assumption undecided"
    ),
    r"""\[ k_t := K_t / L, \quad K_{t+1} = 2 K_t \] Thus \[ k_{t+1} = 2 k_t. \]""": (
        "definition definition proved"
    ),
    r"With $0<r<1$, \[ S = 1 + r + \dots + r^n = \frac{1 - r^{n+1}}{1 - r} \]": "definition proved",
    r"""\begin{eqnarray} y &=& (x + 1)^2 \nonumber \\ &=& x^2 + 2x \\ && + 1 \end{eqnarray}""": (
        "definition proved"
    ),
    r"""\[ y = 2z + 2w, \] where $z = 1 - w$. Hence \[ y = 2. \]""": "definition proved",
    r"\[ A = \begin{pmatrix} 1 & 2 \end{pmatrix} \] \[ x \approx 1 \] \[ {1 = \] \[ 1 < 2 \]": (
        "unread unread unread proved"
    ),
    "% check: given x > 0\n\\[ \\sqrt{x^2} = x \\]\n% check: skip\nThen \\[ 1 + 1 = 3 \\]": (
        "proved unread"
    ),
    r"Assume $x > 1$ and $x < 0$. Then \[ y = x + 1 = x + 2 \] \[ (x + 1)^2 = x^2 + 2x + 1 \]": (
        "definition undecided proved"
    ),
}


@pytest.mark.parametrize("text", CASES, ids=lambda text: text[-40:])
def test_roles_and_verdicts(words, text):
    assert words(text) == CASES[text]


def test_a_second_order_condition_that_was_not_assumed(run):
    text = MODEL.replace("a - q", "a - bq").replace("{2}", "{2b}").replace("best", "maximizing")
    assert re.search(r"second-order condition does not follow .* b > 0", run(text)[1])


def test_macros_in_other_files_with_arguments_and_for_environments(run):
    files = {
        "own.sty": r"\newcommand{\sq}[2][2]{\left(#2\right)^{#1}} \def\be{\begin{equation}}"
        r"\let\ee\relax \def\ee{\end{equation}} \newenvironment{eq}{\[}{\]}",
        "part.tex": "Text.\n\\begin{eq} \\sq[3]{2x} = 8x^3 \\end{eq}",
    }
    text = "\\usepackage{own}\n\\begin{document}\n\\be \\sq{2x}\n= 4x^2 \\ee\n\\input{part}"
    entries = json.loads(run(text, "--json", **files)[1])
    found = [(e["file"][-8:], e["line"], e["truth"]) for e in entries]
    assert found == [("aper.tex", 4, True), ("part.tex", 2, True)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\def\a{\a\a} \[ \a = 1 \]", "never ends"),
        (r"\def\a#1{\a{#1#1}} \[ \a{x} = 1 \]", "never ends"),
        (r"\input{paper}", "includes itself"),
        (r"\input{../secret}", "outside the document's folder"),
    ],
)
def test_what_cannot_be_followed_is_named_and_the_rest_is_checked(run, text, message):
    status, out, error = run(text + r" \[ 1 < 2 \]")
    assert status == 0 and message in error and "1 proved" in out


def test_an_oversize_document_is_refused(run):
    status, _, error = run("$x$ " * 600_000)
    assert status == 2 and "at most 2,000,000 characters" in error


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_files_as_people_save_them(run, encoding):
    text = "Caf\xe9.\n" + MODEL
    assert run(text.replace("\n", "\r\n").encode(encoding), "--json") == run(text, "--json")


def test_markdown_and_a_notebook(run):
    lines = ["It is 5% of $x > 0$.", "```python", "$$ 1 = 2 $$", "```", "```{math}", ":label: a"]
    lines += [r"\sqrt{x^2} = x", "```", "$$", "2x > x", "$$ (b)"]
    entries = json.loads(run("\n".join(lines), "--json", name="a.md")[1])
    assert [(e["line"], e["truth"]) for e in entries] == [(7, True), (10, True)]
    cell = {"cell_type": "markdown", "source": [f"{line}\n" for line in lines]}
    notebook = json.dumps({"cells": [cell]}, indent=1)
    for entry in json.loads(run(notebook, "--json", name="a.ipynb")[1]):
        assert (
            entry["truth"]
            and json.dumps(entry["claim"])[1:-1] in notebook.split("\n")[entry["line"] - 1]
        )


def test_the_script_is_a_derivation_with_the_same_results_and_overwrites_nothing(run, tmp_path):
    script = tmp_path / "steps.txt"
    text = MODEL + r"Hence \[ \Pi(q^*) = (a - c)^2 / 2. \]"
    run(text, "--script", script)
    assert run(script.read_text("utf-8"), name="again.txt")[1].endswith("1 proved, 1 false\n")
    assert run(text, "--script", script)[0] == run(text, "--report", script)[0] == 2


def test_the_report_opens_with_the_slips_and_keeps_text_as_text(run, tmp_path):
    hostile = r"\[ \text{<script>x</script>} = \href{http://a}{b} \] \[ a < \text{&#60;img&#62;} \]"
    run(MODEL.replace("{2}", "{3}") + hostile, "--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.index("Suspected slips") < page.index("✗ False") < page.index("Every formula")
    assert "<mfrac>" in page and not re.search(r'<script|<img|href="(?!#)|src=', page)


def test_past_its_budget_a_document_is_listed_as_unread(run):
    assert run(MODEL, "--budget=1e-9")[1].count("time ran out") == 3


@pytest.mark.parametrize(
    ("typed", "summed"),
    [
        (r"1 + 2 + \dots + n", r"1 + \left(\sum_{j=2}^{n} j \right)"),
        (r"a + 2a^2 + 3a^3 + \cdots", r"a + 2a^2 + \left(\sum_{j=3}^{\infty} j a^{ j }\right)"),
        (r"1 + 3 + \dots + (2n - 1)", None),
        (r"2 + 4 + \dots + 2n", None),
        (r"1 - x + x^2 + \dots", None),
    ],
)
def test_dots_are_read_only_where_the_pattern_is_sure(typed, summed):
    assert without_dots(typed).split() == (summed or typed).split()
