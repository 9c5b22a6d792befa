"""Each keyword of the library, declared once with its type, default, option and help.

A method that takes one of the groups below has its keywords, and so has the command built on it.
"""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, signature
from typing import Annotated, Any, ParamSpec, TypedDict, TypeVar, get_args

from mexstat.model.statistics import USAGES

P = ParamSpec("P")
T = TypeVar("T")
_SETS = "a comma list of 7, 2..9, 4.., odd, even, 1mod4"


@dataclass(frozen=True)
class Keyword:
    """What the command and the help say of a keyword.

    `usage` is the option with a name for its value, or that name alone for an argument.
    """

    usage: str
    help: str
    default: Any = None
    # What a message about a malformed value calls it, if not by its option.
    what: str = ""

    @property
    def flag(self) -> str:
        return self.usage.split()[0] if self.usage.startswith("-") else ""


Size = Annotated[int, Keyword("N", "The size, such as 30, 1e6 or 10^6.", what="The size")]
# One number, a collection or a range, or text such as "2..9,1mod4".
Numbers = int | str | Iterable[int]
Mex = Annotated[Numbers | None, Keyword("--mex SET", f"Take the objects with this mex: {_SETS}.")]
MaxMex = Annotated[int | None, Keyword("--max-mex M", "Leave out the columns above this value.")]
MaxStep = Annotated[int | None, Keyword("--max-step S", "The largest step; by default 250.")]
Seconds = Annotated[float | None, Keyword("--seconds S", "Time for each algorithm; by default 3.")]
Count = Annotated[int, Keyword("--count K", "How many to draw.")]
Seed = Annotated[int | None, Keyword("--seed S", "Makes the draw repeatable.", what="The seed")]
FormName = Annotated[str | None, Keyword("--form NAME", "Only this form, as the text names it.")]
Terms = Annotated[int | None, Keyword("--terms K", "Counts that a guess may use; by default 300.")]
Digits = Annotated[int | None, Keyword("--digits D", "Digits of the constants; by default 20.")]


class Rungs(TypedDict, total=False):
    start: Annotated[int, Keyword("--start a", "The mex is one of a, a+A, a+2A, ...", 1)]
    step: Annotated[int, Keyword("--step A", "See --start.", 1)]


class StatisticKeywords(Rungs, total=False):
    statistic: Annotated[str, Keyword("--statistic NAME", f"One of {USAGES}.", "mex")]


class Weights(TypedDict, total=False):
    present: Annotated[
        Iterable[int] | str | None, Keyword("--with SET", "Weights that must occur.")
    ]
    absent: Annotated[
        Iterable[int] | str | None, Keyword("--without SET", "Weights that must not.")
    ]


class Values(TypedDict, total=False):
    value: Annotated[
        Numbers | None, Keyword("--value SET", "Select by the statistic, as by --mex.")
    ]


class Sums(TypedDict, total=False):
    moment: Annotated[int | None, Keyword("--moment K", "Add up value^K over the objects.")]
    score: Annotated[Callable[[int], int] | None, Keyword("", "Add up this function of the value.")]


class Residues(TypedDict, total=False):
    modulus: Annotated[int | None, Keyword("--mod Q", "Count modulo Q, prime or not.")]


class First(TypedDict, total=False):
    first: Annotated[int, Keyword("--from N0", "The first size, or offset.", 0, "The first size")]


class Forcing(TypedDict, total=False):
    force: Annotated[bool, Keyword("--force", "Run even if the estimate is too high.", False)]


class Running(Forcing, total=False):
    method: Annotated[
        str, Keyword("--method NAME", "auto, listing, inclusion-exclusion or polynomial.", "auto")
    ]
    executor: Annotated[Executor | None, Keyword("", "A pool of workers or a cluster.")]


class Selecting(StatisticKeywords, Values, Weights, Forcing, total=False): ...


class Summing(Selecting, Sums, total=False): ...


class Counting(Summing, Residues, Running, total=False): ...


class Sequencing(Counting, First, total=False): ...


class Distributing(StatisticKeywords, Weights, Running, total=False): ...


class Tabling(Distributing, Residues, First, total=False): ...


def keyword_of(parameter: Parameter) -> Keyword | None:
    """Return the declaration in a parameter's annotation, if it has one."""
    return next((m for m in get_args(parameter.annotation) if isinstance(m, Keyword)), None)


def members(group: Any) -> list[Parameter]:
    """Return the keywords of a group as parameters."""
    return [
        Parameter(name, Parameter.KEYWORD_ONLY, default=get_args(kind)[1].default, annotation=kind)
        for name, kind in group.__annotations__.items()
    ]


def with_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """Make `**keywords: Unpack[Group]` real: in the signature, with defaults, and no others."""
    declared = signature(function)
    *named, rest = declared.parameters.values()
    group = members(get_args(rest.annotation)[0])
    defaults: Any = {parameter.name: parameter.default for parameter in group}
    known = {*defaults, *declared.parameters} - {rest.name}

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name in keywords.keys() - known:
            raise TypeError(
                f"{function.__qualname__}() got an unexpected keyword argument {name!r}"
            )
        return function(*arguments, **(defaults | keywords))

    checked.__signature__ = declared.replace(parameters=[*named, *group])  # type: ignore[attr-defined]
    return checked


# A call's keywords by name, whichever groups they come from.
Keywords = Mapping[str, Any]
