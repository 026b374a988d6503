"""The handler of `radshift doctor`."""

import typer

from radshift.daemon.cli.arguments.maintenance import DoctorArguments
from radshift.daemon.cli.doctor_checks import run_checks
from radshift.daemon.cli.options import resolve_database_path


def run_doctor(args: DoctorArguments) -> None:
    failure_count = 0
    for severity, subject, text in run_checks(
        args.directories, resolve_database_path(args.directories[0], args.db), args.send_test
    ):
        print(f"{severity:5} {subject:10} {text}", flush=True)
        failure_count += severity == "MEND"
    print(f"\n{failure_count} to mend." if failure_count else "\nAll is well.")
    raise typer.Exit(1 if failure_count else 0)
