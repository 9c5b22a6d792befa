"""A draft of an OEIS entry, under the headings of its submission form."""

import warnings
from collections.abc import Iterable, Iterator
from functools import singledispatch
from itertools import accumulate, chain, islice

from mexstat.engine.triangles import triangle_rows
from mexstat.formats import english
from mexstat.formats.escaping import ascii_line
from mexstat.formats.reports import SequenceReport
from mexstat.formats.writing.layout import unwritable
from mexstat.model.integers import to_decimal
from mexstat.model.results import Table

# The OEIS shows about three lines of data.
_DATA_CHARACTERS, _FEWEST_TERMS = 260, 4
_PAPER = (
    "Antonio Bernini, Stefano Bilotta, Giulio Cerbai, and Luca Ferrari, "
    '<a href="https://arxiv.org/abs/2605.29936">The mex statistic on combinatorial structures</a>, '
    "arXiv:2605.29936, 2026."
)


render = singledispatch(unwritable)


@render.register
def _sequence(report: SequenceReport, width: int | None) -> Iterator[str]:
    from mexstat.formats.findings.oeis_notation import formulas

    question, offset, counts = report.question, report.sizes[0], report.counts
    subject, comments = question.subject, []
    zeros = next((at for at, count in enumerate(counts) if count), 0)
    if not offset and len(_terms_that_fit(counts)) < zeros + _FEWEST_TERMS <= len(counts):
        offset, counts, comments = zeros, counts[zeros:], [f"a(n) = 0 for n < {zeros}."]
        _warn(f"The draft starts at the first term above 0; give its b-file --from {zeros}.")
    name = f"{english.quantity(question)}{subject.modulo}."
    found = [] if subject.modulus else formulas(report.problem, offset)
    return _entry(name, offset, counts, comments, found, "sign" if min(counts) < 0 else "nonn")


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    subject, ladder = table.subject, table.subject.scale
    lengths = list(map(len, triangle_rows(table)))
    is_regular = len(lengths) > 2 and lengths == list(range(1, len(lengths) + 1))
    mex, low = ("k", ladder.start) if ladder.step == 1 else (f"{ladder.start} + {ladder.step}*k", 0)
    if ladder.rung(0) != ladder.start:  # The maex has 0 before its rungs.
        rung = f"{ladder.start} + {ladder.step}*(k-1), or 0 for k = 0"
        mex, low = "k" if ladder.start == ladder.step == 1 else rung, 0
    columns, comments = f"k >= {low}", []
    if table.mex_values and table.mex_values[0] < 0:
        shape, is_regular = "Irregular triangle", False
        columns = "k from the least value that occurs, or from 0 if that is larger"
        comments = (
            ["Each row ends at its last term that is not 0."] if table.max_mex is None else []
        )
    elif table.max_mex is not None:
        shape, columns = "Array", f"{low} <= k <= {low + lengths[0] - 1}"
    elif is_regular:
        shape, lead = "Triangle", low - table.sizes[0]
        columns = f"{low} <= k <= n" + (f" {'+' if lead > 0 else '-'} {abs(lead)}" if lead else "")
    elif subject.modulus:
        shape, shown = "Irregular triangle", ", ".join(map(str, lengths[:30]))
        comments = [f"Every count past the end of a row is 0. The rows have lengths {shown}, ..."]
    else:
        shape = "Irregular triangle"
        comments = ["Each row ends at its last term that is not 0, or is a single 0."]
    name = (
        f"{shape} read by rows: T(n,k) is the number of {english.objects(table.question, mex)}"
        f"{subject.modulo}, n >= {table.sizes[0]}, {columns}."
    )
    keywords = "nonn,tabl" if is_regular else "nonn,tabf"
    terms = list(chain.from_iterable(triangle_rows(table)))
    return _entry(name, table.sizes[0], terms, comments, [], keywords)


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=1)


def _terms_that_fit(terms: Iterable[int]) -> list[str]:
    digits = list(map(to_decimal, islice(terms, _DATA_CHARACTERS)))
    fitting = sum(used <= _DATA_CHARACTERS + 2 for used in accumulate(len(d) + 2 for d in digits))
    return digits[: max(fitting, _FEWEST_TERMS)]


def _entry(
    name: str,
    offset: int,
    terms: Iterable[int],
    comments: list[str],
    formulas: list[str],
    keywords: str,
) -> Iterator[str]:
    data = _terms_that_fit(terms)
    if len(data) < _FEWEST_TERMS:
        _warn(f"The OEIS wants at least four terms, and this has {len(data)}; raise the size.")
    elif not any(terms):
        _warn("Every term of this draft is 0; raise the size, or change the selection.")
    # The second offset is the position, from 1, of the first term above 1.
    above_one = next((position for position, term in enumerate(terms, start=1) if abs(term) > 1), 1)
    sections = {
        "NAME": [name],
        "DATA": [", ".join(data)],
        "OFFSET": [f"{offset},{above_one}"],
        "COMMENTS": comments,
        "LINKS": [_PAPER],
        "FORMULA": formulas,
        "KEYWORD": [keywords],
    }
    for heading, lines in sections.items():
        for index, line in enumerate(lines):
            yield f"{'' if index else heading:10}{ascii_line(line)}"
