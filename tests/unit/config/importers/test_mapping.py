"""A mapping decides how a file is read, and a doubt is a question that the mapping answers."""

import io
import sys
import tomllib
from datetime import date, timedelta
from random import Random

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config, load_folder
from radshift.config.importers.mapping import ImportMapping, parse_mapping, serialize_mapping
from radshift.config.inference.reading import infer_department_files, read_export
from radshift.config.io.files import read_sheets
from radshift.config.io.settings import FileSettings
from radshift.config.schedules import import_schedule
from radshift.daemon.cli.import_questions import Attempt, resolve_questions
from radshift.model.checker import check
from radshift.model.problem import Problem
from tests.support.cli import run_radshift
from tests.support.config_files import build_xlsx, parse_csv_rows
from tests.support.layout_writers import PEOPLE, WRITERS, RandomRoster, write_calendar_file
from tests.support.paths import SHEETS

CASES = SHEETS.with_name("sheets_without_rows")
ORLA, INES, SAM = "Orla Finch", "Ines Heron", "Sam Lark"


def build_days_down(header, *rows):
    days = (date(2027, 3, 1) + timedelta(n) for n in range(len(rows)))
    return "\n".join([f"Date,{header}", *map("{},{}".format, days, rows)])


def read_text(text, **keys):
    data = text.encode() if isinstance(text, str) else text
    return read_export("rota.csv", data, ImportMapping(**keys))


def list_pairs(reading):
    assert reading.is_complete, (reading.questions, reading.errors)
    return [(duty, name) for _, duty, name in sorted(reading.history.assignments)]


def answer_question(reading, label):
    (patch,) = (p for text, p in reading.questions[0].options if text.startswith(label))
    return read_export("rota.csv", reading.data, reading.mapping.apply_patch(patch))


def test_lists_of_initials_are_split_and_a_vacation_column_is_leave():
    history = read_text((CASES / "vacation-column-of-initials.csv").read_bytes()).sample.history
    assert history.people == {"AV", "BT", "CM", "DP", "EQ", "FA"}
    assert history.duties == ("North call", "South call")
    assert {name for name, day in history.leave if day == date(2027, 1, 5)} == {"DP", "EQ"}


def test_a_shared_prefix_does_not_hide_rest_leave_or_restrictions():
    reading = read_text((CASES / "prefixed-rest-and-leave.csv").read_bytes())
    assert reading.tasks == {
        "RES Night Call": "duty",
        "RES No Call Wish": "restriction",
        "RES Post Call": "rest",
        "RES Sick": "leave",
        "RES Theatre": "duty",
    }
    files = infer_department_files(reading)
    assert load_config(files).department.duties_by_name.keys() == {"RES Night Call", "RES Theatre"}
    assert b"Hugo Wynn,2027-01-04,2027-01-04,never,," in files["requests.csv"]


@pytest.mark.parametrize("text", ["07:00", "No", "555-0100", "Night", "see the note on page 2"])
def test_a_text_unlike_a_name_is_a_question(text):
    reading = read_text(build_days_down("Call", ORLA, INES, ORLA, text, INES))
    assert f'"{text}" would be read as people' in reading.questions[0].text
    assert answer_question(reading, "Not people: ignore").sample.history.people == {ORLA, INES}


def test_similar_names_are_merged_only_by_an_answer():
    reading = read_text(build_days_down("Call", "Lee", "Lee-Senior", "Lee", "Lee-Senior"))
    assert answer_question(reading, "Two").sample.history.people == {"Lee", "Lee-Senior"}
    assert answer_question(reading, "One").sample.history.aliases == {"Lee-Senior": ["Lee"]}


def test_a_task_that_always_follows_a_night_is_a_question():
    rows = [f"{PEOPLE[n % 6]},{PEOPLE[(n - 1) % 6]}" for n in range(14)]
    reading = read_text(build_days_down("Night,Zzz", *rows))
    assert '"Zzz" follows a night or a call 13 times in 14' in reading.questions[0].text
    assert answer_question(reading, "Rest").sample.history.duties == ("Night",)


def test_a_roster_without_days_off_is_a_question():
    reading = read_text(build_days_down("CT,MRI,US", *[f"{ORLA},{INES},{SAM}"] * 28))
    assert "would work on all 28 days" in reading.questions[0].text
    assert len(list_pairs(answer_question(reading, "That is right"))) == 84


