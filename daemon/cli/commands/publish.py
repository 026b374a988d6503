"""The handler of `radshift publish`."""

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.daemon.cli.arguments.service import PublishArguments
from radshift.daemon.cli.database import write_department
from radshift.daemon.features.planning.imports import (
    build_import_specs,
    describe_unplanned,
    import_schedule,
)
from radshift.daemon.features.proposals.lifecycle import propose_manual_change
from radshift.daemon.features.proposals.proposal_mapper import load_summary
from radshift.model.department.calendar import format_day_range
from radshift.model.department.formatting import format_count


def run_publish(args: PublishArguments) -> None:
    imported = read_schedule(args.schedule, load_folder(args.directory))
    with write_department(args.directory, args.db) as uow:
        edits = [
            load_summary(propose_manual_change(uow, request))
            for request in build_import_specs(uow, imported, None)
        ]
        loaded_periods, today = import_schedule(uow, imported), uow.today
        unplanned_text = describe_unplanned(uow, loaded_periods)
    for summary in loaded_periods:
        action = "Kept as history" if summary.end < today else "Published"
        print(f"{action}: {format_day_range(summary.start, summary.end)}")
        for violation in summary.broken:
            print(f"  It breaks a hard rule. {violation}")
        if summary.gaps:
            print(f"  It leaves {format_count(summary.open_position_count, 'place')} uncovered.")
    if unplanned_text:
        print(unplanned_text)
    for summary in edits:
        print(
            f"Proposed to the chiefs: {summary.title}, {format_count(len(summary.changes), 'move')}"
        )
    if not loaded_periods and not edits:
        print("Nothing has changed: those days are published as they are, or are past.")
