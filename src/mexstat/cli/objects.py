"""The commands that read, list and sample objects."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, islice
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mexstat.cli.app import command
from mexstat.cli.options import Force, Rungs, Selection, Size, Target, size_of
from mexstat.formats.reading.object_files import read_objects
from mexstat.formats.reading.text_files import read_text
from mexstat.formats.reports import Description, Descriptions, ObjectList
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.ladder import Ladder
from mexstat.model.numerals import parse_number, parse_optional
from mexstat.structure import Structure


@command("of", "dyck-paths UDUUDD")
def of(
    target: Target,
    rungs: Rungs,
    words: Annotated[
        list[str] | None,
        Argument(metavar="OBJECT", help="An object, or - to read one a line from standard input."),
    ] = None,
    file: Annotated[
        Path | None,
        Option("--file", metavar="FILE", readable=False, help="Read one object a line from here."),
    ] = None,
) -> Descriptions:
    """Show an object's size, weights and mex."""
    structure, ladder = target.structure, rungs.ladder
    if bool(words) == bool(file):
        raise InputError(
            "Give one object, or - for standard input, or --file; exactly one of them."
        )
    if words and words != ["-"]:
        return Descriptions([_described(structure, object_of(structure, words), ladder)], True)
    found = read_objects(*read_text(file or "-"), structure.parse)
    return Descriptions([_described(structure, obj, ladder) for obj in found], False)


def object_of(structure: Structure, words: list[str]) -> object:
    """Several arguments are one object only as its entries, or between one pair of brackets."""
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


def _described(structure: Structure, obj: object, ladder: dict[str, int]) -> Description:
    text, size, weights = structure.to_text(obj), structure.size(obj), structure.weights(obj)
    return Description(text, size, weights, Ladder(**ladder).first_missing(set(weights)))


@command("list", "set-partitions 4 --mex 3")
def list_objects(
    target: Target,
    n: Size,
    selection: Selection,
    limit: Annotated[str | None, Option(metavar="K", help="Stop after so many.")] = None,
    force: Force = False,
) -> ObjectList:
    """List the objects of size N, one a line: all, or those selected."""
    structure, most = target.structure, parse_optional(limit, "The value of --limit")
    found = structure.objects(size_of(n), **selection.arguments, force=force)
    return ObjectList(structure, islice(found, most if most is None else min(most, sys.maxsize)))


@command("sample", "compositions 300 --mex 24 --seed 1")
def sample(
    target: Target,
    n: Size,
    selection: Selection,
    count: Annotated[str, Option(metavar="K", help="How many to draw.")] = "1",
    seed: Annotated[
        str | None, Option(metavar="S", help="A whole number that makes the draw repeatable.")
    ] = None,
    force: Force = False,
) -> ObjectList:
    """Draw objects of size N exactly uniformly at random: among all, or among those selected."""
    number, start = parse_number(count, "The value of --count"), parse_optional(seed, "The seed")
    drawn = target.structure.sample(
        size_of(n), count=number, seed=start, **selection.arguments, force=force
    )
    return ObjectList(target.structure, drawn)
