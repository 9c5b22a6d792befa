"""Errors as the command words them."""

import os
import re
import shutil
import sys
import textwrap
from inspect import getmembers, isfunction
from typing import Any

from mexstat.model.errors import MexstatError
from mexstat.model.signatures import declared_parameters, keyword_of
from mexstat.structure import Structure

DIFFERENT, REFUSED, UNPROVED, INTERRUPTED = 1, 2, 3, 130


def in_shell_terms(error: MexstatError) -> str:
    """Return an error's message with each keyword replaced by its option, as mex= by --mex."""
    flags = {}
    for _, method in getmembers(Structure, isfunction):
        for parameter in declared_parameters(method):
            if (keyword := keyword_of(parameter)) and keyword.flag:
                flags[parameter.name] = keyword.flag
    return re.sub(r"(?<![\w',-])(\w+)=(?:True)?", lambda m: flags.get(m[1], m[0]), str(error))


def print_error(error: MexstatError) -> None:
    message = in_shell_terms(error)
    _say(message if message.startswith("mexstat ") else f"mexstat: {message}")


def print_note(message: str) -> None:
    _say(f"mexstat: {message}")


def warn(message: object) -> None:
    print_note(f"warning: {message}")


def show_warning(message: object, category: type[Warning], *_: Any, **__: Any) -> None:
    """Print a warning as ours, unless it is a library's deprecation, which no user can mend."""
    names = (kind.__name__ for kind in category.__mro__)
    if not any("Deprecation" in name or name == "FutureWarning" for name in names):
        warn(message)


def _say(sentence: str) -> None:
    """Print a sentence to standard error. On a terminal it is wrapped to the width."""
    if sys.stderr.isatty():
        width = os.get_terminal_size(sys.stderr.fileno()).columns or shutil.get_terminal_size()[0]
        sentence = textwrap.fill(sentence, width, break_long_words=False, break_on_hyphens=False)
    print(sentence, file=sys.stderr)
