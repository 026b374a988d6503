"""Runs a user's command in their department, after checking their role."""

from contextlib import nullcontext, suppress

from radshift.daemon.core.authorization import has_required_role
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.registry import FeatureRegistry
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.base import (
    Answer,
    Caller,
    Command,
    CommandRejectedError,
    Prompt,
    Result,
    UnsavedSickCallError,
)
from radshift.model.messages.departments import CombinedAnswer, DepartmentAnswer, DepartmentChoice
from radshift.model.messages.routes import Route
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.people import find_memberships
from radshift.storage.tables import PersonRow

DUPLICATE_REQUEST_TEXT = (
    "Slack sent that twice. It was saved the first time, and nothing more has changed."
)


class CommandDispatcher:
    """Routes a command to the caller's department, and runs it there in a unit of work."""

    def __init__(
        self, uow_factory: UnitOfWorkFactory, department_keys: list[str], registry: FeatureRegistry
    ) -> None:
        self._registry = registry
        self._uow_factory, self._department_keys = uow_factory, department_keys

    def dispatch_command(self, caller: Caller, command: Command) -> Result | None:
        """Run and commit `command` in the department of `caller`, and return the result to show.

        A member of several departments is asked to choose one, unless the command applies to all.
        Raises `CommandRejectedError` if no department accepts it.
        """
        members = self._find_memberships(caller, command)
        try:
            with (
                self._uow_factory.database.write_lock.prioritize_thread()
                if command.writes
                else nullcontext()
            ):
                return self._run_for_members(members, caller, command)
        except DatabaseUnavailableError as error:
            if notifications := self._build_outage_notifications(members, command, str(error)):
                raise UnsavedSickCallError(notifications) from error
            raise

    def _run_for_members(
        self, members: list[PersonRow], caller: Caller, command: Command
    ) -> Result | None:
        if len(members) == 1:
            return self._run_for_member(members[0], caller, command)
        if not command.runs_in_all_departments:
            return self._request_department_choice(members, caller, command)
        answers, rejections = [], []
        for member in members:
            try:
                answer = self._run_for_member(member, caller, command)
            except CommandRejectedError as rejection:
                rejections.append(rejection)
                continue
            if answer and isinstance(answer.notice, Prompt):
                return answer
            if answer:
                answers.append(answer)
        if len(rejections) == len(members):
            raise rejections[0]
        return CombinedAnswer(command, answers) if answers else None

    def dispatch_as_person(self, department: str, person_id: int, command: Command) -> Answer:
        """Run and commit `command` as `person_id`, whom the caller has already authenticated."""
        begin_transaction = (
            self._uow_factory.begin_write if command.writes else self._uow_factory.begin_read
        )
        with begin_transaction(department) as uow:
            return self._registry.execute_command(uow, uow.people.by_id[person_id], command)

    def _run_for_member(
        self, member: PersonRow, caller: Caller, command: Command
    ) -> DepartmentAnswer | None:
        """Run `command` in the department of `member`, in one transaction with its messages."""
        begin_transaction = (
            self._uow_factory.begin_write if command.writes else self._uow_factory.begin_read
        )
        with begin_transaction(member.department) as uow:
            actor = uow.people.by_id[member.id]
            idempotency_key = (
                f"request {caller.request_id}" if caller.request_id and command.writes else ""
            )
            if idempotency_key and uow.records.has_idempotency_key(idempotency_key):
                duplicate_answer = DepartmentAnswer(
                    uow.row.key, uow.row.name, DUPLICATE_REQUEST_TEXT
                )
                return None if caller.via_outbox else duplicate_answer
            answer = self._registry.execute_command(uow, actor, command)
            if idempotency_key and not isinstance(answer, Prompt):
                uow.records.claim_idempotency_key(idempotency_key)
            if command.writes and caller.refresh_home:
                uow.notifier.refresh_home(actor)
            if answer is None:
                return None
            if caller.via_outbox and not isinstance(answer, Prompt):
                uow.notifier.notify(actor, answer)
                return None
            return DepartmentAnswer(uow.row.key, uow.row.name, answer)

    def _build_outage_notifications(
        self, members: list[PersonRow], command: Command, reason: str
    ) -> list[tuple[list[Route], str]]:
        """Return `(routes, text)` pairs to send if `command` was a sick call that was not
        stored.
        """
        notifications = []
        for member in members:
            with (
                suppress(CommandRejectedError),
                self._uow_factory.begin_read(member.department) as uow,
            ):
                actor = uow.people.by_id[member.id]
                for format_text in self._registry.outage_formatters:
                    if text := format_text(uow, actor, command, reason):
                        notifications.append((_list_fallback_routes(uow, actor), text))
        return notifications

    def _find_memberships(self, caller: Caller, command: Command) -> list[PersonRow]:
        """Return the row of `caller` in each department that `command` could be meant for."""
        with self._uow_factory.database.begin_read() as session:
            members = find_memberships(session, *caller.account)
        members = [member for member in members if member.department in self._department_keys]
        is_report = command.runs_in_all_departments and command.writes
        if caller.department and not is_report:
            members = [member for member in members if member.department == caller.department]
        if not members:
            raise CommandRejectedError(self._format_unknown_caller_text(caller))
        if len(members) > 1 and not is_report:
            members = [
                member for member in members if self._is_from_department(member.department, caller)
            ] or members
        return [member for member in members if has_required_role(member, command)] or members[:1]

    def _request_department_choice(
        self, members: list[PersonRow], caller: Caller, command: Command
    ) -> DepartmentChoice | None:
        choice = DepartmentChoice(
            command, {member.department: self._get_department_name(member) for member in members}
        )
        if not caller.via_outbox:
            return choice
        with self._uow_factory.begin_write(members[0].department) as uow:
            uow.notifier.notify(members[0], choice)
        return None

    def _format_unknown_caller_text(self, caller: Caller) -> str:
        """Return the rejection text for a `caller` who is on no department's staff."""
        department_keys = [
            department_key
            for department_key in self._department_keys
            if self._is_from_department(department_key, caller)
        ] or self._department_keys
        chief_names = "your department's chief"
        if len(department_keys) == 1:
            with self._uow_factory.begin_read(department_keys[0]) as uow:
                chief_names = uow.authorization.format_chief_names()
        return (
            f"I don't find you on the staff, so nothing was recorded. Please ask {chief_names} to "
            "put the email of your Slack account into the staff table."
        )

    def _is_from_department(self, department_key: str, caller: Caller) -> bool:
        """Return whether the command came from the department's channel, button or form."""
        with self._uow_factory.begin_read(department_key) as uow:
            return (
                department_key == caller.department or uow.settings.slack.channel in caller.channels
            )

    def _get_department_name(self, member: PersonRow) -> str:
        with self._uow_factory.begin_read(member.department) as uow:
            return uow.row.name


def _list_fallback_routes(uow: UnitOfWork, actor: PersonRow) -> list[Route]:
    """Return the routes on which to notify of an absence of `actor` that could not be stored."""
    for people in (
        uow.authorization.list_present("chief"),
        uow.authorization.list_present("deputy"),
        uow.authorization.contacts,
    ):
        others = [person for person in people if person is not actor]
        if routes := [route for person in others for route in uow.router.list_routes(person)]:
            return routes
    return []
