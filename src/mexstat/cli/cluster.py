"""Reaching a Dask cluster, and saying what is wrong with it."""

import logging
import platform
import ssl
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.extras import import_optional
from mexstat.model.integers import brief

_CONNECTING_SECONDS = 3


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Connect to a scheduler, and yield its executor and the number of its workers."""
    distributed = import_optional("distributed", "cluster", "A cluster")
    logging.disable(logging.CRITICAL)  # Dask logs each fault that it recovers from.
    warnings.filterwarnings("ignore", category=distributed.versions.VersionMismatchWarning)
    with _connect(distributed, address) as client:
        try:
            _check_workers(client, address)
            yield client.get_executor(pure=False), len(client.nthreads())
        except distributed.KilledWorker:
            raise UnsupportedError(
                "A task keeps crashing its worker; give the workers more memory."
            ) from None
        except Exception:
            if _is_alive(client):
                raise
            raise UnsupportedError(
                f"The scheduler at {address} stopped answering; start it again, and rerun."
            ) from None


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError, AssertionError, TypeError, RuntimeError) as error:
        causes = error, error.__cause__
        is_secure = address.lower().startswith(("tls:", "wss:"))
        if is_secure and any(
            isinstance(e, TypeError | ssl.SSLError | FileNotFoundError) for e in causes
        ):
            raise InputError(
                f"The TLS certificates for {brief(address)} are missing or were rejected; "
                "set valid ones under distributed.comm.tls in Dask's configuration."
            ) from None
        raise InputError(
            f"No scheduler of Dask {distributed.__version__} answers at {brief(address)}; "
            "start one, or check the address, which looks like tcp://host:8786."
        ) from None


def _is_alive(client: Any) -> bool:
    try:
        client.sync(client.scheduler.identity, callback_timeout=_CONNECTING_SECONDS)
    except Exception:
        return False
    return True


def _check_workers(client: Any, address: str) -> None:
    def source() -> bytes | None:
        """Return a digest of mexstat's source. It runs on workers, so it cannot import mexstat."""
        from hashlib import sha256
        from importlib.util import find_spec
        from pathlib import Path

        if not (spec := find_spec("mexstat")) or not spec.origin:
            return None
        paths = sorted(Path(spec.origin).parent.rglob("*.py"), key=Path.as_posix)
        return sha256(b"".join(b"".join(path.read_bytes().split()) for path in paths)).digest()

    _check_versions(client)
    try:
        client.wait_for_workers(1, timeout=_CONNECTING_SECONDS)
    except TimeoutError:
        raise UnsupportedError(f"The scheduler at {address} has no worker; start one.") from None
    _check_versions(client)
    if set(client.run(source).values()) != {source()}:
        raise UnsupportedError(
            "The workers' copies of mexstat differ from this one; install the same on each."
        )


def _check_versions(client: Any) -> None:
    """Refuse a cluster whose version of Python or of Dask differs from ours."""
    versions = client.get_versions()
    workers = (("A worker", found) for found in versions["workers"].values())
    python = ".".join(platform.python_version_tuple()[:2])
    ours = {**_versions(versions["client"]), "Python": python}
    for who, found in [("The scheduler", versions["scheduler"]), *workers]:
        for name, theirs in _versions(found).items():
            if theirs != ours[name]:
                raise UnsupportedError(
                    f"{who} runs {name} {theirs} and this command {ours[name]}; "
                    "use one version on both."
                )


def _versions(report: Any) -> dict[str, str]:
    python = ".".join(report["host"]["python"].split(".")[:2])
    return {"Python": python, "Dask": report["packages"]["distributed"]}
