"""The handler of `radshift relocate`."""

from radshift.daemon.cli.arguments.maintenance import RelocateArguments
from radshift.daemon.cli.database import open_database
from radshift.daemon.features.setup.departments import relocate_department


def run_relocate(args: RelocateArguments) -> None:
    with open_database(args.db, args.directory, create=False) as uow_factory:
        relocate_department(uow_factory, args.key, args.directory)
    print(
        f"The department {args.key} is now read from {args.directory.resolve()}. "
        "Give `serve` that path."
    )
