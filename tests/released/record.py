"""Record what a release really writes: `python -m tests.released.record FOLDER`, with that release.

The files in `v1` were written by commit 134aefa, those in `v2` by f9542db, and those in `v3` by
b6b76c4. Never record them again.
"""

import inspect
import json
import pickle
import re
import shlex
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import cloudpickle

import mexstat
from tests.released import definitions


class Requests(NamedTuple):
    """What is asked of one release."""

    # By file name: the command that writes it, and what `check` needs to read it.
    exports: dict
    commands: str
    # Formulas that are exported to PARI/GP and SymPy.
    programs: str
    results: object


EXPORTS_1 = {
    "table.csv": ("table DP 7 --weight ascent", "DP --weight ascent"),
    "table.json": ("table SP 6 --from 2 --max-mex 3 --start 0", "SP --start 0"),
    "table.b": ("table IP 9", "IP"),
    "cut.b": ("table IC 8 --max-mex 2 --mod 5", "IC"),
    "sequence.csv": ("sequence IS 9 --mex 3 --step 2", "IS --mex 3 --step 2"),
    "sequence.json": ("sequence PT 9 --with 2 --without 1,3 --mod 7", "PT"),
    "sequence.b": ("sequence permutations 12 --from 3 --mex 2", "permutations --mex 2"),
    "count.csv": ("count IC 300", "IC"),
    "count.json": ("count IP 1000 --mex 4", "IP"),
    "distribution.csv": ("distribution graphs 6", "graphs"),
    "distribution.json": ("distribution DP 9 --step 2", "DP"),
}

COMMANDS_1 = """
--version
table DP 7 --weight ascent --from 2 --max-mex 4 --start 0 --step 2 --method polynomial --force
table IC 6 --mod 3 --jobs 1 --format markdown
table IP 5 --format latex
table IS 4 --format bfile
sequence SP 9 --from 3 --with 1 --with 2 --without 4 --method inclusion-exclusion --format json
sequence DP 2^3 --mex 3 --step 2 --format latex
count IP 1e3 --mex 5 --mod 1_000 --format csv
count polyominoes 6 --jobs 2
distribution PT 8 --start 0 --method listing
distribution IC 5 --format markdown
verify graphs 4 --weight degree --seconds 5 --format json
verify posets 3 --force --format csv
gf IC --mex 2
gf DP --mex 2 --form radical --format latex --force
gf PT --mex 2 --format json
gf SP --mex 3 --format pari
gf IP --mex 3 --format sage
gf permutations --with 2 --without 3 --format maple
gf ordered-set-partitions --mex 2 --format mathematica
gf distinct-partitions --mex 3 --format sympy
gf IS --mex 2
formula PT --mex 2 --at 5,6 --form binomial
formula IP --mex 2 --format json
recurrence DP --mex 1 --format json
recurrence IS --mex 2 --terms 50
asymptotics IC --mex 2 --digits 12
asymptotics permutations --mex 2 --format json
of SP '13|2' --start 0 --format json
of IP 3 1 1 --format csv
of DP --file objects.txt
list IP 6 --mex 3 --limit 1 --force --format json
list PT 4 --without 2 --format csv
sample DP 9 --mex 3 --count 2 --seed 1
sample SP 7 --with 2 --seed 5 --force
identify IC --mex 1 --database .
identify IP --format json
check DP objects.txt
check IC table.b --mex 1
plot IP 9 --kind mean --output /dev/null --format svg
draw IP 3+1 --step 2 --output /dev/null --format svg
count IP 5 --mex 0
count IP 5 --start 2
count IP -1
table IP 3 --from 4
table nothing 3
table IP 3 --format pari
distribution IP 5 --mod 3
gf IP
count IP 5 --jobs 2 --scheduler x
"""
PROGRAMS_1 = """
gf DP --mex 2
gf DP --mex 5
gf DP --mex 5 --form continued-fraction
gf DP --mex 4 --weight ascent
gf IC --mex 4
gf IP --mex 3
gf PT --mex 1
gf PT --mex 5
gf SP --mex 4
gf ordered-set-partitions --mex 5
gf permutations --mex 3
gf graphs --mex 3
gf IS --mex 3
formula IP --mex 3
formula PT --mex 2
"""

