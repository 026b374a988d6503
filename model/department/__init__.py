"""A department: its people, duties and tables, and the settings of its rules."""

from radshift.model.department.department import Department, Revenue, RuleSettings
from radshift.model.department.duty import CoverageRequirement
from radshift.model.department.sections import HandoverSettings, SolverSettings, StabilitySettings

__all__ = [
    "CoverageRequirement",
    "Department",
    "HandoverSettings",
    "Revenue",
    "RuleSettings",
    "SolverSettings",
    "StabilitySettings",
]
