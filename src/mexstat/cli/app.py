"""The Click application, and the decorator that makes a function one of its commands."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast, get_args

import click

import mexstat
from mexstat.cli.delivery import deliver
from mexstat.cli.messages import INTERRUPTED, show_warning
from mexstat.cli.typed import is_series, typed_series
from mexstat.formats import choose_format, formats_for
from mexstat.model.declarations import Keyword
from mexstat.model.names import choose, in_words
from mexstat.model.signatures import declared_parameters, keyword_of, option_type, option_value
from mexstat.q_series import QSeries
from mexstat.structures.loading import WEIGHT, find_structure, with_statistics

Function = TypeVar("Function", bound=Callable[..., Any])

_STRUCTURE = Keyword("STRUCTURE", "One of 'mexstat structures', a specification, or file.py:name.")
_OR_SERIES = Keyword("STRUCTURE", f"{_STRUCTURE.help} Or a series in q, such as 'f2/f1^2'.")
_JOBS = Keyword("--jobs J", "Use this many cores.")
_SCHEDULER = Keyword("--scheduler ADDRESS", "Use the Dask cluster with this scheduler.")
_FORMAT = Keyword("--format NAME", "")
_OUTPUT = Keyword("--output FILE", "Write here once all is done; - is standard output.")
# For a command that must know whether the option was given.
WeightName = Annotated[str | None, WEIGHT]

# The modules that register commands, the most used first.
_MODULES = ("counts", "objects", "formulas", "lookups", "pictures")
_TASKS = {
    "Count": {
        "count": "the objects of one size, or a sum over them",
        "sequence": "the same at each size up to N",
        "table": "the objects by size and mex",
        "distribution": "the law of the mex at one size, exact or approximate",
        "verify": "all methods against each other",
    },
    "Formulas": {
        "gf": "the generating function",
        "formula": "a closed form for the counts",
        "recurrence": "a linear recurrence, derived or guessed",
        "asymptotics": "the leading term",
    },
    "Proofs": {
        "prove": "an identity or a congruence, with a certificate",
        "congruences": "find congruences in a sequence, and prove them",
        "product": "write a series as a product, and prove that",
    },
    "Objects": {
        "structures": "the built-in families",
        "of": "the size, weights and mex of an object",
        "list": "all objects of one size",
        "sample": "uniformly random objects",
    },
    "Publish": {
        "check": "compare a file or a series with the counts",
        "identify": "look for a sequence in the OEIS",
        "plot": "a picture of the law of the mex",
        "draw": "a picture of an object",
    },
}


class _Commands(click.Group):
    """Loads modules only until it has the command that is asked for."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for module in _MODULES:
            if cmd_name not in self.commands:
                import_module(f"mexstat.cli.{module}")
        return super().get_command(ctx, cmd_name)

    def list_commands(self, ctx: click.Context) -> list[str]:
        self.get_command(ctx, "")
        return super().list_commands(ctx)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for task, summaries in _TASKS.items():
            with formatter.section(task):
                formatter.write_dl([(f"{name:12}", words) for name, words in summaries.items()])


class _FormatOption(click.Option):
    """The --format option. It loads the formats, to list them, only when help is shown."""

    kind: type

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        self.help = f"{in_words(formats_for(self.kind))}; --output's ending can imply it."
        return super().get_help_record(ctx)


app = _Commands(
    help="Count combinatorial objects by their mex: the least weight that no piece has.",
    epilog="Example: mexstat table dyck-paths 10. For its options: mexstat help table",
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)
click.version_option(mexstat.__version__, message="mexstat %(version)s")(app)


@app.command("help", epilog="Example: mexstat help table")
@click.argument("name", metavar="[COMMAND]", required=False)
@click.pass_context
def _help(context: click.Context, name: str | None) -> None:
    """Show the commands, or the options of one."""
    shown = context.find_root()
    if name is not None:
        name = choose(name, app.list_commands(context), "command")
        shown = click.Context(app.commands[name], shown, name)
    click.echo(shown.get_help())


# Each name on the command line, with its type and its declaration.
_Declared = dict[str, tuple[Any, Keyword]]


