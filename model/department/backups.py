"""The hours of a backup duty that states none."""

from collections.abc import Sequence
from datetime import date

from radshift.model.department.duty import MINUTES_PER_DAY, Duty, build_versioned_duty
from radshift.model.department.shift_patterns import to_time
from radshift.model.department.versions import Versioned


def resolve_versions(duty: Duty, duties: Sequence[Duty]) -> Duty:
    """Return `duty` with its dated changes indexed and, if it is a backup, its implied hours."""
    versions = duty.get_versions()
    if not any(version.backup_for and version.start is None for version in versions.values):
        return build_versioned_duty(duty, versions) if type(duty) is Duty else duty
    days = {date.min}.union(*(other.get_versions().boundaries for other in duties))
    versions = Versioned.from_changes(
        (day, _add_implied_hours(duty.get_version(day), [d.get_version(day) for d in duties]))
        for day in sorted(days)
    )
    return build_versioned_duty(_add_implied_hours(duty, duties), versions, duty.is_retired)


def _add_implied_hours(backup: Duty, duties: Sequence[Duty]) -> Duty:
    """Give a `backup` without hours those of the `duties` it backs, if one is overnight.

    It would otherwise end at midnight, and nobody would be on backup for the rest of the night.
    """
    if not backup.backup_for or backup.start is not None:
        return backup
    spans = [duty.span for duty in duties if duty.has_label(backup.backup_for)]
    end = max((end for _, end in spans), default=0)
    if end <= MINUTES_PER_DAY:
        return backup
    start = max(min(start for start, _ in spans), end - MINUTES_PER_DAY)
    hours = {"start": to_time(start), "end": to_time(end), "hours": backup.counted_hours}
    return backup.model_copy(update=hours)
