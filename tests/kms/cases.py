"""Every case, by name. Importing a module registers its cases."""

from kms import plane_cases, session_cases  # noqa: F401
from kms.checks import CASES  # noqa: F401
