"""The tables. Each row carries its department, and indexes keep history from slowing queries."""

from datetime import UTC, date, datetime, time
from enum import StrEnum
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    Enum,
    ForeignKey,
    Index,
    MetaData,
    TypeDecorator,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from radshift.storage.states import (
    LinkKind,
    OfferState,
    OutboxState,
    ProposalState,
    RequestState,
    RoundState,
    SwapState,
)


class UtcDateTime(TypeDecorator[datetime]):
    """A timezone-aware datetime, stored as UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


# A member of an enum is kept as its value, in a plain text column.
_ENUM_AS_TEXT = Enum(
    StrEnum,
    native_enum=False,
    length=None,
    validate_strings=True,
    values_callable=lambda enum: [member.value for member in enum],
)


class Base(DeclarativeBase):
    """The declarative base of all tables."""

    # SQLite can alter a constraint only if it has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "%(table_name)s_key",
            "uq": "%(table_name)s_one_%(column_0_N_name)s",
            "fk": "%(table_name)s_%(column_0_name)s",
            "ix": "%(table_name)s_by_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {
        datetime: UtcDateTime,
        dict[str, Any]: JSON,
        float: Double,  # the default differs between SQLAlchemy 2.0 and 2.1
        StrEnum: _ENUM_AS_TEXT,
    }


class DepartmentRow(Base):
    """A department that the daemon serves, with its last valid configuration."""

    __tablename__ = "departments"

    key: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    directory: Mapped[str]
    uuid: Mapped[str | None]  # as in the directory's marker file; None if it has none
    digest: Mapped[str]
    files: Mapped[bytes] = mapped_column(deferred=True)  # the last valid configuration, zipped
    refused_digest: Mapped[str | None]  # of the invalid edit last reported to the chiefs
    address: Mapped[str] = mapped_column(default="")  # where the daemon serves its pages
    history_etag: Mapped[str] = mapped_column(server_default="")  # changes with its revisions
    has_slack: Mapped[bool] = mapped_column(default=True, server_default="1")  # as last served
    channel_names: Mapped[list[str]] = mapped_column(JSON, server_default="[]")  # beside Slack


class Record(Base):
    """The base of tables whose rows have an id and belong to a department."""

    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    department: Mapped[str] = mapped_column(ForeignKey("departments.key"), sort_order=-1)


def _build_person_column() -> Any:
    return mapped_column(ForeignKey("people.id"))


def _build_table_args(*indexes: Index) -> tuple[Any, ...]:
    # Posted buttons contain ids, so a deleted id must never be reused.
    return (*indexes, {"sqlite_autoincrement": True})


class PersonRow(Record):
    """Someone who is or was on the staff. Their id outlasts changes of name and email."""

    __tablename__ = "people"
    __table_args__ = _build_table_args(Index(None, "department"))

    key: Mapped[str] = mapped_column(server_default="")  # their id in requests and summaries
    name: Mapped[str]
    email: Mapped[str] = mapped_column(index=True)
    slack_id: Mapped[str] = mapped_column(index=True)  # only where the staff table gives one
    role: Mapped[str]
    active: Mapped[bool]
    left_at: Mapped[datetime | None]  # when they were taken out of the staff table
    # Their own edits, by field: the configured value at the time, and the value they chose.
    preferences: Mapped[dict[str, Any]] = mapped_column(default=dict)

    @property
    def address(self) -> str:
        """What finds their Slack account: a Slack ID, or else an email."""
        return self.slack_id or self.email


class DutyRow(Record):
    """A current or retired duty. All other stored data refers to it by `key`, never by `name`."""

    __tablename__ = "duties"
    __table_args__ = _build_table_args(Index(None, "department", "key", unique=True))

    key: Mapped[str]
    name: Mapped[str]
    active: Mapped[bool]


class ConfigRevisionRow(Record):
    """An accepted edit of the configuration, with the values that it replaced."""

    __tablename__ = "config_revisions"
    __table_args__ = _build_table_args(Index(None, "department"))

    created_at: Mapped[datetime]
    created_by: Mapped[str]
    effective_at: Mapped[datetime]  # `created_at`, unless a correction has changed it
    changes: Mapped[dict[str, Any]]


class PeriodRow(Record):
    """Days with a published schedule. A department's periods never overlap."""

    __tablename__ = "periods"
    __table_args__ = _build_table_args(Index(None, "department", "end", unique=True))

    start: Mapped[date]
    end: Mapped[date]
    version_id: Mapped[int] = mapped_column(ForeignKey("versions.id"))


