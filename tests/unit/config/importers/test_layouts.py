"""Schedules in every layout: the samples, random ones read back, doubts and damage."""

import csv
from datetime import date, time
from random import Random

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.inference.history import read_history
from radshift.config.io.names import NameMatcher
from radshift.config.io.settings import FileSettings
from radshift.config.schedules import import_schedule
from tests.support.cli import run_radshift
from tests.support.config_files import build_xlsx, parse_csv_rows
from tests.support.layout_writers import DUTIES, PEOPLE, WRITERS, RandomRoster, build_ics
from tests.support.paths import SHEETS

SAMPLES = sorted(path.name for path in SHEETS.iterdir() if ".expected" not in path.name)
WARD = load_config(
    {
        "department.toml": "\n".join(
            ['format = 1\nname = "Ward"\ntimezone = "America/Chicago"']
            + [f'[[duty]]\nname = "{duty}"' for duty in DUTIES]
        ).encode(),
        "staff.csv": "\n".join(["Name", *PEOPLE]).encode(),
    }
)
ANSWERS = {"remarks-in-name-cells.csv": 'names.Tomaas = "Tomas"'}
ORLA, INES = "Orla Finch", "Ines Heron"


def read_sheet_history(data, file="rota.csv", **settings):
    data = data.encode() if isinstance(data, str) else data
    return read_history(file, data, FileSettings(**settings), NameMatcher(()), "America/Chicago")


def list_rows(history):
    return [f"{day} {duty} {name}" for day, duty, name in sorted(history.assignments)]


def format_notes(history):
    return "\n".join(map(str, history.notes))


def run_command(*words):
    code, out, err = run_radshift(*words)
    assert code == 0, err
    return out


def read_assignments(path):
    return {tuple(row) for row in csv.reader(path.read_text("utf-8-sig").splitlines()) if row[2]}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_gives_its_rows_through_init_and_import(name, tmp_path):
    (mapping := tmp_path / "answers.toml").write_text(ANSWERS.get(name, ""))
    out = run_command("init", tmp_path / "d", "--schedule", SHEETS / name, "--mapping", mapping)
    out += run_command(
        "import", "schedule", SHEETS / name, tmp_path / "d", "--out", tmp_path / "out"
    )
    expected = read_assignments((SHEETS / name).with_suffix(".expected.csv"))
    assert read_assignments(tmp_path / "out/schedule.csv") == expected
    assert out.count(f"Read {len(expected) - 1} assignments, 2027-") == 2


@pytest.mark.parametrize("write", WRITERS)
def test_a_random_schedule_reads_back_with_and_without_a_department(write):
    for seed in range(2 if write.__name__ == "calendar_file" else 4):
        roster = RandomRoster(Random(f"{write.__name__} {seed}"))
        file, data = write(roster)
        assert read_sheet_history(data, file).assignments == roster.assignments, seed
        assert import_schedule(file, data, WARD).schedule.assignments == roster.assignments, seed


@pytest.mark.parametrize("write", WRITERS)
def test_a_damaged_file_gets_an_error_with_its_location_or_loses_only_what_was_hit(write):
    for seed in range(8):
        rng = Random(f"damage {write.__name__} {seed}")
        roster = RandomRoster(rng, days=17)
        file, data = write(roster)
        at = rng.randrange(len(data)) // 2 * 2
        rest = rng.choice([b"", data[at + 6 :], b'"\0' + data[at:], rng.randbytes(8) + data[at:]])
        try:
            history = import_schedule(file, data[:at] + rest, WARD).schedule.assignments
        except InvalidInputError as error:
            assert all(issue.location.startswith(file) for issue in error.issues), seed
        else:
            assert len(history - roster.assignments) <= len(PEOPLE), seed


DAYS = ",".join(map(str, range(1, 31)))
GRID = "{title}\n,{0},{1},{2}\n{weekdays}\nCall,Orla Finch,Ines Heron,Orla Finch\n"


