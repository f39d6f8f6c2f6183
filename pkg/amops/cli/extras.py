"""What to say when a command needs packages that are not installed."""

from importlib.util import find_spec

#: A module that each extra brings, by which we know that it is installed.
_EXTRAS = {"book": "jupyter_book", "classroom": "otter"}


def require(extra: str, module: str = "") -> None:
    """Raise ``ValueError``, saying what to install, unless the extra's ``module`` is there."""
    if find_spec(module or _EXTRAS[extra]) is None:
        raise ValueError(
            f"this needs the '{extra}' extra. Install amops again as before, with [{extra}] "
            f'after its name or path; in a copy of the repository: pip install ".[{extra}]"'
        )
