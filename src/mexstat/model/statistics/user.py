"""A user's own statistic: a fold over the weights, or a function of the object."""

import os
import traceback
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from typing import Annotated, Any

from mexstat.model.declarations import library_keyword
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import as_integer, brief
from mexstat.model.ladder import AllIntegers, Ladder
from mexstat.model.names import one_line
from mexstat.model.signatures import documented
from mexstat.model.statistics.base import Transition
from mexstat.model.statistics.combinations import Linear

_StepKeyword = Annotated[
    Callable[[Any, int, int], Hashable] | None,
    library_keyword(
        "step(state, weight, pieces) gives the next hashable state. It sees each weight that "
        "occurs, upwards, with its number of pieces."
    ),
]
_ValueKeyword = Annotated[
    Callable[[Any], int] | None,
    library_keyword(
        "value(state) gives the integer for the last state; by default it is the state."
    ),
]
_OfKeyword = Annotated[
    Callable[[Any], int] | None,
    library_keyword("In place of a fold: of(obj) gives the integer. The objects are then listed."),
]


@documented
class Statistic(Linear):
    """A statistic of your own, for `statistic=` or as a key of `where=`.

    One that is defined by `step` is counted without listing, and faster the fewer its states.
    `+`, `-` and integer multiples combine it with other statistics, or with their names.

    >>> from mexstat import Partitions
    >>> odd_sizes = Statistic("odd-sizes", step=lambda state, weight, pieces: state + weight % 2)
    >>> Partitions().table(100, statistic=odd_sizes)[100, 10]
    1
    >>> Partitions().count(6, where={Statistic("length", of=len): 2})
    3
    """

    usage = noun = ""

    def __init__(
        self,
        name: Annotated[str, library_keyword("What captions and headings call it.")],
        start: Annotated[Hashable, library_keyword("The state before any weight.")] = 0,
        step: _StepKeyword = None,
        value: _ValueKeyword = None,
        of: _OfKeyword = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise DefinitionError(f"A statistic's name must be text, not {brief(name)}.")
        if not all(part is None or callable(part) for part in (step, value, of)):
            raise DefinitionError(f"The step=, value= and of= of {brief(name)} must be functions.")
        if (step is None) == (of is None) or (of and (value or start != 0)):
            raise DefinitionError(
                f"The statistic {brief(name)} needs exactly one of step= and of=; "
                "give step= to read the weights in turn, or of= to read the object."
            )
        parts = {"_start": start, "_step": step, "_value": value, "_of": of}
        # The key lets a copy, as from a pickle, equal the original.
        vars(self).update(parts, name=one_line(name), needs_object=bool(of), _key=os.urandom(16))
        self._as_state(start, step, "its start")

    name: str
    _start: Hashable
    _step: Any
    _value: Any
    _of: Any
    _key: bytes

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Statistic {self.name}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Statistic) and other._key == self._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __getstate__(self) -> bytes:
        """Pickle the functions by value: they are often lambdas, which a plain pickle refuses."""
        import cloudpickle

        return bytes(cloudpickle.dumps(vars(self)))

    def __setstate__(self, state: bytes) -> None:
        import cloudpickle

        vars(self).update(cloudpickle.loads(state))

    def scale(self, ladder: Ladder) -> Ladder:
        return AllIntegers(start=0)

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return ()

    def on(self, obj: Any, weights: Collection[int], ladder: Ladder) -> int:
        if self._of:
            return self._as_value(self._call(self._of, obj), self._of)
        return self.of(weights, ladder)

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        state = self._start
        for weight, pieces in sorted(Counter(weights).items()):
            state = self._next_state(state, weight, pieces)
        return self.finish((state,))

    # A state of the automaton holds the user's in a tuple, so that none can be taken for SETTLED.

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [((self._start,), 0)]

    def read(self, state: Any, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [((self._next_state(state[0], weight, pieces),) if pieces else state, 0)]

    def finish(self, state: Any) -> int:
        if self._value is None:
            return self._as_value(state[0], self._step, "add value=, which turns a state into one")
        return self._as_value(self._call(self._value, state[0]), self._value)

    def _next_state(self, state: Hashable, weight: int, pieces: int) -> Hashable:
        return self._as_state(
            self._call(self._step, state, weight, pieces), self._step, "the state"
        )

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except MemoryError:
            raise
        except Exception as error:
            given = ", ".join(map(brief, arguments))
            cause = f"raised {type(error).__name__} for {given} ({error}); mend its function"
            raise self._error(function, cause, error) from error

    def _as_state(self, state: Hashable, function: Any, what: str) -> Hashable:
        try:
            hash(state)
        except TypeError:
            cause = f"has {what} {brief(state)}, which is not hashable; use tuples and frozensets"
            raise self._error(function, cause) from None
        return state

    def _as_value(self, value: Any, function: Any, way_out: str = "make it return one") -> int:
        is_truth = type(value).__name__ in ("bool", "bool_")
        if (number := int(value) if is_truth else as_integer(value, floats=False)) is None:
            raise self._error(function, f"has the value {brief(value)}, not an integer; {way_out}")
        return number

    def _error(self, function: Any, cause: str, error: Exception | None = None) -> DefinitionError:
        """Return the error for a user's function, with the line where it failed."""
        place = "The"
        if code := getattr(function, "__code__", None):
            frames = traceback.extract_tb(error.__traceback__) if error else []
            lines = [frame.lineno for frame in frames if frame.filename == code.co_filename]
            place = (
                f"In {code.co_filename}, line {lines[-1] if lines else code.co_firstlineno}: the"
            )
        return DefinitionError(one_line(f"{place} statistic {self.name} {cause}."))
