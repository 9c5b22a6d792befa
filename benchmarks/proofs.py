"""Time `prove` on statements from a file, one on each line, or on a few classical ones.

python benchmarks/proofs.py [FILE]
"""

import sys
from functools import partial
from pathlib import Path
from statistics import median

from measuring import measure, rounded

from mexstat import prove

STATEMENTS = [
    "f1^2 = f2 f8^5/(f4^2 f16^2) - 2 q f2 f16^2/f8",
    "[7n+5] 1/f1 = 7 f7^3/f1^4 + 49 q f7^7/f1^8",
    "[13n+6] 1/f1 = 11 f1^11 mod 13",
    "[243n+71] f2^2/f1^7 = 0 mod 729",
    "[8n+1] gf(partitions --moment 1 --mex odd) = 0 mod 16",
    "gf(partitions --mex odd) = gf(partitions --where crank=0..)",
]


def main(file=None):
    print("| statement | verdict | s | MB |\n|---|---|--:|--:|")
    times = []
    for statement in Path(file).read_text().splitlines() if file else STATEMENTS:
        run = measure(partial(prove, statement), lambda one: one.status, partial(prove, "f1 = f1"))
        times.append(run[0])
        print(f"| `{statement}` | {run.summary} | {rounded(run[0], run[1] / 1e6)} |", flush=True)
    print(f"\nThe median is {median(times):.2g} s.")


if __name__ == "__main__":
    main(*sys.argv[1:])
