"""The command as a process: signals, pipes, terminals, files and memory limits."""

import os
import pty
import re
import resource
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

MEXSTAT = [sys.executable, "-m", "mexstat"]
ONE_LONG_FLINT_CALL = "count partitions 1e14 --force"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def start(line, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    return subprocess.Popen([*MEXSTAT, *line.split()], **options)


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    return False


def read_terminal(terminal, until=None):
    seen = b""
    with suppress(OSError):  # Raised once the other end is closed.
        while not (until and until in seen) and select.select([terminal], [], [], 30)[0]:
            seen += os.read(terminal, 65536)
    return seen.decode(errors="replace")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_long_call_and_keeps_the_old_file(tmp_path, number):
    target = tmp_path / "counts.txt"
    target.write_text("old")
    process = start(f"{ONE_LONG_FLINT_CALL} --output {target}")
    (child,) = wait_for(lambda: children(process))
    time.sleep(0.3)
    process.send_signal(number)
    assert process.communicate(timeout=20) == ("", "")
    assert process.returncode == 128 + number
    assert not is_running(child)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_work_does_not_outlive_a_killed_command():
    process = start(ONE_LONG_FLINT_CALL)
    (child,) = wait_for(lambda: children(process))
    time.sleep(0.3)
    process.kill()
    process.communicate(timeout=20)
    assert wait_for(lambda: not is_running(child))


def test_a_closed_pipe_is_no_error():
    process = start("sequence compositions 5000 --mex 1")
    assert process.stdout.readline().split() == ["n", "count"]
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 0)


def test_a_full_disk_is_one_sentence():
    with open("/dev/full", "w") as full:
        process = start("table IC 5", stdout=full)
    assert "no space left" in process.communicate()[1]
    assert process.returncode == 2


def limited(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


@pytest.mark.parametrize("line", ["table IS {}", "sequence SP {} --mex 2", "count IS {} --mex 2"])
def test_under_ulimit_the_size_that_we_advise_works(line):
    process = start(line.format("1e9"), preexec_fn=limited(120))
    size = re.search(r"stay within size (\d+)", process.communicate()[1])[1]
    process = start(line.format(size), preexec_fn=limited(120), stdout=subprocess.DEVNULL)
    assert (process.communicate()[1], process.returncode) == ("", 0)


def test_a_forced_request_that_exhausts_memory_is_reported():
    process = start("count IS 1e10 --force", preexec_fn=limited(200))
    out, err = process.communicate()
    assert (out, process.returncode) == ("", 2)
    assert "ran out of memory" in err
    assert "Traceback" not in err


def test_a_terminal_sees_a_progress_bar():
    terminal, theirs = pty.openpty()
    process = start("table DP 400", stderr=theirs, env={**os.environ, "TERM": "xterm"})
    os.close(theirs)
    seen = read_terminal(terminal, until=b"%")
    process.send_signal(signal.SIGINT)
    seen += read_terminal(terminal)
    assert process.communicate()[0] == ""
    assert "Counting" in seen
    assert seen.rfind("\x1b[?25h") > seen.rfind("\x1b[?25l")  # The cursor is shown again.


def test_a_terminal_gets_a_wide_table_in_blocks(output):
    terminal, theirs = pty.openpty()
    process = start("table DP 30", stdout=theirs, env={**os.environ, "COLUMNS": "70"})
    os.close(theirs)
    lines = read_terminal(terminal).splitlines()
    process.communicate()

    def counts(lines):
        return sorted(word for line in lines if "mex" not in line for word in line.split()[1:])

    assert max(map(len, lines)) <= 70
    assert counts(lines) == counts(output("table DP 30").splitlines())


def test_output_replaces_a_file_through_a_link_and_keeps_its_mode(output, tmp_path):
    target, link = tmp_path / "real", tmp_path / "counts.csv"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    assert output(f"count IC 4 --output {link}") == ""
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("n,count\n4,8\n", 0o640)
    assert link.is_symlink()


def test_a_refusal_leaves_the_file_alone(refusal, tmp_path):
    target = tmp_path / "counts"
    target.write_text("old")
    refusal(f"table DP 100000 --output {target}")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
    assert "folder" in refusal(f"table DP 3 --output {tmp_path}")
    assert "no such file" in refusal(f"table DP 3 --output {tmp_path}/none/counts")


def test_a_terminal_gets_bars_in_a_distribution(output):
    terminal, theirs = pty.openpty()
    process = start("distribution IC 3", stdout=theirs, env={**os.environ, "PYTHONUTF8": "1"})
    os.close(theirs)
    bars = [line.count("█") for line in read_terminal(terminal).splitlines()[1:4]]
    process.communicate()
    assert bars == [12, 12, 24]
    assert "█" not in output("distribution IC 3")
