"""Edits that parse, but would leave a department with no chief, no solver or other staff."""

import shutil

from radshift.config.examples import read_example_files
from tests.support.cli import run_radshift
from tests.support.conversations import replace_in_file
from tests.support.desk import sign_in
from tests.support.harness import WARD, WARD_WEEK, copy_department

MISSING_SOLVER = '[solver]\nname = "cplex"\n'
ONE_CHIEF = (WARD / "staff.csv").read_text().replace("omar@example.org,chief", "omar@example.org,")


def get_config(harness):
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        return uow.config.department


def post_form(desk, path, field, old_value, new_value):
    return desk.post(path, {f"was:{field}": old_value, f"is:{field}": new_value})


def test_last_chief_cannot_leave(create_harness):
    harness = create_harness(files={"staff.csv": ONE_CHIEF})
    desk, chief = sign_in(harness), harness.get_user("chief")
    for field, value, expected in [
        ("End", "2027-01-10", "would have no chief. Make"),
        ("End", "2027-06-30", "would have no chief from Thu Jul 1 on"),
        ("Start", "2027-02-01", "would have no chief. Make"),
    ]:
        assert expected in post_form(desk, "/desk/staff/edit?name=Hana+Ito", field, "", value).text

    chief.upload_file("staff.csv", ONE_CHIEF.replace(",chief,", ",,").encode())
    chief.expect_message("would have no chief")
    replace_in_file(harness, "staff.csv", ",chief,", ",,")
    harness.get_user("deputy").expect_message("has, or will have, no chief")


def test_missing_solver_is_never_put_in_force(create_harness):
    harness = create_harness()
    response = post_form(sign_in(harness), "/desk/settings/edit?name=solver", "name", "", "cplex")
    assert "is not installed" in response.text

    with (harness.directory / "department.toml").open("a") as settings:
        settings.write(MISSING_SOLVER)
    harness.restart()
    harness.get_user("chief").expect_message("is not installed")
    assert get_config(harness).solver.name == "highs"


def test_new_department_needs_its_solver(tmp_path):
    run = run_radshift("publish", copy_department(WARD, tmp_path, MISSING_SOLVER), WARD_WEEK)
    assert (run.status, "is not installed" in run.err) == (2, True)


def test_other_department_in_the_served_directory_is_refused(create_harness):
    harness = create_harness()
    shutil.rmtree(harness.directory)
    harness.directory.mkdir()
    for name, content in read_example_files("weekly").items():
        (harness.directory / name).write_bytes(content)
    harness.tick()
    harness.get_user("chief").expect_message("radshift relocate")
    assert get_config(harness).name == "Ward"
