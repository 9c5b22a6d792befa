"""Fixed polyominoes, weighted by the lengths of their maximal horizontal runs of cells."""

from collections.abc import Iterator
from typing import Any

from mexstat.constructions.least_sizes import least_size_by_sum
from mexstat.model.containers import is_collection
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief
from mexstat.notation.reading import Pairs, items, parse_nested, write_pairs
from mexstat.structures.family import Family

_EXAMPLE = "[(0,0),(1,0),(1,1)]"


def polyominoes(n: int, shard: int = 0, shards: int = 1) -> Iterator[Pairs]:
    """Yield the polyominoes by Redelmeier's method, each grown once from its first cell.

    The work is split by dealing out the shapes of a fixed small size to the shards in turn.
    """
    if not n:
        yield from [()] if shard == 0 else []
        return
    # A cell is the number y * width + x + n; those before the first cell are never used.
    width, fork, turn = 2 * n, min(n, 4 + shards.bit_length() // 2), -1
    cells: list[int] = []
    reached = {n}
    # For each depth: the cells still to try there, and those that its parent made reachable.
    stack: list[tuple[list[int], list[int]]] = [([n], [])]
    while stack:
        untried, opened = stack[-1]
        if not untried:
            reached.difference_update(opened)
            del stack[-1], cells[-1:]
            continue
        cell = untried.pop()
        if len(cells) + 1 == fork and (turn := turn + 1) % shards != shard:
            continue
        if len(cells) + 1 == n:
            found = sorted([*cells, cell])
            left = min([number % width for number in found])
            yield tuple([(number % width - left, number // width) for number in found])
            continue
        neighbours = (cell - width, cell - 1, cell + width, cell + 1)
        opened = [other for other in neighbours if other > n and other not in reached]
        reached.update(opened)
        cells.append(cell)
        stack.append((untried + opened, opened))


def run_lengths(cells: Pairs) -> list[int]:
    """Return the lengths of the runs, row by row from y = 0, and left to right."""
    lengths: list[int] = []
    next_x = row = -1
    for x, y in cells:
        if x == next_x and y == row:
            lengths[-1] += 1
        else:
            lengths.append(1)
        next_x, row = x + 1, y
    return lengths


def runs(cells: Pairs) -> Iterator[Pairs]:
    start = 0
    for length in run_lengths(cells):
        yield cells[start : start + length]
        start += length


def read_polyomino(value: Any) -> Pairs:
    if isinstance(value, str):
        value = parse_nested(value)
        if len(value) == 1 and isinstance(value[0], list) and not any(map(_as_cell, value)):
            value = value[0]
    cells: dict[tuple[int, int], int] = {}
    for position, item in enumerate(items(value, "a polyomino", _EXAMPLE, ordered=False), start=1):
        if (cell := _as_cell(item)) is None:
            raise InputError(f"Cell {position} must be two integers (x,y), not {brief(item)}.")
        if cells.setdefault(cell, position) != position:
            raise InputError(f"Each cell occurs once, but cell {position} repeats {brief(cell)}.")
    joined = list(cells)[:1]
    apart = dict(list(cells.items())[1:])
    for x, y in joined:
        joined += [c for c in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)) if apart.pop(c, 0)]
    if apart:
        raise InputError(
            f"A polyomino's cells are joined edge to edge, but cell {min(apart.values())} "
            "is cut off from the first."
        )
    left, bottom = (min((cell[axis] for cell in cells), default=0) for axis in (0, 1))
    return tuple((x, y) for y, x in sorted((y - bottom, x - left) for x, y in cells))


def _as_cell(item: Any) -> tuple[int, int] | None:
    match [as_integer(part) for part in item] if is_collection(item, ordered=True) else None:
        case [int(x), int(y)]:
            return x, y
    return None


class Polyominoes(Family):
    """Polyominoes of n cells up to translation, as tuples of cells (x, y).

    A maximal run of cells with the same y weighs its length.

    >>> Polyominoes().weights("[(0,0),(1,0),(1,1)]")
    (2, 1)
    """

    name = "polyominoes"
    in_words = "fixed polyominoes with n cells"
    definitions = {
        "row-run": dict(
            in_words="the length of a maximal horizontal run of cells",
            size_name="cells",
            size=len,
            objects=polyominoes,
            shard=polyominoes,
            pieces=runs,
            weights=run_lengths,
            least_size=least_size_by_sum,
            read=read_polyomino,
            write=write_pairs,
        )
    }
