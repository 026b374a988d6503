"""The handler of `radshift init`."""

from typing import TYPE_CHECKING

from radshift.config.errors import InvalidInputError
from radshift.config.examples import read_example_files
from radshift.config.writing.files import create_directory
from radshift.daemon.cli.arguments.import_export import InitArguments
from radshift.daemon.cli.lazy_imports import import_lazily
from radshift.daemon.jit_warmup import compile_in_background

# Copying an example needs neither the importers nor the inference.
if TYPE_CHECKING:
    from radshift.daemon.cli.init_from_schedule import init_from_schedule
else:
    init_from_schedule = import_lazily("radshift.daemon.cli.init_from_schedule:init_from_schedule")


def run_init(args: InitArguments) -> None:
    file_options: dict[str, object] = {
        "leave_codes": args.leave,
        "ignore_tasks": args.ignore,
        "encoding": args.encoding,
    }
    file_options |= {
        "dates": args.dates,
        "layout": args.layout,
        "year": args.year,
        "first_day": args.first_day,
    }
    settings = {key: value for key, value in file_options.items() if value}
    if args.example and args.schedule:
        raise InvalidInputError.from_issue("--schedule", "can't go with --example: choose one")
    if (args.staff or settings or args.holidays or args.mapping) and not args.schedule:
        raise InvalidInputError.from_issue(
            "--schedule", "is missing: the other options are for a draft made from one"
        )
    if args.schedule:
        init_from_schedule(
            args.directory, args.schedule, args.staff, settings, args.holidays, args.mapping
        )
        print(
            f"Then: radshift backtest {args.directory} {args.schedule}, "
            f"and radshift demo {args.directory}"
        )
    else:
        files = read_example_files(args.example or "weekly")
        create_directory(args.directory, files)
        print(f"Wrote {', '.join(files)} to {args.directory}.")
        print("Its people are made up: replace each table with your own, or delete it.")
        print(f"Then: radshift plan {args.directory} --from DATE --to DATE --out OUT")
    compile_in_background()
