"""A duty's `min`: the positions that are required although the duty has a gap penalty."""

from datetime import date
from functools import lru_cache

from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.problem import Problem
from radshift.model.rules.kinds.demand import Demand


class DutyMinimum(Demand):
    """The minimum of one duty. It applies on the duty's days, and always ranks as coverage."""

    def requirement(self) -> str:
        return f"{self.duties_text} has at least {self.min}, or its whole need where that is lower."

    def format_description(self) -> str:
        return self.requirement()

    def get_minimum(self, problem: Problem, day: date) -> int:
        coverage = problem.coverage.requirements[self.duties[0]].get(day)
        return coverage.required_count if coverage else 0

    def select_duties(self, department: Department) -> frozenset[str]:
        return frozenset(self.duties)  # and not those that have its name as a tag

    def is_coverage(self, problem: Problem) -> bool:
        return True


def build_duty_minimums(department: Department) -> list[DutyMinimum]:
    """Return a rule for each duty that has a `min` on any day."""
    return [
        _build_duty_minimum(duty.name, minimum)
        for duty in department.duties
        if (minimum := max(map(_get_largest_minimum, duty.get_versions().values)))
    ]


def _get_largest_minimum(duty: Duty) -> int:
    return max([duty.min, *(override.min or 0 for override in duty.on)])


@lru_cache(maxsize=1024)  # every check asks for them
def _build_duty_minimum(duty: str, minimum: int) -> DutyMinimum:
    return DutyMinimum(name=f"Minimum for {duty}", duties=(duty,), min=minimum, offer_to_bend=False)