def command(
    name: str,
    example: str,
    like: Callable[..., Any] | None = None,
    without: Sequence[str] = (),
    hidden: Sequence[str] = (),
) -> Callable[[Function], Function]:
    """Register a function as a command. The type that it returns decides the output formats.

    The options are the `Keyword`s in its signature and in that of `like`, except those named in
    `without`. The function gets the parsed options that were given. Options named in `hidden` are
    left out of the help, and are accepted only to explain why they do not apply.
    """

    def register(function: Function) -> Function:
        own, kind = signature(function).parameters, signature(function).return_annotation
        shared = declared_parameters(like) if like else ()
        declared = _declarations(p for p in (*own.values(), *shared) if p.name not in without)
        declared |= {"format": (str, _FORMAT), "output": (Path, _OUTPUT)}
        params = [_parameter(key, *declared[key], key in hidden) for key in declared]
        cast(_FormatOption, params[-2]).kind = kind

        def invoke(**texts: Any) -> int:
            given = {
                key: option_value(text, *declared[key])
                for key, text in texts.items()
                if text or isinstance(text, str)
            }
            output = given.pop("output", None)
            try:
                with warnings.catch_warnings(action="default", category=UserWarning):
                    warnings.showwarning = show_warning
                    chosen = choose_format(kind, given.pop("format", None), output)
                    # Only the text itself is standard output, so ./- still names a file.
                    path = None if texts["output"] == ("-",) else output
                    return deliver(partial(_load_and_call, name, function, given), chosen, path)
            except KeyboardInterrupt:  # Click would print a line of its own.
                return INTERRUPTED

        arguments = [f"{k.usage.strip('[]')}: {k.help}" for _, k in declared.values() if not k.flag]
        app.add_command(
            click.Command(
                name,
                callback=invoke,
                params=params,
                help="\n\n".join([str(function.__doc__).replace("\n    ", "\n"), *arguments]),
                epilog=f"Example: mexstat {name} {example}",
            )
        )
        return function

    return register


def _declarations(parameters: Iterable[Parameter]) -> _Declared:
    declared: _Declared = {}
    for parameter in parameters:
        if parameter.name == "structure":
            usage = _OR_SERIES if QSeries in get_args(parameter.annotation) else _STRUCTURE
            declared |= {"structure": (str, usage), "weight": (str, WEIGHT)}
        elif parameter.name == "executor":
            declared |= {"jobs": (int, _JOBS), "scheduler": (str, _SCHEDULER)}
        elif (keyword := keyword_of(parameter)) and keyword.usage:
            declared[parameter.name] = option_type(parameter), keyword
    return declared


def _parameter(name: str, kind: Any, keyword: Keyword, is_hidden: bool) -> click.Parameter:
    if not keyword.flag:
        many = kind is Sequence
        is_required = not (many or keyword.usage.startswith("["))
        return click.Argument([name], is_required, metavar=keyword.usage, nargs=-1 if many else 1)
    if kind is bool:
        return click.Option([keyword.flag, name], count=True, help=keyword.help)
    # Every use is kept, since the parser would otherwise drop all but the last in silence.
    return (_FormatOption if keyword is _FORMAT else click.Option)(
        [keyword.flag, *(["-o"] if keyword is _OUTPUT else []), name],
        multiple=True,
        type=float if kind is float else str,
        metavar=keyword.usage.split()[1],
        help=keyword.help,
        hidden=is_hidden,
    )


def _load_and_call(name: str, function: Callable[..., Any], given: dict[str, Any]) -> Any:
    """Load the structure, the statistics and the workers, and call a command with them."""
    if is_series(given.get("structure", "")):
        return function(typed_series(given.pop("structure"), name, given), **given)
    if "structure" in given:
        takes_weight = "weight" in signature(function).parameters
        weight = given.get("weight") if takes_weight else given.pop("weight", None)
        given["structure"] = find_structure(given["structure"], weight)
    given = with_statistics(given)
    with ExitStack() as stack:
        if given.keys() & {"jobs", "scheduler"}:
            from mexstat.cli.workers import pool_of

            pool = pool_of(given.pop("jobs", None), given.pop("scheduler", None))
            given["executor"] = stack.enter_context(pool)
        return function(**given)
