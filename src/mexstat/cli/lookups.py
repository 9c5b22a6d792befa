"""The commands that compare our counts with the OEIS and with files."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mexstat.cli.app import command
from mexstat.cli.options import ResidueEngine, Selection, Target
from mexstat.formats.comparing import check as checking
from mexstat.formats.comparing import identify as identifying
from mexstat.formats.comparing.verdicts import Comparison
from mexstat.formats.reading.count_files import read_counts
from mexstat.formats.reading.database import ENVIRONMENT_VARIABLE
from mexstat.formats.reading.text_files import read_text
from mexstat.model.ladder import Ladder


@command("identify", "compositions --mex 1")
def identify(
    target: Target,
    selection: Selection,
    database: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            readable=False,
            help=f"The folder of the OEIS's files; by default ${ENVIRONMENT_VARIABLE}.",
        ),
    ] = None,
) -> identifying.Identification:
    """Look for a sequence in your download of the OEIS; without a selection, for the triangle."""
    is_triangle = selection.is_empty
    # A triangle needs only the ladder, and any mex on it carries that.
    mex = {"mex": Ladder(**selection.ladder).start} if is_triangle else {}
    problem = target.structure._problem(**{**selection.arguments, **mex})
    folder = database or os.environ.get(ENVIRONMENT_VARIABLE)
    return identifying.identify(problem, is_triangle, Path(folder).expanduser() if folder else None)


@command("check", "compositions b212804.txt --mex 1")
def check(
    target: Target,
    file: Annotated[
        str, Argument(metavar="FILE", help="A b-file, or our CSV or JSON; - is standard input.")
    ],
    selection: Selection,
    engine: ResidueEngine,
) -> Comparison:
    """Compare the counts in a file with the computed ones; without a selection, as a table.

    The exit status is 1 if they differ.
    """
    found = read_counts(*read_text(file))
    options = {**engine.arguments, "modulus": engine.modulus}
    return checking.check(
        target.structure, found, selection.arguments, options, bool(target.weight)
    )
