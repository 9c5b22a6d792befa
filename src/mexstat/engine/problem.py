"""A question put to the analysis, with the means to count its objects."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from mexstat.constructions.pieces import PieceConstruction
from mexstat.engine import planning
from mexstat.engine.unknown import Unknown
from mexstat.model.condition import BEYOND_REACH, Condition
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.results import Counts, Question
from mexstat.protocol.construction import Construction
from mexstat.protocol.route import Route
from mexstat.runtime.limits import MAX_SIZE, Budget
from mexstat.series.ring import Ring

# The analysis walks no longer list of weights, and expands no series to a higher weight.
MOST_LISTED = 10_000
MOST_CHARACTERS = 5e6
_CHECK_MEMORY = 1e9
_MOST_PIECE_BITS = 5e6


@dataclass(frozen=True)
class Problem:
    question: Question
    construction: Construction
    routes: Sequence[Route]
    condition: Condition
    force: bool
    # The structure's own formula for G_T, and whether it is exponential.
    given: tuple[Callable[..., Any], bool] | None = None
    # A formula with more characters than this is refused, unless forced.
    longest: float = MOST_CHARACTERS

    @property
    def name(self) -> str:
        return self.question.subject.structure

    @property
    def is_given(self) -> bool:
        """Whether formulas rest on the structure's own G_T."""
        return bool(self.given) and isinstance(self.construction, Unknown)

    @property
    def exponential(self) -> bool:
        if self.given and self.is_given:
            return self.given[1]
        return self.construction.exponential

    def modulo(self, modulus: int | None) -> "Problem":
        """For counting residues and wording them; no formula is derived for those."""
        subject = replace(self.question.subject, modulus=modulus)
        return replace(self, question=replace(self.question, subject=subject))

    def simplified(self) -> "Problem":
        """Without the absent weights that no piece has."""
        present, absent = self.condition.present, self.condition.absent
        if len(present) >= BEYOND_REACH or len(absent) > MOST_LISTED:
            raise TooLargeError("There are too many weights for any formula; ask for fewer.")
        if self._piece_bits() > _MOST_PIECE_BITS and not self.force:
            raise TooLargeError(
                "The numbers of pieces of these weights are too long for a formula; "
                "ask for fewer or smaller weights, or pass force=True."
            )
        kept = tuple(filter(self._occurs, absent))  # A range that loses nothing stays a range.
        return (
            self if len(kept) == len(absent) else replace(self, condition=Condition(present, kept))
        )

    def _piece_bits(self) -> float:
        """Bound what a function for the pieces would return, before it is called."""
        construction, condition = self.construction, self.condition
        if not isinstance(construction, PieceConstruction) or construction.pieces_per_weight:
            return 0
        return construction.bits(min(condition.largest, MAX_SIZE)) * condition.weight_count

    def _occurs(self, weight: int) -> bool:
        construction = self.construction
        if construction.least_size((weight,)) == math.inf:
            return False
        return not isinstance(construction, PieceConstruction) or construction.pieces(weight) > 0

    @cached_property
    def is_impossible(self) -> bool:
        """Whether some required weight belongs to no piece."""
        return not all(map(self._occurs, self.condition.present[:MOST_LISTED]))

    @property
    def is_void(self) -> bool:
        """Whether the construction proves that no object above size 0 meets the condition."""
        return self.is_impossible or (self.construction.needs_zero and 0 in self.condition.absent)

    @cached_property
    def least_size(self) -> int:
        """Smaller sizes have no such object."""
        return (
            0 if self.is_impossible else int(self.construction.least_size(self.condition.present))
        )

    def _request(self, sizes: range) -> planning.ColumnRequest:
        ring = Ring(self.question.subject.modulus)
        return planning.ColumnRequest(self.construction, sizes, self.condition, ring=ring)

    def counts(self, sizes: range) -> Counts:
        if sizes[-1] > MAX_SIZE:
            raise TooLargeError("These counts start beyond every method; ask for smaller weights.")
        request = self._request(sizes)
        return planning.solve(request, self.routes, planning.AUTO, self.force, self.name)

    def seconds(self, sizes: range) -> float:
        return min(self._request(sizes).cost(route).seconds for route in self.routes)

    def can_count(self, sizes: range, seconds: float) -> bool:
        """By the estimate alone, so that the answer is the same on every machine."""
        if sizes[-1] > MAX_SIZE:
            return False
        return planning.fits(self._request(sizes), self.routes, Budget(seconds, _CHECK_MEMORY))

    def unsupported(self, what: str, instead: str) -> UnsupportedError:
        return UnsupportedError(f"mexstat has no {what} for {self.question.subject}; {instead}.")
