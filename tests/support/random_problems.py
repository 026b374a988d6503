"""Small seeded random departments, problems and schedules, and a brute-force optimum.

The entry points are `generate_plan` and `generate_repair`.
"""

import tomllib
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import combinations, count, product
from math import prod
from random import Random

from radshift.model.checker import check
from radshift.model.department import Department, StabilitySettings
from radshift.model.department.calendar import DAY, WEEKDAYS, Calendar, list_days
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence, Person, StaffRequest
from radshift.model.problem import Problem, RepairScope
from radshift.model.rules import KINDS
from radshift.model.rules.registry import list_hard_rules
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level

NAMES = ("Ana", "Ben", "Cy", "Dee", "Eli", "Fay", "Gus", "Hal")
ON_ABSENCE = "resume", "hand_over"
MORNING, AFTERNOON = (time(6), time(12)), (time(12), time(18))

# The kinds that a seed draws from. A change here changes the problem of every seed.
MIXED_KINDS = """
    apart beside_leave block conditional cost count demand equalize fair_revenue free_time
    holiday_rotation hours leave link mix never preference repeat rest rest_after run same
    supervision template together count count
""".split()  # noqa: SIM905


def generate_plan(seed, people=4, duties=3, days=8, rules=4, soft=0.5, backups=0, kind=None):
    """Return a random plan, whose hard rules may conflict.

    `soft` is the fraction of rules with a penalty. The last `backups` duties back up some of the
    others. With `kind`, all rules are of that kind.
    """
    random = Random(seed)
    start = date(2027, 1, 20) + random.randrange(14) * DAY
    period = list_days(start, start + (days - 1) * DAY)
    department = _generate_department(random, period, people, duties, rules, soft, kind)
    if backups:
        department = _add_backups(random, department, backups)
    problem = Problem(department, period[0], period[-1])
    spans = [
        (start - random.randint(1, 12) * DAY, start - DAY),
        (period[-1] + DAY, period[-1] + random.randint(1, 4) * DAY),
    ]
    neighbours = tuple(
        generate_schedule(random, Problem(department, *span))
        for span, probability in zip(spans, (0.6, 0.3), strict=True)
        if random.random() < probability
    )
    absences = _generate_absences(random, problem, period) if random.random() < 0.25 else ()
    return replace(problem, neighbours=neighbours, absences=absences)


def generate_repair(seed, free_days=None, published=None, **size):
    """Return a random repair of `published(problem)`, or of a random, possibly invalid schedule."""
    problem = replace(generate_plan(seed, **size), absences=())
    random = Random(f"repair {seed}")
    schedule = published(problem) if published else None
    schedule = schedule or generate_schedule(random, problem)
    free = problem.days[-(free_days or random.randint(1, len(problem.days))) :]
    assigned = sorted(a for a in schedule.assignments if a.day in free)
    absences = _generate_absences(random, problem, free)
    if assigned:
        day, _, name = random.choice(assigned)
        absences = (Absence(name, day, day), *absences[: random.randrange(2)])
    hard_rule_names = [rule.name for rule in list_hard_rules(problem)]
    problem = replace(
        problem,
        published=schedule,
        absences=absences,
        today=free[0],
        now=time(13) if random.random() < 0.2 else None,
        bend=frozenset(name for name in hard_rule_names if random.random() < 0.1),
        times_moved={name: random.randrange(3) for name in problem.department.people_by_name},
        scope=Random(f"scope {seed}").choice([None, None, None, *RepairScope]),
    )
    if random.random() < 0.2:
        problem = problem.with_requests(_generate_request(random, problem.department, free))
    return problem


def generate_night_repair(seed, **size):
    """Return a repair in the early morning, while the previous day's Night is running."""
    problem = next(
        candidate
        for attempt in count(seed * 100)
        if (candidate := generate_repair(attempt, **size)).department.overnight_duties
    )
    random, eve = Random(f"night {seed}"), problem.today
    now = random.choice([time(1), time(1), time(7, 45), time(8, 15), time(8, 45)])
    problem = replace(problem, today=eve + DAY, now=now)
    new_absences = [
        Absence(name, eve + DAY, eve + DAY, reported=problem.cutoff.instant)
        for name in problem.repair.published.people_on("Night", eve)
    ]
    return replace(problem, absences=(*problem.absences[1:], *new_absences))


