"""Files as people save them give the same department as the clean ones."""

import csv
import io
import random
from contextlib import suppress

import pytest
import xlsxwriter

from radshift.config.errors import InvalidInputError
from radshift.config.examples import EXAMPLES, read_example_files
from radshift.config.folder import load_config, load_folder
from radshift.config.io import limits
from tests.support.config_files import (
    JUN,
    LUCIA,
    SETTINGS,
    STAFF,
    ZOE,
    build_ods,
    build_xls,
    build_xlsx,
    build_zip,
    get_load_error,
    load_ward_config,
    load_ward_department,
    make_january_date,
    parse_csv_rows,
)

CLEAN = load_ward_department()
HEADER, *PEOPLE = STAFF.splitlines(keepends=True)


def to_delimited_text(text, separator, **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **options).writerows(parse_csv_rows(text))
    return out.getvalue()


def test_utf8_byte_order_mark_is_ignored():
    assert load_ward_department(staff=STAFF.encode("utf-8-sig")) == CLEAN


@pytest.mark.parametrize(
    ("name", "encoding", "error_line"),
    [
        ("Jan Kučera", "cp1250", 3),
        ("Søren Ødegård", "cp1252", 3),
        ("Lucía Peña", "mac-roman", 3),
        ("Анна Ильичёва", "cp1251", 3),
        ("김민수", "cp949", 3),
        ("Jan Kučera", "utf-16", 1),
        ("Ann Lee", "utf-16-le", 1),
        ("Ann Lee", "utf-16-be", 1),
    ],
)
def test_other_encoding_requires_the_setting(name, encoding, error_line):
    text = f"Name\rBo Ek\r\n{name}\n"
    message = get_load_error(staff=text.encode(encoding))
    assert f"staff.csv, line {error_line}: is not valid UTF-8" in message
    assert "save the file as UTF-8" in message and "under [files]" in message
    for file_encoding in (encoding, "utf-8", "utf-8-sig"):
        loaded = load_ward_department(
            f'[files]\nencoding = "{encoding}"', staff=text.encode(file_encoding)
        )
        assert [person.name for person in loaded.people] == ["Bo Ek", name]


@pytest.mark.parametrize("encoding", ["cp1250", "utf-16"])
def test_settings_file_is_decoded_with_its_own_setting(encoding):
    text = SETTINGS.replace('"Ward"', '"Kučera"') + f"\n[files]\nencoding = '{encoding}'\n"
    assert load_ward_department(files={"department.toml": text.encode(encoding)}).name == "Kučera"


def test_a_stray_byte_is_found():
    assert "staff.csv, line 5" in get_load_error(staff=STAFF.encode() + b"Ren\xe9 Roy,,,1,\n")


@pytest.mark.parametrize(
    "staff",
    [
        to_delimited_text(STAFF, ";").replace("0.", "0,"),
        to_delimited_text(STAFF, "\t"),
        to_delimited_text(STAFF, ",", quoting=csv.QUOTE_ALL),
        "sep=;\n" + to_delimited_text(STAFF, ";"),
        STAFF.replace("\n", "\r"),
        STAFF.replace("\n", "\r\r\n"),
        STAFF.replace(",", " , "),
        STAFF.replace(" ", "\xa0").replace("'", "’"),
        STAFF.replace("ë", "e\u0308"),
        STAFF.replace("0.8", "80%").replace("0.5", '"0,5"').replace("chief", "Chief"),
        f'Staff list\n"Printed: Jan 5, 2027"\n\n{STAFF}',
        "Radiology, Main, 2027\nPrinted: Jan 5, 2027, 9:00\n" + to_delimited_text(STAFF, ";"),
        "Who,,What,,\n" + STAFF,
        f"```csv\n{STAFF}```\n",
        HEADER + ",,,share,\n" + "".join(PEOPLE),
        HEADER.upper() + ",,,,\n".join(PEOPLE) + "\nTotal,,,2.3,\nPage 1 of 1\n",
        HEADER + HEADER.join(PEOPLE),
        STAFF + ",,,2.3,\n",
        "Name,Contact,Post,Post,Aliases\n" + STAFF.replace("Email", "E-mail (work)"),
        "".join(f",{line}" for line in (HEADER, *PEOPLE)),
        "\n".join(",".join(row[::-1]) for row in parse_csv_rows(STAFF)),
        STAFF.replace(ZOE, '"EKSTRÖM, ZOË"').replace(JUN, f'"Dr. {JUN}, MD"'),
        STAFF.replace("Name,", "First name,Last name,")
        .replace("ë ", "ë,")
        .replace("n O", "n,O")
        .replace("a M", "a,M"),
    ],
)
def test_layouts(staff):
    assert load_ward_department(staff=staff) == CLEAN


