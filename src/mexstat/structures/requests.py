"""The series that gf(...) stands for: a structure and the options of `sequence`, as text."""

import re
import shlex
from collections import defaultdict
from typing import Any

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.names import choose
from mexstat.model.signatures import declared_parameters, keyword_of, option_type, option_value
from mexstat.structure import Structure
from mexstat.structures.loading import WEIGHT, find_structure, with_statistics


def requested_series(text: str) -> Any:
    """Return the generating function of a request such as `partitions --mex odd`."""
    declared = {
        keyword.flag: (parameter.name, option_type(parameter), keyword)
        for parameter in declared_parameters(Structure.series)
        if (keyword := keyword_of(parameter)) and keyword.flag
    } | {WEIGHT.flag: ("weight", str, WEIGHT)}
    try:
        name, *options = " ".join(map(shlex.quote, shlex.split(text))).split(" --")
        (name,) = shlex.split(name)
    except ValueError:
        raise InputError(
            f"gf({brief(text)}) must start with a structure as one word; put a specification in "
            """quotes, as in gf("labelled: S = Set(Piece(Cyc(Z)))" --mex 2)."""
        ) from None
    uses, keywords = defaultdict(list), {}
    for option in options:
        words = " ".join(shlex.split(f"--{option}"))
        flag, _, value = re.split("([ =]|$)", words, maxsplit=1)
        key, kind, keyword = declared[choose(flag, declared, "option of gf(...)")]
        if bool(value) == (kind is bool):
            raise InputError(f"In gf(...), give {flag} {'without' if value else 'with'} a value.")
        uses[key].append(value)
        keywords[key] = option_value(len(uses[key]) if kind is bool else uses[key], kind, keyword)
    structure = find_structure(name, keywords.pop("weight", None))
    return structure.series(**with_statistics(keywords))._series.expression
