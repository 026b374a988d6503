"""The handler of `radshift import exams`."""

from radshift.config.actuals.exams import parse_exams
from radshift.config.errors import InvalidInputError
from radshift.config.io.files import read_bytes
from radshift.config.schedules import read_schedule
from radshift.daemon.cli.arguments.import_export import ImportExamsArguments
from radshift.daemon.cli.problems import load_config_and_print_notes
from radshift.model.mri.exam_rates import PARAMS, estimate_rates, fill_staff_counts
from radshift.templates.formatting.values import format_quantity


def run_import_exams(args: ImportExamsArguments) -> None:
    config = load_config_and_print_notes(args.directory)
    if (mri := config.department.mri) is None:
        raise InvalidInputError.from_issue(
            args.directory, "has no scanners: give a department with an [mri] section"
        )
    exam_log = parse_exams(args.file.name, read_bytes(args.file), config, mri)
    if args.schedule:
        exam_log = list(fill_staff_counts(mri, exam_log, read_schedule(args.schedule, config)))
    if not (known_count := sum(exam.staff_count is not None for exam in exam_log)):
        hint = "add a Technologists column, or give the roster of its days with --schedule"
        raise InvalidInputError.from_issue(
            args.file.name, f"has no exam whose crew is known: {hint}"
        )
    print(
        f"From {format_quantity(known_count, 'exam')}; "
        f"{len(exam_log) - known_count:,} more have no known crew."
    )
    print(f"A crew with under {PARAMS.min_exam_count} exams is not estimated. For department.toml:")
    for category, rates, exam_counts in estimate_rates(mri, exam_log):
        print(f"\n# {category}: exams by size of crew, {', '.join(map(str, exam_counts))}")
        print(f"patients_an_hour = [{', '.join(f'{rate:g}' for rate in rates)}]")
