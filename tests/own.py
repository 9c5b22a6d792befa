"""Structures as a user would define them, with unusual numbers of pieces.

An object is a tuple of pieces (weight, kind) or (labels, kind), listed by plain recursion.
"""

from functools import cache
from itertools import combinations, product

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
