import base64
import hashlib
import os
import shutil
import subprocess
import tarfile

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from amops.book.runtime import Unavailable, runtime
from amops.core.files import replacing

AXE = "4.14.1"
AXE_SHA512 = (
    "FHfa+lmNjQZfJz1q8wKqIDwC6DExcHt/pkjNQb09a3NPjCKg2rhu5qb2S4r76ASyFNNtuFooJpZe37OgudVGtQ=="
)
AUDIT = """async () => {
    const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
    const { violations } = await axe.run({ runOnly, resultTypes: ["violations"], preload: false });
    return violations.flatMap((v) => v.nodes.map((node) => `${v.id}: ${node.html.slice(0, 150)}`));
}"""
#: How long to wait for what a test expects, in milliseconds. Only a failure should reach it.
WAIT = 300_000
expect.set_options(timeout=WAIT)


def unavailable(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def write_page(tmp_path):
    """Return a function that writes a notebook of the given code cells into a scratch book."""

    def write(name, *sources):
        path = tmp_path / "book" / "song-zhang" / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
        return path

    return write


@pytest.fixture(scope="session")
def program():
    """Return a function that finds a program. Without it a test is skipped, or fails in CI."""

    def find(*names):
        found = next(filter(None, map(shutil.which, names)), None)
        return found or unavailable(f"this test needs {names[0]} on the PATH")

    return find


@pytest.fixture(scope="session")
def with_runtime():
    """Fetch the checker's runtime, without which a build succeeds but its boxes are dead."""
    try:
        runtime()
    except Unavailable as reason:
        unavailable(f"this test needs the checker's runtime: {reason}")


@pytest.fixture(scope="module")
def browser(program):
    chromium = program("chromium", "google-chrome")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def visit(browser):
    """Return a function that opens a file in a new tab, by default on a phone, and offline.

    The tab must see no script error, and ask for nothing that isn't there.
    """
    contexts, faults = [], []

    def open_tab(path, suffix="", width=390, **options):
        size = {"width": width, "height": 800}
        contexts.append(browser.new_context(offline=True, viewport=size, has_touch=True, **options))
        contexts[-1].set_default_timeout(WAIT)
        tab = contexts[-1].new_page()
        tab.on("pageerror", lambda error: faults.append(str(error)))
        tab.on("requestfailed", lambda request: faults.append(request.url))
        tab.goto(path.as_uri() + suffix)
        tab.evaluate(
            """async () => {
                await window.MathJax?.startup?.promise;
                await document.fonts.ready;
                await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
            }"""
        )
        return tab

    yield open_tab
    assert faults == []
    for context in contexts:
        context.close()


@pytest.fixture(scope="session")
def audit(program, pytestconfig, tmp_path_factory):
    """Return a function that lists a tab's faults against WCAG 2.1 AA, as axe-core finds them."""
    archive = pytestconfig.rootpath / "_build" / "tools" / f"axe-core-{AXE}.tgz"
    if not archive.exists():
        archive.parent.mkdir(parents=True, exist_ok=True)
        folder = tmp_path_factory.mktemp("axe")
        command = [program("npm"), "pack", "--silent", f"axe-core@{AXE}"]
        if subprocess.run(command, cwd=folder, timeout=300).returncode:
            unavailable("npm could not fetch axe-core")
        with replacing(archive) as scratch:
            shutil.copy(folder / archive.name, scratch)
    assert hashlib.sha512(archive.read_bytes()).digest() == base64.b64decode(AXE_SHA512)
    with tarfile.open(archive) as package:
        script = package.extractfile("package/axe.min.js").read().decode()

    def run(tab):
        tab.add_script_tag(content=script)
        return tab.evaluate(AUDIT)

    return run
