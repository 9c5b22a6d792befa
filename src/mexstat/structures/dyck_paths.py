"""Dyck paths, weighted by the heights of their peaks or by the lengths of their ascents."""

import re
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from flint import fmpz

from mexstat.constructions.levels import Levels
from mexstat.constructions.piece_draws import Piece
from mexstat.constructions.words import TreeOf
from mexstat.engine.definition import as_drawn
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief
from mexstat.model.sketch import Sketch
from mexstat.notation.reading import path_steps
from mexstat.structures import sketches
from mexstat.structures.family import Family

_STEPS = dict.fromkeys(["U", "u", "N", "n", "(", "1", "+1"], "U") | dict.fromkeys(
    ["D", "d", "E", "e", ")", "0", "-1"], "D"
)
_PAIRS = ({"U", "D"}, {"N", "E"}, {"(", ")"}, {"1", "0"}, {"1", "-1"})


def dyck_paths(n: int) -> Iterator[str]:
    """Yield the paths of semilength n in lexicographic order, with U before D."""
    path = "U" * n + "D" * n
    while True:
        yield path
        turn = path.rfind("UDD")  # The last up step that starts above the ground.
        if turn < 0:
            return
        path = (path[:turn] + "D" + "U" * path.count("U", turn)).ljust(2 * n, "D")


def peaks(path: str) -> Iterator[tuple[int, int]]:
    """Yield the coordinates of each peak."""
    x = y = 0
    for valley in path.split("UD")[:-1]:
        x += len(valley)
        y += 2 * valley.count("U") - len(valley)
        yield x + 1, y + 1
        x += 2


def peak_heights(path: str) -> list[int]:
    return [height for _, height in peaks(path)]


def ascents(path: str) -> list[tuple[int, int]]:
    """Return the length of each maximal run of up steps, and the height at which it starts."""
    found, height = [], 0
    for ups, downs in re.findall("(U+)(D+)", path):
        found.append((len(ups), height))
        height += len(ups) - len(downs)
    return found


def read_dyck_path(value: Any) -> str:
    steps, height, spellings = [], 0, set()
    for position, given in enumerate(path_steps(value, "a Dyck path", "UUDD"), start=1):
        number = as_integer(given)
        spelling = given if isinstance(given, str) else "" if number is None else brief(number)
        step = _STEPS.get(spelling)
        spellings.add(spelling.upper().lstrip("+"))
        if not any(spellings <= pair for pair in _PAIRS):  # 1, 0, -1 are a Motzkin path's steps.
            step = None
        if step is None:
            raise InputError(
                f"Step {position} of the Dyck path is {brief(given)}; "
                "use U and D, N and E, 1 and 0, or ( and ), and only one such pair."
            )
        steps.append(step)
        height += 1 if step == "U" else -1
        if height < 0:
            raise InputError(f"A Dyck path never goes below its start, but step {position} does.")
    if height:
        raise InputError(f"A Dyck path ends at height 0, not {height}; add the missing down steps.")
    return "".join(steps)


def path_of_tree(vertices: Sequence[Piece], random: Random) -> str:
    """Return the path for a tree's vertices in preorder.

    Each vertex but the last gives one up step for each of its children, and then a down step.
    """
    return "".join("U" * vertex.weight + "D" for vertex in vertices[:-1])


def _draw_ascents(sketch: Sketch, path: str) -> None:
    sketches.path(sketch, path)
    for (x, y), (length, foot) in zip(peaks(path), ascents(path), strict=True):
        sketch.line([(x - length, foot), (x, y)], length)


def catalan(n: int) -> fmpz:
    return fmpz.bin_uiui(2 * n, n) // (n + 1)


_PATHS = dict(
    size_name="semilength",
    size=lambda path: len(path) // 2,
    objects=dyck_paths,
    read=read_dyck_path,
    write=lambda path: path or "[]",
    total=catalan,
)


class DyckPaths(Family):
    """Dyck paths of semilength n, as words in U and D.

    A peak (x, y) weighs its height y, or an ascent weighs its length.

    >>> DyckPaths().weights("UUDUDD"), DyckPaths("ascent").weights("UUDUDD")
    ((2, 2), (2, 1))
    """

    name = "dyck-paths"
    in_words = "Dyck paths of semilength n"
    definitions = {
        "peak-height": dict(
            _PATHS,
            in_words="the height of a peak",
            pieces=peaks,
            sketch=lambda sketch, path: sketches.path_with_peaks(sketch, path, peaks(path)),
            weights=peak_heights,
            construction=Levels(),
            build=as_drawn,
        ),
        "ascent": dict(
            _PATHS,
            in_words="the length of a maximal run of up steps",
            pieces=ascents,
            sketch=_draw_ascents,
            weights=lambda path: [len(ups) for ups in path.split("D") if ups],
            construction=TreeOf(size="edges"),
            build=path_of_tree,
        ),
    }
