"""The commands that give formulas."""

from dataclasses import replace
from typing import Annotated

from typer import Option

from mexstat.cli.app import command
from mexstat.cli.options import Force, Selection, Target
from mexstat.formulas.results import Asymptotics, ClosedForm, Recurrence, Written
from mexstat.model.numerals import parse_optional, parse_weights

FormName = Annotated[
    str | None, Option(metavar="NAME", help="Only this form, by the name that the text shows.")
]


@command("gf", "compositions --mex 3")
def generating_function(
    target: Target, selection: Selection, form: FormName = None, force: Force = False
) -> Written:
    """Derive the generating function, and check it against the counts."""
    return target.structure.generating_function(**selection.required, form=form, force=force)


@command("formula", "inversion-sequences --mex 3 --at 10")
def formula(
    target: Target,
    selection: Selection,
    form: FormName = None,
    at: Annotated[
        list[str] | None, Option(metavar="10,20", help="Also evaluate it at these sizes.")
    ] = None,
    force: Force = False,
) -> ClosedForm:
    """Give a closed form for the count of size n."""
    sizes = parse_weights(at, "--at") or []
    result = target.structure.formula(**selection.required, form=form, force=force)
    return replace(result, values=tuple((size, result(size)) for size in sizes))


@command("recurrence", "dyck-paths --mex 1")
def recurrence(
    target: Target,
    selection: Selection,
    terms: Annotated[
        str | None, Option(metavar="K", help="How many counts a guess may use; by default 300.")
    ] = None,
    force: Force = False,
) -> Recurrence:
    """Derive or guess a linear recurrence, with its initial values."""
    count = parse_optional(terms, "The value of --terms")
    return target.structure.recurrence(**selection.required, terms=count, force=force)


@command("asymptotics", "plane-trees --mex 2 --digits 30")
def asymptotics(
    target: Target,
    selection: Selection,
    digits: Annotated[
        str | None, Option(metavar="D", help="Significant digits of the constants; by default 20.")
    ] = None,
    force: Force = False,
) -> Asymptotics:
    """Give the leading term of the counts, and compare it with exact counts."""
    count = parse_optional(digits, "The value of --digits")
    return target.structure.asymptotics(**selection.required, digits=count, force=force)
