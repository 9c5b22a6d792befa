"""The commands that compare our counts with the OEIS and with files."""

import os
from pathlib import Path
from typing import Annotated, Any

from mexstat.cli.app import WeightName, command
from mexstat.formats.comparing import check as checking
from mexstat.formats.comparing import identify as identifying
from mexstat.formats.comparing.verdicts import Comparison
from mexstat.formats.reading.count_files import read_counts
from mexstat.formats.reading.database import ENVIRONMENT_VARIABLE
from mexstat.formats.reading.text_files import read_text
from mexstat.model.keywords import Keyword, Running, members
from mexstat.structure import Structure

Database = Annotated[
    Path | None,
    Keyword(
        "--database DIR", f"The folder of the OEIS's files; by default ${ENVIRONMENT_VARIABLE}."
    ),
]
File = Annotated[str, Keyword("FILE", "A b-file, or our CSV or JSON; - is standard input.")]
_NOT_FOR_LOOKUP = ["n", "modulus", *(parameter.name for parameter in members(Running))]


@command("identify", "compositions --mex 1", Structure.count, without=_NOT_FOR_LOOKUP)
def identify(
    structure: Structure, database: Database = None, **keywords: Any
) -> identifying.Identification:
    """Look for a sequence in your download of the OEIS; without a selection, for the triangle."""
    problem = structure._problem(keywords, is_split=True)
    folder = database or os.environ.get(ENVIRONMENT_VARIABLE)
    return identifying.identify(problem, Path(folder).expanduser() if folder else None)


@command("check", "compositions b212804.txt --mex 1", Structure.count, without=["n"])
def check(
    structure: Structure, file: File, weight: WeightName = None, **keywords: Any
) -> Comparison:
    """Compare the counts in a file with the computed ones; without a selection, as a table.

    The exit status is 1 if they differ.
    """
    return checking.check(structure, read_counts(*read_text(file)), keywords, bool(weight))