EXPORTS_2 = {
    "gap.csv": ("table IP 9 --statistic gap:2", "IP"),
    "maex.tsv": ("table IC 7 --statistic maex --without 3", "IC --without 3"),
    "holes.json": ("table DP 7 --statistic holes --with 1 --mod 5", "DP"),
    "chain.b": ("table overpartitions 7 --statistic chain:2", "overpartitions"),
    "moment.json": ("sequence IP 20 --moment 2 --mex odd", "IP"),
    "moment.b": ("sequence motzkin-paths 12 --moment 1 --without even", "motzkin-paths"),
    "values.json": ("count SP 12 --statistic nth:2 --value 3..5", "SP"),
    "values.tsv": ("sequence carlitz-compositions 9 --mex 2,3", "carlitz-compositions --mex 2,3"),
    "distinct.json": ("distribution ascent-sequences 6 --statistic distinct", "ascent-sequences"),
    "table.md": ("table IP 7 --weight multiplicity", "IP"),
    "table.tex": ("table permutations 5 --weight run-length", "permutations"),
}

COMMANDS_2 = """
table IP 7 --statistic gap:2 --with 1 --without 4.. --format json
table IC 6 --statistic maex --format tsv
sequence IP 12 --moment 1 --mex odd --format json
sequence IP 9 --statistic chain:2 --value 1mod2 --mod 7 --format tsv
sequence IP 9 --mex 2 --format oeis
count overpartitions 20 --weight plain-part --moment 2 --format json
distribution IP 8 --statistic holes --format json
distribution motzkin-paths 7 --statistic distinct --format latex
verify IP 6 --statistic nth:2 --seconds 5 --format json
congruences IP 100
congruences IP 100 --format latex
congruences IP 200 --max-step 12 --from 3 --format json
congruences IP 200 --moment 1 --mex odd --mod 8 --max-step 4 --format json
product IP 40 --moment 1
product IP 40 --moment 1 --format latex
product IP 30 --without 0mod5,2mod5,3mod5 --format json
product IC 12 --format json
gf motzkin-paths --mex 2
gf overpartitions --mex 2 --format json
gf IC --mex 2,3 --format json
gf carlitz-compositions --mex 1 --format sympy
formula IP --mex 4.. --at 8..10
recurrence PT --mex 1
recurrence DP --mex 1,2 --format json
of IP '3^2 1' --statistic maex --format json
of overpartitions "[3',2,1]" --format tsv
of graphs DQc
list IC 4 --statistic distinct --value 2
sample IP 12 --mex odd --count 3 --seed 1
sample ascent-sequences 8 --mex 3 --seed 2
identify 1,0,1,1,2,3,5,8 --database . --format json
check IP gap.csv --format json
check IC maex.tsv --mod 5 --without 3 --format json
draw IP 2+1 --size 3x2 --no-title --format tikz
plot IP 9 --statistic gap:2 --size 4 --no-title --output /dev/null --format svg
help count --bad
product IP 30 --mod 5
"""

PROGRAMS_2 = """
gf DP --mex 5 --form radical
gf DP --mex 6 --form continued-fraction
gf IC --mex 2,3
gf IP --mex 1..4
gf ordered-set-partitions --mex 6
gf motzkin-paths --mex 4
gf overpartitions --mex 3
gf carlitz-compositions --mex 2
formula IP --mex 2..4 --moment 1
formula IS --without 3
"""

EXPORTS_3 = {
    "crank.csv": ("table IP 9 --statistic crank", "IP"),
    "rank.b": ("table IP 8 --statistic rank", "IP"),
    "rank.json": (
        "table distinct-partitions 9 --statistic rank --where pieces=odd",
        "distinct-partitions",
    ),
    "where.json": ("sequence IP 20 --where crank=0.. --mod 7", "IP"),
    "where.tsv": ("sequence IC 9 --mex 2 --where largest=..4", "IC --mex 2 --where largest=..4"),
    "spt.b": ("sequence IP 15 --statistic spt --moment 1", "IP"),
    "coloured.json": (
        "count coloured-partitions:3 30 --weight first-colour --moment 2",
        "coloured-partitions:3",
    ),
    "own.csv": (
        "table IP 8 --statistic ../definitions.py:odd",
        "IP --statistic ../definitions.py:odd",
    ),
    "pod.json": ("table ../definitions.py:pod 9", "../definitions.py:pod"),
    "above.tex": ("distribution regular-partitions:3 9 --statistic above", "regular-partitions:3"),
}

