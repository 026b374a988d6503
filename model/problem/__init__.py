"""A scheduling problem, and the components that derive its days, coverage and availability."""

from radshift.model.problem.problem import Problem, get_mri_settings
from radshift.model.problem.repair_inputs import (
    COVERAGE_RULE,
    LEAVE_AND_PINS_RULE,
    Exclusion,
    RepairScope,
    RepairTarget,
)

__all__ = [
    "COVERAGE_RULE",
    "LEAVE_AND_PINS_RULE",
    "Exclusion",
    "Problem",
    "RepairScope",
    "RepairTarget",
    "get_mri_settings",
]
