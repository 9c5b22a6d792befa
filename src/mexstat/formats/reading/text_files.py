"""Reading a text file however it was saved. Every file that users give us comes through here."""

import codecs
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.files import read_all, read_bytes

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


def read_text(file: Path | str) -> tuple[str, str]:
    """Return the text of a file or, for '-', of standard input, and a name for it in messages."""
    if str(file) == "-":
        return decode(read_all(sys.stdin.buffer, "The input"), "The input"), "The input"
    return decode(read_bytes(Path(file)), str(file)), str(file)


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


def split_lines(text: str) -> Iterator[str]:
    start = 0
    for end in re.finditer(r"\r{0,3}\n|[\r\v\f\x85\u2028\u2029]", text):
        yield text[start : end.start()]
        start = end.end()
    yield text[start:]


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank with its number, trimmed and without a comment or code
    fence.
    """
    for number, line in enumerate(split_lines(text), start=1):
        # A spreadsheet's #REF! or #N/A is a damaged cell, not a comment.
        if "#" in line or "`" in line:
            line = re.sub(r"(^|[\s,;])#(?![A-Z/0]+[!?]|N/A).*|^```\w*$", "", line)
        if content := line.strip():
            yield number, content


def is_title(line: str) -> bool:
    """Whether a line cannot be damaged data: it has no digit, or more words than numbers."""
    tokens = re.findall(r"""[^\s,;=:"']+""", line)
    if not any(map(str.isalpha, line)) or re.match(r"[-+]?\d", tokens[0]):
        return False
    numbers = sum(bool(re.fullmatch(r"[-+]?\d[\d.eE+]*", token)) for token in tokens)
    words = sum(bool(re.search(r"[^\W\d_]{3}|^[Ab]\d{6}", token)) for token in tokens)
    return words > numbers or not any(map(str.isdigit, line))


def skipped_title(number: int, line: str) -> str:
    return f"Line {number}, {brief(line)}, was skipped as a title."
