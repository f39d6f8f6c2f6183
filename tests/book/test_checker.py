"""The site's checker, used as a reader would use it, on a small book made here."""

import json
import re
import shutil
import threading
from urllib.parse import quote

import nbformat
import pytest
from playwright.sync_api import expect

from amops.book import runtime
from amops.book.checker import CHECK_PAGE
from amops.book.preview import preview
from amops.core.sources import source_root

from .sample import code, lesson, text
from .served import by_command, check, serving, truths

CHECK, LESSON = f"{CHECK_PAGE}.html", "book/song-zhang/lots.html"
STEPS = r"""
import sympy as sp

from amops.notebook import *

K, lam, h, q = sp.symbols("K lambda h q", positive=True)
d = Derivation(K, lam, h, q, given="q < 1")
cost = d.define(r"C(q) = \frac{K\lambda}{q} + \frac{hq}{2}")
d.let("q^*", sp.solve(cost.diff(q), q)[0])
d.let("L", sp.LambertW(q))
Paper("song-zhang").proved("Lemma 1", "By algebra.", d.check(r"C(q) > K\lambda"))
Paper("song-zhang").proved("Lemma 2", "This has no text.", d.check("L + L = 2L"))
d.ask("Which lot is best?", r"q^* = \sqrt{2K\lambda/h}", "Balance the two terms of $C$.")
"""
#: In this site's worker, the first step of `ENDLESS` never returns, as a call of sympy may not.
ENDLESS = "real x % endless\ncheck x = x\ncheck x^2 \\ge 0"
SPIN = """addEventListener("message", ({ data }) => {
  while (data[0] === "check" && data[1].includes("% endless") && data[2] === 1);
});
"""


def build(root, *names):
    page = root / f"{CHECK_PAGE}.md"
    lots = (root / LESSON).with_suffix(".ipynb")
    for path in (page, lots):
        path.parent.mkdir(parents=True, exist_ok=True)
    for name in ("_config.yml", f"{CHECK_PAGE}.md"):
        shutil.copy(source_root() / name, root / name)
    unlinked = re.sub(r"\[(.*?)\]\(\S+\.(?:md|ipynb)\S*\)", r"\1", page.read_text("utf-8"))
    page.write_text(unlinked, "utf-8")
    cells = [text("# Lots"), text("> **Lemma 1.** A bound.", "statement"), code(STEPS)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=lesson().metadata), lots)
    preview(root, [page, lots] if LESSON in names else [page], root)
    return root / "_build" / "html"


@pytest.fixture(scope="module")
def site(with_runtime, tmp_path_factory):
    site = build(tmp_path_factory.mktemp("checker"), CHECK, LESSON)
    worker = site / "_static" / "checker" / "worker.mjs"
    worker.write_text(SPIN + worker.read_text())
    return site


@pytest.fixture
def server(site, browser):
    with serving(site, browser) as server:
        yield server


@pytest.fixture(scope="module")
def tab(site, browser):
    """The checker's page. Its tests share a worker, which takes seconds to start."""
    with serving(site, browser) as server:
        yield server.open(CHECK)


def area(tab):
    return tab.get_by_role("textbox", name="Derivation")


def test_the_examples_are_decided_as_the_command_decides_them(tab, audit, tmp_path):
    found = []
    for example in tab.locator(".amops-examples button:visible").all():
        example.click()
        found.append(check(tab))
        rows = tab.eval_on_selector_all("[data-truth]", "all => all.map(e => ({ ...e.dataset }))")
        ours = [(int(r["line"]), r["truth"], json.loads(r.get("witness", "null"))) for r in rows]
        assert ours == by_command(area(tab).input_value(), tmp_path)
        expect(tab.locator(".amops-math:not(:has(mjx-container))")).to_have_count(0)
        assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert found[:3] == [["true", "true"], ["true", "false"], ["true", "false", "true"]]
    assert found[3:5] == [["true"], ["true", "false"]]
    assert audit(tab) == []


def test_a_false_step_has_its_point_and_its_missing_condition(tab):
    area(tab).fill("given b > 0, h > 0\ncheck \\frac{b}{b + h} > \\frac12")
    area(tab).press("Control+Enter")
    assert truths(tab) == ["false"]
    witness = json.loads(tab.locator("[data-truth]").get_attribute("data-witness"))
    assert set(witness) == {"b", "h"}
    condition = tab.locator("p", has_text="It holds exactly when").locator(".amops-math")
    assert condition.get_attribute("data-tex") == "b > h"


def test_a_proof_opens_in_a_fold(tab):
    assert check(tab, "given x > 1\ncheck x^2 > x > 0") == ["true"]
    tab.locator(".amops-proof summary").click()
    expect(tab.locator(".amops-proof li li .amops-math").first).to_have_attribute(
        "data-tex", "x^{2} > x"
    )


