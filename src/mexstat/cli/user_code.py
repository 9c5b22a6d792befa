"""Showing an error in a user's own code at their line."""

import sysconfig
import traceback
from pathlib import Path

import mexstat
from mexstat.model.errors import DefinitionError, MexstatError
from mexstat.model.names import one_line

_NOT_THE_USERS = [
    Path(mexstat.__file__).parent,
    *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")),
]


def explain_error(error: BaseException) -> Exception:
    """Return the error as the user should see it.

    Only a fault of our own comes with a traceback.
    """
    if located := _at_users_line(error):
        return located
    if isinstance(error, MexstatError):
        return error
    return RuntimeError("A fault in mexstat:\n" + "".join(traceback.format_exception(error)))


def _at_users_line(error: BaseException) -> MexstatError | None:
    """Return the error as one sentence with the user's line, if their code caused it."""
    in_worker = traceback.StackSummary.from_list(getattr(error, "worker_frames", []))
    every = [*traceback.extract_tb(error.__traceback__), *in_worker]
    frames = [frame for frame in every if _is_user_file(frame.filename)]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        place, line, cause = f"{error.filename}, line {error.lineno}", error.text, error.msg
    elif frames:
        last = frames[-1]
        place, line, cause = f"{last.filename}, line {last.lineno}", last.line, str(error)
    else:
        return None
    kind = "" if isinstance(error, MexstatError) else f"{type(error).__name__}: "
    source = f" ({line.strip()})" if line else ""
    return DefinitionError(one_line(f"In {place}{source}: {kind}{cause}"))


def _is_user_file(filename: str) -> bool:
    path = Path(filename)
    if path.suffix != ".py":  # Frozen and compiled modules.
        return False
    return not any(map(path.is_relative_to, _NOT_THE_USERS))
