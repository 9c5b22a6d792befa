"""The start of every format: a function to which it adds one writer for each kind of result."""

from collections.abc import Iterator
from functools import singledispatch
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from functools import _SingleDispatchCallable


def new_format() -> "_SingleDispatchCallable[Iterator[str]]":
    @singledispatch
    def render(result: object, width: int | None) -> Iterator[str]:
        raise TypeError(type(result))

    return render