def test_all_the_errors_are_shown_at_once(tab):
    assert check(tab, "real x\nchek x = x\ncheck x + y > x") == []
    expect(tab.locator(".amops-error")).to_contain_text(["write check", "write real y"])
    tab.get_by_role("button", name="Line 3, column 11").click()
    assert area(tab).evaluate("a => a.value.slice(a.selectionStart, a.selectionEnd)") == "y"


def test_a_pasted_paper_is_checked_and_its_libraries_come_only_then(server):
    tab = server.open(CHECK)
    assert check(tab, "check 1 < 2") == ["true"]
    assert not [url for url in server.asked if "documents.zip" in url]
    paper = r"""Let $a > 0$. The cost is \[ C(q) = (q - a)^2 + q. \] Hence
\[ C'(q) = 2q - 2a + 1, \]
and so \[ C(a) = 2a. \] Also $$ x \approx \text{<img src=x>} $$"""
    assert check(tab, paper) == ["true", "false"]
    expect(tab.locator(".amops-status")).to_contain_text("Suspected slips: line 3")
    expect(tab.locator("[data-role=definition]")).to_have_count(1)
    assert tab.locator(".amops-checker img").count() == 0
    tab.wait_for_timeout(1500)
    tab.locator(".amops-proof summary").click()
    tab.wait_for_timeout(500)


def test_an_error_is_selected_in_the_text(tab):
    assert check(tab, "real x % 𝑥\ncheck x + \\beta > x") == []
    expect(tab.locator(".amops-error")).to_contain_text("Line 2, column 11")
    assert area(tab).evaluate("a => a.value.slice(a.selectionStart, a.selectionEnd)") == r"\beta"


@pytest.mark.parametrize(
    "typed",
    [
        "<img src=x onerror=alert(1)>",
        "real x\ncheck x = x % </textarea><img src=x>",
        "real x\ncheck x = <img src=x>",
        r"real x_{\text{<img src=x>}}",
        r"given \href{#a}{x} > 0",
        r"given x_{\style{color:red}{1}} > 0",
        r"given \text{\href{#a}{x}} > 0",
        r"given \color{red} x > 0",
        r"define W\label{\href{#a}{b}} = 1",
        r"define W_{1\hspace{900em}} = 1",
    ],
)
def test_the_text_of_a_link_stays_text(tab, typed):
    tab.evaluate("link => location.hash = link", "#text=" + quote(typed))
    expect(area(tab)).to_have_value(typed)
    check(tab)
    expect(tab.locator(".amops-math:not(:has(mjx-container))")).to_have_count(0)
    assert tab.locator(".amops-checker :is(img, a, [style*=red])").count() == 0
    shown = tab.eval_on_selector_all(".amops-math", "all => all.map(e => e.dataset.tex).join()")
    assert not [word for word in ("href", "style{", "color", "label", "hspace") if word in shown]


@pytest.mark.parametrize(
    ("button", "words", "following"),
    [
        ("Stop", "You stopped it.", "undecided"),
        ("Skip this step", "You stopped it.", "true"),
        (None, "No answer within", "true"),
    ],
)
def test_an_endless_step_is_ended_and_its_worker_replaced(tab, button, words, following):
    assert check(tab, "check 1 < 2") == ["true"]
    if not button:
        tab.clock.install()
    area(tab).fill(ENDLESS)
    with tab.workers[0].expect_event("close"):
        area(tab).press("Control+Enter")
        tab.locator(".amops-result", has_text="Checking…").wait_for()
        if button:
            tab.get_by_role("button", name=button).click()
        else:
            tab.clock.fast_forward("10:00")
    assert truths(tab) == ["undecided", following]
    expect(tab.locator(".amops-result").first).to_contain_text(words)


def test_a_statement_s_link_brings_its_assumptions(server, tab):
    page = server.open(LESSON)
    expect(page.locator(".amops-open")).to_have_count(1)  # not for Lemma 2
    page.get_by_role("link", name="Open these steps in the checker: Lemma 1").click()
    expect(area(page)).to_have_value(re.compile("given q < 1"), timeout=300_000)  # once it loads
    steps = area(page).input_value()
    assert check(tab, steps) == ["true"]
    assert check(tab, steps.replace("given q < 1\n", "")) == ["false"]


def test_a_draft_survives_a_reload_and_a_link(server):
    mine = "given x > 0 % (50% of é's)\ncheck x > -1."
    page = server.open(CHECK)
    server.withheld.append("worker.mjs")  # this test needs no checker
    area(page).fill(mine)
    page.reload()
    expect(area(page)).to_have_value(mine)
    page.get_by_role("button", name="Copy link").click()
    link = page.url
    page.goto(f"{server.url}{CHECK}#text=real%20y")
    expect(area(page)).to_have_value("real y")
    page.get_by_role("button", name="Back to my text").click()
    expect(area(page)).to_have_value(mine)
    page.evaluate("localStorage.clear()")
    expect(area(server.open(link.removeprefix(server.url)))).to_have_value(mine)
    expect(server.open(f"{CHECK}#text=%E0%A4%A").get_by_text("garbled")).to_be_visible()


