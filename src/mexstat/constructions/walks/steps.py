"""A user's steps, checked as they come."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from mexstat.model.containers import is_collection
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import as_integer, brief

# More steps from one state, or a longer chain of size 0, count as infinite. The room adds to each.
MOST_STEPS, _LONGEST_CHAIN = 10**6, 5000


class Step(NamedTuple):
    """One step of a `WalkOf`.

    Args:
        state: The hashable state that it leads to.
        size: What it adds to the size.
        weights: The weights of the pieces that it makes.
        label: What the object shows for it; by default its state.
        ways: For how many different steps it stands.

    >>> Step("up", weights=[2]).size
    1
    """

    state: Any
    size: int = 1
    weights: Iterable[int] = ()
    label: Any = None
    ways: int = 1


@dataclass(frozen=True)
class Rules:
    """A walk's first state, the function for its steps, and the test for its last state."""

    start: Hashable
    steps: Callable[[Any, Any], Iterable[Step]]
    ends: Callable[[Any], object] | None = None

    def may_end(self, state: Any) -> bool:
        return self.ends is None or bool(self.ends(state))

    def outgoing_steps(self, state: Any, room: int) -> list[Any]:
        """Return the steps of size at most `room` that leave a state; refuse an infinite list."""
        most = MOST_STEPS + 10 * room
        if len(steps := self.unchecked_steps(state, room, most + 1)) > most:
            raise _error(
                state,
                "are too many, perhaps infinitely many",
                "make the step function stop once their size exceeds its argument room",
            )
        return [step for step in steps if step.size <= room and step.ways]

    def unchecked_steps(self, state: Any, room: Any, most: int) -> list[Any]:
        """Return the first `most` steps that the user's function gives, unchecked."""
        given = self.steps(state, room)
        if isinstance(given, Step) or not hasattr(given, "__iter__"):
            raise _error(state, f"are {brief(given)}", "yield each Step, or return a list of them")
        return [
            step if _is_valid_step(step) else _check_step(state, step)
            for step in islice(given, most)
        ]


def _is_valid_step(step: Any) -> bool:
    if type(step) is not Step:
        return False
    state, size, weights, _, ways = step
    try:
        hash(state)
    except TypeError:
        return False
    if not (type(size) is type(ways) is int and size >= 0 <= ways and type(weights) is tuple):
        return False
    return not weights or all(type(weight) is int and weight >= 0 for weight in weights)


def _check_step(state: Any, step: Any) -> Step:
    def integer(value: object, what: str) -> int:
        if (number := as_integer(value)) is None or number < 0:
            raise _error(state, f"have {what} {brief(value)}", "use an integer, 0 or more")
        return number

    if not isinstance(step, Step):
        raise _error(state, f"include {brief(step)}", "make each a Step")
    if not is_collection(step.weights):
        raise _error(state, f"have the weights {brief(step.weights)}", "give a tuple, such as (3,)")
    weights = tuple(integer(weight, "the weight") for weight in islice(step.weights, MOST_STEPS))
    if len(weights) == MOST_STEPS:
        raise _error(state, "have infinitely many weights", "give a tuple, such as (3,)")
    size, ways = integer(step.size, "the size"), integer(step.ways, "a number of ways")
    return Step(check_state(step.state), size, weights, step.label, ways)


def check_state(state: Any) -> Any:
    """Return the state, or refuse one that cannot be a key."""
    try:
        hash(state)
    except TypeError:
        raise DefinitionError(
            f"The state {brief(state)} is not hashable; use tuples and frozensets in it."
        ) from None
    return state


def _error(state: Any, what: str, way_out: str) -> DefinitionError:
    return DefinitionError(f"The steps from the state {brief(state)} {what}; {way_out}.")


def check_chain(state: Any, length: int, room: int, is_circle: bool = False) -> None:
    """Refuse a cycle, or too long a chain, of steps of size 0."""
    if is_circle or length > _LONGEST_CHAIN + 4 * room:
        what = "lead back to" if is_circle else "never end, and pass"
        raise DefinitionError(
            f"Steps of size 0 {what} the state {brief(state)}, so a walk could go on forever "
            "without growing; give one of them a positive size."
        )


def misused_room_error(state: Any) -> DefinitionError:
    """Return the error for a step function whose walks depend on its argument `room`."""
    way_out = "use it only to leave out steps that cannot end within it"
    return _error(
        state,
        "lead to different walks for different values of the step function's argument room",
        way_out,
    )
