"""Keeping BLAS to one thread while we use it, and leaving it as we found it."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_LOCK = threading.Lock()
# The setting belongs to the process, so the first thread in sets it and the last out restores it.
_users, _limit = 0, ExitStack()


@cache
def _controller() -> Any:
    import numpy  # noqa: F401  # Only a loaded library is found.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep BLAS to one thread in the block.

    It also silences the false overflow warnings of Accelerate's matrix products (numpy#28687). A
    true overflow would be caught, since a spare prime checks each count.
    """
    import numpy as np

    global _users
    with _LOCK:
        if not _users:
            _limit.enter_context(_controller().limit(limits=1, user_api="blas"))
        _users += 1
    try:
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            yield
    finally:
        with _LOCK:
            _users -= 1
            if not _users:
                _limit.close()
