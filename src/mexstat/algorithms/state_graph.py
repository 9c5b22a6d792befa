"""All the runs of a request's automaton over the weights, as a graph with a layer for each weight.

The graph holds only the states that fit the size, and from which a selected object can be reached.
It is built once, and then counted through by any arithmetic.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mexstat.algorithms.readers import PowerSums, ProductAutomaton, Reader, ValueAutomaton, Weighted
from mexstat.model.condition import Condition
from mexstat.model.number_sets import BEYOND_REACH
from mexstat.model.selection import Selection
from mexstat.protocol.request import Power, Score
from mexstat.protocol.sweep import Sweep
from mexstat.runtime import progress
from mexstat.runtime.extrapolation import OverBudgetError

# Each higher power mixes with all the lower ones, so beyond this a state for each value wins.
_HIGHEST_POWER_SUM = 6


class Edge(NamedTuple):
    """A transition between two layers, taken if the number of pieces is in its range."""

    source: int
    pieces: range
    target: int
    factor: int


@dataclass
class StateGraph:
    """The runs of a reader, as a graph with a layer of numbered states for each weight."""

    # The factor of each first state.
    starts: dict[int, int]
    # The edges for the weights 0, 1, 2, ...
    layers: list[list[Edge]]
    # For each last state that counts: the key of its column, and a factor.
    ends: dict[int, tuple[int, int]]
    # The reader's states by their numbers, after each weight.
    states: list[list[Hashable]]

    def prune(self) -> None:
        """Remove the states and edges from which no final state can be reached."""
        alive = set(self.ends)
        for edges in reversed(self.layers):
            edges[:] = [edge for edge in edges if edge.target in alive]
            alive = {edge.source for edge in edges}
        self.starts = {state: factor for state, factor in self.starts.items() if state in alive}

    def live_states(self) -> list[set[Hashable]]:
        """Return the reader's states, after each weight, from which an end can be reached."""
        self.prune()
        layers = zip(self.layers, self.states, strict=True)
        return [{states[edge.target] for edge in edges} for edges, states in layers]

    def multiplicity_bound(self) -> int:
        """Return an upper bound on the factor by which any one object is counted."""
        bounds = {state: abs(factor) for state, factor in self.starts.items()}
        for edges in self.layers:
            reached: dict[int, int] = {}
            for source, _, target, factor in edges:
                reached[target] = max(reached.get(target, 0), bounds[source] * abs(factor))
            bounds = reached
        ends = self.ends.items()
        return max([1, *(bounds[state] * abs(factor) for state, (_, factor) in ends)])


def state_graph(
    sweep: Sweep, condition: Condition, reader: Reader, most_edges: float, may_stop: bool
) -> StateGraph:
    """Build the graph of the reader's runs. Raise OverBudgetError beyond `most_edges`.

    With `may_stop`, stop once no later weight is required or can change a state.
    """
    starts = reader.starts()
    graph = StateGraph(dict(enumerate(factor for _, factor in starts)), [], {}, [])
    # For each state of the current layer: its number, and the least size that reaches it.
    states = {state: [number, 0] for number, (state, _) in enumerate(starts)}
    for weight in progress.tracked(range(sweep.top + 1), sweep.top + 1):
        allowed = _allowed_pieces(sweep, condition, weight)
        per_piece, threshold = sweep.least_size_per_piece(weight), reader.threshold(weight)
        earlier, states, edges = states, {}, []
        for state, (source, used) in earlier.items():
            fitting = (
                allowed[: (sweep.size - used) // per_piece + 1 - allowed.start]
                if per_piece
                else allowed
            )
            alike_from = 0 if reader.is_settled(state) else threshold
            for pieces, reached in _piece_ranges(
                reader, state, weight, fitting, alike_from, condition
            ):
                least = used + per_piece * pieces.start
                for target, factor in reached:
                    known = states.setdefault(target, [len(states), least])
                    known[1] = min(known[1], least)
                    edges.append(Edge(source, pieces, known[0], factor))
            if len(edges) > most_edges:
                raise OverBudgetError
            if not source % 1024:
                progress.report_size_reached(None)
        graph.layers.append(edges)
        graph.states.append(list(states))
        most_edges -= len(edges)
        is_past = not condition.present or weight >= condition.present[-1]
        if may_stop and is_past and all(map(reader.is_settled, states)):
            break
    if not condition.present or condition.present[-1] <= sweep.top:
        endings = ((number, reader.finish(state)) for state, (number, _) in states.items())
        graph.ends = {number: ending for number, ending in endings if ending and ending[1]}
    return graph


def selection_graph(
    sweep: Sweep,
    selection: Selection,
    is_table: bool,
    score: Score | None,
    most_edges: float,
    may_stop: bool = False,
) -> StateGraph:
    """Return the graph for a table or a sum over the selected objects, not yet pruned."""
    moment = power_sum_moment(selection, score)
    reader = PowerSums(selection, moment) if moment else ValueAutomaton(selection, is_table, score)
    if not selection.where:
        return state_graph(sweep, selection.condition, reader, most_edges, may_stop)
    filters = [ValueAutomaton(alone, False, None) for alone in selection.filter_selections]
    graphs = (state_graph(sweep, selection.condition, one, most_edges, may_stop) for one in filters)
    joint = ProductAutomaton([reader, *filters], [graph.live_states() for graph in graphs])
    return state_graph(sweep, selection.condition, joint, most_edges, may_stop)


def power_sum_moment(selection: Selection, score: Score | None) -> int:
    """Return k if the sum is a k-th moment that power sums give with fewer states, else 0."""
    is_whole = selection.statistic.is_counter and selection.values is None
    moment = score.exponent if is_whole and isinstance(score, Power) else 0
    return moment if moment <= _HIGHEST_POWER_SUM else 0


def _allowed_pieces(sweep: Sweep, condition: Condition, weight: int) -> range:
    most = 0 if weight in condition.absent else sweep.most_pieces(weight)
    return range(int(weight in condition.present), most + 1)


def _piece_ranges(
    reader: Reader,
    state: Hashable,
    weight: int,
    fitting: range,
    threshold: int,
    condition: Condition,
) -> Iterator[tuple[range, list[Weighted]]]:
    """Yield (range of numbers of pieces, next states), joining numbers with equal transitions."""
    if not fitting:
        return
    first, reached = fitting.start, reader.read(state, weight, fitting.start)
    for pieces in range(first + 1, min(fitting.stop, threshold + 1)):
        if (following := reader.read(state, weight, pieces)) != reached:
            yield range(first, pieces), reached
            first, reached = pieces, following
    # Numbers that do not fit change no count, and open ranges are the same for many states.
    is_open = weight not in condition.absent and (first >= threshold or first + 1 < fitting.stop)
    yield range(first, BEYOND_REACH if is_open else fitting.stop), reached
