"""Grade a folder or zip of notebooks. This runs the students' code on your machine."""

import argparse
import warnings
from pathlib import Path

from amops.cli.class_options import add_class_arguments, roster_of
from amops.cli.extras import require
from amops.core.files import check_output, replacing
from amops.core.validation import check_number
from amops.sheets.export import SUFFIXES, write_sheet


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    add_class_arguments(parser)
    add = parser.add_argument
    add("folder", type=Path, metavar="SUBMISSIONS", help="a folder, or the LMS's zip")
    add("--output", "-o", type=Path, metavar="FILE", help="the gradebook: a new CSV or xlsx file")
    add("--feedback", type=Path, metavar="DIR", help="write a file for each student here")
    add("--upload", type=Path, metavar="FILE", help="write the marks, for the LMS to import")
    add("--column", metavar="HEADER", help="that column (default: the assignment's name)")
    add(
        "--marks",
        type=Path,
        metavar="FILE",
        help="an earlier gradebook, with your marks and comments",
    )
    add("--timeout", type=float, default=60, metavar="SECONDS", help="for each cell (default: 60)")
    add("--jobs", "-j", type=int, metavar="N", help="notebooks at a time (default: one a core)")


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    require("classroom")
    from amops.classroom.feedback import feedback_files, file_names
    from amops.classroom.gradebook import Marker
    from amops.classroom.hand_marks import changes_only, with_hand_marks
    from amops.classroom.source import source_path
    from amops.classroom.submissions import read_submissions, usual_key
    from amops.classroom.upload import mark_column, upload_table

    _check(options)
    title = source_path(options.model).stem
    roster = roster_of(options)
    column = mark_column(roster, options.column or title) if options.upload else ""
    files = read_submissions(options.folder)
    ours = [file for file in files if file.model == options.model] or files
    marker = Marker(options.model, options.key or usual_key(ours))
    rows, strays = marker.unmarked(files, roster)
    if options.marks:
        rows = with_hand_marks(rows, options.marks)
    if options.feedback:
        for name in file_names([row.entry.student_id or row.file for row in rows]):
            _refuse_existing(options.feedback / name)
        options.feedback.mkdir(parents=True, exist_ok=True)
    rows = [changes_only(row) for row in marker.marked(rows, options.timeout, options.jobs)]

    print(f"Graded with the course key {marker.course_key!r}.")
    if strays:
        warnings.warn(f"not marked, and no student's: {', '.join(strays)}", stacklevel=1)
    if doubtful := [row.entry.student_id or row.file for row in rows if row.awaits_instructor]:
        warnings.warn(
            f"some steps could not be read or decided; check the marks of {', '.join(doubtful)}",
            stacklevel=1,
        )
    if options.output:
        with replacing(options.output) as scratch:
            write_sheet(scratch, list(rows[0].cells()), [[*row.cells().values()] for row in rows])
        noted = sum(bool(row.note) for row in rows)
        print(f"Wrote {len(rows)} row(s) to {options.output}; {noted} with a note to read.")
    if options.feedback:
        for name, text in feedback_files(title, rows).items():
            (options.feedback / name).write_text(text, "utf-8", errors="replace")
        print(f"Wrote {len(rows)} feedback file(s) to {options.feedback}.")
    if options.upload:
        as_text = options.upload.suffix.lower() != ".xlsx"
        with replacing(options.upload) as scratch:
            write_sheet(scratch, *upload_table(roster, rows, column, as_text=as_text))
        print(f"Wrote {len(roster.students)} mark(s) to {options.upload}, under {column!r}.")
        for question in rows[0].scheme.written:
            if left := sum(bool(row.explanation) and question not in row.by_hand for row in rows):
                print(f"{left} answer(s) to {question} have no mark, and add 0; see --marks.")
    return 0


def _check(options: argparse.Namespace) -> None:
    """Refuse, before any notebook is run, what would fail afterward."""
    check_number("timeout", options.timeout, above=0)
    if options.jobs is not None:
        check_number("jobs", options.jobs, above=0)
    tables = [path for path in (options.output, options.upload) if path]
    if not (tables or options.feedback):
        raise ValueError("give --output, --upload or --feedback")
    if options.upload and not options.roster:
        raise ValueError("--upload needs --roster")
    if options.column and not options.upload:
        raise ValueError("--column needs --upload")
    outputs = [path.resolve() for path in (*tables, options.feedback) if path]
    if len(set(outputs)) < len(outputs):
        raise ValueError("--output, --upload and --feedback need different names")
    if options.feedback and options.feedback.is_file():
        raise ValueError(f"{options.feedback} is a file; --feedback names a folder")
    for path in tables:
        check_output(path, SUFFIXES)
        _refuse_existing(path)


def _refuse_existing(path: Path) -> None:
    if path.exists():  # it may hold marks or comments entered by hand
        raise ValueError(f"{path} already exists; choose another name")
