"""JSON. Counts are decimal strings, because JSON readers round large numbers."""

from collections.abc import Iterator, Mapping
from functools import singledispatch

from mexstat.formats.json_writing import Fields, document, question_fields
from mexstat.formats.reports import Catalogue, CountReport, Descriptions, ObjectList, SequenceReport
from mexstat.formats.writing.layout import unwritable
from mexstat.model.integers import to_decimal
from mexstat.model.results import Approximation, Distribution, Table
from mexstat.model.verification import Verification

render = singledispatch(unwritable)


def _row_as_strings(row: Mapping[int, int]) -> dict[str, str]:
    return {to_decimal(mex): to_decimal(count) for mex, count in row.items()}


@render.register
def _count(report: CountReport, width: int | None) -> Iterator[str]:
    fields = question_fields(report.question)
    return document({**fields, "n": report.size, "count": to_decimal(report.count)})


@render.register
def _sequence(report: SequenceReport, width: int | None) -> Iterator[str]:
    fields = {**question_fields(report.question), "from": report.sizes[0], "n": report.sizes[-1]}
    return document({**fields, "counts": map(to_decimal, report.counts)})


@render.register
def _table(table: Table, width: int | None) -> Iterator[str]:
    rows = (
        {"n": size, "counts": _row_as_strings(row)}
        for size, row in zip(table.sizes, table, strict=True)
    )
    fields = {
        **question_fields(table.question, True),
        "n": table.sizes[-1],
        "max_mex": table.max_mex,
    }
    return document({**fields, "rows": rows})


@render.register
def _distribution(distribution: Distribution, width: int | None) -> Iterator[str]:
    total = distribution.total
    return document(
        {
            **question_fields(distribution.question, True),
            "n": distribution.size,
            "counts": _row_as_strings(distribution),
            "total": to_decimal(total),
            "mean": to_decimal(distribution.mean) if total else None,
            "variance": to_decimal(distribution.variance) if total else None,
        }
    )


@render.register
def _approximation(law: Approximation, width: int | None) -> Iterator[str]:
    fields = {**question_fields(law.question, True), "n": law.size, "approximate": True}
    moments = {"mean": law.mean, "variance": law.variance, "distance": law.distance._asdict()}
    return document({**fields, "probabilities": law.probabilities, "rest": law.rest, **moments})


@render.register
def _verification(report: Verification, width: int | None) -> Iterator[str]:
    runs = (
        {"method": run.method, "algorithm": run.algorithm, "n": run.size, "max_mex": run.max_mex}
        for run in report.runs
    )
    found = report.difference
    difference = found and {
        "n": found.size,
        "mex": found.mex,
        "sources": found.sources,
        "counts": [to_decimal(count) for count in found.counts],
    }
    fields: Fields = {"structure": report.structure, "n": report.size, "ok": report.ok}
    fields |= {} if report.statistic == "mex" else {"statistic": report.statistic}
    return document(
        {**fields, "runs": runs, "totals_n": report.totals_size, "difference": difference}
    )


@render.register
def _catalogue(catalogue: Catalogue, width: int | None) -> Iterator[str]:
    rows = (
        {**dict(zip(catalogue.HEADINGS, row, strict=True)), "aliases": list(aliases)}
        for row, (_, aliases) in zip(catalogue.rows(), catalogue.entries, strict=True)
    )
    return document({"structures": rows})


@render.register
def _objects(report: ObjectList, width: int | None) -> Iterator[str]:
    return document({"structure": report.structure.name, "objects": report.texts()})


@render.register
def _descriptions(report: Descriptions, width: int | None) -> Iterator[str]:
    entries: Iterator[Fields] = (
        {"object": one.text, "size": one.size, "weights": one.weights, "mex": one.mex}
        | ({} if one.value is None else {"statistic": report.headings[-1], "value": one.value})
        for one in report.entries
    )
    return document(next(entries) if report.is_single else {"objects": entries})
