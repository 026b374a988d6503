"""The handler of `radshift import schedule`."""

from dataclasses import replace

from radshift.config.errors import InvalidInputError
from radshift.config.importers.import_summary import format_import_summary
from radshift.config.importers.mapping import (
    MAPPING_FILE,
    ImportMapping,
    load_stored_mapping,
    serialize_mapping,
)
from radshift.config.importers.questions import extract_questions
from radshift.config.io.files import read_bytes
from radshift.config.schedules import ImportedSchedule, import_schedule
from radshift.config.tables.requests import serialize_leave
from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.import_export import ImportScheduleArguments
from radshift.daemon.cli.import_questions import Attempt, resolve_questions
from radshift.daemon.cli.output import terminal
from radshift.daemon.cli.output.files import build_report_files, write_output
from radshift.daemon.cli.reading_options import build_file_settings, load_mapping
from radshift.model.checker import check
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import diff_schedules
from radshift.templates.report import Report


def run_import_schedule(args: ImportScheduleArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    file_options = {
        "dates": args.dates,
        "encoding": args.encoding,
        "layout": args.layout,
        "first_day": args.first_day,
    }
    options, data = {**file_options, "year": args.year}, read_bytes(args.file)
    config = replace(config, file_settings=build_file_settings(options, config.file_settings))
    initial = load_mapping(args.mapping, load_stored_mapping(config.files), data, options)

    def attempt_import(mapping: ImportMapping) -> Attempt[ImportedSchedule]:
        try:
            return Attempt(import_schedule(args.file.name, data, config, mapping), mapping)
        except InvalidInputError as error:
            if questions := extract_questions(error):
                return Attempt(None, mapping, questions)
            raise

    imported, answered = resolve_questions(attempt_import, initial)
    problems.print_notes(imported.notes)
    loaded, changes = imported.schedule, []
    problem = problems.load_problem(config, loaded.start, loaded.end)
    if args.against:
        before, earlier = problems.load_problem_and_schedule(config, args.against, None, None)
        problem = replace(problem, absences=before.absences, missed=before.missed)
        loaded = remove_blocked_slots(problem, replace(loaded, grid=earlier.grid))
        changes = diff_schedules(earlier, loaded)
    report = Report.from_schedule(
        problem, loaded, check(problems.infer_absence_report_times(problem, loaded), loaded)
    )
    files = build_report_files(report, changes)
    lines = [
        format_import_summary(imported.layout, loaded.start, loaded.end, loaded.assignments),
        terminal.format_headline(report),
        *terminal.format_section("Changes", [terminal.format_change(change) for change in changes]),
    ]
    if (
        new_leave := imported.leave
        - problem.time_off.leave_days
        - problem.time_off.absence_hours.keys()
    ):
        files["new-leave.csv"] = serialize_leave(new_leave)
        lines.append("It shows leave that the requests lack: new-leave.csv has the rows to copy.")
    if answered != initial:
        files[MAPPING_FILE] = serialize_mapping(answered).encode()
        lines.append(f"To reuse these answers, copy {MAPPING_FILE} to {args.directory}.")
    write_output(args.out, files, lines)
