"""Integer compositions, weighted by their parts."""

from collections.abc import Iterator
from typing import Any

from mexstat.constructions.words import SequenceOf
from mexstat.structures import sketches
from mexstat.structures.family import Family, row_of_weights
from mexstat.structures.reading import numbers, row_reader, write_row


def compositions(n: int) -> Iterator[tuple[int, ...]]:
    """In lexicographic order."""
    parts = [1] * n
    while True:
        yield tuple(parts)
        if len(parts) < 2:
            return
        last = parts.pop()
        parts[-1] += 1
        parts += [1] * (last - 1)


def _composition(value: Any) -> tuple[int, ...]:
    return numbers(value, "a composition", "[1, 3, 1]", "part", least=1)


class Compositions(Family):
    """Compositions of n, as tuples of positive parts. A part weighs its value.

    >>> Compositions().mex((1, 4, 2))
    3
    """

    name = "compositions"
    in_words = "compositions of n"
    aliases = ("IC",)
    definitions = {
        "part": dict(
            in_words="a part",
            size_name="sum",
            objects=compositions,
            weights=tuple,
            read=row_reader(_composition),
            write=write_row,
            build=row_of_weights,
            size=sum,
            sketch=sketches.bars,
            construction=SequenceOf(),
            total=lambda n: 2 ** max(n - 1, 0),
        )
    }
