"""Valid structures whose small sizes mislead."""

from itertools import product

from mexstat import Step, Structure, WalkOf


def walk(steps):
    return Structure("walk", construction=WalkOf(0, steps))


def with_rare_step(size):
    return walk(lambda state, room: [Step(0, 1, (1,)), Step(0, size, (2,))])


def _late_steps(state, room):
    if state < 100:
        return [Step(state + 1, 1, (1,))]
    return [Step(state, 1, (2,)), Step(state, 1, (3,))]


late_choice = walk(_late_steps)


def _late_words(n):
    """One word of each length up to 140, and then all words in two letters."""
    return [(1,) * n] if n <= 140 else product((1, 2), repeat=n)


late_words = Structure("late-words", objects=_late_words, weights=tuple)
