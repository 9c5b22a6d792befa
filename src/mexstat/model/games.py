"""The classical mex: Sprague-Grundy values of impartial games."""

from collections.abc import Callable, Hashable, Iterable, Iterator, MutableMapping
from typing import TypeVar

from mexstat.model.containers import is_collection
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.ladder import Ladder

Position = TypeVar("Position", bound=Hashable)


def grundy(
    position: Position,
    moves: Callable[[Position], Iterable[Position]],
    known: MutableMapping[Position, int] | None = None,
) -> int:
    """Return the least value from 0 up that no position one move away has.

    Args:
        position: A hashable position of an impartial game.
        moves: moves(position) gives the positions one move away. Play must end.
        known: A dictionary that keeps the values from one call to the next.

    >>> grundy(10, lambda heap: range(max(heap - 3, 0), heap))
    2
    """
    values = {} if known is None else known
    # The line of play so far: each position, with its moves yet to try and the values seen.
    line: dict[Position, tuple[Iterator[Position], set[int]]] = {}
    stack: list[Position] = []

    def enter(reached: Position) -> None:
        if reached in line:
            raise InputError(
                f"Play can return to {brief(reached)}, so it has no Grundy value; "
                "give moves that always come to an end."
            )
        options = moves(reached)
        if not is_collection(options):
            raise InputError(
                f"The moves from {brief(reached)} are {brief(options)}; "
                "make the function yield positions or return a list of them."
            )
        line[reached] = iter(options), set()
        stack.append(reached)

    if _require_hashable(position) not in values:
        enter(position)
    while stack:
        options, seen = line[stack[-1]]
        for option in options:
            if _require_hashable(option) not in values:
                enter(option)
                break
            seen.add(values[option])
        else:
            done = stack.pop()
            del line[done]
            values[done] = Ladder(start=0).first_missing(seen)
            if stack:
                line[stack[-1]][1].add(values[done])
    return values[position]


def _require_hashable(position: Position) -> Position:
    try:
        hash(position)
    except TypeError:
        raise InputError(
            f"The position {brief(position)} is not hashable; use tuples and frozensets in place "
            "of lists and sets."
        ) from None
    return position
