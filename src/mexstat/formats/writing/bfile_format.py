"""The OEIS's b-file: `n a(n)` on each line, in ASCII."""

import warnings
from collections.abc import Iterable, Iterator
from functools import singledispatch
from itertools import chain

from mexstat.engine.triangles import triangle_rows
from mexstat.formats.escaping import ascii_line
from mexstat.formats.reports import CountSequence
from mexstat.formats.writing.layout import unwritable
from mexstat.model.integers import to_decimal
from mexstat.model.results import Table

_MOST_DIGITS = 1000


render = singledispatch(unwritable)


@render.register
def _sequence(report: CountSequence, width: int | None) -> Iterator[str]:
    return _lines(f"The {report.quantity}", report.sizes[0], report.counts)


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    sizes = table.sizes
    title = f"The number of {table.question.table_caption()}, rows {sizes[0]} to {sizes[-1]}"
    return _lines(title, sizes[0], chain.from_iterable(triangle_rows(table)))


def _lines(title: str, offset: int, terms: Iterable[int]) -> Iterator[str]:
    yield f"# {ascii_line(title)}, computed by mexstat."
    has_warned = False
    for index, digits in enumerate(map(to_decimal, terms), start=offset):
        if len(digits) > _MOST_DIGITS and not has_warned:
            has_warned = True
            warnings.warn(
                f"a({index}) has {len(digits)} digits, and the OEIS asks for at most "
                f"{_MOST_DIGITS}; end the b-file before it.",
                stacklevel=1,
            )
        yield f"{index} {digits}"
