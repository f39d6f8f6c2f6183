"""Writing a file whole or not at all."""

import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of ``path`` if the block ends without error."""
    scratch = path.with_name(f".{path.stem}.{os.getpid()}{path.suffix}")
    try:
        yield scratch
        scratch.replace(path)
    except OSError as error:
        if error.filename == str(scratch):  # a name that the user never gave
            error.filename = str(path)
        raise
    finally:
        scratch.unlink(missing_ok=True)


def check_output(path: Path, suffixes: Collection[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, a path that can't be written or that is an input."""
    if any(path.exists() and source.exists() and path.samefile(source) for source in inputs):
        raise ValueError(f"{path} is the input; choose another name for the output")
    if path.is_dir():
        raise ValueError(f"{path} is a folder; name a file")
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"the name {path} must end in {' or '.join(suffixes)}")
    if not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: the folder {path.parent} does not exist")
