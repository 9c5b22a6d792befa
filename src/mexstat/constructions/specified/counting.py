"""Counting the objects of any specification: inclusion-exclusion on its systems of equations.

State: the signed sum of the solutions so far, modulo some primes.
Step: solve the systems of further sets T side by side.
Cost: 2^k systems for k required weights, each N^2 for every product and prime.
See docs/methods/specifications.md.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

from mexstat.algorithms.by_primes import by_primes, limb_count, multimodular_cost
from mexstat.algorithms.given_counts import GivenSeries
from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.constructions.specified.algebra import Node, System
from mexstat.constructions.specified.circuits import PRODUCT, Circuit, Gate
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.model.statistics import NO_STATISTIC
from mexstat.protocol.request import Column, Columns, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import OverBudgetError
from mexstat.runtime.progress import tracked
from mexstat.series.ring import INTEGERS, Ring

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# The counts are accepted only if they leave so many bits of the primes' product unused.
_SPARE_BITS = 64
# So many lanes hide Python's overhead, and all gates together may hold so many entries.
_LANES, _MOST_ENTRIES = 400, 20e6
_LARGEST_ESTIMATED, _FEW_WEIGHTS, _MOST_PROBED_GATES = 500, 6, 400


def _gates(
    system: System, nodes: Sequence[Node], size: int, condition: Condition
) -> tuple[list[Gate], list[Gate]]:
    try:
        return Circuit(system, size, condition.absent, condition.present).sorted_gates(nodes)
    except OverBudgetError:
        raise TooLargeError(
            "The limits on how many components a Seq, set or Cyc may have give too many cases to "
            "count; use fewer or smaller limits in the specification."
        ) from None


def _batch_width(gates: int, size: int) -> int:
    return int(max(min(_LANES, _MOST_ENTRIES / gates / (size + 50)), 1))


def _signed_rows(
    system: System, nodes: Sequence[Node], sizes: range, condition: Condition, field: "Field"
) -> Any:
    """Return the counts of each node that meet the condition, modulo the field's primes."""
    from mexstat.constructions.specified.solving import solve_circuit

    outputs, gates = _gates(system, nodes, sizes[-1], condition)
    width = max(_batch_width(len(gates), sizes[-1]) // field.layers, 1)
    rows, terms = field.zeros(len(nodes), sizes.stop), signed_terms(condition)
    batches = iter(lambda: list(itertools.islice(terms, width)), [])
    for batch in tracked(batches, math.ceil(2 ** len(condition.present) / width)):
        signs, sets = zip(*batch, strict=True)
        series = solve_circuit(field, gates, sizes.stop, sets)
        for at, gate in enumerate(outputs):
            rows[:, at] += (series[gate][: sizes.stop] @ signs).T
        del series  # The next batch needs its memory.
        field.reduce(rows)
    if system.is_labelled:
        field.reduce(rows * field.factorials(sizes.stop + 1)[0][:, None, :-1], rows)
    return rows[..., sizes.start :]


def node_counts(
    system: System,
    nodes: Sequence[Node],
    sizes: range,
    condition: Condition,
    bits: float,
    ring: Ring = INTEGERS,
) -> list[list[int]]:
    """Return, for each node, the counts of its objects that meet the condition.

    `bits` is an estimate of the counts' bit length. Where it proves too low, more primes are taken.
    """
    gates = _gates(system, nodes, sizes[-1], condition)[1]
    reach = _longest_sum(gates, sizes[-1])
    ring = ring if limb_count(reach, ring, divides=True) == 1 else INTEGERS
    work = partial(_signed_rows, system, nodes, sizes, condition)
    group = _batch_width(len(gates), sizes[-1]) / cost.power_of_two(len(condition.present))
    while True:
        bound = 2 ** int(1.02 * bits + 16)
        try:
            rows = by_primes(work, reach, {len(sizes): bound << _SPARE_BITS}, 60_000 / group, ring)
            if ring.modulus or all(0 <= count < bound for row in rows for count in row):
                return rows
        except ArithmeticError:
            pass
        bits = 2 * bits + 64


def _longest_sum(gates: Sequence[Gate], size: int) -> int:
    """Return a bound on the number of terms in a sum of the circuit, and on any divisor."""
    inputs = [one for gate in gates for one in gate.inputs]
    # Components of size 0 may be more than the size. Their number is then a stride.
    return max(size + 1, len(inputs), *(one.stride for one in inputs))


@lru_cache(maxsize=64)
def _circuit_size(system: System, size: int, condition: Condition) -> tuple[float, float]:
    """Return the number of gates, and of products among them."""
    try:
        gates = _gates(system, [system.root], size, condition)[1]
    except TooLargeError:
        return 1e9, 1e9
    return len(gates), sum(gate.kind == PRODUCT for gate in gates)


def counting_cost(
    system: System, size: int, condition: Condition, bits: float, ring: Ring = INTEGERS
) -> Cost:
    """Estimate `node_counts`."""
    absent = tuple(w for w in condition.absent[:_LARGEST_ESTIMATED])
    few = Condition(tuple(condition.present[:64]), absent)
    gates, products = _circuit_size(system, min(size, _LARGEST_ESTIMATED), few)
    systems, lanes = cost.power_of_two(len(condition.present)), _batch_width(int(gates), size)
    entries, calls = gates * (size + 50), (8 * gates + 12 * products) * (size + 1)
    seconds = entries * 6e-9 + products * size * (min(size, 48) * 2e-9 + size * 1.3e-10)
    each = Cost(seconds * systems, entries * 16 * min(systems, lanes) + size * 400)
    ring = ring if limb_count(size + 1, ring, divides=True) == 1 else INTEGERS
    sharing = 60_000 * min(systems / lanes, 1)
    return multimodular_cost(
        size + 1, bits + 80, sharing, size + 1, each, ring, calls=calls * max(systems / lanes, 1)
    )


class SystemsModuloPrimes(GivenSeries):
    """Solves the systems of all sets T together, modulo primes."""

    name = "the systems side by side"
    is_extrapolated, is_division_free = False, True

    def __init__(self, system: System, bits: Any) -> None:
        self._system, self.bits = system, bits

    def signed_sum(self, sizes: range, condition: Condition) -> Column:
        system, bits = self._system, self.bits(sizes[-1])
        return node_counts(system, [system.root], sizes, condition, bits, self.ring)[0]

    def sum_cost(self, sizes: range, condition: Condition) -> Cost:
        return counting_cost(self._system, sizes[-1], condition, self.bits(sizes[-1]), self.ring)

    def most_rungs(self, size: int) -> float:
        is_quick = _circuit_size(self._system, 24, Condition())[0] < _MOST_PROBED_GATES
        return super().most_rungs(size) if is_quick else min(size, 8) + 1

    def takes(self, request: Request) -> bool:
        return super().takes(request) or self._value_request(request, 0) is not None

    def cost(self, request: Request) -> Cost:
        if super().takes(request):
            return super().cost(self._exact_if_needed(request))
        values = request.selection.statistic.likely_values(
            request.sizes[-1], int(self.most_rungs(request.sizes[-1]))
        )
        last = self._value_request(request, int(min(values, request.value_count - 1)))
        return Cost(math.inf) if last is None else super().cost(last) * max(values / 3, 2)

    def counts(self, request: Request) -> Columns:
        if super().takes(request):
            return super().counts(self._exact_if_needed(request))
        return request.to_columns(self._value_by_value(request))

    def _exact_if_needed(self, request: Request) -> Request:
        """Return the request without its modulus, if exact counts must show the largest value."""
        conditions = None if request.is_mex_table else request.conditions
        is_direct = conditions and all(len(one.present) <= _FEW_WEIGHTS for _, one in conditions)
        return request if is_direct else replace(request, ring=INTEGERS)

    def _value_request(self, request: Request, index: int) -> Request | None:
        """Return the request for the statistic's index-th value; None if too many conditions."""
        selection = replace(request.selection, values=(request.selection.scale.rung(index),))
        one = Request(request.bounds, request.sizes, selection)
        return None if selection.scale.is_signed or one.conditions is None else one

    def _value_by_value(self, request: Request) -> Iterator[tuple[int, Column]]:
        """Yield the counts of each value of a statistic, until no object is left."""
        every = replace(request.selection, statistic=NO_STATISTIC, values=None)
        left = sum(super().counts(Request(request.bounds, request.sizes, every)).get(0, ()))
        for index in range(request.value_count):
            if not left:
                return
            if (one := self._value_request(request, index)) is None:
                raise TooLargeError(
                    "The larger values of this statistic are too complex to count for a "
                    "specification; ask for a smaller size, or select only small values with "
                    "value=."
                )
            column = super().counts(one).get(0, ())
            left -= sum(column)
            yield request.selection.scale.rung(index), column
