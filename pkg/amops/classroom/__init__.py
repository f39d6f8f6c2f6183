"""Assignments with their own numbers for each student, written in Otter's format.

The names here are those that an assignment's notebook uses. They don't need Otter.

>>> draw("retail", "ab123", "fall") == draw("retail", " AB123", "fall")
True
"""

from amops.classroom.answers import equivalent, near
from amops.classroom.checks import Checks
from amops.classroom.draws import MODELS, Given, draw
from amops.classroom.steps import mark_steps, unreadable_steps

__all__ = [
    "MODELS",
    "Checks",
    "Given",
    "draw",
    "equivalent",
    "mark_steps",
    "near",
    "unreadable_steps",
]
