"""A booktabs table, which compiles alone and can be input into a paper."""

import re
from collections.abc import Iterator
from functools import singledispatch
from itertools import chain, islice

from mexstat.formats.escaping import as_document, latex_sentence, latex_text
from mexstat.formats.writing.layout import column_blocks, unwritable
from mexstat.formats.writing.sheets import Sheet, Tabular, sheet

# In digits: the line of LaTeX's article class, at any of its font sizes.
_PAGE_WIDTH, _PAGE_ROWS = 66, 40


render = singledispatch(unwritable)


@render.register
def _tabular(result: Tabular, width: int | None) -> Iterator[str]:
    return as_document(_body(sheet(result)), "a4paper", "array, booktabs, longtable")


def _body(table: Sheet) -> Iterator[str]:
    margin, *widths = map(max, table.widths, map(len, table.headings))
    yield r"\noindent " + _caption(table.caption)
    room = _PAGE_WIDTH - margin - 4
    # A count too long for the page takes several rows, and a distribution's share stays beside it.
    most = room - (widths[0] + 3 if "share" in table.headings else 0) - 3
    for block in column_blocks([min(width, most) for width in widths], room, gap=3):
        yield from _block(table, block, [margin + 1, *widths[block]], most)


def _caption(text: str) -> str:
    """Return a caption, with the formula of a typed series as mathematics."""
    typed = re.fullmatch(
        r"(The coefficient of (.)\^n\S* in )(.*?), ((modulo \d+, )?by size n\.)", text
    )
    if not typed:
        return latex_sentence(text)
    from mexstat.formats.findings.printers import latex
    from mexstat.qseries.typed import formula_of

    if (series := formula_of(typed[3])) is None:
        return latex_sentence(text)
    before, after = map(latex_sentence, (typed[1], typed[4]))
    return rf"{before}\[ {latex(series, typed[2])} \]{after}"


def _block(table: Sheet, block: slice, widths: list[int], most: int) -> Iterator[str]:
    rows = (part for row in table.rows(block) for part in _split_row(row, most))
    first = list(islice(rows, _PAGE_ROWS + 1))
    is_long = len(first) > _PAGE_ROWS
    sides = ["l" if width > most else "r" for width in widths]
    if is_long:  # With fixed widths, longtable needs no second run.
        ems = (min(width + 1, most) / 2 for width in widths)
        columns = "".join(map("w{{{}}}{{{:g}em}}".format, sides, ems))
        yield rf"\begin{{longtable}}{{{columns}}}"
    else:
        yield rf"\begin{{center}}\begin{{tabular}}{{{''.join(sides)}}}"
    corner, *headings = table.headings
    yield r"\toprule"
    yield " & ".join([_corner_cell(corner), *map(_number, headings[block])]) + r" \\"
    yield r"\midrule\endhead" if is_long else r"\midrule"
    for row in chain(first, rows):
        yield " & ".join(row) + r" \\"
    yield r"\bottomrule"
    yield r"\end{longtable}" if is_long else r"\end{tabular}\end{center}"


def _corner_cell(heading: str) -> str:
    """Return the first heading, which may hold the name of a user's statistic."""
    if not heading.startswith("n\\"):
        return "$n$" if heading == "n" else latex_text(heading)
    if re.fullmatch(r"[a-z]+(:\d+)?", name := heading[2:]):
        return rf"$n \backslash \mathrm{{{name}}}$"
    return rf"$n \backslash$ {latex_text(name)}"


def _split_row(row: list[str], most: int) -> Iterator[list[str]]:
    """Yield a row as several, if its last cell is too long. A backslash says that it goes on."""
    *cells, last = map(_number, row)
    starts = range(0, len(last), most - 1) if len(last) > most else range(1)
    for start in starts[:-1]:
        yield [*cells, last[start : start + starts.step] + r"$\backslash$"]
        cells = [""] * len(cells)
    yield [*cells, last[starts[-1] :]]


def _number(text: str) -> str:
    if re.fullmatch(r"-\d{1,40}", text):
        return f"${text}$"
    mantissa, _, exponent = text.partition("e") if text[:1].isdigit() else (text, "", "")
    return rf"${mantissa} \cdot 10^{{{int(exponent)}}}$" if exponent else text
