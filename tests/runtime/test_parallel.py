"""Executors, --jobs and --scheduler. The cluster is real, on loopback, without a dashboard."""

import multiprocessing
import os
import platform
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
from distributed import LocalCluster

from mexstat import Compositions, InputError, Structure, UnsupportedError, get_structure
from mexstat.cli.cluster import _check_versions
from mexstat.structures.loading import load_structure
from tests import oracle
from tests.published import oeis

MEXSTAT = [sys.executable, "-m", "mexstat"]
MOTZKIN = f"{Path(__file__).parents[2]}/examples/motzkin.py:motzkin"

# The first worker to reach the last shard ends its own process there.
FRAGILE = """
import os, pathlib, signal
from mexstat import Polyominoes, Structure
from mexstat.structures.polyominoes import polyominoes, run_lengths

def shard(n, index, count):
    marker = pathlib.Path(__file__).with_name("ended")
    if index == count - 1 and not marker.exists():
        marker.write_text(str(os.getpid()))
        os.kill(os.getpid(), signal.SIGKILL)
    return polyominoes(n, index, count)

fragile = Structure("fragile", objects=polyominoes, shard=shard, weights=run_lengths)
"""


# What forces the code for another system.
WINDOWS, MACOS = "import os; del os.fork", "import sys; sys.platform = 'darwin'"


def command(line, before=""):
    imports = "import mexstat.cli.workers, concurrent.futures.process"
    return [sys.executable, "-c", f"{imports}\n{before}\nmexstat.cli.run()", *line.split()]


def mexstat(line, before=""):
    return subprocess.run(command(line, before), capture_output=True, text=True, timeout=100)


@pytest.mark.parametrize("name", ["polyominoes", "posets", "graphs:degree"])
@pytest.mark.parametrize("count", [2, 7, 100])
def test_shards_share_out_the_objects(name, count):
    structure = get_structure(*name.split(":"))
    for n in (0, 1, 2, 4, 9 if name == "polyominoes" else 5):
        shards = (structure._definition.shard(n, index, count) for index in range(count))
        assert sorted(obj for shard in shards for obj in shard) == sorted(structure.objects(n))


def test_fresh_processes_count_what_a_file_or_a_lambda_defines():
    motzkin = load_structure(MOTZKIN)
    # A set of strings comes in another order in each process.
    words = Structure(
        "w", objects=lambda n: {f"{i:b}" for i in range(2**n)}, weights=lambda w: [w.count("1")]
    )
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for method in motzkin.methods:
            found = motzkin.sequence(9, 3, method=method, executor=pool)
            assert found == oracle.sequence(motzkin, [1, 2], [3])[:10]
        assert words.count(10, present={4}, executor=pool) == 210
        assert Compositions().count(21, 4, method="inclusion-exclusion", executor=pool) == 414718


def test_a_generator_may_reuse_its_object():
    def objects(n):
        shared = [0]
        for shared[0] in range(n):
            yield shared

    with ThreadPoolExecutor(2) as pool:
        assert Structure("s", objects=objects, weights=list).count(50, 2, executor=pool) == 1


def test_what_cannot_be_an_executor_or_a_task():
    with pytest.raises(InputError, match="Executor"):
        Compositions().count(3, executor=2)
    lock = threading.Lock()
    locked = Structure("s", objects=range, weights=lambda obj: [lock.locked() + 1])
    with ThreadPoolExecutor(2) as pool, pytest.raises(UnsupportedError, match="one process"):
        locked.count(5, executor=pool)


@pytest.mark.parametrize(
    "line",
    [
        "table polyominoes 8",
        f"table {MOTZKIN} 12",
        "table PT 330 --format csv",
        "sequence DP 900 --mex 9 --mod 6 --method inclusion-exclusion",
    ],
    ids=lambda line: line[-12:],
)
def test_jobs_change_no_output(line):
    alone, shared = mexstat(line), mexstat(f"{line} --jobs 2")
    assert (shared.returncode, shared.stderr, shared.stdout) == (0, "", alone.stdout)


def test_jobs_that_cannot_be_used_are_not_ignored_in_silence():
    done = mexstat("table DP 30 --jobs 2")
    assert (done.stdout, "does not split" in done.stderr) == (mexstat("table DP 30").stdout, True)


def test_a_worker_shows_the_users_line_or_its_own_end(tmp_path):
    source = "from mexstat import Structure\n\n"
    source += "s = Structure('s', objects=range, weights=lambda k: [1 // (k - 500) ** 2])"
    (tmp_path / "mine.py").write_text(source)
    assert "line 3" in mexstat(f"count {tmp_path}/mine.py:s 600 --jobs 2").stderr
    (tmp_path / "fragile.py").write_text(FRAGILE)
    ended = mexstat(f"count {tmp_path}/fragile.py:fragile 9 --jobs 2")
    assert (ended.returncode, ended.stdout, "workers ended" in ended.stderr) == (2, "", True)


def processes_in_session(session):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, _, owner, *_ = path.read_text().rpartition(")")[2].split()
            found += [path] * (int(owner) == session and state != "Z")
    return found


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("system", ["", MACOS, WINDOWS], ids=["Linux", "macOS", "Windows"])
def test_an_interrupted_or_killed_command_leaves_no_worker(system):
    line = command("count polyominoes 15 --jobs 2", system)
    process = subprocess.Popen(line, stderr=subprocess.PIPE, start_new_session=True)
    deadline = time.monotonic() + 60
    while len(processes_in_session(process.pid)) < 4:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    time.sleep(0.2)
    if system:
        process.kill()
        process.communicate(timeout=30)
    else:
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate(timeout=30)[1], process.returncode) == (b"", 130)
    while processes_in_session(process.pid):
        assert time.monotonic() < deadline


