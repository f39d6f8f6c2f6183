"""The site's checker in Chromium, against a plain load of the same Pyodide and wheels."""

import json
import shutil
import statistics
import time

import pytest
from playwright.sync_api import sync_playwright

from amops.book.checker import CHECK_PAGE
from amops.book.preview import preview
from amops.book.runtime import Unavailable, runtime
from amops.core.sources import source_root
from stepcheck.derivation.script import TEMPLATE

from ..book.served import check, serving

PLAIN = """
import { loadPyodide } from "./pyodide.mjs";
const [wheels, code, text] = %s;
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
await pyodide.loadPackage(wheels.map((name) => new URL(name, import.meta.url).href));
pyodide.unpackArchive(await (await fetch(code)).arrayBuffer(), "zip");
const respond = pyodide.runPython("from stepcheck.service import respond; respond");
postMessage(JSON.parse(respond(JSON.stringify(["check", text, 2, 20]))).truth);
"""
RUN_PLAIN = """url => new Promise((resolve, reject) => {
    const worker = new Worker(url, { type: "module" });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(message);
})"""


@pytest.fixture
def site(tmp_path):
    try:
        cached = runtime()
    except Unavailable as reason:
        pytest.skip(str(reason))
    preview(source_root(), [source_root() / f"{CHECK_PAGE}.md"], tmp_path)
    site = tmp_path / "_build" / "html"
    plain = shutil.copytree(cached / "plain", site / "plain")
    shutil.copy(next(site.rglob("amops-*.zip")), plain / "amops.zip")
    wheels = [path.name for path in plain.glob("*.whl")]
    (plain / "worker.mjs").write_text(PLAIN % json.dumps([wheels, "amops.zip", TEMPLATE]))
    return site


def first_verdict(server):
    tab = server.open(f"{CHECK_PAGE}.html")
    began = time.perf_counter()
    tab.get_by_role("textbox", name="Derivation").fill(TEMPLATE)
    tab.get_by_role("button", name="Check", exact=True).click()
    tab.locator("[data-truth=true]").first.wait_for()
    return tab, time.perf_counter() - began


def test_time_to_the_first_verdict(site, timed):
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("this benchmark needs chromium on the PATH")
    rounds = []
    with sync_playwright() as playwright:
        for _ in range(3):
            browser = playwright.chromium.launch(executable_path=chromium)
            with serving(site, browser) as server:
                tab, url = server.open(f"{CHECK_PAGE}.html"), f"{server.url}plain/worker.mjs"
                truth, plain = timed(lambda tab=tab, url=url: tab.evaluate(RUN_PLAIN, url))
                assert truth is True
            browser.close()
            browser = playwright.chromium.launch(executable_path=chromium)
            with serving(site, browser) as server:
                tab, cold = first_verdict(server)
                tab.close()
                tab, warm = first_verdict(server)
                steps = []
                for example in tab.locator(".amops-examples button:visible").all()[:3]:
                    example.click()
                    truths, seconds = timed(lambda tab=tab: check(tab))
                    assert truths and "undecided" not in truths
                    steps.append(seconds / len(truths))
            browser.close()
            rounds.append((plain, cold, warm, statistics.mean(steps)))
    plain, cold, warm, step = map(min, zip(*rounds, strict=True))
    print(f"\nFirst verdict from a plain load of the wheels: {plain:.1f} s")
    print(f"From the site, cold: {cold:.1f} s, or {cold / plain:.2f} of that")
    print(f"From the site, warm: {warm:.1f} s, or {warm / plain:.2f} of that")
    print(f"A step of the examples afterward: {step:.2f} s")
