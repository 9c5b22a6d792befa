"""The built-in statistics, and their names."""

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.numerals import parse_number
from mexstat.model.statistics.base import BaseStatistic, NoStatistic

# Stored pickles look for these classes here.
from mexstat.model.statistics.excludants import Chain, Distinct, Gap, Holes, Maex, Mex, Nth

__all__ = ["MEX", "NO_STATISTIC", "USAGES", "BaseStatistic", "statistic_named"]

MEX, NO_STATISTIC = Mex(), NoStatistic()
_KINDS = {kind.usage.split(":")[0]: kind for kind in (Mex, Gap, Chain, Nth, Maex, Distinct, Holes)}
USAGES = ", ".join(kind.usage for kind in _KINDS.values())


def statistic_named(name: object) -> BaseStatistic:
    """Return the statistic that the command spells so. A statistic stands for itself.

    >>> from mexstat.model.ladder import Ladder
    >>> statistic_named("gap:2").of([1, 1, 2, 4, 7], Ladder())
    2
    """
    if isinstance(name, BaseStatistic):
        return name
    word, colon, digits = (
        name.strip().lower().partition(":") if isinstance(name, str) else ("", "", "")
    )
    if (kind := _KINDS.get(word)) and (":" in kind.usage) == bool(colon):
        try:
            if 1 <= (number := parse_number(digits if colon else "1", "")) <= 10**18:
                return kind(number)
        except InputError:
            pass
    raise InputError(
        f"{brief(name)} is no statistic; use one of {USAGES}, "
        "where R and K are whole numbers from 1, as in gap:2."
    )
