"""The groups of arguments that commands share. `app.command` spreads a group's fields out."""

from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from typer import Argument, Option

from mexstat.model.errors import InputError
from mexstat.model.numerals import parse_number, parse_optional, parse_weights
from mexstat.structure import Structure
from mexstat.structures import get_structure
from mexstat.structures.loading import is_reference, load_structure

Size = Annotated[
    str, Argument(metavar="N", help="The size, such as 30, 1e6 or 10^6.", show_default=False)
]
Force = Annotated[
    bool, Option("--force", help="Run even if the estimate of time, memory or length is too high.")
]


def size_of(text: str) -> int:
    return parse_number(text, "The size")


@dataclass
class Target:
    """Which structure."""

    name: Annotated[
        str,
        Argument(
            metavar="STRUCTURE",
            help="One of 'mexstat structures', or file.py:name.",
            show_default=False,
        ),
    ]
    weight: Annotated[str | None, Option(metavar="NAME", help="Which weight the pieces have.")] = (
        None
    )

    @cached_property
    def structure(self) -> Structure:
        if not is_reference(self.name):
            return get_structure(self.name, self.weight)
        structure = load_structure(self.name)
        if self.weight not in (None, structure.weight_name):
            raise InputError(f"{structure.name} has only one weight; leave out --weight.")
        return structure


@dataclass
class Rungs:
    """Which ladder the mex climbs."""

    start: Annotated[
        str, Option("--start", metavar="a", help="The mex is one of a, a+A, a+2A, ...")
    ] = "1"
    step: Annotated[str, Option("--step", metavar="A", help="See --start.")] = "1"

    @property
    def ladder(self) -> dict[str, Any]:
        return {
            "start": parse_number(self.start, "The value of --start"),
            "step": parse_number(self.step, "The value of --step"),
        }


@dataclass
class Selection(Rungs):
    """Which objects: by their mex, or by weights present and absent."""

    mex: Annotated[
        str | None, Option("--mex", metavar="M", help="Take the objects with this mex.")
    ] = None
    present: Annotated[
        list[str] | None, Option("--with", metavar="1,2", help="Weights that must all occur.")
    ] = None
    absent: Annotated[
        list[str] | None, Option("--without", metavar="4,5", help="Weights that must not occur.")
    ] = None

    @cached_property
    def arguments(self) -> dict[str, Any]:
        return {
            "mex": parse_optional(self.mex, "The mex"),
            "present": parse_weights(self.present, "--with"),
            "absent": parse_weights(self.absent, "--without"),
            **self.ladder,
        }

    @property
    def is_empty(self) -> bool:
        return self.mex is None and not self.present and not self.absent

    @property
    def required(self) -> dict[str, Any]:
        """The arguments, for a command that does not take all objects."""
        if self.is_empty:
            raise InputError("Say which objects you mean, with --mex, or --with and --without.")
        return self.arguments


@dataclass
class Engine:
    """How to count."""

    method: Annotated[
        str, Option(metavar="NAME", help="auto, listing, inclusion-exclusion or polynomial.")
    ] = "auto"
    force: Force = False
    jobs: Annotated[str | None, Option(metavar="J", help="Use this many cores.")] = None
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Use the Dask cluster with this scheduler.")
    ] = None

    def __post_init__(self) -> None:
        self.resources = ExitStack()

    @cached_property
    def arguments(self) -> dict[str, Any]:
        return {"method": self.method, "force": self.force, "executor": self._executor()}

    def _executor(self) -> Any:
        if self.jobs is None and self.scheduler is None:
            return None
        from mexstat.cli.workers import cluster, local_pool

        if self.scheduler is None:
            jobs = parse_number(self.jobs or "", "The value of --jobs")
            return self.resources.enter_context(local_pool(jobs))
        if self.jobs is not None:
            raise InputError("A cluster has its own workers; give --jobs or --scheduler, not both.")
        return self.resources.enter_context(cluster(self.scheduler))


@dataclass
class ResidueEngine(Engine):
    """How to count, where residues will do."""

    mod: Annotated[
        str | None, Option("--mod", metavar="Q", help="Count modulo Q, prime or not.")
    ] = None

    @property
    def modulus(self) -> int | None:
        return parse_optional(self.mod, "The value of --mod")
