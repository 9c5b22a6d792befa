"""The public names, which `mexstat` loads when the first of them is used."""

from mexstat.constructions.products import LabelledSetOf, MultisetOf, ProductOf, SetOf
from mexstat.constructions.products.parts import Parts
from mexstat.constructions.walks import Step, WalkOf
from mexstat.constructions.words import LabelledSequenceOf, SequenceOf, TreeOf
from mexstat.findings.results import (
    Asymptotics,
    ClosedForm,
    Congruences,
    GeneratingFunction,
    ProductForm,
    Recurrence,
    RecurrenceSystem,
)
from mexstat.findings.verdicts import Verdict
from mexstat.formats import export
from mexstat.formats.pictures import draw, plot
from mexstat.model.errors import (
    DefinitionError,
    InputError,
    MexstatError,
    TooLargeError,
    UnsupportedError,
)
from mexstat.model.games import grundy
from mexstat.model.integers import to_decimal
from mexstat.model.ladder import mex
from mexstat.model.results import Approximation, Counts, Distribution, Table
from mexstat.model.statistics.user import Statistic
from mexstat.model.verification import Verification
from mexstat.proofs.results import Certificate
from mexstat.q_series import QSeries
from mexstat.statements import prove
from mexstat.structure import Structure
from mexstat.structures import get_structure
from mexstat.structures.ascent_sequences import AscentSequences
from mexstat.structures.carlitz_compositions import CarlitzCompositions
from mexstat.structures.compositions import Compositions
from mexstat.structures.dyck_paths import DyckPaths
from mexstat.structures.graphs import Graphs
from mexstat.structures.inversion_bijection import max_to_mex, mex_to_max
from mexstat.structures.inversion_sequences import InversionSequences
from mexstat.structures.motzkin_paths import MotzkinPaths
from mexstat.structures.partitions import Partitions, crank
from mexstat.structures.permutations import Permutations
from mexstat.structures.plane_trees import PlaneTrees
from mexstat.structures.polyominoes import Polyominoes
from mexstat.structures.posets import Posets
from mexstat.structures.ruled_partitions import (
    CappedPartitions,
    ColouredPartitions,
    CubicPartitions,
    DistinctPartitions,
    OddPartitions,
    Overpartitions,
    PedPartitions,
    PodPartitions,
    RegularPartitions,
)
from mexstat.structures.set_partitions import OrderedSetPartitions, SetPartitions
from mexstat.structures.specifications import Specification

__all__ = [
    "Approximation",
    "AscentSequences",
    "Asymptotics",
    "CappedPartitions",
    "CarlitzCompositions",
    "Certificate",
    "ClosedForm",
    "ColouredPartitions",
    "Compositions",
    "Congruences",
    "Counts",
    "CubicPartitions",
    "DefinitionError",
    "DistinctPartitions",
    "Distribution",
    "DyckPaths",
    "GeneratingFunction",
    "Graphs",
    "InputError",
    "InversionSequences",
    "LabelledSequenceOf",
    "LabelledSetOf",
    "MexstatError",
    "MotzkinPaths",
    "MultisetOf",
    "OddPartitions",
    "OrderedSetPartitions",
    "Overpartitions",
    "Partitions",
    "Parts",
    "PedPartitions",
    "Permutations",
    "PlaneTrees",
    "PodPartitions",
    "Polyominoes",
    "Posets",
    "ProductForm",
    "ProductOf",
    "QSeries",
    "Recurrence",
    "RecurrenceSystem",
    "RegularPartitions",
    "SequenceOf",
    "SetOf",
    "SetPartitions",
    "Specification",
    "Statistic",
    "Step",
    "Structure",
    "Table",
    "TooLargeError",
    "TreeOf",
    "UnsupportedError",
    "Verdict",
    "Verification",
    "WalkOf",
    "crank",
    "draw",
    "export",
    "get_structure",
    "grundy",
    "max_to_mex",
    "mex",
    "mex_to_max",
    "plot",
    "prove",
    "to_decimal",
]
