"""Approximate laws against exact ones, and against the formulas of the literature."""

import json
import math
import pickle
import re

import pytest

import mexstat
from mexstat import SequenceOf, Specification, Structure, export, get_structure, plot


def distance(law, exact):
    return sum(abs(law.get(v, 0) - exact.get(v, 0) / exact.total) for v in {*law, *exact}) / 2


@pytest.mark.parametrize(
    ("name", "mean"),
    [
        ("partitions", (1.5 * 10**9) ** 0.25),
        ("distinct-partitions", 2),
        ("compositions", 29.53),
        ("plane-trees", 29.53),
        ("set-partitions", 46.29),
        ("ordered-set-partitions", 11.27),
        ("permutations", 1.97),
        ("inversion-sequences", math.sqrt(math.pi * 10**9 / 2)),
    ],
)
def test_the_mean_at_a_billion(name, mean):
    law = get_structure(name).distribution(10**9, approximate=True)
    assert (law.mean, sum(law.values())) == (pytest.approx(mean, rel=2e-3), pytest.approx(1))
    assert law.distance.total_variation < 0.04


@pytest.mark.parametrize(
    ("structure", "options"),
    [
        *(
            (get_structure("IC"), {"statistic": s})
            for s in (
                "chain:2",
                "nth:2",
                "maex",
                "largest",
                "holes",
                "distinct",
                "smallest",
                "largest - mex",
            )
        ),
        (get_structure("IC"), {"absent": "2", "start": 3}),
        (get_structure("IP"), {"absent": "even", "step": 2, "present": [3]}),
        (get_structure("plane-trees"), {"start": 0, "step": 2}),
        (get_structure("overpartitions", "plain-part"), {}),
        (get_structure("capped-partitions:2"), {}),
        (Structure("own", construction=SequenceOf(lambda w: w % 3)), {"step": 3}),
        (Specification("labelled: M = Set(Piece(Cyc(T))); T = Z * Set(T)"), {}),
    ],
    ids=str,
)
def test_it_is_near_the_exact_law_and_says_how_near(structure, options):
    law = structure.distribution(60, approximate=True, **options)
    gap = distance(law, structure.distribution(law.distance.n, **options))
    assert (law.distance.n, gap < 0.12) == (60, True)
    assert law.distance.total_variation == pytest.approx(gap)


def test_the_largest_part_follows_erdos_and_lehner():
    scale = math.sqrt(6 * 10**6) / math.pi
    law = get_structure("IP").distribution(10**6, approximate=True, statistic="largest")
    assert law.mean == pytest.approx(scale * (math.log(scale) + 0.5772), rel=2e-3)


def test_dyck_paths_get_their_limits_and_one_row_for_the_rest(output):
    law = get_structure("DP").distribution(10**9, approximate=True)
    assert (law[2], law.mean, law.rest > 0.25) == (pytest.approx(57 / 484), None, True)
    assert "later" in export(pickle.loads(pickle.dumps(law)), "text")


@pytest.mark.parametrize("name", ["text", "csv", "tsv", "json", "latex", "markdown"])
def test_every_format_says_that_it_is_approximate(output, name):
    text = output(f"distribution IS 1e6 --approximate --format {name}").lower()
    assert ("approximate" in text, "variation" in text) == (True, True)
    if name == "json":
        assert json.loads(text)["distance"]["n"] == 240
    if name == "text":
        assert len(text.splitlines()) <= 24


def test_the_plot_says_so_too():
    assert "approximate" in plot("IS", 10**6, approximate=True).axes[0].get_title()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("distribution graphs 1e6 --approximate", "grow too fast"),
        ("distribution posets 1e6 --approximate", "not known to be nearly independent"),
        ("distribution IP 1e6 --approximate --statistic pieces", "how often a weight occurs"),
        ("distribution IP 1e6 --approximate --where crank=0", "the condition in --where"),
        ("distribution IP 1000001 --approximate --without odd", "small sizes suggest"),
        ("distribution IC 1e19 --approximate", "within 10^18"),
        ("distribution 'unlabelled: F=Seq(Piece(T)); T=Z*Seq(T)' 1e6 --approximate", "giant"),
        ("distribution IC 1e6", "--approximate"),
        ("asymptotics IC --moment 1", "--approximate"),
        ("plot IC 9 --kind mean --approximate -o no.png", "leave out"),
    ],
)
def test_refusals(refusal, line, words):
    assert words in refusal(line)


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ("permutations 1000 --statistic distinct --start 501", "over half the size"),
        ("permutations 1000 --statistic largest", "over half the size"),
        ("compositions 1", "no approximate law"),
        ("dyck-paths 3", "no approximate law"),
        ("partitions 0", "does not apply at size 0"),
    ],
)
def test_a_law_that_would_mislead_is_refused(run, request_, words):
    assert words in run(f"distribution {request_} --approximate").err


@pytest.mark.parametrize("keywords", [{"start": 501}, {"present": [300]}])
def test_the_distance_is_never_measured_where_the_objects_are_too_small(keywords):
    law = mexstat.Partitions().distribution(10**7, approximate=True, **keywords)
    plain = mexstat.Partitions().distribution(10**7, approximate=True)
    assert law.distance == plain.distance._replace(is_plain=True)
    assert "on the usual ladder" in repr(law)


def test_the_errors_of_the_moments_are_given():
    permutations = mexstat.Permutations()
    law = permutations.distribution(100, approximate=True, statistic="smallest")
    exact = permutations.distribution(100, statistic="smallest")
    assert law.mean - law.distance.mean_error == pytest.approx(float(exact.mean))
    assert law.variance - law.distance.variance_error == pytest.approx(float(exact.variance))


def test_a_sure_value_has_a_row_of_its_own(output):
    assert re.search(
        r"\n +1 +1.0000", output("distribution dyck-paths 1e9 --without 1 --approximate")
    )
