"""Write a random schedule in each supported file layout, with random formatting."""

import csv
import io
from datetime import date, timedelta
from itertools import groupby, zip_longest

from radshift.model.schedule import Assignment
from tests.support.config_files import build_xlsx

PEOPLE = ("Orla Finch", "Tomás Wren", "Ines Heron", "Baz O'Plover", "April Swift", "Sam Lark")
DUTIES = ("Call", "Neuro", "Body 2", "Harbor", "Night read", "MSK")
LANGUAGES = [
    ("January February March April May June July August September October November December",
     "Mon Tue Wed Thu Fri Sat Sun"),
    ("Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
     "Mo Di Mi Do Fr Sa So"),
    ("janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
     "lun. mar. mer. jeu. ven. sam. dim."),
    ("enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
     "lunes martes miércoles jueves viernes sábado domingo"),
]  # fmt: skip


class RandomRoster:
    """A random schedule of two or three whole months, with one date format and one name format."""

    def __init__(self, rng, people=PEOPLE, duties=DUTIES, days=None):
        self.rng = rng
        first = date(rng.randint(2026, 2031), rng.randint(1, 12), 1)
        last = (first + timedelta(rng.choice((63, 94)))).replace(day=1)
        self.days = [first + timedelta(n) for n in range(days or (last - first).days)]
        self.people, self.duties = people, duties
        self.assignments_by_day = {
            day: [(rng.choice(duties), n) for n in rng.sample(people, rng.randint(2, len(people)))]
            for day in self.days
        }
        self.month_names, self.weekday_names = map(str.split, rng.choice(LANGUAGES))
        self.date_format = rng.choice(
            [
                "{0}",
                "{0.month}/{0.day}/{0.year}",
                "{0:%d.%m.%Y}",
                "{0.day} {1} {0.year}",
                "{2} {0.day} {1}",
                "{0.month}/{0.day}",
                "{0:%B} {0.day}, {0.year}",
                "{0:%d-%b}",
            ]
        )
        self.name_format = rng.choice(["{0} {1}", "{1}, {0}", "Dr. {0} {1}"])
        self.shows_weekdays = rng.random() < 0.5
        self.title = [
            [f"Radiology, {self.format_month(first)}"],
            ["Printed: 2/20/2025 9:10 AM"],
            [],
        ]

    @property
    def assignments(self):
        return {
            Assignment(day, *pair)
            for day, pairs in self.assignments_by_day.items()
            for pair in pairs
        }

    def format_date(self, day):
        return self.date_format.format(
            day, self.month_names[day.month - 1], self.format_weekday(day)
        )

    def format_weekday(self, day):
        return self.weekday_names[day.weekday()]

    def format_month(self, day):
        return f"{self.month_names[day.month - 1]} {day.year}"

    def format_name(self, person):
        return self.name_format.format(*person.split())

    def format_assignees(self, day, duty):
        return "\n".join(
            self.format_name(name)
            for assigned_duty, name in self.assignments_by_day[day]
            if assigned_duty == duty
        )

    def get_duty(self, day, person):
        return next((duty for duty, name in self.assignments_by_day[day] if name == person), "")

    def list_months(self):
        return [list(days) for _, days in groupby(self.days, lambda day: day.month)]

    def encode_rows(self, rows):
        """Return a filename and its content: `rows` as a workbook or as delimited text."""
        if self.rng.random() < 0.2:
            return "rota.xlsx", build_xlsx(Sheet1=rows)
        text, width = io.StringIO(), max(map(len, rows))
        writer = csv.writer(text, delimiter=self.rng.choice(",;\t"))
        writer.writerows([*row, *[""] * (width - len(row))] for row in rows)
        return "rota.csv", text.getvalue().encode(self.rng.choice(["utf-8-sig", "utf-8"]))


def split_into_weeks(days):
    """Split `days` into weeks from Monday, padded with None."""
    padded = [None] * days[0].weekday() + days
    return [(padded[n : n + 7] + [None] * 6)[:7] for n in range(0, len(padded), 7)]


def write_long_list(roster):
    order = roster.rng.sample(range(5), 5)
    rows = [["Date", "Last Name", "First Name", roster.rng.choice(["Task", "Service"]), "Pager"]]
    assignments = sorted(
        roster.assignments, key=lambda assignment: (assignment.name, assignment.day)
    )
    rows += [
        [roster.format_date(day), *name.split()[::-1], duty, "4417"]
        for day, duty, name in assignments
    ]
    return roster.encode_rows(roster.title + [[row[n] for n in order] for row in rows])


