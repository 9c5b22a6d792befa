"""The Typer application, and the decorator that makes a function one of its commands."""

from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from dataclasses import fields, is_dataclass
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

import mexstat
from mexstat.cli.delivery import deliver
from mexstat.formats import choose_format, formats_for
from mexstat.model.names import in_words

Function = TypeVar("Function", bound=Callable[..., Any])

app = typer.Typer(
    help="Count combinatorial objects by their mex: the least weight that no piece has.",
    epilog="Example: mexstat table dyck-paths 10",
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"mexstat {mexstat.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Typer takes the options that precede a command from here."""


def command(name: str, example: str) -> Callable[[Function], Function]:
    """Register a function that returns a result; its return type decides the formats.

    A parameter whose type is a dataclass stands for all the fields of that class.
    """

    def register(function: Function) -> Function:
        declared = signature(function)
        kind = declared.return_annotation

        def invoke(format_name: str | None, output: Path | None, **given: Any) -> int:
            arguments = {key: _gather(one, given) for key, one in declared.parameters.items()}
            chosen = choose_format(kind, format_name, output)
            return deliver(lambda: _call(function, arguments), chosen, output)

        spread = [part for one in declared.parameters.values() for part in _spread(one)]
        parameters = [*spread, *_destination(kind)]
        invoke.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        invoke.__annotations__ = {one.name: one.annotation for one in parameters}
        app.command(name, help=function.__doc__, epilog=f"Example: mexstat {name} {example}")(
            invoke
        )
        return function

    return register


def _call(function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Release afterwards what a group of options has opened, such as a pool of workers."""
    with ExitStack() as stack:
        for group in arguments.values():
            stack.enter_context(getattr(group, "resources", nullcontext()))
        return function(**arguments)


def _spread(parameter: Parameter) -> list[Parameter]:
    group = parameter.annotation
    is_group = isinstance(group, type) and is_dataclass(group)
    parts = signature(group).parameters.values() if is_group else [parameter]
    return [part.replace(kind=Parameter.KEYWORD_ONLY) for part in parts]


def _gather(parameter: Parameter, given: dict[str, Any]) -> Any:
    group = parameter.annotation
    if isinstance(group, type) and is_dataclass(group):
        return group(**{field.name: given[field.name] for field in fields(group)})
    return given[parameter.name]


def _destination(kind: type) -> list[Parameter]:
    formats = f"{in_words(formats_for(kind))}; --output's ending can imply it."
    format_option = typer.Option("--format", metavar="NAME", help=formats)
    output_option = typer.Option(
        metavar="FILE", readable=False, help="Write here; the file is replaced only when complete."
    )
    return [
        Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in (
            ("format_name", Annotated[str | None, format_option]),
            ("output", Annotated[Path | None, output_option]),
        )
    ]
