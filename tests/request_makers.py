"""Requests as the engine makes them, for running one algorithm on its own."""

from mexstat.engine.planning import answer
from mexstat.engine.tables import cut_above
from mexstat.model.condition import Condition
from mexstat.model.results import Counts
from mexstat.model.selection import Selection
from mexstat.model.statistics import MEX
from mexstat.protocol.request import Request
from mexstat.series.ring import INTEGERS


def count_request(construction, sizes, condition, ring=INTEGERS):
    hashable = Condition(tuple(condition.present), tuple(condition.absent))
    return Request(construction, sizes, Selection(hashable), ring=ring)


def mex_request(construction, sizes, ladder, width=None, ring=INTEGERS):
    whole = Request(construction, sizes, Selection(statistic=MEX, ladder=ladder), True, ring=ring)
    return cut_above(whole, width and ladder.rung(width - 1))


def columns_of(request, algorithm):
    """The counts of a sum, or the columns of a table up to the last that is not zero."""
    found, zeros = answer(request, algorithm), Counts([0] * len(request.sizes))
    if not request.is_table:
        return found.get(0, zeros)
    scale = request.selection.scale
    values = scale.rungs(scale.count_up_to(max(found))) if found else ()
    return tuple(found.get(value, zeros) for value in values)
