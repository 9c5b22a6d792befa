"""The declaration of one keyword, from which its option, its help and its signature are made."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Keyword:
    """The declaration of a keyword: its option in the command, and its help text.

    `usage` is "--mex SET" for an option, "N" for an argument, and "" if only the library has it.
    """

    usage: str
    help: str
    default: Any = None
    # What a message about a malformed value calls it, if not by its option.
    what: str = ""
    # The help in the library, where that differs.
    in_library: str = ""

    @property
    def flag(self) -> str:
        return self.usage.split()[0] if self.usage.startswith("-") else ""


def library_keyword(text: str, default: Any = None) -> Keyword:
    """Return the declaration of a keyword that the command does not have."""
    return Keyword("", text, default)
