"""Read TeX, and prove a claim, refute it, or say that it is undecided.

This is the one checker, whoever asks: a page, the command, or a browser. These names are its whole
interface. Its folders import one way, in this order: derivation, statements, decide, refute,
prove, context, tex, formulas.
"""

from stepcheck.cli import configure, run
from stepcheck.context.laws import assumptions
from stepcheck.derivation.answers import Question, sides
from stepcheck.derivation.chains import read_chain
from stepcheck.derivation.checker import Unreal, condition, decide, decide_at, refuse_namesakes
from stepcheck.derivation.claim_words import TEX_SIGNS
from stepcheck.derivation.declarations import Lemma
from stepcheck.derivation.export import question_as_text, steps_as_text
from stepcheck.derivation.marks import ChainQuestion, StepMarks
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.script import ScriptError, read_script
from stepcheck.derivation.steps import Step, checked
from stepcheck.derivation.typesetting import as_read, plain
from stepcheck.derivation.wording import caveats, failure, report
from stepcheck.derivation.writing import Unwritable
from stepcheck.formulas.claims import Claim, Relation, from_sympy, related
from stepcheck.formulas.clock import or_give_up
from stepcheck.formulas.proofs import Decision
from stepcheck.formulas.terms import exact, relation
from stepcheck.tex import is_opaque, read_tex, reading, tidied
from stepcheck.tex.names import name_of

__all__ = [
    "or_give_up",
    "TEX_SIGNS",
    "ChainQuestion",
    "Claim",
    "Decision",
    "Lemma",
    "Notation",
    "Question",
    "Relation",
    "ScriptError",
    "Step",
    "StepMarks",
    "Unreal",
    "Unwritable",
    "as_read",
    "assumptions",
    "caveats",
    "checked",
    "condition",
    "configure",
    "decide",
    "decide_at",
    "exact",
    "failure",
    "from_sympy",
    "is_opaque",
    "name_of",
    "plain",
    "question_as_text",
    "read_chain",
    "read_script",
    "read_tex",
    "reading",
    "refuse_namesakes",
    "related",
    "relation",
    "report",
    "run",
    "sides",
    "steps_as_text",
    "tidied",
]
