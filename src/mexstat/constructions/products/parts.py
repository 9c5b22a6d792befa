"""One kind of parts, as a user declares it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from mexstat.constructions.products.kinds import PartKind
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import brief, checked_integer
from mexstat.model.number_sets import intersect, number_set, without_zero

_MARK = re.compile(r"[^\s\d,;+^(){}\[\]\\$#\"-][^\s,;+^(){}\[\]\\$#\"]{0,19}|")


@dataclass(frozen=True)
class Parts:
    """One kind of parts in a `ProductOf`.

    Args:
        sizes: The sizes that they may have: a number, a collection, or text such as "odd", "2.."
            or "1mod5,4mod5". A size 0 is left out.
        most: How often each size may occur; by default any number of times.
        mark: What follows the size in the notation, such as "'" or "_2".
        is_piece: Whether they count as pieces, for the mex and every other statistic.

    >>> Parts("odd", most=1)
    Parts(sizes='odd', most=1, mark='', is_piece=True)
    """

    sizes: int | str | Iterable[int] = "1.."
    most: int | None = None
    mark: str = ""
    is_piece: bool = True
    _kind: PartKind = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        given = self.sizes
        is_set = isinstance(given, str | Iterable)
        sizes = number_set(given if is_set else [checked_integer(given, "A size")], "sizes=")  # type: ignore[arg-type]
        if not (sizes := without_zero(sizes)):
            raise DefinitionError(
                f"sizes= must include a positive integer, but {brief(given)} has none; "
                "give at least one part size of 1 or more."
            )
        cap = None if self.most is None else checked_integer(self.most, "most=", least=1)
        if not (
            isinstance(self.mark, str) and self.mark.isprintable() and _MARK.fullmatch(self.mark)
        ):
            raise DefinitionError(
                f'{brief(self.mark)} cannot be a mark; use a short text such as "\'" or "_2" '
                "that starts with no digit, and has no space, bracket or separator."
            )
        if self.is_piece not in (True, False):
            raise DefinitionError(f"is_piece= must be True or False, not {brief(self.is_piece)}.")
        object.__setattr__(self, "_kind", PartKind(sizes, cap, bool(self.is_piece)))


def kinds_of(parts: Sequence[Parts]) -> list[PartKind]:
    """Return a `PartKind` for each `Parts`. Refuse two whose parts would print alike."""
    if not parts or not all(isinstance(one, Parts) for one in parts):
        raise DefinitionError('Give ProductOf some Parts, as in ProductOf(Parts("odd"), Parts(2)).')
    for one, other in combinations(parts, 2):
        if one.mark == other.mark and (shared := intersect(one._kind.sizes, other._kind.sizes)):
            raise DefinitionError(
                f"Two Parts both allow the size {min(part[0] for part in shared)} and have the "
                "same mark, so their parts would print alike; give one of them a different mark=."
            )
    return [one._kind for one in parts]
