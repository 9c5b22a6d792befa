"""How a request is run. `Structure` applies the settings once, and all below it reads them here."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields
from functools import cached_property

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.keywords import Keywords

AUTO = "auto"


@dataclass(frozen=True)
class Settings:
    """How a request is run: its method, whether the limits are lifted, and any executor."""

    method: str = AUTO
    force: bool = False
    executor: Executor | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.executor, Executor | None):
            given = brief(self.executor)
            raise InputError(f"executor= must be a concurrent.futures.Executor, not {given}.")

    @classmethod
    def of(cls, keywords: Keywords) -> "Settings":
        return cls(**{key.name: keywords[key.name] for key in fields(cls) if key.name in keywords})

    @cached_property
    def workers(self) -> int:
        """How many tasks can run at once, or 0 without an executor."""
        if self.executor is None:
            return 0
        # The interface has no way to ask, so we look where the standard library and Dask keep it.
        if client := getattr(self.executor, "_client", None):
            return max(len(client.nthreads()), 1)
        return int(getattr(self.executor, "_max_workers", 0) or os.cpu_count() or 1)

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Make these the current settings of this thread inside the block."""
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


_current = ContextVar("mexstat_settings", default=Settings())  # noqa: B039  # Immutable.
current = _current.get
