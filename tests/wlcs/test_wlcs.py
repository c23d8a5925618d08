"""The Wayland conformance suite. expected-failures.txt lists what does not pass, and why."""

import re
import subprocess
from pathlib import Path

import pytest
from harness.paths import BUILD, TOP
from harness.session import clean_environment

SHARDS = 4


def offered():
    rows = re.findall(
        r"^\| `(\w+)` \| (\d+) \| (?:yes|no) ",
        (TOP / "docs/protocols.md").read_text(),
        re.MULTILINE,
    )
    return [f"{name}={version}" for name, version in rows]


def start_shard(folder, shard):
    runner = subprocess.check_output(
        ["pkg-config", "--variable=test_runner", "wlcs"], text=True
    ).strip()
    environment = clean_environment(folder) | {
        "GTEST_TOTAL_SHARDS": str(SHARDS),
        "GTEST_SHARD_INDEX": str(shard),
        "ASAN_OPTIONS": "detect_leaks=0:exitcode=99",  # WLCS has leaks of its own
    }
    command = [runner + ".asan", BUILD / "tests/libwlcs.so", *offered()]
    return subprocess.Popen(
        command,
        env=environment,
        stdout=(folder / f"{shard}.log").open("w"),
        stderr=subprocess.STDOUT,
    )


@pytest.mark.timeout(900)
def test_conformance(folder):
    statuses = [
        process.wait() for process in [start_shard(folder, shard) for shard in range(SHARDS)]
    ]
    log = "".join((folder / f"{shard}.log").read_text(errors="replace") for shard in range(SHARDS))
    (BUILD / "wlcs.log").write_text(log)
    assert set(statuses) <= {0, 1}, f"WLCS crashed; see {BUILD}/wlcs.log"
    outcomes = {
        name: outcome
        for outcome, name in re.findall(
            r"^\[ +(OK|FAILED|SKIP) +\] ([\w./]+).*ms\)$", log, re.MULTILINE
        )
    }
    assert set(outcomes) == set(re.findall(r"^\[ RUN +\] (\S+)", log, re.MULTILINE))
    failed = {name for name, outcome in outcomes.items() if outcome == "FAILED"}

    lines = Path(__file__).with_name("expected-failures.txt").read_text().splitlines()
    listed = {line for line in lines if line and not line.startswith("#")}
    assert failed == listed, f"see {BUILD}/wlcs.log"

    counts = [list(outcomes.values()).count(outcome) for outcome in ("OK", "FAILED", "SKIP")]
    assert "| %d | %d | %d |" % tuple(counts) in (TOP / "docs/limits.md").read_text()
