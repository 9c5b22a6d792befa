"""The commands that give formulas."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any

from mexstat import statements
from mexstat.cli.app import command
from mexstat.findings.base import Finding
from mexstat.findings.results import Asymptotics, ClosedForm, WrittenFormula
from mexstat.findings.verdicts import Verdict
from mexstat.model.declarations import Keyword
from mexstat.model.errors import InputError
from mexstat.model.number_sets import number_set
from mexstat.protocol.construction import MOST_LISTED
from mexstat.q_series import QSeries
from mexstat.structure import Structure
from mexstat.structures.specifications import Specification


@command("gf", "compositions --mex 3", Structure.generating_function)
def generating_function(structure: Structure, **keywords: Any) -> WrittenFormula:
    """Derive the generating function, and check it against the counts."""
    is_selection = keywords.keys() & {"mex", "value", "present", "absent", "where", "moment"}
    if not (is_selection or isinstance(structure, Specification)):
        raise InputError(
            "gf needs to know which objects to count; add an option such as '--mex 3', "
            "or '--mex 1..' for all objects."
        )
    return structure.generating_function(**keywords)


@command("formula", "inversion-sequences --mex 3 --at 10", Structure.formula)
def formula(
    structure: Structure,
    at: Annotated[
        Iterable[int] | None, Keyword("--at SET", "Also evaluate it at these sizes.")
    ] = None,
    **keywords: Any,
) -> ClosedForm:
    """Give a closed form for the count of size n."""
    if len(sizes := number_set(at, "--at")) > MOST_LISTED:
        raise InputError(f"--at takes at most {MOST_LISTED} sizes; use 'sequence' for more.")
    result = structure.formula(**keywords)
    return replace(result, values=tuple((size, result(size)) for size in sizes))


@command("recurrence", "dyck-paths --mex 1", Structure.recurrence)
def recurrence(structure: Structure, **keywords: Any) -> Finding:
    """Derive or guess a linear recurrence, with its initial values."""
    return structure.recurrence(**keywords)


@command("asymptotics", "plane-trees --mex 2 --digits 30", Structure.asymptotics)
def asymptotics(structure: Structure, **keywords: Any) -> Asymptotics:
    """Give the leading term of the counts, and compare it with exact counts."""
    return structure.asymptotics(**keywords)


@command("congruences", "partitions 1000 --moment 1 --mex odd", Structure.congruences)
def congruences(structure: Structure | QSeries, **keywords: Any) -> Finding:
    """Find congruences a(step n + residue) = 0 in a sequence, and prove those that can be."""
    return structure.congruences(**keywords)


@command("product", "partitions 100 --moment 1", Structure.product, hidden=["modulus"])
def product(structure: Structure | QSeries, **keywords: Any) -> Finding:
    """Write the series of a sequence as a product, and recognise an eta quotient."""
    return structure.product(**keywords)


@command("prove", '"[5n+4] 1/f1 = 5 f5^5/f1^6"', statements.prove)
def prove(
    statement: Annotated[str, Keyword("STATEMENT", "LEFT = RIGHT, perhaps ending in mod U.")],
    **keywords: Any,
) -> Verdict:
    """Prove an identity or a congruence between two series, with a certificate.

    A side is a typed series. It may hold gf(STRUCTURE OPTIONS), and may start with a progression
    such as [5n+4]. The exit status is 0 for Proved, 1 for Different and 3 for Equal so far.
    """
    return statements.prove(statement, **keywords)