class VersionRow(Record):
    """A published schedule. It is never changed."""

    __tablename__ = "versions"
    __table_args__ = _build_table_args(
        Index(None, "department", "start", "number", unique=True),
        Index(None, "proposal_id", "start", unique=True),
    )

    start: Mapped[date]
    end: Mapped[date]
    number: Mapped[int]
    content: Mapped[bytes] = mapped_column(deferred=True)
    proposal_id: Mapped[int | None]
    published_at: Mapped[datetime]


class ProposalRow(Record):
    """A schedule for one period, or for several published ones that follow one another."""

    __tablename__ = "proposals"
    __table_args__ = _build_table_args(Index(None, "department", "state"))

    kind: Mapped[str]
    start: Mapped[date]
    end: Mapped[date]
    # The newest version of its periods when it was made. Ids only rise, so this one fixes them all.
    base_id: Mapped[int | None] = mapped_column(ForeignKey("versions.id"))
    inputs: Mapped[str]  # a digest of all else that it was made from
    spec: Mapped[dict[str, Any]] = mapped_column("ask", deferred=True)
    content: Mapped[bytes] = mapped_column(deferred=True)
    summary: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    state: Mapped[ProposalState] = mapped_column(default=ProposalState.OPEN)
    outcome: Mapped[str] = mapped_column(default="")  # the same in a sentence
    created_at: Mapped[datetime]
    needed_by: Mapped[datetime]  # when the first duty that it touches starts
    reminder_count: Mapped[int] = mapped_column("chased", default=0)
    reminded_at: Mapped[datetime] = mapped_column("chased_at")


class DateRangeRecord(Record):
    """The base of rows about whole days, or the same hours on each."""

    __abstract__ = True

    first: Mapped[date]
    last: Mapped[date]
    from_time: Mapped[time | None]
    to_time: Mapped[time | None]

    @property
    def hours(self) -> tuple[time, time] | None:
        return (self.from_time, self.to_time) if self.from_time and self.to_time else None

    @hours.setter
    def hours(self, hours: tuple[time, time] | None) -> None:
        self.from_time, self.to_time = hours or (None, None)


class OutageRecord(DateRangeRecord):
    """The base of absences and closures, which can be taken back."""

    __abstract__ = True

    withdrawn_at: Mapped[datetime | None]


class UnfinishedReportRow(DateRangeRecord):
    """A sick call whose form is still open, with the best guess at its days."""

    __tablename__ = "unfinished_reports"
    __table_args__ = _build_table_args()

    person_id: Mapped[int] = _build_person_column()
    sender_id: Mapped[int] = _build_person_column()
    opened_at: Mapped[datetime]


class AbsenceRow(OutageRecord):
    """Days on which someone is out. By design, no column could hold the reason."""

    __tablename__ = "absences"
    __table_args__ = _build_table_args(Index(None, "department", "last"))

    person_id: Mapped[int] = _build_person_column()
    reported_at: Mapped[datetime]
    # Set with `withdrawn_at` if the person was out until then, and the report was no mistake.
    returned_at: Mapped[datetime | None]


class ClosureRow(OutageRecord):
    """A scanner reported down."""

    __tablename__ = "closures"
    __table_args__ = _build_table_args(Index(None, "department", "last"))

    scanner: Mapped[str]


class RequestRow(DateRangeRecord):
    """Leave, a pin or a shift request made by a command. Those in the files are not stored here."""

    __tablename__ = "requests"
    __table_args__ = _build_table_args(Index(None, "department", "last"))

    person_id: Mapped[int] = _build_person_column()
    kind: Mapped[str]
    duty: Mapped[str] = mapped_column(default="")  # a duty's key, or a tag
    state: Mapped[RequestState]
    # The effects of granting leave on coverage, with a digest of their inputs.
    effects: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)


class LeaveRoundRow(Record):
    """Days whose leave is allocated from ranked bids."""

    __tablename__ = "leave_rounds"
    __table_args__ = _build_table_args()

    first: Mapped[date]
    last: Mapped[date]
    deadline: Mapped[date]  # the last day to bid
    seed: Mapped[int]  # of the lottery for ties
    state: Mapped[RoundState]
    note: Mapped[str] = mapped_column(default="")  # for the chiefs who review it


