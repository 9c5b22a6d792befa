"""CSV with tabs for its commas."""

import re
from collections.abc import Iterator
from functools import singledispatch

from mexstat.formats.writing import csv_format
from mexstat.formats.writing.layout import unwritable

render = singledispatch(unwritable)


def _with_tabs(result: object, width: int | None) -> Iterator[str]:
    lines = csv_format.render(result, width)
    return (re.sub('("[^"]*")|,', lambda found: found[1] or "\t", line) for line in lines)


for _kind in csv_format.render.registry.keys() - {object}:
    render.register(_kind, _with_tabs)
