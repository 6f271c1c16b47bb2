"""The default number of threads, on mock cgroup files."""

import os
import sys

import pytest

from sympy_sparsefactor._shared.cores import core_counter, cpu_quota

from .bridge.processes import python

V1, V2 = "cgroup cgroup rw,cpu,cpuacct", "cgroup2 cgroup2 rw"


@pytest.fixture
def proc(tmp_path, monkeypatch):
    """Makes a folder like /proc/self, for a process in `groups` whose hierarchy holds `files`."""
    monkeypatch.delenv("PYTHON_CPU_COUNT", raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(sys, "_xoptions", {})

    def make(groups, file_system, files, root="/"):
        mount = tmp_path / "cgroup fs"
        for name, text in files.items():
            (mount / name).parent.mkdir(parents=True, exist_ok=True)
            (mount / name).write_bytes(text.encode("latin-1"))
        escaped = str(mount).replace(" ", r"\040")
        (tmp_path / "cgroup").write_text(f"nonsense\n{groups}\n")
        (tmp_path / "mountinfo").write_text(
            f"junk\n1 - {V2}\n33 32 0:30 {root} {escaped} rw shared:9 - {file_system}\n"
        )
        return tmp_path

    return make


def v1(folder, quota, period=100000):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": f"{period}\n"}


@pytest.mark.parametrize(
    ("groups", "file_system", "files", "root", "expected"),
    [
        ("0::/", V2, {"cpu.max": "250000 100000\n"}, "/", 3),
        ("0::/", V2, {"cpu.max": "1000 100000\n"}, "/", 1),
        ("0::/", V2, {"cpu.max": "max 100000\n"}, "/", None),
        ("0::/a/b", V2, {"a/b/cpu.max": "max 100000", "a/cpu.max": "4 2", "cpu.max": "5 1"}, "/", 2),
        ("0::/a/b", V2, {"a/b/cpu.max": "3 1", "a/cpu.max": "5 1", "a/c/cpu.max": "1 1"}, "/", 3),
        ("0::/a:b", V2, {"a:b/cpu.max": "3 1"}, "/", 3),
        ("0::/../other", V2, {"cpu.max": "3 1"}, "/", None),
        ("2:cpuset:/c\n1:cpu,cpuacct:/a/b\n0::/", V1, v1("a/b", -1) | v1("a", 400000) | v1("c", 1), "/", 4),
        ("1:cpu,cpuacct:/docker/id", V1, v1(".", 100000, 50000), "/docker/id", 2),
        ("1:cpu,cpuacct:/docker/id/job", V1, v1(".", 900000) | v1("job", 300000), "/docker/id", 3),
        ("1:cpu,cpuacct:/elsewhere", V1, v1(".", 100000), "/docker/id", None),
        ("1:cpu:/", "cgroup cgroup rw,cpuset", v1(".", 100000), "/", None),
        ("1:cpu:/", V1, {"cpu.cfs_quota_us": "100000"}, "/", None),
    ],
)
def test_quotas(proc, groups, file_system, files, root, expected):
    assert cpu_quota(proc(groups, file_system, files, root)) == expected


@pytest.mark.parametrize("text", ["", "1", "1 0", "0 1", "-1 1", "1.5 1", "1 1 1", "\xff\x00"])
def test_a_malformed_file_hides_no_other_quota(proc, text):
    assert cpu_quota(proc("0::/a", V2, {"a/cpu.max": text, "cpu.max": "7 1"})) == 7


def test_missing_files(tmp_path):
    assert cpu_quota(tmp_path) is None


def test_the_lesser_of_the_quota_and_the_present_mask(proc, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(8)), raising=False)
    count = core_counter(proc("0::/", V2, {"cpu.max": "3 1"}))
    assert count() == 3
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0, 5})
    assert count() == 2


@pytest.mark.parametrize(
    ("variable", "option", "expected"),
    [("5", None, 5), ("5", "2", 2), ("5", "default", 3), ("9999", None, 1024)]
    + [(bad, None, 3) for bad in ("", "default", "0", "-2", "many")],
)
def test_a_count_given_to_python(proc, monkeypatch, variable, option, expected):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    monkeypatch.setenv("PYTHON_CPU_COUNT", variable)
    monkeypatch.setattr(sys, "_xoptions", {"cpu_count": option} if option else {})
    assert core_counter(proc("0::/", V2, {"cpu.max": "3 1"}))() == expected


@pytest.mark.parametrize(("variable", "expected"), [("1", 1), ("2,1", 2), ("64", 3), ("0", 3), ("-1", 3), ("all", 3)])
def test_the_limit_that_a_pool_sets(proc, monkeypatch, variable, expected):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    monkeypatch.setenv("OMP_NUM_THREADS", variable)
    assert core_counter(proc("0::/", V2, {"cpu.max": "3 1"}))() == expected


def test_the_kernels_get_that_count():
    code = "from sympy_sparsefactor._shared.options import thread_count; print(thread_count())"
    assert python("-X", "cpu_count=37", "-c", code, PYTHON_CPU_COUNT="5").stdout == "37\n"
