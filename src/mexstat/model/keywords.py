"""Each keyword of the library, declared once with its type, default, option and help.

A method that takes one of the groups below has its keywords, and so has the command built on it.
"""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from typing import Annotated, Any, TypedDict

from mexstat.model.declarations import Keyword, library_keyword
from mexstat.model.statistics import USAGES, BaseStatistic

Size = Annotated[
    int, Keyword("N", "The size, such as 30, 1e6 or 10^6.", what="The size", in_library="The size.")
]
Object = Annotated[Any, library_keyword("An object, as a Python value or in its notation.")]
# One number, a collection or a range, or text such as "2..9,1mod4".
Numbers = int | str | Iterable[int]
Mex = Annotated[
    Numbers | None,
    Keyword(
        "--mex SET",
        "Take the objects with this mex: a comma list of 7, 2..9, 4.., odd, even, 1mod4.",
        in_library="Take the objects with this mex. It may be a set of numbers: a collection, a "
        'range, or a comma list of items such as "7", "2..9", "4..", "odd" and "1mod4".',
    ),
]
MaxMex = Annotated[int | None, Keyword("--max-mex M", "Leave out the columns above this value.")]
MaxStep = Annotated[
    int | None, Keyword("--max-step S", "The largest step of a progression; by default 250.")
]
Seconds = Annotated[float | None, Keyword("--seconds S", "Time for each algorithm; by default 3.")]
Count = Annotated[int, Keyword("--count K", "How many to draw.")]
Seed = Annotated[int | None, Keyword("--seed S", "Makes the draw repeatable.", what="The seed")]
FormName = Annotated[str | None, Keyword("--form NAME", "Only this form, as the text names it.")]
GuessTerms = Annotated[
    int | None, Keyword("--terms K", "Counts that a guess may use; by default 300.")
]
LastCompared = Annotated[
    int | None, Keyword("--to N", "The last power to compare; by default 500, if that is quick.")
]
Digits = Annotated[int | None, Keyword("--digits D", "Digits of the constants; by default 20.")]


class LadderKeywords(TypedDict, total=False):
    start: Annotated[
        int, Keyword("--start a", "The ladder's first rung: the mex is one of a, a+A, a+2A, ...", 1)
    ]
    step: Annotated[int, Keyword("--step A", "The distance A between the ladder's rungs.", 1)]


class StatisticKeywords(LadderKeywords, total=False):
    statistic: Annotated[
        str | BaseStatistic,
        Keyword(
            "--statistic NAME",
            f"One of {USAGES}; your own, as file.py:name; or a sum, as 'largest - 2*mex'.",
            "mex",
            in_library=f"One of {USAGES}; a sum, as 'largest - 2*mex'; or a Statistic.",
        ),
    ]


class FilterKeywords(TypedDict, total=False):
    present: Annotated[
        Iterable[int] | str | None, Keyword("--with SET", "A set of weights that must all occur.")
    ]
    absent: Annotated[
        Iterable[int] | str | None,
        Keyword("--without SET", "A set of weights that must not occur."),
    ]
    where: Annotated[
        Mapping[Any, Numbers] | str | Iterable[str] | None,
        Keyword(
            "--where STATISTIC=SET",
            "Take only the objects with these values of a statistic, or those that pass a "
            "comparison such as '2*above > pieces'. It may be repeated.",
            in_library='Statistics with the values that they must have, as {"crank": "0.."}; or '
            'a comparison such as "2*above > pieces", or a list of them.',
        ),
    ]


class ValueKeywords(TypedDict, total=False):
    value: Annotated[
        Numbers | None,
        Keyword("--value SET", "Take the objects with these values of the statistic."),
    ]


class MomentKeywords(TypedDict, total=False):
    moment: Annotated[
        int | None, Keyword("--moment K", "Add up this power of the value, in place of counting.")
    ]
    score: Annotated[
        Callable[[int], int] | None, library_keyword("Add up this integer function of the value.")
    ]


class ModulusKeywords(TypedDict, total=False):
    modulus: Annotated[int | None, Keyword("--mod Q", "Count modulo this number, prime or not.")]


class FirstSizeKeywords(TypedDict, total=False):
    first: Annotated[int, Keyword("--from N0", "The first size, or offset.", 0, "The first size")]


class ForceKeywords(TypedDict, total=False):
    force: Annotated[bool, Keyword("--force", "Run even if the estimate is too high.", False)]


class RunKeywords(ForceKeywords, total=False):
    method: Annotated[
        str, Keyword("--method NAME", "auto, listing, inclusion-exclusion or polynomial.", "auto")
    ]
    executor: Annotated[
        Executor | None, library_keyword("A concurrent.futures.Executor that shares the work.")
    ]


class SelectionKeywords(
    StatisticKeywords, ValueKeywords, FilterKeywords, ForceKeywords, total=False
): ...


class SumKeywords(SelectionKeywords, MomentKeywords, total=False): ...


class CountKeywords(SumKeywords, ModulusKeywords, RunKeywords, total=False): ...


class SequenceKeywords(CountKeywords, FirstSizeKeywords, total=False): ...


class DistributionKeywords(StatisticKeywords, FilterKeywords, RunKeywords, total=False): ...


class ApproximationKeywords(DistributionKeywords, total=False):
    approximate: Annotated[
        bool, Keyword("--approximate", "Give probabilities in floating point, at any size.", False)
    ]


class TableKeywords(DistributionKeywords, ModulusKeywords, FirstSizeKeywords, total=False): ...


# A call's keywords by name, whichever groups they come from.
Keywords = Mapping[str, Any]
