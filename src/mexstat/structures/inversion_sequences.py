"""Inversion sequences, weighted by their entries."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from mexstat.constructions.inversions import Inversions
from mexstat.engine.definition import as_drawn
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, factorial
from mexstat.model.sketch import FAINT, Sketch
from mexstat.notation.reading import read_row, row_reader, write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family


def bounded_rows(
    n: int, ceilings: Callable[[list[int]], Sequence[int]]
) -> Iterator[tuple[int, ...]]:
    """Yield rows of length n in lexicographic order, with entries up to `ceilings(row)`.

    `itertools.product` would first store n^2/2 numbers.
    """
    entries = [0] * n
    while True:
        yield tuple(entries)
        largest, index = ceilings(entries), n - 1
        while index > 0 and entries[index] == largest[index]:
            entries[index] = 0
            index -= 1
        if index <= 0:
            return
        entries[index] += 1


def inversion_sequences(n: int) -> Iterator[tuple[int, ...]]:
    places = range(n)
    return bounded_rows(n, lambda entries: places)


@row_reader
def read_inversion_sequence(value: Any) -> tuple[int, ...]:
    entries = read_row(value, "an inversion sequence", "[0, 1, 0, 2]", "entry", least=0)
    for position, entry in enumerate(entries, start=1):
        if entry >= position:
            raise InputError(
                f"The entry at position {position} of an inversion sequence must be below "
                f"{position}, not {brief(entry)}."
            )
    return entries


def _bars_under_stairs(sketch: Sketch, entries: tuple[int, ...]) -> None:
    """Draw bars under a staircase that shows the largest entry which each place allows."""
    if entries:
        sketch.line(((at + side, at) for at in range(len(entries)) for side in (0, 1)), FAINT)
    sketches.bars(sketch, entries)


class InversionSequences(Family):
    """Tuples of length n whose i-th entry is one of 0..i-1. An entry weighs its value.

    >>> InversionSequences().mex((0, 1, 0, 3))
    2
    """

    name = "inversion-sequences"
    in_words = "inversion sequences of length n"
    definitions = {
        "entry": dict(
            in_words="an entry",
            size_name="length",
            objects=inversion_sequences,
            weights=tuple,
            read=read_inversion_sequence,
            write=write_row,
            build=as_drawn,
            size=len,
            sketch=_bars_under_stairs,
            construction=Inversions(),
            total=factorial,
        )
    }
