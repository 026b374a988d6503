"""A file that is handed in: which table it is, and what would change."""

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.uploads.inspection import inspect_upload
from tests.support.config_files import (
    JUN,
    LUCIA,
    SETTINGS,
    STAFF,
    ZOE,
    build_xlsx,
    load_ward_config,
    make_january_date,
    parse_csv_rows,
)

WARD = load_ward_config()
LEAVE = f"Name,From,To,Kind\n{JUN},2027-01-11,2027-01-12,leave\n"


@pytest.mark.parametrize(
    ("text", "table", "change"),
    [
        (STAFF.replace("0.8", "0.6"), "staff", f"{JUN}: FTE from 0.8 to 0.6."),
        (STAFF.replace(LUCIA, "Ann Lee"), "staff", f"{LUCIA} leaves the staff."),
        (LEAVE, "requests", f"New: {JUN} is on leave, Mon Jan 11 to Tue Jan 12."),
        (
            f"Name,2027-01-11\n{JUN},VAC",
            "availability",
            f"{JUN} is no longer available, Mon Jan 11.",
        ),
        (f"Name,Neuro,Call\n{JUN},6200,1", "revenue", f"Expected revenue changes for {JUN}."),
        (f"Name,1,2\n{JUN},Neuro,Call", "ideal", f"The ideal cycle changes for {JUN}."),
        ("Date,Duty,Need\n2027-01-11,Call,2", "demand", 'The duty "Call" changes.'),
    ],
)
def test_a_table_is_known_by_its_content(text, table, change):
    for name, data in (
        ("Book1.csv", text.encode()),
        ("Book1.xlsx", build_xlsx(Sheet1=parse_csv_rows(text))),
    ):
        upload = inspect_upload(WARD, name, data)
        assert upload.tables == (table,)
        assert change in upload.changes
        assert load_config(upload.files).department != WARD.department


def test_schedules_revenue_and_settings():
    grid = inspect_upload(WARD, "a.csv", f"Name,2027-01-11\n{JUN},Call".encode())
    assert grid.schedule.duties_of(JUN, make_january_date(11)) == {"Call"}
    billed = "Date,Name,Duty,Revenue\n" + '2027-01-11,ZE,Call,"$1,200"\n' * 2
    actuals = inspect_upload(WARD, "revenue.csv", billed.encode())
    assert actuals.actuals == [(make_january_date(11), ZOE, "Call", 2400)]
    assert grid.files == actuals.files == WARD.files
    settings = inspect_upload(WARD, "department.toml", f"{SETTINGS}need = 2".encode())
    assert settings.changes == ('The duty "Call" changes.',)


def test_the_other_tables_of_a_replaced_workbook_live_on():
    book = build_xlsx(Staff=parse_csv_rows(STAFF), Requests=parse_csv_rows(LEAVE))
    ward = load_ward_config(staff=None, files={"ward.xlsx": book})
    upload = inspect_upload(ward, "../staff.csv", (STAFF + "Ann Lee,,,1,").encode())
    assert upload.changes == ("Ann Lee joins the staff.",)
    assert sorted(upload.files) == ["department.toml", "requests.csv", "staff.csv"]


@pytest.mark.parametrize(
    ("text", "words"),
    [("Shopping\nmilk", "more than one table, or none"), (LEAVE.replace(JUN, "Nobody"), "cell A2")],
)
def test_refusals(text, words):
    with pytest.raises(InvalidInputError, match=words):
        inspect_upload(WARD, "a.csv", text.encode())
