"""Where the book's sources are: in the checkout, or inside the installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
#: Each paper's folder in the book, and the name that readers see.
PAPERS = {
    "song-zhang": "Song and Zhang",
    "arbabian": "Arbabian",
    "rajaei": "Rajaei Dehkordi",
    "wong-eyers": "Wong and Eyers",
    "lacroix": "Lacroix, Timonina-Farkas and Seifert",
}


def source_root() -> Path:
    """Return the folder that holds ``_config.yml``, ``_toc.yml`` and ``book``."""
    installed = PACKAGE / "_sources"
    return installed if installed.is_dir() else PACKAGE.parents[1]


def notebooks(root: Path, paper: str | None = None) -> list[Path]:
    """Return the notebooks among the pages: the papers in the book's order, then the rest."""
    others = sorted({path.name for path in (root / "book").iterdir()} - {*PAPERS, "assignments"})
    folders = [paper] if paper else [*PAPERS, *others]
    return [path for name in folders for path in sorted((root / "book" / name).glob("*.ipynb"))]