def write_list_with_legend(roster):
    rows = [
        ["Field  1 -  3: Staff name", "unique ID", "backup ID"],
        ["Field  4 -  6: Assignment name (in quotes)", "unique ID", "backup ID"],
        ["Field  7 -  9: Date and time of assignment (GMTO=7 1 1 Pacific)"],
        ["Field 10: Staff type"],
        ["Contact details follow, where they are known"],
    ]
    for day, duty, name in sorted(roster.assignments):
        when = f"{day.month}-{day.day}-{day:%y}"
        rows.append(
            [
                roster.format_name(name),
                "5",
                "7",
                duty,
                "9",
                "3",
                when,
                "1900",
                "0700",
                "Fellow",
                "x",
            ]
        )
    return roster.encode_rows(roster.title + rows)


def write_headerless_list(roster):
    return roster.encode_rows(
        [
            [str(day), duty, roster.format_name(name)]
            for day, duty, name in sorted(roster.assignments)
        ]
    )


def _build_grid(roster, days, label, by_person):
    """Return a grid with one column per day, and one row per person or duty."""
    rows = [["", *map(label, days)]]
    if roster.shows_weekdays:
        rows.append(["", *map(roster.format_weekday, days)])
    if by_person:
        return rows + [
            [roster.format_name(person), *(roster.get_duty(day, person) for day in days)]
            for person in roster.people
        ]
    return rows + [
        [duty, *(roster.format_assignees(day, duty) for day in days)] for duty in roster.duties
    ]


