"""Weighted requests for or against a duty. Each unmet day costs the request's weight."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_part_of_day
from radshift.model.department.staff import StaffRequest
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.rules.support.requests import select_requested_duties
from radshift.model.score import Level


class ShiftRequests(Rule):
    """Charges for each day on which a `want` or `avoid` request is not met."""

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people, row = builder.department.people, builder.department.person_indices
        first = builder.problem.horizon.days[0]
        entries_by_key = defaultdict(list)
        for shift_request, day in builder.problem.requests.shift_requests:
            entry = row[shift_request.name], (day - first).days, shift_request.weight
            entries_by_key[
                shift_request.kind, select_requested_duties(builder.problem, shift_request, day)
            ].append(entry)
        for (kind, duties), entries in entries_by_key.items():
            person_rows, day_columns, weights = (
                np.array(column) for column in zip(*entries, strict=True)
            )
            works = builder.build_works(people, duties, credited=kind == "want")[
                person_rows, day_columns
            ]
            builder.add_cost((1 - works if kind == "want" else works) * weights)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        names = {person.name for person in roster.select_people(self)}
        for shift_request, day in roster.problem.requests.shift_requests:
            if shift_request.name in names and not is_request_met(roster, shift_request, day):
                text = f"{format_shift_request(shift_request, day)}."
                yield RawViolation(
                    text, (shift_request.name,), (day,), penalty=(Level.COST, shift_request.weight)
                )


def is_request_met(roster: Roster, shift_request: StaffRequest, day: date) -> bool:
    """Return whether `shift_request` is met on `day`. A duty missed through absence counts."""
    duties = select_requested_duties(roster.problem, shift_request, day)
    if shift_request.kind == "want":
        return not duties.isdisjoint(roster.get_credited_line(shift_request.name).get(day, ()))
    return duties.isdisjoint(roster.get_line(shift_request.name).get(day, ()))


def format_shift_request(shift_request: StaffRequest, day: date) -> str:
    verb = "asked for" if shift_request.kind == "want" else "asked to avoid"
    hours = f", {format_part_of_day(shift_request.hours)}" if shift_request.hours else ""
    return f"{shift_request.name} {verb} {shift_request.duty or 'work'} on {format_day(day)}{hours}"
