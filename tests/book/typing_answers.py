r"""Trying an answer box as students would: with its own left side, and with its answer retyped."""

import re
import unicodedata

from stepcheck import Notation, Question, read_script, sides
from stepcheck.tex.pieces import GREEK

_GROUP = r"\{([^{}]*)\}"


def as_program(tex):
    r"""Write \frac{c_{se}}{\hat\rho} as ((c_se)/(rhohat))."""
    text = re.sub(r"\\(?:[bB]igg?[lr]?|left|right)|\\[,;]", " ", tex)
    text = re.sub(r"\\frac(\d)(\d)", r"\\frac{\1}{\2}", text)
    text = re.sub(r"\\(hat|bar) ?\\?([a-zA-Z]+)", r" \2\1", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1 ", text)
    while "{" in text:
        before = text
        text = re.sub(rf"\\frac{_GROUP}{_GROUP}", r"((\1)/(\2))", text)
        text = re.sub(rf"(\\sqrt|\^){_GROUP}", r"\1(\2)", text)
        assert text != before, tex
    return text.replace("\\", " ").replace("^(", "**(")


def with_greek_letters(text):
    def letter(word):
        case = "CAPITAL" if word[0][0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {word[0].upper().replace('MBD', 'MD')}")

    return re.sub(rf"\b(?:{'|'.join(GREEK - {'ell'})})(?![a-z])", letter, text)


def attempts(question, answer):
    """Yield what a student might type, and whether it must be accepted."""
    left, right = sides(answer)
    if left:
        yield from ((text, False) for text in (left, f"1*({left})", f"{left} = {left}"))
    plain = as_program(right)
    yield from ((text, True) for text in (answer, plain, with_greek_letters(plain)))
    yield re.sub(r"_(\d)", r"\1", with_greek_letters(plain)), True
    if not re.search("[a-zA-Z]", re.sub(r"\\(frac|sqrt)", "", right)):
        value = float(question.answer.doit())
        forms = (f"{value:.3g}", f"${value:.4g}", f"{100 * value:.6g}%", f"{value:.4g} units")
        yield from ((text, True) for text in (*forms, f"x = {value:.12f}"[:-6]))
        yield f"{1.02 * value:.4g}", False


def misjudged(text, answer):
    """Return the attempts at a box that are misjudged."""
    read_script(text, notation := Notation())
    question = Question(notation, answer)
    replies = {
        each: question.judge(each[0], 60) for each in dict.fromkeys(attempts(question, answer))
    }
    return [
        f"{typed!r} for {answer}: {reply.message}"
        for (typed, right), reply in replies.items()
        if bool(reply.truth) is not right
    ]
