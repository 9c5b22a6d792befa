"""The OEIS's `stripped` and `names` files, searched as one block of text each."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.files import decode, read_all, read_bytes

ENVIRONMENT_VARIABLE = "MEXSTAT_OEIS"
WHERE_TO_GET = (
    "download https://oeis.org/stripped.gz and https://oeis.org/names.gz into a folder, "
    f"and name it with --database or {ENVIRONMENT_VARIABLE}"
)

_ENTRY = re.compile(r"\s*\"?(A\d{6,})\b(.*)")
# Separators become commas, so that a run of terms is one string to find.
_SEPARATORS = bytes.maketrans(b";\t\r ", b",,\n,")


def chosen_database(given: str | os.PathLike[str] | None) -> "Database | None":
    """Return the database at the given path, or else at the one that the environment names."""
    if not isinstance(given, str | os.PathLike | None):
        raise InputError(f"database= is the path of a folder, unlike {brief(given)}.")
    named = given or os.environ.get(ENVIRONMENT_VARIABLE)
    return Database(Path(named).expanduser()) if named else None


def _find_in(folder: Path, name: str) -> Path | None:
    """Return the file of this name in the folder, packed or not, if there is one."""
    paths = (folder / f"{name}{ending}" for ending in ("", ".gz", ".txt"))
    return next((path for path in paths if path.is_file()), None)


def _contents(path: Path) -> bytes:
    """Return the unpacked contents of a file, as UTF-8."""
    data = read_bytes(path)
    if data.startswith(b"\x1f\x8b"):
        try:
            data = read_all(io.BufferedReader(gzip.GzipFile(fileobj=io.BytesIO(data))), str(path))
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{path} is damaged or incomplete; download it again.") from None
    is_plain = data.isascii() and b"\0" not in data[:4] and not data.startswith(b"version")
    return data if is_plain else decode(data, str(path)).encode()


class Database:
    """The OEIS's file of terms, with lines such as `A000045 ,0,1,1,2,`; or the folder with it."""

    def __init__(self, path: Path) -> None:
        self._path, self._data = path, b""

    def _load(self, link: str) -> None:
        if (
            path := self._path if self._path.is_file() else _find_in(self._path, "stripped")
        ) is None:
            raise InputError(
                f"{self._path} has no file named stripped or stripped.gz; {WHERE_TO_GET}, "
                f"or search at {link}"
            )
        data = _contents(path).replace(b"\r\n", b"\n")
        self._path, self._data = path, data.translate(_SEPARATORS, b'"') + b"\n"
        if not re.search(rb"(?m)^,*A\d{6,},+-?\d", self._data):
            raise InputError(f"{path} has no line like 'A000045 ,0,1,1,2,'; {WHERE_TO_GET}.")
        # The OEIS itself has two separators in a row only after the A-number.
        if re.search(rb",\d+,,+\d", self._data[:100_000]):
            self._data = re.sub(rb",,+", b",", self._data)

    def entries_containing(
        self, runs: Iterable[Iterable[str]], link: str
    ) -> Iterator[tuple[str, list[str]]]:
        """Yield the A-number and the terms of each entry that has one of these runs of terms."""
        self._load(link)
        data, seen = self._data, set()
        for key in dict.fromkeys(f",{','.join(run)}".encode() for run in runs):
            at = 0
            while (at := data.find(key, at)) >= 0:
                start, at = data.rfind(b"\n", 0, at) + 1, data.index(b"\n", at)
                if start not in seen and (entry := self._parse_entry(start, at)):
                    seen.add(start)
                    yield entry

    def _parse_entry(self, start: int, end: int) -> tuple[str, list[str]] | None:
        line = self._data[start:end].decode(errors="replace").partition("#")[0].strip(",")
        if not (match := _ENTRY.match(line)):
            return None
        if not re.fullmatch(r"[-0-9,]*", match[2]):
            odd = next(term for term in match[2].split(",") if not re.fullmatch(r"[-0-9]*", term))
            number = self._data.count(b"\n", 0, start) + 1
            raise InputError(
                f"{self._path}, line {number}: {brief(odd)} is not an integer written in full; "
                "download the file again, and do not save it from a spreadsheet."
            )
        return match[1], list(filter(None, match[2].split(",")))

    def names(self, numbers: Iterable[str]) -> dict[str, str]:
        """Return the names of some entries, from lines such as `A000045 Fibonacci numbers`."""
        wanted = "|".join(numbers).encode()
        if not wanted or (path := _find_in(self._path.parent, "names")) is None:
            return {}
        found, data = {}, _contents(path)
        for match in re.finditer(rb"(" + wanted + rb")[ \t,;]+([^\r\n]*)", data):
            before = data[max(match.start() - 20, 0) : match.start()].rstrip(b' \t"')
            if not before or before[-1] in b"\r\n":  # Names cite other entries too.
                found[match[1].decode()] = match[2].decode(errors="replace").strip()
        return found
