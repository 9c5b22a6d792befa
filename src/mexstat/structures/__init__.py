"""The built-in families, one file each, and their names."""

from mexstat.model.names import choose, normalise
from mexstat.structure import Structure
from mexstat.structures.ascent_sequences import AscentSequences
from mexstat.structures.carlitz_compositions import CarlitzCompositions
from mexstat.structures.compositions import Compositions
from mexstat.structures.dyck_paths import DyckPaths
from mexstat.structures.family import Family
from mexstat.structures.graphs import Graphs
from mexstat.structures.inversion_sequences import InversionSequences
from mexstat.structures.motzkin_paths import MotzkinPaths
from mexstat.structures.overpartitions import Overpartitions
from mexstat.structures.partitions import DistinctPartitions, OddPartitions, Partitions
from mexstat.structures.permutations import Permutations
from mexstat.structures.plane_trees import PlaneTrees
from mexstat.structures.polyominoes import Polyominoes
from mexstat.structures.posets import Posets
from mexstat.structures.set_partitions import OrderedSetPartitions, SetPartitions

FAMILIES: tuple[type[Family], ...] = (
    Partitions,
    Compositions,
    InversionSequences,
    DyckPaths,
    SetPartitions,
    PlaneTrees,
    OrderedSetPartitions,
    Permutations,
    DistinctPartitions,
    OddPartitions,
    Graphs,
    Polyominoes,
    Posets,
    MotzkinPaths,
    CarlitzCompositions,
    AscentSequences,
    Overpartitions,
)


def get_structure(name: str, weight: str | None = None) -> Structure:
    """Return the built-in structure with this name or alias, as the command spells it.

    Args:
        name: Such as "dyck-paths" or "DP", in any letter case.
        weight: Which weight the pieces have; by default the family's first.

    >>> get_structure("DP")
    <Structure dyck-paths, weighted by peak-height>
    """
    by_name = {family.name: family for family in FAMILIES}
    by_alias = {normalise(alias): family for family in FAMILIES for alias in family.aliases}
    family = by_alias.get(normalise(name)) if isinstance(name, str) else None
    return (family or by_name[choose(name, by_name, "structure")])(weight)


def every_structure() -> list[Family]:
    """Each built-in family under each of its weights."""
    return [family(weight) for family in FAMILIES for weight in family.definitions]