def test_an_answer_box_by_keyboard(server, audit):
    page = server.open(LESSON)
    box = page.locator(".amops-ask")
    reply, hint = box.get_by_role("status"), box.get_by_text("Balance the two terms")
    box.get_by_role("textbox", name="Answer").focus()
    assert not [url for url in server.asked if "runtime-" in url or "worker" in url]

    def answer(typed):
        page.keyboard.press("Control+A")
        page.keyboard.insert_text(typed)
        page.keyboard.press("Enter")
        box.locator("[data-truth]").wait_for()
        return reply.get_attribute("data-truth")

    server.withheld.append("z3.wasm")
    assert answer("1") == "undecided"
    expect(reply).to_contain_text("did not load")
    server.withheld.clear()
    server.stalled["z3.wasm"] = released = threading.Event()
    page.keyboard.type("2")
    expect(box.get_by_role("progressbar")).to_be_visible()
    released.set()

    assert answer("sqrt(2*K*lambda/h)") == answer(r"\frac{\sqrt{2hK\lambda}}{h}") == "true"
    assert any(url.endswith("z3.wasm") for url in server.asked)  # a worker's requests are seen
    expect(hint).to_be_hidden()
    expect(box.get_by_role("progressbar")).to_be_hidden()
    assert answer("q^*") == answer("<img src=x>") == answer("2*D") == "undecided"
    expect(reply).to_contain_text(r"K, \lambda, h, q")
    assert answer("K*lambda/h") == "false"
    expect(reply).to_contain_text("It fails at")
    expect(hint).to_be_visible()
    shown = reply.locator(".amops-math").evaluate_all("all => all.map(e => e.dataset.tex)")
    assert shown[0].endswith(r"\frac{K \lambda}{h}") and "sqrt" not in str(shown)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert audit(page) == []


def test_answers_are_kept_until_they_are_changed_or_cleared(server):
    page, other = server.open(LESSON), "amops-answer:/some/sub-path/book/a/b.html:1:x"
    field, tally = page.get_by_role("textbox", name="Answer"), page.locator(".amops-tally")
    reply = page.locator(".amops-reply")
    field.fill("sqrt(2*K*lambda/h)")
    field.press("Enter")
    expect(tally).to_contain_text("1 of 1 right on this page.", timeout=300_000)
    record = '{"typed": "x", "result": {"truth": true}}'
    page.evaluate("pair => localStorage.setItem(...pair)", [other, record])
    page.reload()
    expect(field).to_have_value("sqrt(2*K*lambda/h)")
    expect(reply).to_contain_text("Right.")
    expect(reply.locator("mjx-container")).to_have_count(1)
    expect(tally).to_contain_text("1 of 1 right on this page, and 1 on others.")

    field.fill("999")
    expect(reply).to_be_empty()
    expect(tally).to_contain_text("0 of 1")
    second = server.open(LESSON)
    expect(second.get_by_role("textbox", name="Answer")).to_have_value("999")
    second.get_by_role("button", name="Clear this page").click()
    expect(field).to_have_value("")
    expect(tally).to_contain_text("1 on others")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear all pages").click()
    assert not page.evaluate("Object.keys(localStorage).filter(k => k.startsWith('amops-answer'))")


def test_from_a_file_the_boxes_say_how_to_get_the_checker(site, visit):
    expect(visit(site / CHECK).locator(".amops-absent")).to_contain_text("make serve")
    page = visit(site / LESSON)
    page.locator(".amops-ask").get_by_role("button", name="Check").tap()
    expect(page.locator(".amops-absent")).to_contain_text("make serve")


def test_without_npm_the_book_is_built_and_says_so(browser, tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("AMOPS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tmp_path))
    site = build(tmp_path / "source", CHECK)
    said = capfd.readouterr().err.strip()
    assert said == "The site is built without its checker: npm is not installed."
    with serving(site, browser) as server:
        page = server.open(CHECK)
        assert check(page) == []
        expect(page.locator(".amops-absent")).to_contain_text("built without the checker")


@pytest.mark.parametrize(
    ("script", "reason"),
    [("exit 1", "npm could not fetch"), ("echo > pyodide-0.tgz", "not the pinned file")],
)
def test_a_failed_or_altered_download_is_not_kept(tmp_path, monkeypatch, script, reason):
    program = tmp_path / "program"
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setenv("AMOPS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(shutil, "which", lambda name: str(program))
    monkeypatch.setattr(runtime.sys, "executable", str(program))
    with pytest.raises(runtime.Unavailable, match=reason):
        runtime.runtime()
    assert list((tmp_path / "cache").iterdir()) == []
