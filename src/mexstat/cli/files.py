"""Writing a file so that it is either replaced whole or left as it was."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mexstat.model.errors import InputError


def cannot_write(place: object, error: OSError) -> InputError:
    cause = (error.strerror or "an error").lower()
    return InputError(f"Cannot write {place} ({cause}); choose another place with --output.")


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield a file to write, which takes the place of `path` if the block ends well.

    It is created first, so that a wrong path is refused before any long work.
    """
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder; give --output the name of a file.")
        if path.exists() and not path.is_file():  # A device or a pipe cannot be replaced.
            yield path
            return
        target = Path(os.path.realpath(path))
        if target.exists():
            target.open("a").close()  # Renaming would get round a read-only file.
        draft = target.with_name(f".mexstat-{os.urandom(6).hex()}{target.suffix}")
        draft.touch(exist_ok=False)
        try:
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None
