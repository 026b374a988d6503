"""Handles a change of inputs: finds what it breaks in published days, and notifies people.

For a configuration edit, leave or a scanner closure, capture a `Snapshot`, make the change, and
call `handle_input_change`.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from radshift.daemon.core.problem_loader import (
    load_change_problem,
    load_period_problems,
)
from radshift.daemon.core.renaming import NameMapper
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.repairs import calendar_revisions
from radshift.daemon.features.repairs.requests import request_repairs
from radshift.model.alternatives.advance_handover import list_abandoned_segments
from radshift.model.analysis.disruption import Disruption, find_disruption
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.formatting import format_list
from radshift.model.messages.repairs import DutyHoursChange, HoursChanged, ScheduleDisrupted
from radshift.model.problem import LEAVE_AND_PINS_RULE, Problem, RepairTarget
from radshift.model.rules.gaps import build_repair_target
from radshift.model.score import Violation
from radshift.storage.records import PersonDuty
from radshift.storage.tables import PersonRow
from radshift.templates.formatting.phrases import format_duty_on_day

MARGIN = 2 * DAY  # last night's duty may still run, and another time zone may be a day behind


@dataclass(frozen=True)
class Snapshot:
    """The published days from `first` to `last`, under the inputs in force when it was taken."""

    first: date
    last: date
    department: Department
    problems: Mapping[date, Problem]  # by the period's first day
    events: Mapping[PersonDuty, calendar_revisions.EventState]

    @classmethod
    def capture(cls, uow: UnitOfWork, first: date = date.min, last: date = date.max) -> Self:
        first = max(first, date.min + DAY) - uow.overnight_margin  # the night before runs into it
        periods = uow.records.list_periods(max(first, uow.today - MARGIN), last)
        problems = {
            period.start: load_change_problem(uow, period.start, period.end) for period in periods
        }
        events = calendar_revisions.load_event_states(uow, first, last)
        return cls(first, last, uow.department, problems, events)

    def apply_renames(self, renames: NameMapper) -> Self:
        """Return a copy with the new names, to compare with the state after a rename."""
        events = {
            (day, person_id, renames.duties.get(duty, duty)): event
            for (day, person_id, duty), event in self.events.items()
        }
        department, problems = renames.map_names((self.department, self.problems))
        return replace(self, department=department, problems=problems, events=events)


def handle_input_change(
    uow: UnitOfWork, before: Snapshot, reason: str, actor: PersonRow | None = None
) -> None:
    """Update calendars, open trades and proposals after a change, and queue any repair.

    `reason` is a clause such as "Ana has leave". `actor` is not notified of what their own change
    breaks.
    """
    events = calendar_revisions.load_event_states(uow, before.first, before.last)
    calendar_revisions.record_revisions(uow, before.events, events)
    _notify_of_changed_hours(uow, before, events)
    lifecycle.refresh_after_availability_change(uow, before.first, before.last, reason)
    _repair_disruptions(uow, before, reason, actor)
    _notify_of_abandoned_segments(uow, before)


def handle_unknown_change(uow: UnitOfWork, reason: str) -> None:
    """Handle a change that has no snapshot: every unworkable assignment counts as new."""
    lifecycle.refresh_after_availability_change(uow, date.min, date.max, reason)
    targets = frozenset(
        RepairTarget(LEAVE_AND_PINS_RULE, name, day)
        for problem in load_period_problems(uow, uow.first_mutable_day)
        for day, _, name in problem.availability.filter_unworkable(
            problem.repair.baseline.assignments
        )
    )
    if days := [target.day for target in targets]:
        request_repairs(uow, min(days), max(days), _to_sentence(reason), targets)


def find_disruptions(uow: UnitOfWork, before: Snapshot) -> list[Disruption]:
    """Return the new violations and gaps since `before` in each mutable period. Read-only."""
    disruptions = []
    for period in uow.records.list_periods(max(before.first, uow.first_mutable_day), before.last):
        after = load_change_problem(uow, period.start, period.end)
        earlier = replace(before.problems[period.start], today=after.today, now=after.now)
        disruptions.append(find_disruption(earlier, after))
    return disruptions


def list_distinct_violations(disruptions: list[Disruption]) -> list[Violation]:
    """Return each violation once. A window that overlaps several periods is reported by each."""
    return list({(v.rule, v.text): v for entry in disruptions for v in entry.violations}.values())


def _repair_disruptions(
    uow: UnitOfWork, before: Snapshot, reason: str, actor: PersonRow | None
) -> None:
    """Notify the chiefs of the new violations and gaps, and queue their repair."""
    disruptions = find_disruptions(uow, before)
    violations = list_distinct_violations(disruptions)
    gaps = [gap for entry in disruptions for gap in entry.gaps]
    # New hours can move a duty into an absence, which opens a position but breaks no rule.
    targets = frozenset(
        [target for entry in disruptions for target in entry.repair_targets]
        or map(build_repair_target, gaps)
    )
    if days := [target.day for target in targets] + [gap.day for gap in gaps]:
        if leavers := _list_assigned_leavers(uow, before):
            verb = "leaves" if len(leavers) == 1 else "leave"
            reason = f"{reason}: {format_list(leavers)} {verb} the staff"
        uow.notifier.notify_chiefs(
            ScheduleDisrupted(_to_sentence(reason), violations, gaps), excluding=actor
        )
        request_repairs(uow, min(days), max(days), _to_sentence(reason), targets)


def _list_assigned_leavers(uow: UnitOfWork, before: Snapshot) -> list[str]:
    """Return who has an upcoming assignment on a day on which they are no longer employed."""

    def is_employed(department: Department, name: str, day: date) -> bool:
        person = department.people_by_name.get(name)
        return person is not None and person.is_employed(day)

    return sorted(
        {
            name
            for problem in before.problems.values()
            for day, _, name in problem.repair.baseline.assignments
            if day >= uow.today
            and is_employed(before.department, name, day)
            and not is_employed(uow.department, name, day)
        }
    )


def _notify_of_abandoned_segments(uow: UnitOfWork, before: Snapshot) -> None:
    """Tell the chiefs of time before a handover that is now uncovered, which no repair fills."""
    for start, old in before.problems.items():
        if not old.repair.published.stints:
            continue
        new = load_change_problem(uow, start, old.end)
        for segment in sorted({*list_abandoned_segments(new)} - {*list_abandoned_segments(old)}):
            uow.notifier.notify_chiefs(
                f"{format_duty_on_day(segment.day, segment.duty)} is uncovered until its hand-over "
                f"at {segment.end.astimezone(uow.zone):%H:%M}, as {segment.name} is now away."
            )


def _to_sentence(clause: str) -> str:
    """Convert `clause` to a sentence. A name at its start keeps its capitalization."""
    return re.sub("^the ", "The ", clause) + "."


def _notify_of_changed_hours(
    uow: UnitOfWork, before: Snapshot, events: Mapping[PersonDuty, calendar_revisions.EventState]
) -> None:
    """Notify each person whose upcoming duties now start or end at another time."""
    old, new = before.department, uow.department
    days: dict[str, dict[str, list[date]]] = defaultdict(lambda: defaultdict(list))
    for problem in load_period_problems(uow, max(before.first, uow.today - DAY), before.last):
        for day, duty, name in sorted(problem.repair.baseline.assignments):
            key = day, uow.people.ids[name], duty
            old_event, new_event = before.events.get(key), events.get(key)
            if (
                not (old_event and new_event)
                or new_event.status
                or new_event.times == old_event.times
            ):
                continue
            is_upcoming = (
                max(
                    calendar_revisions.get_event_end(uow, event.times)
                    for event in (old_event, new_event)
                )
                > uow.now
            )
            if is_upcoming and duty in old.duties_by_name and duty in new.duties_by_name:
                days[name][duty].append(day)
    for name, days_by_duty in days.items():
        changes = [
            DutyHoursChange.from_duties(
                old.duties_by_name[d], new.duties_by_name[d], days_by_duty[d]
            )
            for d in days_by_duty
        ]
        uow.notifier.notify(
            uow.people.get_by_name(name), HoursChanged(changes, old.timezone, new.timezone)
        )
    people = map(uow.people.get_by_name, sorted(days))
    if unreachable := [person.name for person in people if not uow.router.is_reachable(person)]:
        names_text = format_list(unreachable, max_items=40)
        uow.notifier.notify_chiefs(
            f"Hours have changed for {names_text}. "
            "I have no Slack account to tell: please pass it on."
        )
