"""Making a function's signature, help and options from the declarations of its keywords."""

import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from functools import cache, wraps
from inspect import Parameter, cleandoc, isclass, signature
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, get_args, get_origin

from mexstat.model.declarations import Keyword
from mexstat.model.errors import InputError
from mexstat.model.numerals import parse_number

P = ParamSpec("P")
T = TypeVar("T")


def keyword_of(parameter: Parameter) -> Keyword | None:
    """Return the `Keyword` that a parameter's annotation carries, or None."""
    return next((m for m in get_args(parameter.annotation) if isinstance(m, Keyword)), None)


def parameters_of(group: Any) -> list[Parameter]:
    """Return the keywords of a group as parameters."""
    return [
        Parameter(name, Parameter.KEYWORD_ONLY, default=get_args(kind)[1].default, annotation=kind)
        for name, kind in group.__annotations__.items()
    ]


def declared_parameters(function: Any) -> list[Parameter]:
    """Return the annotated parameters, with the keywords of a `**keywords: Unpack[Group]`."""
    if hasattr(function, "declared"):
        return list(function.declared)
    *named, last = signature(function).parameters.values()
    group = get_args(last.annotation) if last.kind is Parameter.VAR_KEYWORD else ()
    return [*named, *parameters_of(group[0])] if group else [*named, last]


def documented(target: T) -> T:
    """Give a function or a class a short signature, and list its parameters in its docstring."""
    thing: Any = target
    function: Any = thing.__init__ if isclass(target) else thing
    declared = function.declared = declared_parameters(function)
    bare = [parameter.replace(annotation=Parameter.empty) for parameter in declared]
    function.__signature__ = signature(function).replace(parameters=bare)
    helps = {p.name: k.in_library or k.help for p in declared if (k := keyword_of(p))}
    thing.__doc__ = with_args_section(thing.__doc__, helps)
    return target


def with_args_section(docstring: str | None, helps: dict[str, str]) -> str:
    """Return a docstring with a section on these arguments, before its first example."""
    text, *examples = re.split(r"\n\n(?=>>>)", cleandoc(docstring or ""), maxsplit=1)
    lines = (_wrap_line(f"    {name}: {words}") for name, words in helps.items())
    return "\n\n".join([text, "\n".join(["Args:", *lines]), *examples])


@cache
def _wrap_line(line: str) -> str:
    return line if len(line) <= 92 else textwrap.fill(line, 92, subsequent_indent=" " * 8)


def with_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """Decorate a function with `**keywords: Unpack[Group]`, to check and document those."""
    own, declared = signature(function).parameters, declared_parameters(function)
    defaults: Any = {p.name: p.default for p in declared if p.name not in own}
    known = {parameter.name for parameter in declared}

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name in keywords.keys() - known:
            raise TypeError(
                f"{function.__qualname__}() got an unexpected keyword argument {name!r}"
            )
        return function(*arguments, **(defaults | keywords))

    return documented(checked)


def option_type(parameter: Parameter) -> Any:
    """Return the type to which the command converts the text of this parameter's option."""
    kinds = get_args(kind := get_args(parameter.annotation)[0])
    if parameter.name == "where":
        return Mapping
    if len(kinds) > 2:  # The library reads the text of a set itself.
        return str if int in kinds else Iterable
    kind = kinds[0] if type(None) in kinds else kind
    return get_origin(kind) or kind


def option_value(given: Any, kind: Any, keyword: Keyword) -> Any:
    """Return a keyword's value, from an argument, each use of an option, or a flag's count."""
    if kind is Mapping:
        return list(given)
    if kind is Iterable:
        return ",".join(text.strip("{}[] ") for text in given)
    if keyword.flag:
        if (times := given if kind is bool else len(given)) > 1:
            raise InputError(f"{keyword.flag} is given {times} times; give it once.")
        given = True if kind is bool else given[0]
    if kind is int:
        return parse_number(given, keyword.what or f"The value of {keyword.flag}")
    return Path(given) if kind is Path else given
