"""Each student's numbers.

Notebooks that were handed out depend on every value here. A name's range must never change; to
vary an assignment, add a new name. The draws are hashes, so no library's version can move them.
"""

import hashlib
import json
import re
import unicodedata
from collections.abc import Mapping
from types import SimpleNamespace

from amops.core.validation import check_choice

#: For each model, each number's (least, greatest, step).
RANGES: dict[str, dict[str, tuple[float, float, float]]] = {
    "spare_parts": {
        "reprint_share": (0.05, 0.35, 0.01),
        "delivery_time": (0.05, 0.3, 0.01),
        "demand_rate": (0.08, 0.16, 0.005),
        "lead_time": (6, 12, 1),
        "holding_cost": (4, 9, 0.25),
        "backorder_cost": (60, 140, 5),
        "print_rate": (2.5, 5, 0.1),
    },
    "capacity": {
        "demand_scale": (80_000, 120_000, 1_000),
        "cpu_growth": (0.04, 0.06, 0.001),
        "memory_growth": (0.025, 0.035, 0.001),
        "holding_cost": (0.8, 1.6, 0.05),
        "order_cost": (4_000, 8_000, 100),
        "boom_growth": (0.15, 0.45, 0.002),
    },
    "supply_chain": {
        "top_demand": (400, 900, 10),
        "retail_price": (80, 120, 1),
        "manufacturing_cost": (28, 36, 1),
        "print_cost": (33, 40, 1),
        "printer_cost": (300, 550, 10),
    },
    "retail": {
        "join_second": (0.6, 0.95, 0.01),
        "join_third": (0.15, 0.55, 0.01),
        "arrival_rate": (14, 30, 1),
        "print_rate": (4, 9, 0.1),
        "print_value": (34, 46, 1),
        "printer_cost": (6, 14, 1),
    },
    "customization": {
        "demand_rate": (4, 7, 0.1),
        "spare_rate": (1, 2.5, 0.1),
        "waiting_cost": (10, 40, 1),
        "misfit_cost": (60, 160, 5),
        "late_probability": (0.01, 0.08, 0.005),
        "deviations": (1.5, 3, 0.01),
        "late_refund": (150, 400, 5),
    },
    "life_cycle": {
        "willingness_to_pay": (16, 24, 0.1),
        "product_sensitivity": (5, 8, 0.1),
        "innovation": (0.02, 0.05, 0.002),
        "imitation": (0.9, 1.3, 0.02),
        "am_capacity": (0.04, 0.06, 0.002),
    },
}
#: The models that have an assignment.
MODELS = tuple(RANGES)
#: The newest version of each assignment's questions.
FORMATS = dict.fromkeys(MODELS, 2) | {"supply_chain": 3}
#: The call by which a notebook's code says what it is, whatever became of its name and metadata.
DRAW_CALL = re.compile(
    r"""\bdraw\(\s*["'](?P<model>[^"']+)["'],\s*(?:STUDENT_ID|["'][^"']*["']),"""
    r"""\s*["'](?P<key>.*?)["'](?:,\s*format\s*=\s*(?P<format>\d{1,6}))?"""
)


class Given(SimpleNamespace):
    """One student's numbers, by name."""

    def _repr_markdown_(self) -> str:
        return "\n".join(f"- `given.{name}` = {value}" for name, value in vars(self).items())


def same_id(student_id: object) -> str:
    """Return the form in which IDs are compared: case and surrounding spaces don't count."""
    return unicodedata.normalize("NFKC", str(student_id)).strip().casefold()


def draw(
    model: str,
    student_id: str,
    course_key: str,
    *,
    format: int = 1,
    ranges: Mapping[str, tuple[float, float, float]] | None = None,
) -> Given:
    """Return a student's numbers for one model's assignment.

    ``ranges`` adds or replaces numbers, each by its (least, greatest, step); with it, ``model``
    can be any name. ``format`` moves no number: it tells the marker which version of the
    questions a notebook has.

    >>> draw("week 3", "ab123", "fall", ranges={"price": (10, 20, 1)}).price in range(10, 21)
    True
    """
    if ranges is None:
        check_choice("model", model, MODELS)
    if student_id is None or not same_id(student_id):
        raise ValueError("STUDENT_ID is empty: type your student ID between the quotes")
    numbers = {}
    for name, (least, greatest, step) in {**RANGES.get(model, {}), **(ranges or {})}.items():
        if not (least <= greatest and step > 0):
            raise ValueError(f"the range of {name} must be (least, greatest, a positive step)")
        seed = json.dumps([model, name, same_id(student_id), course_key]).encode()
        pick = int.from_bytes(hashlib.sha256(seed).digest()) % (
            round((greatest - least) / step) + 1
        )
        numbers[name] = round(least + pick * step, 9)
    return Given(**numbers)