def test_a_cluster_gives_the_same_counts_when_a_worker_is_ended(tmp_path):
    (tmp_path / "fragile.py").write_text(FRAGILE)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, local_directory=str(tmp_path), **options) as cluster:
        at = f"--scheduler {cluster.scheduler_address}"
        done = mexstat(f"distribution {tmp_path}/fragile.py:fragile 9 {at}")
        assert (tmp_path / "ended").exists()
        assert (done.stderr, done.stdout) == ("", mexstat("distribution polyominoes 9").stdout)
        assert f"total     {oeis('A001168')[9]}" in done.stdout
        assert "does not split" in mexstat(f"table DP 20 {at}").stderr
        with cluster.get_client() as client:
            options = {"method": "polynomial", "executor": client.get_executor()}
            table = get_structure("DP").table(160, **options)
        assert table.column(4) == get_structure("DP").sequence(160, 4, method="inclusion-exclusion")


def test_each_fault_of_a_cluster_has_its_sentence(tmp_path, monkeypatch):
    # The command finds its neighbour by a variable that the workers lack.
    (tmp_path / "apart").mkdir()
    (tmp_path / "apart" / "neighbour.py").write_text("weights = lambda k: [1]")
    lines = ["import neighbour, mexstat", "def weights(k): return neighbour.weights(k)"]
    lines += ["s = mexstat.Structure('s', objects=range, weights=weights)"]
    (tmp_path / "mine.py").write_text("\n".join(lines))
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=1, local_directory=str(tmp_path), **options) as cluster:
        at = f"--scheduler {cluster.scheduler_address}"
        monkeypatch.setenv("PYTHONPATH", str(tmp_path / "apart"))
        faults = {"cannot import neighbour": mexstat(f"count {tmp_path}/mine.py:s 9 {at}")}
        faults["The TLS certificates"] = mexstat(f"count posets 3 {at.replace('tcp:', 'tls:')}")
        other = "import platform; platform.python_version_tuple = lambda: ('3', '99', '0')"
        faults["this command 3.99"] = mexstat(f"count posets 3 {at}", other)
        running = subprocess.Popen(
            [*MEXSTAT, *f"count polyominoes 14 {at}".split()], stderr=subprocess.PIPE, text=True
        )
        while not cluster.scheduler.tasks:
            assert running.poll() is None
            time.sleep(0.05)
    message = running.communicate(timeout=60)[1]
    faults["stopped answering"] = subprocess.CompletedProcess([], running.returncode, "", message)
    for words, done in faults.items():
        assert (done.returncode, done.stderr.count("\n"), words in done.stderr) == (2, 1, True), (
            done
        )


def test_without_fork_a_users_file_cannot_spoil_the_output(tmp_path):
    source = "import mexstat, sys\nprint('hello')\n"
    source += "s = mexstat.Structure('s', objects=range, weights=lambda k: print(k) or [1])\n"
    (tmp_path / "loud.py").write_text(source)
    (tmp_path / "quits.py").write_text(source + "sys.exit(0)")
    loud = mexstat(f"count {tmp_path}/loud.py:s 9 --jobs 2", WINDOWS)
    assert (loud.returncode, loud.stdout, "hello" in loud.stderr) == (0, "9\n", True)
    quits = mexstat(f"count {tmp_path}/quits.py:s 9", WINDOWS)
    assert (quits.returncode, quits.stdout, "line 4" in quits.stderr) == (2, "", True)
    many = mexstat("count posets 3 --jobs 62", f"{WINDOWS}; os.cpu_count = lambda: 64")
    assert (many.returncode, "from 1 to 61" in many.stderr) == (2, True)


def test_a_pipe_that_windows_closes_is_no_error():
    closed = "from mexstat.cli import delivery\ndef write(*_): raise OSError(22, 'Invalid')"
    done = mexstat("list IP 9", f"{WINDOWS}\n{closed}\ndelivery._write = write")
    assert (done.returncode, done.stderr) == (0, "")


def test_an_unreachable_scheduler(refusal):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # Ours, but not listening.
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        done = mexstat(f"count polyominoes 5 --scheduler {address}")
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert "No scheduler of Dask" in done.stderr
        assert "not both" in refusal(f"count polyominoes 5 --jobs 2 --scheduler {address}")
    assert "from 1 to" in refusal("count polyominoes 5 --jobs 0")


@pytest.mark.parametrize(
    ("python", "dask", "named"),
    [("3.9.1", "1", "Python"), (platform.python_version(), "2", "Dask")],
)
def test_a_worker_of_another_version_is_named(python, dask, named):
    def report(python, dask):
        return {"host": {"python": python}, "packages": {"distributed": dask}}

    ours = report(platform.python_version(), "1")
    versions = {"client": ours, "scheduler": ours, "workers": {"a": report(python, dask)}}
    with pytest.raises(UnsupportedError, match=f"A worker runs {named}"):
        _check_versions(SimpleNamespace(get_versions=lambda: versions))