def generate_schedule(random, problem):
    """Return a schedule that respects only pins, leave, qualifications and duty compatibility."""
    department = problem.department
    selected = set(problem.requests.pins)
    for day in problem.days:
        for duty in random.sample(department.duties, len(department.duties)):
            coverage = problem.coverage.requirements[duty.name].get(day)
            target_count = coverage and min(
                coverage.min_count + random.choice([-1, 0, 0, 0, 0, 1]), coverage.max_count or 9
            )
            for person in random.sample(department.people, len(department.people)):
                today = [a for a in selected if a.day == day]
                assigned = [
                    department.duties_by_name[a.duty] for a in today if a.name == person.name
                ]
                if (
                    problem.availability.can_work(person, day, duty.name)
                    and sum(a.duty == duty.name for a in today) < target_count
                    and all(duty.is_compatible(other) and other != duty for other in assigned)
                ):
                    selected.add(Assignment(day, duty.name, person.name))
    return Schedule(problem.start, problem.end, frozenset(selected))


def enumerate_schedules(problem, max_count):
    """Return every plausible schedule, or None if there are more than `max_count`."""
    published = problem.repair.published.assignments if problem.is_repair else frozenset()
    past = problem.stale.union(a for a in published if problem.cutoff.is_frozen(a.day, a.duty))
    choices = [_enumerate_day_choices(problem, day, past) for day in problem.days]
    if prod(map(len, choices)) > max_count:
        return None
    return [Schedule(problem.start, problem.end, past.union(*c)) for c in product(*choices)]


def find_best_levels(problem, schedules):
    """Return the best levels among the `schedules` that satisfy the hard rules, or None."""
    levels = (check(problem, schedule).levels for schedule in schedules)
    return min((candidate for candidate in levels if not candidate[Level.HARD]), default=None)


def _enumerate_day_choices(problem, day, past):
    department = problem.department
    pins = {pin for pin in problem.requests.pins if pin.day == day}
    baseline = (
        {a for a in problem.repair.baseline.assignments if a.day == day}
        if problem.is_repair
        else set()
    )
    assignee_sets = []
    for duty in department.duties_by_name:
        eligible = {
            Assignment(day, duty, person.name)
            for person in department.people
            if problem.availability.can_work(person, day, duty)
        }
        eligible = sorted(eligible.union(a for a in baseline - past if a.duty == duty) - pins)
        assignee_sets.append(
            [assignees for n in range(len(eligible) + 1) for assignees in combinations(eligible, n)]
        )

    def is_plausible(selected):
        """Only what the checker would refuse anyway is left out."""
        new = selected - baseline
        clashes = any(
            a.name == b.name
            and not department.duties_by_name[a.duty].is_compatible(
                department.duties_by_name[b.duty]
            )
            for a, b in combinations(selected, 2)
            if new & {a, b}
        )
        return not clashes and all(
            sum(other.duty == a.duty for other in selected) <= max(maximum, len(previous_assignees))
            for a in new - pins
            if (maximum := problem.coverage.requirements[a.duty][day].max_count) is not None
            for previous_assignees in [[b for b in baseline if b.duty == a.duty]]
        )

    return [
        selected
        for parts in product(*assignee_sets)
        if is_plausible(selected := pins.union(*parts))
    ]


def _generate_department(random, period, people, duties, rules, soft, kind):
    generated_duties = _generate_duties(random, period, duties)
    staff = tuple(
        _generate_person(random, name, period, generated_duties) for name in NAMES[:people]
    )
    calendar = Calendar(
        extra_holidays=(random.choice(period),),
        cycle_start=date(2027, 1, 4),
        cycle_days=random.choice([3, 5, 7]),
        weekend_starts=random.choice([None, time(13)]),
    )
    stability = random.choice(
        [StabilitySettings()] * 4
        + [StabilitySettings(change_penalty=4), StabilitySettings(short_notice_days=1)]
    )
    department = Department(
        "Random",
        staff,
        generated_duties,
        tuple(
            _generate_rule(random, f"Rule {n + 1}", generated_duties, soft, kind)
            for n in range(rules)
        ),
        calendar=calendar,
        stability=stability,
        revenue={
            (p.name, duty.name): random.randrange(9) * 10
            for p in staff
            for duty in generated_duties
        },
        ideal={
            (p.name, n): _build_ideal_day(random.choice(generated_duties), generated_duties[0], n)
            for p in staff
            for n in (1, 3)
        },
    )
    requests = tuple(
        _generate_request(random, department, period) for _ in range(random.randrange(4))
    )
    return replace(department, requests=requests)


