"""Tasks and names that are no duty and no colleague, and names in two columns."""

import pytest

from radshift.config.actuals.revenue import parse_actuals
from radshift.config.errors import InvalidInputError
from radshift.config.importers.tasks import TaskClassifier
from radshift.config.io.markers import Marker, classify_task, is_gap
from radshift.config.io.names import normalize_name
from radshift.config.io.settings import FileSettings
from radshift.config.schedules import import_schedule
from radshift.config.uploads.inspection import inspect_upload
from tests.support.config_files import JUN, ZOE, load_ward_config, make_january_date

WARD = load_ward_config()
TASKS = {
    Marker.LEAVE: "OFF;Off all day;Day Off;Requested off;OFF (AM);Urlaub;A/L;"
    "Partner vacation;Vacation - week 2;Study leave;PTO AM;CME day;Sick day;Out of office",
    Marker.REST: "Post-call;Post call off;Home post call;Rest day",
    Marker.RESTRICTION: "No Call;NO NIGHTS;no-late;Not on call;Avoid weekends",
    Marker.IGNORED: "-;—",
    None: "Off-site MRI;Sign off;Vacation cover;Holiday call;Sick call;Sick Kids MRI;Call;"
    "Chest conference;Maternity ward;Out patients;No 2 Theatre;North;Half day;CME lecture",
}


@pytest.mark.parametrize("marker", TASKS)
def test_what_a_task_means(marker):
    tasks = TASKS[marker].split(";")
    assert {task: classify_task(task, FileSettings(), True) for task in tasks} == dict.fromkeys(
        tasks, marker
    )


def test_settings_come_before_the_usual_words():
    reading = FileSettings(leave_codes="No clinic", ignore_tasks="Partner vacation")
    classifier = TaskClassifier([], reading, {"No clinic": "duty", "PTO": "duty"})
    assert classifier.classify_task("No clinic") is Marker.LEAVE
    assert classifier.classify_task("Partner vacation") is Marker.IGNORED
    assert classifier.classify_task("PTO") is None


def test_a_placeholder_may_fill_both_parts_of_a_name():
    assert all(map(is_gap, ["OPEN OPEN", "Open, Open", "TBD TBD"]))
    assert [normalize_name(name) for name in ("Locum, Locum", "Wei, Wei")] == ["Locum", "Wei Wei"]


@pytest.mark.parametrize(("free", "leave"), [("", {(ZOE, make_january_date(12))}), ("-", set())])
def test_off_in_a_grid_is_leave_unless_every_free_day_is_marked(free, leave):
    grid = f"Name,2027-01-11,2027-01-12\n{ZOE},Neuro,OFF\n{JUN},{free},Neuro\n"
    assert import_schedule("a.csv", grid.encode(), WARD).leave == leave


@pytest.mark.parametrize("cell", ["Neuro / Vacation", '"Neuro\nVacation"', "No call; Neuro"])
def test_a_duty_beside_a_marker_is_kept(cell):
    actual = import_schedule("a.csv", f"Name,2027-01-11\n{ZOE},{cell}\n".encode(), WARD)
    assert actual.schedule.assignments == {(make_january_date(11), "Neuro", ZOE)}


@pytest.mark.parametrize(
    "text",
    [
        "Date,Last Name,First Name,Task\n2027-01-11,O'Neill,Jun,Call\n2027-01-11,OPEN,OPEN,Neuro",
        "Rota\n\nForename,Shift,Surname,Date\nJUN,Call,O'NEILL,2027-01-11",
        "Staff LName,Staff FName,2027-01-11\nO'Neill,Jun,Call\nEkström,Zoë,",
    ],
)
def test_a_schedule_with_names_in_two_columns(text):
    actual = import_schedule("a.csv", text.encode(), WARD).schedule
    assert actual.assignments == {(make_january_date(11), "Call", JUN)}


def test_every_other_table_with_names_in_two_columns():
    def split(header, row):
        return f"Last Name,First Name,{header}\nO'Neill,Jun,{row}\n"

    tables = {
        "requests": split("From,To,Kind", "2027-01-11,,leave"),
        "availability": split("2027-01-12", "0"),
        "revenue": split("Neuro", "900"),
        "ideal": split("1", "Call"),
    }
    ward = load_ward_config(**tables).department
    assert [(entry.name, entry.first) for entry in ward.requests] == [(JUN, make_january_date(11))]
    assert ward.unavailable == {(JUN, make_january_date(12))}
    assert (ward.revenue, ward.ideal) == ({(JUN, "Neuro"): 900}, {(JUN, 1): ("Call",)})
    for table, text in tables.items():
        assert inspect_upload(WARD, "sent.csv", text.encode()).tables == (table,)
    billed = split("Date,Duty,Revenue", "2027-01-11,Call,5").encode()
    assert parse_actuals("a.csv", billed, WARD) == [(make_january_date(11), JUN, "Call", 5)]


def test_an_unknown_name_in_two_columns_is_blamed_on_the_first():
    with pytest.raises(InvalidInputError, match='cell B2: "Al Roe" is not in the staff table'):
        import_schedule("a.csv", b"Date,Last,First,Duty\n2027-01-11,Roe,Al,Call", WARD)
