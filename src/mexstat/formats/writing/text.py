"""Aligned text for people. A number is never cut or broken."""

import textwrap
from collections.abc import Iterator, Sequence
from functools import singledispatch
from itertools import chain

from mexstat.formats.reports import Catalogue, CountReport, CountSequence, Descriptions, ObjectList
from mexstat.formats.writing.layout import GAP, column_blocks, columns, line, unwritable
from mexstat.formats.writing.sheets import binned, most_digits, remarks, sheet
from mexstat.model.integers import to_decimal
from mexstat.model.names import one_line
from mexstat.model.ratios import decimal_fraction, decimal_ratio
from mexstat.model.results import Approximation, Distribution, Table
from mexstat.model.verification import Verification

# Counts longer than this are not padded to a common length: it would only push them off screen.
_MOST_PADDING = 60
_BAR_LENGTH, _SHORTEST_BAR = 24, 8
BAR = "█"
_MOST_ROWS, _ALL_DIGITS = 24, "For all the digits, use a pipe or --output."


render = singledispatch(unwritable)


@render.register
def _count(report: CountReport, width: int | None) -> Iterator[str]:
    yield to_decimal(report.count)


@render.register
def _sequence(report: CountSequence, width: int | None) -> Iterator[str]:
    widths = len(str(report.sizes[-1])), _count_width(report.counts)
    yield line(("n", "count"), widths)
    for size, count in zip(report.sizes, report.counts, strict=True):
        yield f"{size:>{widths[0]}}{GAP}{to_decimal(count).rjust(widths[1])}"


def _count_width(counts: Sequence[int]) -> int:
    return max(digits, len("count")) if (digits := most_digits(counts)) <= _MOST_PADDING else 0


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    grid = sheet(table)
    corner, *headings = grid.headings
    margin, *widths = map(max, grid.widths, map(len, grid.headings))
    # In blocks, so that the terminal has no line to fold.
    for block in column_blocks(widths, None if width is None else width - margin):
        if block.start:
            yield ""
        for row in chain([[corner, *headings[block]]], grid.rows(block)):
            # A dot keeps the place of a column before the row begins.
            yield line([cell or "." for cell in row], [margin, *widths[block]])


@render.register
def _distribution(distribution: Distribution, width: int | None) -> Iterator[str]:
    grid, total, counts = sheet(distribution), distribution.total, list(distribution.values())
    widths = [*map(max, grid.widths[:2], map(len, grid.headings)), _count_width(counts)]
    rows = chain([list(grid.headings)], grid.rows(slice(0, 2)))
    lines = [("total", to_decimal(total), decimal_ratio(total, 1, 10))]
    for name in ("mean", "variance") if total else ():
        value = getattr(distribution, name)
        about = f"  (about {decimal_fraction(value)})" if value.denominator > 1 else ""
        lines.append((name, to_decimal(value) + about, decimal_fraction(value)))
    if width is None:
        yield from (line(row, widths) for row in rows)
        yield from ["", *(f"{name:10}{exact}" for name, exact, _ in lines)]
        return
    if len(counts) > _MOST_ROWS:
        law = {value: count / total for value, count in distribution.items()}
        yield from _bars(distribution.statistic, "share", binned(law))
        yield from ["", *(f"{name:10}about {about}" for name, _, about in lines), _ALL_DIGITS]
        return
    room = width - sum(widths[:2]) - 2 * len(GAP)
    beside = room - max(grid.widths[2], len("count")) - len(GAP)
    has_counts = beside >= _SHORTEST_BAR
    length, most = min(beside if has_counts else room, _BAR_LENGTH), max(counts, default=1)
    bars = ["", *(BAR * round(length * (count / most)) for count in counts)]
    for (*first, count), bar in zip(rows, bars, strict=True):
        last = count.rjust(widths[2]) if has_counts else ""
        yield GAP.join([line(first, widths), bar.ljust(length), last]).rstrip()
    yield ""
    for name, exact, about in lines:
        yield f"{name:10}{exact if 10 + len(exact) <= width else f'about {about}'}"
    if not has_counts or any(10 + len(exact) > width for _, exact, _ in lines):
        yield _ALL_DIGITS


@render.register
def _approximation(law: Approximation, width: int | None) -> Iterator[str]:
    first, *others = (textwrap.fill(one_line(one), width or 100) for one in remarks(law))
    rows = _bars(str(law.question.subject.statistic), "probability", binned(law, law.rest))
    return chain([first], rows, others)


def _bars(name: str, heading: str, rows: Sequence[tuple[str, float]]) -> Iterator[str]:
    most = max((probability for _, probability in rows), default=0) or 1
    cells = [(label, f"{p:.4f}", BAR * round(_BAR_LENGTH * p / most)) for label, p in rows]
    return map(str.rstrip, columns([(name, heading, ""), *cells], ">><"))


@render.register
def _verification(report: Verification, width: int | None) -> Iterator[str]:
    rows = [("method", "algorithm", "sizes", report.statistic)]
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
    rows = [catalogue.HEADINGS, *catalogue.rows(has_letters=True)]
    return columns([(*names, tables, aliases) for *names, _, aliases, tables in rows], "<<<<<")


@render.register
def _objects(report: ObjectList, width: int | None) -> Iterator[str]:
    return report.texts()


@render.register
def _descriptions(report: Descriptions, width: int | None) -> Iterator[str]:
    headings, rows = report.headings, [one.cells for one in report.entries]
    if report.is_single:
        return columns(list(zip(headings, rows[0], strict=True)), "<<")
    return columns([headings, *rows], "<><>>"[: len(headings)])