def _generate_duties(random, period, count):
    shapes = [
        {"name": "Desk", "tags": ["day"]},
        {"name": "Clinic", "tags": ["day"], "start": time(8), "end": time(12)},
        {"name": "Night", "start": time(19), "end": time(9)},
        {"name": "Call", "alongside": ["day"]},
        {"name": "Late", "start": time(13), "end": time(17), "alongside": ["Clinic"]},
        {"name": "Away", "pinned_only": True},
    ]
    variations = [
        {"days": "weekdays"},
        {"except_days": "holidays"},
        {"requires": ["skilled"]},
        {"gap_penalty": 7},
        {"need": 2, "min": 1, "max": 2, "gap_penalty": 5},
        {"max": 2, "extra_penalty": 1},
        {"need": 0, "min": 0, "max": 1},
        {"on": [{"days": [random.choice(period)], "need": random.choice([0, 2])}]},
    ]
    selected = [random.choice(shapes[:2]), *random.sample(shapes[2:], count - 1)]
    if count > 2 and random.random() < 0.5:
        selected[:2] = shapes[:2]
    return tuple(
        Duty(
            **shape,
            effort=random.choice([-1, 1, 2, 3]),
            **_sample_settings(random, variations, 0.15),
        )
        for shape in selected
    )


def _add_backups(random, department, count):
    work, backups = department.duties[:-count], department.duties[-count:]
    words = [[duty.name for duty in work], [work[0].name], ["day"]]
    declared = (
        duty.model_copy(
            update={"backup_for": tuple(random.choice(words)), "backup_order": random.randint(1, 2)}
        )
        for duty in backups
    )
    return replace(department, duties=(*work, *declared))


def _generate_person(random, name, period, duties):
    ends = [{"start": random.choice(period)}, {"end": random.choice(period)}]
    return Person(
        name,
        fte=random.choice([1, 1, 0.5]),
        groups=frozenset(["senior"] if random.random() < 0.5 else []),
        skills=frozenset(["skilled"] if random.random() < 0.6 else []),
        columns={"First": random.choice(duties).name, "Site": random.choice(["day", ""])}
        | {"Mix": f"{duties[len(name) % len(duties)].name}: 2.5" if name != "Cy" else ""},
        numbers={"Most": random.randint(2, 4), "Year": 2026} if random.random() < 0.8 else {},
        **_sample_settings(random, ends, 0.06),
    )


