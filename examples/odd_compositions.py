"""Compositions into odd parts, defined by a construction."""

from mexstat import SequenceOf, Structure

odd = Structure(
    "odd-compositions",
    construction=SequenceOf(lambda part: part % 2),
    build=lambda pieces, random: tuple(piece.weight for piece in pieces),
)

if __name__ == "__main__":
    print(odd.sequence(12, mex=5, step=2))
