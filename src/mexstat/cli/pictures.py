"""The commands that make pictures."""

from typing import Annotated, Any

from mexstat.cli.app import command
from mexstat.cli.objects import Words, object_of
from mexstat.formats import pictures
from mexstat.formats.reports import Picture
from mexstat.model.keywords import Keyword
from mexstat.structure import Structure

Kind = Annotated[str, Keyword("--kind NAME", "distribution, heatmap or mean.")]


@command("plot", "partitions 1000 --output mex.png", Structure.distribution)
def plot(structure: Structure, kind: Kind = "distribution", **keywords: Any) -> Picture:
    """Plot the distribution of the mex at size N, or over all sizes up to N."""
    return Picture(pictures.plot(structure, kind=kind, **keywords))


@command("draw", "dyck-paths UDUUDDUUUUDDDD --output path.svg", Structure.mex)
def draw(structure: Structure, words: Words = (), **keywords: Any) -> Picture:
    """Draw an object, with its pieces coloured by weight and the missing weight marked."""
    return Picture(pictures.draw(structure, object_of(structure, words), **keywords))