@pytest.mark.parametrize(
    ("title", "file", "settings", "first", "source"),
    [
        ("January 2027", "rota.csv", {"year": 2030}, date(2026, 12, 30), "the title"),
        ("Call 2026-27", "rota.csv", {}, date(2026, 12, 30), "the title"),
        ("Call 2026-27\nRevised 3/4/2025", "a.csv", {}, date(2026, 12, 30), "the title"),
        ("Call", "call_2028.csv", {}, date(2028, 12, 30), "the file's name"),
        ("Call", "call_2028.csv", {"year": 2030}, date(2030, 12, 30), "--year"),
    ],
)
def test_a_missing_year_is_settled_with_a_note(title, file, settings, first, source):
    history = read_sheet_history(
        GRID.format("12/30", "12/31", "1/1", title=title, weekdays=""), file, **settings
    )
    assert (history.first, history.last) == (first, date(first.year + 1, 1, 1))
    assert f"{first.year} is from {source}" in format_notes(history)


def test_the_weekdays_tell_the_year():
    days = [date(date.today().year + 1, 3, day) for day in (15, 16, 17)]
    weekdays = "".join(f",{day:%a}" for day in days)
    history = read_sheet_history(
        GRID.format("15 Mar", "16 Mar", "17 Mar", title="", weekdays=weekdays)
    )
    assert history.first == days[0]


@pytest.mark.parametrize(
    ("text", "question", "option", "first_row"),
    [
        (
            GRID.format("3/15", "3/16", "3/17", title="", weekdays=""),
            "has no year",
            "--year 2027",
            "2027-03-15,Call,Orla Finch",
        ),
        (
            GRID.format("Mon", "Tue", "Wed", title="", weekdays=""),
            "only weekdays",
            "--first-day 2027-03-15",
            "2027-03-15,Call,Orla Finch",
        ),
        (
            ",2027-03-01,2027-03-02,2027-03-03\nAspen,Kim,Lee,Kim\nBirch,Lee,Kim,Lee",
            '--layout duty-rows: the people "Kim", "Lee" and the duties "Aspen", "Birch"',
            "--layout duty-rows",
            "2027-03-01,Aspen,Kim",
        ),
    ],
)
def test_an_ambiguity_is_asked_about_and_the_directory_keeps_the_answer(
    text, question, option, first_row, tmp_path
):
    (file := tmp_path / "rota.csv").write_text(text)
    *_, refusal = run_radshift("init", tmp_path / "d", "--schedule", file)
    assert question in refusal
    assert option.split()[0] in refusal
    run_command("init", tmp_path / "d", "--schedule", file, *option.split())
    run_command("import", "schedule", file, tmp_path / "d", "--out", tmp_path / "out")
    assert (tmp_path / "out/schedule.csv").read_text().splitlines()[1] == first_row


def test_a_stored_layout_does_not_turn_another_file_round():
    ward = load_config(
        {
            **WARD.files,
            "department.toml": WARD.files["department.toml"] + b'\n[files]\nlayout = "duty-rows"',
        }
    )
    history = import_schedule("a.csv", f"Name,2027-03-01\n{ORLA},Call".encode(), ward)
    assert history.schedule.assignments == {(date(2027, 3, 1), "Call", ORLA)}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Colour,Size\nred,3\nblue,4", "looked for a long list .* a wall calendar"),
        (f"2027,1,2,3\nMarch,{ORLA},,\nMay,{INES},,\nTBC,{INES},,", "is in no layout"),
        (f"Call 2027\n,28,29,30\nJan,{ORLA},,\nFeb,,{INES},", "cell C4: .* no real date"),
        (f"Date,Call\n2027-03-01,{ORLA}\n2027-03-02,〃", "cell B3: this is a ditto mark"),
        (
            f",3/1/27,,3/2/27,,3/3/27\nCall,{ORLA},Call,{INES},Call,{ORLA}"
            f"\nMSK,{INES},MSK,{ORLA},MSK,{INES}",
            '"Call" and 1 more are both people and duties',
        ),
        (f"Date,Call\n2027-03-01,{ORLA} or {INES}", "cell B2: .* leaves open who works"),
        (f"February 2027\nName,27,28,29\n{ORLA},Call,,Call", "cell D3: the month has no such day"),
        (GRID.format(1, 2, 3, title="March 2027", weekdays=",Tue,Wed,Thu"), "is a Monday"),
        (f"Name,3/1/27,3/2/27,3/x/27,3/4/27\n{ORLA},Call,Call,Call,", "cell D1: .* is no date"),
        (
            build_ics("SUMMARY:Call|DTSTART:20270301T070000|RRULE:FREQ=SECONDLY"),
            "repeats within a day",
        ),
        (build_ics("SUMMARY:Call|DTSTART:20270301T070000"), "names nobody"),
    ],
)
def test_what_cannot_be_read_is_refused(text, words):
    with pytest.raises(InvalidInputError, match=words):
        read_sheet_history(text)


