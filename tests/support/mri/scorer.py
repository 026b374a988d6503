"""An independent scorer for the MRI example's rules and objective. It imports no radshift code."""

import csv
from collections import Counter, defaultdict
from datetime import date, timedelta

DAYS = [date(2027, 2, 1) + timedelta(n) for n in range(28)]
# Scanners, patients per hour with one and two people, minimum hours, weekdays, first and last hour,
# and minimum skilled people.
CATEGORIES = {
    "Neuro": ("ABCEF", (1.54, 1.8), 420, range(7), 7, 23.5, 0),
    "MSK": ("ABCEF", (1.46, 1.48), 180, range(7), 7, 23.5, 0),
    "Abdominal": ("ABD", (1.16, 1.4), 330, range(7), 7, 22, 0),
    "Breast": ("D", (1.48, 1.9), 90, range(7), 7, 22, 0),
    "Vascular": ("BF", (1.6, 1.67), 20, range(7), 7, 22, 0),
    "Cardiac": ("C", (0.73, 0.87), 40, range(5), 8, 16, 1),
    "Biopsy": ("D", (None, 0.8), 8, (1, 3), 12.5, 14.5, 2),
}


def parse_rows(data):
    return list(csv.DictReader(data.decode("utf-8-sig").splitlines()))


def parse_hour(text):
    return int(text[:2]) + int(text[3:]) / 60


def split_list(cell):
    return {part.strip() for part in cell.split(";")}


def classify_shift(start, meal):
    """Return the shift's name, its length and the meal's length, in hours."""
    if 15 <= start <= 16.5:
        assert 2 <= meal - start <= 3.5
        return "evening", 7, 0.5
    assert 2 <= meal - start <= 6 and (start == 12 or 7 <= start <= 9.5)
    return ("morning", 7, 0.5) if start == 12 else ("morning", 7.5, 1)


def score_files(files):
    """Return the objective and patient count of `files`, asserting every hard rule."""
    staff = {row["Name"]: row for row in parse_rows(files["staff.csv"])}
    duty, present_staff, shifts = {}, defaultdict(list), Counter()
    for row in parse_rows(files["schedule.csv"]):
        name, day = row["Name"], date.fromisoformat(row["Date"])
        assert (name, day) not in duty
        scanner, shift_pattern = duty[name, day] = row["Duty"].split()
        start, meal = map(parse_hour, shift_pattern.split("/"))
        shift, length, meal_hours = classify_shift(start, meal)
        assert scanner in split_list(staff[name]["Skills"]) and shift in split_list(
            staff[name]["Groups"]
        )
        shifts[day, shift] += 1
        for start_hour in (start + half / 2 for half in range(int(2 * length))):
            if not meal <= start_hour < meal + meal_hours:
                present_staff[day, scanner, start_hour].append(name)
    assert max(map(len, present_staff.values())) <= 2
    for day in DAYS[5::7] + DAYS[6::7]:
        assert shifts[day, "morning"] >= 2 and shifts[day, "evening"] >= 1
    requests = parse_rows(files["requests.csv"])
    total = sum(
        _score_roster_line(row, [duty.get((n, d)) for d in DAYS], requests)
        for n, row in staff.items()
    )
    gain, patients = _score_grid(parse_rows(files["grid.csv"]), present_staff, staff)
    return total + gain + patients, patients


def _score_roster_line(person, roster_line, requests):
    leave = [
        n
        for row in requests
        for n, day in enumerate(DAYS)
        if row["Name"] == person["Name"] and row["From"] <= str(day) <= row["To"]
    ]
    assert not any(roster_line[n] for n in leave)
    for half in (range(14), range(14, 28)):
        expected_day_count = int(person["Days per fortnight"]) - sum(
            n in half and n % 7 < 5 for n in leave
        )
        assert sum(bool(roster_line[n]) for n in half) == expected_day_count
    assert not any(all(roster_line[n : n + 6]) for n in range(23))
    saturdays = roster_line[5::7]
    assert saturdays == roster_line[6::7]
    assert not any(saturdays[week] and saturdays[week + 1] for week in range(3))
    assert not (any(saturdays) and "no-weekends" in split_list(person["Groups"]))
    pairs = [
        (roster_line[n], roster_line[n + 1])
        for n in range(27)
        if n % 7 < 4 and roster_line[n] and roster_line[n + 1]
    ]
    changes = sum(
        (previous[0] != following[0]) + (previous[1] != following[1])
        for previous, following in pairs
    )
    return 2 * saturdays.count(None) - changes


def _score_grid(slots, present_staff, staff):
    grid, patients = {}, 0
    for row in slots:
        day, scanner, start_hour = slot_key = (
            date.fromisoformat(row["Date"]),
            row["Scanner"],
            parse_hour(row["Time"]),
        )
        assert slot_key not in grid and present_staff[slot_key]
        name = grid[slot_key] = row["Category"]
        scanners, rates, _, weekdays, first, last, min_skilled = CATEGORIES[name]
        assert (
            scanner in scanners and day.weekday() in weekdays and first <= start_hour <= last - 0.5
        )
        assert (
            sum(
                name in split_list(staff[person_name]["Skills"])
                for person_name in present_staff[slot_key]
            )
            >= min_skilled
        )
        patients += rates[len(present_staff[slot_key]) - 1] / 2
    slot_counts = Counter(grid.values())
    assert all(slot_counts[name] / 2 >= category[2] for name, category in CATEGORIES.items())
    changes = sum(
        grid.get((d, m, start_hour + 0.5), name) != name
        for (d, m, start_hour), name in grid.items()
    )
    return len(grid) - changes, patients
