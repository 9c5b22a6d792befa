"""Reading a file that a user names, within limits."""

import codecs
import re
from pathlib import Path
from typing import IO

from mexstat.model.errors import InputError

# The CSV of Dyck paths to size 1000 has 100 MB, and no line of it a kilobyte.
MOST_BYTES, LONGEST_LINE, DEEPEST = 10**9, 50 * 10**6, 100
_CHUNK = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_END_OF_FILE = "\x1a"
# Byte-order marks also turn up inside files that were joined, and invisible spaces in pasted text.
# A terminal's colour codes come along with what PARI/GP prints.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]|\x1b\\[[0-9;]*[mK]")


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
    """Return all of a stream, or refuse it as soon as it, or one line of it, is too long."""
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


def nesting_error() -> InputError:
    """Return the error for brackets that are nested too deeply."""
    return InputError(
        f"Brackets are nested more than {DEEPEST} deep; remove any that are not needed."
    )


def decode(data: bytes, name: str) -> str:
    """Return a file's bytes as text, whatever its encoding.

    Numbers and brackets are ASCII, so a legacy code page can only garble a comment.
    """
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if "\0" in text or data.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise InputError(f"{name} is not a text file; unpack it, or save it as plain text or CSV.")
    text = _INVISIBLE.sub("", text).rstrip(_END_OF_FILE).replace("\u2212", "-")
    if text.lstrip().startswith("version https://git-lfs"):
        raise InputError(f"{name} is only a Git LFS pointer; fetch the file with 'git lfs pull'.")
    return text