@pytest.mark.parametrize(
    "text",
    [
        f"Name,,2027-03-01\n{ORLA},AM,Body\n,PM,Neuro",
        f"Name,2027-03-01,,2027-03-02,\n,AM,PM,AM,PM\n{ORLA},Body,Neuro,,",
        f"Date,Half,Body,Neuro\n2027-03-01,AM,{ORLA},\n,PM,,{ORLA}",
        f",Body,,Neuro,\nDate,AM,PM,AM,PM\n2027-03-01,{ORLA},,,{ORLA}",
        f"Date,Session,Task,Staff\n2027-03-01,AM,Body,{ORLA}\n2027-03-01,PM,Neuro,{ORLA}",
    ],
)
def test_half_days_become_duties_with_hours(text):
    history = read_sheet_history(text)
    assert list_rows(history) == [f"2027-03-01 Body AM {ORLA}", f"2027-03-01 Neuro PM {ORLA}"]
    assert history.hours["Neuro PM"] == (time(13), time(17))


@pytest.mark.parametrize(
    ("text", "days"),
    [
        (f"2027\nWeek,Call\nMarch 1-3,{ORLA}\nMar 30 - Apr 1,{ORLA}", [1, 2, 3, 30, 31, 1]),
        (f"Woche,Call\n1.-2.3.2027,{ORLA}\n15.-16.3.2027,{ORLA}", [1, 2, 15, 16]),
        (f"Week of,Call\n2027-03-01,{ORLA}\n2027-03-08,{ORLA}", list(range(1, 15))),
        (f"Week of,2027-03-01,2027-03-08,2027-03-15\n{ORLA},Call,,", list(range(1, 8))),
        (f"Name,Task,3/1/2027,3/2/2027,3/3/2027\n{ORLA},Call,X,,X", [1, 3]),
        (f"2027\nMonth,Day,Call\nMarch,30,{ORLA}\n,31,{ORLA}\nApril,1,{ORLA}", [30, 31, 1]),
        (f"Date,Rad,Desk\n2027-03-01,{ORLA},Call\n2027-03-02,{ORLA},Call", [1, 2]),
        (f"Date,Call,Holiday,Notes / swaps\n2027-12-25,{ORLA},Christmas Day,by phone", [25]),
        (f"Call,Date\n{ORLA},2027-03-01", [1]),
        (f"From,To,Call\n2027-03-01,2027-03-03,{ORLA}", [1, 2, 3]),
        (f"Start date,End date,Staff,Task\n2027-03-01,2027-03-03,{ORLA},Call", [1, 2, 3]),
        (f"Start,End,Staff,Task\n2027-03-01 19:00,2027-03-02 07:00,{ORLA},Call", [1]),
        (
            f"Call rota\nWeek of,Mon,Tue,Wed\n2027-03-01,{ORLA},,{ORLA}\n2027-03-08,,{ORLA},",
            [1, 3, 9],
        ),
        (f"Start,3/1/27,3/4/27,3/7/27\nEnd,3/3/27,3/6/27,3/9/27\n{ORLA},Call,,", [1, 2, 3]),
        (f"Block,Call\n2027-03-01,{ORLA}\n2027-03-10,\n2027-03-24,", list(range(1, 10))),
        (f"Name,2027-01-01,2027-02-01,2027-03-01\n{ORLA},,Call,", list(range(1, 29))),
        (f",2027-03-01,,,2027-04-01,,\nName,29,30,31,1,2,3\n{ORLA},,,Call,Call,,", [31, 1]),
        (f"sep=,\nCall 2027\n,1,2,3\nFeb,{ORLA},,\nMar,,{ORLA},", [1, 2]),
        (f"2027,1,2,3\nMarch\n{ORLA},,,Call\nApril,Thu,Fri,Sat\n{ORLA},Call,,", [3, 1]),
        (f"Date,Task,Staff\nMarch 2027\n2027-03-02,Call,{ORLA}\nApril 2027", [2]),
        (f"Date,Call,,Date,Call\n2027-03-31,{ORLA},,2027-04-02,{ORLA}", [31, 2]),
        (f"2027\nMay,Call,June,Call\n1,,1,{ORLA}\n2,,2,\n3,{ORLA},3,", [3, 1]),
        (f"Staff,Date,Task\n{ORLA},2027-03-01,Call\n,2027-03-04,Call", [1, 4]),
        (f"Task,Date,Staff\nCall\n,2027-03-01,{ORLA}\n,2027-03-04,{ORLA}", [1, 4]),
        (f"Date,Call,CT,MR\n2027-12-24,{ORLA},n/a,-\n2027-12-25,Xmas,Xmas,Xmas", [24]),
        (f"Datum,Dienst,Mitarbeiter\nMo 15. März 2027,Call,{ORLA}", [15]),
        (
            f"Date,Task,Staff\n15 de marzo de 2027,Call,{ORLA}\nmar. 16 mars 2027,Call,{ORLA}",
            [15, 16],
        ),
    ],
)
def test_ways_to_write_the_days(text, days):
    history = read_sheet_history(text)
    assert [(day.day, *rest) for day, *rest in sorted(history.assignments)] == [
        (n, "Call", ORLA) for n in days
    ]
    assert history.people == {ORLA}


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        (
            "Date,Call,,Doctors,Shifts\n3/1/27,{0},,{1},1\n3/2/27,{1},,{0},2\n3/3/27,{0},,,",
            "cell D1",
        ),
        (",3/1/27,3/2/27,3/3/27\nFELLOWS\n{0},Call,,Call\n{1},,Call,", "cell A2"),
        (",3/1/27,3/2/27,3/3/27\n{0},Call,,Call\n{1},,Call,\nStaffed,1,1,1", "cell A4"),
        (",3/1/27,3/2/27,3/3/27\nCall,{0},{1},{0}\n\n,Call\n{0},2\n{1},1", "row 4"),
        (",3/1/27,3/2/27,3/3/27\n{0},Call,,Call\n{1},,Call,\n,Mar-27,,Apr-27", ""),
        (",3/1/27,3/2/27,3/3/27\n{0},Call,,Call\n{1},,Call,\nUpdated 2/1/2027 by JS", ""),
    ],
)
def test_totals_and_headings_around_a_grid_are_no_people_or_duties(text, noted):
    history = read_sheet_history(text.format(ORLA, INES))
    assert [name for *_, name in sorted(history.assignments)] == [ORLA, INES, ORLA]
    assert (history.people, history.duties) == ({ORLA, INES}, ("Call",))
    assert noted in format_notes(history)