def test_a_full_grid_with_unknown_codes_is_a_question_and_known_marks_are_days_off():
    def read_grid(code):
        rows = [",".join(code if (n + k) % 4 == 0 else "Early" for k in range(4)) for n in range(7)]
        return read_text(build_days_down(",".join(PEOPLE[:4]), *rows))

    expected = list_pairs(answer_question(read_grid("Q"), '"Q" is a day off'))
    assert len(expected) == 21
    for code in ("D/O", "None", "off (part time)", "0"):
        assert list_pairs(read_grid(code)) == expected


def test_one_persons_list_asks_whose_it_is_and_groups_numbered_codes():
    reading = read_text(build_days_down("Shift", "AL 1", "Night", "AL 2"))
    reading = read_text(reading.data, **reading.questions[0].build_patch(ORLA))
    assert list_pairs(answer_question(reading, "Leave")) == [("Night", ORLA)]


def test_a_list_of_names_asks_for_its_duty():
    reading = read_text(build_days_down("Doctor,Pager", f"{ORLA},5550100", f"{INES},5550101"))
    reading = read_text(reading.data, **reading.questions[0].build_patch("Call"))
    assert list_pairs(reading) == [("Call", ORLA), ("Call", INES)]


def test_the_advice_for_an_unknown_layout_works():
    text = f"2027-03-01,{ORLA},CT,north,x\n2027-03-02,{INES},MRI,south,y"
    advice = read_text(text).errors[0].text.rpartition("such as ")[2]
    reading = read_export("rota.csv", text.encode(), parse_mapping("m.toml", advice.encode()))
    assert list_pairs(reading) == [("CT", ORLA), ("MRI", INES)]


def test_sheets_that_disagree_are_versions_or_units():
    north, south = (parse_csv_rows(build_days_down("Call", name)) for name in (ORLA, INES))
    reading = read_text(build_xlsx(North=north, South=south))
    assert list_pairs(answer_question(reading, 'Read "North"')) == [("Call", ORLA)]
    units = answer_question(reading, "Read all sheets, each")
    assert list_pairs(units) == [("North Call", ORLA), ("South Call", INES)]
    assert "mapping.toml" in infer_department_files(units)


def test_a_site_column_in_a_list_is_a_question():
    reading = read_text(build_days_down("Site,Shift,Name", f"East,Day,{ORLA}", f"West,Day,{INES}"))
    assert list_pairs(answer_question(reading, "Yes")) == [("East Day", ORLA), ("West Day", INES)]


def test_a_second_column_of_people_in_a_list_is_a_question():
    reading = read_text(
        build_days_down("Duty,Name,Second", *[f"CT,{ORLA},{INES}", f"CT,{INES},{ORLA}"] * 3)
    )
    assert "6 cells that name people are not read" in reading.questions[0].text


def test_every_cell_has_a_role():
    text = "Rota\n" + build_days_down("Call,Vacation,Notes", f"{ORLA},{INES},by phone")
    roles = {position: role.kind for position, role in read_text(text).cell_roles[""].items()}
    assert [roles[1, column] for column in range(4)] == ["heading", "duty", "leave", "ignored"]
    assert [roles[2, column] for column in range(4)] == ["date", "person", "person", "ignored"]
    assert roles[0, 0] == "heading"


def test_column_roles_are_reused_for_the_next_export_but_not_by_position():
    columns = {"When": "date", "What": "duty", "Whom": "name", "D": "ignored"}
    text = f"When,What,Whom,Extra\n2027-03-01,CT,{ORLA},x\n2027-03-02,CT,{INES},y"
    config = load_config(infer_department_files(read_text(text, columns=columns)))
    later = f"Extra,When,What,Whom\nx,2027-04-01,CT,{INES}".encode()
    assignments = import_schedule("april.csv", later, config).schedule.assignments
    assert assignments == {(date(2027, 4, 1), "CT", INES)}


def test_the_hours_and_time_zone_are_for_review_and_an_answer_reaches_the_department():
    reading = read_text(build_days_down("Call", ORLA, INES, SAM))
    hours, zone, _ = reading.questions
    assert reading.is_complete
    mapping = reading.mapping.apply_patch(hours.build_patch("8:00-8:00"))
    mapping = mapping.apply_patch(zone.build_patch("Europe/Oslo"))
    files = infer_department_files(read_export("rota.csv", reading.data, mapping))
    department = load_config(files).department
    assert (department.timezone, department.duties[0].span) == ("Europe/Oslo", (480, 1920))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("layuot = 1", 'm.toml, layuot: is not a key: did you mean "layout"'),
        ('tasks.X = "nap"', "m.toml, tasks.X: should be 'duty'"),
        ('hours.Call = "late"', "write a start and an end"),
        ("[tasks", "is not valid TOML"),
    ],
)
def test_an_invalid_mapping_names_its_key(text, message):
    with pytest.raises(InvalidInputError, match=message):
        parse_mapping("m.toml", text.encode())


