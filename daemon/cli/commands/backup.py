"""The handler of `radshift backup`."""

from radshift.config.errors import InvalidInputError
from radshift.daemon.cli.arguments.maintenance import BackupArguments
from radshift.daemon.cli.file_errors import translate_file_errors
from radshift.storage.backup import build_backup_path, create_backup


def run_backup(args: BackupArguments) -> None:
    if args.out and args.out.exists():
        raise InvalidInputError.from_issue(args.out, "it exists already: name a new file")
    with translate_file_errors(args.db):
        backup_path = create_backup(args.db, args.out or build_backup_path(args.db, "manual"))
        print(f"Backed up to {backup_path}")
