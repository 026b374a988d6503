"""Dates, numbers, times and names, through the tables that hold them."""

from datetime import date, time

import pytest

from radshift.config.io.names import NameMatcher
from radshift.config.io.values import parse_time
from radshift.model.department.staff import Person
from tests.support.config_files import (
    JUN,
    STAFF,
    ZOE,
    build_xlsx,
    get_load_error,
    load_ward_department,
    make_january_date,
)


def build_leave_table(*days):
    return "Name;From;To;Kind\n" + "".join(f"{ZOE};{day};;leave\n" for day in days)


def parse_first_days(*days, toml=""):
    return [
        request.first
        for request in load_ward_department(toml, requests=build_leave_table(*days)).requests
    ]


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-26", "2027/01/26", "20270126", "2027-01-26 00:00:00", "2027-01-26T07:00"),
        *("1/26/2027", "1-26-27", "26.01.2027", "26/1/27", "1/26/2027 12:00:00 AM"),
        *("26-Jan-27", "January 26, 2027", "26 Jan, 2027", "Tue, Jan 26th 2027", "46413"),
    ],
)
def test_dates(text):
    assert parse_first_days(text) == [make_january_date(26)]


def test_one_date_settles_the_order_for_the_file():
    assert parse_first_days("1/12/2027", "1/13/2027") == [
        make_january_date(12),
        make_january_date(13),
    ]
    assert parse_first_days("1/12/2027", "13/1/2027") == [date(2027, 12, 1), make_january_date(13)]
    assert parse_first_days("Tue 1/12/2027") == [make_january_date(12)]


def test_another_sheet_settles_the_order():
    book = build_xlsx(
        Requests=[["Name", "From", "To", "Kind"], [ZOE, "2/1/2027", "", "leave"]],
        Availability=[["Name", "13/1/2027"], [ZOE, 1]],
    )
    assert load_ward_department(files={"ward.xlsx": book}).requests[0].first == make_january_date(2)


def test_an_unsettled_order_is_asked_for():
    assert 'cell B2: "7-1-15" could be July 1 or January 7' in get_load_error(
        requests=build_leave_table("7-1-15")
    )
    assert parse_first_days("7-1-15", toml='[files]\ndates = "month-first"') == [date(2015, 7, 1)]


@pytest.mark.parametrize(
    ("days", "words"),
    [
        (["1/13/2027", "13/1/2027"], "write them all one way"),
        (["2027-02-30"], '"2027-02-30" is no date'),
        (["0227-02-03"], "is no date"),
        (["Jan 12"], "lacks a day, month or year"),
        (["Mon Jan 12, 2027"], "is a Tuesday"),
        (["27-01-11", "27-01-12", "27-01-13", "27-01-14"], "may start with its year"),
    ],
)
def test_dates_that_are_refused(days, words):
    assert words in get_load_error(requests=build_leave_table(*days))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, time(7)) for text in ("0700", "700", "7:00 AM", "07:00:00", "7am", "7")),
        ("1930", time(19, 30)),
        ("7:30 p.m.", time(19, 30)),
        ("12:00 AM", time(0)),
        ("2400", time(0)),
    ],
)
def test_times(text, expected):
    assert parse_time(text) == expected


@pytest.mark.parametrize("text", ["2500", "7:75", "13 PM", "soon"])
def test_no_times(text):
    with pytest.raises(ValueError, match="is no time"):
        parse_time(text)


def build_revenue_table(neuro, call=""):
    return f"Name\tNeuro\tCall\n{ZOE}\t{neuro}\t{call}\n"


@pytest.mark.parametrize(
    "text",
    ["6200", "$6,200", "$ 6,200.00", "6,200", "6.200,00 €", "6\xa0200", "6.2E+03", "６２００"],
)
def test_amounts(text):
    assert load_ward_department(revenue=build_revenue_table(text)).revenue == {(ZOE, "Neuro"): 6200}


def test_a_thousands_point_needs_evidence_or_a_setting():
    assert '"6.200" could be 6.2 or 6200' in get_load_error(revenue=build_revenue_table("6.200"))
    assert (
        load_ward_department(revenue=build_revenue_table("6.200", "470,5")).revenue[ZOE, "Neuro"]
        == 6200
    )
    assert (
        load_ward_department(revenue=build_revenue_table("6.200", "470.5")).revenue[ZOE, "Neuro"]
        == 6.2
    )
    assert (
        load_ward_department(
            '[files]\ndecimal = "comma"', revenue=build_revenue_table("6.200")
        ).revenue[ZOE, "Neuro"]
        == 6200
    )


