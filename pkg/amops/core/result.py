"""How inputs and results show themselves in a notebook."""

from dataclasses import fields, is_dataclass
from html import escape
from typing import Any

import numpy as np

_MOST_ITEMS = 12


class Displayed:
    """Base of a dataclass that a notebook shows as a small table, to six digits."""

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><th>{name}</th><td>{escape(text)}</td></tr>" for name, text in _entries(self)
        )
        return f'<table class="dataframe"><caption>{type(self).__name__}</caption>{rows}</table>'

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(_brief(self))


def _entries(instance: Any) -> list[tuple[str, str]]:
    return [(f.name, _brief(getattr(instance, f.name))) for f in fields(instance) if f.repr]


def _brief(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return f"{value + 0.0:.6g}"
    if isinstance(value, tuple | list | np.ndarray):
        more = f", ... {len(value)} in all" if len(value) > _MOST_ITEMS else ""
        return f"({', '.join(_brief(item) for item in value[:_MOST_ITEMS])}{more})"
    if is_dataclass(value):
        entries = ", ".join(f"{name}={text}" for name, text in _entries(value))
        return f"{type(value).__name__}({entries})"
    return str(value)