class LeaveBidRow(Record):
    """One of a person's ranked choices in a leave round."""

    __tablename__ = "leave_bids"
    __table_args__ = _build_table_args(Index(None, "round_id"))

    round_id: Mapped[int] = mapped_column(ForeignKey("leave_rounds.id"))
    person_id: Mapped[int] = _build_person_column()
    rank: Mapped[int]
    first: Mapped[date]
    last: Mapped[date]
    is_granted: Mapped[bool] = mapped_column(default=False)  # provisional until publication
    conflict: Mapped[str] = mapped_column(default="")  # why it was not granted, once published


class SwapRow(Record):
    """Duties given to a colleague, with or without others taken in return."""

    __tablename__ = "swaps"
    __table_args__ = _build_table_args(Index(None, "department", "state"))

    asker_id: Mapped[int] = _build_person_column()
    colleague_id: Mapped[int] = _build_person_column()
    day: Mapped[date]
    trade: Mapped[dict[str, Any]]
    state: Mapped[SwapState] = mapped_column(default=SwapState.SUGGESTED)
    outcome: Mapped[str | None]  # completes "This swap …"; None while it is open


class OfferRow(Record):
    """An open position, offered to all who could take it."""

    __tablename__ = "offers"
    __table_args__ = _build_table_args(Index(None, "department", "state"))

    day: Mapped[date]
    duty: Mapped[str]  # its key
    offered_by: Mapped[int] = _build_person_column()
    trades: Mapped[dict[str, Any]] = mapped_column(default=dict, deferred=True)  # by person id
    state: Mapped[OfferState] = mapped_column(default=OfferState.OPEN)


class MoveRow(Record):
    """A person whose duties a version changed."""

    __tablename__ = "moves"
    __table_args__ = _build_table_args(Index(None, "department", "last"))

    version_id: Mapped[int] = mapped_column(ForeignKey("versions.id"))
    person_id: Mapped[int] = _build_person_column()
    first: Mapped[date]
    last: Mapped[date]
    imposed: Mapped[bool]  # not by their own swap or claim, and not refused
    confirmed_at: Mapped[datetime | None]
    remind_at: Mapped[datetime | None] = mapped_column("chase_at")


class DeclinedMoveRow(Record):
    """One day of a move that its person can't make. By design, no column could hold the reason."""

    __tablename__ = "refusals"
    __table_args__ = _build_table_args(Index(None, "department", "day"))

    move_id: Mapped[int] = mapped_column(ForeignKey("moves.id"))
    person_id: Mapped[int] = _build_person_column()
    day: Mapped[date]
    duties: Mapped[list[str]] = mapped_column(JSON)  # the keys of those that it rules out
    before: Mapped[list[str]] = mapped_column(JSON)  # the keys of their duties before the move
    refused_at: Mapped[datetime]


class DutyDayRecord(Base):
    """The base of tables with one value for a person on a duty on a day."""

    __abstract__ = True

    department: Mapped[str] = mapped_column(ForeignKey("departments.key"), primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    person_id: Mapped[int] = mapped_column(ForeignKey("people.id"), primary_key=True)
    duty: Mapped[str] = mapped_column(primary_key=True)  # its key


class ActualRow(DutyDayRecord):
    """What one person earned on one duty on one day."""

    __tablename__ = "actuals"

    amount: Mapped[float] = mapped_column(sort_order=1)


class EventRevisionRow(DutyDayRecord):
    """What configuration edits and leave have added to the SEQUENCE of a calendar event."""

    __tablename__ = "revisions"

    count: Mapped[int] = mapped_column(sort_order=1)


class UploadRow(Record):
    """A table sent to the bot, kept until its sender says whether to apply it."""

    __tablename__ = "uploads"
    __table_args__ = _build_table_args()

    filename: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)
    digest: Mapped[str]  # of the configuration that it was compared with
    created_at: Mapped[datetime]


class DraftRow(Record):
    """A chief's unpublished edits of a period, or of a proposed plan."""

    __tablename__ = "drafts"
    __table_args__ = _build_table_args(Index(None, "person_id", "subject", unique=True))

    person_id: Mapped[int] = _build_person_column()
    subject: Mapped[str]
    revision: Mapped[int]  # rises with each change, so that two windows can't undo each other
    base: Mapped[bytes] = mapped_column(deferred=True)  # the schedule that the edits were made on
    edits: Mapped[bytes] = mapped_column(deferred=True)
    note: Mapped[str]  # how solving the rest ended


