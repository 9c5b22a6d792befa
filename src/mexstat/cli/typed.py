"""A typed series in the place of STRUCTURE."""

import re
from collections.abc import Iterable
from inspect import signature

from mexstat.cli.messages import print_note
from mexstat.model.errors import InputError
from mexstat.model.names import in_words
from mexstat.q_series import QSeries
from mexstat.structures.specifications import is_specification

_COMMANDS = ("sequence", "count", "congruences", "product", "identify")


def is_series(argument: str) -> bool:
    """Whether an argument is a typed series, and not the name of a structure."""
    is_name = re.search(r"\.py$|^[\w -]+:[^()]*$|:\s*[A-Za-z_]\w*$", argument)
    is_formula = re.search(r"[\d()[\]{}\\^*+⁰-⁹²³¹₀-₉]|^[-/\sqx]+$|[Gg]\.f\.", argument)
    return bool(is_formula) and not (
        (is_name and not re.search(r"[Gg]\.f\.|^\s*A\d{6}", argument)) or is_specification(argument)
    )


def typed_series(text: str, command: str, options: Iterable[str]) -> QSeries:
    """Return the series for a command with these options, or refuse what it cannot take."""
    series = QSeries(text)
    if command not in _COMMANDS:
        advice = "give it to --series" if command == "check" else f"use {in_words(_COMMANDS)}"
        raise InputError(f"{command} needs a structure here, and not a series; {advice}.")
    for option in sorted({*options} - signature(getattr(series, command)).parameters.keys()):
        flag = f"--{option}" if option in ("weight", "jobs", "scheduler") else f"{option}="
        raise InputError(f"{flag} needs a structure, and not a typed series; leave it out.")
    if command in ("sequence", "count"):  # The others have it in their heading.
        print_note(f"read as {series._series.reading}")
    return series
