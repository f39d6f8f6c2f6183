"""What the site's worker asks of the checker. Each reply is JSON, and holds no markup.

A sentence is a list in which plain text and TeX alternate. All TeX is typeset from what was read,
and never copied from what was typed.
"""

import json
import re
from collections.abc import Callable
from functools import lru_cache
from importlib.util import find_spec
from typing import Any

from stepcheck.derivation.answers import Question
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import ScriptError, Statement, read_script
from stepcheck.derivation.steps import Step
from stepcheck.derivation.typesetting import as_read, chained, harmless
from stepcheck.derivation.wording import Wording, as_data
from stepcheck.documents import is_document
from stepcheck.tex.pieces import pieces

#: Stands on both sides of the TeX in a sentence. No text that was read can hold it.
_MARK = "\0"


def respond(request: str, early: Callable[[str], Any] = lambda reply: None) -> str:
    """Answer ``[name, *arguments]``. ``early`` gets a verdict that the reply will only add to."""
    name, *arguments = json.loads(request)
    if name == "display" or (name == "read" and is_document(arguments[0])):
        if not find_spec("pylatexenc"):
            return "needs documents"  # the worker fetches their libraries, and asks again
        from stepcheck.documents.service import about_document

        return json.dumps(about_document(name, _MARK, *arguments))
    try:
        if name == "check":
            return json.dumps(_check(lambda reply: early(json.dumps(reply)), *arguments))
        return json.dumps(_read(*arguments) if name == "read" else _judge(*arguments))
    except ScriptError as error:
        first, *others = (
            {"reason": each.reason, "line": each.line, "column": each.column}
            for each in (error, *error.others)
        )
        return json.dumps({"error": first | {"others": others}})


@lru_cache(maxsize=4)
def _statements(text: str) -> list[Statement]:
    return read_script(text)


def _read(text: str) -> dict[str, Any]:
    shown = [
        {"index": index, "line": each.line, "keyword": each.keyword, "tex": _typeset(each)}
        for index, each in enumerate(_statements(text))
        if each.read or each.keyword in ("begin", "end")
    ]
    return {"statements": shown}


def _typeset(statement: Statement) -> str:
    if not statement.read:  # begin and end
        return ""
    notation, first = statement.notation, statement.read[0]
    if statement.keyword in ("given", "check"):
        return chained(notation, statement.read, rows=statement.keyword == "check")
    if statement.keyword == "random":
        names = ", ".join(as_read(notation, each) for each in statement.read)
        law = ", ".join(map(harmless, first.functions))
        law = rf"{law} \text{{ on }}" if law else rf"\text{{{first.law}}}"
        parameters = ", ".join(as_read(notation, each) for each in first.parameters)
        return rf"{names} \sim {law} \left({parameters}\right)"
    sign = next(piece for piece in pieces(statement.tex) if piece.text in ("=", ":"))
    return f"{harmless(statement.tex[: sign.start])} = {as_read(notation, first)}"


def _check(early: Callable[[Any], object], text: str, index: int, time_limit: float) -> Any:
    statement = _statements(text)[index]
    notation = statement.notation

    def reply(step: Step) -> dict[str, Any]:
        notes = Wording(notation, _MARK).report(step, statement.notes)
        return as_data(step, notation) | {"notes": [note.split(_MARK) for note in notes]}

    return reply(statement.check(time_limit, lambda step: early(reply(step))))


@lru_cache(maxsize=16)
def _question(text: str, answer: str) -> Question:
    read_script(text, notation := Notation())
    return Question(notation, answer, Wording(notation, _MARK).point)


def _judge(text: str, answer: str, typed: str, time_limit: float) -> dict[str, Any]:
    reply = _question(text, answer).judge(re.sub(_MARK, " ", typed), time_limit)
    message, _, pointer = reply.message.partition("\n")
    note = message.split(_MARK)
    return {"truth": reply.truth, "note": note, "pointer": pointer, "read": reply.read}
