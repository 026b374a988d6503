"""The handler of `radshift absence`."""

from datetime import date

from radshift.daemon.cli.arguments.slack_fallback import AbsenceArguments
from radshift.daemon.cli.database import get_person_by_name, write_department
from radshift.daemon.core.handlers import validate_day_range
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.department.formatting import format_days_and_hours
from radshift.model.messages.absences import ReportAbsence


def run_absence(args: AbsenceArguments) -> None:
    with write_department(args.directory, args.db, must_exist=True) as uow:
        person = get_person_by_name(uow, args.name, "NAME")
        first, last = validate_day_range(
            uow, args.first or uow.today, args.last, earliest=date(2000, 1, 1)
        )
        uow.add_audit_entry("the command line", f"Reported for {person.name}")
        REGISTRY.execute_command(uow, person, ReportAbsence(first=first, last=last))
    print(f"Recorded: {person.name} is out {format_days_and_hours(first, last)}.")
    print("If that touches a duty, `radshift proposals` will show the daemon's repair in a moment.")
