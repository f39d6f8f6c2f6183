"""What an edit can affect."""

import subprocess
import sys
from pathlib import Path

import pytest

from amops.book.imports import Imports
from amops.core.sources import PACKAGE

FILES = {
    "amops/__init__.py": "",
    "amops/__main__.py": "import amops.cli",
    "amops/cli.py": "from amops import model",
    "amops/model.py": '"""Not amops.cli."""\ndef solve():\n    from amops.core.sums import total',
    "amops/core/__init__.py": "",
    "amops/core/sums.py": "import numpy",
    "amops/core/other.py": "",
    "amops/algebra.py": "from stepcheck import *",
    "stepcheck/__init__.py": "from .tex import read\nSTART = 'from stepcheck.worker import serve'",
    "stepcheck/worker.py": "",
    "stepcheck/late.py": "import importlib\nimportlib.import_module(f'{__package__}.cli')",
    "stepcheck/cli.py": "",
    "stepcheck/clock.py": "",
    "stepcheck/tex/__init__.py": "from .. import clock",
    "stepcheck/tex/grammar.lark": "",
}
PAGES = {
    "model": "import amops.model as m",
    "checker": "from amops.algebra import decide",
    "command": "run([sys.executable, '-m', 'amops', 'plan'])",
    "late": "import stepcheck.late",
    "shell": "!amops plan",
    "plain": "import numpy",
}


@pytest.mark.parametrize(
    ("edited", "affected"),
    [
        ("amops/__init__.py", "model checker command"),
        ("amops/cli.py", "command"),
        ("amops/core/sums.py", "model command"),
        ("amops/core/other.py", ""),
        ("stepcheck/clock.py", "checker late"),
        ("stepcheck/worker.py", "checker late"),
        ("stepcheck/tex/grammar.lark", "checker late"),
        ("stepcheck/cli.py", "late"),
    ],
)
def test_an_edit_in_either_package_reaches_the_pages_that_import_it(edited, affected, tmp_path):
    for name, code in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(code)
    before = {page: Imports(tmp_path).digest(code) for page, code in PAGES.items()}
    (tmp_path / edited).write_text(FILES[edited] + "\n# edited")
    changed = {page for page in PAGES if Imports(tmp_path).digest(PAGES[page]) != before[page]}
    assert changed == {*affected.split(), "shell"}


def test_all_that_python_really_loads_is_found():
    page = "from amops.notebook import *\nimport amops.spare_parts\nDerivation().check('1 < 2')"
    listing = "import sys\nfor m in [*sys.modules.values()]: print(getattr(m, '__file__', ''))"
    printed = subprocess.check_output([sys.executable, "-c", f"{page}\n{listing}"], text=True)
    ours = tuple(str(PACKAGE.with_name(name)) for name in ("amops", "stepcheck"))
    loaded = {Path(line) for line in printed.splitlines() if line.startswith(ours)}
    found = Imports().files(page)
    assert len(loaded) > 40 and loaded <= found
    assert not found & {PACKAGE / "cli" / "plan.py", PACKAGE / "retail" / "chain.py"}