COMMANDS_3 = r"""
structures --format json
sequence f2/f1^2 12
sequence 'sum(n=0, inf, q^(n^2)/(q;q)_n)' 12 --from 2 --mod 3 --format json
sequence '(-q;q^2)_inf' 9 --format latex
sequence 1/f1 9 --format bfile
sequence 1/f1 9 --format oeis
count '\prod_{n=1}^{\infty}\frac{1}{1-q^n}' 100 --format json
count 'x/(1-x-x^2)' 30 --format csv
identify 'x^2/(1-x-x^2)' --database . --format json
congruences f2/f1^2 120
congruences f2/f1^2 120 --format json
congruences 1/f1 80 --format latex
congruences IP 60 --start 5 --step 5 --mex 5mod10
congruences IP 60 --start 5 --step 5 --mex 5mod10 --format json
congruences IP 60 --start 5 --step 5 --mex 5mod10 --format latex
congruences IP 200 --moment 1 --mex odd --max-step 4
product 'sum(n=0, inf, q^(n(n+1)/2))' 40
product 'sum(n=0, inf, q^(n^2)/(q;q)_n)' 40 --format json
product '1/(q^3,q^37;q^40)' 30 --format json
product IP 60 --without 2 --format latex
product overpartitions 40 --format json
check IP --moment 1 --series '(-q;q)^2'
check IP --moment 1 --series '(-q;q)^2' --to 50 --format json
check IP --without 0mod5,2mod5,3mod5 --series 'sum(n=0, inf, q^(n^2)/(q;q)_n)' --to 60
check IP --mex 2 --series 'q/f1' --from 1 --format json
check IP --mex 2 --series '(1-q^2)/f1'
check SP --mex 1 --series 'exp(exp(x)-1-x)' --to 30 --format json
check IP --series '1/f1 + 5q' --mod 5 --to 40 --format json
gf IP --moment 1
gf IP --moment 1 --format json
gf IP --moment 1 --mex odd --format latex
gf IP --mex odd --format sage
gf IP --moment 2 --format mathematica
gf IP --mex odd --format maple
gf IP --moment 1 --form eta-quotient --format pari
gf overpartitions --moment 1 --format json
gf overpartitions --moment 1 --format latex
gf overpartitions --moment 1 --format maple
gf overpartitions --moment 1 --format sage
gf overpartitions --moment 1 --format mathematica
gf IP --statistic maex --moment 1 --format json
gf pod-partitions --without 0mod3 --format json
gf cubic-partitions --mex 3
gf IC --without even --format json
gf SP --without odd --format sympy
formula IP --moment 1 --at 10 --format json
formula IP --mex odd --format latex
formula permutations --mex 2 --format pari
recurrence IC --without even --format latex
asymptotics IP --moment 1 --format json
asymptotics distinct-partitions --mex 2 --format latex
table IP 6 --statistic crank
table IP 6 --statistic rank --format latex
distribution IP 9 --statistic pieces:odd --where rank=..0 --format json
of IP 4 2 1 1 --statistic crank --format json
of coloured-partitions:2 '[2_1,1_2]' --format csv
list IP 7 --where crank=0 --format json
list ../definitions.py:pod 6 --mex 2
sample IP 20 --where rank=0 --count 2 --seed 3
count IP 9 --where ../definitions.py:length=3 --format json
sequence '1/2q' 5
table f1 5
check IP crank.csv --series f1
"""

PROGRAMS_3 = """
gf IP --moment 1
gf IP --mex odd
gf IP --moment 1 --form eta-quotient
gf IP --without 0mod5,2mod5,3mod5
gf overpartitions --moment 1
gf IP --statistic maex --moment 1
gf cubic-partitions --mex 3
gf SP --without odd
formula IP --moment 1
formula permutations --mex 2
"""


def families():
    """Each built-in family under each of its weights. One with a parameter has the number 3."""
    kinds = (getattr(mexstat, name) for name in mexstat.__all__)
    return [
        kind(3, weight) if getattr(kind, "parameter", None) else kind(weight)
        for kind in kinds
        for weight in getattr(kind, "definitions", ())
    ]


def results_1():
    paths, trees, words = mexstat.DyckPaths(), mexstat.PlaneTrees(), mexstat.Compositions()
    inversions, blocks = mexstat.InversionSequences(), mexstat.SetPartitions()
    wrong = mexstat.Structure(
        "wrong", objects=words.objects, weights=tuple, construction=mexstat.SetOf()
    )
    return [
        *families(),
        words.sequence(9, 2),
        paths.table(6),
        paths.table(8, 3, first=2, start=0, modulus=5),
        blocks.distribution(7, step=2),
        trees.verify(5),
        wrong.verify(4),
        *(s.generating_function(2) for s in (paths, trees, words, blocks, inversions)),
        mexstat.Partitions().generating_function(absent=range(2, 40, 2)),
        mexstat.Partitions().generating_function(10**12),
        *(s.formula(2) for s in (trees, words, inversions, mexstat.Partitions())),
        paths.recurrence(1),
        inversions.recurrence(2, terms=50),
        *(s.asymptotics(2) for s in (paths, trees, blocks, mexstat.Permutations())),
        mexstat.InputError("An error."),
    ]