@pytest.mark.parametrize("text", ["about 5", "inf", "NaN", "#DIV/0!", "-5", "1,2,3", "1e999"])
def test_no_amounts(text):
    assert "revenue.csv, cell B2" in get_load_error(revenue=build_revenue_table(text))


def parse_unavailable_days(*cells, toml=""):
    header = ",".join(f"1/{day}/2027" for day in range(4, 4 + len(cells)))
    read = load_ward_department(toml, availability=f"Name,{header}\n{JUN},{','.join(cells)}")
    return sorted(day.day for _, day in read.unavailable)


def test_marks_in_an_availability_grid():
    assert parse_unavailable_days("1", "yes", "Y", "TRUE", "1.0", "0", "no", "0E+00") == [9, 10, 11]
    assert parse_unavailable_days("VAC", "pto", "", "OFF", "CME", "TDY") == [4, 5, 7, 8, 9]
    assert parse_unavailable_days("1", "RSCH", "1", toml='[files]\nleave_codes = ["rsch"]') == [5]


def test_an_x_or_an_empty_cell_needs_a_setting():
    grid = f"Name,2027-01-04,2027-01-05\n{JUN},{{}},"
    assert "cell B2: an X could mean" in get_load_error(availability=grid.format("X"))
    assert "cell C2: an empty cell could mean" in get_load_error(availability=grid.format("1"))
    assert parse_unavailable_days("X", "", "", toml='[files]\nx_means = "away"') == [4]
    assert parse_unavailable_days(
        "X", "", "", toml='[files]\nx_means = "available"\nblank_means = "away"'
    ) == [5, 6]


@pytest.mark.parametrize(
    "header",
    [
        "Name,2027-01-04,2027-01-05\n,Mon,Tue",
        "Name,Mon,Tue\n,1/4/27,1/5/27",
        ",1/4/27,1/5/27\nName,Mon,Tue",
    ],
)
def test_weekdays_above_or_below_the_dates(header):
    assert load_ward_department(availability=f"{header}\n{JUN},1,0").unavailable == {
        (JUN, make_january_date(5))
    }


def test_availability_may_substitute_the_staff_table():
    read = load_ward_department(staff=f"Name,2027-01-04,2027-01-05\n{JUN},1,0")
    assert read.unavailable == {(JUN, make_january_date(5))}
    assert not read.people[0].columns


@pytest.mark.parametrize(
    "text",
    [
        *("zoe  ekstrom", "EKSTRÖM, ZOË", "Ekström, Zoë (Ekström, Z)", "Dr. Zoë Ekström, MD"),
        *(
            "Ekström, Zoë, M.D., PhD",
            "Zoë Ekström MD",
            "ZOE@example.org",
            "ze",
            "Z <zoe@example.org>",
        ),
    ],
)
def test_one_person_by_many_names(text):
    assert NameMatcher(load_ward_department().people).resolve_name(text) == ZOE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("AL", 'could be "Al Long" or "Ann Lee"'),
        ("Lee", 'could be "Ann Lee" or "Bo Lee"'),
        ("Ann Leee", 'did you mean "Ann Lee"'),
        ("Long, A", 'did you mean "Al Long"'),
        ("Bo Lee (am only)", "is not in the staff table"),
    ],
)
def test_a_name_is_never_guessed(text, words):
    staff = [
        Person("Ann Lee", aliases=("AL",)),
        Person("Al Long", aliases=("AL",)),
        Person("Bo Lee"),
    ]
    with pytest.raises(ValueError, match=words):
        NameMatcher(staff).resolve_name(text)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("DO, ANH", "Anh Do"),
        ("Anh Do, DO", "Anh Do"),
        ("Md Rahman", "Md Rahman"),
        ("Tom King, Jr., MD", "Tom King Jr."),
        ("van der Berg, Eva", "Eva van der Berg"),
        ("Smith, JR", "JR Smith"),
        ("DR", "DR"),
        ("=SUM(A1), x", "=SUM(A1), x"),
    ],
)
def test_names_in_the_staff_table(typed, name):
    assert load_ward_department(staff=f'{STAFF}"{typed}",,,1,').people[-1].name == name
