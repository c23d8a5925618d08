"""Every case, by kind of guest and name. Importing a module registers its cases."""

from kms import (  # noqa: F401
    busy_cases,
    default_cases,
    fault_cases,
    feature_cases,
    fence_cases,
    gpu_cases,
    input_cases,
    login_cases,
    monitor_cases,
    plane_cases,
    portal_cases,
    sharing_cases,
    steady_cases,
    tablet_cases,
    vt_cases,
    zpos_cases,
)
from kms.checks import CASES  # noqa: F401
