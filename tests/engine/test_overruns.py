"""An estimate may be wrong without harm."""

from collections import Counter
from itertools import count
from math import comb

import pytest

from mexstat import Partitions, Step, Structure, TooLargeError, get_structure
from mexstat.algorithms.by_primes import primes_for
from mexstat.constructions.walks.estimates import PassSize, WalkEstimates
from mexstat.runtime import overruns
from mexstat.runtime.progress import reporting_progress, tracked
from tests.walks import late_choice, late_words, walk, with_rare_step


def tilings(n, long):
    """Of a strip by squares and by tiles of one other length, counted by the number of those."""
    return [comb(n - k * (long - 1), k) for k in range(n // long + 1)]


@pytest.fixture
def clock(monkeypatch):
    """Make the watch see each second as twenty."""
    now = overruns.time.thread_time

    class Clock:
        monotonic, thread_time = overruns.time.monotonic, lambda: 20 * now()

    monkeypatch.setattr(overruns, "time", Clock)


def test_a_run_that_outlasts_its_estimate_moves_to_the_next_algorithm():
    assert late_choice.count(140, mex=4) == 2**40 - 2
    assert with_rare_step(300).count(2000, mex=3) == sum(tilings(2000, 300)[1:])
    assert late_choice.count(140, statistic="distinct", value=3) == 2**40 - 2


def test_one_jump_is_not_taken_for_growth():
    assert with_rare_step(200).count(3000) == sum(tilings(3000, 200))
    assert sum(step.size for step in with_rare_step(200).sample(3000, 3)[0].steps) == 3000


def test_what_only_an_extrapolation_refuses_is_tried():
    def steps(state, room):
        """The states double with each of the first ten steps, and then are one."""
        if 0 < state < 2**10:
            return [Step(2 * state + bit, weights=(1,)) for bit in (0, 1)]
        return [Step(-1 if state else 1, weights=(2,))]

    def words(n):
        return ((1, 2) for _ in range(4 ** min(n, 7)))

    assert walk(steps).count(120, mex=3) == 2**10
    assert Structure("level", objects=words, weights=tuple).count(40, mex=3) == 4**7


def test_the_trial_is_what_answers(monkeypatch):
    walks = with_rare_step(30)
    monkeypatch.setattr(
        walks._definition.effective_construction, "pass_size", lambda *_: PassSize(*[1e15] * 5, 9)
    )
    assert walks.sequence(90) == [sum(tilings(n, 30)) for n in range(91)]
    assert walks.table(90)[90, 3] == sum(tilings(90, 30)[1:-1])


def test_without_another_algorithm_the_run_is_stopped(clock):
    with pytest.raises(TooLargeError, match=r"far outlasted .* force=True"):
        late_words.count(200)
    with pytest.raises(TooLargeError, match="too far along"):
        list(late_words.objects(200, mex=4))


def test_a_stopped_run_names_a_size_that_works(clock, monkeypatch):
    paths, options = get_structure("motzkin-paths"), {"statistic": "distinct", "value": 1}
    monkeypatch.setattr(WalkEstimates, "codes", lambda self, size, cap: 1000)  # Far too few.
    with pytest.raises(TooLargeError, match=r"stopped at size \d+") as refusal:
        paths.count(120, **options)
    monkeypatch.undo()
    assert paths.count(int(str(refusal.value).split("within size ")[1].split(",")[0]), **options)


def test_verify_stays_near_its_time():
    report = late_choice.verify(140, seconds=0.2)
    assert report.ok
    assert {run.size for run in report.runs if run.method == "listing"} < set(range(64, 130))


def test_steady_progress_is_never_stopped(clock):
    fractions = []
    with reporting_progress(fractions.append), overruns.abort_on_overrun(0.001, is_rough=True):
        for _ in tracked(range(150), 150):
            sum(range(400_000))
    assert len(fractions) == 150
    with pytest.raises(overruns.OverrunError), overruns.abort_on_overrun(0.001):
        for _ in tracked(count(), 10):
            pass


@pytest.mark.parametrize("name", ["IP", "IC", "SP", "IS", "PT", "DP", "permutations"])
def test_the_empty_object_can_be_sampled_by_any_statistic(name):
    structure = get_structure(name)
    assert structure.sample(0, "odd") == list(structure.objects(0))
    assert structure.sample(0, statistic="holes", value=0) == list(structure.objects(0))


def test_a_sum_with_huge_terms_is_given():
    values = Counter(10**6 + len(set(parts)) for parts in Partitions().objects(40))
    expected = sum(value**10000 * times for value, times in values.items())
    options = {"statistic": "nth:1000000", "method": "polynomial"}
    assert Partitions().count(40, moment=10000, **options) == expected
    assert Partitions().count(40, score=lambda value: -(value**10000), **options) == -expected


def test_a_bound_past_the_small_primes_is_refused():
    with pytest.raises(TooLargeError, match="too long to recover from residues"):
        primes_for(40, 2**250_000)


@pytest.mark.parametrize(("estimate", "rival"), [(10, float("inf")), (1, 950)])
def test_a_slow_last_step_is_not_taken_for_a_hopeless_run(monkeypatch, estimate, rival):
    """Products by halves pass most of their layers at once, and then spend long on a few."""
    now = [0]

    class Clock:
        monotonic = thread_time = lambda: now[0]

    monkeypatch.setattr(overruns, "time", Clock)
    with overruns.abort_on_overrun(estimate, is_rough=True, rival=rival):
        for step in tracked(range(1000), 1000):
            now[0] += 1 if 500 <= step < 526 else 0.001
    assert now[0] > 26
