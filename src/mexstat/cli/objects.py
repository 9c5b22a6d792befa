"""The commands that read, list and sample objects."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, islice
from pathlib import Path
from typing import Annotated, Any

from mexstat.cli.app import command
from mexstat.formats.reading.object_files import read_objects
from mexstat.formats.reading.text_files import read_text
from mexstat.formats.reports import Description, Descriptions, ObjectList
from mexstat.model.declarations import Keyword
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.question import Subject
from mexstat.model.statistics import MEX
from mexstat.structure import Structure

ObjectWords = Annotated[Sequence[str], Keyword("OBJECT", "An object, in quotes if it has braces.")]
File = Annotated[Path | None, Keyword("--file FILE", "Read one object a line from here.")]
Limit = Annotated[int, Keyword("--limit K", "Stop after so many.")]


@command("of", "dyck-paths UDUUDD", Structure.value)
def of(
    structure: Structure, words: ObjectWords = (), file: File = None, **keywords: Any
) -> Descriptions:
    """Show an object's size, weights and mex. Give - to read one per line from standard input."""
    if bool(words) == bool(file):
        raise InputError(
            "Give one object, or - for standard input, or --file; exactly one of them."
        )
    subject = structure._problem(keywords, is_table=True).question.subject
    if is_single := bool(words) and words != ("-",):
        found = [parse_object(structure, words)]
    else:
        found = read_objects(*read_text(file or "-"), structure.parse)
    entries = [_describe(structure, obj, subject) for obj in found]
    return Descriptions(entries, is_single, str(subject.statistic))


def parse_object(structure: Structure, words: Sequence[str]) -> object:
    """Read one object from the command's arguments, as from "3 1 1" or from 3 1 1."""
    if not words:
        raise InputError("Give an object after the structure.")
    text = " ".join(words)
    if len(words) == 1:
        return structure.parse(text)
    depths = list(accumulate(sum(map(w.count, "[({")) - sum(map(w.count, "])}")) for w in words))
    if all(depths[:-1]):
        return structure.parse(text)
    with suppress(InputError):
        obj, entries = structure.parse(text), [word for word in words if word.strip(",+")]
        is_flat = isinstance(obj, Sequence) and all(isinstance(e, int | str) for e in obj)
        if is_flat and len(obj) == len(entries):
            return obj
    raise InputError(
        f"The {len(words)} arguments {brief(text)} are not one object; give one, and quote it, "
        "since the shell splits text at spaces and expands {a,b}."
    )


def _describe(structure: Structure, obj: object, subject: Subject) -> Description:
    text, size, weights = structure.to_text(obj), structure.size(obj), structure.weights(obj)
    value = None if subject.statistic == MEX else subject.statistic.on(obj, weights, subject.ladder)
    return Description(text, size, weights, subject.ladder.first_missing(set(weights)), value)


@command("list", "set-partitions 4 --mex 3", Structure.objects)
def list_objects(structure: Structure, limit: Limit = sys.maxsize, **keywords: Any) -> ObjectList:
    """List the objects of size N, one a line: all, or those selected."""
    return ObjectList(structure, islice(structure.objects(**keywords), min(limit, sys.maxsize)))


@command("sample", "compositions 300 --mex 24 --seed 1", Structure.sample)
def sample(structure: Structure, **keywords: Any) -> ObjectList:
    """Draw objects of size N exactly uniformly at random: among all, or among those selected."""
    return ObjectList(structure, structure.sample(**keywords))
