"""Checking a paper as its author wrote it: LaTeX, Markdown or a notebook.

`sources` and `macros` give plain LaTeX, and `passages` its formulas with the prose around them.
`argument` takes them in order, and `roles` sorts them. What was said is kept in `facts`, which
writes a small derivation for each step. `referee` says what may be made of a step that fails.

Only a document needs the libraries that those modules import, so this file imports none of them.
"""

import re
from pathlib import PurePath

from stepcheck.derivation.keywords import is_derivation

#: The most characters in a document, with all its files.
LONGEST_DOCUMENT = 2_000_000
#: The seconds for one try at a step, and for a whole document.
STEP, BUDGET = 5, 600


def is_document(text: str, name: str = "") -> bool:
    """Say whether a text is a document. One that begins with a keyword is a derivation."""
    if is_derivation(text):
        return False
    if re.search(r"\\documentclass|\\begin\{document\}|\$|^\s*\{\s*\"cells\"", text):
        return True
    marked = re.search(r"\\\[|\\begin\{|```\{?math", text)
    suffix = PurePath(name).suffix.lower() in (".tex", ".md", ".markdown", ".ipynb")
    return bool(marked or suffix) and not re.search(r"(?m)^(check|define|given) .*[=<>\\]", text)