def test_without_a_terminal_the_printed_mapping_answers_the_questions(tmp_path):
    (file := tmp_path / "rota.csv").write_text(build_days_down("Call", ORLA, "07:00", INES, ORLA))
    arguments = "init", tmp_path / "d", "--schedule", file
    status, proposal, error = run_radshift(*arguments)
    assert (status, (tmp_path / "d").exists()) == (2, False)
    assert '"07:00" would be read as people' in error
    assert tomllib.loads(proposal)["names"] == {"07:00": []}
    (tmp_path / "m.toml").write_text(proposal)
    assert run_radshift(*arguments, "--mapping", tmp_path / "m.toml").status == 0
    assert load_folder(tmp_path / "d").department.people_by_name.keys() == {ORLA, INES}
    assert run_radshift("check", tmp_path / "d", file).status == 0


def test_a_terminal_is_asked_again_after_an_invalid_answer(monkeypatch, capsys):
    def attempt_reading(mapping):
        reading = read_export("rota.csv", f"Date,CT\n3/15,{ORLA}\n3/16,{INES}".encode(), mapping)
        return Attempt(reading, reading.mapping, reading.questions)

    monkeypatch.setattr(sys, "stdin", io.StringIO("soon\n2027\nEurope/Oslo\n\n"))
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    reading, mapping = resolve_questions(attempt_reading, ImportMapping())
    assert mapping == ImportMapping(year=2027, timezone="Europe/Oslo", holidays="")
    assert reading.history.first == date(2027, 3, 15)
    assert "should be a valid integer" in capsys.readouterr().out


def add_stray_content(rng, file, data):
    """Return a workbook of the sheets in `data`, with a stray column and a stray sheet."""
    header, make_value = rng.choice(
        [
            ("Pager", lambda: f"555-01{rng.randrange(100):02}"),
            ("Confirmed", lambda: rng.choice(["Yes", "No"])),
            ("Handover", lambda: rng.choice(["07:00", "19:30"])),
            ("Code", lambda: f"evt-{rng.randrange(10**6):06}"),
        ]
    )
    sheets = {
        "Targets": [["Name", "Target"], *([name, rng.randint(11, 19) / 10] for name in PEOPLE)]
    }
    for sheet in read_sheets(file, data, FileSettings()):
        width = max(map(len, sheet.rows))
        values = iter([header, *(make_value() for _ in sheet.rows)])
        sheets[sheet.title or "Rota"] = [
            [*cells, *[""] * (width - len(cells)), next(values)] if len(set(cells)) > 2 else cells
            for cells in sheet.rows
        ]
    return file.rpartition(".")[0] + ".xlsx", build_xlsx(**sheets)


@pytest.mark.parametrize("write", [write for write in WRITERS if write is not write_calendar_file])
def test_stray_columns_sheets_and_codes_give_the_right_rows_or_a_question(write):
    for seed in range(2):
        rng = Random(f"stray {write.__name__} {seed}")
        code = rng.choice(["Urlaub", "AL", "Post call", "RD"])
        roster = RandomRoster(rng, duties=("Call", "Neuro", "Body 2", "Harbor", code))
        reading = read_export(*add_stray_content(rng, *write(roster)))
        text = serialize_mapping(reading.mapping).encode()
        assert parse_mapping("m.toml", text) == reading.mapping
        if reading.is_complete:
            expected = {a for a in roster.assignments if a.duty != code}
            assert reading.history.assignments == expected, seed
        else:
            assert reading.questions or reading.errors, seed


def test_leave_on_the_morning_after_an_overnight_call_breaks_no_rule():
    text = build_days_down("Call,Vacation", f"{ORLA},", f"{INES},{ORLA}", f"{SAM},{ORLA}")
    reading = read_text(text, hours={"Call": "07:00-07:00"})
    config = load_config(infer_department_files(reading))
    schedule = import_schedule("rota.csv", reading.data, config).schedule
    assert check(Problem(config.department, schedule.start, schedule.end), schedule).valid
    assert f"{ORLA},2027-03-02,2027-03-02,never,,".encode() in config.files["requests.csv"]
