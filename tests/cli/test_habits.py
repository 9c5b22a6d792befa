"""What users of other commands expect."""

import os
import pty
import subprocess
import sys
import termios

import pytest

from mexstat.cli.messages import show_warning
from tests.cli.test_process import read_terminal, start


def test_a_dash_is_standard_output(output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert output("count IC 21 --mex 4 -o -") == "414718\n"
    assert output("draw IP 3+1 --format svg --output -").startswith("<?xml")
    assert not os.listdir()


def test_help_is_a_command(output, refusal):
    assert output("help") == output("--help")
    assert output("help table") == output("table --help")
    assert "did you mean table?" in refusal("help tabel")


def test_other_names_for_formats(output, tmp_path):
    assert output("table IC 3 --format tex") == output("table IC 3 --format latex")
    output(f"of IC 1,2 -o {tmp_path}/a.tsv")
    assert (tmp_path / "a.tsv").read_text().splitlines()[1] == '"[1,2]"\t3\t1 2\t3'


@pytest.mark.parametrize("ending", ["xlsx", "html"])
def test_a_foreign_ending_is_not_passed_over_in_silence(run, tmp_path, ending):
    outcome = run(f"table IC 3 -o {tmp_path}/a.{ending}")
    assert (outcome.status, "gets plain text" in outcome.err) == (0, True)


def test_advice_names_the_way_out(refusal):
    assert "leave out --method" in refusal("count DP 100 --mex 40 --method inclusion-exclusion")


@pytest.mark.parametrize(
    "line", ["distribution PT 50", "distribution DP 130", "count IC 200 --method listing"]
)
def test_a_terminal_gets_whole_words_within_its_width(run, line):
    terminal, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    process = start(line, stdout=theirs, stderr=theirs, env={**os.environ, "COLUMNS": "80"})
    os.close(theirs)
    text = read_terminal(terminal).rpartition("\x1b[2K")[2]
    process.communicate()
    assert 20 < max(map(len, text.splitlines())) <= 80
    if line.startswith("count"):
        assert text.split() == run(line).err.split()


@pytest.mark.parametrize("line", ["--help", "table --help", "help table", "--version"])
def test_help_into_a_closed_pipe_is_no_failure(line):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "mexstat", *line.split()]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_what_a_library_deprecates_is_not_our_warning(capsys):
    class ParsingDeprecationWarning(UserWarning, DeprecationWarning):
        pass

    show_warning("old", ParsingDeprecationWarning)
    show_warning("ours", UserWarning)
    assert capsys.readouterr().err == "mexstat: warning: ours\n"


def test_a_small_request_loads_only_its_family_and_format():
    line = [sys.executable, "-X", "importtime", "-m", "mexstat", "count", "IC", "21", "--mex", "4"]
    loaded = subprocess.run(line, capture_output=True, text=True, check=True).stderr
    assert "mexstat.constructions.words" in loaded
    for unneeded in (
        "numpy",
        "sympy",
        "products",
        "walks",
        "json",
        "latex",
        "pictures",
        "comparing",
    ):
        assert unneeded not in loaded
