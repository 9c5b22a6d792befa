import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import InputError, get_structure
from mexstat.structures import every_structure

BLOCKS = ((1, 3), (2,))
READINGS = [
    ("IP", (3, 1, 1), ["[3,1,1]", "3 1 1", "3+1+1", "(3,1,1)", " [3, 1, 1] ", "3,1,1", "3\t1;1"]),
    ("IP", (12,), ["12", "[12]", "(12,)"]),
    ("IP", (), ["[]", "()", ""]),
    ("IC", (10,), ["10"]),
    ("IS", (0, 1, 0, 2), ["0102", "0 1 0 2", "[0,1,0,2]"]),
    ("IS", (0, 0), ["00"]),
    (
        "DP",
        "UUDD",
        ["UUDD", "uudd", "(())", "1100", "[1,1,0,0]", "U U D D", "(1, 1, -1, -1)", [1, 1, 0, 0]],
    ),
    ("DP", "UD", ["()"]),
    ("SP", BLOCKS, ["{{1,3},{2}}", "13|2", "[[1,3],[2]]", "2|31", "1 3 | 2", "1,3/2", "{1,3}{2}"]),
    ("SP", ((1, 2, 3),), ["123", "{1,2,3}", "{{1, 2, 3}}", "1 2 3"]),
    ("SP", tuple((i,) for i in range(1, 13)), ["1|2|3|4|5|6|7|8|9|10|11|12"]),
    ("SP", (), ["{}", "[]"]),
    ("ordered-set-partitions", BLOCKS[::-1], ["[{2}, {1, 3}]", "2|13"]),
    (
        "PT",
        "[[],[[]]]",
        ["[[],[[]]]", "[[], [[]]]", "[[][[]]]", "((), ((),))", "()(())", [[], [[]]]],
    ),
    (
        "permutations",
        (2, 3, 1),
        ["[2,3,1]", "(1 2 3)", "231", "2 3 1", "(123)", "[(1, 2, 3)]", (2, 3, 1)],
    ),
    ("permutations", (3, 2, 1), ["(1,3)", "(1,3)(2)", "(13)(2)", "[(1, 3), (2,)]"]),
    ("posets", (((0, 1), (1, 2)), 3), ["([(0,1),(1,2)],3)", "([(1, 2), (0, 2), (0, 1)], 3)"]),
    ("graphs", (((0, 2), (1, 2)), 3), ["([(0,2),(1,2)],3)", "([(2,1),(2,0)],3)"]),
    ("polyominoes", ((0, 0), (1, 0)), ["[(0,0),(1,0)]", "(-1,5),(-2,5)", "{(1, 0), (0, 0)}"]),
    ("polyominoes", ((0, 0),), ["(3,4)", "[(0,0)]"]),
]


@pytest.mark.parametrize(("name", "obj", "texts"), READINGS)
def test_notations(name, obj, texts):
    assert [get_structure(name).parse(text) for text in texts] == [obj] * len(texts)


@pytest.mark.parametrize(
    ("name", "text", "readings"),
    [
        ("IP", "311", ["[3,1,1]", "[311]"]),
        ("IC", "12", ["[1,2]", "[12]"]),
        ("permutations", "(1,2,3)", ["[2,3,1]", "[1,2,3]"]),
        ("PT", "(())", ["[[]]", "[[[]]]"]),
    ],
)
def test_an_ambiguous_object_is_refused_with_both_readings(name, text, readings):
    with pytest.raises(InputError) as caught:
        get_structure(name).parse(text)
    assert all(f"'{reading}'" in str(caught.value) for reading in readings)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("IP", "[3,1", "never closed"),
        ("IP", "[3,1)", "character 5"),
        ("IP", "3,,1", "character 3"),
        ("IP", "3+", "missing number"),
        ("IP", "3.5", "character 2"),
        ("IP", "3-1", "position 2"),
        ("IP", "__import__('os')", "character 1"),
        ("IP", "[" * 5000 + "]" * 5000, "100 deep"),
        ("distinct-partitions", "3 3", "repeats"),
        ("odd-partitions", "3 2", "position 2"),
        ("SP", "12|2", "repeated"),
        ("SP", "1|x", "character 3"),
        ("permutations", "[1,3]", "position 2"),
        ("permutations", "(1 2)(2 3)", "cycle 2"),
        ("permutations", "(1 1000000000000)", "too large"),
        ("graphs", "([(0,0)],2)", "edge 1"),
        ("graphs", "([(0,1),(1,0)],2)", "edge 2"),
        ("graphs", "[(0,1),(1,2)]", "its size"),
        ("posets", "([(0,1),(1,0)],2)", "cycle"),
        ("polyominoes", "[(0,0),(1,1)]", "cell 2"),
    ],
)
def test_an_invalid_text_is_refused_with_the_rule_and_the_place(name, text, cause):
    with pytest.raises(InputError, match=cause):
        get_structure(name).parse(text)


@pytest.mark.parametrize("structure", every_structure(), ids=repr)
@given(st.text("0123 ,[](){}|+-UD.²", max_size=10))
@settings(max_examples=150)
def test_any_text_is_an_object_or_a_clear_error(structure, text):
    try:
        obj = structure.parse(text)
    except InputError:
        return
    assert structure.parse(structure.to_text(obj)) == obj
