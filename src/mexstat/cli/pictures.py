"""The commands that make pictures."""

from typing import Annotated

from typer import Argument, Option

from mexstat.cli.app import command
from mexstat.cli.objects import object_of
from mexstat.cli.options import Engine, Rungs, Size, Target, size_of
from mexstat.formats import pictures
from mexstat.formats.reports import Picture


@command("plot", "partitions 1000 --output mex.png")
def plot(
    target: Target,
    n: Size,
    rungs: Rungs,
    engine: Engine,
    kind: Annotated[
        str, Option(metavar="NAME", help="distribution, heatmap or mean.")
    ] = "distribution",
) -> Picture:
    """Plot the distribution of the mex at size N, or over all sizes up to N."""
    options = {**rungs.ladder, **engine.arguments}
    return Picture(pictures.plot(target.structure, size_of(n), kind, **options))


@command("draw", "dyck-paths UDUUDDUUUUDDDD --output path.svg")
def draw(
    target: Target,
    words: Annotated[list[str], Argument(metavar="OBJECT", help="As for 'mexstat of'.")],
    rungs: Rungs,
) -> Picture:
    """Draw an object, with its pieces coloured by weight and the missing weight marked."""
    return Picture(
        pictures.draw(target.structure, object_of(target.structure, words), **rungs.ladder)
    )
