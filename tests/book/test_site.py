"""The built site, in headless Chromium with no network: from disk, and from localhost."""

import functools
import html
import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from amops.book.checker import CHECK_PAGE
from amops.book.execution import code_cells, read
from amops.book.verification import as_json, findings
from amops.core.sources import notebooks, source_root
from amops.notebook.verdicts import anchor
from stepcheck.derivation.answers import Question, sides
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import read_script

from .served import by_command, check, serving
from .typing_answers import misjudged

ROOT = source_root()
SITE = ROOT / "_build" / "html"
PAGES = sorted(
    path.relative_to(ROOT).with_suffix("").as_posix()
    for path in (ROOT / "book").rglob("*")
    if path.suffix in (".md", ".ipynb")
    and not {"assignments", ".ipynb_checkpoints"} & {*path.parts}
)
#: One page of each kind. test_controls.py audits every kind of block, in both themes.
AUDITED = ["index", "song-zhang/04-any-parts", "synthesis/findings", "manual/api/spare_parts"]
PROSE = """() => {
    const article = document.querySelector("article.bd-article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container").forEach(e => e.remove());
    return article.textContent;
}"""
JUDGE = """([text, answer, typed]) => amopsChecker
    .ask(["judge", text, answer, typed, amopsChecker.limits.step], new AbortController().signal)
    .catch((ended) => ({ truth: null, note: amopsChecker.explain(ended) }))"""
OPPOSITES = {"<": ">", ">": "<", r"\le": r"\ge", r"\ge": r"\le", r"\ne": "=", "=": r"\ne "}


@pytest.fixture(scope="module", autouse=True)
def built(browser):
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "-q", "-W", ROOT]
    subprocess.run(command, check=True)


@functools.cache
def ids_in(path):
    return set(re.findall(r'\bid="([^"]+)"', path.read_text("utf-8")))


@pytest.mark.parametrize("name", PAGES)
def test_page(visit, name):
    path = SITE / f"{name}.html"
    assert path.stat().st_size < 3_000_000
    tab = visit(path)
    tab.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    tab.evaluate("document.documentElement.dataset.code = 'shown'")

    assert tab.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert not re.findall(r"\\[a-zA-Z]{2,}|\$[^\d\s,`]|<!-- ", tab.evaluate(PROSE))
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert tab.locator("article img:not([alt]), article img[alt='']").count() == 0
    assert tab.locator(".amops-ask input").count() == tab.locator(".amops-ask").count()

    for explorer in tab.locator(".amops-explorer").all():
        shown = explorer.locator("img:not([hidden])")
        for slider in explorer.locator("input").all():
            before = shown.get_attribute("src")
            slider.fill("0")
            assert shown.get_attribute("src") != before
            value = json.loads(slider.get_attribute("data-values"))[0]
            assert value in shown.get_attribute("alt")
            slider.fill(slider.get_attribute("value"))

    links = "article a[href], a.btn-download-source-button"
    for link in map(urlsplit, tab.eval_on_selector_all(links, "all => all.map(a => a.href)")):
        if link.scheme == "file":
            target = Path(unquote(link.path))
            assert target.is_file()
            place = "" if link.fragment.startswith("text=") else unquote(link.fragment)
            assert not place or place in ids_in(target)


@pytest.mark.parametrize("name", AUDITED)
def test_a_page_is_accessible(visit, audit, name):
    assert audit(visit(SITE / "book" / f"{name}.html")) == []


def test_search_finds_every_verdict_and_every_term_first(visit):
    tab = visit(SITE / "search.html")
    first = """queries => queries.map((query) => {
        const [page, , anchor] = Search._performSearch(...Search._parseQuery(query)).at(-1);
        return page + anchor;
    })"""
    verdicts = json.loads((SITE / "findings.json").read_text())
    queries = [f"{each['paper']} {each['label']}" for each in verdicts]
    assert tab.evaluate(first, queries) == [f"{f['page']}#{anchor(f['label'])}" for f in verdicts]
    glossary = (ROOT / "book" / "synthesis" / "glossary.md").read_text("utf-8")
    terms = re.findall(r"(?m)^(.+)\n: ", glossary.replace("$", ""))
    found = tab.evaluate(first, terms)
    assert len(set(found)) == len(terms) > 0
    assert all(place.startswith("book/synthesis/glossary#term-") for place in found)


