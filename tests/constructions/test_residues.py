import json

import flint
import pytest

from mexstat import InputError, get_structure
from tests.published import oeis


def test_ramanujans_congruence():
    assert not any(get_structure("IP").sequence(50_000, modulus=5)[4::5])


def test_sizes_that_exact_counts_cannot_reach():
    # The Fibonacci numbers have period 1500 modulo 1000, and 10^18 is 1000 modulo 1500.
    assert get_structure("IC").count(10**18, 1, modulus=1000) == flint.fmpz.fib_ui(999) % 1000
    # Catalan numbers are odd at the sizes 2^k - 1 alone.
    odd = [n for n, bit in enumerate(get_structure("DP").sequence(200_000, modulus=2)) if bit]
    assert odd == [2**k - 1 for k in range(18)]
    # Wilson's theorem, for the (n - 1)! sequences of mex 1.
    assert get_structure("IS").count(1_000_003, 1, modulus=1_000_003) == 1_000_002
    assert get_structure("IS").count(10**15, 3, modulus=97) == 0


@pytest.mark.parametrize("name", ["distinct-partitions", "odd-partitions"])
def test_distinct_parts_are_odd_at_the_pentagonal_numbers(name):
    odd = {n for n, bit in enumerate(get_structure(name).sequence(30_000, modulus=2)) if bit}
    assert odd == {n for k in range(-200, 200) if (n := k * (3 * k - 1) // 2) <= 30_000}


def test_the_output_says_that_it_holds_residues(output, run, tmp_path):
    bfile = output("table IP 17 --mod 2 --format bfile")
    assert "modulo 2" in bfile
    assert [int(line.split()[1]) for line in bfile.splitlines()[1:]] == [
        t % 2 for t in oeis("A264401")
    ]
    assert json.loads(output("count IC 21 --mex 4 --mod 10^3 --format json"))["modulus"] == "1000"
    draft = output("sequence IC 21 --without 4 --mod 7 --format oeis")
    assert ("modulo 7" in draft, "G.f." in draft) == (True, False)
    (tmp_path / "b").write_text(bfile)
    assert all("modulo 2" in output(f"check IP {tmp_path}/b {mod}") for mod in ("--mod 2", ""))
    output(f"sequence DP 30 --mex 2 --mod 6 --output {tmp_path}/s.json")
    assert "modulo 6" in output(f"check DP {tmp_path}/s.json")


def test_refusals(refusal):
    with pytest.raises(InputError, match="2 or more"):
        get_structure("IC").count(5, modulus=1)
    assert "table N --from N" in refusal("distribution IC 5 --mod 2")
    assert "No such option" in refusal("gf IC --mex 2 --mod 2")
