"""Motzkin paths by the heights of their peaks, defined by listing and by the series G_T."""

from itertools import accumulate

from sympy import sqrt

from mexstat import Structure


def paths(n):
    """Words of n steps Up, Flat and Down that end on the ground and never go below it."""
    unfinished = [("", 0)]
    while unfinished:
        word, height = unfinished.pop()
        if len(word) == n:
            yield word
        for step, reached in (("D", height - 1), ("F", height), ("U", height + 1)):
            if 0 <= reached < n - len(word):
                unfinished.append((word + step, reached))


def peak_heights(word):
    heights = accumulate({"U": 1, "F": 0, "D": -1}[step] for step in word)
    return [height for at, height in enumerate(heights) if word[at : at + 2] == "UD"]


def avoiding(forbidden, x):
    """From the highest forbidden level down: an arch is not empty where its top is forbidden."""
    series = (1 - x - sqrt(1 - 2 * x - 3 * x**2)) / (2 * x**2)
    for height in range(max(forbidden, default=0), 0, -1):
        series = 1 / (1 - x - x**2 * (series - int(height in forbidden)))
    return series


motzkin = Structure("motzkin-paths", objects=paths, weights=peak_heights, avoiding=avoiding)

if __name__ == "__main__":
    print(motzkin.sequence(12, mex=3))
