"""Chooses the published periods that a proposal spans: as few as the hard rules allow."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date

from radshift.daemon.core.cadence import Period
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import DAY
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.storage.tables import PeriodRow

MAX_LINK_LENGTH = 31 * DAY
# A repair further than this from a period boundary treats the adjacent period as fixed.
MAX_BOUNDARY_DAYS = 3


def get_span(uow: UnitOfWork, days: Collection[date]) -> Period:
    """Return the span from the start of the period of `min(days)` to the end of `max(days)`'s."""
    return Period(
        uow.get_published_period(min(days)).start, uow.get_published_period(max(days)).end
    )


def get_change_span(uow: UnitOfWork, day: date) -> Period:
    """Return the span of the period of `day` and of the periods that a hard rule links to it."""
    return _find_containing_span(day, [get_span(uow, [day]), *list_change_spans(uow, [day])])


def get_swap_span(uow: UnitOfWork, day: date) -> Period:
    """Return `get_change_span` plus a period on each side, so that two weekends can be swapped."""
    start, end = get_change_span(uow, day)
    extended_spans = join_periods(
        uow.records.list_periods(max(start - DAY, uow.first_mutable_day), end + DAY)
    )
    start, end = _find_containing_span(day, [Period(start, end), *extended_spans])
    return _find_containing_span(day, [Period(start, end), *list_change_spans(uow, [start, end])])


def list_change_spans(uow: UnitOfWork, days: Collection[date]) -> list[Period]:
    """Return the mutable spans that a change on any of `days` may have to modify."""
    mutable_days = {day for day in days if day >= uow.first_mutable_day}
    if not mutable_days:
        return []
    margin = _get_boundary_days(uow) * DAY
    linked = [
        run
        for run in _find_linked_runs(uow, min(mutable_days), max(mutable_days))
        if _contains_any(run, mutable_days)
    ]
    return merge_spans(
        span
        for first, last in (*linked, *(Period(day, day) for day in mutable_days))
        for span in join_periods(
            uow.records.list_periods(max(first - margin, uow.first_mutable_day), last + margin)
        )
        if span.start <= last and first <= span.end
    )


def join_periods(periods: Iterable[PeriodRow]) -> list[Period]:
    """Return the spans that consecutive `periods` form."""
    return merge_spans(
        (Period(period.start, period.end) for period in periods), merge_adjacent=True
    )


def merge_spans(spans: Iterable[Period], *, merge_adjacent: bool = False) -> list[Period]:
    """Merge the `spans` that overlap and, with `merge_adjacent`, those that are consecutive."""
    merged_spans: list[Period] = []
    for span in sorted(spans):
        if merged_spans and span.start <= merged_spans[-1].end + merge_adjacent * DAY:
            merged_spans[-1] = Period(merged_spans[-1].start, max(merged_spans[-1].end, span.end))
        else:
            merged_spans.append(span)
    return merged_spans


def list_period_starts(uow: UnitOfWork, start: date, end: date) -> tuple[date, ...]:
    """Return the first days of the planning periods that overlap `start` to `end`."""
    return tuple(period.start for period in uow.cadence.iterate_periods(start, end))


def _find_containing_span(day: date, spans: Iterable[Period]) -> Period:
    return next(span for span in merge_spans(spans) if _contains_any(span, [day]))


def _contains_any(span: Period, days: Iterable[date]) -> bool:
    return any(span.start <= day <= span.end for day in days)


def _get_boundary_days(uow: UnitOfWork) -> int:
    """Return how many days the hard rules on adjacent days read, up to `MAX_BOUNDARY_DAYS`."""
    department = uow.config.department
    day_counts = (
        rule.reach(department)
        for rule in department.rules
        if rule.reads_adjacent_days and rule.penalty is None
    )
    return min(max(day_counts, default=0), MAX_BOUNDARY_DAYS)


def _find_linked_runs(uow: UnitOfWork, first: date, last: date) -> Iterator[Period]:
    """Yield the runs of days that hard links join, such as call weekends, near these days."""
    department = uow.config.department
    links = [
        rule for rule in department.get_rules(Rule, hard_only=True) if rule.links_consecutive_days
    ]
    start, end = first - MAX_LINK_LENGTH, last + MAX_LINK_LENGTH
    window = Problem(department, start, end, period_starts=list_period_starts(uow, start, end))
    for link in links:
        duties = (department.duties_by_name[name] for name in link.select_duties(department))
        active_days = {
            day
            for duty in duties
            for day in window.coverage.compute_requirements(duty, window.days)
        }
        linked_days = active_days.intersection(
            window.horizon.select_days(link.days, link.except_days, window.days)
        )
        yield from merge_spans((Period(day, day) for day in linked_days), merge_adjacent=True)
