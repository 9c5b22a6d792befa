"""Finding and listing the objects of a structure."""

import math
import re
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import count, islice
from random import Random
from typing import Any

from mexstat.engine.definition import Definition
from mexstat.engine.planning import fits
from mexstat.engine.problem import Problem
from mexstat.model.containers import snapshot
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief
from mexstat.model.names import one_line
from mexstat.runtime import cost, settings
from mexstat.runtime.limits import MAX_SECONDS, Budget, require

_SEARCH_SECONDS = 3.0
_FINDING_SECONDS, _MOST_SEARCHED = 0.5, 200_000
_BRACKETS = str.maketrans("({)}", "[[]]")


def to_text(definition: Definition, obj: Any) -> str:
    """Return an object as one line of text that is never empty."""
    return one_line(str((definition.write or str)(obj))) or '""'


def _canonical_text(text: str) -> str:
    """Return a text without the style of its brackets and separators."""
    text = text.translate(_BRACKETS)
    tight = re.sub(
        r" ?([][]) ?", r"\1", re.sub(r"[\s,]+", " ", text if "[" in text else f"[{text}]")
    )
    return re.sub(r"[\s,+]+", " ", tight)


@lru_cache(maxsize=64)
def _objects_by_text(definition: Definition, size: int) -> dict[str, list[Any]]:
    index: dict[str, list[Any]] = {}
    for obj in islice(definition.objects_of(size), _MOST_SEARCHED):
        index.setdefault(_canonical_text(to_text(definition, obj)), []).append(obj)
    return index


def find_by_text(definition: Definition, text: str) -> tuple[Any, int]:
    """Return the object with this text, and its size, by searching the list of all objects."""
    listing, text = definition.listing, text.strip() or '""'
    if listing is None or not definition.objects:
        raise definition.missing_error("read= and size=", "read an object")
    spelling, spent = _canonical_text(text), 0.0
    for size in count():
        if (spent := spent + listing.size_cost(size).seconds + 1e-3) > _FINDING_SECONDS:
            break
        index = _objects_by_text(definition, size)
        if sum(map(len, index.values())) == _MOST_SEARCHED:  # The estimate was far too low.
            break
        alike = index.get(spelling, [])
        for obj in alike:
            if len(alike) == 1 or to_text(definition, obj) == text:
                return snapshot(obj), size
    raise InputError(
        f"{brief(text)} matches no object of {definition.name} below size {size}; write it as "
        "mexstat prints them or, to read larger ones, add read= and size= to the definition."
    )


def _quick_count(definition: Definition, problem: Problem, size: int) -> int | None:
    """Return the number of selected objects, if that takes no listing and under a second."""
    sizes = range(size, size + 1)
    algorithms = [r for r in problem.algorithms if r is not definition.listing]
    is_quick = fits(problem.request(sizes), algorithms, Budget(1, 1e9))
    return replace(problem, algorithms=algorithms).counts(sizes)[0] if is_quick else None


def list_selected(definition: Definition, problem: Problem, size: int) -> Iterator[Any]:
    """Return an iterator over the selected objects, in the order of listing."""
    require(cost.storage(4 * size, 0), "One object of this size", "ask for a smaller size")
    if definition.without_build is not definition and (build := definition.build):
        return (
            build(obj, Random(0)) for obj in list_selected(definition.without_build, problem, size)
        )
    objects = definition.objects_of(size)
    if not problem.question.is_selection:
        return objects
    assert definition.listing
    estimate = definition.listing.size_cost(size).seconds
    patience = _SEARCH_SECONDS if estimate > MAX_SECONDS else 10 * estimate + _SEARCH_SECONDS
    known = _quick_count(definition, problem, size)
    patience = math.inf if settings.current().force else patience
    return only_selected(definition, objects, problem, known, patience)


def only_selected(
    definition: Definition,
    objects: Iterator[Any],
    problem: Problem,
    known: int | None,
    patience: float = math.inf,
) -> Iterator[Any]:
    """Yield the selected objects, stopping after `known` of them if that is not None.

    Give up after `patience` seconds without finding one.
    """
    found, deadline, selection = 0, 0.0, problem.request(range(1)).selection
    for tried, obj in enumerate(objects if known != 0 else ()):
        if selection.value_of(definition.weights_of(obj), obj) is not None:
            yield obj
            found, deadline = found + 1, 0.0
            if found == known:
                return
        elif not tried % 64:
            deadline = deadline or time.thread_time() + patience
            if time.thread_time() > deadline:
                raise TooLargeError(
                    "The next such object is too far along in the order of listing; "
                    "draw a sample instead, or pass force=True to search on."
                )
