"""Motzkin paths, weighted by the heights of their peaks."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from flint import fmpz

from mexstat.constructions.least_sizes import least_size_by_peaks
from mexstat.constructions.levels.flats import MotzkinLevels
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.engine.definition import as_drawn
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief
from mexstat.notation.reading import path_steps
from mexstat.runtime.exact_random import ExactRandom
from mexstat.structures import sketches
from mexstat.structures.family import Family

_RISE = {"U": 1, "F": 0, "D": -1}
_SPELLINGS = {"U": "U 1 +1 (", "F": "F H L 0 .", "D": "D -1 )"}
_STEPS = {spelling: step for step, some in _SPELLINGS.items() for spelling in some.split()}


def motzkin_paths(n: int) -> Iterator[str]:
    """Yield the paths of n steps in lexicographic order, with U before F before D."""
    path, height = "", 0
    while True:
        ups, flat = divmod(n - len(path) - height, 2)
        yield (path := (path + "U" * ups + "F" * flat).ljust(n, "D"))
        height = 0
        for at in reversed(range(n)):
            height -= _RISE[path[at]]
            if path[at] == "U" or (path[at] == "F" and height):
                step = "F" if path[at] == "U" else "D"
                path, height = path[:at] + step, height + _RISE[step]
                break
        else:
            return


def peaks(path: str) -> list[tuple[int, int]]:
    heights = list(accumulate(map(_RISE.__getitem__, path)))
    return [(top.start() + 1, heights[top.start()]) for top in re.finditer("UD", path)]


def peak_heights(path: str) -> list[int]:
    return [height for _, height in peaks(path)]


def read_motzkin_path(value: Any) -> str:
    path, height = [], 0
    for position, given in enumerate(path_steps(value, "a Motzkin path", "UFD"), start=1):
        spelling = given.upper() if isinstance(given, str) else brief(as_integer(given))
        if (step := _STEPS.get(spelling)) is None:
            raise InputError(
                f"Step {position} of the Motzkin path is {brief(given)}; "
                "use U, F and D, or 1, 0 and -1."
            )
        path.append(step)
        if (height := height + _RISE[step]) < 0:
            raise InputError(f"The path must not go below its start, but step {position} does.")
    if height:
        raise InputError(f"The path must end at height 0, not {height}; add the missing steps.")
    return "".join(path)


def _steps(state: tuple[int, bool], room: int) -> Iterator[Step]:
    height, is_rising = state
    yield Step((height + 1, True), label="U")
    yield Step((height, False), label="F")
    if height:
        yield Step((height - 1, False), weights=(height,) if is_rising else (), label="D")


def _by_up_steps(n: int) -> Iterator[tuple[int, fmpz]]:
    """Yield each number of up steps, with the number of paths of length n that have it."""
    paths = fmpz(1)
    for ups in range(n // 2 + 1):
        yield ups, paths
        paths = paths * (n - 2 * ups) * (n - 2 * ups - 1) // ((ups + 1) * (ups + 2))


def motzkin_number(n: int) -> fmpz:
    return sum((paths for _, paths in _by_up_steps(n)), fmpz(0))


def _random_path(n: int, random: ExactRandom) -> tuple[str, list[int]]:
    ups = random.pick(motzkin_number(n), _by_up_steps(n))
    rises = random.cycle_lemma_rotation(
        random.shuffled([1] * ups + [0] * (n - 2 * ups) + [-1] * (ups + 1))
    )
    path = "".join("FUD"[rise] for rise in rises[:-1])
    return path, peak_heights(path)


class MotzkinPaths(Family):
    """Paths of n steps Up, Flat and Down that end on the ground and never go below it.

    A peak is UD, and weighs its height.

    >>> MotzkinPaths().weights("UUDFDUD")
    (2, 1)
    """

    name = "motzkin-paths"
    in_words = "Motzkin paths of length n"
    definitions = {
        "peak-height": dict(
            in_words="the height of a peak UD",
            size_name="steps",
            size=len,
            objects=motzkin_paths,
            pieces=peaks,
            weights=peak_heights,
            read=read_motzkin_path,
            write=lambda path: path or "[]",
            sketch=lambda sketch, path: sketches.path_with_peaks(sketch, path, peaks(path)),
            construction=MotzkinLevels(
                Rules((0, False), _steps, lambda state: not state[0]),
                lambda present: 2 * least_size_by_peaks(present),
                lambda steps, random: "".join(step.label for step in steps),
                shortcut=_random_path,
            ),
            build=as_drawn,
            total=motzkin_number,
        )
    }
