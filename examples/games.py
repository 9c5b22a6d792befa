"""Three impartial games, and a game as a weighted structure whose pieces are its moves."""

from mexstat import Partitions, Structure, grundy


def kayles_moves(rows):
    """Knock down one pin or two neighbours. A position is the sorted lengths of its rows."""
    for index, row in enumerate(rows):
        for knocked in (1, 2):
            for left in range((row - knocked) // 2 + 1):
                split = (*rows[:index], left, row - knocked - left, *rows[index + 1 :])
                yield tuple(sorted(filter(None, split)))


def wythoff_moves(heaps):
    """Take from one heap, or equally many from both."""
    a, b = heaps
    yield from ((rest, b) for rest in range(a))
    yield from ((a, rest) for rest in range(b))
    yield from ((a - taken, b - taken) for taken in range(1, min(a, b) + 1))


def chomp_moves(partition):
    """Eat a cell of the diagram with all below and to the right of it, but never the corner."""
    for row, length in enumerate(partition):
        for kept in range(row == 0, length):
            rest = (min(part, kept) for part in partition[row:])
            yield (*partition[:row], *filter(None, rest))


_CHOMP_VALUES = {}


def values_of_moves(partition):
    return [grundy(move, chomp_moves, _CHOMP_VALUES) for move in chomp_moves(partition)]


# A move weighs the Grundy value that it leads to, so the mex from 0 is the position's own value.
chomp = Structure(
    "chomp",
    objects=Partitions().objects,
    read=Partitions().parse,
    size=sum,
    pieces=chomp_moves,
    weights=values_of_moves,
)

if __name__ == "__main__":
    print("Kayles:", [grundy((pins,), kayles_moves) for pins in range(12)])
    print(
        "Wythoff:",
        [(a, b) for b in range(14) for a in range(b) if not grundy((a, b), wythoff_moves)],
    )
    print("Chomp on [4,2,1]:", chomp.mex([4, 2, 1], start=0))
    print("Chomp with 10 cells, by value:", dict(chomp.distribution(10, start=0)))
