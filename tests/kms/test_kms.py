"""Scrim on the kernel's own KMS code. The cases run in guests, and are in *_cases.py."""

from kms.runner import for_each_case


@for_each_case(new_kernel=False)
def test_kms(guests, kind, case):
    guests.run(kind, case)
