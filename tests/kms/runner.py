"""Makes pytest tests of the cases, which run in guests."""

import warnings

import pytest
from kms.cases import CASES
from kms.kinds import KINDS
from kms.machine import Machine, Stuck


def for_each_case(new_kernel):
    """The cases of a guest run one after another, in one machine."""
    cases = [
        pytest.param(kind, case, marks=[pytest.mark.xdist_group(kind), pytest.mark.timeout(1800)])
        for kind in KINDS
        for case in CASES[kind]
        if KINDS[kind].new_kernel == new_kernel
    ]
    return pytest.mark.parametrize("kind, case", cases)


class Runner:
    """Keeps one machine running, until a case fails or asks for another kind."""

    def __init__(self, folders):
        self.folders = folders
        self.machine = self.kind = None

    def run(self, kind, case):
        """The newer kernel sometimes locks up, and then answers not even SysRq. Only that earns
        a case a second machine."""
        try:
            self.run_once(kind, case)
        except Stuck as silence:
            if not KINDS[kind].new_kernel or "sysrq:" in str(silence):
                raise
            warnings.warn(f"the {kind} guest's kernel locked up in {case}:\n{silence}")
            self.run_once(kind, case)

    def run_once(self, kind, case):
        if kind != self.kind:
            self.stop()
            self.machine = Machine(kind, self.folders.mktemp(kind))
        try:
            if kind != self.kind:
                self.machine.wait_for_boot()
                self.kind = kind
            if failure := self.machine.run(case):
                pytest.fail(failure + self.machine.logs(), pytrace=False)
        except BaseException:
            self.stop()
            raise

    def stop(self):
        if self.machine:
            self.machine.stop()
        self.machine = self.kind = None
