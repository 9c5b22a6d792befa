"""Files with one object a line."""

import re
from collections.abc import Callable
from typing import TypeVar

from mexstat.errors import InputError
from mexstat.text_files import content_lines

T = TypeVar("T")

# A word that no notation has: three letters in a row, not all of them steps of a path.
_PROSE = re.compile(r"(?![uUdD]+\b)\b[^\W\d_]{3}")
_MOST_TITLE_LINES = 3


def read_objects(text: str, name: str, parse: Callable[[str], T]) -> list[T]:
    """Skip blank lines, comments and a title, and refuse any other line that is no object."""
    found: list[T] = []
    titles = 0
    for number, line in content_lines(text):
        if not (line := _cell(line)):
            continue
        try:
            found.append(parse(line))
        except InputError as error:
            titles += 1
            if found or titles > _MOST_TITLE_LINES or not _is_title(line):
                raise InputError(f"{name}, line {number}: {error}") from None
    if not found:
        raise InputError(f"{name} holds no object; write one on each line.")
    return found


def _cell(line: str) -> str:
    """Without the quotes and the empty cells that a spreadsheet adds."""
    line = line.rstrip(",;\t ")
    if line != '""' and re.fullmatch(r'"([^"]|"")*"', line):
        return line[1:-1].replace('""', '"').strip()
    return line


def _is_title(line: str) -> bool:
    # A first path with one wrong step is a fault, not a title.
    letters = re.findall(r"[^\W\d_]", line)
    return bool(_PROSE.search(line)) and 2 * sum(c in "uUdD" for c in letters) < len(letters)
