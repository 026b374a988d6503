"""Duties and people whose values differ by day, dated ahead or merged from past revisions."""

import pickle
from dataclasses import replace
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import pytest

from radshift.model.checker import check
from radshift.model.department import Department
from radshift.model.department.calendar import list_days
from radshift.model.department.duty import Duty
from radshift.model.department.history import merge_history
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.kinds.count import Count, Quota
from radshift.model.rules.kinds.demand import Demand
from radshift.model.rules.kinds.never import Never
from radshift.model.rules.kinds.supervision import Supervision
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solve import solve

ZONE = "America/Chicago"
NIGHT = Duty(name="Night", start=time(20), end=time(8))
DAY_DUTY = Duty(name="Day", start=time(8), end=time(17))
ANA, BEN = Person("Ana"), Person("Ben")


def get_day(number):
    return date(2027, 1, number)


def build_department(*duties, people=(ANA, BEN), **fields):
    return Department("Ward", people, duties, timezone=ZONE, **fields)


def build_duty(duty, *changes, **fields):
    return Duty.model_validate(duty.model_dump() | fields | {"change": changes})


def build_person(person, skills_before, skills_from_day_3):
    changes = (date.min, skills_before), (get_day(3), skills_from_day_3)
    return person.with_versions(
        (day, replace(person, skills=frozenset(skills))) for day, skills in changes
    )


def get_needs(department, duty):
    needs = Problem(department, get_day(1), get_day(6)).coverage.requirements[duty]
    return {day.day: need.min_count for day, need in needs.items()}


def test_changes_accumulate_between_first_and_last_day():
    changes = {"from": get_day(5), "end": time(23)}, {"from": get_day(4), "need": 2}
    department = build_department(
        build_duty(NIGHT, *changes, first_day=get_day(2), last_day=get_day(5))
    )
    assert get_needs(department, "Night") == {2: 1, 3: 1, 4: 2, 5: 2}
    assert [department.get_interval(get_day(n), "Night").hours for n in (4, 5)] == [12, 3]
    assert [department.is_overnight(get_day(n), "Night") for n in (4, 5)] == [True, False]


def test_invalid_change_names_its_day():
    with pytest.raises(ValueError, match="from 2027-01-04, max 1 is below need 2"):
        build_duty(NIGHT, {"from": get_day(4), "need": 2}, max=1)


def test_department_version_keeps_lookups_by_day_after_pickling():
    department = build_department(build_duty(NIGHT, {"from": get_day(4), "end": time(23)}))
    version = pickle.loads(pickle.dumps(department.get_version(get_day(9))))
    assert version.duties_by_name["Night"].end == time(23)
    assert version.get_interval(get_day(3), "Night").hours == 12


def test_backup_without_hours_follows_the_dated_hours_of_its_duty():
    night = build_duty(NIGHT, {"from": get_day(4), "end": time(6)})
    department = build_department(night, Duty(name="Backup", backup_for="Night"))
    assert [department.get_duty(get_day(n), "Backup").end.hour for n in (3, 4)] == [8, 6]


def test_solver_and_checker_follow_a_skill_that_expires():
    people = build_person(ANA, ["MRI"], []), build_person(BEN, [], ["MRI"])
    problem = Problem(
        build_department(Duty(name="Scan", requires="MRI"), people=people), get_day(1), get_day(4)
    )
    names = [assignment.name for assignment in sorted(solve(problem).schedule.assignments)]
    assert names == ["Ana", "Ana", "Ben", "Ben"]
    only_ana = frozenset(Assignment(day, "Scan", "Ana") for day in problem.days)
    violations = check(problem, Schedule(problem.start, problem.end, only_ana)).violations
    assert [violation.first for violation in violations] == [get_day(3), get_day(4)]


def test_overnight_overlap_applies_only_after_the_hours_change():
    night = build_duty(NIGHT, {"from": get_day(3), "end": time(9)})
    problem = Problem(build_department(night, DAY_DUTY), get_day(1), get_day(4))
    alternating = frozenset(
        Assignment(day, duty, ("Ana", "Ben")[(day.day + offset) % 2])
        for day in list_days(get_day(1), get_day(4))
        for offset, duty in enumerate(("Day", "Night"))
    )
    violations = check(problem, Schedule(problem.start, problem.end, alternating)).violations
    assert [(violation.first, violation.last) for violation in violations] == [
        (get_day(3), get_day(4))
    ]
    assert not check(problem, solve(problem).schedule).violations


