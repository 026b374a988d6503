"""Who is away when: leave, absences, declined moves and employment."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property

from radshift.model.department import Department
from radshift.model.department.absence_overlap import find_lost_interval, overlaps_duty
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence, StaffRequest
from radshift.model.problem.external_work import ExternalShift, find_conflicting_assignments
from radshift.model.problem.repair_inputs import DeclinedMove
from radshift.model.schedule import Assignment

_RECURRING_LEAVE_MARGIN = 370 * DAY  # as far around a period as a yearly count may read


@dataclass(frozen=True, eq=False)
class TimeOff:
    """The times at which each person cannot work, for the period from `start` to `end`."""

    department: Department
    start: date
    end: date
    absences: tuple[Absence, ...]
    ended_absences: tuple[Absence, ...]
    declined_moves: tuple[DeclinedMove, ...]
    departures: Mapping[str, datetime]
    external_shifts: tuple[ExternalShift, ...]

    @cached_property
    def busy_elsewhere(self) -> frozenset[Assignment]:
        """The assignments of the period that work in another department rules out."""
        return find_conflicting_assignments(
            self.department, self.external_shifts, self.start, self.end
        )

    @cached_property
    def leave_days(self) -> frozenset[tuple[str, date]]:
        """(name, day) for each whole day of leave or unavailability."""
        whole_days = (request for request in self.department.requests if not request.hours)
        return self.department.unavailable.union(
            (request.name, day) for request in whole_days for day in self._list_leave_days(request)
        )

    @cached_property
    def leave_hours(self) -> Mapping[tuple[str, date], list[tuple[time, time]]]:
        """By (name, day), the hours of leave that is for only a part of the day."""
        hours = defaultdict(list)
        for request in self.department.requests:
            if request.hours:
                for day in self._list_leave_days(request):
                    hours[request.name, day].append(request.hours)
        return dict(hours)

    def _list_leave_days(self, request: StaffRequest) -> list[date]:
        """Return the days of `request` if it is for leave. A recurring one is cut to a margin."""
        if request.kind != "leave":
            return []
        if request.weekdays:
            return request.list_days(
                self.start - _RECURRING_LEAVE_MARGIN, self.end + _RECURRING_LEAVE_MARGIN
            )
        return (
            [request.first]
            if request.first == request.last
            else list_days(request.first, request.last)
        )

    @cached_property
    def leave_by_name(self) -> Mapping[str, set[date]]:
        """The days of `leave_days`, for each person who has any."""
        days = defaultdict(set)
        for name, day in self.leave_days:
            days[name].add(day)
        return dict(days)

    @cached_property
    def absence_hours(self) -> Mapping[tuple[str, date], list[tuple[time, time] | None]]:
        """The hours of absence by (name, day), within the period."""
        hours = defaultdict(list)
        for absence in self.absences:
            for day in list_days(max(absence.first, self.start), min(absence.last, self.end)):
                hours[absence.name, day].append(absence.hours)
        return dict(hours)

    @cached_property
    def absences_by_day(self) -> Mapping[tuple[str, date], list[Absence]]:
        """By (name, day) within the period, the absences that may overlap that day's duties."""
        absences, before = defaultdict(list), DAY * bool(self.department.overnight_duties)
        for absence in self.absences:
            after = DAY * bool(absence.hours and absence.hours[1] <= absence.hours[0])
            first, last = absence.first - before, absence.last + after
            for day in list_days(max(first, self.start), min(last, self.end)):
                absences[absence.name, day].append(absence)
        return dict(absences)

    def find_absence_start(self, assignment: Assignment) -> datetime | None:
        """Return the instant from which absences remove the person from `assignment`, if any."""
        day, duty, name = assignment
        if (name, day) not in self.absences_by_day:
            return None
        definition = self.department.duties_by_name.get(duty) or Duty(name=duty)
        zone = self.department.zone
        version = definition.get_version(day)
        lost = (find_lost_interval(a, version, day, zone) for a in self.absences_by_day[name, day])
        return min((interval.start for interval in lost if interval), default=None)

    def is_absent(self, name: str, day: date, duty: str) -> bool:
        """Return whether an absence removes `name` from all or the rest of `duty` on `day`."""
        return (name, day) in self.absences_by_day and bool(
            self.find_absence_start(Assignment(day, duty, name))
        )

    def is_away(self, name: str, day: date) -> bool:
        """Return whether `name` is on leave, unavailable or not employed. See `is_absent`."""
        person = self.department.people_by_name.get(name)
        return person is None or (name, day) in self.leave_days or not person.is_employed(day)

    def runs_into_leave(self, name: str, day: date, duty: str) -> bool:
        """Return whether `duty` on `day` runs past midnight into leave or unavailability."""
        return self.department.is_overnight(day, duty) and (name, day + DAY) in self.leave_days

    def overlaps_leave_hours(self, name: str, day: date, duty: str) -> bool:
        """Return whether `duty` overlaps part-day leave on `day` or an adjacent day."""
        definition = self.department.duties_by_name.get(duty) if self.leave_hours else None
        return definition is not None and any(
            overlaps_duty(
                Absence(name, leave_day, leave_day, hours), definition.get_version(day), day
            )
            for leave_day in (day - DAY, day, day + DAY)
            for hours in self.leave_hours.get((name, leave_day), ())
        )

    def overlaps_leave(self, name: str, day: date, duty: str) -> bool:
        """Return whether `duty` overlaps part-day leave, or leave on the next day."""
        return self.runs_into_leave(name, day, duty) or self.overlaps_leave_hours(name, day, duty)

    @cached_property
    def declined(self) -> frozenset[Assignment]:
        """The assignments that people have declined."""
        return frozenset(duty for move in self.declined_moves for duty in move.assignments)

    @cached_property
    def declined_additions(self) -> frozenset[Assignment]:
        """The `declined` assignments that the person did not have before the move."""
        return self.declined - {
            (move.day, duty, move.name) for move in self.declined_moves for duty in move.before
        }

    def is_barred(self, name: str, day: date, duty: str) -> bool:
        """Return whether time off, a declined move, employment or other work bars `name`."""
        return (
            self.is_away(name, day)
            or self.overlaps_leave(name, day, duty)
            or self.is_absent(name, day, duty)
            or (day, duty, name) in self.declined
            or (day, duty, name) in self.busy_elsewhere
        )