def _generate_rule(random, name, duties, soft, kind):
    def pick_selector():
        return random.choice([duty.name for duty in duties] + ["day"])

    def pick_limits(minimum, maximum):
        low, high = {"min": random.choice(minimum)}, {"max": random.choice(maximum)}
        return random.choice([low, high, high, low | high])

    pick, kind = random.choice, kind or random.choice(MIXED_KINDS)
    per = pick(["day", "week", "block", "month", "period"])
    unit = pick(["shifts", "days", "hours", "effort", "weekends"])
    outcomes = random.sample(["then", "then_not", "otherwise", "otherwise_not"], pick([1, 1, 2]))
    meeting = {"same_duty": pick([0, 1]), "by": pick([(), (), ("day", duties[-1].name)])}
    floating = {"days_off": 1, "within": 3, "off_on": pick(["all", "weekdays"]), "hours": 20}
    settings = {
        "conditional": {"when": pick(["on", "on", "off"]), "offset": pick([1, -1, 0, [1, 2]])}
        | {key: pick([pick_selector(), "any"]) for key in outcomes},
        "count": {"unit": unit, "per": per, "on_leave": pick(["keep", "cap", "deduct"])}
        | {"rolling": 1 if per == "period" else pick([1, 1, 2]), "scale_by_fte": pick([0, 0, 1])}
        | {"day_off_effort": -(len(per) % 2) if unit == "effort" else 0}
        | (
            pick_limits([4, 8], [12, 30])
            if unit == "hours"
            else pick_limits([1], [1, 2, 3, "Most"])
        ),
        "beside_leave": {"length": len(per) % 2 + 1},
        "mix": {"column": "Mix", "weight": len(per)},
        "demand": pick_limits([1], [1, 2]),
        "equalize": pick([{"spread": 1}, {"spread": 2}, {"percent": 50}])
        | {"carry": pick([0, 1]), "scale_by_fte": pick([0, 1]), "per": pick(["period", per])}
        | _sample_settings(
            random, [{"weights": {pick_selector(): 2}}, {"day_weights": {"weekend": 2}}], 0.3
        ),
        "fair_revenue": {"exchange_rate": pick([0, 50]), "outside_minimum": pick([(), "senior"])},
        "link": {"same_duty": pick([0, 1]), "on_absence": ON_ABSENCE[len(per) % 2]},
        "never": {},
        "preference": {"columns": "First", "costs": [1], "site": "Site", "otherwise": 3},
        "rest": pick(
            [{"min": pick([2, 3, "Most"]), "after": pick([1, 2])}, pick_limits([2], [2, "Most"])]
        )
        | {"per_day": pick([0, 1])},
        "run": pick_limits([2, 3], [3, "Most"]) | {"per_day": pick([0, 1])},
        "leave": {"at_once": 1},
        "cost": pick([{"each": 3}, {"each": "Most", "changes": 2}, {"last_resort": True}]),
        "holiday_rotation": {"holidays": pick([(), ["01-27", "02-02"]]), "last_worked": "Year"},
        "repeat": {"every": pick([1, 2, 3, 7])},
        "template": {"pattern": [pick([pick_selector(), "any", "off", "?", "?"]) for _ in range(4)]}
        | {"starts": date(2027, 1, 4), "stagger": pick([0, 1]), "position": pick([None, "Most"])},
        "same": {"by": pick([(), (), ("day", duties[-1].name)])},
        "apart": meeting | {"max": pick([1, 1, 2])},
        "together": meeting | {"people": ["Ana", "Ben"]},
        "supervision": meeting
        | {"supervisors": pick(["senior", "Ana"]), "ratio": pick([None, 1])}
        | _sample_settings(random, [{"supervisor_duties": pick_selector()}], 0.3),
        "block": {"length": pick([None, 2, 4]), "every_day": pick([0, 1]), "by": meeting["by"]},
        "hours": {"max": pick([10, 20, "Most"]), "window": pick([24, 40, 168])}
        | pick([{}, {"average_per": ["week", "block"][len(per) % 2]}, {"average_over": 2}]),
        "continuous_hours": {"max": [8, 14, 20][len(per) % 3]},
        "free_time": pick([{"hours": 36, "every": 3}, {"every": 2}, {"every": 3}])
        if random.random() < 0.5
        else {"hours": pick([16, 24]), "every": 2}
        | pick([{"average_over": 2 + len(per) % 2}, {"average_per": "block"}]),
        "rest_after": pick(
            [{"hours": 11}, {"hours": 30}, {"days_off": 1}, {"days_off": 2}, floating]
        )
        | _sample_settings(random, [{"ignore": pick_selector()}], 0.2),
    }.get(kind, _parse_key_example(kind))
    selectors = [
        {"people": "senior"},
        {"except_people": "Ana"},
        {"duties": pick_selector()},
        {"duties": pick_selector()},
        {"except_duties": pick_selector()},
        {"days": pick(["weekdays", "weekend", ["fri", "sat", "sun"], [1, 2]])},
        {"except_days": pick(["holidays", *WEEKDAYS])},
    ]
    settings |= _sample_settings(random, selectors, 0.2)
    if kind == "leave" or (kind == "rest" and "max" in settings):
        settings |= {"duties": (), "except_duties": ()}
    if not KINDS[kind].is_objective and random.random() < soft:
        settings["penalty"] = random.randint(1, 9)
    return KINDS[kind](name=name, **settings)


def _generate_request(random, department, days):
    name, first = random.choice(department.people).name, random.choice(days)
    kind = random.choice(["leave", "pin", "want", "avoid"])
    duties = {"leave": [""], "pin": [*department.duties_by_name]}.get(
        kind, [*department.duties_by_name, "", "day"]
    )
    last = first + timedelta(random.randrange(2))
    request = StaffRequest(name, first, last, kind, random.choice(duties), random.randint(1, 5))
    hours = Random(str(request)).choice([None, None, MORNING, AFTERNOON])
    return request if kind == "pin" else replace(request, hours=hours)


def _generate_absences(random, problem, days):
    name, first = random.choice(problem.department.people).name, random.choice(days)
    hours = random.choice([None, MORNING, AFTERNOON])
    return (Absence(name, first, first + timedelta(random.randrange(3)), hours),)


def _build_ideal_day(duty, other, day):
    return (duty.name, other.name) if day == 3 and duty != other else (duty.name,)


def _sample_settings(random, settings, probability):
    return {
        k: v for setting in settings if random.random() < probability for k, v in setting.items()
    }


def _parse_key_example(kind):
    """Return the first of the `key_examples` of `kind`, for a kind without random settings."""
    example = next(iter(KINDS[kind].key_examples), "")
    return tomllib.loads(f"settings = {{{example}}}")["settings"]
