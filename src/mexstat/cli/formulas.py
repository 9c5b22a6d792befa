"""The commands that give formulas."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any

from mexstat.cli.app import command, require_selection
from mexstat.formulas.results import Asymptotics, ClosedForm, Recurrence, Written
from mexstat.model.keywords import Keyword
from mexstat.structure import Structure


@command("gf", "compositions --mex 3", Structure.generating_function)
def generating_function(structure: Structure, **keywords: Any) -> Written:
    """Derive the generating function, and check it against the counts."""
    return structure.generating_function(**require_selection(keywords))


@command("formula", "inversion-sequences --mex 3 --at 10", Structure.formula)
def formula(
    structure: Structure,
    at: Annotated[Iterable[int], Keyword("--at 10,20", "Also evaluate it at these sizes.")] = (),
    **keywords: Any,
) -> ClosedForm:
    """Give a closed form for the count of size n."""
    result = structure.formula(**require_selection(keywords))
    return replace(result, values=tuple((size, result(size)) for size in at))


@command("recurrence", "dyck-paths --mex 1", Structure.recurrence)
def recurrence(structure: Structure, **keywords: Any) -> Recurrence:
    """Derive or guess a linear recurrence, with its initial values."""
    return structure.recurrence(**require_selection(keywords))


@command("asymptotics", "plane-trees --mex 2 --digits 30", Structure.asymptotics)
def asymptotics(structure: Structure, **keywords: Any) -> Asymptotics:
    """Give the leading term of the counts, and compare it with exact counts."""
    return structure.asymptotics(**require_selection(keywords))
