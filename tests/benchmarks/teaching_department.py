"""Seeded teaching departments of any size: pools of staff, rotations, call on top, and leave.

The rules are of the kinds that `radshift init` drafts from a real schedule.
"""

import csv
import io
from datetime import date, timedelta
from random import Random

import tomlkit

START = date(2027, 1, 4)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
POOL_SIZE = 30
ROTATIONS_PER_POOL = 10
CALLS_PER_POOL = 5
ROTATION_LOAD = 0.7  # the share of a pool that its rotations need on a weekday


def generate_teaching_department(person_count, day_count, seed=0):
    """Return the files of a department, with about a week of leave per person and quarter."""
    random = Random(seed)
    pool_count = max(round(person_count / POOL_SIZE), 1)
    pools = [
        _generate_pool(random, f"Pool {n + 1}", person_count / pool_count)
        for n in range(pool_count)
    ]
    staff = [
        _generate_person(random, n, pools[n % pool_count], random.choice(pools))
        for n in range(person_count)
    ]
    document = {
        "format": 1,
        "name": f"Teaching department of {person_count}",
        "timezone": "America/Chicago",
        "duty": [duty for pool in pools for duties in pool.values() for duty in duties],
        "rule": _generate_rules(random, pools),
    }
    leave = [
        {"Name": person["Name"], "From": first, "To": first + timedelta(6), "Kind": "leave"}
        for person in staff
        for week in range(day_count // 7 + 1)
        if random.random() < 1 / 13
        for first in [START + timedelta(weeks=week)]
    ]
    return {
        "department.toml": tomlkit.dumps(document).encode(),
        "staff.csv": _format_csv(staff, list(staff[0])),
        "requests.csv": _format_csv(leave, ["Name", "From", "To", "Kind"]),
    }


def _generate_pool(random, pool_name, size):
    def build_duty(label, tags, **settings):
        name = f"{pool_name} {label}"
        return {"name": name, "requires": [name], "tags": [*tags, pool_name], **settings}

    needs = [1] * ROTATIONS_PER_POOL
    for _ in range(round(size * ROTATION_LOAD) - ROTATIONS_PER_POOL):
        needs[random.randrange(ROTATIONS_PER_POOL)] += 1
    rotations = [
        build_duty(
            f"rotation {n + 1}", ["main"], days=WEEKDAYS, need=need, max=need + 2, extra_penalty=3
        )
        | ({"gap_penalty": 10} if n % 2 else {})
        for n, need in enumerate(needs)
    ]
    calls = [
        build_duty(f"call {n + 1}", ["extra"], alongside=["main", "extra"], hours=0)
        for n in range(CALLS_PER_POOL)
    ]
    night = build_duty("night", ["main", "night"], start="19:00", end="07:00")
    weekend = build_duty("weekend", ["main", "weekend"], days=["sat", "sun"], need=2)
    return {"rotations": rotations, "calls": calls, "shifts": [night, weekend]}


def _generate_person(random, number, pool, other_pool):
    rotations = random.sample(pool["rotations"], 4) + random.sample(other_pool["rotations"], 1)
    duties = rotations + random.sample(pool["calls"], random.randint(1, 4))
    duties += random.sample(pool["shifts"], random.randint(1, 2))
    names = list(dict.fromkeys(duty["name"] for duty in duties))
    weekday_count = random.choice([5, 5, 5, 4, 3])
    weights = [random.expovariate(1) for _ in rotations]
    mix = dict.fromkeys(names, 0.4)
    for duty, weight in zip(rotations, weights, strict=True):
        mix[duty["name"]] = round(0.9 * weekday_count * weight / sum(weights), 2)
    shares = {
        "Call share": random.choice([0.5, 1, 1, 1.5]),
        "Weekend share": random.choice([0.6, 1, 1, 1.4]),
    }
    return {
        "Name": f"Resident {number + 1:04}",
        "Email": f"resident{number + 1}@example.org",
        "Role": "chief" if number == 0 else "",
        "Groups": f"{pool['calls'][0]['tags'][-1]} staff",
        "Skills": "; ".join(names),
        "Weekdays": weekday_count,
        "Usual mix": "; ".join(f"{name}: {days}" for name, days in mix.items()),
    } | shares


def _generate_rules(random, pools):
    def build_rule(name, kind, **settings):
        return {"name": name, "kind": kind, **settings}

    rules = [
        build_rule("One extra a day", "count", duties=["extra"], per="day", max=1, penalty=10),
        build_rule("Six days a week", "count", unit="days", per="week", max=6),
        build_rule("At most 9 days in a row", "run", max=9, penalty=40),
        build_rule(
            "Nights from Mon to Thu", "link", duties=["night"], days=WEEKDAYS[:4], penalty=20
        ),
        build_rule("A weekend is both days", "link", duties=["weekend"], days=["sat", "sun"]),
        build_rule(
            "The usual weekdays",
            "count",
            unit="days",
            days=WEEKDAYS,
            per="week",
            min="Weekdays",
            max="Weekdays",
            on_leave="cap",
            penalty=12,
        ),
        build_rule(
            "Weekends are shared",
            "equalize",
            days=["sat", "sun"],
            shares="Weekend share",
            spread=2,
            penalty=round(10 / POOL_SIZE / len(pools), 3),
        ),
        build_rule("The usual mix", "mix", column="Usual mix"),
    ]
    for pool in pools:
        pool_name = pool["calls"][0]["tags"][-1]
        rotations = [duty["name"] for duty in pool["rotations"]]
        calls = [duty["name"] for duty in pool["calls"]]
        rules += [
            build_rule(
                f"{pool_name} rotations last a week",
                "link",
                duties=rotations[:2],
                days=WEEKDAYS,
                penalty=20,
            ),
            build_rule(
                f"{pool_name} shares call",
                "equalize",
                people=[f"{pool_name} staff"],
                duties=calls,
                shares="Call share",
                spread=2,
                penalty=0.3,
            ),
            build_rule(
                f"{calls[0]} never two days running", "run", duties=calls[:1], max=1, penalty=20
            ),
        ]
        rules += [
            build_rule(
                f"{call} goes on top of a rotation",
                "conditional",
                duties=[call],
                days=WEEKDAYS,
                offset=0,
                then=random.sample(rotations, 6),
                penalty=20,
            )
            for call in calls
        ]
    return rules


def _format_csv(rows, columns):
    text = io.StringIO()
    writer = csv.DictWriter(text, columns)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
