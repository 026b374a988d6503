"""Builds the files of the department that a set-up describes, and puts it into service."""

import csv
import io
import re
import tomllib
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from radshift.config.editing.toml_text import set_toml_values
from radshift.config.examples import read_example_files
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.inference.reading import infer_department_files
from radshift.config.schedules import import_schedule
from radshift.config.schema.syntax import SETTINGS_FILE
from radshift.config.writing.files import write_files
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.core.cache import StampedCache
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.unit_of_work import Clock
from radshift.daemon.features.access import sessions
from radshift.daemon.features.onboarding.exports import PendingExport
from radshift.daemon.features.onboarding.setup_state import SetupState, SetupStore
from radshift.daemon.features.planning import imports
from radshift.daemon.features.planning.due_plans import request_plans
from radshift.daemon.features.setup.departments import open_department
from radshift.storage.database import Database
from radshift.storage.tables import SessionRow

STAFF_FILE = "staff.csv"
_COMMENTED_RULE = re.compile(r"(?m)^((?:#.*\n)+)\[\[rule\]\]\n(name = .*)")
_INFERRED_FILES = StampedCache()


def build_config(state: SetupState, export: PendingExport) -> DepartmentConfig:
    """Return the example or the inferred department, with the name and staff cells of `state`."""
    if state.example:
        files = read_example_files(state.example)
    else:
        files = _INFERRED_FILES.get_or_compute(
            "",
            (export.filename, export.content, export.mapping),
            lambda: infer_department_files(export.reading),
        )
    if state.department_name:
        files = set_toml_values(files, [(("name",), state.department_name)])
    return load_config({**files, STAFF_FILE: _set_staff_cells(files[STAFF_FILE], state)})


def parse_rule_evidence(config: DepartmentConfig) -> Mapping[str, str]:
    """Return the comment above each rule in department.toml, by the rule's name."""
    return {
        tomllib.loads(name_line)["name"]: " ".join(line[2:] for line in comment.splitlines())
        for comment, name_line in _COMMENTED_RULE.findall(config.files[SETTINGS_FILE].decode())
    }


def publish_department(
    store: SetupStore, export: PendingExport, database_path: Path, clock: Clock, browser: str
) -> str:
    """Write the department, publish its export, and return the token of its chief's session.

    An example has no schedule, so its current period is planned. Each step can be repeated, so an
    interrupted call is completed by the next.
    """
    state = store.load_state()
    config = build_config(state, export)
    imported = None if state.example else import_schedule(export.filename, export.content, config)
    with store.edit_state() as stored_state:
        stored_state.is_publishing = True
    write_files(store.department_directory, config.files)
    with closing(Database(database_path)) as database:
        uow_factory = UnitOfWorkFactory(database, clock)
        with uow_factory.begin_write(
            open_department(uow_factory, store.department_directory)
        ) as uow:
            chief = uow.people.get_by_name(state.owner_name)
            if imported:
                imports.import_schedule(
                    uow, imported.schedule, should_announce=False, actor_name=chief.name
                )
            else:
                request_plans(uow, next(uow.cadence.iterate_periods(uow.today, uow.today)))
            link = SessionRow(person_id=chief.id)
            token = sessions.start_session(uow, link, browser)
            uow.records.add(link)
    return token


def _set_staff_cells(staff_file: bytes, state: SetupState) -> bytes:
    """Return `staff_file` with `state.staff_cells`, and with the owner as a chief."""
    reader = csv.DictReader(io.StringIO(staff_file.decode("utf-8-sig"), newline=""))
    rows = {row["Name"]: row | state.staff_cells.get(row["Name"], {}) for row in reader}
    if name := state.owner_name:
        new_row = {"Name": name, **state.staff_cells.get(name, {})}
        rows[name] = rows.get(name, new_row) | {"Role": "chief"}
    headers = reader.fieldnames or ()
    return serialize_csv(headers, ([row.get(h, "") for h in headers] for row in rows.values()))
