"""What the site's worker asks of the checker. Each reply is JSON, and holds no markup.

A sentence is a list in which plain text and TeX alternate. All TeX is typeset from what was read,
and never copied from what was typed.
"""

import json
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import sympy as sp

from stepcheck.derivation.answers import Question
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import ScriptError, Statement, read_script
from stepcheck.derivation.steps import Step, failure, named
from stepcheck.derivation.typesetting import as_read, chained, harmless
from stepcheck.tex.pieces import pieces

#: Stands on both sides of the TeX in a sentence. No text that was read can hold it.
_MARK = "\0"


def respond(request: str, early: Callable[[str], Any] = lambda reply: None) -> str:
    """Answer ``[name, *arguments]``. ``early`` gets a verdict that the reply will only add to."""
    name, *arguments = json.loads(request)
    try:
        if name == "check":
            return json.dumps(_check(lambda reply: early(json.dumps(reply)), *arguments))
        return json.dumps(_read(*arguments) if name == "read" else _judge(*arguments))
    except ScriptError as error:
        return json.dumps({"error": {k: getattr(error, k) for k in ("reason", "line", "column")}})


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
    if statement.keyword != "define":
        return chained(statement.notation, statement.read, rows=statement.keyword == "check")
    equals = next(piece for piece in pieces(statement.tex) if piece.text in ("=", ":"))
    name = harmless(statement.tex[: equals.start])
    return f"{name} = {as_read(statement.notation, statement.read[0])}"


def _check(early: Callable[[Any], Any], text: str, index: int, time_limit: float) -> Any:
    statement = _statements(text)[index]

    def reply(step: Step) -> dict[str, Any]:
        witness = None if step.decision.witness is None else named(step.decision.witness)
        notes = [note.split(_MARK) for note in _notes(step, statement.notation)]
        return {"truth": step.truth, "witness": witness, "notes": notes}

    return reply(statement.check(time_limit, lambda step: early(reply(step))))


def _notes(step: Step, notation: Notation) -> Iterator[str]:
    decision = step.decision
    if step.link is None:
        if decision.domain is not sp.true:
            yield f"It holds where both sides are defined: {_math(notation, decision.domain)}."
        if decision.converging:
            yield "Endless sums and integrals of unknown functions must converge."
        return
    if step.links[1:]:
        verb = "is undecided" if step.truth is None else "breaks"
        link = _math(notation, step.links[step.link])
        yield f"Link {step.link + 1} of {len(step.links)} {verb}: {link}."
    if step.truth is None:
        yield f"{decision.method[0].upper()}{decision.method[1:]}."
        if decision.method.startswith("no answer"):
            yield "State more conditions, or split the step."
        return
    yield failure(decision, lambda values: _point(notation, values))
    if step.condition is sp.false:
        yield "It never holds under these conditions."
    elif step.condition is not None:
        yield f"It holds exactly when {_math(notation, step.condition)}."


def _math(notation: Notation, formula: Any) -> str:
    return f"{_MARK}{as_read(notation, formula)}{_MARK}"


def _point(notation: Notation, values: dict[Any, Any]) -> str:
    parts = []
    for thing in sorted(values, key=str):
        value = values[thing]
        if isinstance(value, sp.Lambda):
            thing, value = thing(*value.variables), value.expr
        tex = str(value) if value.is_Rational else as_read(notation, value)
        parts.append(f"{_MARK}{as_read(notation, thing)} = {tex}{_MARK}")
    return ", ".join(parts)


@lru_cache(maxsize=16)
def _question(text: str, answer: str) -> Question:
    read_script(text, notation := Notation())
    return Question(notation, answer, lambda values: _point(notation, values))


def _judge(text: str, answer: str, typed: str, time_limit: float) -> dict[str, Any]:
    reply = _question(text, answer).judge(re.sub(_MARK, " ", typed), time_limit)
    message, _, pointer = reply.message.partition("\n")
    note = message.split(_MARK)
    return {"truth": reply.truth, "note": note, "pointer": pointer, "read": reply.read}
