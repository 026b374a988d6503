"""Which overnight duties end after a duty of the next day has started."""

from collections.abc import Iterator
from datetime import date

from radshift.model.department.calendar import DAY
from radshift.model.department.duty import MINUTES_PER_DAY, Duty
from radshift.model.department.versions import split_at_boundaries
from radshift.model.problem import Problem


def find_overnight_overlaps(problem: Problem) -> Iterator[tuple[list[date], dict[str, list[str]]]]:
    """Yield runs of horizon days, with the next day's duties that each overnight duty overlaps."""
    duties = problem.department.duties
    changed = {day for duty in duties for day in duty.get_versions().boundaries}
    for days in split_at_boundaries(
        problem.horizon.days, sorted(changed | {d - DAY for d in changed})
    ):
        next_duties = [duty.get_version(days[0] + DAY) for duty in duties]
        overlaps = {
            night.name: early
            for night in (duty.get_version(days[0]) for duty in duties)
            if night.is_overnight
            if (early := [duty.name for duty in next_duties if _overlaps_next_duty(night, duty)])
        }
        yield days, overlaps


def _overlaps_next_duty(night: Duty, next_duty: Duty) -> bool:
    """Return whether `night` ends after the start of the next day's incompatible `next_duty`."""
    overlaps = next_duty.start is not None and next_duty.span[0] + MINUTES_PER_DAY < night.span[1]
    return overlaps and not night.is_compatible(next_duty)
