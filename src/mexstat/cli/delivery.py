"""Computing a result and writing it where the user wants it."""

import errno
import io
import os
import shutil
import sys
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import TextIO

from mexstat.cli.files import atomic_write, cannot_write
from mexstat.cli.messages import DIFFERENT, UNPROVED
from mexstat.cli.supervisor import supervise
from mexstat.findings.verdicts import Verdict
from mexstat.formats import PICTURES, render
from mexstat.formats.reports import Picture
from mexstat.formats.writing.text import BAR


def deliver(compute: Callable[[], object], format_name: str, output: Path | None) -> int:
    """Compute a result and write it. Return the command's exit status."""
    with atomic_write(output) if output else nullcontext() as draft:

        def write(result: object) -> int:
            try:
                if isinstance(result, Picture) and format_name in PICTURES:
                    result.save(draft or sys.stdout.buffer, format_name)
                    sys.stdout.flush()
                elif draft is None:
                    _print(result, format_name)
                else:
                    with draft.open("w", encoding="utf-8", newline="\n") as stream:
                        _write(render(result, format_name), stream)
            except OSError as error:
                # The reader has seen enough, as `head` does. Windows calls that EINVAL.
                if error.errno not in (errno.EPIPE, *([errno.EINVAL] if draft is None else [])):
                    raise cannot_write(output or "the output", error) from None
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not getattr(result, "ok", True):
                return DIFFERENT
            return (
                UNPROVED if isinstance(result, Verdict) and not (result or result.is_check) else 0
            )

        return supervise(compute, write)


def _print(result: object, format_name: str) -> None:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    lines = render(result, format_name, width)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(
            errors="replace", newline="\n", write_through=False, line_buffering=bool(width)
        )
        if "utf" not in sys.stdout.encoding.lower():
            lines = (line.replace(BAR, "#") for line in lines)
    _write(lines, sys.stdout)


def _write(lines: Iterable[str], stream: TextIO) -> None:
    try:
        for line in lines:
            stream.write(line + "\n")
    finally:  # A list that is cut short by an error keeps the objects found so far.
        stream.flush()
