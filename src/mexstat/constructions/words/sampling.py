"""Sampling sequences and trees: choose the weights, then put them in a random order."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from flint import fmpq, fmpz

from mexstat.constructions.piece_draws import Piece, independent_pieces, piece_coefficient
from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.words import blanks
from mexstat.constructions.words.labelled_sequences import LabelledSequences
from mexstat.constructions.words.sequences import Sequences
from mexstat.constructions.words.trees import Trees
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.sampler import EmptyClassError, Sampler, WiderSampler
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom
from mexstat.series.recurrence import power_terms

WeightDraw = Callable[[ExactRandom], list[int]]
Finish = Callable[[list[int], ExactRandom], list[Piece]]


def _exact_draw(
    prepare: Callable[[], WeightDraw], finish: Finish
) -> Callable[[ExactRandom], list[Piece]]:
    weights = prepare()
    return lambda random: finish(weights(random), random)


def _draw_for_rejection(
    prepare: Callable[[], WeightDraw], finish: Finish
) -> Callable[[ExactRandom], tuple[list[Piece], set[int]]]:
    draw = _exact_draw(prepare, finish)
    return lambda random: (pieces := draw(random), {piece.weight for piece in pieces})


def _retracing_sampler(
    words: Callable[[], blanks.BlankWords],
    construction: PieceConstruction,
    size: int,
    condition: Condition,
    finish: Finish,
) -> Sampler[list[Piece]]:
    """Return the exact sampler that retraces the sweep of blank slots."""
    sweep = blanks.blanks_cost(construction, size, condition)
    bits = blanks.entry_bits(construction, size)
    stages = math.log(condition.largest + 2) + 2
    tables = Cost(sweep.seconds * 1.5, sweep.memory * stages)
    tables += cost.storage(size**2 / (len(condition.present) + 1), bits / 2)
    each = cost.multiplications(size**2 / (len(condition.present) + 1) / 4, bits / 2, bits / 2)

    def prepare() -> WeightDraw:
        return _reverse_sweep(words(), construction, condition)

    return Sampler(tables, each + Cost(10e-6 * size + 20e-6), lambda: _exact_draw(prepare, finish))


def _reverse_sweep(
    words: blanks.BlankWords, construction: PieceConstruction, condition: Condition
) -> WeightDraw:
    """Run the sweep of blank slots, and return a function that draws its steps in reverse."""
    stages = [(0, words.snapshot())]
    stages += [(weight, words.snapshot()) for weight in words.sweep(condition)]
    size, last = words.size, stages[-1][1]
    fillings = list(islice(words.fillings(condition.absent), len(last)))
    heavier = [w for w in range(stages[-1][0] + 1, size + 1) if w not in condition.absent]

    def ends() -> Iterator[tuple[tuple[int, int], Integer]]:
        for slots, row in enumerate(last):
            for filled, ways in enumerate(row):
                if ways:
                    yield (slots, filled), ways * fillings[slots][size - filled]

    total = sum(odds for _, odds in ends())
    if not total:
        raise EmptyClassError

    def draw(random: ExactRandom) -> list[int]:
        slots, filled = random.pick(total, ends())
        weights, left = [], size - filled
        for rest in reversed(range(slots)):
            odds = (
                (w, piece_coefficient(construction, w) * fillings[rest][left - w])
                for w in heavier
                if w <= left
            )
            weights.append(random.pick(fillings[rest + 1][left], odds))
            left -= weights[-1]
        for (weight, after), (_, before) in zip(stages[:0:-1], stages[-2::-1], strict=True):
            uses = range(weight in condition.present, filled // weight + 1)
            steps = _filling_counts(
                before, slots, filled, weight, uses, piece_coefficient(construction, weight)
            )
            used = random.pick(after[slots][filled], steps)
            weights += [weight] * used
            slots, filled = slots + used, filled - used * weight
        return weights

    return draw


def _filling_counts(
    before: Sequence[Sequence[Integer]],
    slots: int,
    filled: int,
    weight: int,
    uses: range,
    each: fmpq,
) -> Iterator[tuple[int, fmpq]]:
    """Yield each number of blanks that this weight may have filled, with its count."""
    for used in uses:
        for row in before[slots + used : slots + used + 1]:
            for ways in row[filled - used * weight : filled - used * weight + 1]:
                yield used, fmpz.bin_uiui(slots + used, used) * each**used * ways


def sequence_samplers(
    construction: Sequences | LabelledSequences, size: int, condition: Condition
) -> tuple[Sampler[list[Piece]], WiderSampler]:
    """Return an exact sampler of the selected sequences, and one of a superset for rejection."""

    def finish(weights: list[int], random: ExactRandom) -> list[Piece]:
        return independent_pieces(construction, random.shuffled(weights), random)

    def avoiding() -> WeightDraw:
        """Return a function that draws sequences without the absent weights, part by part."""
        absent = tuple(condition.absent)
        if isinstance(construction, Sequences):
            counts = list(islice(construction.avoiding_series(size, absent).expand(), size + 1))
        else:
            counts = construction.scaled_series(size, absent)
        if not counts[size]:
            raise EmptyClassError

        def draw(random: ExactRandom) -> list[int]:
            weights, left = [], size
            while left:
                allowed = (w for w in range(1, left + 1) if w not in condition.absent)
                odds = ((w, piece_coefficient(construction, w) * counts[left - w]) for w in allowed)
                weights.append(random.pick(counts[left], odds))
                left -= weights[-1]
            return weights

        return draw

    if isinstance(construction, Sequences):
        bits = construction.bits(size)
        terms = construction.piece_term_count(size) + 2 * len(condition.absent)
        tables = cost.additions(size * terms, bits / 2) + cost.storage(size, bits / 2)
    else:
        bits, tables = 2 * construction.scaled_bits(size), construction.series_cost(size)
    each = cost.conversions(4 * size, bits / 2) + Cost(5e-6 * size + 10e-6)
    exact = _retracing_sampler(
        lambda: construction.words(size), construction, size, condition, finish
    )
    return exact, Sampler(tables, each, lambda: _draw_for_rejection(avoiding, finish))


def tree_samplers(
    tree: Trees, size: int, condition: Condition
) -> tuple[Sampler[list[Piece]], WiderSampler]:
    """Return an exact sampler of the selected trees, and one of a superset for rejection.

    A tree is its vertices in preorder; the empty tree has none.
    """
    vertices = size + tree.by_edges
    if vertices and 0 in condition.absent:
        raise EmptyClassError
    inner = Condition(condition.present[0 in condition.present :], condition.absent)

    finish = partial(random_tree, tree, vertices)

    def avoiding() -> WeightDraw:
        return (
            _splitting_draw(tree, vertices, tuple(inner.absent)) if vertices else lambda random: []
        )

    bits, levels = tree.bits(size), math.log2(size + 2)
    terms = tree.piece_term_count(size) + 2 * len(condition.absent)
    tables = cost.additions(size * terms * 16, bits / 4) + cost.storage(4 * size, bits / 2)
    each = cost.multiplications(size, bits / 2, bits / 2) + Cost(
        (10e-6 + levels * 1e-6) * (size + 1)
    )
    exact = _retracing_sampler(lambda: tree.words(vertices), tree, size, inner, finish)
    return exact, Sampler(tables, each, lambda: _draw_for_rejection(avoiding, finish))


def random_tree(tree: Trees, vertices: int, weights: list[int], random: ExactRandom) -> list[Piece]:
    """Return a uniform tree whose inner vertices have these weights."""
    if not vertices:
        return []
    steps = random.shuffled(
        [*(weight - 1 for weight in weights), *[-1] * (vertices - len(weights))]
    )
    preorder = [step + 1 for step in random.cycle_lemma_rotation(steps)]
    return [Piece(w, random.below(tree.pieces(w) if w else tree.leaves)) for w in preorder]


def _splitting_draw(tree: Trees, vertices: int, absent: tuple[int, ...]) -> WeightDraw:
    """Return a function that draws the weights by divide and conquer on the vertices."""
    phi = tree.phi(vertices, absent)
    streams: dict[int, Iterator[fmpz]] = {}
    known: defaultdict[int, list[fmpz]] = defaultdict(list)

    def power(exponent: int, edges: int) -> list[fmpz]:
        terms = known[exponent]
        if len(terms) <= edges:
            if exponent not in streams:
                streams[exponent] = power_terms(phi, exponent)
            terms += islice(streams[exponent], edges + 1 - len(terms))
        return terms

    if not power(vertices, vertices - 1)[vertices - 1]:
        raise EmptyClassError

    def draw(random: ExactRandom) -> list[int]:
        weights, groups = [], [(vertices, vertices - 1)]
        while groups:
            members, edges = groups.pop()
            if edges and members == 1:
                weights.append(edges)
            elif edges:
                half = members // 2
                left, right = power(half, edges), power(members - half, edges)
                odds = ((e, left[e] * right[edges - e]) for e in range(edges + 1))
                part = random.pick(power(members, edges)[edges], odds)
                groups += [(half, part), (members - half, edges - part)]
        return weights

    return draw
