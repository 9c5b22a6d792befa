"""Taking users' Python collections for what they hold."""

import copy
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any


def is_keyed(value: Any) -> bool:
    """Whether a container is indexed by labels, as a dict, SymPy's Dict or a DataFrame is.

    A pandas Series is not, if its index is just 0, 1, 2, ....
    """
    if not (hasattr(value, "keys") and hasattr(value, "items")):
        return False
    is_row = getattr(value, "ndim", 0) == 1 and not _is_value_counts(value)
    return not (is_row and list(value.keys()) == list(range(len(value))))


def is_mapping(value: Any) -> bool:
    """Whether a container is surely a mapping. A pandas Series may instead be a list."""
    return is_keyed(value) and (not hasattr(value, "ndim") or _is_value_counts(value))


def _is_value_counts(value: Any) -> bool:
    return bool(value.ndim == 1 and getattr(value, "name", None) == "count")


def is_collection(value: object, ordered: bool = False) -> bool:
    """Whether a value is a list, a set or the like, and not a text or a mapping with values."""
    if isinstance(value, Mapping):
        return all(item is None for item in value.values())
    if is_keyed(value):
        return False
    excluded = (str, bytes, set, frozenset) if ordered else (str, bytes)
    return isinstance(value, Iterable) and not isinstance(value, excluded)


def snapshot(obj: Any) -> Any:
    """Return the object as it is now, in case the generator that made it goes on to change it."""
    if isinstance(obj, tuple | str | int | frozenset):
        with suppress(TypeError):
            hash(obj)  # A tuple that holds a list has none.
            return obj
    try:
        return copy.deepcopy(obj)
    except TypeError:  # Such as an iterator, which no generator can reuse.
        return obj
