"""The commands that count."""

from typing import Annotated, Any, cast

from mexstat.cli.app import command
from mexstat.formats.reports import Catalogue, CountReport, SequenceReport
from mexstat.model.declarations import Keyword
from mexstat.model.errors import InputError
from mexstat.model.results import Distribution, Table
from mexstat.model.verification import Verification
from mexstat.q_series import QSeries
from mexstat.structure import Structure
from mexstat.structures import every_structure


@command("structures", "--format json")
def structures() -> Catalogue:
    """List the built-in structures, with their size, weights and best method."""
    return Catalogue([(family, family.aliases) for family in every_structure()])


@command("table", "dyck-paths 12 --max-mex 5", Structure.table)
def table(structure: Structure, **keywords: Any) -> Table:
    """Count the objects of each size up to N by their mex, or by another statistic."""
    return structure.table(**keywords)


@command("sequence", "compositions 20 --mex 3", Structure.sequence)
def sequence(structure: Structure | QSeries, n: int, **keywords: Any) -> SequenceReport:
    """Count the selected objects, or add up their statistic, at each size up to N."""
    counts = structure.sequence(n, **keywords)
    sizes, problem = range(n + 1 - len(counts), n + 1), structure._problem(keywords)
    return SequenceReport(sizes, counts, problem.question.quantity(), problem)


@command("count", "partitions 1e6 --mex 5", Structure.count)
def count(structure: Structure | QSeries, n: int, **keywords: Any) -> CountReport:
    """Count the objects of size N, all or those selected, or add up their statistic."""
    return CountReport(structure._problem(keywords).question, n, structure.count(n, **keywords))


@command("distribution", "plane-trees 50", Structure.distribution, hidden=["mod"])
def distribution(
    structure: Structure,
    mod: Annotated[str | None, Keyword("--mod Q", "Refused: residues have no mean.")] = None,
    **keywords: Any,
) -> Distribution:
    """Count the objects of size N by their mex, with the exact total, mean and variance."""
    if mod is not None:
        raise InputError(
            "distribution does not take --mod, since a mean needs exact counts; "
            "for the counts of size N modulo Q, use 'table N --from N --mod Q'."
        )
    return cast(
        Distribution, structure.distribution(**keywords)
    )  # An Approximation has its formats.


@command("verify", "set-partitions 8", Structure.verify)
def verify(structure: Structure, **keywords: Any) -> Verification:
    """Run every method as far as it can go up to size N, and compare their counts.

    Their sums are also compared with the number of all objects. The exit status is 1 if any two
    differ. With --method, compare that method with listing. Unless --seconds says otherwise, the
    quickest algorithm may take 60 seconds.
    """
    return structure.verify(**keywords)
