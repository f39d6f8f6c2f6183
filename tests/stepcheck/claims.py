"""Files of claims. Those in claims.json are model-labelled."""

import json
from pathlib import Path

import sympy as sp

OURS = Path(__file__).with_name("claims.json")


def load(path=OURS):
    """Return each record, with its claim and conditions in sympy."""
    records = json.loads(Path(path).read_text("utf-8"))
    for record in records:
        names = {name: sp.Function(name) for name in record["functions"]}
        for name, kind in record["symbols"].items():
            names[name] = sp.Symbol(name, **dict.fromkeys(kind.split(), True))
        record["claim"] = sp.sympify(record["claim"], locals=names)
        record["given"] = [sp.sympify(each, locals=names) for each in record["given"]]
    return records
