"""A table as users get it, from a request and its answer."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace

from mexstat.model.number_sets import BEYOND_REACH
from mexstat.model.question import Question
from mexstat.model.results import Counts, Table
from mexstat.protocol.bounds import Bounds
from mexstat.protocol.request import Request
from mexstat.runtime import cost
from mexstat.runtime.limits import require
from mexstat.series.ring import Ring


def table_request(question: Question, bounds: Bounds, sizes: range, top: int | None) -> Request:
    """Return the request for the question's table, without values above `top` if it is given."""
    request = cut_above(Request(bounds, sizes, question.selection, is_table=True), top)
    # Elsewhere it takes exact counts to see where a row of residues ends.
    knows_rows = request.is_mex_table and bounds.bounds_sizes
    return replace(request, ring=Ring(question.subject.modulus)) if knows_rows else request


def cut_above(request: Request, top: int | None) -> Request:
    """Return the request for a table without the values above `top`."""
    values = None if top is None else range(-BEYOND_REACH, top + 1)
    return replace(request, selection=replace(request.selection, values=values))


def cutoff_value(request: Request) -> int | None:
    """Return the value at which a table's columns are cut off; None if nothing is cut off."""
    selection, top = request.selection, request.selection.largest_value
    if (
        request.value_count == BEYOND_REACH
        or selection.scale.is_signed
        or not request.bounds.bounds_sizes
    ):
        return top if request.value_count < BEYOND_REACH else None
    if request.is_mex_table:
        return top if len(request.rungs) == request.value_count else None
    lowest = selection.scale.count_up_to(selection.statistic.of((), selection.ladder))
    return top if request.value_count < lowest + request.sizes[-1] + 2 else None


def table_of(question: Question, request: Request, answer: Mapping[int, Counts]) -> Table:
    """Return the table with the columns of an answer, and zeros for the values between them."""
    sizes, scale = request.sizes, request.selection.scale
    values = _signed_values(answer) if scale.is_signed else None
    width = len(values) if values else scale.count_up_to(max(answer)) if answer else 0
    require(
        cost.storage(min(width, 1e18) * (len(sizes) / 10 + 1), 0), "So wide a table", "set max_mex="
    )
    zeros = Counts([0] * len(sizes))
    table = Table(
        question.subject,
        sizes,
        tuple(answer.get(value, zeros) for value in values or scale.rungs(width)),
        cutoff_value(request),
        present=question.present,
        absent=question.absent,
        where=question.where,
        _values=values,
    )
    if (modulus := question.subject.modulus) is None:
        return table
    if request.ring.modulus is None:
        spans = list(map(table._row_column_slice, range(len(sizes))))
        return replace(
            table,
            _columns=tuple(Counts(Ring(modulus).reduced(column)) for column in table._columns),
            _row_lengths=tuple(span.stop for span in spans),
            _row_starts=tuple(span.start for span in spans) if values else None,
        )
    rungs = request.rungs
    needed = [request.bounds.least_size(rungs[:k]) for k in range(len(rungs) + 1)]
    lengths = tuple(min(bisect_right(needed, size), request.value_count) for size in sizes)
    columns = table._columns + (zeros,) * (lengths[-1] - width)
    return replace(table, _columns=columns, _row_lengths=lengths)


def _signed_values(answer: Mapping[int, Counts]) -> Sequence[int]:
    """Return the values that head the columns: an interval, unless they are far apart."""
    low, high = min([0, *answer]), max(answer, default=-1)
    return range(low, high + 1) if high - low < 10 * len(answer) + 1000 else tuple(sorted(answer))
