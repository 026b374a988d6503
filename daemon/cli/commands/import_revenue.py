"""The handler of `radshift import revenue`."""

from radshift.config.actuals.revenue import parse_actuals
from radshift.config.folder import load_folder
from radshift.config.io.files import read_bytes
from radshift.daemon.cli.arguments.service import ImportRevenueArguments
from radshift.daemon.cli.database import write_department
from radshift.daemon.features.setup.uploads import import_revenue


def run_import_revenue(args: ImportRevenueArguments) -> None:
    actuals = parse_actuals(args.file.name, read_bytes(args.file), load_folder(args.directory))
    with write_department(args.directory, args.db) as uow:
        message = import_revenue(uow, actuals, "the command line")
    print(message)