def test_history_keeps_past_values_and_retired_entries():
    first = build_department(
        NIGHT, people=(replace(ANA, fte=0.5), BEN), revenue={("Ana", "Day"): 1}
    )
    second = replace(first, duties=(NIGHT.model_copy(update={"need": 2}),))
    current = build_department(DAY_DUTY, people=(ANA, Person("Cy")), revenue={("Ana", "Day"): 2})
    merged = merge_history(
        current, [(get_day(2), first), (get_day(3), first), (get_day(5), second)]
    )
    assert get_needs(merged, "Night") == {1: 1, 2: 1, 3: 2, 4: 2}
    assert get_needs(merged, "Day") == {5: 1, 6: 1}
    assert merged.boundaries == (get_day(3), get_day(5))
    assert [merged.people_by_name["Ana"].get_version(get_day(n)).fte for n in (4, 5)] == [0.5, 1]
    assert [merged.get_expected_revenue("Ana", "Day", get_day(n)) for n in (4, 5)] == [1, 2]
    assert (merged.people_by_name["Ben"].end, merged.people_by_name["Cy"].start) == (
        get_day(4),
        get_day(5),
    )
    retired = [entry.name for entry in (*merged.duties, *merged.people) if entry.is_retired]
    assert retired == ["Night", "Ben"]


@pytest.mark.parametrize(
    ("update", "hour", "expected_first_day"),
    [
        ({"end": time(12)}, 7, 3),
        ({"end": time(12)}, 9, 4),
        ({"need": 2}, 9, 3),
        ({"need": 2}, 18, 4),
    ],
)
def test_edit_leaves_hours_already_worked_that_day(update, hour, expected_first_day):
    edited_at = datetime(2027, 1, 3, hour, tzinfo=ZoneInfo(ZONE))
    current = build_department(DAY_DUTY.model_copy(update=update))
    merged = merge_history(current, [(edited_at, build_department(DAY_DUTY))])
    assert merged.boundaries == (get_day(expected_first_day),)


def test_count_rule_uses_each_days_hours():
    duty = build_duty(DAY_DUTY, {"from": get_day(3), "end": time(11)})
    limit = Count(name="Hours", unit="hours", max=12)
    problem = Problem(build_department(duty, rules=(limit,)), get_day(1), get_day(4))
    solution = solve(problem)
    assert not solution.score.gaps
    assert not solution.score.violations
    only_ana = frozenset(Assignment(day, "Day", "Ana") for day in problem.days)
    (violation,) = check(problem, Schedule(problem.start, problem.end, only_ana)).violations
    assert violation.text.startswith("Ana has 24 hours")


def test_count_rule_scales_each_window_by_its_fte():
    ana = ANA.with_versions([(date.min, ANA), (get_day(14), replace(ANA, fte=0.5))])
    limit = Count(name="Days", per="week", min=4, max=4, scale_by_fte=True)
    department = build_department(DAY_DUTY, people=(ana,), rules=(limit,))
    quota = Quota(Problem(department, get_day(4), get_day(24)), limit)
    assert quota.get_limits(ana) == [(4, 4), (2, 3), (2, 2)]


@pytest.mark.parametrize(
    "rule",
    [
        Demand(name="Rule", people="MRI", min=1),
        Never(name="Rule", except_people="MRI"),
        Supervision(name="Rule", supervisors="MRI"),
    ],
)
def test_daily_rule_selects_people_by_that_days_skills(rule):
    people = build_person(ANA, ["MRI"], []), build_person(BEN, [], ["MRI"])
    department = build_department(DAY_DUTY, people=people, rules=(rule,))
    problem = Problem(department, get_day(1), get_day(4))
    names = [assignment.name for assignment in sorted(solve(problem).schedule.assignments)]
    assert names == ["Ana", "Ana", "Ben", "Ben"]
    only_ana = frozenset(Assignment(day, "Day", "Ana") for day in problem.days)
    violations = check(problem, Schedule(problem.start, problem.end, only_ana)).violations
    assert [violation.first for violation in violations] == [get_day(3), get_day(4)]
