"""Made-up radiology groups of any size, as ordinary department folders.

Subspecialty sections share out reading lists, some of them half days. Each section has an evening
call that goes beside day work, and the group shares nights and weekends. As in Damci-Kurt et al.,
nearly every rule is soft, with penalties from 1,000 to 1,000,000, and an open place has a price.
"""

import csv
import io
from datetime import date, timedelta
from itertools import cycle
from random import Random

import tomlkit

START = date(2027, 1, 4)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
LOAD = 0.72  # of the staff's weekdays that day work takes


def generate_radiology_group(people, duties, days, seed=0):
    random = Random(seed)
    sections = [f"section-{number + 1}" for number in range(max(people // 12, 1))]
    staff = [
        {
            "Name": f"Radiologist {number + 1:03}",
            "Email": f"radiologist{number + 1}@example.org",
            "Role": "chief" if number == 0 else "",
            "FTE": random.choices([1, 0.8, 0.6], [7, 2, 1])[0],
            "Groups": section,
            "Skills": f"{random.choice(sections)}-reader; {section}-reader",
        }
        for number, section in zip(range(people), cycle(sections))
    ]
    document = {
        "format": 1,
        "name": f"Generated {people} x {duties} x {days}",
        "timezone": "America/Chicago",
        "planning": {"every": "block", "blocks": 1},
        "calendar": {"cycle_start": START, "cycle_days": min(days, 366)},
        "group": [{"name": "full-time", "where": {"FTE": 1}}],
        "duty": _generate_duties(random, sections, duties, sum(row["FTE"] for row in staff)),
        "rule": _build_rules(sections, days),
    }
    return {
        "department.toml": tomlkit.dumps(document).encode(),
        "staff.csv": _encode_csv(staff),
        "requests.csv": _encode_csv(_generate_requests(random, staff, days)),
    }


def _generate_duties(random, sections, count, fte):
    cover = {"gap_penalty": 1_000_000}
    shared = max(len(sections) // 3, 1)
    duties = [{"name": f"Night {n + 1}", "tags": ["night"], **cover} for n in range(shared)]
    duties += [
        {"name": f"Weekend {n + 1}", "tags": ["weekend"], "days": ["sat", "sun"], **cover}
        for n in range(2 * shared)
    ]
    call = {"tags": ["call"], "days": ["weekdays"], "alongside": ["daytime"], "hours": 0, **cover}
    duties += [{"name": f"Call {n + 1}", "requires": [s], **call} for n, s in enumerate(sections)]
    lists = count - len(duties)
    halves = [number // len(sections) % 4 for number in range(lists)]
    days_per_duty = 5 * LOAD * fte / sum(0.5 if half < 2 else 1 for half in halves)
    for number, half in enumerate(halves):
        need = max(round(days_per_duty / 4), 1)
        often = min(max(int(days_per_duty / need + random.random()), 1), 5)
        duty = {
            "name": f"List {number + 1}",
            "need": need,
            "tags": ["daytime", ("morning", "afternoon", "all-day", "all-day")[half]],
            "days": [WEEKDAYS[(number + 2 * step) % 5] for step in range(often)],
            "requires": [f"{sections[number % len(sections)]}-reader"],
            "gap_penalty": random.choice([1_000_000, 1_000_000, 100_000]),
        }
        if half < 2:
            duty |= {"hours": 4, "alongside": ["morning"] if half else ["afternoon"]}
        duties.append(duty)
    return duties


def _build_rules(sections, days):
    def build_rule(name, kind, penalty=None, **settings):
        return {"name": name, "kind": kind, **settings} | ({"penalty": penalty} if penalty else {})

    weeks, not_night = days / 7, ["daytime", "weekend", "call"]
    return [
        build_rule(
            "No day work after a night", "conditional", duties=["night"], then_not=not_night
        ),
        build_rule("A weekend is both days", "link", duties=["weekend"], days=["sat", "sun"]),
        build_rule("At most 7 days in a row", "run", max=7),
        build_rule("Nights come in runs", "run", 500_000, duties=["night"], min=3, max=5),
        build_rule("Rest after nights", "rest", 200_000, duties=["night"], min=2),
        build_rule(
            "No call two days running", "conditional", 50_000, duties=["call"], then_not=["call"]
        ),
        build_rule(
            "Hours a week", "count", 10_000, unit="hours", per="week", max=48, scale_by_fte=True
        ),
        build_rule(
            "Hours in all",
            "count",
            5_000,
            unit="hours",
            min=round(27 * weeks),
            max=round(33 * weeks),
            scale_by_fte=True,
        ),
        build_rule(
            "Nights are shared",
            "equalize",
            20_000,
            people=["full-time"],
            duties=["night"],
            spread=4,
        ),
        build_rule(
            "Weekends are shared",
            "equalize",
            20_000,
            people=["full-time"],
            duties=["weekend"],
            spread=2,
        ),
        *(
            build_rule(
                f"Call is shared in {s}", "equalize", 20_000, people=[s], duties=["call"], spread=1
            )
            for s in sections
        ),
    ]


def _generate_requests(random, staff, days):
    def request(row, length, kind, duty="", weight=""):
        first = START + timedelta(random.randrange(max(days - length, 1)))
        last = first + timedelta(length - 1)
        columns = ("Name", "From", "To", "Kind", "Duty", "Weight")
        return dict(zip(columns, (row["Name"], first, last, kind, duty, weight), strict=True))

    leave = [request(row, 7, "leave") for row in staff for _ in range(round(days / 90))]
    return leave + [
        request(row, random.randint(1, 3), "avoid", duty, random.choice([1_000, 5_000, 20_000]))
        for row in staff
        for duty in random.choices(["", "call", "night"], [3, 1, 1], k=max(days // 14, 1))
    ]


def _encode_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
