"""The commands that count."""

from typing import Annotated

from typer import Option

from mexstat.cli.app import command
from mexstat.cli.options import Engine, ResidueEngine, Rungs, Selection, Size, Target, size_of
from mexstat.engine.verification import Verification
from mexstat.formats.reports import Catalogue, CountReport, SequenceReport
from mexstat.model.errors import InputError
from mexstat.model.numerals import parse_number, parse_optional
from mexstat.model.results import Distribution, Table
from mexstat.structures import every_structure

First = Annotated[str, Option("--from", metavar="N0", help="The first size; a b-file's offset.")]


@command("structures", "--format json")
def structures() -> Catalogue:
    """List the built-in structures, with their size, weights and best method."""
    return Catalogue([(family, family.aliases) for family in every_structure()])


@command("table", "dyck-paths 12 --max-mex 5")
def table(
    target: Target,
    n: Size,
    rungs: Rungs,
    engine: ResidueEngine,
    max_mex: Annotated[
        str | None, Option(metavar="M", help="Leave out the columns above this mex.")
    ] = None,
    first: First = "0",
) -> Table:
    """Count the objects of each size up to N by their mex."""
    largest = parse_optional(max_mex, "The value of --max-mex")
    low = parse_number(first, "The first size")
    return target.structure.table(
        size_of(n), largest, first=low, modulus=engine.modulus, **rungs.ladder, **engine.arguments
    )


@command("sequence", "compositions 20 --mex 3")
def sequence(
    target: Target,
    n: Size,
    selection: Selection,
    engine: ResidueEngine,
    first: First = "0",
) -> SequenceReport:
    """Count the objects with one mex, or with given weights, at each size up to N."""
    structure, last, low = target.structure, size_of(n), parse_number(first, "The first size")
    counts = structure.sequence(
        last, first=low, modulus=engine.modulus, **selection.required, **engine.arguments
    )
    return SequenceReport(
        range(low, last + 1),
        counts,
        structure._problem(**selection.arguments).modulo(engine.modulus),
    )


@command("count", "partitions 1e6 --mex 5")
def count(target: Target, n: Size, selection: Selection, engine: ResidueEngine) -> CountReport:
    """Count the objects of size N: all, those with one mex, or those with given weights."""
    structure, size = target.structure, size_of(n)
    number = structure.count(
        size, modulus=engine.modulus, **selection.arguments, **engine.arguments
    )
    return CountReport(
        structure._problem(**selection.arguments).modulo(engine.modulus).question, size, number
    )


@command("distribution", "plane-trees 50")
def distribution(target: Target, n: Size, rungs: Rungs, engine: ResidueEngine) -> Distribution:
    """Count the objects of size N by their mex, with the exact total, mean and variance."""
    if engine.mod is not None:
        raise InputError(
            "Residues have no mean; for one row of them use 'table N --from N --mod Q'."
        )
    return target.structure.distribution(size_of(n), **rungs.ladder, **engine.arguments)


@command("verify", "set-partitions 8")
def verify(
    target: Target,
    n: Size,
    rungs: Rungs,
    engine: Engine,
    seconds: Annotated[
        float | None,
        Option(metavar="S", help="Time for each algorithm; by default 3, and 60 for the quickest."),
    ] = None,
) -> Verification:
    """Run every method as far as it can go up to size N, and compare them and the totals.

    The exit status is 1 if any two differ. With --method, compare that method with listing.
    """
    return target.structure.verify(size_of(n), seconds=seconds, **rungs.ladder, **engine.arguments)
