"""Write the book's notebooks to a folder, and build the site there."""

import argparse
import hashlib
import json
import subprocess
import sys
from pathlib import Path

from amops.cli.extras import require
from amops.core.files import replacing
from amops.core.sources import source_root

#: What this command last wrote, by which it tells an outdated file from an edited one.
_MANIFEST = ".amops-book.json"


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--no-build", action="store_true", help="write just the notebooks")


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    if not options.no_build:
        require("book")
    kept = export(source_root(), options.folder)
    for name in kept:
        print(f"Kept your edited {name}. Move it away to get the book's version.")
    print(f"The notebooks are in {options.folder / 'book'}.", flush=True)
    if options.no_build:
        return 0
    build = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-P", "-c", build, "build", "-q", str(options.folder)]
    return 1 if subprocess.run(command).returncode else 0


def export(root: Path, folder: Path) -> list[str]:
    """Copy the sources, apart from the assignments. Return the edited files, which are kept."""
    if folder.resolve().is_relative_to((root / "book").resolve()):
        raise ValueError(f"{folder} is inside the book's own sources; choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        written = dict(json.loads((folder / _MANIFEST).read_text()))
    except (OSError, ValueError, TypeError):  # with no record, every differing file is kept
        written = {}
    kept = []
    for source in [root / "_config.yml", root / "_toc.yml", *sorted((root / "book").rglob("*"))]:
        relative = source.relative_to(root)
        if source.is_dir() or {"assignments", ".ipynb_checkpoints"} & set(relative.parts):
            continue
        target, name = folder / relative, relative.as_posix()
        fresh, current = _digest(source), _digest(target) if target.exists() else None
        if current not in (None, fresh, written.get(name)):
            kept.append(name)
            continue
        if current != fresh:
            target.parent.mkdir(parents=True, exist_ok=True)
            with replacing(target) as scratch:
                scratch.write_bytes(source.read_bytes())
        written[name] = fresh
    with replacing(folder / _MANIFEST) as scratch:
        scratch.write_text(json.dumps(written, indent=1))
    return kept


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
