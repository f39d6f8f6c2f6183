"""Files of derivations, each with the verdict that its last check deserves. All are model-labelled.

In a text file, a blank line parts the cases, and each starts with a comment "% verdict: name".
"""

import json
from pathlib import Path

from stepcheck import decide, read_script

FOLDER = Path(__file__).with_name("texts")
ALLOWED = {
    "true": {True},
    "false": {False},
    "never true": {False, None},
    "never false": {True, None},
}


def load(path):
    """Return the name, the text and the allowed verdicts of each case."""
    text = Path(path).read_text("utf-8")
    if Path(path).suffix == ".json":
        return [(each["id"], each["text"], {each["truth"]}) for each in json.loads(text)]
    cases = [(block, *block.partition("\n")[0][2:].split(": ", 1)) for block in text.split("\n\n")]
    return [(name, block, ALLOWED[verdict]) for block, verdict, name in cases]


def last_step(text, time_limit=300):
    """Check a derivation, and return the outcome of its last check."""
    return [each.check(time_limit) for each in read_script(text) if each.keyword == "check"][-1]


def verdict(text, time_limit=300):
    """Return the decision on the last check, without the search for a missing condition."""
    *earlier, last = [each for each in read_script(text) if each.keyword == "check"]
    if earlier or last.read[1:]:
        return last_step(text, time_limit).decision
    return decide(last.read[0], last.notation.conditions, time_limit=time_limit)
