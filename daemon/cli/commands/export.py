"""The handler of `radshift export`."""

from radshift.config.writing.files import write_files
from radshift.daemon.cli.arguments.import_export import ExportArguments
from radshift.daemon.cli.problems import load_inputs, load_problem_and_schedule
from radshift.templates.spreadsheets.formats import encode_csv
from radshift.templates.spreadsheets.schedule import build_schedule_workbook


def run_export(args: ExportArguments) -> None:
    output_path = args.out

    if output_path.suffix.lower() not in (".xlsx", ".csv"):
        output_path /= "schedule.xlsx"
    problem, loaded = load_problem_and_schedule(
        load_inputs(args.directory, args.db, args.no_db), args.schedule, args.period, None
    )
    if output_path.suffix.lower() == ".xlsx":
        data = build_schedule_workbook(problem, loaded)
    else:
        data = encode_csv([("Date", "Duty", "Name"), *sorted(loaded.assignments)])
    write_files(output_path.parent, {output_path.name: data})
    print(f"Wrote {output_path}.")
