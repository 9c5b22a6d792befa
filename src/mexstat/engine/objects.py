"""Finding, listing and sampling the objects of a structure."""

import re
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import count
from random import Random
from typing import Any

from mexstat.engine.definition import Definition
from mexstat.engine.problem import Problem
from mexstat.engine.sampling import draws
from mexstat.model.condition import Condition
from mexstat.model.containers import snapshot
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief
from mexstat.model.names import one_line
from mexstat.protocol.dice import Dice
from mexstat.protocol.plans import EmptyClassError
from mexstat.runtime import cost, settings
from mexstat.runtime.limits import MAX_SECONDS, require

_SEARCH_SECONDS = 3.0
_FINDING_SECONDS = 0.5
_BRACKETS = str.maketrans("({)}", "[[]]")


def to_text(definition: Definition, obj: Any) -> str:
    return one_line(str((definition.write or str)(obj))) or '""'


def _spelling(text: str) -> str:
    """What is left of a text when the style of its brackets and separators does not matter."""
    text = text.translate(_BRACKETS)
    tight = re.sub(r"[\s,]*([][])[\s,]*", r"\1", text if "[" in text else f"[{text}]")
    return re.sub(r"[\s,+]+", " ", tight)


@lru_cache(maxsize=64)
def _by_spelling(definition: Definition, size: int) -> dict[str, list[Any]]:
    index: dict[str, list[Any]] = {}
    for obj in definition.objects_of(size):
        index.setdefault(_spelling(to_text(definition, obj)), []).append(obj)
    return index


def find(definition: Definition, text: str) -> tuple[Any, int]:
    """The listed object that is written so, and its size: for structures with no reader."""
    listing, text = definition.listing, text.strip() or '""'
    if listing is None:
        raise definition.needs("read= and size=", "read an object")
    spelling, spent = _spelling(text), 0.0
    for size in count():
        if (spent := spent + listing.size_cost(size).seconds + 1e-3) > _FINDING_SECONDS:
            break
        alike = _by_spelling(definition, size).get(spelling, [])
        for obj in alike:
            if len(alike) == 1 or to_text(definition, obj) == text:
                return snapshot(obj), size
    raise InputError(
        f"{brief(text)} is not an object of {definition.name} below size {size}; write it as the "
        "list of objects does, or add read= and size= to the definition for larger ones."
    )


def _quick_count(definition: Definition, problem: Problem, size: int) -> int | None:
    fast = replace(problem, routes=[r for r in problem.routes if r is not definition.listing])
    sizes = range(size, size + 1)
    return fast.counts(sizes)[0] if fast.routes and fast.can_count(sizes, 1) else None


def matching(definition: Definition, problem: Problem, size: int) -> Iterator[Any]:
    """The objects that meet a condition, in the order of listing."""
    require(cost.storage(4 * size, 0), "One object of this size", "ask for a smaller size")
    objects = definition.objects_of(size)
    if not (condition := problem.condition).weight_count:
        return objects
    known = _quick_count(definition, problem, size)
    assert definition.listing
    is_endless = (
        not settings.current().force and definition.listing.size_cost(size).seconds > MAX_SECONDS
    )
    return _filtered(definition, objects, condition, known, is_endless)


def _filtered(
    definition: Definition,
    objects: Iterator[Any],
    condition: Condition,
    known: int | None,
    is_endless: bool,
) -> Iterator[Any]:
    found, deadline = 0, time.monotonic() + _SEARCH_SECONDS
    for obj in objects if known != 0 else ():
        if condition.holds(set(definition.weights_of(obj))):
            yield obj
            found, deadline = found + 1, time.monotonic() + _SEARCH_SECONDS
            if found == known:
                return
        elif is_endless and time.monotonic() > deadline:
            raise TooLargeError(
                "The next such object is too far along in the order of listing; "
                "draw a sample instead, or pass force=True to search on."
            )


def sample(
    definition: Definition, problem: Problem, size: int, number: int, random: Random
) -> list[Any]:
    try:
        return _sample(definition, problem, size, number, random)
    except EmptyClassError:
        raise InputError(
            f"There are no {problem.question} of size {size}; the distribution shows what occurs."
        ) from None


def _sample(
    definition: Definition, problem: Problem, size: int, number: int, random: Random
) -> list[Any]:
    sizes, condition = problem.column(range(size, size + 1)).reduced
    if not sizes:
        raise EmptyClassError
    held = cost.storage(min(number, 1e18) * (size + 1), 0)
    require(held, "So many samples", "ask for fewer or smaller ones")
    if definition.build and (plans := definition.shape.samplers(size, condition)):
        drawn = draws(plans, condition, number, Dice(random))
        return [definition.build(pieces, random) for pieces in drawn]
    if definition.listing is None:
        raise definition.needs("objects=, or a construction with build=,", "be sampled")
    require(definition.listing.size_cost(size) * 3, "Sampling by listing", "ask for a smaller size")
    if not (total := definition.listing.count(size, condition)):
        raise EmptyClassError
    ranks = [random.randrange(total) for _ in range(number)]
    wanted = set(ranks)
    found = _filtered(definition, definition.objects_of(size), condition, total, is_endless=False)
    listed = zip(range(max(ranks) + 1), found, strict=False)
    by_rank = {rank: obj for rank, obj in listed if rank in wanted}
    return [by_rank[rank] for rank in ranks]
