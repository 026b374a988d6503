"""A small department's configuration, and builders of spreadsheet files."""

import csv
import io
from datetime import date
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlwt

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.inference.directory import infer_config_files
from radshift.config.inference.history import read_history
from radshift.config.inference.sample import Sample
from radshift.config.inference.staff_lists import StaffList
from radshift.config.io.settings import FileSettings

SETTINGS = """\
name = "Ward"
timezone = "America/Chicago"

[[group]]
name = "nocturnist"

[[duty]]
name = "Neuro"
tags = ["daytime"]

[[duty]]
name = "Call"
alongside = ["daytime"]
"""
STAFF = """\
Name,Email,Role,FTE,Aliases
Zoë Ekström,zoe@example.org,chief,1,ZE
Jun O'Neill,jun@example.org,,0.8,
Lucía Müller,lucia@example.org,,0.5,
"""
ZOE, JUN, LUCIA = "Zoë Ekström", "Jun O'Neill", "Lucía Müller"


def make_january_date(day):
    return date(2027, 1, day)


def load_ward_config(toml="", files=None, **tables):
    """Load the ward's configuration with `toml` appended to its settings.

    Each of `tables` is a CSV file: `requests="..."` becomes requests.csv. A file whose content is
    None is omitted.
    """
    table_files = {f"{name}.csv": text for name, text in ({"staff": STAFF} | tables).items()}
    all_files = {"department.toml": SETTINGS + toml} | table_files | (files or {})
    return load_config(
        {
            name: content.encode() if isinstance(content, str) else content
            for name, content in all_files.items()
            if content is not None
        }
    )


def load_ward_department(*args, **tables):
    return load_ward_config(*args, **tables).department


def get_load_error(*args, **tables):
    """Return the message of the error that `load_ward_config` raises for these arguments."""
    with pytest.raises(InvalidInputError) as error_info:
        load_ward_config(*args, **tables)
    return str(error_info.value)


def parse_csv_rows(text):
    return list(csv.reader(io.StringIO(text)))


def build_xlsx(merge=(), **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merge:
        workbook.worksheets[0].merge_cells(cells)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def build_xls(merge=(), **sheets):
    workbook, date_style = xlwt.Workbook(), xlwt.easyxf(num_format_str="M/D/YY")
    for title, rows in sheets.items():
        sheet = workbook.add_sheet(title)
        for row_index, row in enumerate(rows):
            for column_index, value in enumerate(row):
                if value == "#REF!":
                    sheet.row(row_index).set_cell_error(column_index, value)
                elif value is not None:
                    sheet.write(
                        row_index,
                        column_index,
                        value,
                        *([date_style] if isinstance(value, date) else []),
                    )
        for cells in merge:
            sheet.merge(*cells)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def build_ods(**sheets):
    """Return an OpenDocument workbook of `sheets`. A cell given as bytes is raw XML."""

    def format_cell(value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(
            f"<table:table-row>{''.join(map(format_cell, row))}</table:table-row>" for row in rows
        )
        + "</table:table>"
        for title, rows in sheets.items()
    )
    xmlns = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return build_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {xmlns}>{body}</office:document-content>",
        }
    )


def build_zip(members):
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def infer_files_from_export(export, file_settings=None, staff=None):
    """Return the files that `init --schedule` writes for `export`."""
    file_settings, staff = file_settings or FileSettings(), staff or StaffList()
    history = read_history("export.csv", export, file_settings, staff.build_name_matcher())
    return infer_config_files(Sample(history), file_settings, "UTC", staff)
