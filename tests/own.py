"""Structures as a user would define them, with unusual numbers of pieces.

An object is a tuple of pieces (weight, kind) or (labels, kind), listed by plain recursion.
"""

from functools import cache
from itertools import combinations, product
from math import comb

from mexstat import (
    LabelledSequenceOf,
    LabelledSetOf,
    MultisetOf,
    SequenceOf,
    SetOf,
    Step,
    Structure,
    TreeOf,
    WalkOf,
)


def uneven(weight):
    """Not rational, and with gaps."""
    return [1, 2, 0, 1, 3][weight] if weight < 5 else weight.bit_count() % 2


@cache
def words(pieces, n, allowed=lambda piece, rest: True):
    if not n:
        return [()]
    return [
        ((weight, kind), *rest)
        for weight in range(1, n + 1)
        if pieces(weight)
        for rest in words(pieces, n - weight, allowed)
        for kind in range(pieces(weight))
        if not rest or allowed((weight, kind), rest[0])
    ]


def blocks(pieces, labels, ordered):
    if not labels:
        return [()]
    return [
        ((block, kind), *rest)
        for size in range(1, len(labels) + 1)
        for block in combinations(labels, size)
        if ordered or block[0] == labels[0]
        for rest in blocks(pieces, [label for label in labels if label not in block], ordered)
        for kind in range(pieces(size))
    ]


@cache
def forests(pieces, trees, vertices):
    """As their vertices in preorder."""
    if not trees or not vertices:
        return [()] * (trees == vertices)
    return [
        ((children, kind), *rest)
        for children in range(vertices - trees + 1)
        for rest, kind in product(
            forests(pieces, trees - 1 + children, vertices - 1) if pieces(children) else [],
            range(pieces(children)),
        )
    ]


def unlabelled(name, construction, objects, order=tuple):
    return Structure(
        name,
        construction=construction,
        objects=objects,
        weights=lambda obj: [weight for weight, _ in obj],
        build=lambda pieces, _: tuple(order([(p.weight, p.kind) for p in pieces])),
    )


def labelled(name, construction, ordered):
    return Structure(
        name,
        construction=construction,
        objects=lambda n: blocks(construction.pieces, list(range(1, n + 1)), ordered),
        weights=lambda obj: [len(block) for block, _ in obj],
        build=lambda pieces, _: tuple(
            (tuple if ordered else sorted)([(p.labels, p.kind) for p in pieces])
        ),
    )


def two(weight):
    return 2


def odd(weight):
    return weight % 2


def two_leaves(weight):
    return 2 if weight == 0 else weight != 1


def strides(state, room):
    """With a step of size 0, several ways, several weights and weight 0."""
    if state == "rest":
        yield Step("go", 0, label="up")
    else:
        yield Step("rest", 1, [0], "sit")
        yield Step("rest", 2, (1,), "nod")
        yield Step("go", 2, (2, 1, 2), "hop", ways=2)
        yield from (Step("rest", size, (size,), size) for size in range(3, room + 1))


CONSTRUCTED = [
    Structure("strides", construction=WalkOf("rest", strides, lambda state: state == "rest")),
    unlabelled("multisets", MultisetOf(uneven), lambda n: words(uneven, n, tuple.__le__), sorted),
    unlabelled("sets", SetOf(2), lambda n: words(two, n, tuple.__lt__), sorted),
    unlabelled("odd-words", SequenceOf(odd), lambda n: words(odd, n)),
    unlabelled("words", SequenceOf(uneven), lambda n: words(uneven, n)),
    unlabelled("trees", TreeOf(uneven), lambda n: forests(uneven, min(n, 1), n)),
    unlabelled("bushes", TreeOf(two_leaves), lambda n: forests(two_leaves, min(n, 1), n)),
    labelled("labelled-sets", LabelledSetOf(uneven), ordered=False),
    labelled("labelled-words", LabelledSequenceOf(uneven), ordered=True),
]


def unordered_totals(pieces, last, with_repeats):
    totals = [1] + [0] * last
    for weight in range(1, last + 1):
        sizes = range(weight, last + 1)
        for _ in range(pieces(weight)):
            for size in sizes if with_repeats else reversed(sizes):
                totals[size] += totals[size - weight]
    return totals


def totals_by_first_piece(ways, last):
    """`ways(n, w)` counts the first pieces of weight w in an object of size n."""
    totals = [1]
    for n in range(1, last + 1):
        totals.append(sum(ways(n, weight) * totals[n - weight] for weight in range(1, n + 1)))
    return totals


def tree_totals(pieces, last):
    @cache
    def count(trees, vertices):
        if not trees or not vertices:
            return int(trees == vertices)
        roots = range(vertices - trees + 1)
        return sum(pieces(w) * count(trees - 1 + w, vertices - 1) for w in roots)

    return [count(min(n, 1), n) for n in range(last + 1)]


def stride_totals(last):
    """Between two rests come any number of hops, and then one step that sits down."""

    def ways(n, size):
        return sum(2**hops for hops in range((size + 1) // 2))

    return totals_by_first_piece(ways, last)


# For each structure above, the numbers of its objects up to a size.
TOTALS = {
    "strides": stride_totals,
    "multisets": lambda last: unordered_totals(uneven, last, with_repeats=True),
    "sets": lambda last: unordered_totals(two, last, with_repeats=False),
    "odd-words": lambda last: totals_by_first_piece(lambda n, w: odd(w), last),
    "words": lambda last: totals_by_first_piece(lambda n, w: uneven(w), last),
    "trees": lambda last: tree_totals(uneven, last),
    "bushes": lambda last: tree_totals(two_leaves, last),
    "labelled-sets": lambda last: totals_by_first_piece(
        lambda n, w: comb(n - 1, w - 1) * uneven(w), last
    ),
    "labelled-words": lambda last: totals_by_first_piece(lambda n, w: comb(n, w) * uneven(w), last),
}
