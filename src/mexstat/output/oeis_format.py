"""A draft of an OEIS entry, under the headings of its submission form."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, islice

from mexstat.escaping import ascii_line
from mexstat.integers import to_decimal
from mexstat.ladder import Ladder
from mexstat.oeis.triangles import triangle_rows
from mexstat.output.dispatch import new_format
from mexstat.output.reports import SequenceReport
from mexstat.results import Subject, Table

# The OEIS shows about three lines of data.
_DATA_CHARACTERS = 260
_PAPER = (
    "Antonio Bernini, Stefano Bilotta, Giulio Cerbai, and Luca Ferrari, "
    '<a href="https://arxiv.org/abs/2605.29936">The mex statistic on combinatorial structures</a>, '
    "arXiv:2605.29936, 2026."
)


render = new_format()


@render.register
def _sequence(report: SequenceReport, width: int | None) -> Iterator[str]:
    from mexstat.analysis.oeis_notation import formulas

    question, offset = report.question, report.sizes[0]
    name = f"Number of {_objects(question.subject)} of size n {question.rule}".rstrip() + "."
    comments = _comments(question.subject, question.mex is not None)
    found = [] if question.subject.modulus else formulas(report.problem, offset)
    return _entry(name, offset, report.counts, comments, found, "nonn")


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    subject, ladder = table.subject, table.subject.ladder
    mex = "k" if ladder.step == 1 else f"{ladder.start} + {ladder.step}*k"
    low = f"k >= {ladder.start if ladder.step == 1 else 0}"
    end = "the largest mex that occurs" if table.max_mex is None else f"mex {table.max_mex}"
    name = (
        f"Irregular triangle read by rows: T(n,k) is the number of {_objects(subject)} of size n "
        f"with mex {mex}, n >= {table.sizes[0]}, {low}{subject.modulo}."
    )
    comments = [*_comments(subject, True), f"Each row ends at {end}."]
    terms = chain.from_iterable(triangle_rows(table))
    return _entry(name, table.sizes[0], terms, comments, [], "nonn,tabf")


def _objects(subject: Subject) -> str:
    return subject.structure.replace("-", " ").replace("dyck", "Dyck")


def _comments(subject: Subject, has_mex: bool) -> list[str]:
    comments = [f"Size: {subject.size}. Weight of a piece: {subject.weight.replace('-', ' ')}."]
    among = "positive integer" if subject.ladder == Ladder() else f"of {subject.ladder}"
    return comments + [f"The mex is the least {among} that is not the weight of a piece."] * has_mex


def _entry(
    name: str,
    offset: int,
    terms: Iterable[int],
    comments: list[str],
    formulas: list[str],
    keywords: str,
) -> Iterator[str]:
    first = list(islice(terms, _DATA_CHARACTERS))
    digits = list(map(to_decimal, first))
    fitting = sum(used <= _DATA_CHARACTERS + 2 for used in accumulate(len(d) + 2 for d in digits))
    # The second offset is the position, from 1, of the first term above 1.
    above_one = next((position for position, term in enumerate(first, start=1) if term > 1), 1)
    sections = {
        "NAME": [name],
        "DATA": [", ".join(digits[: max(fitting, 1)])],
        "OFFSET": [f"{offset},{above_one}"],
        "COMMENTS": comments,
        "LINKS": [_PAPER],
        "FORMULA": formulas,
        "KEYWORD": [keywords],
    }
    for heading, lines in sections.items():
        for index, line in enumerate(lines):
            yield f"{'' if index else heading:10}{ascii_line(line)}"
