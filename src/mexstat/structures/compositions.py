"""Integer compositions, weighted by their parts."""

from collections.abc import Iterator
from typing import Any

from mexstat.constructions.words import SequenceOf
from mexstat.notation.reading import read_row, row_reader, write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family, row_of_weights


def compositions(n: int) -> Iterator[tuple[int, ...]]:
    """Yield the compositions of size n in lexicographic order."""
    parts = [1] * n
    while True:
        yield tuple(parts)
        if len(parts) < 2:
            return
        last = parts.pop()
        parts[-1] += 1
        parts += [1] * (last - 1)


def _read_composition(value: Any) -> tuple[int, ...]:
    return read_row(value, "a composition", "[1, 3, 1]", "part", least=1)


_ROWS: dict[str, Any] = dict(
    size_name="sum",
    size=sum,
    objects=compositions,
    read=row_reader(_read_composition),
    write=write_row,
    total=lambda n: 2 ** max(n - 1, 0),
)


class Compositions(Family):
    """Compositions of n, as tuples of positive parts.

    The weights are the parts, or the multiplicities of the different parts, or the lengths of the
    maximal runs of equal parts.

    >>> Compositions().mex((1, 4, 2))
    3
    """

    name = "compositions"
    in_words = "compositions of n"
    definitions = {
        "part": dict(
            _ROWS,
            in_words="a part",
            weights=tuple,
            sketch=sketches.bars,
            construction=SequenceOf(),
            build=row_of_weights,
        ),
        "multiplicity": _ROWS,
        "run-length": _ROWS,
    }

    def _parts(self, weight: str) -> dict[str, Any]:
        if weight == "part":
            return super()._parts(weight)
        from mexstat.structures import multiplicities  # Only these weights need the walks.

        return super()._parts(weight) | multiplicities.OF_COMPOSITIONS[weight]
