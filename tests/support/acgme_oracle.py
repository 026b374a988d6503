"""A count of residents' hours, hour by hour, from the files alone. It imports no radshift."""

import csv
import io
import tomllib
from datetime import UTC, datetime, time, timedelta
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo


def count_hours(files, assignments, first, last):
    """Return each resident's metrics for the six limits. `assignments` are (day, duty, name)."""
    settings = tomllib.loads(files["department.toml"].decode())
    zone, duties = ZoneInfo(settings["timezone"]), {d["name"]: d for d in settings["duty"]}

    def get_epoch_hour(day, at="00:00"):
        instant = datetime.combine(day, time.fromisoformat(at), zone).astimezone(UTC)
        return int(instant.timestamp()) // 3600

    def get_duty_hours(day, name):
        start, end = duties[name]["start"], duties[name]["end"]
        return range(get_epoch_hour(day, start), get_epoch_hour(day + timedelta(end <= start), end))

    days = [first + timedelta(n) for n in range((last - first).days + 1)]
    rotation_length = settings["calendar"]["cycle_days"]
    rotations = [days[n : n + rotation_length] for n in range(0, len(days), rotation_length)]
    requests = list(csv.DictReader(io.StringIO(files["requests.csv"].decode())))

    def list_rotation_hours(name):
        """Returns, for each rotation, the count and the hours of the days that are not leave."""
        leave = [row for row in requests if (row["Name"], row["Kind"]) == (name, "leave")]
        counted = (
            [day for day in rotation if not any(r["From"] <= str(day) <= r["To"] for r in leave)]
            for rotation in rotations
        )
        return [
            (
                len(days),
                {
                    h
                    for day in days
                    for h in range(get_epoch_hour(day), get_epoch_hour(day + timedelta(1)))
                },
            )
            for days in counted
        ]

    metrics = {}
    for row in csv.DictReader(io.StringIO(files["staff.csv"].decode())):
        if "resident" not in row["Groups"]:
            continue
        resident_assignments = sorted(
            (day, duty) for day, duty, name in assignments if name == row["Name"]
        )
        spans = [(day, duty, get_duty_hours(day, duty)) for day, duty in resident_assignments]
        committed = {h for *_, span in spans for h in span}
        worked = {h for _, duty, span in spans if "backup" not in duty for h in span}
        rested = (span for span in spans if span[1] != "Night backup")
        rests = [
            (earlier[1], later[2].start - earlier[2].stop) for earlier, later in pairwise(rested)
        ]
        calls = [day for day, duty in resident_assignments if duty == "Call"]
        averaged = list_rotation_hours(row["Name"])
        metrics[row["Name"]] = {
            "hours": len(worked),
            "weekly": max(len(worked & hours) * 7 / day_count for day_count, hours in averaged),
            "days free a week": min(
                sum(length // 24 for length in _list_run_lengths(hours - committed)) * 7 / day_count
                for day_count, hours in averaged
            ),
            "continuous": max(_list_run_lengths(worked)),
            "rest": min(rest for _, rest in rests),
            "rest after call": min((rest for duty, rest in rests if duty == "Call"), default=99),
            "days between calls": min(((b - a).days for a, b in pairwise(calls)), default=99),
        }
    return metrics


def _list_run_lengths(hours):
    runs = groupby(enumerate(sorted(hours)), lambda pair: pair[1] - pair[0])
    return [len(list(run)) for _, run in runs]


def is_within_limits(metrics):
    return (
        metrics["weekly"] <= 80
        and metrics["days free a week"] >= 1
        and metrics["continuous"] <= 28
        and metrics["rest"] >= 8
        and metrics["rest after call"] >= 14
        and metrics["days between calls"] >= 3
    )
