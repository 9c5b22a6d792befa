from collections import Counter
from dataclasses import replace
from math import sqrt
from random import Random

import pytest

from mexstat import InputError, TooLargeError, get_structure
from mexstat.runtime.cost import Cost
from mexstat.structures import every_structure
from tests import oracle, own

STRUCTURES = [*every_structure(), *own.CONSTRUCTED]
MOST_OBJECTS, DRAWS_PER_OBJECT = 140, 25


def is_uniform(samples, objects):
    """Pearson's test, failing 4.5 standard deviations out by the Wilson-Hilferty approximation."""
    seen, expected, freedom = Counter(samples), len(samples) / len(objects), len(objects) - 1
    assert seen.keys() == set(objects)
    statistic = sum((count - expected) ** 2 / expected for count in seen.values())
    return (statistic / freedom) ** (1 / 3) < 1 - 2 / (9 * freedom) + 4.5 * sqrt(2 / (9 * freedom))


def test_the_test_notices_a_bias():
    """With the draws of the test below, where half of the objects are 1.5 times likelier."""
    objects, random = range(MOST_OBJECTS), Random(1)

    def passes(odds):
        draws = DRAWS_PER_OBJECT * MOST_OBJECTS
        samples = (random.choices(objects, odds, k=draws) for _ in range(100))
        return sum(is_uniform(one, objects) for one in samples)

    assert passes([1] * MOST_OBJECTS) == 100
    assert passes([2, 3] * (MOST_OBJECTS // 2)) <= 10


def samplers(structure):
    has_two = structure._definition.effective_construction.name in (
        "sequence",
        "labelled sequence",
        "tree",
        "levels",
    )
    if structure._definition.effective_construction.name == "walk":
        return ["as chosen", "exact only"]
    return ["as chosen", "exact only", "rejection only"] if has_two else ["as chosen"]


@pytest.mark.parametrize(
    ("structure", "sampler"), [(s, sampler) for s in STRUCTURES for sampler in samplers(s)], ids=str
)
def test_samples_are_uniform(structure, sampler, monkeypatch):
    construction, tested = structure._definition.effective_construction, 0
    plans = construction.samplers

    def restricted(*arguments):
        exact, shortcut = plans(*arguments)
        if sampler == "exact only":
            return exact, None
        return replace(exact, tables=Cost(1e9), prepare=None), shortcut

    if sampler != "as chosen":
        monkeypatch.setattr(construction, "samplers", restricted)
    for present, absent in [((), ()), ((1,), (2,)), ((1, 3), ()), ((3,), (1, 5)), ((2,), ())]:
        counts = oracle.sequence(structure, present, absent)
        n = max(range(len(counts)), key=lambda n: counts[n] * (counts[n] < MOST_OBJECTS))
        options = {"present": present, "absent": absent}
        if len(objects := list(structure.objects(n, **options))) > 1:
            samples = structure.sample(n, count=DRAWS_PER_OBJECT * len(objects), seed=7, **options)
            assert is_uniform(samples, objects), options
            tested += 1
    assert tested >= 2


@pytest.mark.parametrize(
    ("name", "n", "mex"),
    [
        ("DP", 100, 45),
        ("DP", 3000, 3),
        ("IC", 300, 24),
        ("IC", 3000, 3),
        ("IP", 3000, 70),
        ("IS", 300, 250),
        ("SP", 500, 30),
        ("PT", 200, 19),
        ("PT", 1500, 3),
        ("DP:ascent", 100, 14),
        ("ordered-set-partitions", 60, 11),
        ("permutations", 200, 15),
        ("distinct-partitions", 1000, 20),
        ("graphs", 40, 6),
        ("graphs:degree", 10, 7),
        ("motzkin-paths", 2000, 2),
        ("motzkin-paths", 30, 8),
        ("overpartitions:plain-part", 60, 9),
        ("ascent-sequences", 30, 4),
    ],
)
def test_large_and_rare_classes(name, n, mex):
    structure = get_structure(*name.split(":"))
    (obj,) = structure.sample(n, mex, seed=1)
    assert (structure.size(obj), structure.mex(obj), structure.parse(obj)) == (n, mex, obj)


def test_a_seed_repeats_a_draw():
    sample = get_structure("SP").sample
    assert (
        sample(30, 3, count=3, seed=5) == sample(30, 3, count=3, seed=5) != sample(30, 3, count=3)
    )


def test_refusals():
    with pytest.raises(InputError, match=r"no dyck-paths .* with mex 1000000000 of size 9"):
        get_structure("DP").sample(9, 10**9)
    with pytest.raises(InputError, match="1 or more"):
        get_structure("DP").sample(9, count=0)
    for structure in every_structure():
        with pytest.raises(TooLargeError):
            structure.sample(10**12, 2)