class LinkRow(Record):
    """A secret URL. Revoking it deletes the row."""

    __tablename__ = "links"
    __table_args__ = _build_table_args(Index(None, "department", "kind", "person_id"))

    token: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[LinkKind]
    person_id: Mapped[int | None] = _build_person_column()


class SessionRow(Record):
    """A sign-in link, which becomes a session at the desk when it is used. Ending it deletes it."""

    __tablename__ = "sessions"
    __table_args__ = _build_table_args()

    person_id: Mapped[int] = _build_person_column()
    token_hash: Mapped[str] = mapped_column(unique=True)  # so a backup signs nobody in
    started_at: Mapped[datetime | None]  # None while it is only a link
    expires_at: Mapped[datetime]
    browser: Mapped[str] = mapped_column(default="")


class JobRow(Record):
    """A queued job. Finishing or cancelling it deletes the row."""

    __tablename__ = "jobs"
    __table_args__ = _build_table_args()

    queue_name: Mapped[str] = mapped_column("lane")
    kind: Mapped[str]
    subject: Mapped[str]  # a newer job on the same subject replaces it
    payload: Mapped[dict[str, Any]]
    attempts: Mapped[int] = mapped_column(default=0)
    stop: Mapped[bool] = mapped_column(default=False)  # keep the best so far
    created_at: Mapped[datetime]


class OutboxRow(Record):
    """One copy of a message, stored with the change that it reports (a transactional outbox)."""

    __tablename__ = "outbox"
    __table_args__ = _build_table_args(Index(None, "state"), Index(None, "department", "topic"))

    key: Mapped[str]  # the idempotency key, by which a channel avoids sending it twice
    person_id: Mapped[int | None] = _build_person_column()  # None: the whole department
    channel_name: Mapped[str] = mapped_column(server_default="slack")
    address: Mapped[str] = mapped_column("recipient")  # in that channel
    topic: Mapped[str | None]  # messages on one topic are revised together
    kind: Mapped[str] = mapped_column(server_default="Prerendered")  # a `Result.stored_as`
    payload: Mapped[dict[str, Any]] = mapped_column("message", deferred=True)
    replaces_id: Mapped[int | None]
    # If set, this person's home page is sent in place of `payload`.
    home_person_id: Mapped[int | None] = mapped_column("home_of", ForeignKey("people.id"))
    attachment: Mapped[str | None]  # "version 12,version 13"; files are built at delivery
    state: Mapped[OutboxState] = mapped_column(default=OutboxState.WAITING)
    was_attempted: Mapped[bool] = mapped_column("tried", default=False)
    conversation_id: Mapped[str | None] = mapped_column("channel")  # these two are its receipt
    message_id: Mapped[str | None] = mapped_column("ts")
    error: Mapped[str | None]
    created_at: Mapped[datetime]
    mentions: Mapped[list[str]] = mapped_column(JSON, server_default="[]")  # Slack addresses
    escalation_id: Mapped[int | None]  # set while an urgent message relies on this copy
    is_forwarded: Mapped[bool] = mapped_column(server_default="0")  # to the next channel


class EscalationRow(Record):
    """An urgent message. If it reaches none of its recipients, its callers are asked to phone."""

    __tablename__ = "escalations"
    __table_args__ = _build_table_args()

    recipient_ids: Mapped[list[int]] = mapped_column(JSON)
    unreachable_ids: Mapped[list[int]] = mapped_column(JSON, default=list)
    caller_ids: Mapped[list[int]] = mapped_column(JSON)
    proposal_id: Mapped[int | None]  # if the message asks for a decision on it
    created_at: Mapped[datetime]


class AnswerLinkRow(Record):
    """A secret URL at which a person reads and answers one outbox message."""

    __tablename__ = "answer_links"
    __table_args__ = _build_table_args()

    person_id: Mapped[int] = _build_person_column()
    message_id: Mapped[int]
    token_hash: Mapped[str] = mapped_column(unique=True)  # so a backup answers for nobody
    expires_at: Mapped[datetime]


class IdempotencyKeyRow(Base):
    """Records that something which must happen only once has happened."""

    __tablename__ = "marks"

    department: Mapped[str] = mapped_column(ForeignKey("departments.key"), primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)


class AuditRow(Record):
    """One entry of the audit trail: who did what, and who approved it."""

    __tablename__ = "audit"
    __table_args__ = _build_table_args(Index(None, "department"))

    at: Mapped[datetime]
    who: Mapped[str]
    what: Mapped[str]
    approved_by: Mapped[str] = mapped_column(default="")
