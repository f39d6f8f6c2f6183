"""The checker's page keeps what a reader wrote, and its controls bear impatience."""

import json
import threading
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from .served import check, serving, truths
from .test_checker import CHECK, ENDLESS, LESSON, area, site  # noqa: F401 (a fixture)

MINE, MORE = "given x > 0 % mine, é𝑥\ncheck x > -1", "\ncheck x^2 > 0"


@pytest.fixture
def server(site, browser):  # noqa: F811
    with serving(site, browser) as server:
        yield server


@pytest.fixture
def idle(server):
    """The site, for tests that need no checker."""
    server.withheld.append("worker.mjs")
    return server


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()


def append(tab, text):
    area(tab).press("Control+End")
    tab.keyboard.insert_text(text)


def drafts(tab):
    return sorted(tab.evaluate("amopsDrafts.all().map((draft) => draft.text)"))


def test_editing_a_link_s_text_keeps_the_reader_s_own(idle, audit):
    tab = idle.open(CHECK)
    area(tab).fill(MINE)
    tab.goto(f"{idle.url}{CHECK}#text=real%20y")
    append(tab, ", z")
    append(tab, ", w")
    tab.goto(idle.url + LESSON)
    tab.get_by_role("link", name="Open these steps").click()
    press(tab, "Back to my text")
    expect(area(tab)).to_have_value(MINE)
    assert drafts(tab) == [MINE, "real y, z, w"]

    tab.get_by_text("My other texts (1)").click()
    assert audit(tab) == [] and tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    press(tab, "real y, z, w")
    expect(area(tab)).to_have_value("real y, z, w")
    for answer, left in (("dismiss", 2), ("accept", 1)):
        tab.once("dialog", lambda dialog, answer=answer: getattr(dialog, answer)())
        tab.get_by_role("button", name="Delete given").click()
        assert len(drafts(tab)) == left


def test_pasting_over_a_draft_keeps_it(idle):
    tab = idle.open(CHECK)
    area(tab).fill(MINE)
    area(tab).press("Control+A")
    tab.keyboard.type("real y")
    assert drafts(tab) == [MINE, "real y"]


def test_two_tabs_keep_their_own_texts(idle):
    first = idle.open(CHECK)
    area(first).fill(MINE)
    second = idle.open(CHECK)
    expect(area(second)).to_have_value(MINE)
    append(first, MORE)
    append(second, " % second")
    press(second, "A subtle slip")
    first.reload()
    expect(area(first)).to_have_value(MINE + MORE)
    for tab in (first, second):
        tab.close()
    assert {MINE + MORE, f"{MINE} % second"} <= set(drafts(idle.open(CHECK)))


@pytest.mark.parametrize("edited", [True, False])
def test_the_older_format_opens_whole(idle, edited):
    tab = idle.open(LESSON)
    stored = json.dumps({"draft": "real y", "edited": edited, "own": MINE})
    tab.evaluate("stored => localStorage.setItem('amops-derivation', stored)", stored)
    tab.goto(idle.url + CHECK)
    expect(area(tab)).to_have_value("real y")
    press(tab, "Back to my text")
    tab.reload()
    expect(area(tab)).to_have_value(MINE)
    assert drafts(tab) == [MINE, *["real y"] * edited]


def test_a_browser_that_refuses_storage_is_named(idle):
    idle.context.add_init_script(
        """const set = Storage.prototype.setItem;
        Storage.prototype.setItem = function (key, value) {
            if (key.startsWith("amops")) throw new Error("full");
            set.call(this, key, value);
        };"""
    )
    tab = idle.open(CHECK)
    area(tab).fill(MINE)
    expect(tab.get_by_text("won't store your text")).to_be_visible()
    press(tab, "A subtle slip")
    press(tab, "Back to my text")
    expect(area(tab)).to_have_value(MINE)


def test_a_link_that_is_cut_anywhere_says_so(idle):
    tab = idle.open(CHECK)
    area(tab).fill(MINE)
    press(tab, "Copy link")
    copied = tab.url.removeprefix(idle.url)
    steps = idle.open(LESSON).get_by_role("link", name="Open these steps").evaluate("a => a.href")
    steps = steps.removeprefix(idle.url)
    for link in (copied, steps, f"{CHECK}#text={quote(MINE)}"):
        expect(idle.open(link).locator(".amops-warning")).to_be_empty()
    cuts = [copied[:-1], copied[: copied.index("%0A") + 2], copied.partition("ext=")[0]]
    for link in (*cuts, steps[: steps.rindex("%")]):
        expect(idle.open(link).locator(".amops-warning")).to_contain_text("cut short")


def test_a_stalled_download_is_stopped_or_given_up_and_then_retried(server):
    server.stalled["z3.wasm"] = released = threading.Event()
    tab = server.open(CHECK)
    area(tab).fill("check 1 < 2")
    press(tab, "Check")
    expect(tab.get_by_role("progressbar")).to_be_visible()
    press(tab, "Stop")
    tab.get_by_role("progressbar").wait_for(state="hidden")
    expect(tab.locator(".amops-status")).to_have_text("You stopped it.")

    limits = tab.evaluate("({ ...amopsChecker.limits })")
    tab.evaluate("amopsChecker.limits.stall = 1")
    assert check(tab) == []
    expect(tab.locator(".amops-status")).to_contain_text("the download stalled")
    tab.evaluate("limits => Object.assign(amopsChecker.limits, limits)", limits)
    server.stalled.clear()
    assert check(tab) == ["true"]
    released.set()


def test_a_double_click_counts_once(server):
    tab = server.open(CHECK)
    assert check(tab, "check 1 < 2") == ["true"]
    workers = tab.workers
    tab.get_by_role("button", name="Check", exact=True).dblclick()
    assert truths(tab) == ["true"] and tab.workers == workers

    area(tab).fill(ENDLESS)
    press(tab, "Check")
    tab.locator(".amops-result", has_text="Checking…").wait_for()
    tab.get_by_role("button", name="Skip this step").dblclick(delay=50)
    assert truths(tab) == ["undecided", "true"]
