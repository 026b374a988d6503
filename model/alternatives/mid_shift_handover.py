"""The times of a handover, when a duty in progress is reassigned."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime

from radshift.model.alternatives.advance_handover import plan_advance_handovers
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import (
    build_intervals,
    find_unavailable_intervals,
    get_segments_before_decline,
)
from radshift.model.reporting.partial_shifts import PartialShift, to_partial_shifts
from radshift.model.schedule import Assignment, Schedule, ShiftSegment

_Segments = dict[Assignment, list[ShiftSegment]]
_Instants = Mapping[Assignment, datetime]


def record_handovers(problem: Problem, schedule: Schedule) -> Schedule:
    """Return `schedule`, which replaces `problem.published` now, with its handovers.

    The segments of earlier handovers are kept.
    """
    published = problem.published
    if published is None:
        return schedule
    started = {
        a
        for a in published.assignments ^ schedule.assignments
        if problem.cutoff.has_started(*a[:2])
    }
    arrivals = {
        a: problem.availability.get_arrival_time(a.name)
        for a in sorted(started & schedule.assignments)
    }
    segments, starts = plan_advance_handovers(problem, published, schedule), arrivals
    # A person leaves one duty when the next starts, so each pass settles one link of a chain.
    for _ in range(len(arrivals) + 1):
        for leaving in started - schedule.assignments:
            end = _find_departure(problem, leaving, arrivals, starts)
            segments[leaving] = _truncate_segments(
                _get_segments(problem, published.segments_by_assignment, leaving), end
            )
        for declined in (
            problem.time_off.declined_additions & published.assignments - schedule.assignments
        ):
            segments[declined] = get_segments_before_decline(problem, published, declined)
        previous, starts = starts, _find_starts(problem, schedule, segments, arrivals)
        if starts == previous:
            break
    for joining, start in starts.items():
        segments[joining] = list(
            _build_joining_segments(problem, joining, segments.get(joining, []), start)
        )
    _end_overlapped_segments(
        problem, schedule, segments, schedule.assignments - published.assignments
    )
    partial = frozenset(
        segment
        for assignment, person_segments in segments.items()
        for segment in person_segments
        if assignment not in schedule.assignments or not _is_whole(problem, segment)
    )
    return schedule if partial == schedule.stints else replace(schedule, stints=partial)


def list_handovers(problem: Problem, schedule: Schedule) -> tuple[PartialShift, ...]:
    """Return the partial shifts that `record_handovers` added to `schedule`."""
    earlier = problem.repair.published.stints if problem.is_repair else frozenset()
    return tuple(to_partial_shifts(problem.department, schedule.stints - earlier))


def _get_segments(
    problem: Problem, segments: Mapping[Assignment, list[ShiftSegment]], assignment: Assignment
) -> list[ShiftSegment]:
    """Return the recorded `segments` of `assignment`, or else one for its whole duty."""
    whole = problem.department.get_interval(assignment.day, assignment.duty)
    return segments.get(assignment) or [ShiftSegment(*assignment, *whole)]


def _truncate_segments(segments: list[ShiftSegment], end: datetime) -> list[ShiftSegment]:
    """Return the parts of `segments` that lie before `end`."""
    return [
        segment._replace(end=min(segment.end, end)) for segment in segments if segment.start < end
    ]


def _find_departure(
    problem: Problem, leaving: Assignment, arrivals: _Instants, starts: _Instants
) -> datetime:
    """Return when the person of `leaving` goes: for time off, for another duty, or on relief."""
    now, (day, duty_name, name) = problem.cutoff.get_instant(), leaving
    duty = problem.department.get_duty(day, duty_name)
    whole = problem.department.get_interval(*leaving[:2])
    departures = [
        unavailable.start
        for unavailable in find_unavailable_intervals(problem, leaving, duty, whole)
        if unavailable.end > now and unavailable.overlaps(whole)
    ]
    if next_starts := [start for joining, start in starts.items() if joining.name == name]:
        start = min(next_starts)
        is_working = problem.availability.get_arrival_time(name) == now and not duty.backup_for
        can_stay = is_working and problem.cutoff.can_take_over(day, duty_name, start)
        departures.append(start if can_stay else now)
    relief = (arrival for joining, arrival in arrivals.items() if joining[:2] == leaving[:2])
    return min(departures or relief, default=now)


def _find_starts(
    problem: Problem, schedule: Schedule, segments: _Segments, arrivals: _Instants
) -> dict[Assignment, datetime]:
    """Return when each substitute starts: on arrival, or when a position becomes vacant."""
    starts: dict[Assignment, datetime] = {}
    current = replace(
        schedule,
        stints=frozenset(s for person_segments in segments.values() for s in person_segments),
    )
    for joining, arrival in arrivals.items():
        day, duty, _ = joining
        assignees = [Assignment(day, duty, name) for name in schedule.people_on(duty, day)]
        others = {*assignees, *(a for a in segments if a[:2] == (day, duty))} - arrivals.keys()
        ends = [work.end for work in build_intervals(problem, current, others)]
        requirement = problem.coverage.requirements[duty].get(day)
        position_count = max(len(assignees), requirement.min_count if requirement else 0)
        vacancy_count = position_count - sum(other[:2] == (day, duty) for other in starts)
        # The position is vacant once fewer than `vacancy_count` of the others remain.
        vacated = sorted(ends, reverse=True)[vacancy_count - 1 : vacancy_count]
        starts[joining] = max([arrival, *vacated])
    return starts


def _build_joining_segments(
    problem: Problem, joining: Assignment, earlier: list[ShiftSegment], start: datetime
) -> Iterator[ShiftSegment]:
    """Yield the segments of `joining` from `start`. An `earlier` one in progress is extended."""
    now = problem.cutoff.get_instant()
    end = problem.department.get_interval(joining.day, joining.duty).end
    for segment in earlier:
        if segment.end >= now:
            start = segment.start
        else:
            yield segment
    # A chief may assign someone whose notice ends after the duty does.
    yield ShiftSegment(*joining, start if start < end else now, end)


def _end_overlapped_segments(
    problem: Problem, schedule: Schedule, segments: _Segments, added: frozenset[Assignment]
) -> None:
    """In `segments`, end each wait for relief where an exclusive duty of `added` starts."""
    department = problem.department
    for outgoing in segments.keys() - schedule.assignments:
        for other in added:
            if other.name == outgoing.name and problem.availability.are_exclusive(outgoing, other):
                segment = _get_segments(problem, segments, other)[-1]
                if segment.interval.overlaps(department.get_interval(outgoing.day, outgoing.duty)):
                    end = max(segment.start, problem.cutoff.instant or segment.start)
                    segments[outgoing] = _truncate_segments(segments[outgoing], end)


def _is_whole(problem: Problem, segment: ShiftSegment) -> bool:
    department = problem.department
    return (
        segment.duty in department.duties_by_name
        and segment.interval == department.get_interval(*segment[:2])
    )