@pytest.mark.parametrize(
    ("save", "ending"), [(build_xlsx, "xlsx"), (build_xls, "XLS"), (build_ods, "ods")]
)
def test_one_workbook_with_a_sheet_for_each_table(save, ending):
    staff = [["Staff 2027"], [], *parse_csv_rows(STAFF)]
    staff[4][3] = 0.8
    book = save(
        Notes=[["Call Ann on Friday"]],
        Staff=staff,
        Requests=[
            ["Name", "From", "To", "Kind"],
            ["ZE", make_january_date(4), make_january_date(5), "Vacation"],
        ],
        Availability=[["Name", make_january_date(4), make_january_date(5)], [JUN, 1, 0]],
        Revenue=[["Name", "Neuro"], [ZOE, 1.234], [JUN, 6200], [LUCIA, "$6,200"]],
    )
    read = load_ward_department(staff=None, files={f"ward.{ending}": book})
    assert read.people == CLEAN.people
    assert [(r.name, r.first, r.last, r.kind) for r in read.requests] == [
        (ZOE, make_january_date(4), make_january_date(5), "leave")
    ]
    assert read.unavailable == {(JUN, make_january_date(5))}
    assert list(read.revenue.values()) == [1.234, 6200, 6200]


def test_merged_cells_hold_for_all_that_they_span():
    rows = [
        ["Name", make_january_date(4), make_january_date(5), make_january_date(6)],
        [JUN, "VAC", None, 1],
    ]
    merged = (
        b'<table:table-cell office:value-type="string" table:number-columns-spanned="2">'
        b"<text:p>VAC</text:p></table:table-cell>"
    )
    for name, book in {
        "availability.xlsx": build_xlsx(["B2:C2"], Sheet1=rows),
        "availability.xls": build_xls([(1, 1, 1, 2)], Sheet1=rows),
        "availability.ods": build_ods(
            Sheet1=[rows[0], [JUN, merged, b"<table:covered-table-cell/>", 1]]
        ),
    }.items():
        assert load_ward_department(files={name: book}).unavailable == {
            (JUN, make_january_date(4)),
            (JUN, make_january_date(5)),
        }


def test_a_formula_is_read_by_its_saved_value():
    unsaved = build_xlsx(Staff=[["Name", "Groups"], [ZOE, "=A1"]])
    assert "cell B2: holds a formula" in get_load_error(staff=None, files={"staff.xlsx": unsaved})
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Name", "FTE"])
        sheet.write_formula("A2", "=C2", None, ZOE)
        sheet.write_formula("B2", "=4/5", None, 0.8)
    (person,) = load_ward_department(staff=None, files={"staff.xlsx": saved.getvalue()}).people
    assert (person.name, person.fte) == (ZOE, 0.8)


@pytest.mark.parametrize("save", [build_xlsx, build_xls, build_ods])
def test_a_failed_formula_is_no_empty_cell(save):
    book = save(Staff=[["Name", "FTE"], [ZOE, "#REF!"]])
    assert 'sheet "Staff", cell B2' in get_load_error(staff=None, files={"staff.xlsx": book})


