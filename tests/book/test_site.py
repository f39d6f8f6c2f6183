"""The built site, in headless Chromium with no network."""

import functools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright

from amops.book.execution import read
from amops.book.verification import as_json, findings
from amops.core.sources import notebooks, source_root

ROOT = source_root()
SITE = ROOT / "_build" / "html"
PAGES = sorted(
    path.relative_to(ROOT).with_suffix("").as_posix()
    for path in (ROOT / "book").rglob("*")
    if path.suffix in (".md", ".ipynb")
    and not {"assignments", ".ipynb_checkpoints"} & {*path.parts}
)
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "google-chrome"])), None)
pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"), reason="the browser tests need Chromium on the PATH"
)
PROSE = """() => {
    const article = document.querySelector("article.bd-article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container").forEach(e => e.remove());
    return article.textContent;
}"""


@pytest.fixture(scope="module")
def browser():
    assert CHROMIUM, "CI requires Chromium"
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "-q", "-W", ROOT]
    subprocess.run(command, check=True)
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


@pytest.fixture
def tab(browser):
    """A phone-sized tab, which must see no script error and ask for nothing that isn't there."""
    context = browser.new_context(offline=True, viewport={"width": 390, "height": 800})
    tab, faults = context.new_page(), []
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.on("requestfailed", lambda request: faults.append(request.url))
    yield tab
    assert faults == []
    context.close()


@functools.cache
def ids_in(path):
    return set(re.findall(r'\bid="([^"]+)"', path.read_text("utf-8")))


@pytest.mark.parametrize("name", PAGES)
def test_page(tab, name):
    path = SITE / f"{name}.html"
    assert path.stat().st_size < 3_000_000
    tab.goto(path.as_uri())
    tab.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )

    assert tab.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert not re.findall(r"\\[a-zA-Z]{2,}|\$[^\d\s,`]|<!-- ", tab.evaluate(PROSE))
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert tab.locator("article img:not([alt]), article img[alt='']").count() == 0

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
            assert not link.fragment or unquote(link.fragment) in ids_in(target)


def test_search_finds_a_page(tab):
    tab.goto((SITE / "search.html").as_uri() + "?q=supermodular")
    tab.locator("#search-results a[href*='04-any-parts']").first.wait_for()


def test_the_site_offers_the_stored_notebooks_and_their_verdicts(browser):
    stored = []
    for path in notebooks(ROOT):
        name = path.relative_to(ROOT)
        assert read(SITE / "_sources" / name) == read(path)
        stored += findings(read(path), name.with_suffix("").as_posix())
    assert (SITE / "findings.json").read_text() == as_json(stored)
    assert not [path for path in SITE.rglob("*.ipynb") if "# SOLUTION" in path.read_text("utf-8")]
