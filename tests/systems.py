"""Expanding printed formulas in other systems, with none of the library's code."""

import os
import re
import shutil
import subprocess

import pytest
import sympy


def needs(*programs, packages=()):
    """Skip a test where a program or a LaTeX package is missing, except in CI, where that fails."""
    missing = [program for program in programs if not shutil.which(program)]
    missing = missing or [f"LaTeX's package {name}" for name in packages if not _has_package(name)]
    is_skipped = bool(missing) and not os.environ.get("CI")
    return pytest.mark.skipif(is_skipped, reason=f"{' and '.join(missing)} must be installed")


def _has_package(name):
    return not subprocess.run(["kpsewhich", f"{name}.sty"], capture_output=True).returncode


_TEX = "pdflatex", "pdftotext", "kpsewhich"
needs_gp, needs_tikz = needs("gp"), needs(*_TEX, packages=["geometry", "tikz"])
needs_latex = needs(*_TEX, packages=["amsmath", "array", "booktabs", "geometry", "longtable"])


def gp(program):
    """The lines that a PARI/GP program prints."""
    done = subprocess.run(
        ["gp", "-qf", "-s", "256M"], input=program, text=True, capture_output=True
    )
    assert not done.stderr
    return done.stdout.splitlines()


def compiled(document, folder):
    """The text of the pages of a LaTeX document, which must compile and stay within its margins."""
    (folder / "page.tex").write_text(document)
    command = ["pdflatex", "-halt-on-error", "page.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-600:]
    assert not re.findall(rb"Overfull.*", done.stdout)
    return subprocess.check_output(["pdftotext", "-layout", "page.pdf", "-"], cwd=folder, text=True)


def gp_series(expression, length, exponential=False):
    scale = "n!" if exponential else "1"
    lines = gp(
        f"default(seriesprecision, {length + 10});\ng = {expression};\ng += O(x^{length});\n"
        f"for(n = 0, {length - 1}, print({scale} * polcoef(g, n)))"
    )
    return [int(line) for line in lines]


def sympy_series(text, length, exponential=False):
    x = sympy.Symbol("x")
    series = sympy.series(sympy.sympify(text), x, 0, length).removeO()
    return [series.coeff(x, n) * (sympy.factorial(n) if exponential else 1) for n in range(length)]
