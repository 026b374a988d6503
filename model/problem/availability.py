"""Who can work which duty, given time off, qualifications and the time of day."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.staff import Person
from radshift.model.problem.coverage import Coverage
from radshift.model.problem.cutoff import Cutoff
from radshift.model.problem.time_off import TimeOff
from radshift.model.problem.work_timeline import WorkInterval, build_intervals, build_timeline
from radshift.model.schedule import Assignment, Schedule


@dataclass(frozen=True, eq=False)
class Availability:
    """Which assignments are possible, whatever else the schedule contains."""

    department: Department
    cutoff: Cutoff
    coverage: Coverage
    time_off: TimeOff
    published: Schedule | None
    neighbours: tuple[Schedule, ...]

    def get_arrival_time(self, name: str) -> datetime:
        """Return when `name` could take over a duty: now if at work, else after the notice."""
        notice_minutes = (
            0 if name in self._names_at_work else self.cutoff.handover_settings.notice_minutes
        )
        return self.cutoff.get_instant() + timedelta(minutes=notice_minutes)

    def is_too_late(self, name: str, day: date, duty: str) -> bool:
        """Whether `name` cannot reach `duty` in time, from home or while awaiting relief.

        A published assignment or a pin overrules this.
        """
        if self.cutoff.frozen_schedule is None:
            return False
        is_running = self.cutoff.has_started(day, duty)
        if not (is_running or name in self._outgoing_work) or self.cutoff.is_frozen(day, duty):
            return False
        assignment = Assignment(day, duty, name)
        is_reachable = not is_running or self.cutoff.can_take_over(
            day, duty, self.get_arrival_time(name)
        )
        return not (
            assignment in self.cutoff.frozen_schedule.assignments
            or (is_reachable and not self._overlaps_outgoing_work(assignment))
            or any(
                (request.kind, request.name, request.duty) == ("pin", name, duty)
                and request.list_days(day, day)
                for request in self.department.requests
            )
        )

    def are_exclusive(self, first: Assignment, second: Assignment) -> bool:
        """Whether one person may not work `first` and `second` at the same instant.

        A duty without hours excludes only the duties of its own day.
        """
        department = self.department
        if first == second or not {first.duty, second.duty} <= department.duties_by_name.keys():
            return False
        is_timed = all(department.get_duty(*a[:2]).start is not None for a in (first, second))
        are_compatible = second.duty in department.compatible_duties[first.duty]
        return not are_compatible and (is_timed or first.day == second.day)

    def _overlaps_outgoing_work(self, assignment: Assignment) -> bool:
        """Whether the person of `assignment` awaits relief on an exclusive duty in its hours."""
        return any(
            self.are_exclusive(work.assignment, assignment)
            and work.interval.overlaps(
                self.department.get_interval(assignment.day, assignment.duty)
            )
            for work in self._outgoing_work.get(assignment.name, ())
        )

    @cached_property
    def _outgoing_work(self) -> Mapping[str, list[WorkInterval]]:
        """By name, the unfinished work on duties that are already assigned to a substitute."""
        if (instant := self.cutoff.instant) is None:
            return {}
        outgoing = defaultdict(list)
        for schedule in filter(None, (self.cutoff.frozen_schedule, *self.neighbours)):
            reassigned = schedule.segments_by_assignment.keys() - schedule.assignments
            for work in build_intervals(self, schedule, reassigned):
                if work.end > instant and not work.is_standby:
                    outgoing[work.name].append(work)
        return dict(outgoing)

    @cached_property
    def _names_at_work(self) -> frozenset[str]:
        """The names of the people on a duty now, if only until relieved. Backups are at home."""
        instant = self.cutoff.get_instant()
        today = instant.astimezone(self.department.zone).date()
        yesterday = today - DAY
        return frozenset(
            work.name
            for schedule in filter(None, (self.cutoff.frozen_schedule, *self.neighbours))
            if schedule.start <= today and yesterday <= schedule.end
            for work in build_timeline(self, schedule, yesterday, today)
            if work.interval.contains(instant) and not work.is_standby
        )

    def can_work(self, person: Person, day: date, duty: str) -> bool:
        """Return whether the solver may assign `duty` on `day` to `person`.

        The person's other assignments are ignored.
        """
        version = self.department.get_duty(day, duty)
        return (
            day in self.coverage.requirements[duty]
            and not version.pinned_only
            and version.is_qualified(person.get_version(day))
            and not self.cutoff.is_frozen(day, duty)
            and not self.time_off.is_barred(person.name, day, duty)
            and not self.is_too_late(person.name, day, duty)
        )

    def get_unavailability_reason(self, assignment: Assignment) -> str:
        """Return why `assignment` cannot be worked, as the end of a sentence, or "" if it can."""
        day, duty, name = assignment
        person = self.department.people_by_name.get(name)
        if duty not in self.department.duties_by_name:
            return "there is no such duty"
        if person is None or not person.is_employed(day):
            return "is not on the staff that day"
        if (name, day) in self.time_off.leave_days:
            return "is on leave or unavailable"
        if self.time_off.is_absent(name, day, duty):
            return "is out"
        if self.time_off.overlaps_leave_hours(name, day, duty):
            return "is on leave for some of those hours"
        if assignment in self.time_off.declined:
            return "has said that they can't"
        if assignment in self.time_off.busy_elsewhere:
            return "is busy elsewhere"
        if self.time_off.runs_into_leave(name, day, duty):
            return "is on leave or unavailable from midnight"
        return "could not be there in time" if self.is_too_late(name, day, duty) else ""

    def filter_unworkable(self, assignments: Iterable[Assignment]) -> list[Assignment]:
        """Return the unfrozen `assignments` whose person is unavailable or whose duty is gone."""
        if self.published is None:
            return self._find_unworkable(assignments)
        candidates = frozenset(assignments)
        cached = (
            assignment for assignment in self._published_unworkable if assignment in candidates
        )
        return [*cached, *self._find_unworkable(candidates - self.published.assignments)]

    @cached_property
    def _published_unworkable(self) -> list[Assignment]:
        published, people = self.published, self.department.people_by_name
        if published is None:
            return []
        if not published.assignee_counts.keys() <= self.department.duties_by_name.keys():
            return self._find_unworkable(published.assignments)
        days = set(self.restricted_days)
        for name, roster_line in published.roster_lines.items():
            if name not in people or people[name].start or people[name].end:
                days.update((name, day) for day in roster_line)
        return self._find_unworkable(
            Assignment(day, duty, name)
            for name, day in days
            for duty in published.duties_of(name, day)
        )

    def _find_unworkable(self, assignments: Iterable[Assignment]) -> list[Assignment]:
        department, restricted_days = self.department, self.restricted_days
        permanent_names = {p.name for p in department.people if p.start is None and p.end is None}
        duties = department.duties_by_name
        return [
            a
            for a in assignments
            for day, duty, name in [a]
            if (name, day) in restricted_days or name not in permanent_names or duty not in duties
            if self.get_unavailability_reason(a) and not self.cutoff.is_frozen(day, duty)
        ]

    @cached_property
    def restricted_days(self) -> frozenset[tuple[str, date]]:
        """Each (name, day) on which leave, absence, a declined move or the time may bar a duty."""
        days_before_leave = (
            ((name, day - DAY) for name, day in self.time_off.leave_days)
            if self.department.overnight_duties
            else ()
        )
        started_days = (
            list_days(self.cutoff.first_mutable_day, self.cutoff.today)
            if self.cutoff.today and self.cutoff.instant
            else []
        )
        late = ((name, day) for name in self.department.people_by_name for day in started_days)
        partial_leave = (
            (name, day + n * DAY) for name, day in self.time_off.leave_hours for n in (-1, 0, 1)
        )
        declined = ((move.name, move.day) for move in self.time_off.declined_moves)
        outgoing = (work for intervals in self._outgoing_work.values() for work in intervals)
        occupied = ((work.name, work.day + n * DAY) for work in outgoing for n in (0, 1))
        return self.time_off.leave_days.union(
            days_before_leave,
            partial_leave,
            self.time_off.absences_by_day,
            late,
            declined,
            occupied,
            ((name, day) for day, _, name in self.time_off.busy_elsewhere),
        )
