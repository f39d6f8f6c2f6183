"""The ``amops`` command. Each subcommand is a module with ``configure`` and ``run``."""

import argparse
import io
import sys
import warnings
from collections.abc import Sequence

from amops import __version__
from amops.cli import assign, book, check, exam, grade, plan, serve, verify

_COMMANDS = (verify, check, book, serve, plan, assign, grade, exam)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Exit with 0 on success, 1 if a check fails, and 2 on bad input."""
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(prog="amops", description="Operations models for 3D printing")
    parser.add_argument("--version", action="version", version=f"amops {__version__}")
    commands = parser.add_subparsers(title="commands", dest="command", required=True)
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        command.set_defaults(module=module)
        if name in arguments:  # only then, since the checker takes a second to import
            module.configure(command)
    options = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a part's name may not fit the console's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return options.module.run(options)
    except BrokenPipeError:
        return 1
    except (ValueError, OSError) as error:
        print(f"amops {options.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"Note: {message}.", file=sys.stderr)
