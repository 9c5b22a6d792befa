"""Taking users' Python collections for what they hold."""

import copy
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any


def is_collection(value: object, ordered: bool = False) -> bool:
    """Whether iterating gives all that it holds. That is not so for a mapping with values."""
    if isinstance(value, Mapping):
        return all(item is None for item in value.values())
    excluded = (str, bytes, set, frozenset) if ordered else (str, bytes)
    return isinstance(value, Iterable) and not isinstance(value, excluded)


def snapshot(obj: Any) -> Any:
    """The object as it is now, in case the generator that made it goes on to change it."""
    if isinstance(obj, tuple | str | int | frozenset):
        with suppress(TypeError):
            hash(obj)  # A tuple that holds a list has none.
            return obj
    try:
        return copy.deepcopy(obj)
    except TypeError:  # Such as an iterator, which no generator can reuse.
        return obj
