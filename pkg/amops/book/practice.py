"""The practice assignments that the site offers for download."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from amops.book.cache import fingerprint
from amops.book.imports import Imports
from amops.classroom import MODELS
from amops.classroom.handout import make_handout
from amops.core.sources import source_root


def write_practice(folder: Path, stamp: Path) -> None:
    """Write each student notebook to ``folder``, unless ``stamp`` shows that they are current."""
    sources = sorted((source_root() / "book" / "assignments").glob("*.ipynb"))
    sources.append(source_root() / "_config.yml")  # it has the address in the install line
    code = fingerprint(Imports(), "import amops.classroom.handout")
    version = hashlib.sha256(b"".join([code.encode(), *map(Path.read_bytes, sources)]))
    paths = [folder / f"{model}.ipynb" for model in MODELS]
    if all(map(Path.exists, [stamp, *paths])) and stamp.read_text() == version.hexdigest():
        return
    folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(3) as pool:
        handouts = pool.map(make_handout, MODELS, ["practice"] * len(MODELS))
        for path, handout in zip(paths, handouts, strict=True):
            path.write_text(handout.for_student("practice", practice=True), "utf-8")
    stamp.write_text(version.hexdigest())
