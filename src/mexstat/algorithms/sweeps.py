"""Any statistic on any construction that has a sweep.

State: a state of the request's automaton, and a state of the sweep.
Step: place the pieces of the next weight, along each edge of the `StateGraph`.
Cost: the edges of that graph times the sweep's states, for each prime.
See "Any statistic" in docs/methods/statistics.md.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from mexstat.algorithms.by_primes import by_primes, multimodular_cost
from mexstat.algorithms.state_graph import Edge, StateGraph, power_sum_moment, selection_graph
from mexstat.model.errors import TooLargeError
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Columns, Request, Score
from mexstat.protocol.sampler import EmptyClassError, Sampler
from mexstat.protocol.sweep import Move, State, Sweep, Vector, Ways
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom, integer_odds
from mexstat.runtime.extrapolation import TOO_MUCH_WORK, Extrapolation, OverBudgetError
from mexstat.runtime.limits import available_memory
from mexstat.runtime.progress import tracked

if TYPE_CHECKING:
    from mexstat.series.fields import Field

_EDGE = Cost(4e-6, 200)


class _GraphSize(NamedTuple):
    """How large a state graph is."""

    edges: float
    # The most states in one layer, and the columns at the end.
    states: float
    columns: float
    # How many times its edges cover every number of pieces of every weight.
    passes: float

    @property
    def cost(self) -> Cost:
        return Cost(_EDGE.seconds * self.edges, _EDGE.memory * self.edges)


def _unit_score(value: int) -> int:
    return 1


@lru_cache(maxsize=8)
def _size_estimator(
    sweep_to: Callable[[int], Sweep], selection: Selection, is_table: bool, score: Score | None
) -> Extrapolation:
    """Return a function that estimates, for a size, the work to build the graph and its size."""

    def measure(size: int) -> tuple[float, ...]:
        sweep = sweep_to(size)
        graph = selection_graph(sweep, selection, is_table, score, TOO_MUCH_WORK / 5)
        most = list(map(sweep.most_pieces, range(len(graph.layers))))
        covered = (
            min(edge.pieces.stop, most[weight] + 1) - edge.pieces.start
            for weight, edges in enumerate(graph.layers)
            for edge in edges
        )
        found = _GraphSize(
            edges=sum(map(len, graph.layers)),
            states=max(len({edge.target for edge in edges}) for edges in graph.layers),
            columns=len({key for key, _ in graph.ends.values()}),
            passes=sum(covered) / (sum(most) + len(most)),
        )
        return 5 * found.edges, *found  # An edge is the work of about five steps.

    return Extrapolation(measure)


class SweepAlgorithm(Algorithm):
    """An algorithm that builds the state graph of a request and counts its paths."""

    is_extrapolated = True
    # Whether it needs the graph only until all states have settled.
    _may_stop = False

    def __init__(self, sweep: Callable[[int], Sweep]) -> None:
        self._sweep = sweep

    def takes(self, request: Request) -> bool:
        return not (request.is_condition_or_mex or request.selection.needs_object)

    def _build_state_graph(self, request: Request) -> StateGraph:
        def built(size: int, most_edges: float) -> StateGraph | None:
            try:
                arguments = request.selection, request.is_table, request.score
                return selection_graph(self._sweep(size), *arguments, most_edges, self._may_stop)
            except OverBudgetError:
                return None

        size = request.sizes[-1]
        if graph := built(size, available_memory() / _EDGE.memory / 4):
            graph.prune()
            return graph
        while size and not built(size := size // 2, TOO_MUCH_WORK):
            pass
        raise TooLargeError(
            f"Counting by {request.selection.statistic} needs more memory than is free; "
            f"stay within size {size}."
        )

    def _graph_size(self, request: Request) -> _GraphSize:
        # A user's score is not asked for an estimate, and a high power is not worked out.
        score = request.score
        score = score if power_sum_moment(request.selection, score) else score and _unit_score
        figures = _size_estimator(self._sweep, request.selection, request.is_table, score)
        return _GraphSize(*figures(request.sizes[-1])[1:5])


class SweepModuloPrimes(SweepAlgorithm):
    """Keeps an array of residues for each state of the automaton."""

    name = "sweep modulo primes"
    is_parallel = True

    def counts(self, request: Request) -> Columns:
        sweep, graph = self._sweep(request.sizes[-1]), self._build_state_graph(request)
        if not graph.ends:
            return {}
        moment = power_sum_moment(request.selection, request.score)
        factor = (sweep.size + 2) ** moment if moment else graph.multiplicity_bound()
        if not request.ring.modulus and factor.bit_length() > 64 + sweep.bits * (sweep.top + 1):
            # Such scores would take more primes than a column for each value does.
            table = self.counts(replace(request, is_table=True, score=None))
            return request.to_columns(table.items())
        keys = sorted({key for key, _ in graph.ends.values()})
        work = partial(_sweep_residues, sweep, graph, keys)
        bound, entries = max(sweep.bound(), 1) * factor, math.prod(sweep.shape)
        rows = by_primes(work, sweep.size + 1, {sweep.size + 1: bound}, entries, request.ring)
        return {key: row[request.sizes.start :] for key, row in zip(keys, rows, strict=True)}

    def cost(self, request: Request) -> Cost:
        sweep, graph = self._sweep(request.sizes[-1]), self._graph_size(request)
        (seconds, calls), entries = sweep.move_cost(), math.prod(sweep.shape)
        moves = graph.edges / (sweep.top + 1)
        each = Cost(seconds * (moves + graph.passes) / 2, entries * 8 * (2 * graph.states + 12))
        calls = calls * graph.passes + 6 * graph.edges
        results = graph.columns * sweep.size
        return graph.cost + multimodular_cost(
            sweep.size + 1, sweep.bits, entries, results, each, request.ring, calls=calls
        )


def _sweep_residues(sweep: Sweep, graph: StateGraph, keys: Sequence[int], field: "Field") -> Vector:
    """Return the counts modulo the field's primes, with a row for each key."""

    def scaled(vector: Vector, factor: int) -> Vector:
        if factor == 1:
            return vector
        return field.reduce(field.times(field.factor(field.array([factor])[..., None]), vector))

    unit = field.zeros(*sweep.shape)
    unit[:, 0, :1] = field.array([1])
    vectors = {state: scaled(unit, factor) for state, factor in graph.starts.items()}
    for weight, edges in enumerate(tracked(graph.layers, len(graph.layers))):
        move, arriving = cache(partial(sweep.move, field, weight)), defaultdict(list)
        for edge in edges:
            arriving[edge.target].append(edge)
        vectors = {
            target: _sum_of_moves(
                [(move(e.pieces), scaled(vectors[e.source], e.factor)) for e in group], sweep, field
            )
            for target, group in arriving.items()
        }
    by_key = defaultdict(list)
    for state, (key, factor) in graph.ends.items():
        by_key[key].append((None, scaled(vectors.pop(state), factor)))
    return _counts_by_size([_sum_of_moves(by_key[key], sweep, field) for key in keys], sweep, field)


