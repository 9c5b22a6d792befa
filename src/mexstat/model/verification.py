"""The outcome of the self-check."""

from dataclasses import dataclass, field

from mexstat.model.integers import to_decimal


@dataclass(frozen=True)
class Run:
    """How far one algorithm went: to this `size`, and to `max_mex` unless that is None."""

    method: str
    algorithm: str
    size: int
    max_mex: int | None


@dataclass(frozen=True, repr=False)
class Difference:
    """Two counts that should be equal. `mex` is None where a row's total or sum differs."""

    size: int
    mex: int | None
    sources: tuple[str, str]
    counts: tuple[int, int]
    statistic: str = "mex"
    # Whether they are sums of the statistic over the row.
    is_sum: bool = False

    def __str__(self) -> str:
        row = f"the sum of {self.statistic}" if self.is_sum else "the total"
        place = row if self.mex is None else f"{self.statistic} {to_decimal(self.mex)}"
        one, other = (
            f"{source} gives {to_decimal(count)}"
            for source, count in zip(self.sources, self.counts, strict=True)
        )
        return f"At size {self.size}, {place}: {one}, but {other}."

    def __repr__(self) -> str:
        return f"Difference({str(self)!r})"


@dataclass(frozen=True)
class Verification:
    """The outcome of `Structure.verify`.

    Attributes:
        runs: How far each algorithm went: its `method`, `algorithm`, `size` and `max_mex`.
        totals_size: The largest size that was checked against an independent total, or None.
        difference: None, or the first disagreement, with its `size`, `mex`, `sources` and `counts`.

    >>> from mexstat import Partitions
    >>> Partitions().verify(8).runs[0]
    Run(method='listing', algorithm='every object', size=8, max_mex=None)
    """

    structure: str
    size: int
    runs: tuple[Run, ...]
    totals_size: int | None
    difference: Difference | None
    statistic: str = field(default="mex", repr=False)

    @property
    def ok(self) -> bool:
        """Whether all agree."""
        return self.difference is None
