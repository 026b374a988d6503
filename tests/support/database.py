"""Queries on the database of a running daemon, and a rule that leaves no substitutes."""

from datetime import date

# For the ward: only Ana, Ben and Cara work, so any absence leaves a gap.
NO_SPARES = """
[[rule]]
name = "Offices"
kind = "never"
people = ["Hana Ito", "Omar Reyes", "Dev Rao", "Eli Fox"]
"""


def list_rows(harness, table, department=0):
    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[department]) as uow:
        return uow.records.find_rows(table)


def list_published_schedules(harness, department=0):
    """Return the current schedule version of each period."""
    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[department]) as uow:
        return [
            uow.load_version(period.version_id).schedule
            for period in uow.records.list_periods(date.min)
        ]


def get_duties_by_day(harness, name, department=0):
    """Return the published duties of `name`, joined by " + ", by day of the month."""
    return {
        day.day: " + ".join(sorted(duties))
        for schedule in list_published_schedules(harness, department)
        for day, duties in schedule.roster_lines.get(name, {}).items()
    }
