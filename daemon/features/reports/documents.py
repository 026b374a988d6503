"""Loads the data of each page, workbook and calendar feed, and renders it."""

from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from typing import TypeVar

from radshift.daemon.core.activations import list_activations
from radshift.daemon.core.problem_loader import (
    MAX_REPORT_DELAY,
    filter_still_missed,
    load_content_at_version,
    load_isolated_problem,
    load_period_problem,
    load_problem,
    to_absence,
)
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import (
    load_proposal_content,
    load_proposal_problem,
    load_summary,
)
from radshift.daemon.features.repairs import calendar_revisions
from radshift.model.checker import check
from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.messages.base import Attachment
from radshift.model.reporting.comparison import compare_schedules
from radshift.model.reporting.workload import (
    Workload,
    WorkTotals,
    build_workload,
    compute_work_totals,
    find_uncredited_assignments,
)
from radshift.model.schedule import Assignment, diff_schedules
from radshift.storage.tables import (
    AbsenceRow,
    MoveRow,
    PeriodRow,
    PersonRow,
    ProposalRow,
    VersionRow,
)
from radshift.templates.html.pages.compare import render_comparison_page
from radshift.templates.html.pages.schedule import (
    PageNavigation,
    render_report_page,
    render_schedule_page,
)
from radshift.templates.html.pages.workload import HistoryEntry
from radshift.templates.icalendar.feeds import build_calendar_feed, compute_feed_digest
from radshift.templates.report import Report
from radshift.templates.spreadsheets.schedule import build_schedule_workbook

T = TypeVar("T")

WORKLOAD_HISTORY = timedelta(days=365)


def build_attachment(uow: UnitOfWork, reference: str) -> Attachment:
    """Build the file for `reference`: "proposal", "version" or "workbook", and an id."""
    kind, row_id = reference.split()
    if kind == "proposal":
        proposal = uow.records.get_required(ProposalRow, int(row_id))
        name = f"proposal-{proposal.start}-{proposal.id}.html"
        return Attachment(name, render_proposal_page(uow, proposal).encode(), "Proposed schedule")
    version = uow.records.get_required(VersionRow, int(row_id))
    name = f"schedule-{version.start}-v{version.number}"
    title = format_day_range(version.start, version.end)
    if kind == "version":
        return Attachment(f"{name}.html", render_version_page(uow, version).encode(), title)
    problem = load_isolated_problem(uow, version.start, version.end, version.id)
    workbook = build_schedule_workbook(
        problem, problem.repair.baseline, edition=format_edition(uow, version)
    )
    return Attachment(f"{name}.xlsx", workbook, title)


def find_display_period(uow: UnitOfWork, day: date) -> PeriodRow | None:
    """Return the published period that contains `day`, else the next one, else the last."""
    upcoming = uow.records.list_periods(day)
    return upcoming[0] if upcoming else uow.records.find_last_period()


def build_navigation(uow: UnitOfWork, period: PeriodRow, day: date | None) -> PageNavigation:
    """Return the navigation of the page of `period`, opened on `day`."""
    spans = [(row.start, row.end) for row in uow.records.list_periods(date.min)]
    return PageNavigation(
        day,
        max((span for span in spans if span[0] < period.start), default=None),
        min((span for span in spans if span[0] > period.start), default=None),
    )


def render_version_page(
    uow: UnitOfWork, version: VersionRow, navigation: PageNavigation | None = None
) -> str:
    """Return the HTML of `version`, with its changes from the previous version."""
    problem = load_isolated_problem(uow, version.start, version.end, version.id)
    schedule, earlier = (
        uow.load_version(version.id).schedule,
        uow.records.find_previous_version(version),
    )
    changes = diff_schedules(uow.load_version(earlier.id).schedule, schedule) if earlier else []
    edition = format_edition(uow, version)
    return render_schedule_page(
        problem, schedule, edition=edition, today=uow.today, navigation=navigation, changes=changes
    )


def render_proposal_page(uow: UnitOfWork, proposal: ProposalRow) -> str:
    """Return the HTML of `proposal`, checked against the inputs that it was created from."""
    problem = load_proposal_problem(uow, proposal, as_of=proposal.created_at)
    state = proposal.outcome or "Not yet approved."
    edition = f"Proposal. {state} {load_summary(proposal).verdict}".strip()
    schedule = load_proposal_content(uow, proposal).schedule
    is_change = problem.is_repair and proposal.kind != "plan"
    report = Report(problem, schedule, check(problem, schedule), None, is_change)
    return render_report_page(report, edition=edition, today=uow.today)


def render_revenue_page(uow: UnitOfWork, proposal: ProposalRow | None) -> str | None:
    """Return HTML that compares the revenue of two schedules, or None if there are none.

    `proposal` is compared with a competing plan, or else with the published schedule. Without a
    proposal, the current period's first version is compared with its latest.
    """
    if proposal:
        after = load_proposal_content(uow, proposal).schedule
        open_plans = [
            p for p in uow.list_open_proposals(after.start, after.end) if p.kind == "plan"
        ]
        if competing := next((p for p in open_plans if p is not proposal), None):
            before, label = (
                load_proposal_content(uow, competing).schedule,
                load_summary(competing).option or "option 1",
            )
        elif proposal.base_id:
            base = load_content_at_version(uow, after.start, after.end, proposal.base_id)
            before, label = base.schedule, "published"
        else:
            before, label = after, "proposed"
        labels = label.capitalize(), (load_summary(proposal).option or "proposed").capitalize()
    elif period := find_display_period(uow, uow.today):
        before = uow.load_version(uow.records.list_versions(period.start)[0].id).schedule
        after, labels = uow.load_version(period.version_id).schedule, ("As planned", "Now")
    else:
        return None
    problem = load_problem(uow, after.start, after.end, None)
    return render_comparison_page(
        problem.department, compare_schedules(problem, before, after), labels
    )


