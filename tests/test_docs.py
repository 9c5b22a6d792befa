"""Run the examples of the README and the manual."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import mexstat
from mexstat.cli.app import app
from tests.published import oeis

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("python")
def test_python_examples(page):
    text = "\n".join(blocks(page, "python"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted
    assert not outcome.failed


@pages_with("console")
def test_shell_examples(page, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    (tmp_path / "oeis").mkdir()
    terms = ",".join(map(str, oeis("A000957")))
    (tmp_path / "oeis" / "stripped").write_text(f"A000957 ,{terms},\n")
    (tmp_path / "oeis" / "names").write_text("A000957 Fine's sequence\n")
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        line, expected = example.split("\n", 1)
        printed = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {line}"],
            cwd=tmp_path,
            env={**os.environ, "PATH": path},
            stdout=subprocess.PIPE,
            text=True,
        ).stdout
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (
            f"$ {line}\n{printed}"
        )


def test_the_commands_that_the_readme_shows_off_run(output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = re.findall(r"(?m)^\| [^|]* \| `(\w.*)` \|$", (ROOT / "README.md").read_text())
    lines = [line for cell in cells for line in cell.split("`, then `")]
    assert [bool(output(line)) for line in lines] == [" -o " not in line for line in lines] != []


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)[#)]", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_page_on_commands_has_just_the_options_of_the_help():
    rows = re.findall(r"(?m)^\| (`--.*?) \| (.*?) \|", (ROOT / "docs" / "commands.md").read_text())
    groups = dict(
        re.findall(r"(?m)^- \*(\w+)\*: (.*)", (ROOT / "docs" / "commands.md").read_text())
    )
    listed = {
        (flag, command)
        for flags, names in rows
        for flag in re.findall(r"--[\w-]+", flags)
        for name in re.findall(r"(?<=`)\w+(?=`)|splitting|selecting", names)
        for command in (re.findall(r"\w+", groups[name]) if name in groups else [name])
    }
    params = ((p, name) for name, command in app.commands.items() for p in command.params)
    real = {(o, name) for p, name in params if not getattr(p, "hidden", False) for o in p.opts}
    everywhere = {("--format", name) for name in app.commands} | {
        ("--output", name) for name in app.commands
    }
    assert listed == {pair for pair in real - everywhere if pair[0].startswith("--")}


def test_the_reference_covers_every_public_name():
    reference = (ROOT / "docs" / "library.md").read_text()
    assert [
        name for name in mexstat.__all__ if not re.search(rf":: mexstat.{name}\b", reference)
    ] == []


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.py")), ids=lambda p: p.name)
def test_each_example_file_runs(path):
    assert subprocess.check_output([sys.executable, path])
