"""Writing JSON a line at a time, so that a large result is never held twice."""

import json
from collections.abc import Iterable, Iterator

from mexstat.model.integers import to_decimal
from mexstat.model.question import Question, Subject

Fields = dict[str, object]


def document(fields: Fields) -> Iterator[str]:
    """An object with a field on each line. An iterator streams as an array, an item a line."""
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


def _names(subject: Subject) -> Fields:
    modulus = {"modulus": to_decimal(subject.modulus)} if subject.modulus else {}
    return {"structure": subject.structure, "weight": subject.weight, **modulus}


def subject_fields(subject: Subject) -> Fields:
    return {**_names(subject), "start": subject.ladder.start, "step": subject.ladder.step}


def question_fields(question: Question) -> Fields:
    return {**_names(question.subject), **question.keywords}
