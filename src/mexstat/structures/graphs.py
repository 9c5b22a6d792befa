"""Labelled simple graphs, weighted by the sizes of their components or by their degrees."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, compress, islice, product
from math import comb
from operator import itemgetter, mul
from random import Random
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from mexstat.constructions.piece_draws import Piece
from mexstat.constructions.pieces import ProvedSeries
from mexstat.constructions.products import LabelledSetOf
from mexstat.constructions.walks.degrees import Degrees, degrees
from mexstat.engine.definition import as_drawn
from mexstat.model.condition import Condition
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.notation.reading import Pairs, read_pairs, write_with_size
from mexstat.protocol.formulas import Formulas
from mexstat.runtime import cost
from mexstat.runtime.limits import require
from mexstat.series.dense import inverse
from mexstat.structures.family import Family

Graph = tuple[Pairs, int]

# A first mark is that of a related format.
_GRAPH6 = re.compile(r"\s*(?:>>\w+6<<)?([:;&]?)([?-~]+)\s*")


def graphs(n: int, shard: int = 0, shards: int = 1) -> Iterator[Graph]:
    """Yield the graphs in the binary order of their edges (0,1), (0,2), and so on."""
    require(cost.storage(n * n, 0), "One graph of this size", "ask for a smaller size")
    return _graphs(n, shard, shards)


def _graphs(n: int, shard: int, shards: int) -> Iterator[Graph]:
    pairs = list(combinations(range(n), 2))
    # The shards take turns at the choices for the first pairs.
    fixed = min(len(pairs), (16 * shards - 16).bit_length())
    rest = pairs[fixed:]
    for head in islice(product((0, 1), repeat=fixed), shard, None, shards):
        first = tuple(compress(pairs, head))
        for chosen in product((0, 1), repeat=len(rest)):
            yield (*first, *compress(rest, chosen)), n


def components(graph: Graph) -> list[tuple[int, ...]]:
    """Return the vertices of each component. The components are ordered by their least vertex."""
    edges, n = graph
    homes = [[vertex] for vertex in range(n)]
    for one, other in edges:
        small, large = sorted((homes[one], homes[other]), key=len)
        if small is not large:
            large += small
            for vertex in small:
                homes[vertex] = large
    return sorted(tuple(sorted(home)) for vertex, home in enumerate(homes) if home[0] == vertex)


def _of_graph6(text: str) -> Graph:
    """Read McKay's format: the size, then a bit for each pair in order of its larger end."""
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in text)
    start, end = (12, 48) if text.startswith("~~") else (6, 24) if text[0] == "~" else (0, 6)
    n = int(bits[start:end] or "0", 2)
    if len(bits) != end + -(-comb(n, 2) // 6) * 6 or "1" in bits[end + comb(n, 2) :]:
        raise InputError(
            f"{brief(text)} is no graph in graph6; copy it whole, or write it like ([(0,1)],2)."
        )
    pairs = ((one, other) for other in range(n) for one in range(other))
    return tuple(sorted(compress(pairs, map(int, bits[end:])))), n


def read_graph(value: Any) -> Graph:
    if isinstance(value, str) and (code := _GRAPH6.fullmatch(value)):
        if code[1]:
            other = "digraph6" if code[1] == "&" else "sparse6"
            raise InputError(f"{brief(value)} is in {other}; give a simple graph in graph6.")
        return _of_graph6(code[2])
    given, n = read_pairs(value, "a graph", "edge", ordered=False)
    edges = set()
    for position, edge in enumerate(given, start=1):
        if (ordered := (min(edge), max(edge))) in edges:
            raise InputError(
                f"A simple graph has no edge twice, but edge {position} repeats {edge}."
            )
        edges.add(ordered)
    return tuple(sorted(edges)), n


def all_graphs(n: int) -> fmpz:
    return fmpz(1) << comb(n, 2)


@lru_cache(maxsize=2)
def _connected_graph_counts(length: int) -> list[fmpz]:
    """Count the connected graphs, from the logarithmic derivative of the series of all graphs."""
    orders = list(accumulate(range(1, length), mul, initial=fmpz(1)))
    every = fmpq_poly([fmpq(all_graphs(n), order) for n, order in enumerate(orders)])
    slope = every.derivative().mul_low(inverse(every, length), length)
    return [fmpz(0), *((slope[n] * order).numerator for n, order in enumerate(orders[:-1]))]


def connected_graphs(n: int) -> fmpz:
    # Lengths grow in steps of an eighth, so that a run of calls shares a few series.
    unit = 1 << max(n.bit_length() - 3, 4)
    return _connected_graph_counts((n // unit + 1) * unit)[n]


def _series(x: Any) -> Any:
    from sympy import Sum, factorial, oo
    from sympy.abc import k

    return Sum(2 ** (k * (k - 1) / 2) * x**k / factorial(k), (k, 0, oo))


def _build(pieces: Sequence[Piece], random: Random) -> Graph:
    n = sum(piece.weight for piece in pieces)
    edges: list[tuple[int, int]] = []
    for piece in pieces:
        pairs = list(combinations(range(piece.weight), 2))
        while True:  # At least half of all graphs are connected.
            chosen = tuple(pair for pair in pairs if random.getrandbits(1))
            if len(components((chosen, piece.weight))) == 1:
                break
        edges += [(piece.labels[one] - 1, piece.labels[other] - 1) for one, other in chosen]
    return tuple(sorted(edges)), n


class _ComponentSets(LabelledSetOf):
    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.products.labelled_formulas import GraphFormulas

        return GraphFormulas(self, condition)


_GRAPHS = dict(
    size_name="vertices",
    size=itemgetter(1),
    objects=graphs,
    shard=graphs,
    read=read_graph,
    write=write_with_size,
    total=all_graphs,
)


class Graphs(Family):
    """Simple graphs on 0..n-1, as (edges, n). A component weighs its size, or a vertex its degree.

    >>> Graphs("degree").weights("([(0,2),(1,2)],4)")
    (1, 1, 2, 0)
    """

    name = "graphs"
    in_words = "simple graphs on n labeled vertices"
    definitions = {
        "component-size": dict(
            _GRAPHS,
            in_words="the size of a connected component",
            pieces=components,
            weights=lambda graph: map(len, components(graph)),
            construction=_ComponentSets(connected_graphs, series=ProvedSeries(_series)),
            build=_build,
        ),
        "degree": dict(
            _GRAPHS,
            in_words="the degree of a vertex",
            pieces=lambda graph: range(graph[1]),
            weights=degrees,
            construction=Degrees(),
            build=as_drawn,
        ),
    }

    def _untypeset(self, text: str) -> str:
        """Remove LaTeX's marks from a text, unless it is graph6, which uses the same characters."""
        is_code = _GRAPH6.fullmatch(text) and not re.match(r"\s*\\(math|text|empty|var|eps)", text)
        return text.strip() if is_code else super()._untypeset(text)
