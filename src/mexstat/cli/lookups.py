"""The commands that compare our counts with the OEIS and with files."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, cast

from mexstat.cli import file_questions
from mexstat.cli.app import WeightName, command
from mexstat.cli.typed import is_series, typed_series
from mexstat.engine.comparing import identify as identifying
from mexstat.engine.comparing.database import ENVIRONMENT_VARIABLE, chosen_database
from mexstat.engine.problem import sizes_between
from mexstat.findings.verdicts import Verdict
from mexstat.formats.reading.count_files import read_counts
from mexstat.formats.reading.text_files import read_text
from mexstat.formats.writing import lookups  # noqa: F401  # It adds these results to the formats.
from mexstat.model.declarations import Keyword
from mexstat.model.errors import InputError
from mexstat.model.keywords import RunKeywords
from mexstat.model.signatures import parameters_of
from mexstat.runtime.settings import Settings
from mexstat.structure import Structure
from mexstat.structures import get_structure
from mexstat.structures.loading import find_structure

DatabaseOption = Annotated[
    Path | None,
    Keyword(
        "--database DIR", f"The folder of the OEIS's files; by default ${ENVIRONMENT_VARIABLE}."
    ),
]
FileArgument = Annotated[
    str | None, Keyword("[FILE]", "Counts in columns, a list or JSON; - is standard input.")
]
SourceArgument = Annotated[
    Sequence[str],
    Keyword("STRUCTURE", "Or a series in q; or counts: a file, - for standard input, or a list."),
]
CountsOption = Annotated[Path | None, Keyword("--file FILE", "Read the counts from here.")]
FromOption = Annotated[
    int | None, Keyword("--from N0", "The first size of counts without indices, or for --series.")
]
SeriesOption = Annotated[
    str | None, Keyword("--series TEXT", "Compare with this series in q, such as '(-q;q)^2'.")
]
LastOption = Annotated[int | None, Keyword("--to N", "The last size for --series; by default 500.")]
# A user's file, or the variable or an eta function of a series.
_NO_LIST = re.compile(
    r"\.py(:|$)|[Gg]\.f\.|Euler transform|^[^:]*(?<![A-Za-z])([qx](?![A-Za-z])|f_?\{?\d)[^:]*$"
)
_NOT_FOR_LOOKUP = ["n", "modulus", *(parameter.name for parameter in parameters_of(RunKeywords))]


@command("identify", "compositions --mex 1", Structure.count, without=_NOT_FOR_LOOKUP)
def identify(
    source: SourceArgument = (),
    file: CountsOption = None,
    weight: WeightName = None,
    database: DatabaseOption = None,
    **keywords: Any,
) -> identifying.Identification:
    """Look up a sequence in your download of the OEIS, or the table if nothing is selected."""
    entries, text = chosen_database(database), " ".join(source)
    if bool(source) == bool(file):
        raise InputError("Give a structure, or counts, or --file; exactly one of them.")
    if file or text == "-" or (_is_no_structure(text) and os.path.exists(text)):
        counts = read_counts(*read_text(file or text))
    elif re.search(r"\d[,\s]+-?\d", text) and not _NO_LIST.search(text):
        counts = read_counts(text, "The list")
    elif is_series(text) and not re.search(r"\.[a-z]\w*$", text):
        options = [*keywords, *(["weight"] if weight else [])]
        return typed_series(text, "identify", options).identify(database)
    else:
        problem = find_structure(text, weight)._problem(keywords, is_table=True)
        return identifying.identify(problem, entries)
    if keywords or weight:
        raise InputError(
            "Options such as --mex and --weight apply to a structure, and not to counts that you "
            "supply; leave them out."
        )
    return identifying.identify_counts(counts, entries)


def _is_no_structure(text: str) -> bool:
    with suppress(InputError):
        return not (text.endswith(".py") or get_structure(text))
    return True


@command("check", "compositions b212804.txt --mex 1", Structure.count, without=["n"])
def check(
    structure: Structure,
    file: FileArgument = None,
    series: SeriesOption = None,
    last: LastOption = None,
    weight: WeightName = None,
    first: FromOption = None,
    **keywords: Any,
) -> Verdict:
    """Compare the counts in a file with ours: with the whole table, if nothing is selected.

    With --series, compare a sequence with that series, and prove them equal where that can be
    done. The exit status is 1 if they differ.
    """
    if (file is None) == (series is None):
        raise InputError("Give a FILE of counts, or --series; exactly one of them.")
    if series is not None:
        from mexstat.engine.comparing.series import USUAL_LAST, check_series

        sizes = sizes_between(first or 0, USUAL_LAST if last is None else last)
        with Settings.of(keywords).applied():
            return check_series(structure._problem(keywords), series, sizes)
    if file is None or last is not None:
        raise InputError(
            "--to applies only with --series, since a file is always compared in full; "
            "leave out --to."
        )
    counts = read_counts(*read_text(file), first)
    # The comparison with a file has two of a verdict's formats, and refuses the others.
    return cast(Verdict, file_questions.check(structure, counts, keywords, bool(weight)))