def _transpose_rows(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def write_dates_across(roster):
    rows = _build_grid(roster, roster.days, roster.format_date, roster.rng.random() < 0.5)
    numbered = [[str(n - 1) if row[0] else "", *row] for n, row in enumerate(rows)]
    return roster.encode_rows(roster.title + roster.rng.choice([rows, numbered]))


def write_dates_down(roster):
    rows = _transpose_rows(
        _build_grid(roster, roster.days, roster.format_date, roster.rng.random() < 0.5)
    )
    prefixed = [[f"R{n // 20}" if n else "Block", *row] for n, row in enumerate(rows)]
    return roster.encode_rows(roster.title + roster.rng.choice([rows, prefixed]))


def _iterate_month_grids(roster):
    by_person, orient = roster.rng.random() < 0.5, roster.rng.choice([list, _transpose_rows])
    for days in roster.list_months():
        yield (
            roster.format_month(days[0]),
            orient(_build_grid(roster, days, lambda day: str(day.day), by_person)),
        )


def write_stacked_months(roster):
    return roster.encode_rows(
        [row for title, grid in _iterate_month_grids(roster) for row in ([title], *grid, [])]
    )


def write_month_per_sheet(roster):
    return "rota.xlsx", build_xlsx(**dict(_iterate_month_grids(roster)), About=[["Made by us"]])


def _join_tables(tables, gap):
    """Join `tables` horizontally, with `gap` empty columns between them."""
    widths = [max(map(len, table)) + gap for table in tables]
    return [
        [cell for row, n in zip(rows, widths, strict=True) for cell in [*row, *[""] * n][:n]]
        for rows in zip_longest(*tables, fillvalue=[])
    ]


def write_months_side_by_side(roster):
    indent = [""] * roster.rng.randint(0, 2)
    tables = [[[*indent, title], *grid] for title, grid in _iterate_month_grids(roster)]
    return roster.encode_rows(roster.title + _join_tables(tables, roster.rng.randint(0, 2)))


def write_dates_side_by_side(roster):
    by_person, orient = roster.rng.random() < 0.5, roster.rng.choice([list, _transpose_rows])
    tables = [
        orient(_build_grid(roster, days, roster.format_date, by_person))
        for days in roster.list_months()
    ]
    for table in tables:
        table[0][0] = "Date" if orient is _transpose_rows else "Name" if by_person else "Duty"
    return roster.encode_rows(roster.title + _join_tables(tables, roster.rng.randint(0, 1)))


def write_year_on_one_page(roster):
    """A row or a column for each month, with a duty's people or with "Duty: Name" in its cells."""
    by_duty, orient = roster.rng.random() < 0.5, roster.rng.choice([list, _transpose_rows])
    label = roster.rng.choice(
        [roster.format_month, str, lambda day: roster.month_names[day.month - 1]]
    )
    rows = [["Month", *["Duty"] * by_duty, *map(str, range(1, 32))]]
    for days in roster.list_months():
        lines = [
            [duty, *(roster.format_assignees(day, duty) for day in days)] for duty in roster.duties
        ]
        combined_cells = [
            "\n".join(
                f"{duty}: {roster.format_name(n)}" for duty, n in roster.assignments_by_day[day]
            )
            for day in days
        ]
        for n, line in enumerate(lines if by_duty else [combined_cells]):
            rows.append(["" if n else label(days[0]), *line, *[""] * 31][: len(rows[0])])
    return roster.encode_rows(roster.title + orient(rows))


def write_week_calendar(roster):
    rows, step = list(roster.title), roster.rng.choice((1, -1))
    for week in split_into_weeks(roster.days):
        rows.append([cell for name in roster.weekday_names for cell in (name, "")])
        rows.append([cell for day in week for cell in (roster.format_date(day) if day else "", "")])
        days = [
            [
                (roster.format_name(n), duty)[::step]
                for duty, n in roster.assignments_by_day.get(day, ())
            ]
            for day in week
        ]
        lines = zip_longest(*days, fillvalue=("", ""))
        rows += [[cell for pair in line for cell in pair] for line in lines]
    staff = [["Last Name", "First Name"], *(name.split()[::-1] for name in roster.people)]
    return roster.encode_rows([*rows, [], *staff])


def _iterate_calendar_months(roster):
    cell_format, is_single_cell = (
        roster.rng.choice(["{0}: {1}", "{1} - {0}", "{1} ({0})"]),
        roster.rng.random() < 0.5,
    )
    for days in roster.list_months():
        rows = [[roster.format_month(days[0])], roster.weekday_names]
        for week in split_into_weeks(days):
            cells = [
                [
                    str(day.day),
                    *(
                        cell_format.format(d, roster.format_name(n))
                        for d, n in roster.assignments_by_day[day]
                    ),
                ]
                if day
                else []
                for day in week
            ]
            rows += (
                [list(map("\n".join, cells))]
                if is_single_cell
                else zip_longest(*cells, fillvalue="")
            )
        yield rows


def write_wall_calendar(roster):
    return roster.encode_rows([row for month in _iterate_calendar_months(roster) for row in month])


def write_wall_calendars_side_by_side(roster):
    months, indent = list(_iterate_calendar_months(roster)), [""] * roster.rng.choice((0, 3))
    months = [[[*indent, *title], *rows] for title, *rows in months]
    bands = [_join_tables(months[n : n + 2], 1) for n in range(0, len(months), 2)]
    return roster.encode_rows([row for band in bands for row in (*band, [])])


def write_weekdays_under_titles(roster):
    rows = []
    for number, week in enumerate(split_into_weeks(roster.days), 1):
        monday = next(day - timedelta(n) for n, day in enumerate(week) if day)
        rows += [
            [f"Week {number}: {monday:%B} {monday.day}, {monday.year}"],
            ["", *roster.weekday_names],
        ]
        rows += [
            [roster.format_name(n), *(roster.get_duty(d, n) if d else "" for d in week)]
            for n in roster.people
        ]
    return roster.encode_rows(rows)


def write_row_per_week(roster):
    rows = [["Week", *roster.duties]]
    for week in split_into_weeks(roster.days):
        days = list(filter(None, week))
        roster.assignments_by_day |= dict.fromkeys(days, roster.assignments_by_day[days[0]])
        label = f"{roster.format_date(days[0])} - {roster.format_date(days[-1])}"
        rows.append([label, *(roster.format_assignees(days[0], duty) for duty in roster.duties)])
    return roster.encode_rows(roster.title + rows)


def build_ics(*events, name="Radiology"):
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", f"X-WR-CALNAME:{name}"]
    for number, event in enumerate(events):
        uid = [] if "UID:" in event else [f"UID:{number}"]
        lines += ["BEGIN:VEVENT", *uid, *event.split("|"), "END:VEVENT"]
    return "\r\n".join([*lines, "END:VCALENDAR", ""]).encode()


def write_calendar_file(roster):
    summary_format = roster.rng.choice(["{0}: {1}", "{1} - {0}"])
    start_format = roster.rng.choice(
        ["DTSTART;VALUE=DATE:{:%Y%m%d}", "DTSTART:{:%Y%m%d}T190000|DURATION:PT12H"]
    )
    assignments = sorted(roster.assignments)
    return "a.ics", build_ics(
        *(
            f"SUMMARY:{summary_format.format(d, n)}|{start_format.format(day)}"
            for day, d, n in assignments
        )
    )


WRITERS = [
    *(
        write_long_list,
        write_list_with_legend,
        write_headerless_list,
        write_dates_across,
        write_dates_down,
        write_stacked_months,
    ),
    *(write_month_per_sheet, write_week_calendar, write_wall_calendar, write_weekdays_under_titles),
    *(write_row_per_week, write_calendar_file),
    *(
        write_months_side_by_side,
        write_dates_side_by_side,
        write_year_on_one_page,
        write_wall_calendars_side_by_side,
    ),
]
