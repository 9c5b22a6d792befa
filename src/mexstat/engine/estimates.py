"""What a request costs with one algorithm: the work, shared among any workers, and the result."""

import math

from mexstat.algorithms.by_conditions import relative_cost_of_sizes
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Request
from mexstat.runtime import cost, settings
from mexstat.runtime.cost import Cost

_TASK_SECONDS = 0.01


def estimate(request: Request, algorithm: Algorithm) -> Cost:
    """Return the time and memory for the algorithm to answer the request, and to print it."""
    zeros = Cost(len(request.sizes) * 20e-9, len(request.sizes) * 24)
    if request.is_void:
        return zeros
    work, size = algorithm.cost(request), request.sizes[-1]
    if algorithm.is_parallel and (workers := settings.current().workers):
        work = Cost(_TASK_SECONDS + work.seconds / workers, work.memory * min(workers + 1, 8))
    if bits := request.score_bits:
        work *= 1 + request.ring.bits(bits) / (request.bounds.bits(size) + 64)
        work += cost.multiplications(math.sqrt(size) + 4, bits, bits)
    return zeros + work + _result_cost(request)


def _result_cost(request: Request) -> Cost:
    sizes = request.sizes
    if condition := request.single_condition:  # Smaller sizes are zeros.
        sizes = range(
            max(sizes.start, int(request.bounds.least_size(condition.present))), sizes.stop
        )
    count = len(sizes) * _likely_columns(request)
    bits = request.ring.bits(request.bounds.bits(sizes[-1]) + request.score_bits)
    # Counts of partitions grow slowest in length, and average two thirds of the last.
    mean_bits = bits * math.sqrt(relative_cost_of_sizes(sizes) / len(sizes))
    held = cost.storage(count + len(sizes), mean_bits)
    return held + cost.conversions(count, mean_bits) + cost.decimal_output_cost(count, mean_bits)


def _likely_columns(request: Request) -> float:
    if not request.is_table:
        return 1
    size = request.sizes[-1]
    rungs = request.bounds.likely_rungs(size, request.rungs)
    columns = request.selection.statistic.likely_values(size, len(rungs))
    # In a whole table the large values occur only at the large sizes.
    return min(columns if len(request.sizes) == 1 else 0.7 * columns, request.value_count)
