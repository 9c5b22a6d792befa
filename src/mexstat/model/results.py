"""What a structure returns. Every result is immutable, pickles, and prints at any length."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from mexstat.model.errors import InputError
from mexstat.model.extras import import_optional
from mexstat.model.integers import as_integer, brief, checked_integer, integer, to_decimal
from mexstat.model.printers import Displayed, View, printed
from mexstat.model.question import Question, Subject
from mexstat.model.selection import Filter


class Counts(tuple[int, ...]):
    """Counts for consecutive sizes: a tuple that prints like a list and equals one.

    It keeps its first size for `export`.

    >>> from mexstat import Partitions
    >>> Partitions().sequence(5) == [1, 1, 2, 3, 5, 7]
    True
    """

    # For exporting them: their first size, and words for what they count.
    _first, _quantity = 0, ""

    def _placed(self, first: int, quantity: str = "") -> "Counts":
        placed = Counts(self)
        placed._first, placed._quantity = first, quantity
        return placed

    def __repr__(self) -> str:
        return f"[{', '.join(map(to_decimal, self))}]"

    def __eq__(self, other: object) -> bool:
        return super().__eq__(tuple(other) if isinstance(other, list) else other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __getitem__(self, index: Any) -> Any:
        item = super().__getitem__(index)
        if not isinstance(index, slice):
            return item
        start, _, step = index.indices(len(self))
        return (
            Counts(item)._placed(self._first + start, self._quantity) if step == 1 else Counts(item)
        )


class _ByValue(Displayed):
    subject: Subject
    present: Sequence[int]
    absent: Sequence[int]
    where: tuple[Filter, ...]
    # The value of each column, for a statistic whose values may be negative or far apart.
    _values: Sequence[int] | None

    @property
    def statistic(self) -> str:
        """The name of the statistic whose values head the columns."""
        return str(self.subject.statistic)

    @property
    def question(self) -> Question:
        return Question(self.subject, None, self.present, self.absent, where=self.where)

    def _repr_html_(self) -> str:
        return printed(self, View.RICH)


@dataclass(frozen=True, repr=False)
class Table(_ByValue):
    """Counts by size and value: `table[n, m]` objects have size n and mex, or statistic, m.

    Iterating gives the rows. A value that no object has counts 0, and an entry that was not
    computed is an error.

    Attributes:
        sizes: The range of sizes.
        max_mex: The last column, if larger values may occur but were not computed.

    >>> from mexstat import DyckPaths
    >>> table = DyckPaths().table(7)
    >>> table[7, 4], table.row(3), table.column(2)[:6]
    (83, {1: 2, 2: 1, 3: 2}, [0, 1, 1, 1, 3, 8])
    """

    subject: Subject
    sizes: range
    _columns: tuple[Counts, ...]
    # Set when larger values of the mex may occur but were not computed.
    max_mex: int | None = None
    # For residues, where a zero does not show that a row has ended.
    _row_lengths: tuple[int, ...] | None = None
    present: Sequence[int] = ()
    absent: Sequence[int] = ()
    where: tuple[Filter, ...] = ()
    _values: Sequence[int] | None = None
    _row_starts: tuple[int, ...] | None = None

    @property
    def modulus(self) -> int | None:
        """The modulus, if the counts are residues."""
        return self.subject.modulus

    @property
    def mex_values(self) -> Sequence[int]:
        """The value that heads each column."""
        return self._values or self.subject.scale.rungs(len(self._columns))

    def __getitem__(self, key: tuple[int, int]) -> int:
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"Index a table by size and mex, as table[7, 4], not {brief(key)}.")
        size, index = self._checked_size(key[0]), self._column_index(key[1])
        return int(self._columns[index][size]) if index < len(self._columns) else 0

    def __iter__(self) -> Iterator[dict[int, int]]:
        return map(self.row, self.sizes)

    def __len__(self) -> int:
        return len(self.sizes)

    def row(self, size: int) -> dict[int, int]:
        """Return the counts of one size by value, up to the last that is not zero.

        A row with negative values begins at the least value whose count is not zero.
        """
        span = self._row_column_slice(at := self._checked_size(size))
        counts = [tuple.__getitem__(column, at) for column in self._columns[span]]
        return dict(zip(self.mex_values[span], counts, strict=True))

    def _row_column_slice(self, at: int) -> slice:
        """Return the columns that the row with this index has."""
        if self._row_lengths is not None:
            return slice(self._row_starts[at] if self._row_starts else 0, self._row_lengths[at])
        columns, start, stop = self._columns, 0, len(self._columns)
        while stop and not tuple.__getitem__(columns[stop - 1], at):
            stop -= 1
        negatives = min(bisect_left(self._values or (), 0), stop)
        while start < negatives and not tuple.__getitem__(columns[start], at):
            start += 1
        return slice(start, stop)

    def column(self, mex: int) -> Counts:
        """Return the counts of one value for each of the sizes."""
        index = self._column_index(mex)
        counts = self._columns[index] if index < len(self._columns) else Counts([0] * len(self))
        return counts._placed(self.sizes.start)

    def _distribution(self) -> "Distribution":
        """Return the last row as a distribution."""
        span, size = self._row_column_slice(len(self.sizes) - 1), self.sizes[-1]
        counts, values = Counts(self.row(size).values()), self._values and self._values[span]
        return Distribution(
            self.subject, size, counts, self.present, self.absent, self.where, values
        )

    def _checked_size(self, size: int) -> int:
        size = checked_integer(size, "The size")
        if size not in self.sizes:
            end = (
                f"ends at size {self.sizes[-1]}"
                if size > self.sizes[-1]
                else f"starts at size {self.sizes[0]}"
            )
            raise InputError(f"This table {end}; compute a larger one for {brief(size)}.")
        return size - self.sizes.start

    def _column_index(self, mex: int) -> int:
        index, mex = self.subject.scale.index(mex, self.statistic), integer(mex, "The value")
        if self.max_mex is not None and mex > self.max_mex:
            raise InputError(
                f"This table ends at {self.statistic} {self.max_mex}; "
                f"raise max_mex= to see {brief(mex)}."
            )
        if self._values is None:
            return index if index >= 0 else len(self._columns)
        index = bisect_left(self._values, mex)
        return index if mex in self._values[index : index + 1] else len(self._columns)

    def to_pandas(self) -> Any:
        """Return a DataFrame of exact integers, with sizes as rows and values as columns."""
        pandas = import_optional("pandas", "pandas", "A DataFrame")
        columns = dict(zip(self.mex_values, map(list, self._columns), strict=True))
        frame = pandas.DataFrame(columns, index=self.sizes, dtype=object)
        return frame.rename_axis(index="n", columns=self.statistic)

    def __repr__(self) -> str:
        rows = ", ".join(_mapping_repr(row) for row in self)
        return f"Table({self.subject.structure!r}, rows=[{rows}])"


@dataclass(frozen=True, repr=False, eq=False)
class Distribution(_ByValue, Mapping[int, int]):
    """The counts of one size: a mapping from each value, up to the largest, to its count.

    Attributes:
        size: The size of the objects.

    >>> from mexstat import DyckPaths
    >>> spread = DyckPaths().distribution(7)
    >>> spread[4], spread.total, spread.mean
    (83, 429, Fraction(943, 429))
    """

    subject: Subject
    size: int
    _counts: Counts
    present: Sequence[int] = ()
    absent: Sequence[int] = ()
    where: tuple[Filter, ...] = ()
    _values: Sequence[int] | None = None

    def __getitem__(self, mex: int) -> int:
        rung = as_integer(mex)
        if rung is None or rung not in self._mex_values:
            raise KeyError(mex)
        return int(self._counts[self._mex_values.index(rung)])

    def __iter__(self) -> Iterator[int]:
        return iter(self._mex_values)

    def __len__(self) -> int:
        return len(self._counts)

    def __hash__(self) -> int:
        return hash(tuple(self.items()))

    @property
    def _mex_values(self) -> Sequence[int]:
        return self._values or self.subject.scale.rungs(len(self._counts))

    @property
    def total(self) -> int:
        """The number of objects of this size."""
        return sum(self._counts)

    @property
    def mean(self) -> Fraction:
        """The exact mean of the mex."""
        return self._moment(1)

    @property
    def variance(self) -> Fraction:
        """The exact variance of the mex."""
        return self._moment(2) - self.mean**2

    def _moment(self, order: int) -> Fraction:
        if not self.total:
            raise InputError(
                f"No object has size {self.size}, so there is no mean; choose another size."
            )
        return Fraction(sum(mex**order * count for mex, count in self.items()), self.total)

    def __repr__(self) -> str:
        name = self.subject.structure
        return f"Distribution({name!r}, size={self.size}, counts={_mapping_repr(self)})"


class Distance(NamedTuple):
    """How far an approximate law is from the exact one at size n.

    Attributes:
        total_variation: Half the sum of the differences of their probabilities.
        mean_error: The approximate mean less the exact one, if it has a mean.
        variance_error: The same for the variance.
        is_plain: Whether it was measured on the ladder 1, 2, 3, ... with no weight required,
            since objects of size n are too small for the request's own.
    """

    n: int
    total_variation: float
    mean_error: float | None = None
    variance_error: float | None = None
    is_plain: bool = False


def mean_and_variance(law: Mapping[int, float]) -> tuple[float, float]:
    """Return the mean and the variance of a law in floating point."""
    mean = math.fsum(value * p for value, p in law.items())
    return mean, math.fsum((value - mean) ** 2 * p for value, p in law.items())


@dataclass(frozen=True, repr=False, eq=False)
class Approximation(Mapping[int, float]):
    """An approximate law at one size: a mapping from each likely value to its probability.

    Attributes:
        size: The size of the objects.
        probabilities: The same mapping, as a dict.
        distance: The `total_variation` between the same formula and the exact law, at a size `n`.
        rest: The probability of all later values, if they are not told apart. Then the `mean` and
            the `variance` are None.

    >>> from mexstat import Compositions
    >>> round(Compositions().distribution(10**9, approximate=True).mean, 2)
    29.53
    """

    question: Question
    size: int
    probabilities: dict[int, float]
    distance: Distance
    rest: float = 0

    approximate = True

    def __getitem__(self, value: int) -> float:
        return self.probabilities[value]

    def __iter__(self) -> Iterator[int]:
        return iter(self.probabilities)

    def __len__(self) -> int:
        return len(self.probabilities)

    @property
    def mean(self) -> float | None:
        """The approximate mean."""
        return None if self.rest else mean_and_variance(self)[0]

    @property
    def variance(self) -> float | None:
        """The approximate variance."""
        return None if self.rest else mean_and_variance(self)[1]

    def __repr__(self) -> str:
        return printed(self, View.SHORT)


def _mapping_repr(counts: Mapping[int, int]) -> str:
    return "{" + ", ".join(f"{to_decimal(m)}: {to_decimal(c)}" for m, c in counts.items()) + "}"
