"""Recording the classical identities that a reduction to normal form uses."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_cited = ContextVar[dict[str, None]]("mexstat_cited")


def cite(*theorems: str) -> None:
    """Record that these theorems were used, if that is being recorded."""
    _cited.get({}).update(dict.fromkeys(theorems))


@contextmanager
def collect_citations() -> Iterator[dict[str, None]]:
    """Collect, in order, the theorems that `cite` is given inside the with block."""
    token = _cited.set({})
    try:
        yield _cited.get()
    finally:
        _cited.reset(token)
