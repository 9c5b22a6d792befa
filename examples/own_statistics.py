"""Statistics of your own: a fold over the weights, and a function of the object."""

from itertools import pairwise

from mexstat import Partitions, Statistic

odd_sizes = Statistic("odd-sizes", step=lambda state, weight, pieces: state + weight % 2)
descents = Statistic("descents", of=lambda parts: sum(a > b for a, b in pairwise(parts)))

if __name__ == "__main__":
    print(Partitions().sequence(40, where={2 * odd_sizes - "distinct": 0}, first=1))
