"""Tables, sequences and distributions as headed rows of text, for LaTeX and Markdown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from mexstat.formats.reports import CountSequence
from mexstat.model.integers import to_decimal
from mexstat.model.ratios import approximate, approximate_fraction
from mexstat.model.results import Distribution, Table

Tabular = Table | CountSequence | Distribution


@dataclass(frozen=True)
class Sheet:
    """Headed rows of text. The first column labels the rows, and a row may end early."""

    caption: str
    headings: Sequence[str]
    # The most characters in each column.
    widths: Sequence[int]
    # Makes the rows anew on each call, with those of the other columns that the slice selects.
    rows: Callable[[slice], Iterator[list[str]]]


def longest(counts: Sequence[int]) -> int:
    """Return the most characters that one of the counts takes."""
    return max(len(to_decimal(end(counts, default=0))) for end in (min, max))


def sheet(result: Tabular) -> Sheet:
    """Return a result as a sheet."""
    if isinstance(result, Table):
        return _table(result)
    if isinstance(result, Distribution):
        return _distribution(result)
    pairs = result.sizes, result.counts

    def rows(block: slice) -> Iterator[list[str]]:
        return ([str(size), to_decimal(count)] for size, count in zip(*pairs, strict=True))

    caption = f"The {result.quantity}, by size n."
    return Sheet(caption, ["n", "count"], list(map(longest, pairs)), rows)


def _table(table: Table) -> Sheet:
    counts = [table.column(mex) for mex in table.mex_values]
    spans = list(map(table._span, range(len(table))))

    def rows(block: slice) -> Iterator[list[str]]:
        for index, (size, span) in enumerate(zip(table.sizes, spans, strict=True)):
            start, stop = max(block.start, span.start), min(block.stop, span.stop)
            if start < stop or not block.start:
                blanks = [""] * (start - block.start) if start < stop else []
                yield [str(size), *blanks, *(to_decimal(c[index]) for c in counts[start:stop])]

    caption = f"The number of {table.question.table_caption('by size n and')}."
    headings = [f"n\\{table.statistic}", *map(to_decimal, table.mex_values)]
    return Sheet(caption, headings, [len(str(table.sizes[-1])), *map(longest, counts)], rows)


def _distribution(distribution: Distribution) -> Sheet:
    total = distribution.total
    probabilities = [approximate(count, total) for count in distribution.values()]

    def rows(block: slice) -> Iterator[list[str]]:
        for (mex, count), probability in zip(distribution.items(), probabilities, strict=True):
            yield [to_decimal(mex), *[probability, to_decimal(count)][block]]

    caption = f"The {distribution.question.table_caption(f'of size {distribution.size} by')}."
    if total:
        mean, variance = map(approximate_fraction, (distribution.mean, distribution.variance))
        caption += f" To ten digits, the mean is {mean} and the variance is {variance}."
    widths = [
        longest([*distribution]),
        max(map(len, probabilities), default=0),
        longest([*distribution.values()]),
    ]
    return Sheet(caption, [distribution.statistic, "share", "count"], widths, rows)
