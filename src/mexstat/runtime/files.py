"""Reading a file that a user names, within limits."""

from pathlib import Path
from typing import IO

from mexstat.model.errors import InputError

# The CSV of Dyck paths to size 1000 has 100 MB, and no line of it a kilobyte.
MOST_BYTES, LONGEST_LINE, DEEPEST = 10**9, 50 * 10**6, 100
_CHUNK = 2**20


def read_bytes(path: Path) -> bytes:
    """Return the contents of a file, or refuse it with the cause."""
    try:
        _check_size(path.stat().st_size, str(path))
        with path.open("rb") as stream:
            return read_all(stream, str(path))
    except OSError as error:
        cause = (error.strerror or "an error").lower()
        raise InputError(f"Cannot read {path} ({cause}); check the path.") from None


def read_all(stream: IO[bytes], name: str) -> bytes:
    """Return all of a stream, or refuse it as soon as a limit is passed."""
    chunks, size, line = [], 0, 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        _check_size(size := size + len(chunk), name)
        ends = [at for at in (chunk.find(b"\n"), chunk.find(b"\r")) if at >= 0]
        if (line := line + min(ends, default=len(chunk))) > LONGEST_LINE:
            raise InputError(
                f"{name} has a line of over {LONGEST_LINE // 10**6} MB; break it into lines."
            )
        if ends:
            line = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
    return b"".join(chunks)


def _check_size(size: int, name: str) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{name} has over {MOST_BYTES // 10**9} GB; split it, or give a part.")


def too_deep() -> InputError:
    """Return the error for brackets that are nested too deeply."""
    return InputError(f"Brackets are nested over {DEEPEST} deep; take out those that are idle.")
