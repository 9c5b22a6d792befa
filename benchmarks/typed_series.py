"""Time typed series beside PARI/GP, and congruences with their proofs.

python benchmarks/typed_series.py
"""

import subprocess
import sys
import time

from measuring import rounded

from mexstat import Partitions, QSeries

Q = 1_000_003
# The text, the size and any modulus; and a program that leaves the same series in g.
SERIES = [
    ("f2/f1^2", 10**6, Q, "g = f(2) / f(1)^2"),
    ("f4^2/(f1 f2)", 10**6, Q, "g = f(4)^2 / (f(1) * f(2))"),
    ("f2^5/(f1^2 f3 f4^2)", 10**6, Q, "g = f(2)^5 / (f(1)^2 * f(3) * f(4)^2)"),
    (
        "sum(n=0, inf, q^(n(n+1)/2)/(-q;q)_n)",
        10**4,
        None,
        "g = t = 1 + O(x^L); for(n = 1, sqrtint(2 * L), t = t * x^n / (1 + x^n) + O(x^L); g += t)",
    ),
]


def timed(call):
    began = time.perf_counter()
    result = call()
    return time.perf_counter() - began, result


def peer(program, size, modulus):
    """PARI/GP's seconds, and its coefficients."""
    script = (
        f"Q = {modulus or 0}; L = {size + 2};\nf(d) = Mod(1, Q) * eta(x^d + O(x^L));\n{program};\n"
        f"print(gettime());\nfor(n = 0, {size}, print(lift(polcoef(g, n))))"
    )
    done = subprocess.run(["gp", "-qf", "-s", "4G"], input=script, text=True, capture_output=True)
    milliseconds, *terms = map(int, done.stdout.split())
    return milliseconds / 1000, terms


def main():
    QSeries("f1").sequence(10)
    print("| series | to | PARI/GP, s | mexstat, s | ratio |\n|---|---|--:|--:|--:|")
    for text, size, modulus, program in SERIES:
        theirs, terms = peer(program, size, modulus)
        ours, counts = timed(lambda: QSeries(text).sequence(size, modulus=modulus))  # noqa: B023
        if counts != terms:
            sys.exit(f"PARI/GP differs on {text}.")
        reach = f"{size:,}" + ", modulo Q" * bool(modulus)
        print(f"| `{text}` | {reach} | {rounded(theirs, ours, theirs / ours)} |", flush=True)
    seconds, found = timed(lambda: Partitions().congruences(3000, moment=1).congruences)
    proved = sum(one.proved for one in found)
    print(f"\nThe mex sum to 3000: {proved} of {len(found)} congruences proved in {seconds:.1f} s.")


if __name__ == "__main__":
    main()