def _sum_of_moves(
    moves: Sequence[tuple[Move | None, Vector]], sweep: Sweep, field: "Field"
) -> Vector:
    """Apply each `Move` to its vector, and return the reduced sum. No input is changed."""
    if len(moves) == 1 and moves[0][0] is None:
        return moves[0][1]
    total, products = field.zeros(*sweep.shape), 0
    for move, vector in moves:
        more = move.products if move else 1
        if (products := products + more) > sweep.size + 3:
            field.reduce(total)
            products = more
        field.require_exact_sum(products)
        if move:
            move.add(vector, total)
        else:
            total += vector
    return field.reduce(total)


def _counts_by_size(vectors: Sequence[Vector], sweep: Sweep, field: "Field") -> Vector:
    """Return, for each vector of the sweep, how many objects of each size it stands for."""
    states = ((row, column) for row in range(sweep.shape[0]) for column in range(sweep.shape[1]))
    endings = [(*state, *ending) for state in states if (ending := sweep.size_and_ways(state))]
    rows, columns, sizes, ways = map(list, zip(*endings, strict=True))
    factors, counts = field.factor(field.array(ways)), field.zeros(len(vectors), sweep.size + 1)
    for index, vector in enumerate(vectors):
        field.add_at(counts[:, index], sizes, field.times(factors, vector[:, rows, columns]))
    return field.reduce(counts)


# A state of the graph, and one of the sweep.
_JointState = tuple[int, State]


