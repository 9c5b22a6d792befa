"""Run mexstat beside PARI/GP and Sage, check that the answers are equal, and compare.

    python benchmarks/peers.py [--repeats 3] [--sage PYTHON] [WORD ...]

It needs `gp`. PYTHON is an interpreter that has passagemath-combinat, and WORDs select rows.
mexstat's short runs are repeated five times as often. Times leave out start-up and printing on both
sides; the floor is the time to write the answer's digits.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import time
from functools import partial
from itertools import takewhile
from pathlib import Path
from statistics import median

from measuring import measure, rounded, status

from mexstat import Table, get_structure, to_decimal

HERE = Path(__file__).parent

# The peer, the structure, the size, and the mex or None for the whole table.
ROWS = [
    ("PARI/GP", "dyck-paths", 30, None),
    ("PARI/GP", "compositions", 150, None),
    ("PARI/GP", "set-partitions", 300, None),
    ("PARI/GP", "plane-trees", 60, None),
    ("PARI/GP", "compositions", 10_000, 5),
    ("PARI/GP", "dyck-paths", 1000, 5),
    ("PARI/GP", "plane-trees", 300, 5),
    ("PARI/GP", "set-partitions", 1000, 5),
    ("PARI/GP, shared", "dyck-paths", 30, None),
    ("PARI/GP, shared", "set-partitions", 300, None),
    ("PARI/GP, our sweep", "dyck-paths", 300, None),
    ("PARI/GP, our sweep", "compositions", 700, None),
    ("Sage", "dyck-paths", 11, None),
    ("Sage", "compositions", 18, None),
    ("Sage", "set-partitions", 10, None),
]


def summarise(result):
    """A digest of the digits, the seconds that writing them takes, and the number of columns."""
    columns = [*map(result.column, result.mex_values)] if isinstance(result, Table) else [result]
    began = time.perf_counter()
    text = "".join(f"{to_decimal(count)}\n" for column in columns for count in column)
    Path(os.devnull).write_text(text)
    return hashlib.sha256(text.encode()).digest(), time.perf_counter() - began, len(columns)


def run_peer(command, program=""):
    """Its seconds, its peak resident bytes, and a digest of its counts."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(program.encode())
        process.stdin.flush()
        milliseconds, digest = float(process.stdout.readline()), hashlib.sha256()
        for line in takewhile(bytes.strip, process.stdout):
            digest.update(line)
        resident = status("VmHWM", process.pid)  # It waits for the end of its input.
    return milliseconds / 1000, resident, digest.digest()


def peer_call(peer, name, size, mexes, sage):
    if peer == "Sage":
        return partial(run_peer, [sage, HERE / "peer_sage.py", name, str(size)])
    method = name.replace("-", "") + peer.split()[-1] * ("," in peer)
    command = [
        "gp",
        "-qf",
        "-s",
        "256M",
        "-D",
        "parisizemax=8G",
        "-D",
        "debugmem=0",
        HERE / "peers.gp",
    ]
    return partial(run_peer, command, f"report({method}, {size}, {mexes})\n")


def compare(row, options):
    peer, name, size, mex = row
    structure = get_structure(name)
    call = partial(structure.sequence, size, mex) if mex else partial(structure.table, size)
    # A fork copies each page that it first touches, which is start-up and takes milliseconds.
    warm_up = partial(call.func, 200 if "sweep" in peer else 12, *call.args[1:])
    ours = [measure(call, summarise, warm_up) for _ in range(5 * options.repeats)]
    digest, floor, columns = ours[0].summary
    run = peer_call(peer, name, size, [mex] if mex else [*range(1, columns + 1)], options.sage)
    times, memories, digests = zip(*(run() for _ in range(options.repeats)), strict=True)
    if set(digests) != {digest}:
        sys.exit(f"mexstat and {peer} differ on {name} at size {size}.")
    seconds = median(one.seconds for one in ours)
    return (
        f"{rounded(median(times), seconds, median(times) / seconds, floor)} | "
        f"{max(memories) / 1e6:.0f} | {max(one.resident for one in ours) / 1e6:.0f}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--sage", metavar="PYTHON")
    parser.add_argument("words", nargs="*")
    options = parser.parse_args()
    if not shutil.which("gp"):
        sys.exit("PARI/GP is missing; install it, as with 'apt-get install pari-gp'.")
    print("| request | peer | peer, s | mexstat, s | ratio | floor, s | peer, MB | mexstat, MB |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for row in ROWS:
        peer, name, size, mex = row
        label = f"sequence {name} {size}, mex {mex}" if mex else f"table {name} {size}"
        if all(word in f"{label} {peer}" for word in options.words) and (
            options.sage or peer != "Sage"
        ):
            print(f"| {label} | {peer} | {compare(row, options)} |", flush=True)


if __name__ == "__main__":
    main()
