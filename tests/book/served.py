"""A site served from localhost under a sub-path, to a browser that can reach nothing else."""

import io
import json
import threading
from contextlib import contextmanager, redirect_stdout
from functools import partial
from http.server import ThreadingHTTPServer

from amops.book.server import Handler as SiteHandler
from amops.cli import main
from amops.notebook.evidence import PATIENCE

PREFIX = "/some/sub-path/"
IDLE = "() => !document.querySelector('.amops-status').textContent.startsWith('Checking')"


class Handler(SiteHandler):
    """Also the browser's proxy, which passes nothing on: any other address is refused."""

    def do_GET(self):
        if not self.path.startswith(self.server.url):
            return self.send_error(403)
        self.path = self.path.removeprefix(self.server.url[:-1])
        if any(name in self.path for name in self.server.withheld):
            return self.send_error(503)
        if released := self.server.stalled.get(self.path.rpartition("/")[2]):
            released.wait()
        return super().do_GET()


class Server(ThreadingHTTPServer):
    def __init__(self, folder, browser):
        super().__init__(("127.0.0.1", 0), partial(Handler, directory=folder))
        self.url = f"http://localhost:{self.server_port}{PREFIX}"
        self.asked, self.withheld, self.errors = [], [], []
        #: Files whose requests wait for an event.
        self.stalled = {}
        proxy = {"server": f"http://127.0.0.1:{self.server_port}", "bypass": "<-loopback>"}
        self.context = browser.new_context(proxy=proxy, viewport={"width": 390, "height": 800})
        self.context.set_default_timeout(300_000)
        self.context.on("request", lambda request: self.asked.append(request.url))
        self.context.on("weberror", lambda error: self.errors.append(str(error.error)))

    def handle_error(self, *arguments):
        """A worker that is ended drops its downloads."""

    def open(self, path):
        tab = self.context.new_page()
        tab.goto(self.url + path)
        tab.evaluate(f"() => window.amopsChecker && (amopsChecker.limits.step = {PATIENCE})")
        return tab


@contextmanager
def serving(folder, browser):
    """Serve a site to a phone. No script may fail, and no page or worker may ask another host."""
    with Server(folder, browser) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.context.close()
            server.shutdown()
    assert server.errors == []
    assert [url for url in server.asked if not url.startswith(server.url)] == []


def check(tab, text=None):
    """Press Check on the checker's page, and return each result's truth once all are in."""
    if text is not None:
        tab.get_by_role("textbox", name="Derivation").fill(text)
    tab.get_by_role("button", name="Check", exact=True).click()
    return truths(tab)


def truths(tab):
    tab.wait_for_function(IDLE)
    return tab.eval_on_selector_all("[data-truth]", "all => all.map(each => each.dataset.truth)")


def by_command(text, folder):
    """Return the line, truth and witness of each step, as ``amops check`` has them."""
    (folder / "steps.tex").write_text(text, "utf-8")
    with redirect_stdout(io.StringIO()) as printed:
        main(["check", "--json", f"--time-limit={PATIENCE}", str(folder / "steps.tex")])
    words = {True: "true", False: "false", None: "undecided"}
    return [(r["line"], words[r["truth"]], r["witness"]) for r in json.loads(printed.getvalue())]
