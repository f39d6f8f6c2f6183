"""An exercise's answer box: a widget under a kernel, and plain markup on the static site."""

import json
from html import escape
from typing import Any

import ipywidgets as widgets

from amops.notebook.evidence import CheckFailed
from amops.notebook.explorers import WIDGET_VIEW
from amops.notebook.output import on_static_site, publish, say
from stepcheck import Question, Unwritable, question_as_text, sides


def answer_box(question: str, asked: Question, answer: str, hint: str) -> None:
    """Show the question, in Markdown, and then the box."""
    if on_static_site():
        say(_markup(question, asked, answer, hint))
        return
    say(question)
    view: Any = {"version_major": 2, "version_minor": 0, "model_id": live(asked, hint).model_id}
    publish("(an answer box)", {WIDGET_VIEW: view})


def _markup(question: str, asked: Question, answer: str, hint: str) -> str:
    """Return the box, with all that the site's checker needs in order to judge an answer."""
    try:
        data = json.dumps(_exported(asked, answer))
    except Unwritable as error:
        raise CheckFailed(f"The site can't offer a box for the answer {answer}: {error}") from None
    parts = [f'<div class="amops-ask" data-ask="{escape(data)}">', question]
    parts += ['<div class="amops-hint" hidden>', f"*Hint.* {hint}", "</div>"] if hint else []
    return "\n\n".join([*parts, "</div>"])


def _exported(asked: Question, answer: str) -> dict[str, str]:
    try:
        return {"text": question_as_text(asked, answer), "answer": answer}
    except Unwritable:
        if asked.subject is None:
            raise
    # The page has proved the equation, so its right side is enough to compare with.
    right = sides(answer)[1].strip()
    return _exported(Question(asked.notation, right), right)


def live(asked: Question, hint: str) -> Any:
    """Return the widget: a line to type in, a button, and the reply."""
    example = r"TeX or plain text, such as \frac{a}{b} or sqrt(2*a/b)"
    typed = widgets.Text(description="Answer", placeholder=example, continuous_update=False)
    typed.layout.width = "min(36em, 75%)"
    button, shown = widgets.Button(description="Check"), widgets.HTMLMath()

    def judge(_: object) -> None:
        shown.value = "Checking…"
        reply = asked.judge(typed.value)
        first, _, pointer = reply.message.partition("\n")
        lines = [f"Read as \\({escape(reply.read)}\\)"] if reply.read else []
        lines += [f"<b>{escape(first)}</b>" if reply.truth else escape(first)]
        lines += [f"<pre>{escape(pointer)}</pre>"] if pointer else []
        lines += [f"Hint: {escape(hint)}"] if hint and reply.truth is False else []
        shown.value = "<br>".join(lines)

    typed.observe(judge, names="value")
    button.on_click(judge)
    return widgets.VBox([widgets.HBox([typed, button]), shown])