class SweepInIntegers(SweepAlgorithm):
    """The sweep in exact integers, used for sampling and to check the faster sweep by primes."""

    name = "sweep in integers"

    def counts(self, request: Request) -> Columns:
        sweep, graph = self._sweep(request.sizes[-1]), self._build_state_graph(request)
        columns: defaultdict[int, list[fmpq]] = defaultdict(lambda: [fmpq()] * (sweep.size + 1))
        for layer in _count_layers(sweep, graph):  # noqa: B007  # Only the last is needed.
            pass
        for (state, inner), ways in layer.items():
            if ending := sweep.size_and_ways(inner):
                key, factor = graph.ends[state]
                columns[key][ending[0]] += ways * ending[1] * factor
        first = request.sizes.start
        return {key: [count.numerator for count in row[first:]] for key, row in columns.items()}

    def cost(self, request: Request, layers: int = 2) -> Cost:
        sweep, graph = self._sweep(request.sizes[-1]), self._graph_size(request)
        nodes = math.prod(sweep.shape) * graph.states * layers
        steps = Cost(sweep.step_count * graph.passes * (0.8e-6 + sweep.bits * 2e-9))
        return graph.cost + steps + cost.storage(nodes, 2 * sweep.bits + 1000)

    def sampler(self, request: Request) -> Sampler[Any]:
        """Return a sampler of the selected objects of the last size."""
        sweep = self._sweep(request.sizes[-1])
        tables, each = self.cost(request, sweep.top + 2) * 2, Cost(30e-6 * (sweep.size + 1))
        return Sampler(tables, each, lambda: _path_sampler(sweep, self._build_state_graph(request)))


def _step_function(
    sweep: Sweep, edges: Sequence[Edge], weight: int
) -> Callable[[_JointState], Iterator[tuple[int, _JointState, Ways]]]:
    """Return a function that yields a node's transitions: pieces, next node, and ways."""
    leaving = defaultdict(list)
    for edge in edges:
        leaving[edge.source].append(edge)

    def steps(node: _JointState) -> Iterator[tuple[int, _JointState, Ways]]:
        for _, pieces, target, factor in leaving[node[0]]:
            for used, inner, ways in sweep.steps(node[1], weight, pieces):
                yield used, (target, inner), ways if factor == 1 else ways * factor

    return steps


def _count_layers(sweep: Sweep, graph: StateGraph) -> Iterator[dict[_JointState, Any]]:
    """Yield the number of ways to reach each node: at the start, and after each weight."""
    yield (layer := {(state, (0, 0)): factor for state, factor in graph.starts.items()})
    for weight, edges in enumerate(tracked(graph.layers, len(graph.layers))):
        steps, earlier, layer = (
            _step_function(sweep, edges, weight),
            layer,
            defaultdict[_JointState, Any](int),
        )
        for node, count in earlier.items():
            for _, reached, ways in steps(node):
                layer[reached] += count * ways
        yield layer


def _path_sampler(sweep: Sweep, graph: StateGraph) -> Callable[[ExactRandom], Any]:
    """Return a function that draws a uniform object, as a random path through the sweep."""
    layers = list(_count_layers(sweep, graph))
    steps = [_step_function(sweep, edges, weight) for weight, edges in enumerate(graph.layers)]
    for node in layers[-1]:
        size, ways = sweep.size_and_ways(node[1]) or (None, 0)
        layers[-1][node] = ways if size == sweep.size else 0

    def options(node: _JointState, weight: int) -> list[tuple[tuple[int, _JointState], Ways]]:
        later = layers[weight + 1]
        return [
            ((used, to), ways * later[to]) for used, to, ways in steps[weight](node) if later[to]
        ]

    for weight in reversed(range(sweep.top + 1)):
        layers[weight] = {n: sum(ways for _, ways in options(n, weight)) for n in layers[weight]}
    if not any(layers[0].values()):
        raise EmptyClassError
    odds = lru_cache(maxsize=4096)(lambda node, weight: integer_odds(options(node, weight)))

    def draw(random: ExactRandom) -> Any:
        node, path = random.choose(layers[0].items()), []
        for weight in range(sweep.top + 1):
            used, node = random.pick(*odds(node, weight))
            path.append((used, node[1]))
        return sweep.draw_object(path, random)

    return draw
