"""The documented import path of `Absence`."""

from radshift.model.department.staff import Absence

__all__ = ["Absence"]
