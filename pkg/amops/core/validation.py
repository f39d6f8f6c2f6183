"""Input checks whose errors name the field, the value and the allowed range."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any


def check_number(
    name: str,
    value: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    whole: bool = False,
) -> None:
    """Raise ``ValueError`` unless ``value`` is a finite number within the given bounds.

    >>> check_number("holding_cost", 0, above=0)
    Traceback (most recent call last):
    ValueError: holding_cost must be a finite number > 0, got 0
    """
    number: Any = value
    if (
        (type(value) is float or (isinstance(value, Real) and not isinstance(value, bool)))
        and math.isfinite(number)
        and (above is None or number > above)
        and (at_least is None or number >= at_least)
        and (below is None or number < below)
        and (at_most is None or number <= at_most)
        and (not whole or number == int(number))
    ):
        return
    bounds = {">": above, ">=": at_least, "<": below, "<=": at_most}
    allowed = " and".join(f" {op} {bound:g}" for op, bound in bounds.items() if bound is not None)
    shown = value if isinstance(value, Real) else repr(value)
    raise ValueError(
        f"{name} must be a {'whole' if whole else 'finite'} number{allowed}, got {shown}"
    )


def check_fields(inputs: object, *names: str, **bounds: Any) -> None:
    """Apply `check_number`, with the same bounds, to several fields of a dataclass."""
    for name in names:
        check_number(name, getattr(inputs, name), **bounds)


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Raise ``ValueError`` unless ``value`` is one of ``choices``."""
    if value not in tuple(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, got {value!r}")


def as_tuple(name: str, values: Any) -> tuple[Any, ...]:
    """Return any sequence as a tuple, or raise ``ValueError``."""
    try:
        return tuple(values)
    except TypeError:
        raise ValueError(f"{name} must be a sequence, got {values!r}") from None


def as_numbers(name: str, values: Any, **bounds: Any) -> tuple[float, ...]:
    """Return a number, or a sequence of one or more, as floats within `check_number`'s bounds.

    >>> as_numbers("prices", range(3), at_least=0), as_numbers("prices", 5)
    ((0.0, 1.0, 2.0), (5.0,))
    """
    listed = (values,) if isinstance(values, Real | str) else as_tuple(name, values)
    if not listed:
        raise ValueError(f"{name} must hold at least one number, got {values!r}")
    for value in listed:
        check_number(name, value, **bounds)
    return tuple(map(float, listed))
