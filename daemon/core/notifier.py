"""Queues notifications in the transactional outbox."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import uuid4

from radshift.daemon.core.authorization import Authorization
from radshift.daemon.core.routing import Router
from radshift.model.department.formatting import format_list
from radshift.model.messages.base import Notice
from radshift.model.messages.routes import SLACK, Route
from radshift.model.messages.serialization import decode_notice, encode_notice
from radshift.storage.records import Repository
from radshift.storage.states import OutboxState
from radshift.storage.tables import EscalationRow, OutboxRow, PersonRow


@dataclass(frozen=True)
class Notifier:
    """Stores typed messages as rows, so they are sent if and only if the transaction commits."""

    records: Repository
    router: Router
    authorization: Authorization
    now: datetime

    def notify(
        self,
        people: PersonRow | Iterable[PersonRow],
        message: Notice,
        topic: str | None = None,
        attachment: str | None = None,
        *,
        escalation: EscalationRow | None = None,
    ) -> None:
        """Queue `message` for each of `people` who is on the staff and reachable.

        A `topic` lets `update_messages` revise it later. `attachment` names the files to send with
        it, as in "version 12". An `escalation` makes it urgent: see `start_escalation`.
        """
        for person in [people] if isinstance(people, PersonRow) else people:
            if self.authorization.has_left(person):
                continue
            columns = {"topic": topic, "attachment": attachment}
            for route in self.router.list_desk_routes(person):
                self._add_row(person.id, route, message, **columns)
            if routes := self.router.list_routes(person, is_urgent=escalation is not None):
                escalation_id = escalation.id if escalation else None
                self._add_row(person.id, routes[0], message, escalation_id=escalation_id, **columns)
            elif escalation:
                self.mark_unreachable(escalation, person)

    def notify_by_channel(self, person: PersonRow, channel_name: str, message: Notice) -> bool:
        """Queue `message` in that channel alone. Return False if `person` has no route in it."""
        routes = [r for r in self.router.list_routes(person) if r.channel_name == channel_name]
        for route in routes:
            self._add_row(person.id, route, message, is_forwarded=True)
        return bool(routes)

    def send_reminder(
        self, people: Iterable[PersonRow], message: Notice, *, is_urgent: bool
    ) -> None:
        """Queue `message` for `people`, who have not answered: on every channel if `is_urgent`."""
        for person in people:
            routes = self.router.list_routes(person, is_urgent=True)
            if not (is_urgent and len(routes) > 1) or self.authorization.has_left(person):
                self.notify(person, message)
                continue
            for route in (*self.router.list_desk_routes(person), *routes):
                self._add_row(person.id, route, message, is_forwarded=route != routes[-1])

    def start_escalation(
        self,
        recipients: Iterable[PersonRow],
        callers: Iterable[PersonRow],
        proposal_id: int | None = None,
    ) -> EscalationRow:
        """Return the `escalation` with which to send an urgent message to `recipients`.

        A copy that is muted or delayed goes to its recipient's next channel. If no recipient has
        one left, `callers` are asked to phone them.
        """
        recipient_ids = [p.id for p in recipients if not self.authorization.has_left(p)]
        row = EscalationRow(recipient_ids=recipient_ids, proposal_id=proposal_id)
        row.caller_ids = [caller.id for caller in callers if caller.id not in recipient_ids]
        row.created_at = self.now
        return self.records.add(row)

    def forward_message(self, row: OutboxRow) -> bool:
        """Copy `row` to its recipient's next channel, once. Return False if they have none."""
        person = self.records.get(PersonRow, row.person_id)
        if row.is_forwarded or row.replaces_id or row.home_person_id or person is None:
            return row.is_forwarded
        routes = self.router.list_routes(person, is_urgent=row.escalation_id is not None)
        names = [route.channel_name for route in routes]
        next_index = names.index(row.channel_name) + 1 if row.channel_name in names else 0
        if next_index == len(routes) or self.authorization.has_left(person):
            return False
        columns = {name: getattr(row, name) for name in ("topic", "attachment", "escalation_id")}
        self._add_row(person.id, routes[next_index], self.load_current_notice(row), **columns)
        row.is_forwarded, row.escalation_id = True, None
        return True

    def mark_unreachable(self, escalation: EscalationRow, person: PersonRow) -> bool:
        """Record that no channel alerts `person`. Return whether that is so of every recipient.

        In that case the callers are told whom to phone.
        """
        escalation.unreachable_ids = [*escalation.unreachable_ids, person.id]
        if set(escalation.recipient_ids) - set(escalation.unreachable_ids):
            return False
        staff = self.authorization.state.people
        names = [staff.names[id] for id in escalation.recipient_ids]
        listed = self.router.config.department.people_by_name
        contacts = format_list(
            (f"{n} ({listed[n].phone})" if n in listed and listed[n].phone else n for n in names),
            conjunction="or",
        )
        self.notify(
            [staff.by_id[id] for id in escalation.caller_ids],
            f"Please phone {contacts} now. This is urgent, and my messages are not alerting them.",
        )
        return True

    def load_current_notice(self, row: OutboxRow) -> Notice:
        """Return the message of `row` as it was last revised."""
        is_revision = OutboxRow.id > row.id, OutboxRow.replaces_id == row.id
        *_, latest = row, *self.records.find_rows(OutboxRow, *is_revision)
        return decode_notice(latest.kind, latest.payload)

    def notify_chiefs(self, message: Notice, *, excluding: PersonRow | None = None) -> None:
        """Queue `message` for the chiefs who are present, or else for their substitutes."""
        self.notify([p for p in self.authorization.contacts if p is not excluding], message)

    def send_alert(
        self,
        message: Notice,
        *,
        public_message: Notice | None = None,
        mentions: Sequence[PersonRow] = (),
        callers: Sequence[PersonRow] | None = None,
    ) -> None:
        """Queue `message` for those in charge or, if nobody is, for the department.

        The department gets `public_message` instead, if it is given, with `mentions`.
        Unless `callers` is None, the message is urgent: see `start_escalation`.
        """
        if people := self.authorization.people_in_charge:
            escalation = None if callers is None else self.start_escalation(people, callers)
            self.notify(people, message, escalation=escalation)
        else:
            self.post_to_channel(public_message or message, mentions=mentions)

    def post_to_channel(
        self,
        message: Notice,
        attachment: str | None = None,
        topic: str | None = None,
        *,
        mentions: Sequence[PersonRow] = (),
    ) -> None:
        """Queue `message` for the department's shared channel. See `notify` for the options.

        The post alerts `mentions`. Without Slack, each of them gets a copy instead.
        """
        columns = {"topic": topic, "attachment": attachment}
        addresses = [person.address for person in mentions if person.address]
        for route in self.router.list_department_routes():
            self._add_row(None, route, message, mentions=addresses, **columns)
        for person in () if self.router.has_slack else mentions:
            for route in self.router.list_routes(person, is_urgent=True)[:1]:
                self._add_row(person.id, route, message, **columns)

    def has_message(self, topic: str, person: PersonRow | None = None) -> bool:
        """Return whether a message on `topic` exists and can still be revised.

        With `person`, only a copy sent to one of their current addresses counts.
        """
        rows = self.records.find_rows(OutboxRow, OutboxRow.topic == topic)
        if person is None:
            return bool(rows)
        routes = self.router.list_desk_routes(person) + self.router.list_routes(person)
        return not {*map(_get_route, rows)}.isdisjoint(routes)

    def update_messages(
        self, topic: str, message: Notice, *, final: bool = True, recipient: PersonRow | None = None
    ) -> None:
        """Replace every copy of the message on `topic` with `message`, without alerting anyone.

        After a `final` revision, those copies are not revised again. With a `recipient`, only that
        person's copies are replaced.
        """
        for row in self.records.find_rows(OutboxRow, OutboxRow.topic == topic):
            if recipient and row.person_id != recipient.id:
                continue
            if row.state == OutboxState.WAITING and not row.was_attempted:
                row.kind, row.payload = encode_notice(message)
            elif row.state != OutboxState.FAILED:
                self._add_row(row.person_id, _get_route(row), message, replaces_id=row.id)
            if final:
                row.topic = row.escalation_id = None

    def refresh_home(self, person: PersonRow) -> None:
        """Queue an update of the home page of `person`, whose content is computed at delivery."""
        for route in self.router.list_routes(person):
            if route.channel_name == SLACK:
                self._add_row(person.id, route, "", home_person_id=person.id)

    def _add_row(
        self, person_id: int | None, route: Route, message: Notice, **columns: object
    ) -> None:
        kind, payload = encode_notice(message)
        row = OutboxRow(
            key=uuid4().hex,
            person_id=person_id,
            channel_name=route.channel_name,
            address=route.address,
            kind=kind,
            payload=payload,
            created_at=self.now,
            **columns,
        )
        self.records.add(row)


def _get_route(row: OutboxRow) -> Route:
    return Route(row.channel_name, row.address)