def results_2():
    parts, paths = mexstat.Partitions(), mexstat.MotzkinPaths()
    return [
        *families(),
        parts.sequence(9, "odd", moment=2, first=3),
        *(parts.table(7, statistic=name) for name in ("gap:2", "chain:2", "nth:3", "distinct")),
        parts.table(7, 3, statistic="maex", absent="0mod3", present=[1], modulus=4),
        paths.distribution(7, statistic="holes", absent="3.."),
        parts.verify(5, statistic="gap:2"),
        parts.congruences(100),
        parts.congruences(120, "odd", moment=1, modulus=8),
        parts.product(30, moment=1),
        parts.product(9, score=lambda mex: mex * mex + 1),
        paths.generating_function(2),
        mexstat.Overpartitions().generating_function(2),
        mexstat.Compositions().generating_function("2,3"),
        mexstat.CarlitzCompositions().generating_function(1),
        mexstat.DyckPaths().recurrence("1,2"),
        paths.recurrence(1),
        mexstat.Step("state", 2, (1,), "label", 3),
    ]


def results_3():
    parts, over = mexstat.Partitions(), mexstat.QSeries("f2/f1^2")
    theta = mexstat.QSeries(r"\frac{1}{(q;q)_\infty}\sum_{n\ge 0}(-1)^n q^{5n(n+1)/2}")
    proved = over.congruences(120)
    return [
        *families(),
        over,
        theta,
        mexstat.QSeries("x*F, where F = Product_{k>=1} (1 - x^k)^-2"),
        over.sequence(9, first=2),
        proved,
        proved.congruences[0],
        proved.congruences[0].certificate,
        theta.congruences(60),
        theta.congruences(60).congruences[0].certificate,
        over.product(30),
        mexstat.QSeries("1/(q^3,q^37;q^40)").product(30),
        parts.congruences(60, "5mod10", start=5, step=5),
        parts.product(40, moment=1),
        parts.generating_function(moment=1),
        parts.generating_function(absent="0mod3"),
        mexstat.Overpartitions().generating_function(moment=1),
        parts.formula(moment=1),
        parts.asymptotics(moment=1),
        definitions.odd,
        definitions.length,
        parts.table(7, statistic=definitions.odd),
        parts.table(6, statistic="crank", where={"pieces:odd": "1..", definitions.length: [2, 3]}),
        parts.table(6, statistic="rank", modulus=2),
        *(
            parts.distribution(7, statistic=name)
            for name in ("spt", "above", "smallest", "largest")
        ),
        mexstat.Parts("1mod5,4mod5", most=2, mark="'"),
    ]


RELEASES = {
    "v1": Requests(EXPORTS_1, COMMANDS_1, PROGRAMS_1, results_1),
    "v2": Requests(EXPORTS_2, COMMANDS_2, PROGRAMS_2, results_2),
    "v3": Requests(EXPORTS_3, COMMANDS_3, PROGRAMS_3, results_3),
}


def described(result):
    """All that a user can see of a result."""
    if isinstance(result, mexstat.Structure):
        return [repr(result), repr(result.sequence(4, 2))]
    if type(result).__name__ == "QSeries":
        return [repr(result), repr(result.sequence(12))]
    if type(result).__name__ == "Statistic":
        return [repr(result), repr(mexstat.Partitions().distribution(7, statistic=result))]
    if type(result).__name__ == "Congruence":
        return [repr(result), repr(result.certificate)]
    if isinstance(result, mexstat.Table | mexstat.Distribution):
        return [repr(result), result._repr_html_(), mexstat.export(result, "json")]
    if isinstance(result, mexstat.Verification):
        return [repr((result.ok, result.runs, result.totals_size, result.difference))]
    extra = [repr(result(9))] if callable(result) else []
    formats = (
        [result.format(name) for name in ("latex", "json")] if hasattr(result, "status") else []
    )
    return [repr(result), *formats, *extra]


