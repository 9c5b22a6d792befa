import sys

import pytest
from matplotlib.patches import Circle

from mexstat import SequenceOf, Structure, draw, get_structure, plot


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("plot DP 12 --output p.png", b"\x89PNG"),
        ("plot IS 200 --kind heatmap --output p.svg", b"<?xml"),
        ("plot graphs 60 --kind mean --output p.pdf", b"%PDF"),
        ("plot IC 0 --kind heatmap --output p --format svg", b"<?xml"),
        ("draw SP 13|2 --output p.pdf", b"%PDF"),
    ],
)
def test_files(output, tmp_path, monkeypatch, line, start):
    monkeypatch.chdir(tmp_path)
    assert output(line) == ""
    (path,) = tmp_path.iterdir()
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "n", "options", "tolerance"),
    [
        ("IP", 10**5, {}, 0.001),
        ("IP", 10**5, {"start": 2, "step": 3}, 0.002),
        ("IS", 1500, {}, 0.001),
        ("IS", 1500, {"step": 2}, 0.002),
        ("permutations", 200, {}, 1e-9),
        ("distinct-partitions", 3000, {}, 0.02),
        ("DP", 90, {}, 0.06),
    ],
)
def test_the_bars_lie_near_the_limit_law(name, n, options, tolerance):
    (axes,) = plot(get_structure(name), n, **options).axes
    bars, (law,) = [bar.get_height() for bar in axes.patches], axes.lines
    assert sum(bars) == pytest.approx(1, abs=0.002)
    assert list(law.get_ydata()) == pytest.approx(bars[: len(law.get_ydata())], abs=tolerance)


def test_the_mean_and_the_heatmap_show_the_exact_values():
    compositions = get_structure("IC")
    assert list(plot(compositions, 3, "mean").axes[0].lines[0].get_ydata()) == [1, 2, 1.5, 2.25]
    assert list(plot(compositions, 3, "heatmap").axes[0].images[0].get_array()[:, 3]) == [
        0.25,
        0.25,
        0.5,
    ]


@pytest.mark.parametrize("name", ["IP", "IC", "IS", "DP", "DP:ascent", "SP", "PT"])
@pytest.mark.parametrize("n", [0, 9])
def test_a_drawing_names_each_weight_and_the_missing_one(name, n):
    structure = get_structure(*name.split(":"))
    (obj,) = structure.sample(n, seed=2)
    figure = draw(structure, obj)
    expected = {*map(str, structure.weights(obj)), f"{structure.mex(obj)} (mex)"}
    assert {text.get_text() for text in figure.legends[0].texts} == expected
    assert figure._repr_png_()


def test_pieces_share_a_colour_exactly_when_they_share_a_weight():
    dots = [
        p for p in draw(get_structure("DP"), "UDUUDDUD").axes[0].patches if isinstance(p, Circle)
    ]
    assert [dot.center for dot in dots] == [(1, 1), (4, 2), (7, 1)]
    assert dots[0].get_facecolor() == dots[2].get_facecolor() != dots[1].get_facecolor()


def test_a_title_is_not_read_as_mathematics():
    assert plot(Structure(r"$\bad{$", construction=SequenceOf()), 5)._repr_png_()


def test_refusals(refusal, monkeypatch):
    assert "needs a file" in refusal("plot IC 5")
    assert "needs a file" in refusal("plot IC 5 --output p.jpg")
    assert "Unknown kind" in refusal("plot IC 5 --kind pie --output p.png")
    assert "cannot draw" in refusal("draw permutations 21 --output p.png")
    assert "illegible" in refusal("draw IP [1000000] --output p.png")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert 'pip install ".[plot]"' in refusal("plot IC 5 --output p.png")
