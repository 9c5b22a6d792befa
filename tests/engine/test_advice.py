"""The way out that a refusal names works when it is followed."""

import pytest

from mexstat import MexstatError, UnsupportedError, get_structure
from mexstat.engine.estimates import estimate
from mexstat.structures import every_structure

FORMULAS = ("generating_function", "formula", "asymptotics")
SELECTIONS = [{"mex": 2}, {"moment": 1}, {"mex": 2, "moment": 1}, {"absent": "2mod3"}]
SELECTIONS += [{"statistic": "nth:2", "moment": 1}, {"mex": "odd", "where": {"pieces": 3}}]


def less(options, keyword):
    return {key: value for key, value in options.items() if key != keyword}


@pytest.mark.parametrize("structure", every_structure(), ids=repr)
def test_the_advice_in_place_of_a_formula_works(structure):
    for method in FORMULAS:
        ways_out = {}
        for options in SELECTIONS:
            try:
                getattr(structure, method)(**options)
            except UnsupportedError as refusal:
                ways_out[str(refusal).rpartition("; ")[2]] = options
        for advice, options in ways_out.items():
            ask = getattr(structure, method)
            follow = {
                "ask for a single mex and nothing else.": lambda _, ask=ask: ask(1),
                "leave out where=.": lambda given, ask=ask: ask(**less(given, "where")),
                "the mex has one, so leave out statistic=.": (
                    lambda given, ask=ask: ask(**less(given, "statistic"))
                ),
                "name finitely many absent weights.": lambda _, ask=ask: ask(absent=[2]),
                "try the generating function.": lambda given: structure.generating_function(
                    **given
                ),
                "for the mean at any size, use distribution with approximate=True.": lambda given: (
                    structure.distribution(
                        300,
                        approximate=True,
                        **{key: given[key] for key in given.keys() - {"moment", "mex", "value"}},
                    )
                ),
                "try a recurrence.": lambda given: structure.recurrence(**given),
                "use sequence for the counts.": lambda given: structure.sequence(4, **given),
            }
            assert follow[advice](options), (method, options)


@pytest.mark.parametrize(
    ("name", "n", "options"),
    [("IC", 200, {"method": "listing"}), ("DP", 10**5, {}), ("ascent-sequences", 60, {})],
)
def test_the_size_that_a_refusal_names_is_within_the_budget(name, n, options):
    structure = get_structure(name)
    with pytest.raises(MexstatError, match="stay within size") as refusal:
        structure.table(n, **options)
    size = int(str(refusal.value).partition("stay within size ")[2].split(",")[0])
    with structure._problem_context(options, is_table=True) as problem:
        request = problem.table_request(range(size + 1))
        algorithms = [r for r in problem.algorithms if options.get("method", r.method) == r.method]
        assert min(estimate(request, r).seconds for r in algorithms if r.takes(request)) <= 3600


def test_the_advice_does_not_deny_a_formula_that_exists(refusal):
    assert "leave out --statistic" in refusal("gf partitions --statistic nth:2 --moment 1")