def get_calendar_feed(uow: UnitOfWork, person: PersonRow | None) -> tuple[bytes, str]:
    """Return the iCalendar feed of `person`, or the department's if None, and its digest.

    It is cached, because calendars poll every few minutes and it seldom changes.
    """

    def build_feed() -> tuple[bytes, str]:
        content = _build_feed(uow, person)
        return content, compute_feed_digest(content)

    return _get_cached(uow, f"feed {person and person.id}", build_feed)


def _build_feed(uow: UnitOfWork, person: PersonRow | None) -> bytes:
    versions = calendar_revisions.load_all_versions(
        uow, uow.today - calendar_revisions.FEED_HISTORY
    )
    since = versions[0].start if versions else uow.today
    absences = uow.records.find_overlapping(AbsenceRow, since, date.max)
    assignments = {
        assignment
        for version in versions
        for assignment in (version.get_assignments(person.name) if person else version.assignments)
    }
    timeline, statuses = calendar_revisions.load_feed_timeline(uow, since, assignments)
    revisions = Counter({a: int(status) for a, status in statuses.items()})
    for (day, person_id, duty), count in uow.records.count_event_revisions(since).items():
        revisions[Assignment(day, duty, uow.people.names[person_id])] += count
    return build_calendar_feed(
        uow.department,
        versions,
        timeline,
        key=uow.row.key,
        now=uow.now,
        name=person.name if person else None,
        identities={name: str(person_id) for name, person_id in uow.people.ids.items()},
        duty_keys=uow.records.duty_index.keys,
        absences=[to_absence(uow, row) for row in absences if not row.withdrawn_at],
        withdrawn=[to_absence(uow, row) for row in absences if row.withdrawn_at],
        revisions=revisions,
    )


def get_workload(uow: UnitOfWork) -> Workload | None:
    """Return the workload statistics of the past year and the published future, if any."""
    return _get_cached(uow, "tallies", lambda: _compute_workload(uow))


def _get_cached(uow: UnitOfWork, key: str, compute: Callable[[], T], state: object = None) -> T:
    """Return the cached value of `key`, recomputed on a new day or when `state` differs.

    By default the state is the latest audit entry, so any change invalidates the value.
    """
    stamp = uow.today, state or [entry.id for entry in uow.records.list_audit_entries(1)]
    return uow.cache.get_or_compute(key, stamp, compute)


def list_audit_entries(uow: UnitOfWork, max_count: int | None) -> list[HistoryEntry]:
    """Return the latest `max_count` audit entries (all if None), in the department's zone."""
    return [
        HistoryEntry(row.at.astimezone(uow.zone), row.who, row.what, row.approved_by)
        for row in uow.records.list_audit_entries(max_count)
    ]


def _compute_workload(uow: UnitOfWork) -> Workload | None:
    """Compute the workload. Periods too old for a new absence are counted once a day."""
    periods = uow.records.list_periods(uow.today - WORKLOAD_HISTORY)
    if not periods:
        return None
    cutoff = uow.today - MAX_REPORT_DELAY
    old, recent = [p for p in periods if p.end < cutoff], [p for p in periods if p.end >= cutoff]
    frozen_work = _get_cached(
        uow,
        "settled work",
        lambda: count_work(uow, old),
        state=(uow.config_stamp, [period.version_id for period in old]),
    )
    return build_workload(
        uow.department.get_version(uow.today), frozen_work + count_work(uow, recent)
    )


def count_work(uow: UnitOfWork, periods: list[PeriodRow]) -> WorkTotals:
    """Return the ledger entries of the published `periods`, which are in order of date."""
    if not periods:
        return compute_work_totals(uow.department, ())
    first, last = periods[0].start, periods[-1].end
    contents = [uow.load_version(period.version_id) for period in periods]
    missed = filter_still_missed(
        uow, (duty for content in contents for duty in content.missed), first, last
    )
    moves = [
        (uow.people.names[move.person_id], move.first)
        for move in uow.records.find_overlapping(MoveRow, first, last, MoveRow.imposed.is_(True))
        if move.first >= first
    ]
    unworked = {
        assignment
        for period in periods
        for assignment in find_uncredited_assignments(load_period_problem(uow, period))
    }
    schedules = [content.schedule for content in contents]
    return compute_work_totals(
        uow.department, schedules, missed, moves, list_activations(uow, periods), unworked
    )


def format_edition(uow: UnitOfWork, version: VersionRow) -> str:
    at = version.published_at.astimezone(uow.zone)
    return f"Version {version.number}, published {format_day(at.date())} {at:%H:%M}"