def test_months_side_by_side_may_have_their_people_in_another_order():
    history = read_sheet_history(
        f",3/29/27,3/30/27,3/31/27,,,4/1/27,4/2/27,4/3/27\n{ORLA},Call,,,,{INES},,Call,\n"
        f"{INES},,Call,,,{ORLA},,,Call"
    )
    assert [name for *_, name in sorted(history.assignments)] == [ORLA, INES, INES, ORLA]


@pytest.mark.parametrize(
    "text",
    [
        f"April 2027\nName,{DAYS}\n{ORLA},North CT\nName,{DAYS}\n{INES},South CT",
        f"April 2027\nNorth,,South,\nDay,CT,Day,CT\n1,{ORLA},1,{INES}\n2,,2,",
        f"North,,,South,\nDate,CT,,Date,CT\n2027-04-01,{ORLA},,2027-04-01,{INES}",
    ],
)
def test_days_that_are_shown_again_are_no_new_month(text):
    assert list_rows(read_sheet_history(text)) == [
        f"2027-04-01 North CT {ORLA}",
        f"2027-04-01 South CT {INES}",
    ]


def test_months_on_sheets_take_their_year_from_the_sheet_before():
    def build_month_sheet(*days):
        return parse_csv_rows(GRID.format(*days, title="", weekdays=""))

    history = read_sheet_history(
        build_xlsx(Dez=build_month_sheet(29, 30, 31), Jan=build_month_sheet(1, 2, 3)),
        "plan 2026.xlsx",
    )
    assert (history.first, history.last) == (date(2026, 12, 29), date(2027, 1, 3))


