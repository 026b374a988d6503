"""The handler of `radshift import nrp`."""

from radshift.config.folder import load_config
from radshift.config.importers.nrp import convert_nrp_instance
from radshift.config.io.files import read_bytes
from radshift.config.writing.files import create_directory
from radshift.daemon.cli.arguments.import_export import ImportNrpArguments


def run_import_nrp(args: ImportNrpArguments) -> None:
    files = convert_nrp_instance(args.file.name, read_bytes(args.file))
    department = load_config(files).department
    create_directory(args.directory, files)
    people, duties = len(department.people), len(department.duties)
    print(f"Wrote {people} people and {duties} duties to {args.directory}. Day 0 is 2027-01-04.")
