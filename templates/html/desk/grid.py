"""The JSON that the grid's scripts receive.

The layout, which seldom changes, lists the days, duties and people. Everything else refers to those
by index, and to an assignment as [day, duty, person].
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from typing import Any

from radshift.model.alternatives.candidates import RankedCandidate
from radshift.model.department.calendar import format_day
from radshift.model.department.duty import Duty
from radshift.model.department.formatting import format_count, format_days_and_hours
from radshift.model.editing.draft import MergeConflict, ScheduleDraft
from radshift.model.editing.merge import get_edit_error
from radshift.model.mri.differences import count_displaced_patients, list_grid_changes
from radshift.model.problem import COVERAGE_RULE, Problem
from radshift.model.reporting.workload import WorkClassifier, build_workload, compute_work_totals
from radshift.model.rules.built_in.shift_requests import format_shift_request
from radshift.model.rules.support.ledger import Balance
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level, Score, Violation
from radshift.templates.cells import get_collation_key
from radshift.templates.formatting import phrases
from radshift.templates.formatting.values import format_time_range
from radshift.templates.html.desk.duty_names import ShortNames

Json = dict[str, Any]

MAX_LISTED_VIOLATIONS = 150  # violations of each severity; all are counted
SEVERITIES = ("broken", "preexisting", "relaxed", "soft")


class GridSerializer:
    """Serializes the drafts of one problem's baseline."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._baseline = problem, problem.repair.baseline
        self._published = problem.repair.published
        department, assignments = problem.department, problem.repair.baseline.assignments
        names = {*department.people_by_name, *(assignment.name for assignment in assignments)}
        self._people = {name: n for n, name in enumerate(sorted(names, key=get_collation_key))}
        staffed = {assignment.duty for assignment in problem.repair.published.assignments}
        removed_duties = sorted(staffed.difference(department.duties_by_name))
        staffed.update(
            d
            for d, requirements in problem.coverage.requirements.items()
            if any(n.min_count for n in requirements.values())
        )
        # A scanner has dozens of shift patterns, of which a period uses a few.
        duties = sorted(
            [*department.duties_by_name, *removed_duties], key=lambda duty: duty not in staffed
        )
        self._duties = {duty: n for n, duty in enumerate(duties)}
        self.short_names = ShortNames(duties)
        posts = department.mri.posts if department.mri else {}
        self._scanners = {duty: post.scanner for duty, post in posts.items()}
        self._days = {day: n for n, day in enumerate(problem.days)}

    @cached_property
    def _work_classifier(self) -> WorkClassifier:
        return WorkClassifier(self._problem.department, [self._baseline])

    @cached_property
    def layout(self) -> Json:
        """The days, duties and people, and who has what before any edit."""
        department, shift_requests = self._problem.department, self._format_shift_requests()
        calendar = department.calendar
        kinds = dict.fromkeys(self._scanners.get(duty, duty) for duty in department.duties_by_name)
        hues = {kind: index for index, kind in enumerate(kinds)}
        return {
            "days": [
                {
                    "date": str(day),
                    "label": format_day(day),
                    "holiday": calendar.get_holiday(day),
                    "isWeekend": calendar.is_weekend(day),
                }
                for day in self._days
            ],
            "duties": [
                {**self._encode_duty(name), "hue": hues.get(self._scanners.get(name, name), 0)}
                for name in self._duties
            ],
            "people": [
                {
                    "name": name,
                    "unavailableDays": dict(self._list_unavailable_days(name)),
                    "shiftRequests": shift_requests[name],
                }
                for name in self._people
            ],
            "assignments": self._encode_assignments(self._baseline.assignments),
        }

    def encode_state(
        self, draft: ScheduleDraft, checked_schedule: Schedule, score: Score, *, is_published: bool
    ) -> Json:
        """A draft's edits and locks, with the gaps, violations and totals of its schedule."""
        problem, net = self._problem, draft.net_edit
        violations = self._group_violations(score, is_published=is_published)
        return {
            "add": self._encode_assignments(net.add),
            "remove": self._encode_assignments(net.remove),
            "locks": [
                [self._days[day], self._duties.get(duty), self._people.get(name)]
                for day, duty, name in net.lock
                if duty in self._duties or name in self._people
            ],
            "daysOff": [
                [self._days[day], self._people[name]]
                for day, _, name in net.days_off
                if name in self._people
            ],
            "canUndo": bool(draft.undo_stack),
            "canRedo": bool(draft.redo_stack),
            "conflicts": [self._encode_conflict(item) for item in draft.conflicts],
            "firstMutableDay": [self._find_first_mutable_index(duty) for duty in self._duties],
            "gaps": [
                [
                    self._days[gap.day],
                    self._duties[gap.duty],
                    gap.position_count,
                    gap.is_required,
                    gap.rule,
                ]
                for gap in score.gaps
                if not problem.cutoff.is_frozen(gap.day, gap.duty)
            ],
            "violationCounts": {severity: len(group) for severity, group in violations.items()},
            "violations": [
                self._encode_violation(severity, item)
                for severity, group in violations.items()
                for item in group[:MAX_LISTED_VIOLATIONS]
            ],
            "totals": self._encode_totals(draft),
            **self._encode_lost_slots(checked_schedule),
        }

    def encode_candidate(self, candidate: RankedCandidate) -> Json:
        removed_duties = sorted(
            {
                assignment.duty
                for assignment in candidate.remove
                if assignment.name == candidate.name
            }
        )
        notes = [f"Comes off {phrases.format_duties(removed_duties)}."] if removed_duties else []
        if len(candidate.add) > 1:
            notes.append(
                f"Takes {format_days_and_hours(min(candidate.add).day, max(candidate.add).day)}."
            )
        notes += candidate.drawbacks[:2]
        if candidate.patient_count:
            notes.append(
                f"About {format_count(candidate.patient_count, 'patient')} without a slot."
            )
        return {
            "person": self._people[candidate.name],
            "add": self._encode_assignments(candidate.add),
            "remove": self._encode_assignments(candidate.remove),
            "isFullyChecked": candidate.is_fully_checked,
            "objections": self.short_names.shorten_texts(candidate.objections[:3]),
            "notes": self.short_names.shorten_texts(notes),
        }

    def _encode_assignments(self, assignments: Iterable[Assignment]) -> list[tuple[int, int, int]]:
        days, duties, people = self._days, self._duties, self._people
        return [(days[day], duties[duty], people[name]) for day, duty, name in assignments]

    def _encode_duty(self, name: str) -> Json:
        """Encode a duty, with its maximum assignees per day: 0 if closed, null if unlimited."""
        department = self._problem.department
        duty = department.duties_by_name.get(name) or Duty(name=name)
        requirements = self._problem.coverage.requirements.get(name, {})
        # Qualified on any of the days. The checker reports an assignment on one of the others.
        qualified = dict.fromkeys(
            person.name
            for version, days in department.split_days(self._problem.days)
            for person in version.people
            if duty.get_version(days[0]).is_qualified(person)
        )
        return {
            "name": name,
            "shortName": self.short_names[name],
            "hours": format_time_range(duty.start, duty.end) if duty.start and duty.end else "",
            "requires": duty.requires,
            "qualifiedPeople": [self._people[person] for person in qualified],
            "companions": [
                self._duties[companion] for companion in department.compatible_duties.get(name, ())
            ],
            "unplannedDays": [
                index for day, index in self._days.items() if (day, name) in self._problem.unplanned
            ],
            "maxAssignees": [
                requirements[day].max_count if day in requirements else 0 for day in self._days
            ],
        }

    def _encode_lost_slots(self, schedule: Schedule) -> Json:
        """Encode the scanner time that closes or slows, with the shift patterns vacated there."""
        department, before = self._problem.department, self._published
        removed = before.assignments - schedule.assignments if department.mri else ()
        days = {
            assignment.day
            for assignment in removed
            if not self._problem.cutoff.is_frozen(assignment.day, assignment.duty)
        }
        changes = [
            change
            for day in sorted(days)
            for change in list_grid_changes(
                department, before.slice_days(day, day), schedule.slice_days(day, day)
            )
        ]
        vacated = defaultdict(list)
        for day, duty, _ in sorted(removed):
            if len(schedule.people_on(duty, day)) < len(before.people_on(duty, day)):
                vacated[day, self._scanners.get(duty)].append(self._duties[duty])
        return {
            "patientCount": count_displaced_patients(changes),
            "lostSlots": [
                {
                    "day": self._days[change.day],
                    "vacated": vacated[change.day, change.scanner],
                    "text": change.text,
                }
                for change in changes
            ],
        }

    def _list_unavailable_days(self, name: str) -> Iterator[tuple[int, str]]:
        problem, person = self._problem, self._problem.department.people_by_name.get(name)
        for day, index in self._days.items():
            if spans := problem.time_off.absence_hours.get((name, day)):
                hours = (
                    "" if None in spans else ", ".join(format_time_range(*s) for s in spans if s)
                )
                yield index, f"Out {hours}".strip()
            elif person is None or not person.is_employed(day):
                yield index, "Not on staff"
            elif (name, day) in problem.time_off.leave_days:
                yield index, "Away"

    def _format_shift_requests(self) -> dict[str, dict[int, list[str]]]:
        texts: dict[str, dict[int, list[str]]] = defaultdict(dict)
        for shift_request, day in self._problem.requests.shift_requests:
            texts[shift_request.name].setdefault(self._days[day], []).append(
                f"{format_shift_request(shift_request, day)}."
            )
        return texts

    def _find_first_mutable_index(self, duty: str) -> int:
        """Return the index of the first day on which `duty` is not frozen."""
        problem = self._problem
        return next(
            (n for d, n in self._days.items() if not problem.cutoff.is_frozen(d, duty)), 10**6
        )

    def _group_violations(self, score: Score, *, is_published: bool) -> dict[str, list[Violation]]:
        """The violations that touch a day still to come, by severity."""
        groups: dict[str, list[Violation]] = {severity: [] for severity in SEVERITIES}
        for item in score.violations:
            # an open position, which the gaps list
            if item.rule == COVERAGE_RULE and not item.people:
                continue
            if item.level <= Level.UNAVOIDABLE:
                groups["broken"].append(item)
            else:
                groups["soft" if item.level == Level.COST else "relaxed"].append(item)
        inherited = (violation for violation in score.inherited if violation.text)
        groups["preexisting" if is_published else "broken"] += inherited
        first_mutable_day = self._problem.cutoff.first_mutable_day
        return {
            severity: sorted(
                (v for v in item if v.last >= first_mutable_day), key=lambda v: (-v.cost, v.first)
            )
            for severity, item in groups.items()
        }

    def _encode_violation(self, severity: str, violation: Violation) -> Json:
        return {
            "severity": severity,
            "rule": violation.rule,
            "text": self.short_names.shorten_text(violation.text),
            "people": [self._people[name] for name in violation.people if name in self._people],
            "first": self._get_nearest_day_index(violation.first),
            "last": self._get_nearest_day_index(violation.last),
        }

    def _get_nearest_day_index(self, day: date) -> int:
        return self._days[min(max(day, self._problem.start), self._problem.end)]

    def _encode_conflict(self, conflict: MergeConflict) -> Json:
        add, remove, competing = conflict
        return {
            "key": [str(conflict.key.day), *conflict.key[1:]],
            "day": self._get_nearest_day_index(conflict.key.day),
            "mine": [
                *(f"{name} off {duty}" for _, duty, name in sorted(remove)),
                *(f"{name} on {duty}" for _, duty, name in sorted(add)),
            ],
            "theirs": [f"{name} on {duty}" for _, duty, name in sorted(competing)],
            "invalidReason": get_edit_error(self._problem, add, remove | competing),
        }

    def _encode_totals(self, draft: ScheduleDraft) -> Json:
        """Return the ledger of the draft's days: by heading, and for each `equalize` rule.

        Each balance is `(count, fair share, surplus)`.
        """
        problem = self._problem
        work = compute_work_totals(
            problem.department,
            [draft.schedule],
            problem.credit.assignments,
            classifier=self._work_classifier,
        )
        workload = build_workload(problem.department, work)
        used = {h for p in workload.people for h, balance in p.counts.items() if balance.count}
        headings = [h for index, h in enumerate(workload.headings) if h in used or index == 0]
        return {
            "headings": headings,
            "people": {
                self._people[person.name]: [_encode_balance(person.counts[h]) for h in headings]
                for person in workload.people
            },
            "rules": [
                {
                    "name": rule.name,
                    "people": {self._people[n]: [_encode_balance(b)] for n, b in balances.items()},
                }
                for rule, balances in workload.rules.items()
                if balances
            ],
        }


def _encode_balance(balance: Balance) -> tuple[float, ...]:
    return tuple(round(value, 1) for value in (balance.count, balance.fair, balance.surplus))
