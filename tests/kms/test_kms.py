"""Scrim on the kernel's own KMS code. The cases run in the guest, and are in *_cases.py."""

import pytest
from kms.cases import CASES
from kms.machine import Machine

pytestmark = [pytest.mark.xdist_group("kms"), pytest.mark.timeout(900)]


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    machine = Machine(tmp_path_factory.mktemp("kms"))
    yield machine
    machine.stop()


@pytest.mark.parametrize("case", CASES)
def test_kms(machine, case):
    failure = machine.run(case)
    if failure:
        pytest.fail(failure + machine.console.read_text()[-2000:], pytrace=False)
