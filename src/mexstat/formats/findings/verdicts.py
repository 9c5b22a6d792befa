"""A verdict in words and as JSON: on a request and a typed series, or on any two series."""

from collections.abc import Iterator

from mexstat.expressions.printing import code
from mexstat.findings.verdicts import Verdict
from mexstat.formats.findings import certificates
from mexstat.formats.findings.fields import fields
from mexstat.formats.findings.statements import Statement, statements
from mexstat.formats.json_writing import Fields
from mexstat.model.integers import to_decimal
from mexstat.model.question import SeriesQuestion
from mexstat.qseries.pochhammers import reading


def _is_check(verdict: Verdict) -> bool:
    """Whether its left side is a request, whose counts were compared with a typed series."""
    return not isinstance(verdict.question, SeriesQuestion)


def _place(verdict: Verdict, n: int) -> str:
    return f"the coefficient of {verdict.variable}^{n}" + (
        ", times n!" if verdict.is_exponential else ""
    )


@statements.register
def _statements(verdict: Verdict) -> Iterator[Statement]:
    yield from _of_check(verdict) if _is_check(verdict) else _of_statement(verdict)


def _of_check(verdict: Verdict) -> Iterator[Statement]:
    first, last, question = verdict.sizes[0], verdict.sizes[-1], verdict.question
    if found := verdict.difference:
        yield f"Different, for {question}."
        yield f"First at n = {found.n} ({_place(verdict, found.n)}):"
        yield f"  series    {to_decimal(found.right)}"
        yield f"  computed  {to_decimal(found.left)}"
    elif verdict.proved:
        yield f"Proved: all sizes{f' from {first}' if first else ''}, for {question}."
        yield f"Both sides reduce to one normal form, and sizes {first} to {last} were compared."
    else:
        yield f"Equal so far: sizes {first} to {last}, for {question}."
    yield from verdict.notes
    kind = "an exponential series: " if verdict.is_exponential else ""
    yield f"Read as {kind}{reading(verdict.sides[1].expression, verdict.variable)}"


def _of_statement(verdict: Verdict) -> Iterator[Statement]:
    compared = f"The coefficients agree up to {verdict.variable}^{verdict.sizes[-1]}."
    if found := verdict.difference:
        yield f"Different: {verdict.question}"
        yield f"First at n = {found.n} ({_place(verdict, found.n)}):"
        yield f"  left   {to_decimal(found.left)}"
        yield f"  right  {to_decimal(found.right)}"
    elif verdict.proved:
        yield from (
            f"Proved: {verdict.question}",
            "Both sides reduce to one normal form.",
            compared,
        )
    else:
        yield from (f"Equal so far: {verdict.question}", compared)
    yield from verdict.notes


@fields.register
def _fields(verdict: Verdict) -> Fields:
    left, right = (code(side.expression, variable=verdict.variable) for side in verdict.sides)
    is_check, found, difference = _is_check(verdict), verdict.difference, None
    if found:
        names = ("file", "computed") if is_check else ("right", "left")
        values = dict(zip(names, map(to_decimal, (found.right, found.left)), strict=True))
        difference = {"n": found.n, "mex": None, "place": _place(verdict, found.n), **values}
    sides = {"left": left, "right": right, "modulus": verdict.question.subject.modulus}
    return {
        "ok": verdict.ok,
        "compared": len(verdict.sizes),
        "difference": difference,
        "shift": None,
        "subject": str(verdict.question),
        "proved": verdict.proved,
        **({"notes": verdict.notes} if verdict.notes else {}),
        **({"series": right, "exponential": verdict.is_exponential} if is_check else sides),
        "from": verdict.sizes[0],
        "n": verdict.sizes[-1],
        "certificate": verdict.certificate and certificates.as_fields(verdict.certificate),
    }
