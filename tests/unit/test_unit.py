"""Runs each cmocka test of this folder by itself."""

import re
from pathlib import Path

import pytest
from harness.paths import BUILD

CASES = [
    (source.stem, name)
    for source in sorted(Path(__file__).parent.glob("*.c"))
    for name in re.findall(r"cmocka_unit_test\(\s*(\w+)\)", source.read_text())
]


@pytest.mark.parametrize("program, name", CASES)
def test_unit(run, program, name):
    result = run(BUILD / f"tests/test-{program}", name)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "[  PASSED  ] 1 test(s)." in result.stdout + result.stderr
