"""The handler of `radshift login`."""

from radshift.config.errors import InvalidInputError
from radshift.daemon.cli.arguments.maintenance import LoginArguments
from radshift.daemon.cli.database import get_person_by_name, write_department
from radshift.daemon.features.access.sessions import create_sign_in_link


def run_login(args: LoginArguments) -> None:
    with write_department(args.directory, args.db, must_exist=True) as uow:
        if not uow.base_url:
            raise InvalidInputError.from_issue(
                args.directory, "no daemon serves it yet: start `radshift serve` first"
            )
        person = get_person_by_name(uow, args.name, "NAME")
        link = create_sign_in_link(uow, person)
        uow.add_audit_entry("the command line", f"Made a sign-in link for {person.name}")
    print(link)
