"""Labelled forests by the sizes of their trees, defined by a construction."""

from mexstat import LabelledSetOf, Structure


def trees(vertices):
    """Cayley's formula."""
    return vertices ** max(vertices - 2, 0)


forests = Structure("forests", construction=LabelledSetOf(trees), weight_name="tree-size")

if __name__ == "__main__":
    print(forests.sequence(9, mex=1))
