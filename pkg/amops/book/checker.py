"""Putting the checker on the pages that use it: its scripts, its code and its runtime."""

import hashlib
import io
import json
import shutil
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from sphinx.application import Sphinx

from amops.book.runtime import Unavailable, runtime
from amops.core.sources import PACKAGE

#: The page on which a reader checks a derivation.
CHECK_PAGE = "book/manual/check"
_SCRIPTS = {
    "amops-ask": ["answers.js"],
    "amops-checker": ["drafts.js", "editor.js", "derivation.js"],
}
#: The files whose loading a reader waits for.
_LARGE = ("pyodide.asm.wasm", "python_stdlib.zip", "libraries.zip", "z3.wasm")


class Checker:
    """The checker of one build. The runtime is fetched only if a page needs it."""

    def __init__(self, app: Sphinx) -> None:
        self.folder = Path(app.outdir, "_static", "checker")
        self._runtime: Callable[[], Path] = runtime

    def fetch_early(self, app: Sphinx, env: Any, pages: list[str]) -> None:
        """Fetch the runtime on a spare core while Sphinx reads, if it is sure to be needed."""
        if CHECK_PAGE in env.found_docs:
            self._runtime = ThreadPoolExecutor(1).submit(runtime).result

    def add_to_page(self, app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
        """Give a page the scripts for its boxes."""
        body = context.get("body", "")
        names = [
            n for kind, some in _SCRIPTS.items() if f'<div class="{kind}"' in body for n in some
        ]
        if names:
            settings: dict[str, Any] = {"data-runtime": json.dumps(self.installed)}
            app.add_css_file("checker/checker.css")
            app.add_js_file("checker/client.js", **settings)
            for name in names:
                app.add_js_file(f"checker/{name}")

    @cached_property
    def installed(self) -> dict[str, Any] | None:
        """Copy the checker into the site. Return where its parts are, or None with no runtime."""
        shutil.rmtree(self.folder, ignore_errors=True)
        scripts = Path(__file__).with_name("browser")
        shutil.copytree(scripts, self.folder)
        try:
            cached = self._runtime()
        except Unavailable as reason:
            # Not one of Sphinx's warnings, which would fail the build.
            print(f"\nThe site is built without its checker: {reason}.", file=sys.stderr)
            return None
        # Each name holds a digest, so that a browser never mixes the files of two builds.
        served = shutil.copytree(cached / "served", self.folder / cached.name)
        code = _code()
        digest = hashlib.sha256(code + (scripts / "worker.mjs").read_bytes()).hexdigest()
        name = f"amops-{digest[:12]}.zip"
        (self.folder / name).write_bytes(code)
        size = len(code) + sum((served / each).stat().st_size for each in _LARGE)
        return {"folder": cached.name, "code": name, "bytes": size}


def _code() -> bytes:
    """Return stepcheck as an archive to import from."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for path in sorted((PACKAGE.parent / "stepcheck").rglob("*.py")):
            undated = ZipInfo(path.relative_to(PACKAGE.parent).as_posix())
            archive.writestr(undated, path.read_bytes(), ZIP_DEFLATED)
    return buffer.getvalue()
