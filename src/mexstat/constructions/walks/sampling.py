"""Sampling walks: keep every layer of the pass, and step forward by its counts."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from mexstat.constructions.walks.counting import TrackedWeights, Walks
from mexstat.constructions.walks.steps import Step, misused_room_error
from mexstat.constructions.walks.weight_codes import CountsByCode
from mexstat.model.selection import Selection
from mexstat.protocol.sampler import EmptyClassError, Sampler
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom

Assemble = Callable[[list[Step], ExactRandom], Any]


def sampler(walks: Walks, size: int, selection: Selection, assemble: Assemble) -> Sampler[Any]:
    """Return the sampler of the selected walks of one size."""
    remembered = TrackedWeights(walks, size, selection)

    def is_wanted(weights: list[int]) -> bool:
        return selection.value_of(weights) is not None

    def prepare() -> Callable[[ExactRandom], Any]:
        graph, weight_codes = remembered.graph_and_codes()
        layers, rules = list(weight_codes.layers(graph)), graph.rules
        complete = layers[size].get(graph.start, CountsByCode())
        codes = [
            (code, count)
            for code, count in complete.items()
            if is_wanted(weight_codes.weights(code))
        ]
        if not (total := sum(count for _, count in codes)):
            raise EmptyClassError

        def count(state: Any, rest: int, code: int) -> int:
            return layers[rest].get(graph.numbers.get(state, -1), CountsByCode()).get(code, 0)

        @lru_cache(maxsize=4096)
        def options(state: Any, rest: int, code: int) -> tuple[int, list[tuple[Any, int]]]:
            found: list[tuple[Any, int]] = [
                ((step, later), step.ways * count(step.state, rest - step.size, later))
                for step in rules.outgoing_steps(state, rest)
                for later in weight_codes.predecessor_codes(code, step.weights)
            ]
            found.append((None, not rest and not code and rules.may_end(state)))
            if (odds := count(state, rest, code)) != sum(one for _, one in found):
                raise misused_room_error(state)
            return odds, found

        def draw(random: ExactRandom) -> Any:
            steps: list[Step] = []
            state, rest, code = rules.start, size, random.pick(total, codes)
            while True:
                if (chosen := random.pick(*options(state, rest, code))) is None:
                    return assemble(steps, random)
                step, code = chosen
                steps.append(step)
                state, rest = step.state, rest - step.size

        return draw

    pass_size = walks.pass_size(size, selection.condition.largest)
    each = Cost((size + 1) * (10e-6 + 4e-6 * pass_size.edges / pass_size.states))
    return Sampler(remembered.cost(is_kept=True), each, prepare)
