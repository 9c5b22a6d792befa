"""Reading a file that a user names."""

from pathlib import Path

from mexstat.model.errors import InputError


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        cause = (error.strerror or "an error").lower()
        raise InputError(f"Cannot read {path} ({cause}); check the path.") from None
