"""What the caption of one of our own files says that it counts."""

import re
from dataclasses import replace
from typing import Any

from mexstat.engine.comparing.count_file import CountFile
from mexstat.formats.reading.numbers import read_index, read_int
from mexstat.model.statistics import KINDS

_ITEM = r"(?:odd|even|\.\.\.|(?:\.\.)?-?\d[\w.^*+-]*)"
_SET = rf"{_ITEM}(?:, ?{_ITEM})*"
_MULTIPLE = rf"(?:\d+\*)?(?:{'|'.join(KINDS)})(?::{_ITEM}(?:,{_ITEM})*)?"
# A built-in statistic or a combination of such, and the name of any statistic.
STATISTIC = rf"-?{_MULTIPLE}(?: [-+] (?:{_MULTIPLE}|\d+))*"
_NAME = rf"(?:{STATISTIC}|[^\s()]{{1,80}}?(?: [^\s()]{{1,80}}?){{0,8}}?)"
_FILTER = rf" where ({_NAME}) = ({_SET})"
CAPTION = re.compile(
    rf"(?:# )?The (?:number of |sum of (?P<score>a score of )?\(?(?P<summed>{_NAME})\)?"
    r"(?:\^(?P<moment>\d+))? over )?(?P<structure>.{1,500}) \(by (?P<weight>[^()]+)\)"
    rf"(?: with weights? (?P<present>{_SET}))?(?: and)?(?: without weights? (?P<absent>{_SET}))?"
    rf"(?P<where>(?:(?: and)?{_FILTER})*)"
    rf"(?:(?: of size (?P<size>\d+))? by (?:size n and )?(?P<table>{_NAME})"
    rf"|(?: and)? with (?P<selector>{_NAME}) (?P<value>{_SET}))?"
    r"(?: on the ladder \((?P<start>\d+), (?P<second>\d+), \d+, \.\.\.\))?"
    r" ?(?:, modulo (?P<modulus>\d+))?(?:, rows (?P<first>\d+) to (?P<last>\d+))?"
    r"(?:, computed by mexstat|, by size n)?\."
    r"(?: To ten digits, the mean is (?P<mean>\S+) and the variance is (?P<variance>\S+)\.)?"
)


def apply_caption(found: CountFile, match: re.Match[str]) -> CountFile:
    """Return the counts of a file, marked with the question that the file's caption states."""
    words = ("structure", "weight", "present", "absent", "value", "score")
    stated: dict[str, Any] = {key: match[key] for key in words if match[key]}
    stated |= {
        key: read_int(match[key], key) for key in ("moment", "start", "modulus") if match[key]
    }
    if statistic := match["summed"] or match["table"] or match["selector"]:
        stated = {"statistic": statistic, **({"moment": 1} if match["summed"] else {}), **stated}
    if match["where"]:
        stated["where"] = re.findall(_FILTER, match["where"])
    if match["second"]:
        stated["step"] = read_int(match["second"], "step") - stated["start"]
    rows = match["first"] and range(
        read_index(match["first"], "rows"), read_index(match["last"], "rows") + 1
    )
    rounded = {f"rounded {key}": match[key] for key in ("mean", "variance") if match[key]}
    is_by_size, summary = found.is_by_size or not match["table"], {**found.summary, **rounded}
    return replace(
        found, is_by_size=is_by_size, stated=stated, rows=rows or found.rows, summary=summary
    )
