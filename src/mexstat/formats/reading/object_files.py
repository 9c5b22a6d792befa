"""Files with one object a line."""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from mexstat.formats.reading.text_files import content_lines, is_title, skipped_title
from mexstat.model.errors import InputError

T = TypeVar("T")

_MOST_TITLE_LINES = 3
_HEADER = "object"


def read_objects(text: str, name: str, parse: Callable[[str], T]) -> list[T]:
    """Return the objects of a text. Skip blank lines, comments and a title, and refuse all else."""
    found: list[T] = []
    titles = []
    for number, line in content_lines(text):
        if not (line := _cell(line)):
            continue
        try:
            found.append(parse(line))
        except InputError as error:
            titles.append((number, line))
            if found or len(titles) > _MOST_TITLE_LINES or not _is_prose(line, parse):
                raise InputError(f"{name}, line {number}: {error}") from None
    if not found:
        raise InputError(f"{name} holds no object; write one on each line.")
    for number, line in titles:
        if line != _HEADER:
            warnings.warn(skipped_title(number, line), stacklevel=1)
    return found


def _cell(line: str) -> str:
    """Return a line without the quotes and the empty cells that a spreadsheet adds."""
    line = line.rstrip(",;\t ")
    if line != '""' and re.fullmatch(r'"(?:[^"]++|"")*+"', line):
        return line[1:-1].replace('""', '"').strip()
    return line


def _is_prose(line: str, parse: Callable[[str], object]) -> bool:
    """Whether a line is a title, and not an object."""
    words = re.findall(r"[^\W\d_]{2,}", line)
    for word in words:
        with suppress(InputError):
            parse(word)
            return False
    is_worded = any(len(set(word.lower())) >= 4 + word.isupper() for word in words)
    return is_worded and is_title(line) and not re.search(r"[\[{|]|\(\s*[\d(]", line)
