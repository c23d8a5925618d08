"""The cases of ../kms that need a newer kernel or uwsm, which only Debian's backports have."""

from kms.runner import for_each_case


@for_each_case(new_kernel=True)
def test_backports(guests, kind, case):
    guests.run(kind, case)
