"""Errors as the command words them."""

import re
import sys

from mexstat.model.errors import MexstatError

DIFFERENT = 1
REFUSED = 2

# The library's messages name its arguments; these are the options that stand for them.
_OPTIONS = {
    "absent=": "--without",
    "digits=": "--digits",
    "first=": "--from",
    "form=": "--form",
    "force=True": "--force",
    "max_mex=": "--max-mex",
    "method=": "--method",
    "mex=": "--mex",
    "present=": "--with",
    "seconds=": "--seconds",
    "start=": "--start",
    "step=": "--step",
    "terms=": "--terms",
}
_ARGUMENT = re.compile(r"(?<![\w'-])(" + "|".join(_OPTIONS) + ")")


def in_shell_terms(error: MexstatError) -> str:
    return _ARGUMENT.sub(lambda match: _OPTIONS[match[0]], str(error))


def complain(error: MexstatError) -> None:
    message = in_shell_terms(error)
    print(message if message.startswith("mexstat ") else f"mexstat: {message}", file=sys.stderr)


def warn(message: object) -> None:
    print(f"mexstat: warning: {message}", file=sys.stderr)
