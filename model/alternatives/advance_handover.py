"""The handovers of duties that have not started, when someone is away only later in the day.

That person keeps the start of the duty, and a substitute covers the rest. The substitute keeps the
start of their own duty in turn.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta

from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_intervals, find_unavailable_intervals
from radshift.model.schedule import Assignment, Schedule, ShiftSegment

Segments = dict[Assignment, list[ShiftSegment]]

MIN_KEPT_DURATION = timedelta(hours=1)  # nobody comes in for less


def plan_advance_handovers(problem: Problem, published: Schedule, schedule: Schedule) -> Segments:
    """Return the segments of `published`, after the changes in `schedule` to unstarted duties."""
    changed = {
        a
        for a in published.assignments ^ schedule.assignments
        if not (problem.cutoff.has_started(*a[:2]) or problem.cutoff.is_frozen(*a[:2]))
    }
    unchanged = {a: s for a, s in published.segments_by_assignment.items() if a not in changed}
    divisible = sorted(a for a in changed if is_divisible(problem, a))
    joining = [a for a in divisible if a in schedule.assignments]
    # Any new duty that day, divisible or not, may prevent a person from keeping a part.
    new_duties: dict[tuple[str, date], list[Assignment]] = {}
    for assignment in changed & schedule.assignments:
        new_duties.setdefault((assignment.name, assignment.day), []).append(assignment)
    starts: dict[Assignment, datetime] = {}
    # Each pass settles one link of a chain of substitutes.
    for _ in range(len(joining) + 1):
        segments = dict(unchanged)
        for leaving in (a for a in divisible if a not in schedule.assignments):
            next_starts = [starts.get(a) for a in new_duties.get((leaving.name, leaving.day), ())]
            if kept := _find_kept_segment(problem, published, leaving, next_starts):
                segments[leaving] = [kept]
        previous, starts = starts, dict(_assign_starts(problem, schedule, segments, joining))
        if starts == previous:
            break
    for assignment, start in starts.items():
        end = problem.department.get_interval(*assignment[:2]).end
        segments[assignment] = [ShiftSegment(*assignment, start, end)]
    return segments


def list_abandoned_segments(problem: Problem) -> list[ShiftSegment]:
    """Return the unfinished segments before a handover that their person can no longer work."""
    schedule = problem.repair.published
    return [
        segment
        for assignment, segments in schedule.segments_by_assignment.items()
        if assignment not in schedule.assignments and not problem.cutoff.is_frozen(*assignment[:2])
        for segment in segments
        if segment.end > problem.cutoff.get_instant()
        if all(
            w.interval != segment.interval for w in build_intervals(problem, schedule, [assignment])
        )
    ]


def is_divisible(problem: Problem, assignment: Assignment) -> bool:
    """Return whether the duty of `assignment` is work with fixed hours within one day."""
    department = problem.department
    if department.mri or assignment.duty not in department.duties_by_name:
        return False
    duty = department.get_duty(assignment.day, assignment.duty)
    return duty.start is not None and not (duty.is_overnight or duty.backup_for)


def _find_kept_segment(
    problem: Problem, published: Schedule, leaving: Assignment, next_starts: list[datetime | None]
) -> ShiftSegment | None:
    """Return the part of `leaving` before its person's time off or next duty, if they keep one.

    `next_starts` has the start of each of their new duties that day, or None for a whole one.
    """
    whole = problem.department.get_interval(*leaving[:2])
    duty = problem.department.get_duty(*leaving[:2])
    own = (published.segments_by_assignment.get(leaving) or [ShiftSegment(*leaving, *whole)])[0]
    unavailable = find_unavailable_intervals(problem, leaving, duty, whole)
    ends = [interval.start for interval in unavailable if interval.overlaps(own.interval)]
    ends += (start or own.start for start in next_starts)
    if not ends or leaving in problem.time_off.declined:
        return None
    kept = own._replace(end=min(own.end, *ends))
    return kept if kept.end - kept.start >= MIN_KEPT_DURATION and kept.end < own.end else None


def _assign_starts(
    problem: Problem,
    schedule: Schedule,
    segments: Mapping[Assignment, list[ShiftSegment]],
    joining: list[Assignment],
) -> Iterator[tuple[Assignment, datetime]]:
    """Yield those of `joining` who relieve someone, each with the time of the handover."""
    stints = frozenset(segment for parts in segments.values() for segment in parts)
    current = Schedule(schedule.start, schedule.end, schedule.assignments, stints=stints)
    for day, duty in sorted({a[:2] for a in segments} & {a[:2] for a in joining}):
        holders = [a for a in segments if a[:2] == (day, duty)]
        kept = build_intervals(problem, current, set(holders) - schedule.assignments)
        relieved = Counter(segments[holder][0].start for holder in holders)
        handover_times = sorted((Counter(work.end for work in kept) - relieved).elements())
        substitutes = [a for a in joining if a[:2] == (day, duty)]
        requirement = problem.coverage.requirements[duty].get(day)
        staying_count = len(schedule.people_on(duty, day)) - len(substitutes)
        vacancy_count = (requirement.min_count if requirement else 0) - staying_count
        # A position that is vacant from the start is filled first.
        whole_count = max(vacancy_count - len(handover_times), 0)
        yield from zip(substitutes[whole_count:], handover_times, strict=False)
