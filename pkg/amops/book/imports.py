"""Which of our files a piece of code depends on, found by reading its imports."""

import ast
import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from amops.core.sources import PACKAGE

_OURS = "amops|stepcheck"
#: Text may name a module that is imported late, or in another process.
_NAMED = re.compile(rf"(?<![\w.])(?:{_OURS})(?:\.\w+)+|(?<=import )(?:{_OURS})\b")
_COMMAND = re.compile(rf"(?:^|-m |[;&|] )({_OURS})(?:\s|$)", re.MULTILINE)
_IMPORTERS = {"import_module", "__import__", "iter_modules", "walk_packages"}


class Imports:
    """The packages in one folder. Each file is read once, so make a new one after an edit."""

    def __init__(self, folder: Path = PACKAGE.parent) -> None:
        self.folder = folder
        self._needs = cache(self._direct_needs)
        self._content = cache(lambda path: hashlib.sha256(path.read_bytes()).digest())

    def digest(self, *cells: str) -> str:
        """Return a digest of all the files that the cells depend on."""
        digest = hashlib.sha256()
        for path in sorted(self.files(*cells)):
            digest.update(path.relative_to(self.folder).as_posix().encode() + self._content(path))
        return digest.hexdigest()

    def files(self, *cells: str) -> set[Path]:
        """Return the modules that the cells import, directly or not, and the data beside them."""
        waiting = [path for cell in cells for path in self._imported_by(cell, "")]
        found: set[Path] = set()
        while waiting:
            if (path := waiting.pop()) not in found:
                found.add(path)
                waiting += self._needs(path)
        return found

    def _direct_needs(self, path: Path) -> list[Path]:
        if path.suffix != ".py":
            return []
        package = ".".join(path.parent.relative_to(self.folder).parts)
        data = _data(path.parent) if path.name == "__init__.py" else ()
        return [*self._imported_by(path.read_text("utf-8"), package), *data]

    def _imported_by(self, code: str, package: str) -> Iterator[Path]:
        """Yield what a module of ``package`` imports, or what a cell does if that is empty."""
        try:
            nodes = list(ast.walk(ast.parse(code)))
        except SyntaxError:  # its imports can't be told
            yield from self._everything("")
            return
        for name in _names(nodes, package):
            yield from self._modules(name)
        called = {getattr(n, "id", None) or getattr(n, "attr", None) for n in nodes}
        if called & _IMPORTERS:  # it computes a module's name
            yield from self._everything(package.partition(".")[0])

    def _everything(self, top: str) -> Iterator[Path]:
        for name in [top] if top else _OURS.split("|"):
            yield from (self.folder / name).rglob("*.py")

    def _modules(self, name: str) -> Iterator[Path]:
        """Yield the files that importing a dotted name runs: each package on the way, too."""
        path, words = self.folder, name.split(".")
        for word in words if re.fullmatch(_OURS, words[0]) else ():
            path /= word
            yield from filter(Path.is_file, (path / "__init__.py", path.parent / f"{word}.py"))


def _names(nodes: list[ast.AST], package: str) -> Iterator[str]:
    prose = {node.value for node in nodes if isinstance(node, ast.Expr)}  # docstrings
    texts = [
        node.value
        for node in nodes
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in prose
    ]
    for text in texts:
        yield from _NAMED.findall(text)
        if not package or "-m" in texts:
            yield from (f"{command}.__main__" for command in _COMMAND.findall(text))
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package.rsplit(".", node.level - 1)[0] if node.level else ""
            module = ".".join(filter(None, (base, node.module)))
            yield from (f"{module}.{alias.name}" for alias in node.names)


def _data(folder: Path) -> Iterator[Path]:
    """Yield a package's files that are not code, such as a grammar."""
    for path in folder.iterdir():
        if path.name.startswith(("_", ".")) or (path / "__init__.py").exists():
            continue
        if path.is_dir():
            yield from _data(path)
        elif path.suffix != ".py":
            yield path