@pytest.mark.parametrize(
    "data",
    [
        SETTINGS.encode("utf-8-sig"),
        SETTINGS.replace("\n", "\r\n").encode(),
        SETTINGS.replace("\n", "\r").encode(),
        SETTINGS.replace('"Ward"', "“Ward”").replace("timezone ", "timezone\xa0").encode(),
    ],
)
def test_settings_saved_by_notepad(data):
    assert (
        load_ward_department(files={"department.toml": None, "department.toml.txt": data}) == CLEAN
    )


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"staff.csv": ""}, "staff.csv: is empty"),
        ({"staff.csv": None}, "staff.csv: is missing"),
        ({"staff.csv": HEADER}, "has no people"),
        ({"staff.csv": STAFF + '"Ann Lee,,\nBo Park,,\n'}, "row 5: a cell opens a quote"),
        ({"staff.csv": "Name,FTE\nAnn Lee,0,8\n"}, "row 2: has more cells than the header"),
        (
            {"staff.xlsx": build_xlsx(Sheet1=parse_csv_rows(STAFF))},
            "holds the staff table, as does staff.csv",
        ),
        (
            {"reqests.csv": "Name"},
            'reqests.csv: is not read under this name: did you mean "requests"',
        ),
        ({"requests.xlsx": build_xlsx(A=[["Name"]])[:300]}, "requests.xlsx: is damaged"),
        ({"requests.xls": "<html><table>"}, "requests.xls: is no table"),
        ({"department.toml": None}, "department.toml: is missing"),
    ],
)
def test_files_that_can_not_be_used(files, words):
    assert words in get_load_error(files=files)


def test_reader_failure_is_not_reported_as_damage(monkeypatch):
    def raise_reader_error(*_):
        raise TypeError("unexpected keyword")

    monkeypatch.setattr("python_calamine.CalamineWorkbook.from_filelike", raise_reader_error)
    message = get_load_error(files={"requests.xlsx": build_xlsx(A=[["Name"]])})
    assert "failed with TypeError (unexpected keyword)" in message
    assert "damaged" not in message


def test_other_files_in_the_directory_are_left_alone(tmp_path):
    files = load_ward_config().files | {
        "~$staff.xlsx": b"lock",
        "schedule.csv": b"?",
        "radshift.db": b"\0",
    }
    for name, data in (files | {"staff old.csv": b"?"}).items():
        (tmp_path / name).write_bytes(data)
    read = load_folder(tmp_path)
    assert read.department == CLEAN
    assert [note.location for note in read.notes] == ["staff old.csv"]


def test_a_small_workbook_that_is_huge_inside(monkeypatch):
    far = build_xlsx(Requests=[["Name"], *[[]] * 20_000, {3000: "x"}])
    assert "limit of 10,000,000 cells" in get_load_error(files={"requests.xlsx": far})
    repeated = b'<table:table-cell office:value="1" table:number-columns-repeated="99999999"/>'
    assert "limit of 4,000 columns" in get_load_error(
        files={"requests.ods": build_ods(Requests=[[repeated]])}
    )
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2_000_000)
    assert "unpacks to more than" in get_load_error(
        files={"a.xlsx": build_zip({"a": bytes(3_000_000)})}
    )
    repeated_text = build_xlsx(Requests=[["x" * 30_000] * 100])
    assert "unpacks to more than" in get_load_error(files={"requests.xlsx": repeated_text})


def test_limits_on_rows_people_and_days():
    assert "limit of 1,000,000 rows" in get_load_error(requests="Name\n" * 1_000_001)
    assert "limit of 3,000 people" in get_load_error(staff="Name\n" + "Ann Lee\n" * 3001)
    endless = f"Name,From,To,Kind\n{ZOE},2027-01-04,2127-01-04,leave"
    assert "limit of 3,700 days" in get_load_error(requests=endless)


@pytest.mark.parametrize("example", EXAMPLES)
def test_damaged_files_are_read_or_refused_but_never_crash(example):
    rng, files = random.Random(example), read_example_files(example)
    assert not load_config(files).notes
    for _ in range(40):
        name = rng.choice(sorted(files))
        data = bytearray(files[name])
        for _ in range(3):
            at = rng.randrange(len(data))
            data[at : at + rng.randrange(9)] = rng.choice(
                [b"", b"\n", b",", b'"', b"\xe9", b"-1", b"[", b"\0", b"9" * 30]
            )
        with suppress(InvalidInputError):
            assert load_config(files | {name: bytes(data)}).department.people
