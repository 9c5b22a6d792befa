"""Tables, sequences and distributions as headed rows of text, for LaTeX and Markdown."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from mexstat.formats.reports import CountSequence
from mexstat.model.integers import to_decimal
from mexstat.model.ratios import decimal_fraction, decimal_ratio
from mexstat.model.results import Approximation, Distribution, Table

Tabular = Table | CountSequence | Distribution | Approximation
_MOST_ROWS, _FAINT = 16, 5e-5
_NO_BOUND = " That is no bound for other sizes."
_PLAINLY = ", on the usual ladder with no weight required,"


@dataclass(frozen=True)
class Sheet:
    """Headed rows of text. The first column labels the rows, and a row may end early."""

    caption: str
    headings: Sequence[str]
    # The most characters in each column.
    widths: Sequence[int]
    # Makes the rows anew on each call, with those of the other columns that the slice selects.
    rows: Callable[[slice], Iterator[list[str]]]


def most_digits(counts: Sequence[int]) -> int:
    """Return the most characters that one of the counts takes."""
    return max(len(to_decimal(end(counts, default=0))) for end in (min, max))


def sheet(result: Tabular) -> Sheet:
    """Return a result as a sheet."""
    if isinstance(result, Table):
        return _table(result)
    if isinstance(result, Distribution):
        return _distribution(result)
    if isinstance(result, Approximation):
        cells = [[label, f"{p:.4g}"] for label, p in binned(result, result.rest)]
        headings = [str(result.question.subject.statistic), "probability"]
        widths = [max((len(row[at]) for row in cells), default=0) for at in (0, 1)]
        return Sheet(
            " ".join(remarks(result)),
            headings,
            widths,
            lambda b: ([row[0], *row[1:][b]] for row in cells),
        )
    pairs = result.sizes, result.counts

    def rows(block: slice) -> Iterator[list[str]]:
        return ([str(size), to_decimal(count)] for size, count in zip(*pairs, strict=True))

    caption = f"The {result.quantity}, by size n."
    return Sheet(caption, ["n", "count"], list(map(most_digits, pairs)), rows)


def _table(table: Table) -> Sheet:
    counts = [table.column(mex) for mex in table.mex_values]
    spans = list(map(table._row_column_slice, range(len(table))))

    def rows(block: slice) -> Iterator[list[str]]:
        for index, (size, span) in enumerate(zip(table.sizes, spans, strict=True)):
            start, stop = max(block.start, span.start), min(block.stop, span.stop)
            if start < stop or not block.start:
                blanks = [""] * (start - block.start) if start < stop else []
                yield [str(size), *blanks, *(to_decimal(c[index]) for c in counts[start:stop])]

    caption = f"The number of {table.question.table_caption('by size n and')}."
    headings = [f"n\\{table.statistic}", *map(to_decimal, table.mex_values)]
    return Sheet(caption, headings, [len(str(table.sizes[-1])), *map(most_digits, counts)], rows)


def _distribution(distribution: Distribution) -> Sheet:
    total = distribution.total
    probabilities = [decimal_ratio(count, total) for count in distribution.values()]

    def rows(block: slice) -> Iterator[list[str]]:
        for (mex, count), probability in zip(distribution.items(), probabilities, strict=True):
            yield [to_decimal(mex), *[probability, to_decimal(count)][block]]

    caption = f"The {distribution.question.table_caption(f'of size {distribution.size} by')}."
    if total:
        mean, variance = map(decimal_fraction, (distribution.mean, distribution.variance))
        caption += f" To ten digits, the mean is {mean} and the variance is {variance}."
    widths = [
        most_digits([*distribution]),
        max(map(len, probabilities), default=0),
        most_digits([*distribution.values()]),
    ]
    return Sheet(caption, [distribution.statistic, "share", "count"], widths, rows)


def remarks(law: Approximation) -> list[str]:
    """Return the sentences that say what an approximate law is, and how good."""
    caption, found = law.question.table_caption(f"of size {law.size} by"), law.distance
    where = f"At size {found.n}{_PLAINLY if found.is_plain else ''}"
    error = (
        f"{where} this formula is {found.total_variation:.2g} from the exact law, "
        "in total variation"
    )
    moments = "These are limits for large sizes, and only the first values are told apart."
    if not law.rest:
        moments = f"The mean is about {law.mean:.4g}, and the variance about {law.variance:.3g}."
        error += (
            f"; its mean is off by {found.mean_error:+.2g}, "
            f"and its variance by {found.variance_error:+.2g}"
        )
    return [
        f"Approximate law of {caption}.",
        moments,
        f"{error}.{'' if found.n == law.size else _NO_BOUND}",
    ]


def binned(law: Mapping[int, float], rest: float = 0) -> list[tuple[str, float]]:
    """Return a law in rows that fit a screen: intervals of values, with their probabilities."""
    values, sums = list(law), [0.0, *accumulate(law.values())]
    first, stop = max(bisect_left(sums, _FAINT) - 1, 0), bisect_left(sums, sums[-1] - _FAINT)
    inner = range(first, stop, math.ceil(max(stop - first, 1) / _MOST_ROWS))
    # A value that is faint on its own shares a row with other faint ones only.
    cuts = sorted({0, *inner, min(max(stop, first + 1), len(values)), len(values)})
    rows = []
    for low, high in pairwise(cuts if values else ()):
        label = "..".join(map(to_decimal, dict.fromkeys((values[low], values[high - 1]))))
        rows.append((label, sums[high] - sums[low]))
    return [*rows, ("later", rest)] if rest else rows
