import os

import pytest

from abs_explorer._runtime.cores import usable_cores

UNIT = "system.slice/course.service"


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        (None, {}, 16),
        (None, {"cpu.max": "100000 100000\n"}, 1),
        (None, version_1("cpu", 50000), 1),
        ("0::/", {"cpu.max": "max 100000\n"}, 16),
        ("0::/", {"cpu.max": "3200000 100000\n"}, 16),
        (f"0::/{UNIT}", {f"{UNIT}/cpu.max": "250000 100000\n"}, 3),
        (f"0::/{UNIT}", {f"{UNIT}/cpu.max": "8 1", "system.slice/cpu.max": "2 1"}, 2),
        (f"0::/{UNIT}", {"user.slice/cpu.max": "1 1"}, 16),
        (f"5:memory:/a\n4:cpu,cpuacct:/{UNIT}", version_1(f"cpu,cpuacct/{UNIT}", 400000), 4),
        (f"4:cpu,cpuacct:/{UNIT}", version_1(f"cpu/{UNIT}", -1), 16),
        ("4:cpuacct,cpu:/docker/1f", version_1("cpu", 200000), 2),
        ("3:cpuset:/a\n1:cpu:/", version_1("cpu/a", 100000), 16),
    ],
)
def test_the_least_quota_over_this_process_caps_the_cores(
    tmp_path, monkeypatch, membership, files, cores
):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    tree = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (
        tree | ({"proc/self/cgroup": f"{membership}\n"} if membership else {})
    ).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores
