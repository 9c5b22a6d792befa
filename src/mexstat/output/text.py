"""Aligned text for people. A number is never cut or broken."""

from collections.abc import Iterator, Sequence
from functools import singledispatch

from mexstat.integers import to_decimal
from mexstat.output.layout import GAP, approximate, approximate_fraction, columns, line
from mexstat.output.reports import Catalogue, CountReport, Descriptions, ObjectList, SequenceReport
from mexstat.results import Distribution, Table
from mexstat.verification import Verification

# Counts longer than this are not padded to a common length: it would only push them off screen.
_MOST_PADDING = 60


@singledispatch
def render(result: object, width: int | None) -> Iterator[str]:
    raise TypeError(type(result))


@render.register
def _count(report: CountReport, width: int | None) -> Iterator[str]:
    yield to_decimal(report.count)


@render.register
def _sequence(report: SequenceReport, width: int | None) -> Iterator[str]:
    widths = len(str(report.sizes[-1])), _count_width(report.counts)
    yield line(("n", "count"), widths)
    for size, count in zip(report.sizes, report.counts, strict=True):
        yield line((str(size), to_decimal(count)), widths)


def _count_width(counts: Sequence[int]) -> int:
    longest = len(to_decimal(max(counts, default=0)))
    return max(longest, len("count")) if longest <= _MOST_PADDING else 0


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    corner, headings = "n\\mex", [to_decimal(mex) for mex in table.mex_values]
    margin = max(len(corner), len(str(table.sizes[-1])))
    counts = [table.column(mex) for mex in table.mex_values]
    widths = [
        max(len(heading), len(to_decimal(max(column))))
        for heading, column in zip(headings, counts, strict=True)
    ]
    lengths = [len(row) for row in table]
    for block in _blocks(widths, None if width is None else width - margin):
        if block.start:
            yield ""
        block_widths = [margin, *widths[block]]
        yield line([corner, *headings[block]], block_widths)
        for size, length in enumerate(lengths):
            if length > block.start or not block.start:
                shown = counts[block.start : min(block.stop, length)]
                yield line([str(size), *(to_decimal(c[size]) for c in shown)], block_widths)


def _blocks(widths: Sequence[int], room: int | None) -> Iterator[slice]:
    """Runs of columns that fit side by side, so that the terminal has no line to fold."""
    start = used = 0
    for index, width in enumerate(widths):
        used += len(GAP) + width
        if room is not None and used > room and index > start:
            yield slice(start, index)
            start, used = index, len(GAP) + width
    yield slice(start, len(widths))


@render.register
def _distribution(distribution: Distribution, width: int | None) -> Iterator[str]:
    total = distribution.total
    shares = [approximate(count, total) for count in distribution.values()]
    widths = (
        max(len("mex"), len(to_decimal(max(distribution, default=0)))),
        max(map(len, ["share", *shares])),
        _count_width(list(distribution.values())),
    )
    yield line(("mex", "share", "count"), widths)
    for (mex, count), share in zip(distribution.items(), shares, strict=True):
        yield line((to_decimal(mex), share, to_decimal(count)), widths)
    yield ""
    yield f"total     {to_decimal(total)}"
    if total:
        for name, value in (("mean", distribution.mean), ("variance", distribution.variance)):
            rounded = f"  (about {approximate_fraction(value)})" if value.denominator > 1 else ""
            yield f"{name:10}{to_decimal(value)}{rounded}"


@render.register
def _verification(report: Verification, width: int | None) -> Iterator[str]:
    rows = [("method", "algorithm", "sizes", "mex")]
    for run in report.runs:
        reach = "all" if run.max_mex is None else f"up to {to_decimal(run.max_mex)}"
        rows.append((run.method, run.algorithm, f"0..{run.size}", reach))
    yield from columns(rows, "<<<<")
    yield ""
    if report.difference:
        yield f"They differ. {report.difference}"
        return
    several = len({run.algorithm for run in report.runs}) > 1
    yield (
        "All agree wherever they overlap."
        if several
        else "No second method exists to compare with."
    )
    if report.totals_size is not None:
        yield f"The rows have the known totals at sizes 0..{report.totals_size}."
    if max(run.size for run in report.runs) < report.size:
        yield f"No algorithm reached size {report.size}; raise --seconds to go further."


@render.register
def _catalogue(catalogue: Catalogue, width: int | None) -> Iterator[str]:
    return columns([catalogue.HEADINGS, *catalogue.rows()], "<" * len(catalogue.HEADINGS))


@render.register
def _objects(report: ObjectList, width: int | None) -> Iterator[str]:
    return report.texts()


@render.register
def _descriptions(report: Descriptions, width: int | None) -> Iterator[str]:
    headings = ("object", "size", "weights", "mex")
    rows = [
        (
            one.text,
            to_decimal(one.size),
            " ".join(map(to_decimal, one.weights)),
            to_decimal(one.mex),
        )
        for one in report.entries
    ]
    if report.is_single:
        return columns(list(zip(headings, rows[0], strict=True)), "<<")
    return columns([headings, *rows], "<><>")
