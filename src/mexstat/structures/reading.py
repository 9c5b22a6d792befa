"""Checking the objects that users give us."""

from collections.abc import Iterable
from typing import Any

from mexstat.errors import InputError
from mexstat.integers import brief, whole_number


def items(value: Any, what: str, example: str) -> list[Any]:
    """The items of a list, a tuple or the like."""
    if not isinstance(value, Iterable) or isinstance(value, str | bytes):
        raise InputError(f"{brief(value)} is not {what}; write it like {example}.")
    return list(value)


def numbers(value: Any, what: str, example: str, item: str, least: int) -> tuple[int, ...]:
    """A row of whole numbers, each `least` or more."""
    return tuple(
        whole_number(number, f"The {item} at position {position}", least)
        for position, number in enumerate(items(value, what, example), start=1)
    )
