"""The handler of `radshift restore`."""

from radshift.config.errors import InvalidInputError
from radshift.daemon.cli.arguments.maintenance import RestoreArguments
from radshift.daemon.cli.database import translate_database_errors
from radshift.daemon.cli.file_errors import translate_file_errors
from radshift.daemon.features.setup.restore import restore_backup
from radshift.daemon.jobs.lock import lock_database


def run_restore(args: RestoreArguments) -> None:
    if not args.backup.is_file():
        raise InvalidInputError.from_issue(
            args.backup, "there is no database there: check the path"
        )
    with translate_file_errors(args.db):
        args.db.parent.mkdir(parents=True, exist_ok=True)
    with (
        lock_database(args.db),
        translate_file_errors(args.backup),
        translate_database_errors(args.backup),
    ):
        report = restore_backup(args.backup, args.db, args.parent)
    for name, lines in report.lines.items():
        print(f"{name}:", *lines or ["No absence, request or schedule has changed."], sep="\n  ")
    replaced_note = (
        f" What it replaced is kept as {report.replaced_path}" if report.replaced_path else ""
    )
    print(f"Restored {args.db}.{replaced_note}")
