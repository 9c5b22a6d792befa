"""The series that gf(...) stands for: a structure and the options of `sequence`, as text."""

import shlex
from typing import Any, get_args

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.names import choose
from mexstat.model.numerals import parse_number
from mexstat.model.signatures import declared_parameters, keyword_of
from mexstat.model.statistics import filter_of
from mexstat.structure import Structure
from mexstat.structures.loading import find_statistic, find_structure

_REPEATED = ("where", "present", "absent")


def requested_series(text: str) -> Any:
    """Return the formula for a request such as `partitions --mex odd`."""
    declared = {k.flag: p for p in declared_parameters(Structure.series) if (k := keyword_of(p))}
    try:
        name, *options = " ".join(map(shlex.quote, shlex.split(text))).split(" --")
        (name,), keywords = shlex.split(name), dict[str, Any]()
    except ValueError:
        raise InputError(
            f"gf({brief(text)}) must start with one structure; put a specification in quotes."
        ) from None
    for option in options:
        flag, _, value = (
            " ".join(shlex.split(f"--{option}")).replace("=", " ", " " not in option).partition(" ")
        )
        flag = choose(flag, [*filter(None, declared), "--weight"], "option of gf(...)")
        key, kind = (
            ("weight", str)
            if flag == "--weight"
            else (declared[flag].name, get_args(declared[flag].annotation)[0])
        )
        if bool(value) == (kind is bool) or (key in keywords and key not in _REPEATED):
            raise InputError(
                f"In gf(...), give {flag} once, {'without' if kind is bool else 'with'} a value."
            )
        if key == "where":
            keywords.setdefault(key, []).append(filter_of(value, find_statistic))
        elif kind in (int, int | None):
            keywords[key] = parse_number(value, f"The value of {flag}")
        else:
            keywords[key] = f"{keywords[key]},{value}" if key in keywords else value or True
    if "statistic" in keywords:
        keywords["statistic"] = find_statistic(keywords["statistic"])
    structure = find_structure(name, keywords.pop("weight", None))
    return structure.series(**keywords)._series.expression