def described_own(stored):
    """What a user's structure, or the structure of a construction, answers. It refuses the rest."""
    is_bare = not isinstance(stored, mexstat.Structure)
    own = mexstat.Structure("own", construction=stored) if is_bare else stored
    questions = {
        "names": lambda: (own.name, own.size_name, own.weight_name),
        "sequence": lambda: own.sequence(9, 2),
        "table": lambda: own.table(6),
        "series": lambda: own.generating_function(2).check.counts[:9],
        "verified": lambda: own.verify(4).ok,
        "objects": lambda: [(own.to_text(o), own.pieces(o), own.size(o)) for o in own.objects(3)],
        "read": lambda: [own.parse(own.to_text(o)) for o in own.objects(3)],
        "samples": lambda: sorted({str(o) for o in own.sample(2, count=200, seed=1)}),
    }
    answers = {}
    for name, question in questions.items():
        with suppress(mexstat.UnsupportedError):
            answers[name] = repr(question())
    return answers


def store_own(folder):
    """Store users' structures and constructions, new and used, by each pickler that can.

    Also store each public class and function, which a pickle names by its module.
    """
    version, record = int(folder.name[1:]), {}
    new, used = (
        [*definitions.structures(version), *definitions.constructions(version)] for _ in range(2)
    )
    answers = list(map(described_own, used))
    for pickler in (pickle, cloudpickle):
        kept = [pair for pair in zip(new + used, answers * 2, strict=True) if _fits(pickler, pair)]
        stored = pickler.dumps([own for own, _ in kept])
        (folder / f"own.{pickler.__name__}").write_bytes(_without_paths(stored))
        record[pickler.__name__] = [answer for _, answer in kept]
    public = [getattr(mexstat, name) for name in mexstat.__all__]
    (folder / "names.pickle").write_bytes(pickle.dumps(public))
    _write_record(folder / "own.json", {**record, "names": mexstat.__all__})


def _fits(pickler, value):
    with suppress(AttributeError):
        return bool(pickler.dumps(value))
    return False


def _without_paths(stored):
    """A function that is stored by value names its file, which says nothing about the release."""
    for folder in (Path(mexstat.__file__).parents[1], Path(__file__).parents[2]):
        stored = stored.replace(bytes(folder), b"." * len(bytes(folder)))
    return stored


def _write_record(path, record):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def signatures():
    found = {}
    for name in mexstat.__all__:
        value = getattr(mexstat, name)
        members = [m for m in dir(value) if m[0] != "_"] if isinstance(value, type) else []
        own = {m: getattr(value, m) for m in members if not hasattr(Exception, m)}
        for key, item in {"": value, **own}.items():
            is_ours = inspect.isfunction(item) and item.__module__.startswith("mexstat")
            parameters = inspect.signature(item).parameters.values() if is_ours else ()
            named = [p for p in parameters if p.kind is not p.VAR_KEYWORD]
            found[f"{name}.{key}".rstrip(".")] = [
                [p.name, p.kind.name, repr(p.default)] for p in named
            ]
    return {
        key: value
        for key, value in found.items()
        if key.split(".")[0] not in SUBCLASSES or "." not in key
    }


def flags(help_text):
    return sorted(set(re.findall(r"(?m)^\W*?(?:-\w, )?(--[a-z-]+)", help_text)))


def main(folder):
    requests = RELEASES[folder.name]

    def run(line):
        command = [sys.executable, "-m", "mexstat", *shlex.split(line)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        return [done.returncode, done.stdout, done.stderr]

    (folder / "objects.txt").write_text("UUDD\nUDUUDD\n")
    (folder / "stripped").write_text("A212804 ,1,0,1,1,2,3,5,8,13,21,34,55,89,144,233,\n")
    for name, (line, _) in requests.exports.items():
        run(f"{line} --output {name}")
    made = requests.results()
    (folder / "results.pickle").write_bytes(pickle.dumps(made))
    lines = requests.commands.strip().splitlines()
    commands = set(re.findall(r"(?m)^[^\w-]+([a-z]+)  ", run("--help")[1])) - {"help"}
    record = {
        "signatures": signatures(),
        "flags": {name: flags(run(f"{name} --help")[1]) for name in sorted(commands)},
        "commands": {line: run(line) for line in lines},
        "results": list(map(described, made)),
    }
    _write_record(folder / "record.json", record)
    store_own(folder)
    programs = {
        line: {system: run(f"{line} --format {system}")[1] for system in ("pari", "sympy")}
        for line in requests.programs.strip().splitlines()
    }
    (folder / "programs.json").write_text(json.dumps(programs, indent=1) + "\n")


# Their members are those of Structure, or are internal.
SUBCLASSES = {
    name
    for name in mexstat.__all__
    if name.endswith("Of") or getattr(getattr(mexstat, name), "definitions", None)
}

if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
