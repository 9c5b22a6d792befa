"""The outcomes of `identify` and `check`, in words and as JSON."""

from collections.abc import Iterator

from mexstat.escaping import one_line
from mexstat.integers import to_decimal
from mexstat.json_writing import document
from mexstat.oeis.check import Comparison
from mexstat.oeis.database import WHERE_TO_GET
from mexstat.oeis.identify import Identification, Match
from mexstat.output import json_format, text

_TERMS_SHOWN = 12


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _how(match: Match, is_triangle: bool) -> str:
    parts = [f"{_plural(match.agreeing, 'term')} agree"]
    if is_triangle:
        parts.append(f"read by {match.arrangement}")
    if match.shift < 0:
        parts.append(f"shifted: the entry has {_plural(-match.shift, 'term')} before size 0")
    elif match.shift and is_triangle:
        parts.append(f"shifted: the entry leaves out our first {_plural(match.shift, 'term')}")
    else:
        parts.append(
            f"shifted: the entry starts at size {match.shift}" if match.shift else "no shift"
        )
    if match.extra_zeros and match.extra_zeros == -match.shift:
        parts.append("only leading zeros differ")
    if match.differing:
        parts.append(f"but not the first {_plural(match.differing, 'term')} that both have")
    return "; ".join(parts)


@text.render.register
def _identification(result: Identification, width: int | None) -> Iterator[str]:
    yield one_line(f"{result.title}: {', '.join(result.terms[:_TERMS_SHOWN])}, ...")
    if result.matches is None:
        yield f"To search offline, {WHERE_TO_GET}."
    elif not result.matches:
        yield "No entry of the database matches."
    for match in result.matches or ():
        yield one_line(f"{match.number}  {match.name or '(no name found in the file names)'}")
        yield f"         {_how(match, result.is_triangle)}"
    if result.more:
        yield f"... and {result.more} more."
    yield f"Search online: {result.link}"


@json_format.render.register
def _identification_json(result: Identification, width: int | None) -> Iterator[str]:
    matches = (
        {
            "id": match.number,
            "name": match.name,
            "arrangement": match.arrangement,
            "shift": match.shift,
            "terms": match.agreeing,
            "differing": match.differing,
        }
        for match in result.matches or ()
    )
    searched = result.matches is not None
    fields = {"searched": searched, "note": None if searched else f"To search, {WHERE_TO_GET}."}
    return document({**fields, "link": result.link, "matches": matches, "more": result.more})


@text.render.register
def _comparison(result: Comparison, width: int | None) -> Iterator[str]:
    if result.difference is None:
        yield one_line(f"Equal: all {_plural(result.compared, 'term')}, for {result.subject}.")
        return
    term, count = result.difference
    where = f"n = {term.index}" + ("" if term.mex is None else f", mex {term.mex}")
    yield one_line(f"Different, for {result.subject}.")
    yield f"First at {where} ({term.place}):"
    yield f"  file      {to_decimal(term.count)}"
    yield f"  computed  {to_decimal(count)}"
    if result.shift:
        change = f"add {result.shift} to" if result.shift > 0 else f"subtract {-result.shift} from"
        yield f"A shift of the offset would mend it: {change} every index."
    if result.looks_rounded:
        yield "The file's count is ours rounded to 15 digits, as a spreadsheet would do."


@json_format.render.register
def _comparison_json(result: Comparison, width: int | None) -> Iterator[str]:
    difference = None
    if result.difference:
        term, count = result.difference
        difference = {"n": term.index, "mex": term.mex, "place": term.place}
        difference |= {"file": to_decimal(term.count), "computed": to_decimal(count)}
    fields = {"ok": result.ok, "compared": result.compared}
    return document({**fields, "difference": difference, "shift": result.shift})
