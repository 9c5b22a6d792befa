import json
from functools import reduce
from operator import xor

import pytest

from examples import games
from mexstat import InputError, Partitions, Structure, grundy, mex
from tests.published import findstat, oeis


def test_kayles():
    known = {}
    assert [grundy((pins,), games.kayles_moves, known) for pins in range(22)] == oeis("A002186")[
        :22
    ]
    assert all(
        value == reduce(xor, (oeis("A002186")[r] for r in rows), 0)
        for rows, value in [*known.items()][:200]
    )


def test_wythoff():
    known = {}
    values = [
        grundy((a, s - a), games.wythoff_moves, known) for s in range(13) for a in range(s + 1)
    ]
    assert values == oeis("A004481")


def test_chomp_and_its_positions_as_a_structure():
    for text, value in findstat("St000681"):
        assert games.chomp.mex(text, start=0) == value
    for text, value in findstat("St000681")[:30]:
        assert grundy(tuple(json.loads(text)), games.chomp_moves) == value


def test_other_published_games():
    def squares(heap):
        return (heap - k * k for k in range(1, heap + 1) if k * k <= heap)

    assert [grundy(heap, squares) for heap in range(99)] == oeis("A014586")
    values = []
    for heap in range(105):
        values.append(
            mex((values[a] ^ values[heap - a] for a in range(1, (heap + 1) // 2)), start=0)
        )
    assert values == oeis("A002188")


def test_losing_positions_of_lctr():
    def moves(p):
        return [p[1:], tuple(part - 1 for part in p if part > 1)] if p else []

    known = {}
    lctr = Structure(
        "lctr",
        objects=Partitions().objects,
        weights=lambda p: [grundy(m, moves, known) for m in moves(p)],
    )
    assert lctr.sequence(20, mex=0, start=0, first=1) == oeis("A373457")[:20]


def test_a_long_game_needs_no_recursion_and_values_each_position_once():
    asked = []

    def moves(heap):
        asked.append(heap)
        return [rest for rest in (heap - 1, heap - 2) if rest >= 0]

    assert grundy(50_000, moves) == 50_000 % 3
    assert len(asked) == 50_001


@pytest.mark.parametrize(
    ("moves", "cause"),
    [
        (lambda n: [(n + 1) % 5], "return to 0"),
        (lambda n: [[n]], "tuples"),
        (lambda n: None, "yield"),
    ],
)
def test_bad_games(moves, cause):
    with pytest.raises(InputError, match=cause):
        grundy(0, moves)
