"""Plots and drawings, as Matplotlib figures. Matplotlib is imported only when one is asked for."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, Unpack, cast

from mexstat.formats.pictures.layout import Layout, lay_out
from mexstat.formats.pictures.sizes import FigureSize, inches
from mexstat.formats.reports import Drawing
from mexstat.model import keywords as kw
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import InputError
from mexstat.model.extras import import_optional
from mexstat.model.ladder import Ladder
from mexstat.model.names import choose
from mexstat.model.signatures import documented, with_keywords
from mexstat.structure import Structure
from mexstat.structures import get_structure
from mexstat.structures.loading import find_structure

if TYPE_CHECKING:
    from mexstat.formats.pictures.figure import Figure


_StructureKeyword = Annotated[
    Structure | str, library_keyword("A structure, or its name in the shell.")
]
_Weight = Annotated[str | None, library_keyword("With a name, which weight the pieces have.")]
_KindKeyword = Annotated[
    str, library_keyword('"distribution" at size n, or "heatmap" or "mean" over all sizes.')
]
_SizeKeyword = Annotated[
    FigureSize,
    library_keyword('A width, or a width and a height: 5 or (5, 3) in inches, or "12x8cm".'),
]
_Title = Annotated[bool, library_keyword("Whether it has a title.")]


@documented
def plot(
    structure: _StructureKeyword,
    n: kw.Size,
    kind: _KindKeyword = "distribution",
    *,
    weight: _Weight = None,
    size: _SizeKeyword = None,
    title: _Title = True,
    **options: Unpack[kw.ApproximationKeywords],
) -> "Figure":
    """Return a Matplotlib figure of how the mex, or another statistic, is distributed.

    >>> plot("partitions", 10, size=(4, 2.5), title=False).get_size_inches().tolist()
    [4.0, 2.5]
    """
    structure, lengths = _resolve_structure(structure, weight), inches(size)
    kind = choose(kind, ("distribution", "heatmap", "mean"), "kind of plot")
    import_optional("matplotlib", "plot", "Plotting")
    from mexstat.formats.pictures import plots

    if kind == "distribution":
        counts = structure.distribution(n, **options)
        figure = plots.distribution(counts, structure._problem(options, is_table=True))
    elif options.pop("approximate", False):
        raise InputError(
            "Only the plot of a distribution can be approximate; leave out approximate=True."
        )
    else:
        figure = (plots.heatmap if kind == "heatmap" else plots.plot_mean)(
            structure.table(n, **cast(Any, options))
        )
    plots.resize_figure(figure, lengths, title)
    return figure


@with_keywords
def draw(
    structure: _StructureKeyword,
    obj: kw.Object,
    *,
    weight: _Weight = None,
    size: _SizeKeyword = None,
    title: _Title = True,
    **rungs: Unpack[kw.LadderKeywords],
) -> "Figure":
    """Return a Matplotlib figure of an object, with its pieces coloured and its mex marked.

    >>> from mexstat import export
    >>> "tikzpicture" in export(draw("dyck-paths", "UDUUDD"), "tikz")
    True
    """
    found = drawing(_resolve_structure(structure, weight), obj, Ladder(**rungs), size, title)
    figure: Figure = found.figure()
    figure.drawing = found
    return figure


def drawing(
    structure: Structure, obj: Any, ladder: Ladder, size: FigureSize, title: bool
) -> Drawing:
    layout = lay_out(structure, structure.parse(obj), ladder, size, title)
    return Drawing(partial(_figure_from_layout, layout), layout)


def _figure_from_layout(layout: Layout) -> "Figure":
    import_optional("matplotlib", "plot", "Drawing")
    from mexstat.formats.pictures.drawings import paint

    return paint(layout)


def _resolve_structure(structure: Structure | str, weight: str | None) -> Structure:
    if not isinstance(structure, Structure):
        return (
            find_structure(structure, weight)
            if isinstance(structure, str)
            else get_structure(structure)
        )
    if weight is not None:
        raise InputError(
            "A Structure has its weight already; give weight= only with the name of a family."
        )
    return structure