def test_remarks_are_removed_and_similar_names_stay_apart():
    cells = [
        ORLA,
        ORLA,
        f"{ORLA}?",
        f"{INES} for {ORLA}",
        "Orla Fnich",
        "Heron",
        INES,
        "Orly Finch",
    ]
    history = read_sheet_history(
        "Date,Call\n" + "\n".join(f"2027-03-0{n},{c}" for n, c in enumerate(cells, 1))
    )
    assert [name for *_, name in sorted(history.assignments)] == [*[ORLA] * 3, INES, *cells[4:]]
    assert [note.location[-2:] for note in history.notes] == ["B4", "B5"]


def test_a_calendar_file_with_recurring_overnight_and_longer_events():
    nights = "UID:n|SUMMARY:Night - ER|DTSTART;TZID=America/Chicago:202703{}T190000|DURATION:PT12H"
    history = read_sheet_history(
        build_ics(
            nights.format("01")
            + "|RRULE:FREQ=WEEKLY;COUNT=4|EXDATE;TZID=America/Chicago:20270308T190000",
            nights.format("16") + "|RECURRENCE-ID;TZID=America/Chicago:20270315T190000",
            "SUMMARY:Late - ER|DTSTART:20270304T010000Z|DTEND:20270304T050000Z",
            "SUMMARY:Call - ER|DTSTART:20270305T170000|DTEND:20270308T070000",
            "SUMMARY:Vacation|DTSTART;VALUE=DATE:20270310|DTEND;VALUE=DATE:20270312",
            "SUMMARY:Body|DTSTART;VALUE=DATE:20270302|STATUS:CANCELLED",
            name="QGenda - Orla Finch",
        )
    )
    days = [(day.day, duty[:4]) for day, duty, _ in sorted(history.assignments)]
    assert days == [
        (1, "Nigh"),
        (3, "Late"),
        (5, "Call"),
        (6, "Call"),
        (7, "Call"),
        (16, "Nigh"),
        (22, "Nigh"),
    ]
    assert history.leave == {(ORLA, date(2027, 3, 10)), (ORLA, date(2027, 3, 11))}
    assert history.hours["Late - ER"] == (time(19), time(23))


def test_a_calendar_file_may_have_been_through_an_editor():
    data = build_ics(f"SUMMARY:Call: {ORLA}|DTSTART;VALUE=DATE:20270301")
    data = b"  \r".join(data.splitlines())
    assert list_rows(read_sheet_history(data)) == [f"2027-03-01 Call {ORLA}"]


def test_an_event_without_end_is_followed_for_a_year_and_attendees_work_it():
    history = read_sheet_history(
        build_ics(
            f"SUMMARY:Call|DTSTART;VALUE=DATE:20270301|RRULE:FREQ=WEEKLY|ATTENDEE;CN={ORLA}:mailto:o@example.org"
        )
    )
    assert (len(history.assignments), history.people) == (53, {ORLA})
    assert "read up to 2028-02-28" in format_notes(history)
