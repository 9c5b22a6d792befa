"""Statistics of your own: two folds over the weights, and a function of the object."""

from itertools import pairwise

from mexstat import Partitions, Statistic


def step(state, weight, pieces):
    """The state is the mex so far, and the parts above it minus those below it."""
    mex, balance = state
    if weight == mex:
        return mex + 1, balance - pieces
    return 0, balance + pieces  # The mex is past, and its value no longer matters.


# Positive on the partitions with more parts above the mex than below it, A325434 in the OEIS.
balance = Statistic("balance", start=(1, 0), step=step, value=lambda state: state[1])
odd_sizes = Statistic("odd-sizes", step=lambda state, weight, pieces: state + weight % 2)
descents = Statistic("descents", of=lambda parts: sum(a > b for a, b in pairwise(parts)))

if __name__ == "__main__":
    print(Partitions().sequence(40, where={balance: "1.."}, first=1))
