"""The commands that make pictures."""

from typing import Annotated, Any

from mexstat.cli.app import command
from mexstat.cli.objects import ObjectWords, parse_object
from mexstat.formats import pictures
from mexstat.formats.reports import Drawing, Picture
from mexstat.model.declarations import Keyword
from mexstat.model.ladder import Ladder
from mexstat.structure import Structure

Kind = Annotated[str, Keyword("--kind NAME", "distribution, heatmap or mean.")]
SizeOption = Annotated[
    str | None, Keyword("--size WxH", "Such as 5x3 in inches, 12x8cm, or a width.")
]
NoTitle = Annotated[bool, Keyword("--no-title", "Leave out the title.")]


@command("plot", "partitions 1000 --output mex.png", Structure.distribution)
def plot(
    structure: Structure,
    kind: Kind = "distribution",
    size: SizeOption = None,
    no_title: NoTitle = False,
    **keywords: Any,
) -> Picture:
    """Plot the distribution of the mex at size N, or over all sizes up to N."""
    figure = pictures.plot(structure, kind=kind, size=size, title=not no_title, **keywords)
    return Picture(lambda: figure)


@command("draw", "dyck-paths UDUUDDUUUUDDDD --output path.svg", Structure.mex)
def draw(
    structure: Structure,
    words: ObjectWords = (),
    size: SizeOption = None,
    no_title: NoTitle = False,
    **keywords: Any,
) -> Drawing:
    """Draw an object, with its pieces coloured by weight and the missing weight marked."""
    obj, ladder = parse_object(structure, words), Ladder(**keywords)
    return pictures.drawing(structure, obj, ladder, size, not no_title)
