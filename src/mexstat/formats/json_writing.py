"""Writing JSON a line at a time, so that a large result is never held twice."""

import json
from collections.abc import Iterable, Iterator

from mexstat.model.integers import to_decimal
from mexstat.model.question import Question, SeriesQuestion

Fields = dict[str, object]


def document(fields: Fields) -> Iterator[str]:
    """Yield an object with a field on each line.

    An iterator streams as an array, an item a line.
    """
    yield "{"
    for index, (name, value) in enumerate(fields.items(), start=1):
        comma = "," if index < len(fields) else ""
        if isinstance(value, Iterator):
            yield f"  {json.dumps(name)}: ["
            yield from _separated(f"    {json.dumps(item)}" for item in value)
            yield f"  ]{comma}"
        else:
            yield f"  {json.dumps(name)}: {json.dumps(value)}{comma}"
    yield "}"


def _separated(lines: Iterable[str]) -> Iterator[str]:
    previous = None
    for line in lines:
        if previous is not None:
            yield previous + ","
        previous = line
    if previous is not None:
        yield previous


def question_fields(question: Question, is_table: bool = False) -> Fields:
    """Return the fields that state a question."""
    subject = question.subject
    modulus = {"modulus": to_decimal(subject.modulus)} if subject.modulus else {}
    if isinstance(question, SeriesQuestion):
        return {"series": subject.structure, **modulus}
    names = {"structure": subject.structure, "weight": subject.weight}
    return {**names, **modulus, **question.keywords(is_table)}
