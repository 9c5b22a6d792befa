import pytest

from mexstat.runtime import limits


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("0::/slurm/job_7/step_0", "slurm/job_7/memory.max"),
        ("4:cpu,memory:/slurm/job_7/step_0", "memory/slurm/job_7/memory.limit_in_bytes"),
    ],
)
def test_the_limit_of_a_group_around_ours_counts(tmp_path, monkeypatch, line, name):
    (tmp_path / "own").write_text(f"{line}\n")
    (tmp_path / "memory.max").write_text("max\n")
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text("123456\n")
    monkeypatch.setattr(limits, "_CGROUPS", tmp_path)
    monkeypatch.setattr(limits, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(limits, "_process_bytes", lambda field: 456)
    assert limits.available_memory() == 123000


def test_what_the_whole_group_holds_counts_against_its_lower_limit(tmp_path, monkeypatch):
    files = {
        "own": "0::/",
        "memory.max": "900000",
        "memory.high": "800000",
        "memory.current": "500000",
        "memory.stat": "anon 300000\nactive_file 50000\ninactive_file 150000",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(limits, "_CGROUPS", tmp_path)
    monkeypatch.setattr(limits, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(limits, "_process_bytes", lambda field: 456)
    assert limits.available_memory() == 500_000
