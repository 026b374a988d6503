"""LibreOffice Calc opens each kind of workbook, and reads the cells that were written."""

import shutil
import subprocess

import pytest
from python_calamine import CalamineWorkbook

from radshift.templates.spreadsheets.schedule import build_schedule_workbook
from tests.support.conversations import get_link
from tests.support.desk import sign_in
from tests.support.report_factories import (
    HOSTILE_STRINGS,
    build_random_schedule,
    build_two_scanner_case,
)


def read_cells(path):
    workbook = CalamineWorkbook.from_path(path)
    return {
        name: workbook.get_sheet_by_name(name, load_merged_cells=False).to_python()
        for name in workbook.sheet_names
    }


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_reads_every_workbook_unchanged(create_harness, tmp_path):
    harness = create_harness()
    workbooks = {
        "schedule.xlsx": build_schedule_workbook(
            *build_random_schedule(HOSTILE_STRINGS, HOSTILE_STRINGS, 3)
        ),
        "scanners.xlsx": build_schedule_workbook(*build_two_scanner_case()),
        "tallies.xlsx": harness.get(get_link(harness.get_user("chief"), "/tallies") + ".xlsx")[1],
        "pay.xlsx": sign_in(harness).get("/desk/pay.xlsx?from=2027-01-11&to=2027-01-17").body,
    }
    for filename, data in workbooks.items():
        (tmp_path / filename).write_bytes(data)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "converted"]
    subprocess.run([*command, *workbooks], cwd=tmp_path, check=True, timeout=300)
    for filename in workbooks:
        assert read_cells(tmp_path / "converted" / filename) == read_cells(tmp_path / filename)
    assert list(read_cells(tmp_path / "tallies.xlsx")) == ["Tallies", "Audit trail"]
