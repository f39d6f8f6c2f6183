"""The Python that the site serves: Pyodide from npm and some wheels from pip, fetched once."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from zipfile import ZipFile

from platformdirs import user_cache_path

PYODIDE = "pyodide@314.0.8"
#: z3's WebAssembly wheel can lag the native one. The others are as in requirements.lock.
WHEELS = ("lark==1.3.1", "mpmath==1.3.0", "sympy==1.14.0", "z3-solver==5.3.3.0")
#: A browser loads these only for a whole document.
_FOR_DOCUMENTS = ("markdown-it-py==3.0.0", "mdurl==0.1.2", "pylatexenc==2.11")
_PLATFORM = ("--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32")
_SHA256 = {
    "pyodide": "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb",
    "lark": "c629b661023a014c37da873b4ff58a817398d12635d3bbb2c5a03be7fe5d1e12",
    "mpmath": "a0b2b9fe80bbcd81a6647ff13108738cfb482d481d826cc0e02f5b35e5c88d2c",
    "sympy": "e091cc3e99d2141a0ba2847328f5479b05d94a6635cb96148ccb3f34671bd8f5",
    "z3_solver": "9381d9516345f53b21a8f4df243c5d608e9625aac658c3fb3975457bad260f60",
    "markdown_it_py": "355216845c60bd96232cd8d8c40e8f9765cc86f46880e43a8fd22dc1a1a8cab1",
    "mdurl": "84008a41e51615a49fc9966191ff91509e3c40b939176e643fd50a5c2196b8f8",
    "pylatexenc": "e78e7391d6c104f1ed150e21cfaa58016cdb50aa54406a2eecb793649ffdfdd0",
}
_AS_THEY_COME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
_BYTECODE = Path(__file__).with_name("bytecode.py")
_COMPILE = """
import { loadPyodide } from "./plain/pyodide.mjs";
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/build", ".");
pyodide.runPython(`
exec(open("/build/bytecode.py").read())
plain, served = Path("/build/plain"), Path("/build/served")
compile_archives([plain / "python_stdlib.zip"], served / "python_stdlib.zip", trim=False)
compile_archives(sorted(plain.glob("*.whl")), served / "libraries.zip", trim=True)
compile_archives(sorted(plain.glob("documents/*.whl")), served / "documents.zip", trim=True)
`);
"""
_NOTICE = f"""This is {PYODIDE} (MPL-2.0) from npm, with Python's standard library (PSF-2.0),
and {", ".join(WHEELS + _FOR_DOCUMENTS)} from PyPI, where their sources are.
mpmath and sympy are under the BSD 3-clause license, and the others under the MIT license.
The Python files were compiled, and unused ones left out.
"""


class Unavailable(Exception):
    """The runtime is not in the cache, and can't be fetched. The message is one clause."""


def runtime() -> Path:
    """Return the cached folder. Its ``served`` is for the site, and ``plain`` is as it came."""
    cache = Path(os.environ.get("AMOPS_CACHE") or user_cache_path("amops")).absolute()
    recipe = Path(__file__).read_bytes() + _BYTECODE.read_bytes()
    folder = cache / f"runtime-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if folder.is_dir():
        return folder
    npm, node = _program("npm"), _program("node")
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            made = Path(scratch, "runtime")
            _fetch(npm, made / "plain")
            _prepare(node, made)
            made.rename(folder)
    except OSError as error:
        if not folder.is_dir():  # or else another build was quicker
            raise Unavailable(f"{cache} can't be written ({error.strerror})") from None
    return folder


def _program(name: str) -> str:
    if not (path := shutil.which(name)):
        raise Unavailable(f"{name} is not installed")
    return path


def _run(command: list[str], folder: Path, failure: str) -> None:
    try:
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=900)
    except (subprocess.SubprocessError, OSError):
        raise Unavailable(failure) from None


def _fetch(npm: str, plain: Path) -> None:
    plain.mkdir(parents=True)
    pack = [npm, "pack", "--fetch-retries=0", "--fetch-timeout=60000", PYODIDE]
    _run(pack, plain, f"npm could not fetch {PYODIDE}")
    pip = [sys.executable, "-m", "pip", "download", "--retries=1", "--no-deps"]
    for wanted, folder in ((WHEELS, "."), (_FOR_DOCUMENTS, "documents")):
        command = [*pip, "--only-binary=:all:", "--dest", folder, *_PLATFORM, *wanted]
        _run(command, plain, "pip could not fetch the wheels")
    for name, digest in _SHA256.items():
        found = [hashlib.sha256(path.read_bytes()).hexdigest() for path in plain.rglob(f"{name}-*")]
        if found != [digest]:
            raise Unavailable(f"the download of {name} is not the pinned file")
    (archive,) = plain.glob("*.tgz")
    with tarfile.open(archive) as package:
        for name in (*_AS_THEY_COME, "python_stdlib.zip", "pyodide-lock.json"):
            member = package.extractfile(f"package/{name}")
            assert member
            (plain / name).write_bytes(member.read())
    archive.unlink()


def _prepare(node: str, folder: Path) -> None:
    plain, served = folder / "plain", folder / "served"
    served.mkdir()
    for name in (*_AS_THEY_COME, "pyodide-lock.json"):
        shutil.copy(plain / name, served)
    with ZipFile(next(plain.glob("z3_solver-*"))) as wheel:
        (served / "z3.wasm").write_bytes(wheel.read("z3/lib/libz3.so"))
    (served / "NOTICE.txt").write_text(_NOTICE)
    shutil.copy(_BYTECODE, folder)
    command = [node, "--input-type=module", "--eval", _COMPILE]
    _run(command, folder, "node could not run Pyodide, which needs Node 18 or later")
