"""Computes the cells of a schedule, by duty and by person, for pages and workbooks."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple
from unicodedata import combining, normalize

from radshift.model.department.calendar import DAY
from radshift.model.department.formatting import format_part_of_day
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import find_unworked_assignments
from radshift.model.reporting.partial_shifts import list_partial_shifts
from radshift.model.rules.gaps import find_gaps
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import Assignment, Change, Schedule
from radshift.templates.formatting.phrases import format_part_hours
from radshift.templates.formatting.values import format_time_range

# new and moved: put on and taken off by a change. lost: taken off by an absence.
# unable: still on it, but on leave or no longer on the staff, so it is not covered.
# part: the hours of someone who has less than the whole duty.
Highlight = Literal["", "new", "moved", "lost", "unable", "out", "away", "gap", "part"]


class GridEntry(NamedTuple):
    """One name or duty in a cell, and how it is highlighted."""

    text: str
    highlight: Highlight = ""


Cell = tuple[GridEntry, ...]


def get_collation_key(name: str) -> str:
    """Return a sort key that files Élodie under E."""
    return "".join(letter for letter in normalize("NFKD", name.casefold()) if not combining(letter))


class ScheduleGrid:
    """The cells of a schedule. An absence leaves a gap whether or not it has been repaired."""

    def __init__(self, problem: Problem, schedule: Schedule, changes: Sequence[Change]) -> None:
        self.unworked = find_unworked_assignments(problem, schedule)
        missed = (a for a in self.unworked if problem.time_off.is_absent(a.name, a.day, a.duty))
        vacated = replace(problem, published=schedule).vacated.union(missed)
        self.problem = problem
        self.department = problem.department
        unworked = vacated | problem.time_off.declined
        self.schedule = remove_blocked_slots(
            problem, schedule.edited(remove=unworked) if unworked else schedule
        )
        worked = self.schedule.edited(remove=self.unworked) if self.unworked else self.schedule
        self.gaps = find_gaps(problem, worked)
        # A workbook's schedule has lost the vacated duties already. A scanner's page has slots.
        with_vacated = schedule.edited(add=problem.vacated) if problem.vacated else schedule
        self.parts = [] if self.department.mri else list_partial_shifts(problem, with_vacated)
        removed_by_absence = {
            Assignment(change.day, duty, change.name)
            for change in changes
            for duty in change.before
            if problem.time_off.is_absent(change.name, change.day, duty)
        }
        self.lost = sorted(
            lost
            for lost in (problem.credit.assignments | vacated | removed_by_absence)
            - self.schedule.assignments
            if schedule.start <= lost.day <= schedule.end
        )
        self.changes = [
            change
            for change in map(self._exclude_absent_duties, changes)
            if change.before != change.after
        ]

    def _exclude_absent_duties(self, change: Change) -> Change:
        """Return a change without the duties that an absence took, which are shown as lost."""

        def filter_duties(duties: tuple[str, ...]) -> tuple[str, ...]:
            assigned = self.schedule.duties_of(change.name, change.day)
            return tuple(
                duty
                for duty in duties
                if duty in assigned
                or not self.problem.time_off.is_absent(change.name, change.day, duty)
            )

        return replace(
            change, before=filter_duties(change.before), after=filter_duties(change.after)
        )

    def get_duty_row(self, duty: str, days: Iterable[date]) -> list[Cell]:
        return [self.by_duty.get((duty, day), ()) for day in days]

    def get_person_row(self, name: str, days: Iterable[date]) -> list[Cell]:
        return [self.by_person.get((name, day), ()) for day in days]

    @cached_property
    def names(self) -> list[str]:
        """Everyone employed in the period, and anyone else who is still on the schedule."""
        employed = {
            person.name
            for person in self.department.people
            if any(map(person.is_employed, self.schedule.days))
        }
        listed = {name for _, _, name, _ in self._highlights}
        listed.update(name for _, _, name in self._partial_hours)
        return sorted(employed | listed, key=get_collation_key)

    @cached_property
    def duties(self) -> list[str]:
        """The duties that have anything to show, in the department's own order."""
        used = {duty for duty, _ in self.by_duty}
        configured = [duty for duty in self.department.duties_by_name if duty in used]
        return configured + sorted(used.difference(configured))

    @cached_property
    def absence_hours(self) -> dict[tuple[str, date], str]:
        """The hours that someone is out, by (name, day). The text is empty for a whole day."""
        nights = (a for a in self.lost if a.duty in self.department.overnight_duties)
        nights_before_absence = {
            a for a in nights if (a.name, a.day + DAY) in self.problem.time_off.absence_hours
        }
        return {(name, day): "" for day, _, name in set(self.lost) - nights_before_absence} | {
            key: ""
            if None in spans
            else ", ".join(format_time_range(*span) for span in spans if span)
            for key, spans in self.problem.time_off.absence_hours.items()
        }

    @cached_property
    def _highlights(self) -> list[tuple[date, str, str, Highlight]]:
        """Each entry's day, duty, name and highlight: first who is on, then who no longer is."""
        added = {
            (change.day, duty, change.name)
            for change in self.changes
            for duty in change.after
            if duty not in change.before
        }
        keys = {name: get_collation_key(name) for name in self.schedule.roster_lines}
        order = {duty: index for index, duty in enumerate(self.department.duties_by_name)}
        assigned = sorted(
            self.schedule.assignments,
            key=lambda assigned: (order.get(assigned.duty, -1), keys[assigned.name]),
        )
        unable = self.unworked.union(self.problem.availability.filter_unworkable(assigned))
        highlights: list[tuple[date, str, str, Highlight]] = [
            (*entry, "unable" if entry in unable else "new" if entry in added else "")
            for entry in assigned
        ]
        highlights += [
            (change.day, duty, change.name, "moved")
            for change in self.changes
            for duty in change.before
            if duty not in change.after
        ]
        highlights += [(*lost, "lost") for lost in self.lost]
        handed_over = self._partial_hours.keys() - self.schedule.assignments
        return [entry for entry in highlights if entry[:3] not in handed_over]

    @cached_property
    def _partial_hours(self) -> dict[Assignment, str]:
        """The formatted hours, in chronological order, of each partly worked assignment."""
        hours = defaultdict(list)
        for part in self.parts:
            hours[part.assignment].append(format_part_hours(part))
        return {assignment: ", ".join(texts) for assignment, texts in hours.items()}

    def _iterate_entries(
        self, get_text: Callable[[Assignment], str]
    ) -> Iterator[tuple[Assignment, Cell]]:
        """Yield the entries of each assignment: first those who have left a duty part way."""
        for assignment, hours in self._partial_hours.items():
            if assignment not in self.schedule.assignments:
                yield assignment, (GridEntry(f"{get_text(assignment)} {hours}", "part"),)
        for day, duty, name, highlight in self._highlights:
            assignment = Assignment(day, duty, name)
            part = (
                (GridEntry(self._partial_hours[assignment], "part"),)
                if assignment in self._partial_hours
                else ()
            )
            yield assignment, (GridEntry(get_text(assignment), highlight), *part)

    @cached_property
    def by_duty(self) -> dict[tuple[str, date], Cell]:
        """The cells that are not empty, by (duty, day)."""
        cells: dict[tuple[str, date], Cell] = defaultdict(tuple)
        for gap in self.gaps:
            text = "Uncovered" if gap.position_count == 1 else f"{gap.position_count} uncovered"
            text += f" ({gap.rule})" if gap.rule else ""
            cells[gap.duty, gap.day] += (GridEntry(text, "gap"),)
        for assignment, entries in self._iterate_entries(lambda assignment: assignment.name):
            cells[assignment.duty, assignment.day] += entries
        return dict(cells)

    @cached_property
    def by_person(self) -> dict[tuple[str, date], Cell]:
        """The cells that are not empty, by (name, day)."""
        cells: dict[tuple[str, date], Cell] = defaultdict(tuple)
        for key, hours in self.absence_hours.items():
            cells[key] += (GridEntry(f"Out {hours}".strip(), "out"),)
        for assignment, entries in self._iterate_entries(lambda assignment: assignment.duty):
            cells[assignment.name, assignment.day] += entries
        for name, day in self.problem.time_off.leave_days:
            if self.schedule.start <= day <= self.schedule.end:
                cells.setdefault((name, day), (GridEntry("Away", "away"),))
        for (name, day), spans in self.problem.time_off.leave_hours.items():
            if self.schedule.start <= day <= self.schedule.end:
                cells[name, day] += tuple(
                    GridEntry(f"Away {format_part_of_day(span)}", "away") for span in spans
                )
        return dict(cells)
