"""The unit of work: one transaction in one department."""

from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from sqlalchemy.orm import Session

from radshift.config.folder import DepartmentConfig
from radshift.config.settings import DaemonSettings
from radshift.daemon.core.authorization import Authorization
from radshift.daemon.core.cache import StampedCache
from radshift.daemon.core.cadence import Cadence, Period
from radshift.daemon.core.config_history import ConfigHistory, load_revisions
from radshift.daemon.core.jobs import Job
from radshift.daemon.core.notifier import Notifier
from radshift.daemon.core.proposal_specs import SolverSpec
from radshift.daemon.core.renaming import decode_names, encode_names
from radshift.daemon.core.routing import Router
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.messages.base import CommandRejectedError
from radshift.storage.content import VersionContent, unpack_content
from radshift.storage.people import StaffIndex, find_shared_people
from radshift.storage.records import Repository
from radshift.storage.states import ProposalState
from radshift.storage.tables import (
    AuditRow,
    DepartmentRow,
    JobRow,
    PeriodRow,
    PersonRow,
    ProposalRow,
    VersionRow,
)

VERSION_CACHE_SIZE = 8  # unpacked versions; pages read the same few repeatedly

Clock = Callable[[], datetime]


class UnitOfWork:
    """Reads and changes a department's rows, under one configuration and one clock reading.

    Jobs and messages are queued as rows too (a transactional outbox), so they take effect if and
    only if the change that caused them commits.
    """

    def __init__(
        self,
        records: Repository,
        row: DepartmentRow,
        config: DepartmentConfig,
        now: datetime,
        cache: StampedCache,
        create_uow: Callable[[Session, str], "UnitOfWork"],
    ) -> None:
        self._create_uow = create_uow
        self.cache = cache  # the department's, which outlives this transaction
        self.records = records
        self.row = row
        self.config = config
        self.settings: DaemonSettings = config.settings
        self.zone = ZoneInfo(config.department.timezone)
        self.now = now.astimezone(UTC)
        self.local_now = now.astimezone(self.zone)
        self.today = self.local_now.date()
        self.cadence = Cadence(self.settings.planning, config.department.calendar, self.zone)
        self.is_day_first = config.file_settings.dates == "day-first"
        self._version_contents: dict[int, VersionContent] = {}

    def with_config(self, config: DepartmentConfig) -> "UnitOfWork":
        """Return a unit of work in the same transaction, with `config` and an empty cache."""
        return UnitOfWork(
            self.records, self.row, config, self.now, StampedCache(), self._create_uow
        )

    @cached_property
    def shared_staff(self) -> list[tuple["UnitOfWork", dict[str, str]]]:
        """Each other department that shares staff, with their names here by name there."""
        return [
            (self._create_uow(self.records.session, key), names)
            for key, names in find_shared_people(self.records).items()
        ]

    @property
    def router(self) -> Router:
        return Router(self.config, self.row.has_slack, self.row.channel_names)

    @property
    def notifier(self) -> Notifier:
        return Notifier(self.records, self.router, self.authorization, self.now)

    @cached_property
    def config_history(self) -> ConfigHistory:
        current = self.config.department
        stamp = self.row.history_etag, current
        return self.cache.get_or_compute(
            "config history", stamp, lambda: ConfigHistory(current, load_revisions(self.records))
        )

    @cached_property
    def first_mutable_day(self) -> date:
        """The first day whose duties may change: yesterday while an overnight duty runs."""
        return self.config_history.get_department(self.today).find_first_unfinished_day(self.now)

    @property
    def overnight_margin(self) -> timedelta:
        """One day if any duty runs past midnight, into the next day's absences; else zero."""
        return DAY * bool(self.department.overnight_duties)

    @property
    def department(self) -> Department:
        """The department on all days, past ones included. `config` has only today's files."""
        return self.config_history.get_department()

    @property
    def config_stamp(self) -> tuple[str, str]:
        """A value that changes whenever `department` does, to key caches by."""
        return self.row.digest, self.row.history_etag

    @cached_property
    def people(self) -> StaffIndex:
        return StaffIndex(self.records)

    @property
    def authorization(self) -> Authorization:
        return Authorization(self)

    def get_active_person(self, person_id: int, field: str | None = None) -> PersonRow:
        """Return the person `person_id`, or reject the form's `field` if they have left."""
        person = self.people.by_id.get(person_id)
        if person is None or not person.active:
            raise CommandRejectedError("That person is not on the staff any more.", field)
        return person

    def to_utc(self, day: date, local_time: time) -> datetime:
        """Convert `local_time` on `day`, in the department's zone, to an instant in UTC."""
        return datetime.combine(day, local_time, self.zone).astimezone(UTC)

    def load_version(self, version_id: int) -> VersionContent:
        """Return the content of version `version_id`, with current names of people and duties."""
        if version_id not in self._version_contents:
            content = self.records.get_required(VersionRow, version_id).content
            packed = content, self.people.names, self.records.duty_index.names
            cache_key = f"version {version_id % VERSION_CACHE_SIZE}"
            self._version_contents[version_id] = self.cache.get_or_compute(
                cache_key, packed, lambda: unpack_content(*packed)
            )
        return self._version_contents[version_id]

    def get_published_period(self, day: date, field: str | None = None) -> PeriodRow:
        """Return the published period that contains `day`, or reject the form's `field`."""
        period = self.records.find_period(day)
        if period is None:
            raise CommandRejectedError("No schedule is published for that day yet.", field)
        return period

    def list_unpublished_spans(self, first: date, last: date) -> list[Period]:
        """Return the spans within `first` to `last` that have no published schedule."""
        spans = []
        for period in self.records.list_periods(first, last):
            spans.append(Period(first, period.start - DAY))
            first = period.end + DAY
        return [span for span in (*spans, Period(first, last)) if span.start <= span.end]

    def list_open_proposals(
        self, first: date = date.min, last: date = date.max
    ) -> list[ProposalRow]:
        """Return the undecided proposals that overlap `first` to `last`."""
        overlaps = ProposalRow.end >= first, ProposalRow.start <= last
        return self.records.find_rows(
            ProposalRow, ProposalRow.state == ProposalState.OPEN, *overlaps
        )

    def list_queued_specs(self, first: date = date.min, last: date = date.max) -> list[SolverSpec]:
        """Return the queued or running solver specs that overlap `first` to `last`."""
        rows = self.records.find_rows(JobRow, JobRow.kind == SolverSpec.stored_as)
        specs = (SolverSpec.from_payload(row.payload) for row in rows)
        return [
            decode_names(self.records, spec)
            for spec in specs
            if spec.start <= last and first <= spec.end
        ]

    def cancel_job(self, job: Job) -> None:
        """Remove the queued job that has the subject of `job`. A running attempt is cancelled."""
        self.records.delete(JobRow, JobRow.subject == encode_names(self.records, job).subject)

    def enqueue_job(self, job: Job) -> None:
        """Queue `job`, replacing any job with the same subject."""
        self.cancel_job(job)
        self.records.add(encode_names(self.records, job).build_row(self.now))

    def add_audit_entry(
        self, actor: PersonRow | str | None, description: str, approved_by: str = ""
    ) -> None:
        """Add `description` to the audit trail. An `actor` of None is the daemon itself."""
        name = actor.name if isinstance(actor, PersonRow) else actor or "radshift"
        self.records.add(AuditRow(at=self.now, who=name, what=description, approved_by=approved_by))

    @property
    def base_url(self) -> str:
        """The base URL of the daemon's pages: `[web] url`, or else its listening address."""
        return self.settings.web.url or self.row.address

    def get_phone_numbers(self, names: Iterable[str]) -> dict[str, str]:
        """Return the phone numbers that the staff table has for `names`, by name."""
        people = filter(None, map(self.config.department.people_by_name.get, names))
        return {person.name: person.phone for person in people if person.phone}

    def report_action(self, actor: PersonRow, description: str) -> None:
        """Audit `description`, a clause on what `actor` did, and notify the other chiefs."""
        self.add_audit_entry(actor, description)
        self.notifier.notify_chiefs(f"{description}.", excluding=actor)
