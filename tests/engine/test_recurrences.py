import pytest
from hypothesis import given, settings

from mexstat import InputError, TooLargeError, UnsupportedError, get_structure
from tests.strategies import conditions


def extended(recurrence, last):
    """Run the recurrence as a reader of its coefficients would."""
    values = list(recurrence.initial_values)
    for n in range(recurrence.holds_from, last + 1):
        lead, *rest = (sum(c * n**e for e, c in enumerate(p)) for p in recurrence.coefficients)
        value, remainder = divmod(-sum(p * values[n - j] for j, p in enumerate(rest, 1)), lead)
        assert not remainder
        values.append(value)
    return values


@pytest.mark.parametrize("name", ["IC", "DP"])
@given(condition=conditions(largest=5))
@settings(max_examples=20)
def test_derived_recurrences_hold(name, condition):
    structure, options = get_structure(name), {"present": condition[0], "absent": condition[1]}
    recurrence = structure.recurrence(**options)
    last = recurrence.holds_from + 80
    assert recurrence.status == "derived"
    assert extended(recurrence, last) == structure.sequence(last, **options)
    assert recurrence.sequence(last) == extended(recurrence, last)


@pytest.mark.parametrize(
    ("name", "options", "last"),
    [
        ("PT", {"mex": 1, "terms": 80}, 500),
        ("PT", {"mex": 2}, 500),
        ("PT", {"mex": 0, "start": 0, "terms": 40}, None),
        ("IS", {"mex": 3}, 500),
        # More leading zeros than there are terms in the fit.
        ("IS", {"mex": 62, "terms": 60}, None),
        ("IS", {"mex": 40, "terms": 140}, 300),
        # These agree with simpler sequences up to the forbidden weight and its multiples.
        ("IS", {"absent": {400}, "terms": 50}, 900),
        ("PT", {"absent": {150}, "terms": 90}, None),
    ],
)
def test_a_guess_is_right_far_beyond_its_terms_or_is_not_made(name, options, last):
    structure = get_structure(name)
    if last is None:
        with pytest.raises(UnsupportedError):
            structure.recurrence(**options)
        return
    recurrence = structure.recurrence(**options)
    assert recurrence.status == "guessed"
    assert recurrence.confirmed >= 30
    assert "Guessed" in recurrence.format()
    options = {key: value for key, value in options.items() if key != "terms"}
    assert extended(recurrence, last) == structure.sequence(last, **options)


def test_the_recurrence_of_the_riordan_numbers():
    # A005043 has (k+1) r(k) = (k-1) (2 r(k-1) + 3 r(k-2)), and size n has r(n-1) trees.
    assert get_structure("PT").recurrence(1).coefficients == ((0, 1), (4, -2), (6, -3))


@pytest.mark.parametrize("name", ["IP", "SP"])
def test_a_failed_search_says_what_it_tried(name):
    with pytest.raises(UnsupportedError, match=r"order \d+ with constant.*order \d+ with degree 2"):
        get_structure(name).recurrence(3, terms=100)


def test_options_are_honoured_or_refused():
    with pytest.raises(InputError, match="derived"):
        get_structure("IC").recurrence(2, terms=100)
    with pytest.raises(InputError, match="40 or more"):
        get_structure("PT").recurrence(2, terms=10)
    with pytest.raises(TooLargeError):
        get_structure("PT").recurrence(2, terms=10**6)
    with pytest.raises(TooLargeError):
        get_structure("IC").recurrence(30)


@pytest.mark.parametrize("name", ["PT", "DP:ascent"])
@pytest.mark.parametrize("options", [{"absent": {3}}, {"mex": 0, "start": 0}, {"mex": "2,3"}])
def test_trees_have_derived_recurrences(name, options):
    structure = get_structure(*name.split(":"))
    result = structure.recurrence(**options)
    parts = getattr(result, "terms", [(1, result)])
    columns = [[times * count for count in extended(one, 120)] for times, one in parts]
    assert result.status == "derived"
    assert list(map(sum, zip(*columns, strict=True))) == structure.sequence(120, **options)


def test_a_system_stands_in_where_no_guess_fits(output):
    assert "a(n) = a1(n) - a2(n) - a3(n) + a4(n)" in output("recurrence plane-trees --mex 3")


@pytest.mark.parametrize(
    "options",
    [
        {"mex": "1mod26"},
        {"mex": "1mod30", "absent": [40]},
        {"step": 400, "moment": 1},
    ],
    ids=str,
)
def test_a_guess_is_confirmed_past_the_first_object_with_a_late_value(options):
    """Each of these follows a short recurrence for over 300 sizes, and then leaves it."""
    with pytest.raises((UnsupportedError, TooLargeError)):
        get_structure("IC").recurrence(**options)


def test_a_fit_is_tried_on_the_counts_in_hand_before_more_are_made():
    recurrence = get_structure("IC").recurrence(absent="18..")
    assert recurrence.coefficients == ((1,), *[(-1,)] * 17)
