"""Errors as the command words them."""

import re
import sys
from inspect import getmembers, isfunction, signature

from mexstat.model.errors import MexstatError
from mexstat.model.keywords import keyword_of
from mexstat.structure import Structure

DIFFERENT, REFUSED, INTERRUPTED = 1, 2, 130


def in_shell_terms(error: MexstatError) -> str:
    """The library's messages name its keywords, as mex=; the command names its options."""
    flags = {}
    for _, method in getmembers(Structure, isfunction):
        for parameter in signature(method).parameters.values():
            if (keyword := keyword_of(parameter)) and keyword.flag:
                flags[parameter.name] = keyword.flag
    return re.sub(r"(?<![\w'-])(\w+)=(?:True)?", lambda m: flags.get(m[1], m[0]), str(error))


def complain(error: MexstatError) -> None:
    message = in_shell_terms(error)
    print(message if message.startswith("mexstat ") else f"mexstat: {message}", file=sys.stderr)


def warn(message: object) -> None:
    print(f"mexstat: warning: {message}", file=sys.stderr)
