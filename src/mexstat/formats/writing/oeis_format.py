"""A draft of an OEIS entry, under the headings of its submission form."""

import warnings
from collections.abc import Iterable, Iterator
from functools import singledispatch
from itertools import accumulate, chain, islice

from mexstat.formats.escaping import ascii_line
from mexstat.formats.reports import SequenceReport
from mexstat.formats.triangles import triangle_rows
from mexstat.formats.writing.layout import unwritable
from mexstat.model.integers import to_decimal
from mexstat.model.ladder import Ladder
from mexstat.model.question import Question, Subject, listed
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
    if not offset and len(_data(counts)) < zeros + _FEWEST_TERMS <= len(counts):
        offset, counts, comments = zeros, counts[zeros:], [f"a(n) = 0 for n < {zeros}."]
        _warn(f"The draft starts at the first term above 0; give its b-file --from {zeros}.")
    if question.mex is not None:
        rule = _with_mex(subject, to_decimal(question.mex))
    else:
        rule = _with_weights(question)
    name = f"Number of {_wording(subject)[0]}{rule}{subject.modulo}."
    found = [] if subject.modulus else formulas(report.problem, offset)
    return _entry(name, offset, counts, comments, found, "nonn")


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    subject, ladder = table.subject, table.subject.ladder
    lengths = list(map(len, triangle_rows(table)))
    is_regular = len(lengths) > 2 and lengths == list(range(1, len(lengths) + 1))
    mex, low = ("k", ladder.start) if ladder.step == 1 else (f"{ladder.start} + {ladder.step}*k", 0)
    columns, comments = f"k >= {low}", []
    if table.max_mex is not None:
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
        f"{shape} read by rows: T(n,k) is the number of {_wording(subject)[0]}"
        f"{_with_mex(subject, mex)}{subject.modulo}, n >= {table.sizes[0]}, {columns}."
    )
    keywords = "nonn,tabl" if is_regular else "nonn,tabf"
    terms = list(chain.from_iterable(triangle_rows(table)))
    return _entry(name, table.sizes[0], terms, comments, [], keywords)


def _wording(subject: Subject) -> tuple[str, str]:
    if subject.wording:
        return subject.wording
    objects, weight = (name.replace("-", " ") for name in (subject.structure, subject.weight))
    size = "size n" if subject.size == "size" else f"size n ({subject.size})"
    return f"{objects} of {size}", f"the {weight} of a piece"


def _with_mex(subject: Subject, mex: str) -> str:
    among = "positive integer" if subject.ladder == Ladder() else f"of {subject.ladder}"
    return f" with mex {mex}, where the mex is the least {among} that is not {_wording(subject)[1]}"


def _with_weights(question: Question) -> str:
    piece, rules = _wording(question.subject)[1], []
    for weights, one, several in (
        (question.present, "{} is", "each of {} is"),
        (question.absent, "{} is not", "none of {} is"),
    ):
        if weights:
            rules.append(
                f"{(several if len(weights) > 1 else one).format(listed(weights))} {piece}"
            )
    return f" in which {' and '.join(rules)}" if rules else ""


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=1)


def _data(terms: Iterable[int]) -> list[str]:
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
    data = _data(terms)
    if len(data) < _FEWEST_TERMS:
        _warn(f"The OEIS wants at least four terms, and this has {len(data)}; raise the size.")
    elif not any(terms):
        _warn("Every term of this draft is 0; raise the size, or change the selection.")
    # The second offset is the position, from 1, of the first term above 1.
    above_one = next((position for position, term in enumerate(terms, start=1) if term > 1), 1)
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
