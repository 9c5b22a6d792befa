"""The built-in statistics by their names."""

import re
from contextlib import suppress

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.number_sets import number_set, words_of_set
from mexstat.model.numerals import parse_number
from mexstat.model.statistics.base import BaseStatistic
from mexstat.model.statistics.excludants import Chain, Distinct, Gap, Holes, Maex, Mex, Nth
from mexstat.model.statistics.of_pieces import (
    Above,
    Crank,
    Largest,
    Pieces,
    Rank,
    Smallest,
    SmallestCount,
)

MEX = Mex()
_OF_PIECES = Pieces, Largest, Smallest, SmallestCount, Rank, Crank, Above
KINDS: dict[str, type[BaseStatistic]] = {
    re.split(r"[\[:]", kind.usage)[0]: kind
    for kind in (Mex, Gap, Chain, Nth, Maex, Distinct, Holes, *_OF_PIECES)
}
USAGES = ", ".join(kind.usage for kind in KINDS.values())


def built_in_statistic(name: object) -> BaseStatistic:
    """Return the built-in statistic with this name."""
    word, colon, rest = (name.strip().lower() if isinstance(name, str) else "").partition(":")
    if word == "pieces" and rest.strip():
        return Pieces(1, number_set(rest, "pieces:SET"), ",".join(words_of_set(rest)))
    if (kind := KINDS.get(word)) and not colon and ":" not in kind.usage.split("[")[0]:
        return kind()
    with suppress(InputError):
        if kind and ":" in kind.usage and 1 <= (number := parse_number(rest, "")) <= 10**18:
            return kind(number)
    raise InputError(
        f"{brief(name)} is no statistic; use one of {USAGES}, "
        "where R and K are integers from 1, as in gap:2."
    )
