"""Plots of the distribution of the mex. Only quotients of counts become floats."""

import math
import textwrap
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress

from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from mexstat.engine.approximating import approximate_law
from mexstat.engine.problem import Problem
from mexstat.formats.pictures.figure import Figure
from mexstat.model.errors import InputError, MexstatError
from mexstat.model.names import one_line
from mexstat.model.question import Question
from mexstat.model.results import Approximation, Distribution, Table

# They differ in lightness, and so also in grey.
_BLUE, _PALE, _RED = "#004488", "#9FC2E8", "#88182C"
_SMALLEST_BAR, _MOST_BARS = 1e-3, 300
_FAINTEST = 1e-6
_LARGEST_MEX = 10**9


def _axes(question: Question, title: str, x_label: str, y_label: str) -> tuple[Figure, Axes]:
    subject = question.subject
    if max(subject.ladder.start, subject.ladder.step) > _LARGEST_MEX:
        raise InputError("The rungs are too large for the axis of a plot; lower start= and step=.")
    figure = Figure(figsize=(6, 3.7), layout="constrained")
    axes = figure.add_subplot()
    axes.set_title(
        one_line(f"{subject.in_prose}{question.narrowing}{title}{subject.on_ladder}"),
        fontsize=10,
        parse_math=False,
    )
    axes.set_xlabel(x_label, parse_math=False)
    axes.set_ylabel(y_label, parse_math=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return figure, axes


def resize_figure(figure: Figure, lengths: list[float], has_title: bool) -> None:
    if lengths:
        figure.set_size_inches(lengths[0], lengths[1] if lengths[1:] else lengths[0] * 0.62)
    axes, width = figure.axes[0], figure.get_figwidth()
    axes.title.set_text(textwrap.fill(axes.get_title(), int(11 * width)) if has_title else "")
    if width < 4.5:
        for text in figure.findobj(Text):
            text.set_fontsize(8)


def _visible_columns(visible: Sequence[int], values: Sequence[int], margin: int = 1) -> slice:
    """Return the slice of columns to plot: from 0 to the last visible one, with a margin."""
    start = min(max(min(visible) - margin, 0), bisect_left(values, 0))
    return slice(start, max(visible) + 1 + margin)


def _check_range(values: Sequence[int]) -> None:
    if max(-values[0], values[-1]) > _LARGEST_MEX**2:
        raise InputError(
            "The values of this statistic are too large for the axis of a plot; "
            "plot a statistic with smaller values, such as their number of digits."
        )


def distribution(counts: Distribution | Approximation, problem: Problem) -> Figure:
    """Return a bar chart of a distribution. An exact one also gets its approximation, as dots."""
    if not (total := sum(counts.values())):
        raise InputError(f"No object has size {counts.size}; choose another size.")
    question, is_exact = counts.question, isinstance(counts, Distribution)
    scale = question.subject.scale
    probabilities = [count / total if is_exact else count for count in counts.values()]
    visible = max(probabilities) * _SMALLEST_BAR
    shown = _visible_columns([at for at, p in enumerate(probabilities) if p >= visible], [*counts])
    rungs, probabilities = [*counts][shown], probabilities[shown]
    _check_range(rungs)
    title = f", size {counts.size}"
    if isinstance(counts, Approximation):
        distance = counts.distance
        title += f" (approximate: {distance.total_variation:.2g} from exact at size {distance.n})"
        if counts.rest:
            title += f"; all later values together have probability {counts.rest:.2g}"
    figure, axes = _axes(question, title, str(question.subject.statistic), "probability")
    if len(rungs) > _MOST_BARS and not is_exact:
        axes.fill_between(rungs, probabilities, color=_PALE)
    else:
        width = scale.step * (0.8 if len(rungs) < 80 else 1)
        axes.bar(rungs, probabilities, width, color=_PALE, label=f"size {counts.size}")
    if scale.step > 1 and len(rungs) <= 16:
        axes.set_xticks(rungs)
    with suppress(MexstatError):
        if is_exact and question.selection.is_by_mex:
            law, rest = approximate_law(problem, counts.size)
            points = {rung: law.get(rung, 0) for rung in rungs if rung in law or not rest}
            name = f"limit, found for the first {len(law)} only" if rest else "approximate law"
            style = "o" if len(points) < 40 else "-"
            axes.plot([*points], [*points.values()], style, color=_RED, markersize=4.5, label=name)
            axes.legend(frameon=False)
    return figure


def heatmap(table: Table) -> Figure:
    rungs, rows = table.mex_values, []
    if not rungs:
        raise InputError("No object has any of these sizes; choose a larger one.")
    for row in table:
        total = sum(row.values())
        # A positive probability that underflows still gets the faintest colour, and 0 gets none.
        counts = (row.get(value) for value in rungs)
        rows.append([max(count / total, _FAINTEST / 2) if count else math.nan for count in counts])
    # Beyond these, every chance is below the scale.
    seen = [at for row in rows for at, probability in enumerate(row) if probability >= _FAINTEST]
    columns = _visible_columns(seen, rungs, 1 + max(max(seen) - bisect_left(rungs, 0), 0) // 20)
    rungs, rows = rungs[columns], [row[columns] for row in rows]
    figure, axes = _axes(table.question, "", "size", table.statistic)
    scale, sizes = table.subject.scale, table.sizes
    # The rows are evenly spaced, so a 0 before the rungs stands one step below the first.
    low = scale.rung(1) - scale.step
    if scale.is_signed and isinstance(rungs, range):
        low = rungs[0]
    image = axes.imshow(
        list(zip(*rows, strict=True)),
        origin="lower",
        aspect="auto",
        interpolation="nearest",
        extent=(
            sizes[0] - 0.5,
            sizes[-1] + 0.5,
            low - scale.step / 2,
            low + (len(rungs) - 0.5) * scale.step,
        ),
        norm=LogNorm(_FAINTEST, 1),
        cmap="YlGnBu",
    )
    marks = MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    if scale.step == 1 and rungs[-1] - low == len(rungs) - 1 and low == rungs[0]:
        axes.yaxis.set_major_locator(marks)
    else:
        shown = range(0, len(rungs), len(rungs) // 10 + 1)
        axes.set_yticks([low + at * scale.step for at in shown], [str(rungs[at]) for at in shown])
    figure.colorbar(image, label="probability", extend="min")
    return figure


def plot_mean(table: Table) -> Figure:
    sizes, means, lows, highs = [], [], [], []
    _check_range(table.mex_values or [0])
    for size, row in zip(table.sizes, table, strict=True):
        if total := sum(row.values()):
            centre = sum(mex * count for mex, count in row.items()) / total
            spread = math.sqrt(
                sum((mex - centre) ** 2 * (count / total) for mex, count in row.items())
            )
            sizes.append(size)
            means.append(centre)
            lows.append(centre - spread)
            highs.append(centre + spread)
    figure, axes = _axes(table.question, "", "size", table.statistic)
    axes.plot(sizes, means, ".-" if len(sizes) <= 40 else "-", color=_BLUE, label="mean")
    axes.fill_between(
        sizes, lows, highs, color=_BLUE, alpha=0.18, linewidth=0, label="one standard deviation"
    )
    axes.margins(x=0.01)
    axes.legend(frameon=False, loc="upper left")
    return figure
