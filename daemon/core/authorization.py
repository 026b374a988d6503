"""Determines who is on the staff, who is in charge, and who may run a command."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Protocol

from radshift.config.folder import DepartmentConfig
from radshift.daemon.core.presence import filter_present
from radshift.daemon.core.routing import Router
from radshift.model.department.formatting import format_list
from radshift.model.messages.base import Command, CommandRejectedError
from radshift.storage.people import StaffIndex
from radshift.storage.records import Repository
from radshift.storage.tables import PersonRow


class StaffState(Protocol):
    """The part of a unit of work that authorization reads."""

    records: Repository
    config: DepartmentConfig
    local_now: datetime

    @property
    def router(self) -> Router: ...

    @property
    def people(self) -> StaffIndex: ...

    @property
    def first_mutable_day(self) -> date: ...


@dataclass(frozen=True)
class Authorization:
    """The roles of a department's staff at one instant, given who is absent or on leave."""

    state: StaffState

    def has_left(self, person: PersonRow) -> bool:
        """Return whether `person` is not in the staff table, or their `End` day is over."""
        listed = self.state.config.department.people_by_name.get(person.name)
        is_past_end = listed and listed.end and listed.end < self.state.first_mutable_day
        return not person.active or bool(is_past_end)

    def list_present(self, *roles: str) -> list[PersonRow]:
        """Return the people with one of `roles` who get messages and are not absent or on leave."""
        state = self.state
        people = list(filter(state.router.can_receive, state.people.filter_by_role(*roles)))
        return filter_present(people, state.records, state.config.department, state.local_now)

    @property
    def chiefs(self) -> list[PersonRow]:
        """The chiefs who are still employed, present or not."""
        return self._list_employed("chief")

    @property
    def people_in_charge(self) -> list[PersonRow]:
        """The present chiefs or, if there are none, the present deputies. It may be empty."""
        return self.list_present("chief") or self.list_present("deputy")

    @property
    def contacts(self) -> list[PersonRow]:
        """The people in charge or, if there are none, all chiefs and deputies."""
        return self.people_in_charge or self._list_employed("chief", "deputy")

    def authorize_command(self, actor: PersonRow, command: Command) -> None:
        """Raise `CommandRejectedError` unless `actor` may run `command` now."""
        if self.has_left(actor):
            raise CommandRejectedError("You are no longer on the staff.")
        if has_required_role(actor, command):
            return
        if not (command.is_delegable and actor in self.people_in_charge):
            raise CommandRejectedError(
                f"Only a chief can do that. Please ask {self.format_chief_names()}."
            )

    def format_chief_names(self) -> str:
        """Return the names of the present chiefs, or else of all, as in "Ana or Ben"."""
        chiefs = self.list_present("chief") or self.chiefs
        return format_list((chief.name for chief in chiefs), conjunction="or") or "your chief"

    def _list_employed(self, *roles: str) -> list[PersonRow]:
        people = self.state.people.filter_by_role(*roles)
        return [person for person in people if not self.has_left(person)]


def has_required_role(person: PersonRow, command: Command) -> bool:
    """Return whether the role of `person` is one that `command` always allows."""
    return not command.roles or person.role in command.roles
