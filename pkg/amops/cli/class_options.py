"""The arguments that ``amops assign`` and ``amops grade`` share."""

import argparse
from pathlib import Path

from amops.classroom.draws import MODELS
from amops.classroom.roster import Student, read_roster


def add_class_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the model, the course key and the roster."""
    add = parser.add_argument
    add("model", choices=MODELS, metavar="MODEL", help=", ".join(MODELS))
    add("--key", "--course-key", help="with a student's ID, it fixes their numbers")
    add("--roster", type=Path, metavar="FILE", help="a class list with an id column")
    add("--encoding", help="the roster's encoding, such as cp1250")
    add("--sheet", help="the workbook's sheet that holds the roster")


def roster_of(options: argparse.Namespace) -> list[Student]:
    """Read the roster, if one was given."""
    if not options.roster:
        return []
    return read_roster(options.roster, encoding=options.encoding, sheet=options.sheet)