def test_a_practice_notebook_saves_from_disk(visit):
    tab = visit(SITE / "book" / "manual" / "teach.html")
    with tab.expect_download() as saved:
        tab.locator("article a[download]").first.tap()
    name = saved.value.suggested_filename
    assert read(saved.value.path()) == read(SITE / "practice" / name)


def test_the_site_offers_the_stored_notebooks_and_their_verdicts():
    stored = []
    for path in notebooks(ROOT):
        name = path.relative_to(ROOT)
        assert read(SITE / "_sources" / name) == read(path)
        stored += findings(read(path), name.with_suffix("").as_posix())
    assert (SITE / "findings.json").read_text() == as_json(stored)
    assert not [path for path in SITE.rglob("*.ipynb") if "# SOLUTION" in path.read_text("utf-8")]


@pytest.fixture(scope="module")
def checker(browser, with_runtime):
    """One tab, and so one worker, for all the boxes and links."""
    with serving(SITE, browser) as server:
        yield server.open(f"{CHECK_PAGE}.html")


def found_in(name, pattern):
    page = (SITE / f"{name}.html").read_text("utf-8")
    return [html.unescape(each) for each in re.findall(pattern, page)]


def spoiled(text, answer):
    """Turn a condition around, or add 1 to a formula."""
    read_script(text, notation := Notation())
    if Question(notation, answer).is_condition:
        signs = r"([<>=])|(\\[lgn]e)q?(?![a-z])"
        return re.sub(signs, lambda sign: OPPOSITES[sign[1] or sign[2]], answer)
    return rf"1 + \left({sides(answer)[1].rstrip(' .')}\right)"


def test_each_box_accepts_its_answer_and_rejects_a_spoiled_one(checker):
    boxes = [(n, json.loads(box)) for n in PAGES for box in found_in(n, 'data-ask="([^"]*)"')]
    cells = [cell for path in notebooks(ROOT) for cell in code_cells(read(path))]
    stored = [output.get("data", {}).get("text/plain") for cell in cells for output in cell.outputs]
    assert len(boxes) == stored.count("(an answer box)") > 0
    faults = []
    for name, box in boxes:
        text, answer = box["text"], box["answer"]
        for typed, truth in ((answer, True), (spoiled(text, answer), False)):
            reply = checker.evaluate(JUDGE, [text, answer, typed])
            faults += [f"{name}: {typed}: {reply}"] * (reply.get("truth") is not truth)
    assert not faults, "\n".join(faults)


def test_each_box_refuses_its_left_side_and_takes_its_answer_as_students_type_it():
    boxes = [json.loads(box) for name in PAGES for box in found_in(name, 'data-ask="([^"]*)"')]
    faults = [fault for box in boxes for fault in misjudged(box["text"], box["answer"])]
    assert boxes and not faults, "\n".join(faults)


def test_a_sample_of_links_is_decided_as_the_command_decides_it(checker, tmp_path):
    links = [link for name in PAGES for link in found_in(name, 'href="[^"]*(#text=[^"]*)"')]
    shorter = sorted(links, key=len)[: len(links) // 2 + 1]  # the long ones take many seconds
    assert shorter
    for link in shorter[:: -(len(shorter) // 8 + 1)]:
        text = unquote(link.removeprefix("#text="))
        checker.evaluate("link => location.hash = link", link)
        expect(checker.get_by_role("textbox", name="Derivation")).to_have_value(text)
        truths = check(checker)
        assert truths == [truth for _, truth, _ in by_command(text, tmp_path)], text
        assert len(truths) - truths.count("true") == text.count("% This one is false."), text


def test_the_picture_of_the_findings_leads_to_every_verdict(visit):
    tab = visit(SITE / "book" / "synthesis" / "findings.html")
    tiles = tab.locator(".amops-map a").evaluate_all("all => all.map(a => [a.href, a.title])")
    verdicts = json.loads((SITE / "findings.json").read_text())
    assert len(tiles) == len(verdicts)
    for f in verdicts:
        address = (SITE / f"{f['page']}.html").as_uri() + f"#{anchor(f['label'])}"
        assert f"{f['label']}: {f['verdict']}" in dict(tiles)[address]
    tab.locator(".amops-map a.major").first.tap()
    expect(tab.locator(":target")).to_be_visible()
