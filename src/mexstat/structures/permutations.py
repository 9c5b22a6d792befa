"""Permutations, weighted by the lengths of their cycles or of their increasing runs."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from random import Random
from typing import Any

from mexstat.constructions.piece_draws import Piece
from mexstat.constructions.pieces import ProvedSeries
from mexstat.constructions.products import LabelledSetOf
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, factorial
from mexstat.notation import reading
from mexstat.structures import increasing_runs
from mexstat.structures.family import Family

Permutation = tuple[int, ...]

_RUN = re.compile(r"[(\[]\s*([0-9]{2,})\s*[)\]]")


def permutations(n: int) -> Iterator[Permutation]:
    """Yield the permutations of size n in lexicographic order."""
    return itertools.permutations(range(1, n + 1))


def cycles(images: Permutation) -> Iterator[tuple[int, ...]]:
    """Return the cycles, each from its least element."""
    seen = [False] * (len(images) + 1)
    for element in range(1, len(images) + 1):
        cycle = []
        while not seen[element]:
            seen[element] = True
            cycle.append(element)
            element = images[element - 1]
        if cycle:
            yield tuple(cycle)


def _one_line(value: Any) -> Permutation:
    images = reading.read_row(value, "a permutation", "[2, 3, 1] or (1 2 3)", "image", least=1)
    seen = set()
    for position, image in enumerate(images, start=1):
        if image in seen or image > len(images):
            raise InputError(
                f"A permutation holds each of 1 to {len(images)} once, "
                f"so {brief(image)} cannot stand at position {position}."
            )
        seen.add(image)
    return images


def _of_cycles(given: Iterable[Any]) -> Permutation:
    """Return the permutation with these cycles. Fixed points below the largest may be left out."""
    images: dict[int, int] = {}
    for index, item in enumerate(given, start=1):
        cycle = reading.read_row(item, "a cycle", "(1 2 3)", f"element of cycle {index}", least=1)
        for element, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if element in images:
                raise InputError(
                    f"Cycles share no element, but {brief(element)} is repeated in cycle {index}."
                )
            images[element] = image
    size = reading.checked_object_size(max(images, default=0))
    return tuple(images.get(element, element) for element in range(1, size + 1))


def read_permutation(value: Any) -> Permutation:
    if not isinstance(value, str):
        return _one_line(value)
    text = value.strip()
    groups = reading.parse_nested(text)
    if not text.startswith("("):
        groups = reading.unbracketed(groups)
        if not (groups and isinstance(groups[0], list)):
            return reading.row_reader(_one_line)(text)
    readings = _cycle_readings(text, groups)
    if len(groups) == 1 and "," in text and text[0] == "(":  # Sage's cycle, or Python's tuple.
        readings.append(lambda: _one_line(groups[0]))
    return reading.unique_parse(text, readings, reading.write_row)


def _cycle_readings(text: str, groups: list[Any]) -> list[Callable[[], Permutation]]:
    """Return the ways to read cycles: (12) is the fixed point 12 or the cycle (1 2)."""
    runs = _RUN.findall(text)
    as_numbers = partial(_of_cycles, groups)
    if not runs or any("0" in run or len(set(run)) < len(run) for run in runs):
        return [as_numbers]
    spaced = reading.parse_nested(_RUN.sub(lambda run: f"({' '.join(run[1])})", text))
    as_digits = partial(_of_cycles, spaced if text[0] == "(" else reading.unbracketed(spaced))
    is_mixed = any(isinstance(group, list) and len(group) > 1 for group in groups)
    # Fixed points alone are written only in a list of all of them.
    return [as_numbers, as_digits] if is_mixed or len(groups) > 9 else [as_digits]


def _build(pieces: Sequence[Piece], random: Random) -> Permutation:
    return _of_cycles(random.sample(piece.labels, piece.weight) for piece in pieces)


_IMAGES: dict[str, Any] = dict(
    size_name="elements",
    size=len,
    objects=permutations,
    read=read_permutation,
    write=reading.write_row,
    total=factorial,
)


class Permutations(Family):
    """Permutations of 1..n, as tuples of images. A cycle or an increasing run weighs its length.

    >>> Permutations().weights("(1 3)(2)"), Permutations("run-length").weights("2314")
    ((2, 1), (2, 2))
    """

    name = "permutations"
    in_words = "permutations of [n]"
    definitions = {
        "cycle-length": dict(
            _IMAGES,
            in_words="the length of a cycle",
            pieces=cycles,
            weights=lambda images: map(len, cycles(images)),
            construction=LabelledSetOf(
                lambda n: factorial(n - 1),
                series=ProvedSeries(lambda x: 1 / (1 - x), lambda w: 1 / w),
            ),
            build=_build,
        ),
        "run-length": _IMAGES | increasing_runs.BY_RUN_LENGTH,
    }
