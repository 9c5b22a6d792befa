"""Users' own structures, as each release stored them. The stored pickles name this module."""

from itertools import product

import mexstat


def one_more(weight):
    return weight + 1


def even(weight):
    return 1 - weight % 2


def cycles(weight):
    return 1 if weight < 3 else (weight - 1) * cycles(weight - 1)


def all_orders(x):
    return 1 / (1 - x)


def words(n):
    return product((1, 2, 3), repeat=n)


def share_of_words(n, index, count):
    return list(words(n))[index::count]


def how_many_words(n):
    return 3**n


def words_avoiding(absent, x):
    return 1 / (1 - len({1, 2, 3} - absent) * x)


def counts_avoiding(absent, n):
    return [len({1, 2, 3} - absent) ** size for size in range(n + 1)]


def read_word(word):
    return tuple(map(int, word))


def write_word(word):
    return "".join(map(str, word))


def row_of_weights(pieces, random):
    return tuple(piece.weight for piece in pieces)


def motzkin_steps(state, room):
    height, rising = state
    yield mexstat.Step((height + 1, True), label="U")
    yield mexstat.Step((height, False), label="F")
    if height:
        yield mexstat.Step((height - 1, False), weights=(height,) if rising else (), label="D")


def on_the_ground(state):
    return not state[0]


def smooth_steps(last, room):
    return [mexstat.Step(k, weights=(k,)) for k in (1, 2, 3) if not last or abs(k - last) < 2]


def joined(labels, random):
    return "".join(labels)


def peak_heights(path):
    peaks = (at for at in range(1, len(path)) if path[at - 1 : at + 1] == "UD")
    return [path[:at].count("U") - path[:at].count("D") for at in peaks]


def odd_sizes(state, weight, pieces):
    return state + weight % 2


def constructions(version):
    """Each construction of the release, with numbers and with functions."""
    found = [
        mexstat.MultisetOf(2),
        mexstat.MultisetOf(one_more),
        mexstat.SetOf(even),
        mexstat.SequenceOf(),
        mexstat.SequenceOf(even),
        mexstat.LabelledSetOf(3),
        mexstat.LabelledSetOf(cycles, series=all_orders),
        mexstat.LabelledSequenceOf(one_more),
        mexstat.TreeOf(even),
        mexstat.TreeOf(2, size="edges"),
    ]
    if version >= 2:
        found.append(mexstat.WalkOf((0, False), motzkin_steps, on_the_ground))
        found.append(mexstat.WalkOf(0, smooth_steps))
    if version >= 3:
        parts = mexstat.Parts
        found.append(mexstat.ProductOf(parts("odd", most=1), parts("even")))
        found.append(mexstat.ProductOf(parts(), parts([1, 4], 2, mark="'", is_piece=False)))
    return found


def structures(version):
    """A structure of each construction, and one for each other way to define it."""
    structure = mexstat.Structure
    found = [structure("own", construction=one) for one in constructions(version)]
    found += [
        structure("words", objects=words, weights=tuple, size_name="length", weight_name="letter"),
        structure("words", avoiding=words_avoiding, total=how_many_words),
        structure("words", avoiding_counts=counts_avoiding),
        structure(
            "words",
            objects=words,
            shard=share_of_words,
            weights=tuple,
            pieces=tuple,
            size=len,
            read=read_word,
            write=write_word,
            avoiding=words_avoiding,
        ),
        structure("rows", construction=mexstat.SequenceOf(), build=row_of_weights),
        structure("lambda", construction=mexstat.SetOf(lambda weight: weight % 3)),
    ]
    if version >= 2:
        paths = mexstat.WalkOf((0, False), motzkin_steps, on_the_ground)
        found.append(structure("paths", construction=paths, build=joined, weights=peak_heights))
    return found


if hasattr(mexstat, "Statistic"):
    odd = mexstat.Statistic("odd-sizes", step=odd_sizes)
    length = mexstat.Statistic("length", of=len)
    pod = structures(3)[12]
