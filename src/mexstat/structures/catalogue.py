"""The names of the built-in families, so that one can be found without loading the others."""

from mexstat.model.names import normalise

# The module of each family. Its class is its name in capitals, as DyckPaths.
MODULES = {
    "partitions": "partitions",
    "compositions": "compositions",
    "inversion-sequences": "inversion_sequences",
    "dyck-paths": "dyck_paths",
    "set-partitions": "set_partitions",
    "plane-trees": "plane_trees",
    "ordered-set-partitions": "set_partitions",
    "permutations": "permutations",
    "distinct-partitions": "ruled_partitions",
    "odd-partitions": "ruled_partitions",
    "graphs": "graphs",
    "polyominoes": "polyominoes",
    "posets": "posets",
    "motzkin-paths": "motzkin_paths",
    "carlitz-compositions": "carlitz_compositions",
    "ascent-sequences": "ascent_sequences",
    "overpartitions": "ruled_partitions",
    "coloured-partitions": "ruled_partitions",
    "regular-partitions": "ruled_partitions",
    "capped-partitions": "ruled_partitions",
    "cubic-partitions": "ruled_partitions",
    "pod-partitions": "ruled_partitions",
    "ped-partitions": "ruled_partitions",
}
ALIASES = {
    "IP": "partitions",
    "IC": "compositions",
    "IS": "inversion-sequences",
    "DP": "dyck-paths",
    "SP": "set-partitions",
    "PT": "plane-trees",
    "planar-trees": "plane-trees",
    "colored-partitions": "coloured-partitions",
}


def class_name(name: str) -> str:
    """Return the name of a family's class."""
    return name.title().replace("-", "")


def standard_name(name: str) -> str | None:
    """Return the family that a name or an alias stands for, ignoring any suffix such as ":5"."""
    stem = normalise(name.partition(":")[0])
    return stem if stem in MODULES else {normalise(a): f for a, f in ALIASES.items()}.get(stem)
