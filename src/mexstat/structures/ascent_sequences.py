"""Ascent sequences, weighted by their entries."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any

from flint import fmpz, fmpz_poly

from mexstat.constructions.least_sizes import least_size_above_weights
from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.engine.definition import as_drawn
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.notation.reading import read_row, row_reader, write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family
from mexstat.structures.inversion_sequences import bounded_rows


def _max_entries(entries: Any) -> list[int]:
    """Return the largest entry allowed at each position, including the one after the last."""
    return list(accumulate((low < high for low, high in pairwise((-1, *entries))), initial=0))


def ascent_sequences(n: int) -> Iterator[tuple[int, ...]]:
    return bounded_rows(n, _max_entries)


@row_reader
def _read(value: Any) -> tuple[int, ...]:
    entries = read_row(value, "an ascent sequence", "[0, 1, 0, 2]", "entry", least=0)
    for position, (entry, most) in enumerate(zip(entries, _max_entries(entries), strict=False), 1):
        if entry > most:
            raise InputError(
                f"The entry at position {position} of this ascent sequence can be at most {most}, "
                f"not {brief(entry)}."
            )
    return entries


def _steps(state: tuple[int, int], room: int) -> Iterator[Step]:
    last, most = state
    return (Step((entry, most + (entry > last)), 1, (entry,), entry) for entry in range(most + 1))


def fishburn_number(n: int) -> fmpz:
    """Return the Fishburn number, from Zagier's series Sum_k Product_{i<=k} (1 - (1 - x)^i)."""
    total, term, power = fmpz(n == 0), fmpz_poly([1]), fmpz_poly([1])
    for _ in range(n):
        power *= fmpz_poly([1, -1])
        term = term.mul_low(1 - power, n + 1)
        total += term[n]
    return total


class AscentSequences(Family):
    """Ascent sequences: 0 first, then entries up to 1 + the ascents so far. Entries are weights.

    >>> AscentSequences().mex((0, 1, 0, 2, 0, 1, 4))
    3
    """

    name = "ascent-sequences"
    in_words = "ascent sequences of length n"
    definitions = {
        "entry": dict(
            in_words="an entry",
            size_name="length",
            size=len,
            objects=ascent_sequences,
            weights=tuple,
            read=_read,
            write=write_row,
            sketch=sketches.bars,
            construction=KnownWalk(Rules((-1, 0), _steps), least_size_above_weights),
            build=as_drawn,
            total=fishburn_number,
        )
    }
