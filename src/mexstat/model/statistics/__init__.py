"""The statistics: built in, combined, and users' own."""

from mexstat.model.statistics.base import NO_STATISTIC, BaseStatistic
from mexstat.model.statistics.combinations import filter_of, statistic_named
from mexstat.model.statistics.names import KINDS, MEX, USAGES

__all__ = [
    "KINDS",
    "MEX",
    "NO_STATISTIC",
    "USAGES",
    "BaseStatistic",
    "filter_of",
    "statistic_named",
]


def __getattr__(name: str) -> type[BaseStatistic]:
    """Find a statistic's class here, as stored pickles do."""
    for kind in (*KINDS.values(), type(NO_STATISTIC)):
        if kind.__name__ == name:
            return kind
    raise AttributeError(name)
